//! Writing OpenFst's vector format.

use super::header::{CURRENT_VERSION, HAS_INPUT_SYMBOLS, HAS_OUTPUT_SYMBOLS, MAGIC};
use crate::formats::Listing;
use crate::formats::symbol_table::MAGIC as SYMBOLS_MAGIC;
use crate::fst::Cost;
use crate::{Error, Result};

/// What is true of every vector FST: it is expanded and mutable. OpenFst works out the rest.
const PROPERTIES: u64 = 0b11;

/// The machine with standard arcs, sorted by input, and with one symbol table on both sides.
pub(crate) fn write(listing: &Listing) -> Result<Vec<u8>> {
    if i32::try_from(listing.states.len().max(listing.names.len())).is_err() {
        return Err(Error::limit("OpenFst's format holds fewer than 2^31 states and symbols"));
    }
    let mut file = MAGIC.to_vec();
    push_string(&mut file, "vector");
    push_string(&mut file, "standard");
    file.extend(CURRENT_VERSION.to_le_bytes());
    file.extend((HAS_INPUT_SYMBOLS | HAS_OUTPUT_SYMBOLS).to_le_bytes());
    file.extend(PROPERTIES.to_le_bytes());
    let arc_count = listing.states.iter().map(|state| state.arcs.len()).sum();
    for start_or_count in [0, listing.states.len(), arc_count] {
        push_count(&mut file, start_or_count);
    }
    file.extend(symbol_table(&listing.names).repeat(2));
    for state in &listing.states {
        file.extend(weight(state.final_cost.unwrap_or(Cost::INFINITY)));
        push_count(&mut file, state.arcs.len());
        let mut arcs = state.arcs.clone();
        arcs.sort_by_key(|arc| arc.input);
        for arc in arcs {
            let number = |index: usize| (index as i32).to_le_bytes();
            let fields =
                [number(arc.input), number(arc.output), weight(arc.cost), number(arc.target)];
            file.extend(fields.as_flattened());
        }
    }
    Ok(file)
}

fn symbol_table(names: &[String]) -> Vec<u8> {
    let mut table = SYMBOLS_MAGIC.to_vec();
    push_string(&mut table, "phifst");
    let (next_free_number, count) = (names.len(), names.len());
    push_count(&mut table, next_free_number);
    push_count(&mut table, count);
    for (number, name) in names.iter().enumerate() {
        push_string(&mut table, spelling(name));
        push_count(&mut table, number);
    }
    table
}

/// OpenFst's text tools cut fields at spaces, so its users call the space `<space>`.
fn spelling(name: &str) -> &str {
    match name {
        "" => "<eps>",
        " " => "<space>",
        _ => name,
    }
}

fn weight(cost: Cost) -> [u8; 4] {
    (cost.to_f64() as f32).to_le_bytes()
}

fn push_count(file: &mut Vec<u8>, count: usize) {
    file.extend((count as i64).to_le_bytes());
}

fn push_string(file: &mut Vec<u8>, text: &str) {
    file.extend((text.len() as i32).to_le_bytes());
    file.extend(text.as_bytes());
}
