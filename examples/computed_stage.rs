//! A stage that is computed instead of stored. It undoes a Caesar cipher with an unknown shift, and
//! a lexicon behind it picks the shift: `cargo run --example computed_stage -- dwwdfn`.

use phifst::Model;
use phifst::fst::{Arc, ArcIter, Cost, Label, StateId, SymbolTable};
use phifst::grammar::Lexicon;

const LETTERS: u32 = 26;
/// Every other state is the shift that was guessed.
const UNDECIDED: StateId = StateId::new(LETTERS);

struct Decipher(SymbolTable);

impl ArcIter for Decipher {
    fn symbols(&self) -> &SymbolTable {
        &self.0
    }

    fn start(&self) -> StateId {
        UNDECIDED
    }

    fn final_cost(&self, _: StateId) -> Cost {
        Cost::ZERO
    }

    fn for_each_arc(&self, state: StateId, input: Label, visit: &mut dyn FnMut(Arc)) {
        let Some(letter) = self.0.character(input).filter(char::is_ascii_lowercase) else { return };
        let shifts =
            if state == UNDECIDED { 0..LETTERS } else { state.number()..state.number() + 1 };
        for shift in shifts {
            let place = (letter as u32 - 'a' as u32 + LETTERS - shift) % LETTERS;
            let plain = self.0.char_label(char::from(b'a' + place as u8));
            visit(Arc::new(input, plain, Cost::ZERO, StateId::new(shift)));
        }
    }
}

fn main() -> phifst::Result<()> {
    let words = Lexicon::new().words(["attack", "at", "dawn", "retreat"]).build()?;
    let decipher = Decipher(SymbolTable::new());
    let model =
        Model::builder().computed_stage("decipher", decipher).stage("words", words).build()?;

    for word in std::env::args().skip(1) {
        for result in model.lookup(&word, 3)?.results {
            println!("{word}\t{}", result.output);
        }
    }
    Ok(())
}
