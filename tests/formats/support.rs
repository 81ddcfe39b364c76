//! Opening fixtures, running the program, and comparing answers.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;

use phifst::{Model, Result, Status};
use tempfile::TempDir;

/// Outputs with their costs.
pub type Answers = BTreeMap<String, f64>;

pub fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/formats").join(name)
}

pub fn fixture_text(name: &str) -> String {
    fs::read_to_string(fixture(name)).unwrap()
}

/// The model of stage files, each with further lines for its table in the manifest.
pub fn cascade(stages: &[(&Path, &str)]) -> Result<Model> {
    let table = |(file, keys): &(&Path, &str)| {
        format!("[[stage]]\ntype = 'machine'\nfile = '{}'\n{keys}\n", file.display())
    };
    let manifest: String = stages.iter().map(table).collect();
    Model::load(Scratch::new().write("model.toml", format!("normalization = 'none'\n{manifest}")))
}

pub fn open(name: &str, keys: &str) -> Model {
    cascade(&[(&fixture(name), keys)]).unwrap()
}

/// The model of a stage file with these contents.
pub fn read(contents: impl AsRef<[u8]>, keys: &str) -> Result<Model> {
    cascade(&[(&Scratch::new().write("stage", contents), keys)])
}

#[track_caller]
pub fn assert_refused(model: Result<Model>, cause: &str) {
    let message = model.unwrap_err().to_string();
    assert!(message.contains(cause), "{message:?} does not say {cause:?}");
}

pub fn answers(model: &Model, word: &str) -> Answers {
    let lookup = model.lookup(word, 100_000).unwrap();
    assert_eq!(lookup.status, Status::Complete);
    lookup.results.into_iter().map(|result| (result.output, result.cost)).collect()
}

pub fn answers_of(pairs: &[(&str, f64)]) -> Answers {
    pairs.iter().map(|&(output, cost)| (output.to_owned(), cost)).collect()
}

#[track_caller]
pub fn assert_close(found: &Answers, expected: &Answers, context: &str) {
    let close =
        found.values().zip(expected.values()).all(|(one, other)| (one - other).abs() < 1e-4);
    assert!(close && found.keys().eq(expected.keys()), "{context}: {found:?} is not {expected:?}");
}

/// What another tool answered, by input.
pub fn recorded(name: &str) -> BTreeMap<String, Answers> {
    let mut recorded: BTreeMap<String, Answers> = BTreeMap::new();
    for line in fixture_text(&format!("{name}.tsv")).lines() {
        let [input, output, cost] = line.split('\t').collect::<Vec<_>>()[..] else { panic!() };
        recorded.entry(input.into()).or_default().insert(output.into(), cost.parse().unwrap());
    }
    assert!(!recorded.is_empty());
    recorded
}

/// Checks every word of `sources/NAME.words`, also those without an answer, against `NAME.tsv`.
#[track_caller]
pub fn assert_answers_as_recorded(model: &Model, name: &str) {
    let recorded = recorded(name);
    let words = name.split('-').next().unwrap();
    for word in fixture_text(&format!("sources/{words}.words")).lines() {
        let expected = recorded.get(word).cloned().unwrap_or_default();
        assert_close(&answers(model, word), &expected, &format!("{word} in {model:?}"));
    }
}

/// All strings of up to `length` letters.
pub fn strings(letters: &[&str], length: usize) -> Vec<String> {
    let shorter = if length == 0 { Vec::new() } else { strings(letters, length - 1) };
    let longer =
        shorter.iter().flat_map(|end| letters.iter().map(move |letter| format!("{letter}{end}")));
    longer.chain([String::new()]).collect()
}

/// AT&T text of a machine over a, b and c with ε, φ and ρ arcs. Its arcs lead to later states, so
/// that both its sides are finite.
pub fn random_machine(random: &mut fastrand::Rng) -> String {
    let mut text = String::from("0\t4\ta\tb\t1\n4\t0.5\n");
    for source in 0..4 {
        let mut arc = |random: &mut fastrand::Rng, input: &str, output: &str| {
            let (target, cost) = (random.usize(source + 1..5), f64::from(random.i8(-2..8)) / 4.0);
            text += &format!("{source}\t{target}\t{input}\t{output}\t{cost}\n");
        };
        for _ in 0..random.usize(1..4) {
            let [input, output] = [(); 2].map(|()| random.choice(["a", "b", "c", "@0@"]).unwrap());
            arc(random, input, output);
        }
        match random.usize(..5) {
            0 | 1 => arc(random, "<phi>", "<phi>"),
            2 => arc(random, "<rho>", "<rho>"),
            3 => arc(random, "<rho>", "a"),
            _ => {}
        }
    }
    text
}

/// A folder in which the program runs.
pub struct Scratch(TempDir);

#[derive(Debug)]
pub struct Run {
    pub code: Option<i32>,
    pub output: String,
    pub errors: String,
}

impl Scratch {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> PathBuf {
        fs::write(self.path(name), contents).unwrap();
        self.path(name)
    }

    /// Runs the program with `arguments`, which are cut at spaces.
    pub fn run(&self, arguments: &str, input: &[u8]) -> Run {
        self.finish(self.program().args(arguments.split(' ')), input)
    }

    pub fn program(&self) -> Command {
        let mut program = Command::new(env!("CARGO_BIN_EXE_phifst"));
        program.current_dir(&self.0);
        program
    }

    pub fn finish(&self, command: &mut Command, input: &[u8]) -> Run {
        let input = File::open(self.write("input", input)).unwrap();
        let done = command.current_dir(&self.0).stdin(input).output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Run { code: done.status.code(), output: text(done.stdout), errors: text(done.stderr) }
    }
}

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    std::io::Write::write_all(&mut encoder, bytes).unwrap();
    encoder.finish().unwrap()
}
