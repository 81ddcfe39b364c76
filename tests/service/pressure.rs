//! Hard words, a full queue and slow clients.

use std::thread;

use serde_json::json;

use crate::client::Client;
use crate::models::{EASY, ENDLESS, HARD, MANY_STEPS, ModelFile, counters, replacing_v};
use crate::server::{Server, wait_until};

const LOOKUP: &str = "/v1/models/test/lookup";
const NO_HURRY: &str = "--timeout-ms 600000 --request-timeout-ms 600000";

pub fn begin_endless_lookup(server: &Server) -> Client {
    let mut client = server.client();
    client.send("GET", &format!("{LOOKUP}?word={ENDLESS}"), b"");
    client
}

#[test]
fn a_hard_word_gets_its_exact_answer_and_an_endless_one_fails_alone() {
    let model = ModelFile::new(&counters());
    let server = Server::start(&model, &format!("--max-steps 200000 {NO_HURRY}"));
    let answer = server.client().post(LOOKUP, &json!({ "words": [ENDLESS, HARD, EASY] })).ok();
    assert_eq!((&answer[0]["status"], &answer[0]["results"]), (&json!("truncated"), &json!([])));
    assert_eq!(answer[1]["status"], "complete");
    assert!(answer[1]["stats"]["steps"].as_u64().unwrap() > 100_000);
    assert_eq!(answer[1]["results"], json!(counters().lookup(HARD, 1).unwrap().results));
    assert_eq!(answer[2]["results"][0]["output"], EASY);
}

#[test]
fn each_timeout_ends_an_endless_word_on_every_route() {
    let model = ModelFile::new(&counters());
    // `check` would not search for a single letter.
    let text = format!("w{ENDLESS}");
    let words = json!([ENDLESS, text]);
    for timeouts in [
        "--timeout-ms 30 --request-timeout-ms 600000",
        "--timeout-ms 600000 --request-timeout-ms 150",
    ] {
        let server = Server::start(&model, &format!("{MANY_STEPS} {timeouts}"));
        let ask = |route: &str, request| {
            server.client().post(&format!("/v1/models/test/{route}"), &request).ok()
        };
        assert_eq!(ask("lookup", json!({ "words": words }))[1]["status"], "truncated");
        assert_eq!(ask("check", json!({ "text": text }))["words"][0]["status"], "truncated");
        assert_eq!(ask("normalize", json!({ "text": text }))["words"][0]["status"], "truncated");
        assert_eq!(ask("pathsum", json!({ "words": words }))[1]["status"], "error");
        assert_eq!(ask("pathsum", json!({ "words": words, "beam": 1 }))[1]["status"], "error");
    }
}

#[test]
fn easy_words_pass_endless_ones_until_the_queue_is_full() {
    let model = ModelFile::new(&counters());
    let server = Server::start(&model, &format!("--threads 1 --queue 3 {MANY_STEPS} {NO_HURRY}"));
    let easy = || server.client().get(&format!("{LOOKUP}?word={EASY}"));
    let mut stuck = [begin_endless_lookup(&server), begin_endless_lookup(&server)];
    server.wait_for_queue(2);
    for _ in 0..20 {
        assert_eq!(easy().ok()["results"][0]["output"], EASY);
    }
    assert!(stuck.iter_mut().all(Client::is_waiting));

    let last = begin_endless_lookup(&server);
    server.wait_for_queue(3);
    let refusal = easy();
    refusal.assert_refused(503, "the queue is full");
    assert_eq!(refusal.header("retry-after"), Some("1"));
    assert_eq!(server.client().get("/healthz").status, 200);

    // A client that leaves gives up its place.
    drop(last);
    server.wait_for_queue(2);
    easy().ok();
}

#[test]
fn under_overload_every_request_gets_its_own_answer_or_a_503() {
    let model = ModelFile::new(&replacing_v("u"));
    let server = Server::start(&model, &format!("--threads 1 --queue 2 --quiet {NO_HURRY}"));
    let is_refused = |client: &mut Client, name: usize| {
        let words: Vec<String> = (0..300).map(|index| format!("v{name}-{index}")).collect();
        let reply = client.post(LOOKUP, &json!({ "words": words }));
        if reply.status != 503 {
            let answers = reply.ok();
            for (index, word) in words.iter().enumerate() {
                assert_eq!(answers[index]["results"][0]["output"], word.replace('v', "u"));
            }
        }
        reply.status == 503
    };
    let twenty_requests = |name| {
        let mut client = server.client();
        (0..20).filter(|_| is_refused(&mut client, name)).count()
    };
    wait_until(|| {
        thread::scope(|scope| {
            let clients: Vec<_> =
                (0..16).map(|name| scope.spawn(move || twenty_requests(name))).collect();
            let refused: usize = clients.into_iter().map(|client| client.join().unwrap()).sum();
            (1..16 * 20).contains(&refused)
        })
    });
    server.wait_for_queue(0);
}

#[test]
fn clients_that_are_slow_to_send_are_cut_off() {
    let model = ModelFile::new(&replacing_v("u"));
    let server = Server::start(&model, "--client-timeout-ms 300");
    let (mut silent, mut short_body, mut dripping) =
        (server.client(), server.client(), server.client());
    short_body
        .write(format!("POST {LOOKUP} HTTP/1.1\r\nContent-Length: 9\r\n\r\n{{").as_bytes())
        .unwrap();
    dripping.write(b"GET / HTTP/1.1\r\nSlow: ").unwrap();
    wait_until(|| dripping.write(b"z").is_err());
    assert_eq!(silent.rest(), b"");
    short_body.receive().assert_refused(408, "within 300 ms");
    assert_eq!(short_body.rest(), b"");
}

#[test]
fn a_client_that_does_not_read_is_cut_off() {
    // The answer has 40 MB, more than the buffers of a socket hold.
    let model = ModelFile::new(&replacing_v(&"u".repeat(10_000)));
    let mut server = Server::start(&model, &format!("--client-timeout-ms 500 {NO_HURRY}"));
    let mut client = server.client();
    client.send("POST", LOOKUP, json!({ "words": vec!["v"; 4000] }).to_string().as_bytes());
    wait_until(|| server.log().contains("status=200"));
    // Draining waits for every connection, so it ends only if this one is cut.
    server.signal("TERM");
    server.assert_exits_cleanly();
    assert!(client.rest().len() < 40_000_000);
}
