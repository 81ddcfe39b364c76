//! Gathering written bytes into characters. A state of the result is a state of the machine with
//! the bytes of the character that it has begun to write.

use hashbrown::HashMap;

use super::{Piece, Steps};
use crate::Result;
use crate::fst::{Arc, ArcBudget, ArcIter, Cost, Fst, FstBuilder, Label, StateId};

type Position = (StateId, Vec<u8>);

pub(super) fn build(
    fst: &Fst,
    steps: &Steps,
    builder: FstBuilder,
    budget: &mut ArcBudget,
) -> Result<Fst> {
    let mut writer = Writer { builder, states: HashMap::new(), waiting: Vec::new() };
    writer.state((fst.start(), Vec::new()));
    while let Some(((state, begun), source)) = writer.waiting.pop() {
        if begun.is_empty() {
            writer.builder.set_final(source, fst.final_cost(state));
        }
        for (input, path) in &steps[state.index()] {
            let mut begun = begun.clone();
            if let Some(symbols) = writer.symbols(&mut begun, &path.output) {
                budget.spend(symbols.len().max(1))?;
                let target = writer.state((path.target, begun));
                writer.add_arcs(source, *input, &symbols, path.cost, target);
            }
        }
    }
    writer.builder.build()
}

struct Writer {
    builder: FstBuilder,
    states: HashMap<Position, StateId>,
    waiting: Vec<(Position, StateId)>,
}

impl Writer {
    fn state(&mut self, position: Position) -> StateId {
        *self.states.entry(position).or_insert_with_key(|position| {
            let state = self.builder.add_state();
            self.waiting.push((position.clone(), state));
            state
        })
    }

    /// The symbols that `pieces` complete after the bytes in `begun`, where they leave those of
    /// the next character. `None` if that is not UTF-8.
    fn symbols(&mut self, begun: &mut Vec<u8>, pieces: &[Piece]) -> Option<Vec<Label>> {
        let mut symbols = Vec::new();
        for &piece in pieces {
            match piece {
                Piece::Symbol(label) if begun.is_empty() => symbols.push(label),
                Piece::Byte(byte) => {
                    begun.push(byte);
                    match str::from_utf8(begun) {
                        Ok(character) => symbols.push(self.builder.symbol(character)),
                        Err(fault) if fault.error_len().is_none() => continue,
                        Err(_) => return None,
                    }
                    begun.clear();
                }
                Piece::Symbol(_) | Piece::Copied(_) => return None,
            }
        }
        Some(symbols)
    }

    /// Adds a chain of arcs that reads `input` and writes `symbols`.
    fn add_arcs(
        &mut self,
        source: StateId,
        input: Label,
        symbols: &[Label],
        cost: Cost,
        mut target: StateId,
    ) {
        let (&first, rest) = symbols.split_first().unwrap_or((&Label::EPSILON, &[]));
        for &symbol in rest.iter().rev() {
            let link = self.builder.add_state();
            self.builder.add_arc(link, Arc::new(Label::EPSILON, symbol, Cost::ZERO, target));
            target = link;
        }
        self.builder.add_arc(source, Arc::new(input, first, cost, target));
    }
}
