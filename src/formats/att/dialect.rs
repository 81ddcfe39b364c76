//! What only a whole file shows: how many labels an arc has, whether they are numbers, and how ε
//! is spelled. Where the file leaves a doubt, the error names the option that settles it.

use super::sheet::{ArcRow, Sheet, SpellingId, parse_cost};
use crate::error::Advice;
use crate::formats::ReadOptions;
use crate::formats::assembler::EPSILON_NAMES;
use crate::formats::options::{Columns, Start};
use crate::formats::text::parse_decimal;
use crate::fst::is_greek;
use crate::warning::warn;
use crate::{Error, Result};

/// lttoolbox writes ε as the Greek letter.
pub(super) const GREEK_EPSILON: &str = "ε";

impl<'a> Sheet<'a> {
    /// The distinct fields that `pick` takes from the arcs.
    pub(super) fn fields<I: IntoIterator<Item = SpellingId>>(
        &self,
        pick: impl Fn(&ArcRow) -> I,
    ) -> Vec<&'a str> {
        let mut is_picked = vec![false; self.spellings.len()];
        self.arcs.iter().flat_map(pick).for_each(|id| is_picked[id] = true);
        self.spellings
            .iter()
            .zip(is_picked)
            .filter(|(_, picked)| *picked)
            .map(|(spelling, _)| *spelling)
            .collect()
    }

    /// OpenFst starts at the state of the first line, and HFST and foma at state 0.
    pub(super) fn choose_starts(&mut self, choice: Option<Start>) -> Result<()> {
        let doubtful = self.parts.iter().find(|part| part.zero != Some(part.start));
        if let Some(part) = doubtful.filter(|_| choice.is_none()) {
            let advice = Advice::from("give ").setting("start", "zero").text(" for that, or ");
            let doubt = "started at this line's state, as OpenFst does, but HFST starts at state 0";
            let advice = advice.setting("start", "first-line").text(" to confirm");
            warn(Error::invalid(doubt).advising(advice).at_line(part.line));
        }
        for part in self.parts.iter_mut().filter(|_| choice == Some(Start::Zero)) {
            let missing = || Error::invalid("the machine has no state 0").at_line(part.line);
            part.start = part.zero.ok_or_else(missing)?;
        }
        Ok(())
    }

    /// The columns of the arcs. In a mixed file, those that end with a cost then have one label.
    pub(super) fn settle_columns(&mut self, options: &ReadOptions) -> Result<Columns> {
        let columns = options.columns.map_or_else(|| self.columns(), Ok)?;
        let is_guessed =
            options.columns.is_none() && options.osymbols.is_none() && options.symbols.is_none();
        match columns {
            Columns::Mixed => self.take_numbers_as_costs()?,
            Columns::Transducer if is_guessed => self.doubt_numerals()?,
            _ => {}
        }
        Ok(columns)
    }

    /// In `0 1 a 0.5` among arcs with two labels, the number is an output or a cost. Unless the
    /// machine has such labels elsewhere, a fraction is a cost, and a whole number is in doubt.
    fn doubt_numerals(&mut self) -> Result<()> {
        let labels = self.fields(|arc| {
            [arc.fourth.filter(|_| arc.fifth.is_some()), Some(arc.third)].into_iter().flatten()
        });
        let is_fraction = |field: &str| {
            is_cost(field) && field.contains(['.', ',']) && field.ends_with(char::is_numeric)
        };
        let has_fractions = labels.iter().any(|label| is_fraction(label));
        let first = |holds: &dyn Fn(&str) -> bool| {
            let ends = self.arcs.iter().filter(|arc| arc.fifth.is_none());
            let mut ends = ends.filter_map(|arc| Some((arc.line, self.spellings[arc.fourth?])));
            ends.find(|(_, field)| holds(field))
        };
        let doubt = |(line, field): (usize, &str), taken: &str| {
            let advice = Advice::from("give ").setting("columns", "transducer");
            let advice =
                advice.text(" if such numbers are outputs, or ").setting("columns", "mixed");
            let cause = Error::invalid(format!("took {field} for {taken}"));
            warn(cause.advising(advice.text(" if they are costs")).at_line(line));
        };
        if let Some(end) = first(&is_fraction).filter(|_| !has_fractions) {
            doubt(end, "the cost of an arc with one label");
            return self.take_numbers_as_costs();
        }
        if let Some(end) =
            first(&is_integer).filter(|_| !labels.iter().any(|label| is_integer(label)))
        {
            doubt(end, "an output");
        }
        Ok(())
    }

    /// Takes a fourth and last field that is a number as the cost of an arc that writes what it reads.
    fn take_numbers_as_costs(&mut self) -> Result<()> {
        for arc in self.arcs.iter_mut().filter(|arc| arc.fifth.is_none()) {
            if let Some(field) =
                arc.fourth.map(|id| self.spellings[id]).filter(|field| is_cost(field))
            {
                arc.fifth = Some(parse_cost(field).map_err(|error| error.at_line(arc.line))?);
                arc.fourth = Some(arc.third);
            }
        }
        Ok(())
    }

    fn columns(&self) -> Result<Columns> {
        let (thirds, fourths) = (self.fields(|arc| [arc.third]), self.fields(|arc| arc.fourth));
        if self.arcs.iter().any(|arc| arc.fifth.is_some())
            || !fourths.iter().all(|field| is_cost(field))
        {
            return Ok(Columns::Transducer);
        }
        if self.arcs.iter().any(|arc| arc.fourth.is_none()) {
            return Ok(Columns::Acceptor);
        }
        let has_fraction =
            |fields: &[&str]| fields.iter().any(|field| is_cost(field) && !is_integer(field));
        if has_fraction(&fourths) && !has_fraction(&thirds) {
            return Ok(Columns::Acceptor);
        }
        if self.arcs.is_empty() || thirds.iter().any(|field| is_cost(field)) {
            return Ok(Columns::Transducer);
        }
        Err(Error::invalid("it is ambiguous whether the fourth field is an output or a cost")
            .advising(
                Advice::from("give ")
                    .setting("columns", "transducer")
                    .text(" or ")
                    .setting("columns", "acceptor"),
            ))
    }

    /// Whether the letter ε among `labels` stands for no symbol.
    pub(super) fn spells_epsilon_in_greek(
        &self,
        labels: &[&str],
        options: &ReadOptions,
    ) -> Result<bool> {
        let has_other_spelling =
            options.epsilon.is_some() || labels.iter().any(|label| EPSILON_NAMES.contains(label));
        if has_other_spelling || !labels.contains(&GREEK_EPSILON) {
            return Ok(false);
        }
        let has_greek = labels.iter().any(|&name| name != GREEK_EPSILON && name.contains(is_greek));
        if self.has_trailing_tab == has_greek {
            return Err(Error::invalid(
                "it is ambiguous whether ε is the empty symbol or the Greek letter",
            )
            .advising(
                Advice::from("give ")
                    .setting("epsilon", GREEK_EPSILON)
                    .text(" for the first, or ")
                    .setting("epsilon", "@0@")
                    .text(" for the second"),
            ));
        }
        Ok(self.has_trailing_tab)
    }
}

/// "inf" is as likely to be a tag as a cost.
fn is_cost(field: &str) -> bool {
    parse_decimal(field).is_ok_and(|cost| cost.is_finite() || field == "Infinity")
}

pub(super) fn is_integer(field: &str) -> bool {
    field.parse::<i64>().is_ok()
}
