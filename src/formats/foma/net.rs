//! SymbolMeaning nets.

use hashbrown::HashMap;

use super::flags::{Features, SymbolMeaning};
use crate::cascade::MAX_STAGES;
use crate::formats::ReadOptions;
use crate::formats::assembler::{Assembler, Symbol};
use crate::formats::cursor::{Cursor, cut_short, damaged, symbol_name};
use crate::formats::text::quoted;
use crate::fst::{Cost, Fst, StateId};
use crate::{Error, Result};

pub(in crate::formats) const MAGIC: &[u8] = b"##foma-net";

/// The most flags that the reading of foma's own may add to a net.
const MAX_ADDED_FLAGS: usize = 8_000_000;

/// Which side of a net is read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::formats) enum Direction {
    /// The lower side, which is the surface form in an analyser, as by `flookup`.
    Up,
    /// The upper side, as by HFST's tools, which also evaluate flags in their own way.
    Down,
}

/// The nets of a file in the order and the direction in which `flookup` applies them.
pub(in crate::formats) fn read(bytes: &[u8], options: &ReadOptions) -> Result<Vec<Fst>> {
    let mut cursor = Cursor::new(bytes);
    let mut nets = Vec::new();
    while !cursor.rest().trim_ascii_start().is_empty() {
        if nets.len() == MAX_STAGES {
            return Err(Error::limit(format!("a model may have at most {MAX_STAGES} stages")));
        }
        nets.push(read_net(&mut cursor, Direction::Up, options)?);
    }
    nets.reverse();
    Ok(nets)
}

pub(in crate::formats) fn read_net(
    cursor: &mut Cursor,
    direction: Direction,
    options: &ReadOptions,
) -> Result<Fst> {
    if line(cursor)? != b"##foma-net 1.0##" || line(cursor)? != b"##props##" {
        return Err(Error::invalid("expected a foma net of version 1.0"));
    }
    let (arc_count, state_count) = counts(cursor)?;
    let assembler = Assembler::new(options, state_count, arc_count)?;
    while line(cursor)? != b"##sigma##" {}
    let names = read_sigma(cursor, options)?;
    let sigma = HashMap::from([(0, Symbol::EPSILON), (1, Symbol::Unknown), (2, Symbol::Identity)]);
    let chains = HashMap::new();
    let mut net =
        Net { assembler, sigma, chains, added_flags: 0, direction, state_count, source: None };
    net.add_symbols(&names)?;
    while !cursor.rest().starts_with(b"#") {
        net.add_line(line(cursor)?)?;
    }
    // A confusion matrix for approximate matching may come first.
    while line(cursor)? != b"##end##" {}
    net.assembler.finish()
}

fn line<'a>(cursor: &mut Cursor<'a>) -> Result<&'a [u8]> {
    if cursor.rest().is_empty() {
        return Err(cut_short());
    }
    match cursor.rest().iter().position(|&byte| byte == b'\n') {
        Some(length) => Ok(&cursor.take(length + 1)?[..length]),
        None => cursor.take(cursor.rest().len()),
    }
}

/// The numbers of arcs and of states, from the net's lines: the counts among its properties are
/// not to be trusted.
fn counts(cursor: &Cursor) -> Result<(usize, usize)> {
    let mut ahead = cursor.clone();
    while line(&mut ahead)? != b"##states##" {}
    let (mut arcs, mut states) = (0, 0);
    while !ahead.rest().starts_with(b"#") {
        let fields = 1 + line(&mut ahead)?.iter().filter(|&&byte| byte == b' ').count();
        arcs += 1;
        states += usize::from(fields >= 4);
    }
    // The line that ends the list looks like a state's.
    Ok((arcs, states.saturating_sub(1)))
}

/// The symbols' numbers and names.
fn read_sigma(cursor: &mut Cursor, options: &ReadOptions) -> Result<Vec<(i32, String)>> {
    let mut sigma = Vec::new();
    loop {
        let entry = line(cursor)?;
        if entry == b"##states##" {
            return Ok(sigma);
        }
        // The symbol for a line feed shows as an empty name and then an empty line.
        let Some(space) = entry.iter().position(|&byte| byte == b' ') else {
            if entry.is_empty() {
                continue;
            }
            return Err(bad_line(entry));
        };
        let number = integer(&entry[..space]).ok_or_else(|| bad_line(entry))?;
        let name = symbol_name(&entry[space + 1..], options.encoding)?;
        sigma.push((number, if name.is_empty() { "\n".to_owned() } else { name.into_owned() }));
    }
}

