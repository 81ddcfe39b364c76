//! Reading AT&T text.

use hashbrown::HashMap;

use super::dialect::{GREEK_EPSILON, is_integer};
use super::sheet::{ArcRow, Sheet, SpellingId, parse_cost};
use crate::error::Advice;
use crate::formats::ReadOptions;
use crate::formats::assembler::{Assembler, Symbol};
use crate::formats::numbering::{Numbering, ambiguous_labels};
use crate::formats::options::{Columns, Labels};
use crate::formats::symbol_table::{Names, tables_from_files};
use crate::formats::text::{TextFile, quoted};
use crate::fst::{Arc, Cost, Fst, Label, Side};
use crate::{Error, Result};

/// The machine in `file`. Several, with `--` between them, are joined in a union.
pub(in crate::formats) fn read(file: &TextFile, options: &ReadOptions) -> Result<Fst> {
    let mut sheet = Sheet::parse(file)?;
    sheet.choose_starts(options.start)?;
    let columns = sheet.settle_columns(options)?;
    let mut assembler = Assembler::new(options, sheet.state_count, sheet.arcs.len())?;
    let mut labels = LabelReader::new(&sheet, columns, &mut assembler)?;
    for arc in &sheet.arcs {
        let mut add = || {
            let (output, cost) = output_and_cost(&sheet, arc, columns)?;
            let input = labels.symbol(&mut assembler, Side::Input, arc.third)?;
            let output = match output {
                Some(output) => labels.symbol(&mut assembler, Side::Output, output)?,
                None => input,
            };
            assembler.add_arc(arc.source, (input, output), cost, arc.target)
        };
        add().map_err(|error| error.at_line(arc.line))?;
    }
    for &(state, cost) in &sheet.finals {
        assembler.builder.set_final(state, cost);
    }
    set_start(&mut assembler, &sheet)?;
    labels.numbering.finish(assembler)
}

fn output_and_cost(
    sheet: &Sheet,
    arc: &ArcRow,
    columns: Columns,
) -> Result<(Option<SpellingId>, Cost)> {
    match (columns, arc.fourth, arc.fifth) {
        (Columns::Transducer | Columns::Mixed, Some(output), cost) => {
            Ok((Some(output), cost.unwrap_or(Cost::ZERO)))
        }
        (Columns::Acceptor | Columns::Mixed, None, _) => Ok((None, Cost::ZERO)),
        (Columns::Acceptor, Some(cost), None) => Ok((None, parse_cost(sheet.spellings[cost])?)),
        (Columns::Transducer, None, _) => {
            Err(Error::invalid("this arc has one label, but those of a transducer need two")
                .advising(Advice::from("if that is meant, give ").setting("columns", "mixed")))
        }
        (Columns::Acceptor, Some(_), Some(_)) => {
            Err(Error::invalid("this arc has five fields, but those of an acceptor have four"))
        }
    }
}

fn set_start(assembler: &mut Assembler, sheet: &Sheet) -> Result<()> {
    if let [only] = &sheet.parts[..] {
        assembler.builder.set_start(only.start);
        return Ok(());
    }
    if assembler.has_unknown() {
        return Err(Error::invalid(
            "the file has several machines with identity or unknown symbols, which depend on \
             each one's alphabet; join them with hfst-disjunct, or keep one",
        ));
    }
    let union = assembler.builder.add_state();
    assembler.builder.set_start(union);
    for part in &sheet.parts {
        let arc = Arc::new(Label::EPSILON, Label::EPSILON, Cost::ZERO, part.start);
        assembler.builder.add_arc(union, arc);
    }
    Ok(())
}

/// Interprets each spelling once for each side.
struct LabelReader<'a> {
    spellings: &'a [&'a str],
    sides: [Spelling; 2],
    numbering: Numbering,
    greek_epsilon: bool,
    symbols: Vec<[Option<Symbol>; 2]>,
}

/// How the labels of one side are written.
enum Spelling {
    Names,
    Numbers,
    /// Names that a symbol table numbers, which decides what is ε or φ.
    Listed(HashMap<String, i64>),
}

impl<'a> LabelReader<'a> {
    fn new(sheet: &'a Sheet, columns: Columns, assembler: &mut Assembler) -> Result<Self> {
        let options = assembler.options;
        let inputs = sheet.fields(|arc| [arc.third]);
        let outputs = sheet.fields(|arc| arc.fourth.filter(|_| columns != Columns::Acceptor));
        let all = [&inputs[..], &outputs[..]].concat();
        let tables = tables_from_files(options)?;
        let all_numbers = all.iter().all(|field| is_integer(field));
        let spelling = |fields: &[&str], table: &Option<Names>| match (table, options.labels) {
            (Some(table), _) => Ok(Spelling::with_table(fields, table)),
            (None, Some(Labels::Bytes | Labels::Unicode)) if all_numbers => Ok(Spelling::Numbers),
            // Single digits would be control codes, so they are taken as the digits they are.
            (None, None) if all_numbers && fields.iter().any(|field| field.len() > 1) => {
                Err(ambiguous_labels())
            }
            (None, _) => Ok(Spelling::Names),
        };
        let sides = [spelling(&inputs, &tables[0])?, spelling(&outputs, &tables[1])?];
        let has_table = tables.iter().any(Option::is_some);
        Ok(Self {
            spellings: &sheet.spellings,
            sides,
            numbering: Numbering::new(assembler, &tables, options.labels),
            greek_epsilon: !has_table && sheet.spells_epsilon_in_greek(&all, options)?,
            symbols: vec![[None; 2]; sheet.spellings.len()],
        })
    }

    fn symbol(&mut self, assembler: &mut Assembler, side: Side, id: SpellingId) -> Result<Symbol> {
        if let Some(symbol) = self.symbols[id][side as usize] {
            return Ok(symbol);
        }
        let field = self.spellings[id];
        let unlisted = || Error::invalid(format!("{} is not in the symbol table", quoted(field)));
        let symbol = match &self.sides[side as usize] {
            Spelling::Names if self.greek_epsilon && field == GREEK_EPSILON => Symbol::EPSILON,
            Spelling::Names => assembler.symbol(field),
            Spelling::Numbers => {
                self.numbering.symbol(assembler, side, field.parse().map_err(|_| unlisted())?)?
            }
            Spelling::Listed(numbers) => {
                self.numbering.symbol(assembler, side, *numbers.get(field).ok_or_else(unlisted)?)?
            }
        };
        self.symbols[id][side as usize] = Some(symbol);
        Ok(symbol)
    }
}

impl Spelling {
    /// Numerals are names, as they are to `fstcompile`, if the table has them all as names.
    fn with_table(fields: &[&str], table: &Names) -> Self {
        let numbers: HashMap<_, _> = table.iter().map(|(key, name)| (name.clone(), *key)).collect();
        let all_listed = fields.iter().all(|&field| numbers.contains_key(field));
        let all_numbers = fields.iter().all(|field| is_integer(field));
        if all_numbers && !all_listed { Self::Numbers } else { Self::Listed(numbers) }
    }
}
