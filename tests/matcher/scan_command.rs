use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};

use tempfile::TempDir;

const MANIFEST: &str = r#"
version = 1
fold-case = true

[[stage]]
type = "editor"
max-edits = 1

[[stage]]
type = "patterns"
file = "names.txt"
"#;

fn folder() -> TempDir {
    let folder = TempDir::new().unwrap();
    std::fs::write(folder.path().join("names.toml"), MANIFEST).unwrap();
    std::fs::write(folder.path().join("names.txt"), "Zürich\r\n\r\nParis, Texas\r\n").unwrap();
    folder
}

fn command(folder: &TempDir) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_phifst"));
    command.current_dir(folder).args(["scan", "names.toml"]);
    command
}

/// Standard output, standard error and the exit code for the files `a`, `b` and so on.
fn scan(texts: &[&[u8]], flags: &[&str]) -> (String, String, i32) {
    let folder = folder();
    let mut command = command(&folder);
    for (name, text) in ["a", "b"].into_iter().zip(texts) {
        std::fs::write(folder.path().join(name), text).unwrap();
        command.arg(name);
    }
    let output = command.args(flags).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (text(output.stdout), text(output.stderr), output.status.code().unwrap())
}

#[test]
fn matches_are_printed_as_grep_prints_them() {
    let texts: [&[u8]; 2] = [b"to Zurich\nParis,\nTexas paris texas", b"nothing"];
    let expected = "1:3:Zurich\tZürich\t1\n3:23:paris texas\tparis, texas\t1\n";
    assert_eq!(scan(&texts[..1], &[]), (expected.into(), String::new(), 0));
    assert!(scan(&texts, &[]).0.starts_with("a:1:3:Zurich\t"));
    assert_eq!(scan(&texts, &["-c"]).0, "a:2\nb:0\n");
    assert_eq!(scan(&texts, &["-l"]).0, "a\n");
    assert_eq!(scan(&texts, &["--max-cost", "0"]), (String::new(), String::new(), 0));
}

#[test]
fn offsets_count_the_bytes_of_the_file() {
    type Encoder = fn(&str) -> Vec<u8>;
    let encoders: [(Encoder, &str, &[&str]); 5] = [
        (|text| text.into(), "\u{feff}😀", &[]),
        (|text| text.encode_utf16().flat_map(u16::to_le_bytes).collect(), "\u{feff}😀", &[]),
        (|text| text.encode_utf16().flat_map(u16::to_be_bytes).collect(), "", &[]),
        (
            |text| text.chars().flat_map(|next| u32::from(next).to_le_bytes()).collect(),
            "\u{feff}",
            &[],
        ),
        (|text| text.chars().map(|next| next as u8).collect(), "", &["--encoding", "latin1"]),
    ];
    for (encode, start, flags) in encoders {
        let before = format!("{start}café\r\n\rà\n{}", "é ".repeat(20_000));
        let text = encode(&format!("{before}Zürich é\r\n"));
        let (found, ..) = scan(&[&text], &[flags, &["--format", "jsonl"]].concat());
        let (start, length) = (encode(&before).len(), encode("Zürich").len());
        let expected = serde_json::json!({
            "file": "a", "line": 4, "bytes": { "start": start, "end": start + length },
            "input": "Zürich", "output": "Zürich", "cost": 0.0,
        });
        assert_eq!(serde_json::from_str::<serde_json::Value>(&found).unwrap(), expected);
    }
}

#[test]
fn faults_are_reported_and_the_rest_is_scanned() {
    let (found, errors, code) = scan(&[b"ok\n\xe9\xe2\x82Zurich\xff\n"], &["missing", "-w"]);
    assert_eq!((&*found, code), ("a:2:6:Zurich\tZürich\t1\n", 1));
    assert!(errors.contains("a:2: the line is not valid UTF-8 (byte 0xE9)"), "{errors}");
    assert!(errors.contains("missing: "), "{errors}");
}

#[test]
fn a_line_is_answered_before_the_next_arrives() {
    let folder = folder();
    let mut child = command(&folder).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let (mut input, mut line) = (child.stdin.take().unwrap(), String::new());
    input.write_all(b"in Zurich\n").unwrap();
    BufReader::new(child.stdout.take().unwrap()).read_line(&mut line).unwrap();
    assert_eq!(line, "1:3:Zurich\tZürich\t1\n");
    drop(input);
    assert!(child.wait().unwrap().success());
}
