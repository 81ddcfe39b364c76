use std::fs;
use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

use phifst::fst::{Arc, Cost, FstBuilder, Label};
use phifst::{DocumentOptions, Markup, Model, NormalizedDocument, Normalizer};
use tempfile::TempDir;

/// A model that turns every v into u, with exceptions that change a word's length.
pub fn normalizer() -> Normalizer {
    let mut stage = FstBuilder::new();
    let (state, v, u) = (stage.add_state(), stage.symbol("v"), stage.symbol("u"));
    stage.add_arc(state, Arc::new(v, u, Cost::ZERO, state));
    stage.add_arc(state, Arc::new(Label::RHO, Label::RHO, Cost::ZERO, state));
    stage.set_final(state, Cost::ZERO);
    let model = Model::builder().stage("v to u", stage.build().unwrap()).fold_case(true);
    let exceptions = [
        ("mortall", "mortal"),
        ("goodneſſe", "goodness"),
        ("somthing", "something"),
        ("wilbe", "will be"),
        ("co\u{304}position", "composition"),
        ("etc", "&c<\"_%"),
        ("longs", "ſé’"),
    ];
    let normalizer = Normalizer::new(&model.build().unwrap());
    exceptions.iter().fold(normalizer, |normalizer, (word, new)| normalizer.exception(word, *new))
}

pub fn options(markup: Markup) -> DocumentOptions {
    DocumentOptions::new().markup(markup).language("en")
}

pub fn normalized(source: &str, options: &DocumentOptions) -> NormalizedDocument {
    normalizer()
        .analyze_document(source, options)
        .unwrap_or_else(|error| panic!("{source}: {error}"))
}

/// Each case is a source in which `⟦old|new⟧` marks what changes.
#[track_caller]
pub fn assert_changes(options: &DocumentOptions, cases: &[&str]) {
    for case in cases {
        let (mut source, mut expected, mut rest) = (String::new(), String::new(), *case);
        while let Some((same, change)) = rest.split_once('⟦') {
            let (change, after) = change.split_once('⟧').unwrap();
            let (old, new) = change.split_once('|').unwrap();
            source.extend([same, old]);
            expected.extend([same, new]);
            rest = after;
        }
        assert_eq!(normalized(&(source + rest), options).output, expected + rest);
    }
}

/// A folder with these files.
pub fn folder(files: &[(&str, &[u8])]) -> TempDir {
    let folder = TempDir::new().unwrap();
    for (name, contents) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
    }
    folder
}

pub struct Ran {
    pub code: i32,
    pub out: String,
    pub errors: String,
}

/// Runs `program` in `folder`, with arguments that are separated by spaces.
pub fn run(program: &str, folder: &Path, arguments: &str, input: &str) -> Ran {
    let mut child = Command::new(program)
        .args(arguments.split_whitespace())
        .current_dir(folder)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap_or_else(|error| panic!("{program}: {error}"));
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    let done = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
    Ran { code: done.status.code().unwrap(), out: text(&done.stdout), errors: text(&done.stderr) }
}

pub fn phifst(folder: &TempDir, arguments: &str) -> Ran {
    run(env!("CARGO_BIN_EXE_phifst"), folder.path(), arguments, "")
}

/// Whether libxml2 takes each document as well-formed. `None` if xmllint is not installed.
pub fn xmllint(documents: &[String]) -> Option<Vec<bool>> {
    if Command::new("xmllint").arg("--version").output().is_err() {
        assert!(std::env::var_os("CI").is_none(), "xmllint is missing");
        eprintln!("xmllint is missing, so nothing is compared with it");
        return None;
    }
    let names: Vec<_> = (0..documents.len()).map(|number| format!("{number}.xml")).collect();
    let files = names.iter().zip(documents).map(|(name, text)| (name.as_str(), text.as_bytes()));
    let folder = folder(&files.collect::<Vec<_>>());
    let ran = run("xmllint", folder.path(), &format!("--noout --nonet {}", names.join(" ")), "");
    let faults = ran.errors.lines().filter(|line| line.contains(": parser error"));
    let faulty: Vec<_> = faults.filter_map(|line| line.split(':').next()).collect();
    Some(names.iter().map(|name| !faulty.contains(&name.as_str())).collect())
}
