//! The routes give what the commands give.

use serde_json::{Value, json};

use crate::models::{ModelFile, repeater, replacing_v};
use crate::server::{Server, phifst};

fn command_lines(arguments: &str, words: &[&str]) -> Vec<String> {
    let output = phifst().args(arguments.split(' ')).args(words).output().unwrap();
    String::from_utf8(output.stdout).unwrap().lines().map(str::to_owned).collect()
}

fn column(objects: &Value, field: &str) -> Value {
    objects.as_array().unwrap().iter().map(|object| object[field].clone()).collect()
}

#[test]
fn lookups_are_the_objects_of_the_command() {
    let server = Server::start("en", "--timeout-ms 60000 --request-timeout-ms 60000");
    let words = ["recieve", "Teh", "", "café", "<b>\"&", "qqqqxxxxzzzzjjjj", "recieve"];
    for (flags, mut request) in [
        ("", json!({})),
        (" -k 3 --explain --beam 9", json!({ "k": 3, "explain": true, "beam": 9 })),
        (" -k 50 --max-steps 40", json!({ "k": 50, "max_steps": 40 })),
        (
            " -k 9 --max-cost 25 --max-cost-per-char 7",
            json!({ "k": 9, "max_cost": 25, "max_cost_per_char": 7 }),
        ),
        (" --approximate=3", json!({ "approximate": 3 })),
    ] {
        request["words"] = json!(words);
        let lines = command_lines(&format!("lookup en --format jsonl{flags}"), &words);
        let reply = server.client().post("/v1/models/en/lookup", &request);
        assert_eq!(reply.body, format!("[{}]", lines.join(",")), "{flags}");
    }
    let reply = server.client().get("/v1/models/en/lookup?word=caf%C3%A9&k=2&explain=true");
    assert_eq!([reply.body], *command_lines("lookup en --format jsonl -k 2 --explain", &["café"]));
}

#[test]
fn checking_reports_only_the_misspelled_words() {
    let server = Server::start("en", "");
    let text = "It’s a well-known, self-evidnet fact: I recieve qqqqxxxxzzzzjjjj 3rd.";
    let answer = server.client().post("/v1/models/en/check", &json!({ "text": text, "k": 2 })).ok();
    let words = &answer["words"];
    assert_eq!(column(words, "input"), json!(["evidnet", "recieve", "qqqqxxxxzzzzjjjj"]));
    assert_eq!(column(words, "output"), json!(["evident", "receive", "qqqqxxxxzzzzjjjj"]));
    assert_eq!(column(words, "decision"), json!(["model", "model", "unknown"]));
    assert_eq!(words[0]["chars"], json!({ "start": 24, "end": 31 }));
    assert_eq!(words[0]["bytes"], json!({ "start": 26, "end": 33 }));
    assert_eq!(words[1]["alternatives"].as_array().unwrap().len(), 2);
}

#[test]
fn a_text_is_normalized_as_by_the_command() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("text.txt");
    for (model, text, output) in [
        ("en", "It’s a welll-known thing to Recieve.", "It’s a well-known thing to Receive."),
        ("early-modern-en", "’Tis I, 'vnto thee' &c.", "’Tis I, 'unto thee' &c."),
    ] {
        std::fs::write(&file, text).unwrap();
        let command = format!("normalize {model} --format jsonl");
        let lines = command_lines(&command, &[file.to_str().unwrap()]);
        let (server, path) = (Server::start(model, ""), format!("/v1/models/{model}/normalize"));
        let answer = server.client().post(&path, &json!({ "text": text })).ok();
        assert_eq!(answer["output"], output);
        let records: Value = serde_json::from_str(&format!("[{}]", lines.join(","))).unwrap();
        for field in ["bytes", "chars", "output", "decision", "alternatives"] {
            assert_eq!(column(&answer["words"], field), column(&records, field));
        }
    }
}

#[test]
fn normalizing_gives_offsets_in_three_units_and_changes_only_words() {
    let model = ModelFile::new(&replacing_v("u"));
    let (server, path) = (Server::start(&model, ""), "/v1/models/test/normalize");
    let text = "😀 vs,\r\n\t𝔞é\u{301}v <v2> vs";
    let answer = server.client().post(path, &json!({ "text": text })).ok();
    assert_eq!(answer["output"], "😀 us,\r\n\t𝔞é\u{301}u <v2> us");
    assert_eq!(column(&answer["words"], "input"), json!(["vs", "𝔞é\u{301}v", "vs"]));
    let (chars, utf16): (Vec<_>, Vec<_>) = (text.chars().collect(), text.encode_utf16().collect());
    for word in answer["words"].as_array().unwrap() {
        let at = |unit: &str| {
            serde_json::from_value::<std::ops::Range<usize>>(word[unit].clone()).unwrap()
        };
        assert_eq!(word["input"], text[at("bytes")]);
        assert_eq!(word["input"], String::from_iter(&chars[at("chars")]));
        assert_eq!(word["input"], String::from_utf16(&utf16[at("utf16")]).unwrap());
    }

    // The better of two results that differ by 1 has a confidence of 1 / (1 + 1/e) = 0.73.
    for (threshold, output) in [(0.7, "us"), (0.75, "vs")] {
        let answer = server.client().post(path, &json!({ "text": "vs", "threshold": threshold }));
        assert_eq!(answer.ok()["output"], output);
    }
}

