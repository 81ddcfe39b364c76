//! Reading AT&T text.

use hashbrown::HashMap;

use super::row::Row;
use crate::Result;
use crate::formats::ReadOptions;
use crate::formats::assembler::Assembler;
use crate::formats::text::{TextFile, parse_decimal};
use crate::fst::{Cost, Fst, StateId};

pub(in crate::formats) fn read(file: &TextFile, options: &ReadOptions) -> Result<Fst> {
    let mut assembler = Assembler::new(options, 0, 0)?;
    let mut states: HashMap<u64, StateId> = HashMap::new();
    let mut symbols = HashMap::new();
    for (number, line) in file.lines() {
        let mut add = || {
            let cost = |field: Option<&str>| {
                field.map_or(Ok(Cost::ZERO), |field| Cost::new(parse_decimal(field)?))
            };
            let mut state =
                |number| *states.entry(number).or_insert_with(|| assembler.builder.add_state());
            match Row::parse(line)? {
                Row::Blank | Row::Separator => Ok(()),
                Row::Final { state: number, cost: field } => {
                    let state = state(number);
                    assembler.builder.set_final(state, cost(field)?);
                    Ok(())
                }
                Row::Arc { source, target, third, fourth, fifth } => {
                    let (source, target) = (state(source), state(target));
                    let mut symbol =
                        |name| *symbols.entry(name).or_insert_with(|| assembler.symbol(name));
                    let pair = (symbol(third), symbol(fourth.unwrap_or(third)));
                    assembler.add_arc(source, pair, cost(fifth)?, target)
                }
            }
        };
        add().map_err(|error| error.at_line(number))?;
    }
    assembler.finish()
}
