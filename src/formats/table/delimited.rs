//! A text as rows: what is a comment, what is blank, and what `uniq -c` has put in front.

use std::borrow::Cow;

use super::cells::{Cutter, Separator};
use super::grid::{Grid, Origin, sample, share};
use super::number::is_number;

/// The widths to which GNU's and BSD's `uniq -c` pad a count.
const TALLY_WIDTHS: [usize; 2] = [7, 4];

/// What a table is read as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::formats) enum Shape {
    /// Two words to a row, which resemble each other.
    Pairs,
    /// One word to a row, perhaps with a number. Almost any line can be a word.
    List,
}

pub(super) struct Delimited<'a> {
    text: &'a str,
    pub(super) shape: Shape,
    /// Lines from all over the text, without comments and without the counts of a tally.
    pub(super) sample: Vec<&'a str>,
    /// From a line such as `sep=;`, which tells a spreadsheet the separator.
    pub(super) declared: Option<Separator<'a>>,
    is_tally: bool,
}

/// The rows that one separator gives.
pub(super) struct Cut<'a> {
    pub(super) grid: Grid<'a>,
    pub(super) separator: Separator<'a>,
    pub(super) unclosed_quote: Option<usize>,
}

impl<'a> Delimited<'a> {
    pub(super) fn new(text: &'a str, shape: Shape) -> Self {
        let lines = text.lines().filter(|line| !line.trim().is_empty());
        let declared = lines.clone().take_while(|line| is_preamble(line)).find_map(declaration);
        let lines = lines.skip_while(|line| is_preamble(line));
        let lines: Vec<_> = lines.filter(|line| !is_filler(line, shape)).collect();
        let is_tally = is_tally(&lines, shape);
        let content =
            |line: &&'a str| tallied(line).filter(|_| is_tally).map_or(*line, |cut| cut.1);
        let has_content = |line: &&str| shape == Shape::List || !line.starts_with('#');
        let sample = sample(&lines).map(content).filter(has_content).collect();
        Self { text, shape, sample, declared, is_tally }
    }

    pub(super) fn cut(&self, separator: Separator<'a>) -> Cut<'a> {
        let has_quotes = match separator {
            Separator::Mark(_) => true,
            Separator::Space => share(self.sample.iter(), |line| line.contains('"')) > 0.5,
            Separator::None => false,
        };
        let mut grid = Grid::default();
        grid.origin = if separator == Separator::Space { Origin::Spaces } else { Origin::Marks };
        grid.is_tally = self.is_tally && separator != Separator::None;
        let (mut cutter, mut cells) = (Cutter::new(self.text, separator, has_quotes), Vec::new());
        while let Some(line) = cutter.peek_line() {
            let is_above = grid.is_empty() && is_preamble(line);
            if is_above || is_filler(line, self.shape) || self.is_comment(line, separator) {
                if let Some(comment) = line.strip_prefix('#').filter(|_| is_above) {
                    grid.comment.clear();
                    Cutter::new(comment, separator, has_quotes).take_row(&mut grid.comment);
                }
                cutter.skip_line();
                continue;
            }
            let number = cutter.line;
            if let Some((count, rest)) = tallied(line).filter(|_| grid.is_tally) {
                cells.push(Cow::Borrowed(count));
                cutter.skip_bytes(line.len() - rest.len());
            }
            cutter.take_row(&mut cells);
            grid.push(number, cells.drain(..));
        }
        Cut { grid, separator, unclosed_quote: cutter.unclosed_quote }
    }

    /// Among pairs, a line that begins with `#` is a comment unless it is a pair of hashtags.
    fn is_comment(&self, line: &str, separator: Separator) -> bool {
        let line = line.trim_start_matches(' ');
        if self.shape == Shape::List || !line.starts_with('#') {
            return false;
        }
        let mut cells = Vec::new();
        Cutter::new(line, separator, false).take_row(&mut cells);
        let is_hash_pair = cells.len() == 2 && cells[0] == "#" && cells[1] == "#";
        cells.len() == 1 || line.starts_with("# ") && !is_hash_pair
    }
}

fn declaration(line: &str) -> Option<Separator<'_>> {
    let mark = line.trim_matches('"').strip_prefix("sep=").filter(|mark| mark.len() == 1)?;
    Separator::named(mark).ok()
}

/// Whether a line above the first row is no part of the table. `# 12` is a word with its count.
fn is_preamble(line: &str) -> bool {
    let is_comment =
        |rest: &str| !is_number(rest.trim()) && !rest.trim_start_matches(' ').starts_with('\t');
    line.strip_prefix("# ").is_some_and(is_comment) || declaration(line).is_some()
}

/// Whether a line is a blank row of a spreadsheet, or the rule below a header in Markdown. In a
/// list, a lone comma is a word.
fn is_filler(line: &str, shape: Shape) -> bool {
    let line = line.trim();
    let consists_of = |marks: &[u8]| line.bytes().all(|byte| marks.contains(&byte));
    let is_blank = shape == Shape::List && line.len() > 1 && consists_of(b",;");
    is_blank || consists_of(b"|-:+ ") && line.contains("---") && line.contains(['|', '+'])
}

/// The digits with which a line begins, and what follows the space after them.
fn tallied(line: &str) -> Option<(&str, &str)> {
    let (count, rest) = line.trim_start_matches(' ').split_once(' ')?;
    count.bytes().all(|byte| byte.is_ascii_digit()).then_some((count, rest))
}

/// Whether each line is a count, a space and a row, as `uniq -c` writes them.
fn is_tally(lines: &[&str], shape: Shape) -> bool {
    let are_padded_to = |width: usize| {
        let fits = |line: &&str| {
            tallied(line)
                .is_some_and(|(count, rest)| line.len() - rest.len() == count.len().max(width) + 1)
        };
        lines.iter().all(fits) && lines.iter().any(|line| line.starts_with(' '))
    };
    // The padding is often trimmed. But a number that is part of a source recurs in its target.
    let is_trimmed = |line: &&str| {
        tallied(line).is_some_and(|(count, rest)| {
            let is_set_off = rest.starts_with([' ', '\t', ',', ';', '|']);
            let recurs = rest.split(|next: char| !next.is_ascii_digit()).any(|run| run == count);
            !is_set_off && !recurs && rest.contains(['\t', ',', ';', '|'])
        })
    };
    TALLY_WIDTHS.into_iter().any(are_padded_to)
        || shape == Shape::Pairs && lines.len() > 1 && lines.iter().all(is_trimmed)
}