#[test]
fn pathsums_have_their_closed_form() {
    let model = ModelFile::new(&replacing_v("u"));
    let server = Server::start(&model, "");
    let sum = |request: Value| server.client().post("/v1/models/test/pathsum", &request);
    let real = (1.0 + (-1f64).exp()).powi(3);
    for (semiring, expected) in
        [("log", -real.ln()), ("real", real), ("tropical", 0.0), ("count", 8.0)]
    {
        let answer = sum(json!({ "words": ["vvv"], "semiring": semiring })).ok();
        assert!((answer[0]["value"].as_f64().unwrap() - expected).abs() < 1e-4, "{answer}");
    }
    let many_paths = sum(json!({ "words": ["v".repeat(100)], "semiring": "count" }));
    assert!(many_paths.body.contains(&format!("\"value\":{},", 1u128 << 100)));
    assert_eq!(
        sum(json!({ "words": ["vvv"], "semiring": "count", "beam": 0.5 })).ok(),
        json!([{ "input": "vvv", "value": 1, "status": "pruned" }])
    );
    assert_eq!(sum(json!({ "words": ["v"], "semiring": "boolean" })).ok()[0]["value"], true);
    assert_eq!(sum(json!({ "words": ["v"], "max_cost": -1 })).ok()[0]["value"], Value::Null);
}

#[test]
fn a_cyclic_lattice_is_summed_unless_the_sum_diverges() {
    let model = phifst::Model::builder().stage("repeat", repeater()).build().unwrap();
    let model = ModelFile::new(&model);
    let server = Server::start(&model, "--max-steps 1000");
    let sum = |semiring: &str| {
        let request = json!({ "words": ["x"], "semiring": semiring });
        server.client().post("/v1/models/test/pathsum", &request).ok()[0].take()
    };
    let (real, geometric_series) = (sum("real"), 1.0 / (1.0 - (-0.001f64).exp()));
    assert!((real["value"].as_f64().unwrap() / geometric_series - 1.0).abs() < 1e-6, "{real}");
    assert_eq!(sum("tropical")["value"].as_f64(), Some(0.0));
    assert!(sum("count")["error"].as_str().unwrap().contains("diverges"));
}

#[test]
fn a_word_that_is_too_long_fails_alone() {
    let model = ModelFile::new(&replacing_v("u"));
    let (server, long) = (Server::start(&model, ""), "v".repeat(1025));
    for route in ["lookup", "pathsum"] {
        let request = json!({ "words": ["vs", long, "vp"] });
        let answer = server.client().post(&format!("/v1/models/test/{route}"), &request).ok();
        assert_eq!(column(&answer, "status"), json!(["complete", "error", "complete"]));
        assert_eq!(answer[1]["error"], "the word has more than 1024 bytes");
    }
    let request = json!({ "text": format!("vs {long} vp") });
    let answer = server.client().post("/v1/models/test/normalize", &request).ok();
    assert_eq!(answer["output"], format!("us {long} up"));
    assert_eq!(answer["words"][1]["error"], "the word has more than 1024 bytes");
}

#[test]
fn models_are_listed_without_their_paths() {
    let model = ModelFile::new(&replacing_v("u"));
    let server = Server::start(&model, "--max-k 7");
    assert!(server.address.ip().is_loopback());
    let listing = server.client().get("/v1/models").ok();
    assert_eq!(
        listing["models"],
        json!([{ "name": "test", "description": "", "stages": ["letters"] }])
    );
    assert_eq!(listing["ceilings"]["k"], 7);
}

#[test]
fn markup_is_read_as_by_the_command() {
    let model = ModelFile::new(&replacing_v("u"));
    let (server, path) = (Server::start(&model, ""), "/v1/models/test/normalize");
    let text = "<l n='v'>😀 v<lb break='no'/>s <name>vs</name>\n<hi>a v</hi>p</l>";
    let request = json!({ "text": text, "markup": "xml", "skip": ["name"], "tei": "norm" });
    let answer = server.client().post(path, &request).ok();
    let word = "v<lb break='no'/>s";
    assert_eq!(answer["output"], text.replace(word, &format!("<w norm=\"us\">{word}</w>")));
    assert_eq!(column(&answer["words"], "input"), json!(["vs", "a", "vp"]));
    assert_eq!(answer["words"][0]["utf16"], json!({ "start": 12, "end": 30 }));
    assert_eq!(column(&answer["warnings"], "line"), json!([2]));

    let request = json!({ "text": "`vs` *vs*", "markup": "markdown" });
    let answer = server.client().post("/v1/models/test/check", &request).ok();
    assert_eq!(column(&answer["words"], "bytes"), json!([{ "start": 6, "end": 8 }]));

    let refuse = |request, cause| server.client().post(path, &request).assert_refused(400, cause);
    refuse(json!({ "text": "<l>\n</p>", "markup": "xml" }), "line 2");
    refuse(json!({ "text": "vs", "tei": "choice" }), "XML");
    refuse(json!({ "text": "vs", "markup": "rtf" }), "markdown");
}

#[test]
fn a_sum_over_a_word_list_needs_no_beam() {
    let server = Server::start("en", "--timeout-ms 600000 --request-timeout-ms 600000");
    let request = json!({ "words": ["definately"], "semiring": "tropical" });
    let answer = server.client().post("/v1/models/en/pathsum", &request).ok();
    let best =
        phifst::Model::load("en").unwrap().lookup("definately", 1).unwrap().results.remove(0);
    assert_eq!(
        (&answer[0]["status"], &answer[0]["value"]),
        (&json!("complete"), &json!(best.cost))
    );
}
