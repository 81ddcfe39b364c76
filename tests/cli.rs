//! `lookup`, `compile` and `info`, as a shell or a coprocess uses them.
#![cfg(feature = "cli")]

use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};

use serde_json::{Value, json};
use tempfile::TempDir;

const EDITOR: &str = "0\t0\t<rho>\t<rho>\n0\t0\tv\tu\t0.3\n0\t0\tv\tv\n0\n";
const LEXICON: &str = "0\t1\tu\tu\n0\t1\tv\tv\t1\n1\t2\tp\tp\n2\t0.1\n";

struct Workspace(TempDir);

struct Outcome {
    code: i32,
    stdout: String,
    stderr: String,
}

impl Workspace {
    /// With `model.phi` compiled from the two stages.
    fn new() -> Self {
        let workspace = Self(tempfile::tempdir().unwrap());
        workspace.write("editor.att", EDITOR);
        workspace.write("lexicon.att", LEXICON);
        assert_eq!(workspace.run("compile editor.att lexicon.att -o model.phi", "").code, 0);
        workspace
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        std::fs::write(self.0.path().join(name), contents).unwrap();
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_phifst"));
        command.current_dir(&self.0).args(arguments.split(' '));
        command
    }

    fn run(&self, arguments: &str, input: impl AsRef<[u8]>) -> Outcome {
        self.write("input", input);
        let input = std::fs::File::open(self.0.path().join("input")).unwrap();
        let output = self.command(arguments).stdin(input).output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Outcome {
            code: output.status.code().unwrap(),
            stdout: text(output.stdout),
            stderr: text(output.stderr),
        }
    }
}

#[test]
fn tsv_has_one_result_a_line_and_inf_for_none() {
    let outcome = Workspace::new().run("lookup model.phi vp no -k 5", "");
    assert_eq!(outcome.stdout, "vp\tup\t0.4\nvp\tvp\t1.1\nno\t\tinf\n");
    assert_eq!((outcome.code, outcome.stderr.as_str()), (0, ""));
}

#[test]
fn cutoffs_are_inclusive_and_may_be_negative() {
    let workspace = Workspace::new();
    for limit in ["--max-cost 0.4", "--max-cost-per-char 0.2", "--beam 0.6"] {
        assert_eq!(
            workspace.run(&format!("lookup model.phi vp -k 5 {limit}"), "").stdout,
            "vp\tup\t0.4\n"
        );
    }
    assert_eq!(workspace.run("lookup model.phi vp --max-cost -1", "").stdout, "vp\t\tinf\n");
}

#[test]
fn json_lines_carry_status_and_explanations() {
    let outcome = Workspace::new().run("lookup model.phi --format jsonl --explain", "vp\n");
    let record: Value = serde_json::from_str(&outcome.stdout).unwrap();
    let stages = json!([
        { "stage": "editor.att", "output": "up", "cost": 0.3 },
        { "stage": "lexicon.att", "output": "up", "cost": 0.1 },
    ]);
    assert_eq!(record["results"], json!([{ "output": "up", "cost": 0.4, "stages": stages }]));
    assert_eq!((&record["input"], &record["status"]), (&json!("vp"), &json!("complete")));
}

#[test]
fn probabilities_and_mass_add_columns() {
    let outcome = Workspace::new().run("lookup model.phi vp --mass 0.6", "");
    let fields: Vec<&str> = outcome.stdout.trim_end().split('\t').collect();
    let expected = 1.0 / (1.0 + (-0.7f64).exp());
    assert!((fields[3].parse::<f64>().unwrap() - expected).abs() < 1e-9);
    assert_eq!((fields[1], &fields[4..]), ("up", &["whole"][..]));
}

#[test]
fn truncation_is_reported_beside_the_data() {
    let outcome = Workspace::new().run("lookup model.phi vp --max-steps 1", "");
    assert_eq!((outcome.code, outcome.stdout.as_str()), (0, "vp\t\tinf\n"));
    assert!(outcome.stderr.contains("truncated"));
}

#[test]
fn threads_and_the_cache_change_nothing() {
    let workspace = Workspace::new();
    let input: String = (0..20_000).map(|number| format!("v{}v\n", number % 7000)).collect();
    let plain = workspace.run("lookup editor.att -k 2 --threads 1 --no-cache", &input).stdout;
    assert!(
        plain.lines().step_by(2).map(|line| line.split('\t').next().unwrap()).eq(input.lines())
    );
    assert!(plain == workspace.run("lookup editor.att -k 2 --threads 3", &input).stdout);
}

