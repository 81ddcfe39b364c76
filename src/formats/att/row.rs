//! One line of AT&T text, cut into fields.

use crate::formats::text::quoted;
use crate::{Error, Result};

/// The fields of a line that follow its states are not interpreted yet: what they mean depends on
/// the whole file.
#[derive(Clone, Copy)]
pub(super) enum Row<'a> {
    Blank,
    /// `--`, between the machines of one file.
    Separator,
    Final {
        state: u64,
        cost: Option<&'a str>,
    },
    Arc {
        source: u64,
        target: u64,
        third: &'a str,
        fourth: Option<&'a str>,
        fifth: Option<&'a str>,
    },
}

const MOST_FIELDS: usize = 5;

impl<'a> Row<'a> {
    pub(super) fn parse(line: &'a str) -> Result<Self> {
        if is_cut_at_tabs(line) {
            Self::from_fields(tab_fields(line))
        } else {
            Self::from_fields(line.split_ascii_whitespace())
        }
    }

    fn from_fields(all: impl Iterator<Item = &'a str>) -> Result<Self> {
        let mut fields = [""; MOST_FIELDS];
        let mut count = 0;
        for (index, field) in all.enumerate() {
            // A space is a symbol where a label belongs, and padding anywhere else.
            let is_padding = field.is_empty() || (field == " " && !matches!(index, 2 | 3));
            match fields.get_mut(index) {
                _ if is_padding => {}
                Some(slot) => (*slot, count) = (field, index + 1),
                None => return Err(Error::invalid("an AT&T line has at most five fields")),
            }
        }
        if fields[..count].contains(&"") {
            return Err(Error::invalid("a field is empty; ε is written @0@ or <eps>"));
        }
        let optional = |index: usize| (index < count).then_some(fields[index]);
        Ok(match fields[..count] {
            [] => Self::Blank,
            ["--"] => Self::Separator,
            [state] | [state, _] => Self::Final { state: state_number(state)?, cost: optional(1) },
            [source, target, third, ..] => Self::Arc {
                source: state_number(source)?,
                target: state_number(target)?,
                third,
                fourth: optional(3),
                fifth: optional(4),
            },
        })
    }
}

/// A symbol between tabs may hold spaces. But tabs and spaces may also be mixed, which shows in a
/// space among the states, or within the only label.
fn is_cut_at_tabs(line: &str) -> bool {
    if !line.contains(' ') {
        return true;
    }
    let fields: Vec<_> = tab_fields(line.trim_end_matches('\t')).take(4).collect();
    let telling = if fields.len() > 3 { &fields[..2] } else { &fields[..] };
    !telling.iter().any(|field| field.len() > 1 && field.contains(' '))
}

/// The fields between tabs without stray spaces. A field of nothing but spaces is one space.
fn tab_fields(line: &str) -> impl Iterator<Item = &str> {
    line.split(['\t']).map(|field| match field.trim_ascii() {
        "" if !field.is_empty() => " ",
        trimmed => trimmed,
    })
}

fn state_number(field: &str) -> Result<u64> {
    field.parse().map_err(|_| {
        Error::invalid(format!("expected the number of a state, not {}", quoted(field)))
    })
}
