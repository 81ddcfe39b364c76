//! Reading a document's prose, and writing a client's changes into it.

use serde_json::{Value, json};

use crate::server::Server;

const VERSE: &str = "<l>😀 <hi>V</hi>nto <sic>vs</sic> ha<gap/>e</l>";

fn change(start: usize, end: usize, output: &str) -> Value {
    json!({ "utf16": { "start": start, "end": end }, "output": output })
}

#[test]
fn changes_to_the_prose_are_written_into_the_markup() {
    let server = Server::start("en", "");
    assert_eq!(server.client().get("/v1/models").ok()["spellers"], json!(["en"]));
    let request = json!({ "text": VERSE, "markup": "tei" });
    let read = server.client().post("/v1/models/en/prose", &request).ok();
    assert_eq!(read["prose"], "😀 Vnto vs ha\u{fffc}e\n\n");
    assert_eq!(read["settled"], json!([{ "start": 8, "end": 10 }, { "start": 12, "end": 15 }]));

    let rewrite = |tei: &str, changes: &[Value]| {
        let request = json!({ "text": VERSE, "markup": "tei", "tei": tei, "changes": changes });
        server.client().post("/v1/models/en/rewrite", &request)
    };
    let output = |tei, word| rewrite(tei, &[change(3, 7, word)]).ok()["output"].clone();
    assert_eq!(output("replace", "Unto"), VERSE.replace('V', "U"));
    let choice = "<choice><orig><hi>V</hi>nto</orig><reg>&lt;&amp;</reg></choice>";
    assert_eq!(output("choice", "<&"), VERSE.replace("<hi>V</hi>nto", choice));

    for (changes, cause) in [
        (vec![change(8, 10, "us")], "settled"),
        (vec![change(11, 13, "he")], "settled"),
        (vec![change(3, 3, "a")], "no word"),
        (vec![change(15, 17, "a")], "no word"),
        (vec![change(1, 7, "a")], "changes[0] is out of order, or not between"),
        (vec![change(3, 99, "a")], "changes[0] is out of order, or not between"),
        (vec![change(3, 7, "a"), change(5, 7, "b")], "changes[1] is out of order"),
        (vec![change(3, 7, &"a".repeat(1025))], "more than 1024 bytes"),
    ] {
        rewrite("replace", &changes).assert_refused(400, cause);
    }
}
