//! `phifst pipe`. tests/service/editors.sh compares it with Aspell and tries it in Emacs.

#![cfg(feature = "cli")]

use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Output, Stdio};

use tempfile::TempDir;

const BANNER: &str = "@(#) International Ispell Version 3.1.20 (but really phifst ";
const MANIFEST: &str = r#"
version = 1
fold-case = true
defaults = { max-cost = 1.5 }
stage = [
    { type = "editor", insert = 1, delete = 1, substitute = 1, transpose = 1 },
    { type = "words", file = "words.txt", scale = 0.1 },
]
"#;
/// `cut` is so rare that `cat`, one edit away, costs less.
const WORDS: &str = "cat\t1000000\ncar\t500000\nit's\t500000\ncafé\t500000\ncut\t1\nc,t\t9\n";

/// A home folder with the model `small.toml` in it.
struct Home(TempDir);

impl Home {
    fn new() -> Self {
        let folder = TempDir::new().unwrap();
        fs::write(folder.path().join("small.toml"), MANIFEST).unwrap();
        fs::write(folder.path().join("words.txt"), WORDS).unwrap();
        Self(folder)
    }

    fn start(&self, flags: &str) -> Child {
        let mut command = Command::new(env!("CARGO_BIN_EXE_phifst"));
        command.args(["pipe", "small.toml"]).args(flags.split_whitespace());
        command.current_dir(&self.0).env("HOME", self.0.path()).env("USERPROFILE", self.0.path());
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
    }

    fn run(&self, flags: &str, input: &[u8]) -> Output {
        let mut child = self.start(flags);
        child.stdin.take().unwrap().write_all(input).unwrap();
        child.wait_with_output().unwrap()
    }

    /// What follows the banner.
    fn answers(&self, flags: &str, input: &str) -> String {
        let output = self.run(flags, input.as_bytes());
        assert!(output.status.success() && output.stderr.is_empty(), "{output:?}");
        after_banner(&output)
    }
}

fn after_banner(output: &Output) -> String {
    let (banner, rest) = std::str::from_utf8(&output.stdout).unwrap().split_once('\n').unwrap();
    assert!(banner.starts_with(BANNER), "{banner}");
    rest.to_owned()
}

#[test]
fn each_line_gets_its_answers_and_an_empty_line() {
    let home = Home::new();
    for (input, answers) in [
        ("cat caz zzzzz\n", "*\n& caz 2 4: cat, car\n# zzzzz 8\n\n"),
        ("^café 😀 Caz", "*\n& Caz 2 8: Cat, Car\n\n"),
        ("\n^\n12 ...\n", "\n\n\n"),
        ("^*cat\r\ncat\rcat\n", "*\n\n*\n*\n\n"),
        ("\u{feff}!\ncat caz\n%\ncat\n", "& caz 2 4: cat, car\n\n*\n\n"),
        ("it’s cafe\u{301} cut\n", "*\n*\n*\n\n"),
        ("e.g. B-cat e\u{301}\n", "*\n*\n*\n*\n*\n\n"),
        ("café‐cta\n", "*\n& cta 1 5: cat\n\n"),
        ("+\n\\emph{cat}\\\\cat\n-\n\\emph\n", "*\n*\n\n# emph 1\n\n"),
        ("~tex\n$$ra caz,cat\n#\n", ""),
    ] {
        assert_eq!(home.answers("", input), answers, "{input:?}");
    }
    assert_eq!(home.answers("-k 1", "caz cut\n"), "& caz 1 0: cat\n*\n\n");
    // The protocol could not tell the suggestion `c,t` from two.
    assert_eq!(home.answers("--max-cost 2.5", "ct\n").matches("c,t").count(), 0);
}

#[test]
fn it_takes_the_flags_that_editors_pass() {
    let home = Home::new();
    assert_eq!(home.answers("-vv", ""), "");
    assert_eq!(home.answers("-a -m -B -C -S -d english -t", "\\zzzzz cat\n"), "*\n\n");
    assert_eq!(home.run("-l", b"*caz cat\n\nzzzzz\n").stdout, b"caz\nzzzzz\n");
}

#[test]
fn it_answers_before_the_input_ends() {
    let home = Home::new();
    let mut child = home.start("-a");
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines().map(Result::unwrap);
    assert!(lines.next().unwrap().starts_with(BANNER));
    child.stdin.as_ref().unwrap().write_all(b"^cat\n").unwrap();
    assert_eq!([lines.next().unwrap(), lines.next().unwrap()], ["*", ""]);
    assert!(child.wait().unwrap().success());
}

#[test]
fn personal_words_are_accepted_and_saved() {
    let home = Home::new();
    let taught =
        home.answers("", "*Zorblax\n&QUUXY\n@fleeting\n#\nfleeting zorblax ZORBLAX Quuxy\n");
    assert_eq!(taught, "*\n# zorblax 9\n*\n*\n\n");
    let saved = home.0.path().join(".phifst_small");
    assert_eq!(fs::read_to_string(saved).unwrap(), "Zorblax\nquuxy\n");
    assert_eq!(home.answers("", "Zorblax cat-quuxy fleeting\n"), "*\n*\n*\n# fleeting 18\n\n");
}

#[test]
fn saving_keeps_what_another_editor_has_saved() {
    let home = Home::new();
    let mut first = home.start("-p mine.txt");
    let mut out = BufReader::new(first.stdout.take().unwrap());
    out.read_line(&mut String::new()).unwrap();
    home.answers("-p mine.txt", "*second\n#\n");
    first.stdin.as_ref().unwrap().write_all(b"*first\n*second\n#\n").unwrap();
    assert!(first.wait().unwrap().success());
    assert_eq!(fs::read_to_string(home.0.path().join("mine.txt")).unwrap(), "second\nfirst\n");
}

#[test]
fn a_fault_is_reported_and_the_client_stays_in_step() {
    let output = Home::new().run("-p missing/mine.txt", b"caf\xe9\n*word\n#\ncat\n");
    assert_eq!((after_banner(&output).as_str(), output.status.code()), ("\n*\n\n", Some(1)));
    let messages = String::from_utf8(output.stderr).unwrap();
    assert!(messages.contains("standard input:1: the line is not UTF-8"), "{messages}");
    assert!(messages.contains("missing/mine.txt"), "{messages}");
}
