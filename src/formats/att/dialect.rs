//! What only a whole file shows: how many labels an arc has, whether they are numbers, and how ε
//! is spelled. Where the file leaves a doubt, the error names the option that settles it.

use super::sheet::{ArcRow, Sheet, SpellingId};
use crate::error::Advice;
use crate::formats::ReadOptions;
use crate::formats::assembler::EPSILON_NAMES;
use crate::formats::options::Columns;
use crate::formats::text::parse_decimal;
use crate::fst::is_greek;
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

    pub(super) fn columns(&self) -> Result<Columns> {
        let (thirds, fourths) = (self.fields(|arc| [arc.third]), self.fields(|arc| arc.fourth));
        // "inf" is as likely to be a tag as a cost.
        let is_cost = |field: &&str| {
            parse_decimal(field).is_ok_and(|cost| cost.is_finite() || *field == "Infinity")
        };
        if self.arcs.iter().any(|arc| arc.fifth.is_some()) || !fourths.iter().all(is_cost) {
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
        if self.arcs.is_empty() || thirds.iter().any(is_cost) {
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

pub(super) fn is_integer(field: &str) -> bool {
    field.parse::<i64>().is_ok()
}
