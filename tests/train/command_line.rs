use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};

use serde_json::{Value, json};
use tempfile::TempDir;

/// A folder with `pairs.csv` and the `model` trained on it.
struct Folder(TempDir);

impl Folder {
    fn new() -> Self {
        let folder = Self(TempDir::new().unwrap());
        folder
            .write("pairs.csv", "vnto,unto\nloue,love\nye,the\nye,the\nye,the\nye,you\nfuͤr,für\n");
        folder.write("words.txt", "dove\n");
        assert_eq!(folder.output("train pairs.csv --lexicon words.txt -o model"), "");
        folder
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        std::fs::write(self.0.path().join(name), contents).unwrap();
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_phifst"));
        command.current_dir(&self.0).args(arguments.split(' '));
        command
    }

    fn output(&self, arguments: &str) -> String {
        let output = self.command(arguments).output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    }

    fn assert_fails(&self, arguments: &str, code: i32, message: &str) {
        let output = self.command(arguments).output().unwrap();
        let said = String::from_utf8_lossy(&output.stderr);
        assert!(
            output.status.code() == Some(code) && said.contains(message),
            "{arguments}: {said}"
        );
    }
}

#[test]
fn normalize_changes_only_words() {
    let folder = Folder::new();
    folder.write("text", "\u{feff}Vnto\t ye,\r\n\r\n(12) LOUE\rfuͤr\u{a0}doue");
    assert_eq!(
        folder.output("normalize model text"),
        "\u{feff}Unto\t the,\r\n\r\n(12) LOVE\rfür\u{a0}dove"
    );
    folder.write("own.csv", "loue;luv\n");
    let careful = folder.output("normalize model text --threshold 0.8 --exceptions own.csv");
    assert!(careful.starts_with("\u{feff}Unto\t ye,\r\n\r\n(12) LUV\r"), "{careful}");
    folder.write("tokens", "Vnto\tloue\n\n,\n ye \n");
    assert_eq!(
        folder.output("normalize model tokens --token-per-line"),
        "Unto\tloue\n\n,\n the \n"
    );
}

#[test]
fn offsets_count_from_the_start_of_the_text() {
    let folder = Folder::new();
    folder.write("text", "fuͤr\r\n« ye");
    let table = folder.output("normalize model text --format tsv -k 2");
    let row: Vec<_> = table.lines().nth(1).unwrap().split('\t').collect();
    assert_eq!(
        [&row[..5], &row[6..8], &row[9..10]].concat(),
        ["2", "8", "10", "ye", "the", "model", "the", "you"]
    );
    let lines = folder.output("normalize model text --format jsonl");
    let word: Value = serde_json::from_str(lines.lines().nth(1).unwrap()).unwrap();
    assert_eq!(word["bytes"], json!({"start": 10, "end": 12}));
    assert!((word["confidence"].as_f64().unwrap() - 0.75).abs() < 0.02, "{word}");
}

#[test]
fn normalize_answers_each_line_as_it_comes() {
    let folder = Folder::new();
    let mut child = folder
        .command("normalize model")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let mut answers = BufReader::new(child.stdout.take().unwrap()).lines();
    for (line, answer) in [("ye", "the"), ("vnto ye", "unto the")] {
        writeln!(child.stdin.as_ref().unwrap(), "{line}").unwrap();
        assert_eq!(answers.next().unwrap().unwrap(), answer);
    }
    assert!(child.wait().unwrap().success());
}

#[test]
fn eval_reports_as_text_and_as_json() {
    let folder = Folder::new();
    folder.write("test.tsv", "x\tthe\tye\nx\tyou\tye\n");
    let text = folder.output("eval model test.tsv --columns 3,2");
    assert!(
        text.contains("50.00%   100.00%") && text.contains(r#""ye" gave "the" for "you""#),
        "{text}"
    );
    let report: Value =
        serde_json::from_str(&folder.output("eval model test.tsv --columns 3,2 --format json"))
            .unwrap();
    assert_eq!((&report["seen"]["accuracy"], &report["unseen"]), (&json!(0.5), &Value::Null));
}

#[test]
fn faults_are_named_and_nothing_is_lost() {
    let folder = Folder::new();
    folder.assert_fails("train pairs.csv -o pairs.csv", 2, "would replace");
    folder.assert_fails("train pairs.csv -o nowhere/model", 1, "nowhere/model");
    folder.assert_fails("train words.txt -o model", 1, "words.txt: there are no pairs");
    folder.assert_fails("normalize model words.txt --threshold 80", 2, "from 0 to 1");
    folder.write("latin1", b"ye\n\xab ye\n");
    folder.assert_fails("normalize model latin1", 1, "latin1:2: ");
    folder.write("stray", b"\xab\nye\n");
    assert_eq!(folder.command("normalize model stray").output().unwrap().stdout, b"\xab\nthe\n");
    folder.write("own.csv", "to morrow,tomorrow\n");
    folder.assert_fails("normalize model words.txt --exceptions own.csv", 0, "is not one word");
    assert_eq!(folder.output("normalize model latin1 --encoding latin1"), "the\n« the\n");
}
