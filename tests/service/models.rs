//! Small models whose answers are known.

use std::path::{Path, PathBuf};

use phifst::Model;
use phifst::fst::{Arc, Cost, Fst, FstBuilder, Label};
use tempfile::TempDir;

/// In the `counters` model, the search for this word does not end within any test.
pub const ENDLESS: &str = "x";
/// The search for this one takes about 112,000 steps, and finds the empty text.
pub const HARD: &str = "y";
/// This one maps to itself at once.
pub const EASY: &str = "word";
/// Ceilings under which the search for [`ENDLESS`] ends by time alone.
pub const MANY_STEPS: &str = "--max-steps 1000000000";

pub struct ModelFile {
    _folder: TempDir,
    pub path: PathBuf,
}

impl ModelFile {
    /// It is served as `test`.
    pub fn new(model: &Model) -> Self {
        let folder = TempDir::new().unwrap();
        let path = folder.path().join("test.phi");
        model.save(&path).unwrap();
        Self { _folder: folder, path }
    }
}

impl AsRef<Path> for ModelFile {
    fn as_ref(&self) -> &Path {
        &self.path
    }
}

/// Turns every v into `replacement`, or keeps it at a cost of 1.
pub fn replacing_v(replacement: &str) -> Model {
    let mut stage = FstBuilder::new();
    let (state, from, to) = (stage.add_state(), stage.symbol("v"), stage.symbol(replacement));
    stage.add_arc(state, Arc::new(from, to, Cost::ZERO, state));
    stage.add_arc(state, Arc::new(from, from, Cost::new(1.0).unwrap(), state));
    stage.add_arc(state, Arc::new(Label::RHO, Label::RHO, Cost::ZERO, state));
    stage.set_final(state, Cost::ZERO);
    Model::builder().stage("letters", stage.build().unwrap()).build().unwrap()
}

/// The first stage writes any number of a for x, and of b for y. The others each want a number
/// that is one short of a multiple of their prime, so the least is one short of the product.
pub fn counters() -> Model {
    let mut builder = Model::builder().stage("repeat", repeater());
    for (letter, prime) in
        [("a", 997), ("a", 1009), ("a", 1013), ("a", 1019), ("b", 331), ("b", 337)]
    {
        builder = builder.stage(format!("{letter} {prime}"), counter(letter, prime, prime == 337));
    }
    builder.build().unwrap()
}

/// For x it writes one a or more, each further one at a cost of 0.001.
pub fn repeater() -> Fst {
    let mut stage = FstBuilder::new();
    let start = stage.add_state();
    stage.add_arc(start, Arc::new(Label::RHO, Label::RHO, Cost::ZERO, start));
    stage.set_final(start, Cost::ZERO);
    for (word, letter) in [(ENDLESS, "a"), (HARD, "b")] {
        let (state, word, letter) = (stage.add_state(), stage.symbol(word), stage.symbol(letter));
        stage.add_arc(start, Arc::new(word, letter, Cost::ZERO, state));
        stage.add_arc(state, Arc::new(Label::EPSILON, letter, Cost::new(0.001).unwrap(), state));
        stage.set_final(state, Cost::ZERO);
    }
    stage.build().unwrap()
}

fn counter(letter: &str, prime: usize, deletes: bool) -> Fst {
    let mut stage = FstBuilder::new();
    let (start, letter) = (stage.add_state(), stage.symbol(letter));
    let output = if deletes { Label::EPSILON } else { letter };
    let ring: Vec<_> = (0..prime).map(|_| stage.add_state()).collect();
    stage.add_arc(start, Arc::new(Label::RHO, Label::RHO, Cost::ZERO, start));
    stage.add_arc(start, Arc::new(letter, output, Cost::ZERO, ring[1]));
    for (count, &state) in ring.iter().enumerate() {
        stage.add_arc(state, Arc::new(letter, output, Cost::ZERO, ring[(count + 1) % prime]));
    }
    stage.set_final(start, Cost::ZERO);
    stage.set_final(ring[prime - 1], Cost::ZERO);
    stage.build().unwrap()
}