struct Net<'a> {
    assembler: Assembler<'a>,
    sigma: HashMap<i32, Symbol>,
    /// For the flags that foma evaluates in its own way: chains of flags, of which one must pass.
    chains: HashMap<i32, Vec<Vec<Symbol>>>,
    added_flags: usize,
    direction: Direction,
    state_count: usize,
    /// A line leaves out its source if that is the same as in the line before.
    source: Option<StateId>,
}

impl Net<'_> {
    fn add_symbols(&mut self, names: &[(i32, String)]) -> Result<()> {
        let features = Features::of(names.iter().map(|(_, name)| name.as_str()));
        for (number, name) in names {
            if self.sigma.contains_key(number) {
                continue;
            }
            let symbol = match features.reading(name) {
                SymbolMeaning::Ordinary if self.direction == Direction::Up => {
                    Symbol::Plain(self.assembler.builder.symbol(name))
                }
                SymbolMeaning::Flag(chains) if self.direction == Direction::Up => {
                    count_flags(&mut self.added_flags, &chains)?;
                    let flags = |chain: &Vec<String>| {
                        chain.iter().map(|flag| self.assembler.symbol(flag)).collect()
                    };
                    self.chains.insert(*number, chains.iter().map(flags).collect());
                    Symbol::EPSILON
                }
                _ => self.assembler.symbol(name),
            };
            self.sigma.insert(*number, symbol);
        }
        Ok(())
    }

    fn add_line(&mut self, line: &[u8]) -> Result<()> {
        let (mut fields, mut count) = ([0; 5], 0);
        for field in line.split(|&byte| byte == b' ') {
            let (slot, number) =
                fields.get_mut(count).zip(integer(field)).ok_or_else(|| bad_line(line))?;
            (*slot, count) = (number, count + 1);
        }
        let arc = match &fields[..count] {
            [-1, _, _, _, _] => return Ok(()),
            [source, arc @ .., is_final] if count >= 4 => {
                let source = *self.source.insert(self.state(*source)?);
                if *is_final == 1 {
                    self.assembler.builder.set_final(source, Cost::ZERO);
                }
                arc
            }
            arc => arc,
        };
        match (self.source, arc) {
            (Some(_), [_, -1] | [_, _, -1]) => Ok(()),
            (Some(source), &[both, target]) => self.add_arc(source, both, both, target),
            (Some(source), &[upper, lower, target]) => self.add_arc(source, upper, lower, target),
            _ => Err(bad_line(line)),
        }
    }

    fn add_arc(&mut self, source: StateId, upper: i32, lower: i32, target: i32) -> Result<()> {
        let symbol = |number| {
            let symbol = self.sigma.get(&number).copied();
            symbol.ok_or_else(|| damaged(format!("it has no symbol {number}")))
        };
        let (input, output) = match self.direction {
            Direction::Up => (lower, upper),
            Direction::Down => (upper, lower),
        };
        let (sides, target) = ((symbol(input)?, symbol(output)?), self.state(target)?);
        let Some(chains) = self.chains.get(&input) else {
            return self.assembler.add_arc(source, sides, Cost::ZERO, target);
        };
        count_flags(&mut self.added_flags, chains)?;
        let passed = self.assembler.builder.add_state();
        for chain in chains {
            let mut state = source;
            for (index, &flag) in chain.iter().enumerate() {
                let is_last = index + 1 == chain.len();
                let next = if is_last { passed } else { self.assembler.builder.add_state() };
                self.assembler.add_arc(state, (flag, flag), Cost::ZERO, next)?;
                state = next;
            }
        }
        self.assembler.add_arc(passed, sides, Cost::ZERO, target)
    }

    fn state(&self, number: i32) -> Result<StateId> {
        let index = usize::try_from(number).ok().filter(|&index| index < self.state_count);
        index.map(StateId::from_index).ok_or_else(|| damaged(format!("it has no state {number}")))
    }
}

fn count_flags<T>(added: &mut usize, chains: &[Vec<T>]) -> Result<()> {
    *added += chains.iter().map(Vec::len).sum::<usize>();
    if *added > MAX_ADDED_FLAGS {
        return Err(Error::limit(format!("foma's flags need more than {MAX_ADDED_FLAGS} arcs")));
    }
    Ok(())
}

fn integer(field: &[u8]) -> Option<i32> {
    str::from_utf8(field).ok()?.parse().ok()
}

fn bad_line(line: &[u8]) -> Error {
    damaged(format!("foma writes no line like {}", quoted(&String::from_utf8_lossy(line))))
}