#[test]
fn each_line_is_answered_before_the_next_arrives() {
    let workspace = Workspace::new();
    let mut command = workspace.command("lookup model.phi");
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let mut questions = child.stdin.take().unwrap();
    let mut answers = BufReader::new(child.stdout.take().unwrap()).lines();
    for (word, answer) in [("vp", "vp\tup\t0.4"), ("", "\t\tinf"), ("up", "up\tup\t0.1")] {
        writeln!(questions, "{word}").unwrap();
        assert_eq!(answers.next().unwrap().unwrap(), answer);
    }
    drop(questions);
    assert!(child.wait().unwrap().success());
}

#[test]
fn a_bad_line_is_named_and_the_others_are_answered() {
    let outcome = Workspace::new().run("lookup model.phi", b"vp\n\xff\xfe\xfd\nup\n");
    assert_eq!((outcome.code, outcome.stdout.as_str()), (1, "vp\tup\t0.4\n\t\tinf\nup\tup\t0.1\n"));
    assert!(outcome.stderr.contains("standard input:2"), "{}", outcome.stderr);
}

#[test]
fn a_tab_in_a_word_stays_in_its_field() {
    assert_eq!(Workspace::new().run("lookup editor.att", "a\tb\n").stdout, "a\\tb\ta\\tb\t0\n");
}

#[test]
fn decomposed_accents_against_a_bare_stage_get_a_hint() {
    let workspace = Workspace::new();
    workspace.write("accent.att", "0\t1\té\té\n1\n");
    assert!(workspace.run("lookup accent.att", "e\u{301}\n").stderr.contains("nfc"));
}

#[test]
fn a_bad_file_exits_with_1_and_leaves_the_old_model() {
    let workspace = Workspace::new();
    workspace.write("bad.att", "0\t1\ta\ta\n1\t2\tb\tb\tcheap\n");
    let outcome = workspace.run("compile bad.att -o model.phi", "");
    assert!(outcome.code == 1 && outcome.stderr.contains("bad.att:2"), "{}", outcome.stderr);
    assert_eq!(workspace.run("lookup model.phi up", "").stdout, "up\tup\t0.1\n");
    workspace
        .write("cut.phi", &std::fs::read(workspace.0.path().join("model.phi")).unwrap()[..100]);
    for model in ["cut.phi", "missing.phi", "missing", "."] {
        let outcome = workspace.run(&format!("lookup {model} up"), "");
        assert!(outcome.code == 1 && outcome.stderr.contains(model), "{}", outcome.stderr);
    }
}

#[test]
fn bad_usage_exits_with_2() {
    let workspace = Workspace::new();
    let usages = [
        "lookup",
        "lookup model.phi -k 0",
        "lookup model.phi --max-cost nan",
        "compile editor.att -o editor.att",
    ];
    for arguments in usages {
        assert_eq!(workspace.run(arguments, "").code, 2, "{arguments}");
    }
}

#[test]
fn info_lists_the_stages() {
    let stdout = Workspace::new().run("info model.phi", "").stdout;
    assert!(stdout.contains("lexicon.att: acceptor, 3 states, 3 arcs, deterministic"), "{stdout}");
}

#[test]
fn normalize_copies_a_line_that_it_cannot_read() {
    let workspace = Workspace::new();
    workspace.write("text", b"vp\r\nvp \xf6\r\nvp");
    let output = workspace.command("normalize model.phi text").output().unwrap();
    assert_eq!((output.status.code(), &output.stdout[..]), (Some(1), &b"up\r\nvp \xf6\r\nup"[..]));
}

#[test]
fn man_pages_and_completions_know_the_commands_and_their_flags() {
    let workspace = Workspace::new();
    assert_eq!(workspace.run("man -o pages", "").code, 0);
    let written = std::fs::read_to_string(workspace.0.path().join("pages/phifst-lookup.1"));
    assert_eq!(written.unwrap(), workspace.run("man lookup", "").stdout);
    assert!(workspace.run("man lookup", "").stdout.contains(r"\-\-max\-cost"));
    assert!(workspace.run("man", "").stdout.contains(r"phifst\-normalize(1)"));
    assert_eq!(workspace.run("man nothing", "").code, 2);
    for shell in ["bash", "elvish", "fish", "powershell", "zsh"] {
        let script = workspace.run(&format!("completions {shell}"), "").stdout;
        assert!(script.contains("normalize") && script.contains("max-cost"), "{shell}");
    }
}
