//! HFST's optimized-lookup format.
//!
//! A state is an address in one of two tables, and the entry there says whether it is final. In
//! the transition table its arcs follow that entry. In the index table, the entry `1 + symbol`
//! places further on points to its arcs for that symbol, if it bears the symbol's number: states
//! are interleaved. Flag diacritics are filed under ε.

use std::num::NonZeroU32;

use super::ranked_set::RankedSet;
use crate::formats::ReadOptions;
use crate::formats::assembler::{Assembler, Symbol};
use crate::formats::bytes::ensure_memory;
use crate::formats::cursor::{Cursor, damaged, symbol_name};
use crate::fst::{Cost, Fst, StateId};
use crate::{Error, Result};

const NO_SYMBOL: u16 = u16::MAX;
const NO_ADDRESS: u32 = u32::MAX;
/// Addresses from here on are in the transition table.
const FIRST_TRANSITION: u32 = 1 << 31;
const INDEX_ENTRY_SIZE: usize = 6;

struct Header {
    symbol_count: u16,
    index_count: u32,
    transition_count: u32,
    is_weighted: bool,
}

impl Header {
    fn read(cursor: &mut Cursor) -> Result<Self> {
        let input_symbol_count = cursor.read(u16::from_le_bytes)?;
        let symbol_count = cursor.read(u16::from_le_bytes)?;
        let index_count = cursor.read(u32::from_le_bytes)?;
        let transition_count = cursor.read(u32::from_le_bytes)?;
        let _state_and_arc_counts = cursor.take(8)?;
        let mut properties = [0; 9];
        for property in &mut properties {
            *property = cursor.read(u32::from_le_bytes)?;
        }
        let counts_agree = input_symbol_count <= symbol_count && symbol_count > 0;
        if !counts_agree || properties.iter().any(|&truth| truth > 1) {
            return Err(damaged("its optimized-lookup header is not valid"));
        }
        Ok(Self { symbol_count, index_count, transition_count, is_weighted: properties[0] == 1 })
    }
}

/// Whether `bytes` begin with a valid header, as no text does.
pub(super) fn begins(bytes: &[u8]) -> bool {
    Header::read(&mut Cursor::new(bytes)).is_ok()
}

pub(super) fn read(cursor: &mut Cursor, options: &ReadOptions) -> Result<Fst> {
    let header = Header::read(cursor)?;
    let names: Result<Vec<_>> = (0..header.symbol_count).map(|_| cursor.until_nul()).collect();
    let names = names?;
    let tables = Tables::read(cursor, &header)?;
    let places = tables.state_places()?;
    let mut assembler = Assembler::new(options, places.len(), tables.transition_count())?;
    let mut symbols = vec![Symbol::EPSILON];
    for name in &names[1..] {
        symbols.push(assembler.symbol(&symbol_name(name, options.encoding)?));
    }
    let arcs_left = tables.transition_count();
    let mut copier = Copier { tables: &tables, places: &places, symbols, assembler, arcs_left };
    for (number, place) in places.iter().enumerate() {
        copier.copy_state(place, StateId::from_index(number))?;
    }
    copier.assembler.finish()
}

#[derive(Clone, Copy)]
struct Transition {
    input: u16,
    output: u16,
    target: u32,
    weight: f32,
}

struct Tables<'a> {
    index: &'a [[u8; INDEX_ENTRY_SIZE]],
    /// By place in the index table: the first entry of the state there, and the next entry of the
    /// same state. Lists spare each state a probe for every symbol.
    first_entry: Vec<Option<NonZeroU32>>,
    next_entry: Vec<Option<NonZeroU32>>,
    transitions: &'a [u8],
    transition_size: usize,
    is_weighted: bool,
}

impl<'a> Tables<'a> {
    fn read(cursor: &mut Cursor<'a>, header: &Header) -> Result<Self> {
        let transition_size = if header.is_weighted { 12 } else { 8 };
        let mut table = |count: u32, size, items| {
            let count = cursor.checked_count(count.into(), size, items)?;
            cursor.take(count * size)
        };
        let (index, _) = table(header.index_count, INDEX_ENTRY_SIZE, "indices")?.as_chunks();
        let transitions = table(header.transition_count, transition_size, "transitions")?;
        ensure_memory(index.len().saturating_mul(2 * size_of::<u32>()))?;
        let (mut first_entry, mut next_entry) = (vec![None; index.len()], vec![None; index.len()]);
        for (place, entry) in index.iter().enumerate().rev() {
            let (symbol, _) = index_entry(entry);
            let state = place.checked_sub(1 + usize::from(symbol));
            if let Some(state) = state.filter(|_| symbol != NO_SYMBOL) {
                next_entry[place] = first_entry[state];
                first_entry[state] = NonZeroU32::new(place as u32);
            }
        }
        let is_weighted = header.is_weighted;
        Ok(Self { index, first_entry, next_entry, transitions, transition_size, is_weighted })
    }

