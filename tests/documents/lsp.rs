//! The language server's protocol. tests/service/neovim.lua tries it with a real editor.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdout, Command, Stdio};

use serde_json::{Value, json};
use tempfile::TempDir;

use crate::support::{folder, phifst};

struct Client {
    server: Child,
    answers: BufReader<ChildStdout>,
    uri: String,
}

impl Client {
    fn start(folder: &TempDir, models: &[&str], encoding: &str) -> Self {
        let mut command = Command::new(env!("CARGO_BIN_EXE_phifst"));
        command.arg("lsp").args(models).current_dir(folder);
        let mut server = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let answers = BufReader::new(server.stdout.take().unwrap());
        let root = format!("file://{}", folder.path().display());
        let mut client = Self { server, answers, uri: format!("{root}/my%20text") };
        assert_eq!(client.ask("shutdown", Value::Null)["error"]["code"], -32002);
        let capabilities = json!({ "general": { "positionEncodings": ["other", encoding] } });
        let answer =
            client.ask("initialize", json!({ "rootUri": root, "capabilities": capabilities }));
        assert_eq!(answer["result"]["capabilities"]["positionEncoding"], encoding);
        client.send(json!({ "method": "initialized", "params": {} }));
        client
    }

    fn send(&mut self, mut message: Value) {
        message["jsonrpc"] = "2.0".into();
        let (text, input) = (message.to_string(), self.server.stdin.as_mut().unwrap());
        write!(input, "Content-Length: {}\r\n\r\n{text}", text.len()).unwrap();
    }

    fn receive(&mut self) -> Value {
        let mut header = String::new();
        (0..2).for_each(|_| assert!(self.answers.read_line(&mut header).unwrap() > 0));
        let mut body =
            vec![0; header.trim_start_matches("Content-Length:").trim().parse().unwrap()];
        self.answers.read_exact(&mut body).unwrap();
        serde_json::from_slice(&body).unwrap()
    }

    fn ask(&mut self, method: &str, parameters: Value) -> Value {
        self.send(json!({ "id": 1, "method": method, "params": parameters }));
        self.receive()
    }

    fn open(&mut self, language: &str, text: &str) -> Vec<Value> {
        let document =
            json!({ "uri": self.uri, "languageId": language, "version": 1, "text": text });
        self.send(
            json!({ "method": "textDocument/didOpen", "params": { "textDocument": document } }),
        );
        self.diagnostics()
    }

    fn diagnostics(&mut self) -> Vec<Value> {
        self.receive()["params"]["diagnostics"].as_array().unwrap().clone()
    }

    fn actions(&mut self, range: &Value) -> Vec<Value> {
        let parameters = json!({ "textDocument": { "uri": self.uri }, "range": range });
        self.ask("textDocument/codeAction", parameters)["result"].as_array().unwrap().clone()
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        self.ask("shutdown", Value::Null);
        self.send(json!({ "method": "exit" }));
        assert!(self.server.wait().unwrap().success());
    }
}

fn span(line: usize, start: usize, end: usize) -> Value {
    json!({ "start": { "line": line, "character": start }, "end": { "line": line, "character": end } })
}

#[test]
fn positions_are_in_the_encoding_that_was_agreed() {
    let folder = folder(&[]);
    for (encoding, start) in [("utf-8", 8), ("utf-16", 5), ("utf-32", 4)] {
        let mut client = Client::start(&folder, &["en"], encoding);
        let found = client.open("markdown", "`teh`\r\n\r😀 é recieve it");
        assert_eq!((found.len(), &found[0]["range"]), (1, &span(2, start, start + 7)));
        let change = json!({ "range": span(2, start + 3, 999), "text": "eive\nteh" });
        let parameters = json!({ "textDocument": { "uri": client.uri, "version": 2 }, "contentChanges": [change] });
        client.send(json!({ "method": "textDocument/didChange", "params": parameters }));
        let found = client.diagnostics();
        assert_eq!((found.len(), &found[0]["range"]), (1, &span(3, 0, 3)));
    }
}

#[test]
fn a_fix_spares_the_markup_and_a_fault_is_shown() {
    let folder = folder(&[]);
    let mut client = Client::start(&folder, &["en"], "utf-16");
    let found = client.open("xml", "<p>we rec<hi>ie</hi>ve\n</q>");
    assert_eq!((&found[0]["range"], &found[1]["range"]), (&span(0, 6, 22), &span(1, 0, 4)));
    assert_eq!(found[1]["severity"], 1);
    let best = &client.actions(&span(0, 7, 7))[0];
    assert_eq!(
        best["edit"]["changes"][&client.uri],
        json!([{ "range": span(0, 13, 15), "newText": "ei" }])
    );
    assert!(client.actions(&span(0, 3, 3)).is_empty());
    assert_eq!(client.ask("textDocument/hover", json!({}))["error"]["code"], -32601);
    assert_eq!(client.ask("textDocument/codeAction", json!({}))["error"]["code"], -32602);
}

#[test]
fn an_added_word_is_right_for_check_too() {
    let folder = folder(&[("my text", b"zorble it")]);
    let mut client = Client::start(&folder, &["en"], "utf-16");
    let found = client.open("text", "zorble it");
    let command = client.actions(&found[0]["range"]).pop().unwrap()["command"].take();
    assert_eq!(phifst(&folder, "check en .").code, 3);
    client.ask("workspace/executeCommand", command);
    assert!(client.diagnostics().is_empty());
    assert_eq!(phifst(&folder, "check en .").code, 0);
}

#[test]
fn a_word_is_right_if_any_model_has_it() {
    let manifest = b"[[stage]]\ntype = 'editor'\n[[stage]]\ntype = 'words'\nfile = 'w.txt'\n";
    let folder = folder(&[("m.toml", manifest), ("w.txt", "vielleicht\nпривет\n".as_bytes())]);
    let mut client = Client::start(&folder, &["en", "m.toml"], "utf-16");
    let found = client.open("text", "perhaps vielleicht привет привт recieve");
    let messages: Vec<_> = found.iter().map(|found| &found["message"]).collect();
    assert_eq!(messages, ["Unknown word: привт", "Unknown word: recieve"]);
    assert_eq!(client.actions(&found[0]["range"])[0]["title"], "Change to привет");
}
