//! `check`, `normalize` and `pipe`, against the library and each other.

use std::fs;
use std::io::Write;
use std::process::{Command, Output, Stdio};

use fastrand::Rng;
use phifst::{Checker, Model};
use serde_json::{Value, json};
use tempfile::TempDir;

use crate::models::{folder, rewritten, speller_manifest};
use crate::properties::{LISTED, mixed_text};

struct Workspace(TempDir);

impl Workspace {
    fn new(files: &[(&str, &str)]) -> Self {
        Self(folder(&speller_manifest(""), LISTED, files))
    }

    fn model(&self) -> Model {
        Model::load(self.0.path().join("model.toml")).unwrap()
    }

    fn run(&self, arguments: &str, input: impl AsRef<[u8]> + Send) -> Output {
        let mut command = Command::new(env!("CARGO_BIN_EXE_phifst"));
        command.args(arguments.split(' ')).current_dir(&self.0).env("HOME", self.0.path());
        let mut child = command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        let mut stdin = child.stdin.take().unwrap();
        std::thread::scope(|scope| {
            // A command that is given files does not read its input.
            scope.spawn(move || stdin.write_all(input.as_ref()).ok());
            child.wait_with_output().unwrap()
        })
    }

    fn answer(&self, arguments: &str, input: &str) -> (String, i32) {
        let output = self.run(arguments, input);
        (String::from_utf8(output.stdout).unwrap(), output.status.code().unwrap())
    }
}

#[test]
fn check_names_the_place_and_says_by_its_status_what_it_found() {
    let files = [
        ("a.txt", "\u{feff}fnid\r\n😀 to ofi-\nce qqqqqq\n"),
        ("ok.txt", "to be\n"),
        ("keep.txt", "# ours\nfnid\n"),
    ];
    let workspace = Workspace::new(&files);
    let report = "a.txt:1:1: fnid -> find\na.txt:2:6: ofice -> office\na.txt:3:4: qqqqqq\n";
    assert_eq!(workspace.answer("check model.toml a.txt ok.txt", ""), (report.into(), 3));
    assert_eq!(workspace.answer("check model.toml ok.txt", ""), (String::new(), 0));
    assert_eq!(workspace.answer("check model.toml missing.txt a.txt", ""), (report.into(), 1));
    assert_eq!(workspace.answer("check model.toml --keep keep.txt", "Fnid"), (String::new(), 0));

    let (line, _) = workspace.answer("check model.toml --format jsonl", "😀 fnid");
    let found: Value = serde_json::from_str(&line).unwrap();
    assert_eq!((&found["column"], &found["utf16"]), (&json!(3), &json!({ "start": 3, "end": 7 })));
}

#[test]
fn a_list_of_words_is_judged_whole() {
    let words = "find\nFIND\nx\nto-be\nto be\n北京\nxij\n12\n\nwell-known\n";
    let answer = Workspace::new(&[]).answer("check model.toml --words", words);
    assert_eq!(answer, ("x\nto-be\nto be\n北京\nxij\n12\n".into(), 3));
}

#[test]
fn all_doors_agree() {
    let random = &mut Rng::with_seed(4);
    let text: String = (0..300).map(|_| mixed_text(random) + "\n\n").collect();
    let workspace = Workspace::new(&[("text.txt", &text)]);
    let model = workspace.model();
    assert_eq!(workspace.answer("normalize model.toml text.txt", "").0, rewritten(&model, &text));
    assert_eq!(
        workspace.answer("normalize model.toml --read-ahead", &text).0,
        rewritten(&model, &text)
    );

    // Line by line, the halves of a broken word are answered apart.
    let text = text.replace("-\n", "");
    let flagged = Checker::new(&model).check(&text).unwrap();
    let flagged: Vec<_> = flagged.iter().map(|found| found.word.as_str()).collect();
    assert!(flagged.len() > 100);
    assert_eq!(Vec::from_iter(workspace.answer("pipe model.toml -l", &text).0.lines()), flagged);
    let lines: String = text.split_inclusive('\n').flat_map(|line| ["^", line]).collect();
    let (answers, _) = workspace.answer("pipe model.toml", &lines);
    let refusals = answers.lines().filter(|line| line.starts_with(['&', '#']));
    assert_eq!(Vec::from_iter(refusals.filter_map(|line| line.split(' ').nth(1))), flagged);
    let (records, _) = workspace.answer("check model.toml --format jsonl", &text);
    let word = |line| serde_json::from_str::<Value>(line).unwrap()["word"].take();
    assert_eq!(Vec::from_iter(records.lines().map(word)), flagged);
}

#[test]
fn a_pipe_leaves_the_halves_of_a_broken_word_alone() {
    let (workspace, text) = (Workspace::new(&[]), "fnid of-\r\nfcie fnid of-\nfice\n");
    assert_eq!(workspace.answer("normalize model.toml", text).0, text.replace("fnid", "find"));
    assert_eq!(workspace.answer("pipe model.toml -l", text).0, "fnid\nfcie\nfnid\n");
}

#[test]
fn a_line_of_any_length_is_read_in_pieces_and_loses_nothing() {
    let workspace = Workspace::new(&[]);
    for unit in ["fnid café ", "北京，fnid。", "\u{feff}fnid\r"] {
        let text = unit.repeat(600_000 / unit.len());
        let (output, code) = workspace.answer("normalize model.toml", &text);
        assert!(code == 0 && output == text.replace("fnid", "find"), "{unit}");
    }
    let letters = "é".repeat(131_075) + "fnid";
    assert!(workspace.answer("normalize model.toml", &letters).0 == letters);
}

#[test]
fn names_that_were_given_as_exceptions_get_a_warning() {
    let workspace =
        Workspace::new(&[("names.txt", "Jhon Smyth\nAnne Yorke\n"), ("pairs.txt", "Jhon John\n")]);
    let said =
        |file| workspace.run(&format!("normalize model.toml --exceptions {file}"), "").stderr;
    assert!(String::from_utf8(said("names.txt")).unwrap().contains("--keep"));
    assert!(!String::from_utf8(said("pairs.txt")).unwrap().contains("--keep"));
}

#[test]
fn pipe_takes_the_flags_and_encodings_of_editors() {
    let workspace = Workspace::new(&[]);
    let flags = "-x -n -b -P -w ' -W 3 -Tlatin1 --encoding=utf-8 --sug-mode=ultra";
    assert_eq!(
        workspace.answer(&format!("pipe model.toml -l {flags}"), "caffé fid\n"),
        ("caffé\n".into(), 0)
    );
    for flag in ["-Tlatin1", "--encoding=iso-8859-1", "-i latin1"] {
        let output = workspace.run(&format!("pipe model.toml -k 1 {flag}"), b"caf\xe9 caff\xe9\n");
        assert!(output.stdout.ends_with(b"\n*\n& caff\xe9 1 5: caf\xe9\n\n"), "{output:?}");
    }
    fs::write(workspace.0.path().join("mine"), "fnid\n").unwrap();
    assert_eq!(
        workspace.answer("pipe model.toml -l -Ttex --personal=mine", "\\emph{fnid}\n").0,
        ""
    );
}
