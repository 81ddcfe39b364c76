//! Finding out how a word list is laid out.

use std::borrow::Cow;

use super::fields::{Separator, is_number};
use super::{COLUMNS_HINT, Column, ListOptions, Row};
use crate::formats::text::quoted;
use crate::{Error, Result};

/// How many lines, spread over the file, decide its layout. Every line is then held to it.
const SAMPLE_SIZE: usize = 1000;
/// How far down a header is looked for, below a title.
const HEADER_DEPTH: usize = 4;
const WORD_NAMES: [&str; 8] = ["word", "form", "token", "term", "type", "lemma", "wort", "mot"];
const COUNT_NAMES: [&str; 6] = ["count", "freq", "fréq", "occurrences", "anzahl", "häufigkeit"];

/// A word and its count, as they are written.
type Cells<'a> = (Cow<'a, str>, Option<Cow<'a, str>>);

pub(super) struct Layout {
    /// `None` if each line is one word as it stands.
    separator: Option<Separator>,
    columns: Vec<Column>,
}

impl Layout {
    /// The layout of `rows`, and those of them that hold words.
    pub(super) fn find<'a>(
        rows: &'a [Row<'a>],
        options: &ListOptions,
    ) -> Result<(Self, &'a [Row<'a>])> {
        let body = &rows[usize::from(options.header == Some(true)).min(rows.len())..];
        let sample: Vec<Row> = body.iter().step_by(body.len() / SAMPLE_SIZE + 1).copied().collect();
        if options.columns.as_deref() == Some(&[Column::Word]) {
            return Ok((Self { separator: None, columns: vec![Column::Word] }, body));
        }
        let separator = find_separator(&sample, options.columns.is_some());
        let named = named_columns(rows, separator).filter(|_| options.header != Some(false));
        let body = named.as_ref().map_or(body, |(header, _)| &rows[header + 1..]);
        let columns = match (&options.columns, &named) {
            (Some(columns), _) | (None, Some((_, columns))) => columns.clone(),
            (None, None) => guess_columns(&sample, separator)?,
        };
        let layout = Self { separator: Some(separator), columns };
        match body {
            [(number, first), rest @ ..] if options.header.is_none() && named.is_none() => {
                let is_header = layout.is_header(first).map_err(|error| error.at_line(*number))?;
                Ok((layout, if is_header { rest } else { body }))
            }
            _ => Ok((layout, body)),
        }
    }

    /// Whether a first line, with a name where its count would be, is a header. It could also be a
    /// word whose count is missing, so one of the names must be familiar.
    fn is_header(&self, line: &str) -> Result<bool> {
        let Some(separator @ Separator::Mark(_)) = self.separator else { return Ok(false) };
        let fields = separator.fields(line);
        let count = self.position(Column::Count).and_then(|count| fields.get(count));
        if count.is_none_or(|count| is_number(count)) {
            return Ok(false);
        }
        let mut names = fields.iter().map(|name| column_called(name)).zip(&self.columns);
        if names.any(|(called, &column)| called == column && column != Column::Skip) {
            return Ok(true);
        }
        Err(Error::invalid(format!(
            "{} has no count; if it is a header, remove it or set `header = true` in a manifest",
            quoted(line)
        )))
    }

    fn position(&self, column: Column) -> Option<usize> {
        self.columns.iter().position(|&other| other == column)
    }

    /// What a line holds, unless all its fields are empty. `fields` is scratch memory.
    pub(super) fn split<'a>(
        &self,
        line: &'a str,
        fields: &mut Vec<Cow<'a, str>>,
    ) -> Result<Option<Cells<'a>>> {
        let Some(separator) = self.separator else { return Ok(Some((line.trim().into(), None))) };
        separator.split(line, fields);
        if fields.is_empty() {
            return Ok(None);
        }
        let word = self.position(Column::Word).unwrap_or_default();
        if separator == Separator::Space && fields.len() > self.columns.len() {
            let last_part = word + fields.len() - self.columns.len();
            let phrase = fields.drain(word..=last_part).collect::<Vec<_>>().join(" ");
            fields.insert(word, phrase.into());
        }
        let (found, expected) = (fields.len(), self.columns.len());
        let mut take = |column: usize| fields.get_mut(column).map(std::mem::take);
        let word = take(word).filter(|word| !word.is_empty());
        let count = self.position(Column::Count).map(|column| take(column).unwrap_or_default());
        let cause = match (word, count) {
            _ if found > expected => format!("has {found} fields where others have {expected}"),
            (None, _) => "has no word".to_owned(),
            (_, Some(count)) if !is_number(&count) => "has no count in plain digits".to_owned(),
            (Some(word), count) => return Ok(Some((word, count))),
        };
        Err(Error::invalid(format!("{} {cause}; correct it, or {COLUMNS_HINT}", quoted(line))))
    }
}

