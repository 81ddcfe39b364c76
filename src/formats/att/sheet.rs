//! All lines of a file, before it is settled what their labels mean.

use hashbrown::HashMap;

use super::row::Row;
use crate::formats::assembler::BYTES_PER_ITEM;
use crate::formats::bytes::ensure_memory;
use crate::formats::text::{TextFile, parse_decimal};
use crate::fst::{Cost, StateId};
use crate::{Error, Result};

/// An index into [`Sheet::spellings`].
pub(super) type SpellingId = usize;

pub(super) struct ArcRow {
    pub(super) line: usize,
    pub(super) source: StateId,
    pub(super) target: StateId,
    pub(super) third: SpellingId,
    /// The output, or the cost of an acceptor's arc.
    pub(super) fourth: Option<SpellingId>,
    pub(super) fifth: Option<Cost>,
}

/// One of the machines of a file.
pub(super) struct Part {
    pub(super) line: usize,
    /// At first the state of its first line.
    pub(super) start: StateId,
    /// The state that it calls 0.
    pub(super) zero: Option<StateId>,
}

#[derive(Default)]
pub(super) struct Sheet<'a> {
    pub(super) arcs: Vec<ArcRow>,
    pub(super) finals: Vec<(StateId, Cost)>,
    pub(super) parts: Vec<Part>,
    pub(super) state_count: usize,
    /// The distinct third and fourth fields.
    pub(super) spellings: Vec<&'a str>,
    /// Whether some arc ends with a cost and a tab, which is lttoolbox's habit.
    pub(super) has_trailing_tab: bool,
    ids: HashMap<&'a str, SpellingId>,
    states: StateNumbers,
    is_within_machine: bool,
}

/// The states of the machine that is being read. Small numbers are kept, so that a drawing or an
/// export shows those of the file; no number decides how much is allocated.
#[derive(Default)]
struct StateNumbers {
    kept_below: u64,
    renumbered: HashMap<u64, StateId>,
}

impl<'a> Sheet<'a> {
    pub(super) fn parse(file: &'a TextFile) -> Result<Self> {
        let mut sheet = Self::default();
        let rows = file.lines().filter(|(_, line)| !line.is_empty()).count();
        ensure_memory(rows.saturating_mul(2 * BYTES_PER_ITEM))?;
        sheet.states.kept_below = 2 * rows as u64;
        for (number, line) in file.lines() {
            sheet.add(number, line).map_err(|error| sheet.explained(error).at_line(number))?;
        }
        if sheet.parts.is_empty() {
            return Err(Error::invalid("the file is empty"));
        }
        Ok(sheet)
    }

    fn add(&mut self, number: usize, line: &'a str) -> Result<()> {
        match Row::parse(line)? {
            Row::Blank => {}
            Row::Separator => {
                self.states = StateNumbers::default();
                self.is_within_machine = false;
            }
            Row::Final { state, cost } => {
                let end = (self.state(state, number), cost.map_or(Ok(Cost::ZERO), parse_cost)?);
                self.finals.push(end);
            }
            Row::Arc { source, target, third, fourth, fifth } => {
                self.has_trailing_tab |= fifth.is_some() && line.ends_with('\t');
                let arc = ArcRow {
                    line: number,
                    source: self.state(source, number),
                    target: self.state(target, number),
                    third: self.spelling(third),
                    fourth: fourth.map(|field| self.spelling(field)),
                    fifth: fifth.map(parse_cost).transpose()?,
                };
                self.arcs.push(arc);
            }
        }
        Ok(())
    }

    fn state(&mut self, number: u64, line: usize) -> StateId {
        let StateNumbers { kept_below, renumbered } = &mut self.states;
        let state = if number < *kept_below {
            StateId::from_index(number as usize)
        } else {
            let next = self.state_count.max(*kept_below as usize);
            *renumbered.entry(number).or_insert(StateId::from_index(next))
        };
        self.state_count = self.state_count.max(state.index() + 1);
        if !std::mem::replace(&mut self.is_within_machine, true) {
            self.parts.push(Part { line, start: state, zero: None });
        }
        if let Some(part) = self.parts.last_mut().filter(|_| number == 0) {
            part.zero = Some(state);
        }
        state
    }

    fn spelling(&mut self, field: &'a str) -> SpellingId {
        *self.ids.entry(field).or_insert_with(|| {
            self.spellings.push(field);
            self.spellings.len() - 1
        })
    }

    /// AT&T text is the last format to be tried, so a bad first line may be of any other.
    fn explained(&self, error: Error) -> Error {
        if !self.parts.is_empty() {
            return error;
        }
        Error::invalid(format!(
            "not a stage file of any known format (as AT&T text: {error}); \
             a word list or a rules file goes in a manifest"
        ))
    }
}

pub(super) fn parse_cost(field: &str) -> Result<Cost> {
    Cost::new(parse_decimal(field)?)
}
