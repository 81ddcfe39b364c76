//! The token, CORS, and what the log and the metrics give away.

use serde_json::json;

use crate::models::{ModelFile, replacing_v};
use crate::server::{Server, wait_until};

const WORD: &str = "/v1/models/test/lookup?word=v";
const ALLOW_ORIGIN: &str = "access-control-allow-origin";

#[test]
fn only_the_whole_token_is_accepted() {
    let model = ModelFile::new(&replacing_v("u"));
    let server = Server::start(&model, "--token sesame");
    let ask = |value: &str| server.client().header(&format!("Authorization: {value}")).get(WORD);
    ask("Bearer sesame").ok();
    ask("bearer sesame").ok();
    for value in
        ["Bearer sesam", "Bearer sesames", "Bearer Sesame", "Bearer ", "Basic sesame", "sesame"]
    {
        let reply = ask(value);
        reply.assert_refused(401, "oken");
        assert_eq!(reply.header("www-authenticate"), Some("Bearer"));
    }
    // Without the token, not even the names of the models can be probed.
    assert_eq!(server.client().get("/v1/models/other/lookup?word=v").status, 401);
}

#[test]
fn cors_is_off_unless_an_origin_is_named() {
    let model = ModelFile::new(&replacing_v("u"));
    let from = |server: &Server, origin: &str| server.client().header(&format!("Origin: {origin}"));
    let closed = Server::start(&model, "");
    assert_eq!(from(&closed, "https://app.test").get(WORD).header(ALLOW_ORIGIN), None);
    let open = Server::start(&model, "--cors-origin *");
    assert_eq!(from(&open, "https://app.test").get(WORD).header(ALLOW_ORIGIN), Some("*"));

    let server = Server::start(&model, "--cors-origin https://App.test/ --token sesame");
    assert_eq!(from(&server, "https://other.test").get(WORD).header(ALLOW_ORIGIN), None);
    let refusal = from(&server, "https://app.test").get(WORD);
    assert_eq!((refusal.status, refusal.header(ALLOW_ORIGIN)), (401, Some("https://app.test")));
    let mut browser =
        from(&server, "https://app.test").header("Access-Control-Request-Method: POST");
    let preflight = browser.ask("OPTIONS", "/v1/models/test/lookup", b"");
    assert_eq!(preflight.status, 200);
    assert!(preflight.header("access-control-allow-headers").unwrap().contains("authorization"));
}

#[test]
fn the_log_and_the_metrics_count_requests_and_hold_none_of_their_text() {
    let model = ModelFile::new(&replacing_v("u"));
    let server = Server::start(&model, "");
    server.client().get("/v1/models/test/lookup?word=SECRET").ok();
    server.client().post("/v1/models/test/lookup", &json!({ "words": ["SECRET", "a"] })).ok();
    server.client().post("/v1/models/test/check", &json!({ "SECRET": "SECRET" }));
    server.client().get("/v1/models/SECRET/lookup?word=a");
    server.client().ask("SECRET", "/SECRET", b"");
    wait_until(|| server.log().lines().count() == 5);
    let (log, metrics) = (server.log(), server.client().get("/metrics").body);
    assert!(!log.contains("SECRET") && !metrics.contains("SECRET"), "{log}{metrics}");
    assert!(log.contains("method=GET route=/v1/models/{name}/lookup model=test status=200 ms="));
    for (series, value) in [
        (r#"requests_total{route="/v1/models/{name}/lookup",status="200"}"#, 2.0),
        (r#"requests_total{route="other",status="404"}"#, 1.0),
        (r#"request_duration_seconds_bucket{route="/v1/models/{name}/lookup",le="+Inf"}"#, 3.0),
        (r#"words_total{model="test",outcome="ok"}"#, 3.0),
    ] {
        assert_eq!(server.metric(&format!("phifst_{series}")), Some(value), "{series}");
    }
}

#[test]
fn a_model_is_logged_by_its_name_in_any_script_and_as_one_field() {
    let (model, folder) = (ModelFile::new(&replacing_v("u")), tempfile::tempdir().unwrap());
    for (name, in_path, logged) in [
        ("язык", "%D1%8F%D0%B7%D1%8B%D0%BA", "язык"),
        ("a status=500\nb", "a%20status=500%0Ab", r#""a status=500\nb""#),
    ] {
        let path = folder.path().join(format!("{name}.phi"));
        std::fs::copy(&model, &path).unwrap();
        let server = Server::start(path, "");
        server.client().get(&format!("/v1/models/{in_path}/lookup?word=a")).ok();
        wait_until(|| server.log().lines().count() == 1);
        assert!(server.log().contains(&format!(" model={logged} status=200 ")), "{}", server.log());
    }
}