fn is_common(sample: &[Row], holds: impl Fn(&str) -> bool) -> bool {
    2 * sample.iter().filter(|(_, line)| holds(line)).count() >= sample.len()
}

/// A list of one column gets the tab, so that a stray second column is noticed.
fn find_separator(sample: &[Row], has_columns: bool) -> Separator {
    let is_spaced = |line: &str| match &Separator::Space.fields(line)[..] {
        [first, .., last] => is_number(first) || is_number(last),
        _ => false,
    };
    // The comma in `word 1,234` separates nothing, but the one in `word, 1` does.
    let has_comma = |line: &str| {
        let is_in_number = |part: &str| !part.contains(',') || is_number(part);
        line.contains(',') && !(is_spaced(line) && line.split_whitespace().all(is_in_number))
    };
    if is_common(sample, |line| line.trim().contains('\t')) {
        Separator::Mark('\t')
    } else if is_common(sample, |line| line.contains(';')) {
        Separator::Mark(';')
    } else if is_common(sample, has_comma) {
        Separator::Mark(',')
    } else if has_columns || is_common(sample, is_spaced) {
        Separator::Space
    } else {
        Separator::Mark('\t')
    }
}

fn column_called(name: &str) -> Column {
    let name = name.to_lowercase();
    if COUNT_NAMES.iter().any(|count| name.starts_with(count)) {
        Column::Count
    } else if WORD_NAMES.contains(&name.trim_end_matches('s')) {
        Column::Word
    } else {
        Column::Skip
    }
}

/// The row near the top that names one column of words and one of counts, and what it says.
fn named_columns(rows: &[Row], separator: Separator) -> Option<(usize, Vec<Column>)> {
    let column = |name: &Cow<str>| column_called(name);
    let lines = rows.iter().take(HEADER_DEPTH).map(|(_, line)| separator.fields(line));
    let titles =
        lines.take_while(|fields| fields.len() < 2 || !fields.iter().any(|f| is_number(f)));
    let mut candidates = titles.map(|fields| Vec::from_iter(fields.iter().map(column))).enumerate();
    candidates.find(|(_, columns)| {
        Column::Word.times_in(columns) == 1 && Column::Count.times_in(columns) == 1
    })
}

fn guess_columns(sample: &[Row], separator: Separator) -> Result<Vec<Column>> {
    let rows: Vec<_> = sample.iter().map(|(_, line)| separator.fields(line)).collect();
    let count_of = |holds: fn(&[Cow<str>]) -> bool| rows.iter().filter(|row| holds(row)).count();
    if 2 * count_of(|row| row.len() > 1) < rows.len().max(1) {
        return Ok(vec![Column::Word]);
    }
    let first = count_of(|row| matches!(row, [first, _, ..] if is_number(first)));
    let last = count_of(|row| matches!(row, [_, .., last] if is_number(last)));
    let is_wide = separator != Separator::Space && 2 * count_of(|row| row.len() > 2) > rows.len();
    let is_ranked = 2 * first.min(last) > rows.len();
    if !is_wide && !is_ranked && first != last {
        let columns = [Column::Word, Column::Count].into_iter();
        return Ok(if last > first { columns.collect() } else { columns.rev().collect() });
    }
    let (number, line) = sample[0];
    let cause = format!("it is not clear what the fields of {} are; {COLUMNS_HINT}", quoted(line));
    Err(Error::invalid(cause).at_line(number))
}
