//! Reloading and stopping.

use std::fs;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;

use serde_json::json;

use crate::client::Client;
use crate::models::{MANY_STEPS, ModelFile, counters, replacing_v};
use crate::pressure::begin_endless_lookup;
use crate::server::{Server, wait_until};

/// What v becomes in a batch of words, which must be the same throughout.
fn output_for_v(client: &mut Client) -> String {
    let words: Vec<String> = (0..200).map(|number| format!("v{number}")).collect();
    let answer = client.post("/v1/models/test/lookup", &json!({ "words": words })).ok();
    let initial = |index: usize| &answer[index]["results"][0]["output"].as_str().unwrap()[..1];
    assert!((0..200).all(|index| initial(index) == initial(0)), "two models answered one request");
    initial(0).to_owned()
}

#[test]
fn reloading_under_load_loses_nothing_and_a_broken_file_changes_nothing() {
    let model = ModelFile::new(&replacing_v("u"));
    let (server, is_done) = (Server::start(&model, "--quiet"), AtomicBool::new(false));
    let keep_asking = || {
        let mut client = server.client();
        while !is_done.load(Ordering::Relaxed) {
            assert!(matches!(output_for_v(&mut client).as_str(), "u" | "w"));
        }
    };
    // Writing in place would pull a mapped file from under the server.
    let keep_reloading = || {
        for replacement in ["w", "u", "w"] {
            let bytes = replacing_v(replacement).to_bytes().unwrap();
            fs::write(&model, &bytes).unwrap();
            server.reload("reloaded test");
            for broken in [&b""[..], b"not a model", &bytes[..bytes.len() / 2]] {
                assert_eq!(output_for_v(&mut server.client()), replacement);
                fs::write(&model, broken).unwrap();
                server.reload("kept the old test: ");
            }
            fs::remove_file(&model).unwrap();
            server.reload("kept the old test: ");
            assert_eq!(output_for_v(&mut server.client()), replacement);
        }
    };
    thread::scope(|scope| {
        for _ in 0..3 {
            scope.spawn(keep_asking);
        }
        let outcome = scope.spawn(keep_reloading).join();
        is_done.store(true, Ordering::Relaxed);
        outcome.unwrap();
    });
    assert_eq!(server.metric(r#"phifst_reloads_total{model="test",outcome="ok"}"#), Some(3.0));
    assert_eq!(server.metric(r#"phifst_reloads_total{model="test",outcome="error"}"#), Some(12.0));
}

#[test]
fn sigterm_answers_what_has_begun_and_takes_nothing_new() {
    let model = ModelFile::new(&counters());
    let mut server = Server::start(&model, MANY_STEPS);
    let (mut idle, mut sending, body) =
        (server.client(), server.client(), br#"{"words": ["word"]}"#);
    let head =
        format!("POST /v1/models/test/lookup HTTP/1.1\r\nContent-Length: {}\r\n\r\n", body.len());
    sending.write(head.as_bytes()).unwrap();
    let mut searching = begin_endless_lookup(&server);
    server.wait_for_queue(1);

    server.signal("TERM");
    wait_until(|| server.log().contains("stopping"));
    assert!(Client::connect(server.address).is_err());
    assert_eq!(idle.rest(), b"");
    assert_eq!(searching.receive().ok()["status"], "truncated");
    sending.write(body).unwrap();
    let reply = sending.receive();
    assert_eq!(reply.ok()[0]["results"][0]["output"], "word");
    assert_eq!(reply.header("connection"), Some("close"));
    server.assert_exits_cleanly();
}

#[test]
fn a_second_signal_stops_at_once() {
    let model = ModelFile::new(&counters());
    let flags = format!("{MANY_STEPS} --timeout-ms 600000 --request-timeout-ms 600000");
    let mut server = Server::start(&model, &flags);
    let mut searching = begin_endless_lookup(&server);
    server.wait_for_queue(1);
    server.signal("INT");
    wait_until(|| server.log().contains("stopping"));
    server.signal("INT");
    server.assert_exits_cleanly();
    assert_eq!(searching.rest(), b"");
}
