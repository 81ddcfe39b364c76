//! The forms in which people save text, as stage files and on standard input.

use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use crate::support::*;

const COPIER: &str = "0 0 <rho> <rho> 0\n0";

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

fn unicode_forms(clean: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{feff}{clean}");
    vec![
        marked.clone().into(),
        clean.replace('\n', "\r\n").into(),
        clean.replace('\n', "\r").into(),
        clean.trim_end().into(),
        clean.replace('\n', "  \n ").trim_end().into(),
        clean.replace('\n', "\n\u{feff}").into(),
        format!("{clean}\x1a").into(),
        utf16(&marked.replace('\n', "\r\n"), u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(clean, u16::to_le_bytes),
        utf16(clean, u16::to_be_bytes),
        marked.chars().flat_map(|letter| u32::from(letter).to_le_bytes()).collect(),
    ]
}

fn latin1(text: &str) -> Vec<u8> {
    text.chars().map(|letter| u8::try_from(letter).unwrap()).collect()
}

#[test]
fn every_form_of_a_stage_file_gives_the_clean_file_s_answers() {
    let clean = fixture_text("cafe-openfst.att");
    let retyped =
        [clean.replace('.', ","), clean.replace('\n', "\n\n"), clean.replace('\t', " \t ")];
    for form in unicode_forms(&clean).into_iter().chain(retyped.map(Vec::from)) {
        assert_answers_as_recorded(&read(form, "").unwrap(), "cafe");
    }
}

#[test]
fn every_form_of_standard_input_gives_the_clean_answers() {
    let scratch = Scratch::new();
    scratch.write("copier", COPIER);
    for form in unicode_forms("café\nслово\n😀\n") {
        let run = scratch.run("lookup copier", &form);
        assert_eq!(run.output, "café\tcafé\t0\nслово\tслово\t0\n😀\t😀\t0\n", "{form:?}");
        assert_eq!((run.code, run.errors.as_str()), (Some(0), ""));
    }
}

#[test]
fn one_word_of_a_small_alphabet_shows_that_it_is_utf16() {
    let scratch = Scratch::new();
    scratch.write("copier", COPIER);
    for bytes in [u16::to_le_bytes, u16::to_be_bytes] {
        assert_eq!(scratch.run("lookup copier", &utf16("да", bytes)).output, "да\tда\t0\n");
    }
}

#[test]
fn a_blank_line_is_no_word_but_an_empty_argument_is() {
    let scratch = Scratch::new();
    scratch.write("copier", COPIER);
    assert_eq!(scratch.run("lookup copier", b"\na\n \n").output, "\t\tinf\na\ta\t0\n\t\tinf\n");
    let objects = scratch.run("lookup copier --format jsonl", b"\na\n").output;
    assert_eq!(objects.lines().count(), 2);
    assert!(objects.starts_with(r#"{"input":"","results":[],"status":"complete""#), "{objects}");
    assert_eq!(scratch.run("lookup copier ", b"").output, "\t\t0\n");
}

#[test]
fn advice_says_where_the_option_is_given() {
    let scratch = Scratch::new();
    scratch.write("stage", latin1("0 0 é é 0\n0"));
    scratch.write("model.toml", "[[stage]]\ntype = 'machine'\nfile = 'stage'");
    scratch.write("legacy.toml", latin1("description = 'é'"));
    for (command, ending) in [
        ("compile stage -o out", "as in --encoding windows-1252"),
        ("lookup stage a", "(to `phifst compile`, and then use the compiled model)"),
        ("lookup model.toml a", "(in a manifest, as a key of the stage: name = \"value\")"),
        ("lookup legacy.toml a", "save it as UTF-8"),
    ] {
        let errors = scratch.run(command, b"").errors;
        assert!(errors.trim_end().ends_with(ending), "{command}: {errors}");
    }
}

#[test]
fn a_code_page_is_read_when_named_and_refused_when_not() {
    let legacy = latin1(&fixture_text("cafe-openfst.att"));
    assert_refused(read(&legacy, ""), "the line is not valid UTF-8 (byte 0xE9)");
    assert_refused(read(&legacy, ""), "--encoding");
    for name in ["latin-1", "cp1252", "ISO_8859_15"] {
        assert_answers_as_recorded(
            &read(&legacy, &format!("encoding = '{name}'")).unwrap(),
            "cafe",
        );
    }
    assert_refused(read(&legacy, "encoding = 'klingon'"), "unknown encoding");
}

#[test]
fn a_bad_line_is_reported_and_the_others_are_answered() {
    let scratch = Scratch::new();
    scratch.write("copier", COPIER);
    let run = scratch.run("lookup copier", b"one\ncaf\xe9\nnu\0l\nfour");
    assert_eq!(run.output, "one\tone\t0\n\t\tinf\n\t\tinf\nfour\tfour\t0\n");
    assert!(run.errors.contains(":2: the line is not valid UTF-8"), "{run:?}");
    assert!(run.errors.contains(":3: the line has a NUL byte"), "{run:?}");
    assert_eq!(run.code, Some(1));
    let run = scratch.run("lookup copier --encoding koi8-r", b"\xc4\xc1\n");
    assert_eq!(run.output, "да\tда\t0\n");
}

#[test]
fn each_line_is_answered_before_the_next_is_sent_and_a_closed_pipe_ends_quietly() {
    let scratch = Scratch::new();
    scratch.write("copier", COPIER);
    let mut program = scratch.program();
    program.args(["lookup", "copier"]).stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut child = program.stderr(Stdio::piped()).spawn().unwrap();
    let mut input = child.stdin.take().unwrap();
    let mut output = BufReader::new(child.stdout.take().unwrap()).lines();
    for (sent, word) in [("a\n", "a"), ("b\r", "b"), ("\nc\r\n", "c")] {
        input.write_all(sent.as_bytes()).unwrap();
        assert_eq!(output.next().unwrap().unwrap(), format!("{word}\t{word}\t0"));
    }
    drop(output);
    input.write_all(b"d\n").unwrap();
    drop(input);
    let done = child.wait_with_output().unwrap();
    assert!(done.status.success() && done.stderr.is_empty(), "{done:?}");
}
