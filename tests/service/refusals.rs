//! A bad request gets a 4xx that names the cause, and a bad command line does not start.

use serde_json::json;

use crate::models::{ModelFile, replacing_v};
use crate::server::{Server, phifst};

const LOOKUP: &str = "/v1/models/test/lookup";

#[test]
fn malformed_requests_name_their_fault() {
    let model = ModelFile::new(&replacing_v("u"));
    let server = Server::start(&model, "");
    for (route, body, cause) in [
        ("lookup", &b""[..], "must be a JSON object"),
        ("lookup", br#"[["vs"]]"#, "must be a JSON object"),
        ("lookup", br#"{"words": ["vs"]"#, "not JSON"),
        ("lookup", br#"{"words": []} x"#, "trailing characters"),
        ("lookup", b"{\"words\": [\"\xe9\"]}", "not UTF-8"),
        ("lookup", br#"{"words": ["\ud800"]}"#, "words[0]"),
        ("lookup", b"{}", "missing field `words`"),
        ("lookup", br#"{"words": "vs"}"#, "words: invalid type"),
        ("lookup", br#"{"words": ["vs", 3]}"#, "words[1]"),
        ("lookup", br#"{"words": [], "k": -1}"#, "k: invalid value"),
        ("lookup", br#"{"words": [], "beam": -1}"#, "beam must be zero or more"),
        ("lookup", br#"{"words": [], "maxcost": 1}"#, "unknown field `maxcost`"),
        ("normalize", br#"{"text": "", "threshold": 2}"#, "threshold must be from 0 to 1"),
        ("pathsum", br#"{"words": [], "semiring": "max"}"#, "unknown variant `max`"),
        ("pathsum", br#"{"words": [], "beam": -1}"#, "beam must be zero or more"),
    ] {
        let path = format!("/v1/models/test/{route}");
        server.client().ask("POST", &path, body).assert_refused(400, cause);
    }
    for (query, cause) in [
        ("", "missing field `word`"),
        ("word=a&word=b", "duplicate field `word`"),
        ("word=a&k=many", "k: invalid digit"),
        ("word=a&max_cost=NaN", "must be a number"),
        ("word=caf%E9", "not UTF-8"),
    ] {
        server.client().get(&format!("{LOOKUP}?{query}")).assert_refused(400, cause);
    }
    let long_header = format!("Long: {}", "a".repeat(66_000));
    assert_eq!(server.client().header(&long_header).get("/healthz").status, 431);
    let with_query = server.client().post(&format!("{LOOKUP}?k=3"), &json!({ "words": ["v"] }));
    with_query.assert_refused(400, "not in a query");
    server.client().get("/v2").assert_refused(404, "no such route");
    server.client().ask("DELETE", LOOKUP, b"").assert_refused(405, "DELETE");
    assert_eq!(
        server.client().ask("POST", LOOKUP, "\u{feff} {\"words\": []}".as_bytes()).ok(),
        json!([])
    );
}

#[test]
fn no_request_raises_a_ceiling() {
    let model = ModelFile::new(&replacing_v("u"));
    let flags = "--max-k 2 --max-steps 50 --timeout-ms 30000 --max-words 3 --max-body-bytes 200";
    let server = Server::start(&model, flags);
    for (field, ceiling) in [("k", 2), ("max_steps", 50), ("timeout_ms", 30_000)] {
        let ask =
            |value: u64| server.client().post(LOOKUP, &json!({ "words": ["v"], field: value }));
        ask(ceiling).ok();
        for value in [0, ceiling + 1, u64::MAX] {
            ask(value).assert_refused(400, &format!("{field} must be from 1 to {ceiling}"));
        }
    }
    let answer = server.client().post(LOOKUP, &json!({ "words": ["v".repeat(100)] })).ok();
    assert_eq!(
        (&answer[0]["status"], &answer[0]["stats"]["steps"]),
        (&json!("truncated"), &json!(50))
    );
    let text =
        |text: &str| server.client().post("/v1/models/test/normalize", &json!({ "text": text }));
    assert_eq!(text("vvv a b").ok()["words"][0]["alternatives"].as_array().unwrap().len(), 2);

    text("a a a a").assert_refused(413, "4 words");
    server
        .client()
        .post(LOOKUP, &json!({ "words": ["a", "b", "c", "d"] }))
        .assert_refused(413, "4 words");
    text(&"a".repeat(200)).assert_refused(413, "more than 200 bytes");
    let mut client = server.client();
    let head =
        format!("POST {LOOKUP} HTTP/1.1\r\nHost: test\r\nTransfer-Encoding: chunked\r\n\r\n");
    client.write((head + &format!("64\r\n{}\r\n", " ".repeat(100)).repeat(3)).as_bytes()).unwrap();
    client.receive().assert_refused(413, "more than 200 bytes");
}

#[test]
fn skipped_words_count_towards_the_ceiling() {
    let server = Server::start("en", "--max-words 3");
    let text =
        |text: &str| server.client().post("/v1/models/en/normalize", &json!({ "text": text }));
    assert_eq!(text("a b c").ok()["words"][2]["decision"], "skipped");
    text("a b c d").assert_refused(413, "4 words");
}

#[test]
fn no_request_names_a_file() {
    let model = ModelFile::new(&replacing_v("u"));
    let server = Server::start(&model, "");
    let path = model.path.to_str().unwrap().replace('/', "%2F");
    for name in [&path, "test.phi", "..%2Ftest", "en"] {
        let reply = server.client().get(&format!("/v1/models/{name}/lookup?word=v"));
        reply.assert_refused(404, "there is no model");
    }
}

#[test]
fn a_server_that_cannot_work_does_not_start() {
    let model = ModelFile::new(&replacing_v("u"));
    let (running, path) = (Server::start(&model, ""), model.path.to_str().unwrap());
    for (arguments, code, cause) in [
        (&["missing.phi"][..], 1, "missing.phi"),
        (&[path], 2, "two models would be served as \"test\""),
        (&["--listen", &running.address.to_string()], 1, "cannot listen on 127.0.0.1:"),
        (&["--token", ""], 2, "the token must be"),
        (&["--cors-origin", "https://example.org/app"], 2, "without a path"),
        (&["--cors-origin", "example.org"], 2, "without a path"),
    ] {
        let output = phifst().args(["serve", path]).args(arguments).output().unwrap();
        let message = String::from_utf8(output.stderr).unwrap();
        assert!(output.status.code() == Some(code) && message.contains(cause), "{message}");
    }
}

#[test]
fn an_integer_may_be_written_as_any_number_without_a_fraction() {
    let model = ModelFile::new(&replacing_v("u"));
    let server = Server::start(&model, "");
    let status = |route: &str, body: String| {
        server.client().ask("POST", &format!("/v1/models/test/{route}"), body.as_bytes()).status
    };
    for (number, expected) in
        [("1.0", 200), ("1e1", 200), ("1.5", 400), ("-1.0", 400), ("1e30", 400)]
    {
        assert_eq!(status("lookup", format!(r#"{{"words":["v"],"k":{number}}}"#)), expected);
        assert_eq!(status("check", format!(r#"{{"text":"v","timeout_ms":{number}}}"#)), expected);
        assert_eq!(status("pathsum", format!(r#"{{"words":[],"max_steps":{number}}}"#)), expected);
        let in_query = server.client().get(&format!("/v1/models/test/lookup?word=v&k={number}"));
        assert_eq!(in_query.status, expected, "{number}");
    }
    let change = r#"{"utf16":{"start":0.0,"end":1.0},"output":"u"}"#;
    let body = format!(r#"{{"text":"<p>v</p>","markup":"xml","changes":[{change}]}}"#);
    assert_eq!(status("rewrite", body), 200);
}
