//! Reading one machine.

use super::body::Body;
use super::header::Header;
use crate::formats::ReadOptions;
use crate::formats::assembler::Assembler;
use crate::formats::cursor::{Cursor, damaged};
use crate::formats::numbering::{Numbering, evident_labels};
use crate::formats::symbol_table::{Names, tables_from_files};
use crate::fst::{Cost, Fst, Side, StateId};
use crate::{Error, Result};

/// Whether a file's one symbol table serves both sides.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::formats) enum Tables {
    /// Only if the machine is an acceptor.
    PerSide,
    /// Always, as in HFST's files.
    Shared,
}

/// Reads the machine at the cursor.
pub(in crate::formats) fn read(
    cursor: &mut Cursor,
    tables: Tables,
    options: &ReadOptions,
) -> Result<Fst> {
    let mut header = Header::read(cursor, options)?;
    let body = Body::read(cursor, &header)?;
    let is_acceptor = body.arcs.iter().all(|arc| arc.input == arc.output);
    let [input, output] = tables_from_files(options)?;
    let mut input = input.or(header.tables[0].take());
    let mut output = output.or(header.tables[1].take());
    if tables == Tables::Shared || is_acceptor {
        input = input.or_else(|| output.clone());
        output = output.or_else(|| input.clone());
    }
    assemble(&body, header.start, &[input, output], options)
}

fn assemble(
    body: &Body,
    start: i64,
    tables: &[Option<Names>; 2],
    options: &ReadOptions,
) -> Result<Fst> {
    let sides = body.arcs.iter().flat_map(|arc| [arc.input, arc.output].into_iter().zip(tables));
    let nameless = sides.filter(|(_, table)| table.is_none()).map(|(label, _)| label.into());
    let labels = options.labels.map_or_else(|| evident_labels(nameless, options), Ok)?;
    let mut assembler = Assembler::new(options, body.finals.len(), body.arcs.len())?;
    let mut numbering = Numbering::new(&mut assembler, tables, Some(labels));
    let state = |number: i64| {
        let index = usize::try_from(number).ok().filter(|&index| index < body.finals.len());
        index.map(StateId::from_index).ok_or_else(|| damaged(format!("it has no state {number}")))
    };
    for arc in &body.arcs {
        let mut add = || {
            let input = numbering.symbol(&mut assembler, Side::Input, arc.input.into())?;
            let output = numbering.symbol(&mut assembler, Side::Output, arc.output.into())?;
            let (cost, target) = (Cost::new(arc.weight)?, state(arc.target.into())?);
            assembler.add_arc(arc.source, (input, output), cost, target)
        };
        add().map_err(|error| in_state(arc.source.index(), error))?;
    }
    for (index, &weight) in body.finals.iter().enumerate() {
        let cost = Cost::new(weight).map_err(|error| in_state(index, error))?;
        if cost.is_finite() {
            assembler.builder.set_final(StateId::from_index(index), cost);
        }
    }
    // A machine without a start accepts nothing.
    let start = if start == -1 { assembler.builder.add_state() } else { state(start)? };
    assembler.builder.set_start(start);
    numbering.finish(assembler)
}

fn in_state(index: usize, error: Error) -> Error {
    error.in_part(format_args!("state {index}"))
}
