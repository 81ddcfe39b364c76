//! Text in tab-separated output.

use std::fmt;

/// Shows a text so that it stays one field of one line: a tab, line feed or carriage return is
/// written as `\t`, `\n` or `\r`. JSON Lines is the format that keeps every text exactly.
pub(super) struct Field<'a>(pub(super) &'a str);

impl fmt::Display for Field<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut rest = self.0;
        while let Some(index) = rest.bytes().position(|byte| matches!(byte, b'\t' | b'\n' | b'\r'))
        {
            write!(f, "{}{}", &rest[..index], rest[index..=index].escape_default())?;
            rest = &rest[index + 1..];
        }
        f.write_str(rest)
    }
}
