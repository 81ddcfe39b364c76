//! Numbers in cells.

use crate::Result;
use crate::formats::text::parse_number;

/// What may stand between groups of three digits.
const GROUP_MARKS: [char; 8] = [',', '.', '\'', '’', ' ', '\u{a0}', '\u{202f}', '\u{2009}'];

/// Whether a cell looks like a number. `inf` and `nan` are words.
pub(in crate::formats) fn is_number(cell: &str) -> bool {
    let is_decimal = || cell.replace(',', ".").replace('−', "-").parse::<f64>().is_ok();
    cell.ends_with(|last: char| last.is_ascii_digit()) && (is_whole(cell) || is_decimal())
}

/// The same, or the number of an item in a list, such as `12.` or `12)`.
pub(in crate::formats) fn is_number_or_ordinal(cell: &str) -> bool {
    is_number(cell) || cell.strip_suffix(['.', ')']).is_some_and(is_whole)
}

/// Whether a cell is digits, perhaps grouped in threes.
pub(in crate::formats) fn is_whole(cell: &str) -> bool {
    let are_digits = |text: &str| !text.is_empty() && text.bytes().all(|b| b.is_ascii_digit());
    let is_grouped_by = |mark: char| {
        cell.split_once(mark).is_some_and(|(head, tail)| {
            let is_head = are_digits(head) && head.len() <= 3 && !head.starts_with('0');
            is_head && tail.split(mark).all(|group| are_digits(group) && group.len() == 3)
        })
    };
    are_digits(cell) || GROUP_MARKS.into_iter().any(is_grouped_by)
}

/// A number from a workbook or from JSON, written so that 1.234 cannot pass for 1234.
pub(super) fn unmistakable(mut number: String) -> String {
    if number.contains('.') && is_whole(&number) {
        number.push('0');
    }
    number
}

/// How the numbers of one column are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::formats) enum Notation {
    /// All can be read as whole numbers, so 1,234 and 1.234 are thousands.
    Whole,
    Decimal,
}

impl Notation {
    pub(in crate::formats) fn of<'a>(mut cells: impl Iterator<Item = &'a str>) -> Self {
        if cells.all(|cell| is_whole(cell) || !is_number(cell)) {
            Self::Whole
        } else {
            Self::Decimal
        }
    }

    pub(in crate::formats) fn parse(self, cell: &str) -> Result<f64> {
        if self == Self::Decimal || !is_whole(cell) {
            return parse_number(cell);
        }
        let digits = cell.chars().filter_map(|character| character.to_digit(10));
        Ok(digits.fold(0.0, |number, digit| number * 10.0 + f64::from(digit)))
    }
}
