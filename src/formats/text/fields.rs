//! Numbers in a text, and text in a message.

use crate::{Error, Result};

/// Reads a number with a decimal point or a decimal comma. Infinity is a number; NaN is not.
///
/// A comma is refused where it could as well group thousands, as in `1,234`.
pub(crate) fn parse_number(text: &str) -> Result<f64> {
    let text = text.trim();
    if let Some((whole, fraction)) = text.trim_start_matches(['-', '+', '−']).split_once(',') {
        let digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
        let could_lead = (1..=3).contains(&whole.len()) && !whole.starts_with('0');
        if could_lead && fraction.len() == 3 && digits(whole) && digits(fraction) {
            return Err(Error::invalid(format!(
                "{text:?} is ambiguous: write {whole}.{fraction} for a decimal comma, \
                 or {whole}{fraction} if the comma groups thousands"
            )));
        }
    }
    parse_decimal(text)
}

/// As [`parse_number`], for costs and logarithms: nobody groups their digits, so a comma is
/// always the decimal mark.
pub(crate) fn parse_decimal(text: &str) -> Result<f64> {
    let number = text.parse::<f64>().ok();
    let respelled = || text.trim().replace(',', ".").replace('−', "-").parse().ok();
    let number = number.or_else(respelled).filter(|number| !number.is_nan());
    number.ok_or_else(|| Error::invalid(format!("{} is not a number", quoted(text))))
}

/// A user's text as an error message shows it: in quotes, escaped, and cut if it is long.
pub(crate) fn quoted(text: &str) -> String {
    const MOST_CHARACTERS: usize = 60;
    match text.char_indices().nth(MOST_CHARACTERS) {
        Some((cut, _)) => format!("{:?}…", &text[..cut]),
        None => format!("{text:?}"),
    }
}