    /// The symbols for which the state at `place` of the index table has arcs, with their address.
    fn pointers(&self, place: usize) -> impl Iterator<Item = (u16, u32)> {
        let next = |entry: &NonZeroU32| self.next_entry[entry.get() as usize];
        let entries = std::iter::successors(self.first_entry[place], next);
        entries.map(|entry| index_entry(&self.index[entry.get() as usize]))
    }

    fn transition_count(&self) -> usize {
        self.transitions.len() / self.transition_size
    }

    /// A *place* numbers both tables in one run.
    #[inline]
    fn place(&self, address: u32) -> Option<usize> {
        match address.checked_sub(FIRST_TRANSITION) {
            Some(row) => Some(self.index.len() + row as usize),
            None => Some(address as usize).filter(|&place| place < self.index.len()),
        }
    }

    /// Nothing marks a state, but each is the start or the target of a transition.
    fn state_places(&self) -> Result<RankedSet> {
        let transitions = (0..self.transition_count()).filter_map(|row| self.transition(row));
        let arcs = transitions.filter(|transition| transition.input != NO_SYMBOL);
        let places = arcs.map(|arc| arc.target).chain([0]).map(|address| self.place(address));
        RankedSet::new(self.index.len() + self.transition_count(), places).ok_or_else(wild_address)
    }

    #[inline]
    fn transition(&self, row: usize) -> Option<Transition> {
        let bytes = self.transitions.get(row * self.transition_size..)?;
        let (&[in0, in1, out0, out1, target @ ..], rest) = bytes.split_first_chunk::<8>()?;
        let weight = if self.is_weighted { f32::from_le_bytes(*rest.first_chunk()?) } else { 0.0 };
        Some(Transition {
            input: u16::from_le_bytes([in0, in1]),
            output: u16::from_le_bytes([out0, out1]),
            target: u32::from_le_bytes(target),
            weight,
        })
    }
}

fn index_entry(&[low, high, address @ ..]: &[u8; INDEX_ENTRY_SIZE]) -> (u16, u32) {
    (u16::from_le_bytes([low, high]), u32::from_le_bytes(address))
}

/// Hands the states and their arcs to the assembler.
struct Copier<'a> {
    tables: &'a Tables<'a>,
    /// Those of the states, in the order of their numbers.
    places: &'a RankedSet,
    symbols: Vec<Symbol>,
    assembler: Assembler<'a>,
    /// No transition belongs to two states, so there are no more arcs than transitions.
    arcs_left: usize,
}

impl Copier<'_> {
    #[inline]
    fn state_at(&self, address: u32) -> Result<StateId> {
        let number = self.tables.place(address).and_then(|place| self.places.rank(place));
        number.map(StateId::from_index).ok_or_else(wild_address)
    }

    fn copy_state(&mut self, place: usize, state: StateId) -> Result<()> {
        let tables = self.tables;
        let Some(entry) = tables.index.get(place) else {
            let row = place - tables.index.len();
            let head = tables.transition(row).ok_or_else(wild_address)?;
            if (head.input, head.output, head.target) == (NO_SYMBOL, NO_SYMBOL, 1) {
                self.assembler.builder.set_final(state, Cost::new(head.weight.into())?);
            }
            return self.add_arcs(state, row + 1, None);
        };
        let (symbol, bits) = index_entry(entry);
        if symbol == NO_SYMBOL && bits != NO_ADDRESS {
            let weight = if tables.is_weighted { f32::from_bits(bits) } else { 0.0 };
            self.assembler.builder.set_final(state, Cost::new(weight.into())?);
        }
        for (symbol, address) in tables.pointers(place) {
            let row = address.checked_sub(FIRST_TRANSITION).ok_or_else(wild_address)?;
            self.add_arcs(state, row as usize, Some(symbol))?;
        }
        Ok(())
    }

    /// Adds the transitions from `row` on, for as long as they are filed under `key`, if there is
    /// one, and the next state has not begun.
    fn add_arcs(&mut self, source: StateId, row: usize, key: Option<u16>) -> Result<()> {
        let tables = self.tables;
        let transitions = (row..).map_while(|row| tables.transition(row));
        for transition in transitions.take_while(|transition| transition.input != NO_SYMBOL) {
            let input = self.symbol(transition.input)?;
            let filed_under = if matches!(input, Symbol::Flag(_)) { 0 } else { transition.input };
            if key.is_some_and(|key| key != filed_under) {
                break;
            }
            self.arcs_left =
                self.arcs_left.checked_sub(1).ok_or_else(|| damaged("its states overlap"))?;
            let (output, cost) = (self.symbol(transition.output)?, transition.weight.into());
            let target = self.state_at(transition.target)?;
            self.assembler.add_arc(source, (input, output), Cost::new(cost)?, target)?;
        }
        Ok(())
    }

    fn symbol(&self, number: u16) -> Result<Symbol> {
        let symbol = self.symbols.get(usize::from(number)).copied();
        symbol.ok_or_else(|| damaged(format!("it has no symbol {number}")))
    }
}

fn wild_address() -> Error {
    damaged("an address is outside its tables")
}
