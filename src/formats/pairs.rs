//! Files of word pairs, as editors and spreadsheets save them.
#![cfg(feature = "train")]

use std::path::Path;

use super::Encoding;
use super::text::{TextFile, parse_number, quoted};
use crate::{Error, Result};

/// In order of preference, where several fit equally well.
const DELIMITERS: [u8; 4] = *b"\t;,|";

/// What a header may call each column. A name matches if one of its words is listed.
const SOURCE_NAMES: &str = "source src input original orig historical historic hist old variant \
    misspelling misspelled misspelt typo wrong incorrect error raw diplomatic dipl before from";
const TARGET_NAMES: &str = "target tgt trg output normalized normalised normalization \
    normalisation norm modern modernized modernised new standard correction corrected correct \
    right gold replacement after to normalisiert modernisiert korrektur";
/// These name the source only beside a target's name.
const WORD_NAMES: &str = "word form token spelling";
const COUNT_NAMES: &str = "count frequency freq occurrences";

/// Examples: words as they are found (sources), each with what it should become (its target).
///
/// ```
/// use phifst::train::Pairs;
///
/// let pairs: Pairs = [("vnto", "unto"), ("haue", "have")].into_iter().collect();
/// assert_eq!(pairs.iter().next(), Some(("vnto", "unto", 1)));
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Pairs {
    pairs: Vec<(String, String, u32)>,
    skipped_lines: Vec<usize>,
}

impl Pairs {
    /// No pairs.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads a file with a pair on each line, separated by a tab, semicolon, comma, bar or spaces.
    /// A header, blank lines and further columns may be there. Only a legacy `encoding` has to be
    /// named.
    pub fn read(path: impl AsRef<Path>, encoding: Option<Encoding>) -> Result<Self> {
        read(TextFile::open(path, encoding)?, None)
    }

    /// Adds a pair that occurs `count` times. One with an empty side or no occurrence is ignored.
    pub fn push(&mut self, source: impl Into<String>, target: impl Into<String>, count: u32) {
        let (source, target) = (source.into(), target.into());
        if !source.is_empty() && !target.is_empty() && count > 0 {
            self.pairs.push((source, target, count));
        }
    }

    /// Each source with its target and its count, in the order in which they were added.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&str, &str, u32)> + Clone {
        self.pairs.iter().map(|(source, target, count)| (&**source, &**target, *count))
    }

    /// The lines of the file that gave no pair because they lack the source or the target.
    pub fn skipped_lines(&self) -> &[usize] {
        &self.skipped_lines
    }
}

impl<S: Into<String>, T: Into<String>> FromIterator<(S, T)> for Pairs {
    fn from_iter<I: IntoIterator<Item = (S, T)>>(iter: I) -> Self {
        let mut pairs = Self::new();
        iter.into_iter().for_each(|(source, target)| pairs.push(source, target, 1));
        pairs
    }
}

/// Where the parts of a pair stand, counted from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Columns {
    source: usize,
    target: usize,
    count: Option<usize>,
}

impl std::str::FromStr for Columns {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let place = |number: &str| number.trim().parse::<usize>().ok()?.checked_sub(1);
        match text.split(',').map(place).collect::<Option<Vec<_>>>().as_deref() {
            Some(&[source, target]) => Ok(Self { source, target, count: None }),
            Some(&[source, target, count]) => Ok(Self { source, target, count: Some(count) }),
            _ => Err(Error::usage("expected SOURCE,TARGET or SOURCE,TARGET,COUNT, counted from 1")),
        }
    }
}

struct Row {
    line: usize,
    cells: Vec<String>,
}

impl Row {
    fn new(line: usize, cells: impl Iterator<Item = impl AsRef<str>>) -> Self {
        Self { line, cells: cells.map(|cell| cell.as_ref().trim().to_owned()).collect() }
    }

    fn filled(&self) -> usize {
        self.cells.iter().filter(|cell| !cell.is_empty()).count()
    }

    fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }
}

/// Reads the pairs in `columns`, or in those that the file suggests.
pub(crate) fn read(file: TextFile, columns: Option<Columns>) -> Result<Pairs> {
    let file = file.composed();
    rows(&file).and_then(|rows| pairs(&rows, columns)).map_err(|error| error.in_file(file.name()))
}

fn pairs(rows: &[Row], chosen: Option<Columns>) -> Result<Pairs> {
    let (title, table) = rows.split_at(rows.iter().take_while(|row| row.filled() < 2).count());
    let named = table.first().and_then(header);
    let table = &table[usize::from(named.is_some())..];
    let columns = chosen.or(named).unwrap_or_else(|| first_text_columns(table));

    let mut pairs = Pairs::new();
    pairs.skipped_lines.extend(title.iter().map(|row| row.line));
    for row in table {
        add_pair(row, columns, &mut pairs).map_err(|error| error.at_line(row.line))?;
    }
    if pairs.pairs.is_empty() {
        return Err(Error::invalid(
            "there are no pairs; each line needs a word, a tab or comma, and what it should become",
        ));
    }
    Ok(pairs)
}

fn add_pair(row: &Row, columns: Columns, pairs: &mut Pairs) -> Result<()> {
    let (source, target) = (row.cell(columns.source), row.cell(columns.target));
    if source.contains('\n') || target.contains('\n') {
        return Err(Error::invalid("a quotation mark opens a word that runs past the line's end"));
    }
    if let [only] = &row.cells[..] {
        let found = quoted(only);
        return Err(Error::invalid(format!(
            "expected two columns as on the other lines, not {found}"
        )));
    }
    if source.is_empty() || target.is_empty() {
        pairs.skipped_lines.push(row.line);
        return Ok(());
    }
    let count = columns.count.map(|column| row.cell(column)).filter(|cell| !cell.is_empty());
    pairs.push(source, target, count.map_or(Ok(1), parse_count)?);
    Ok(())
}

fn parse_count(text: &str) -> Result<u32> {
    let count = parse_number(text)?;
    if count.fract() == 0.0 && (0.0..=u32::MAX.into()).contains(&count) {
        Ok(count as u32)
    } else {
        Err(Error::invalid(format!(
            "a count must be a whole number from 0 to {}, not {}",
            u32::MAX,
            quoted(text)
        )))
    }
}

/// The columns that `row` names, if it is a header.
fn header(row: &Row) -> Option<Columns> {
    let find = |names: &str, besides: Option<usize>| {
        let is_listed = |word: &str| names.split(' ').any(|name| name.eq_ignore_ascii_case(word));
        let is_named = |column: &usize| {
            row.cell(*column).split(|letter: char| !letter.is_alphabetic()).any(is_listed)
        };
        (0..row.cells.len()).filter(|&column| Some(column) != besides).find(is_named)
    };
    let target = find(TARGET_NAMES, None)?;
    let source = find(SOURCE_NAMES, Some(target)).or_else(|| find(WORD_NAMES, Some(target)))?;
    Some(Columns { source, target, count: find(COUNT_NAMES, None) })
}

/// The first two columns that hold more than digits, but for one between source and target, such
/// as a tag, that is far less like the source than a later one.
fn first_text_columns(table: &[Row]) -> Columns {
    let width = table.iter().map(|row| row.cells.len()).max().unwrap_or(0);
    let has_text = |column: &usize| {
        let body = table.iter().skip(usize::from(table.len() > 1));
        body.flat_map(|row| row.cell(*column).chars()).any(|letter| !letter.is_ascii_digit())
    };
    let texts: Vec<usize> = (0..width).filter(has_text).collect();
    let (source, others) = texts.split_first().map_or((0, &[][..]), |(first, rest)| (*first, rest));
    let likeness = |column: usize| -> usize {
        let shared = |row: &Row| {
            row.cell(source).matches(|letter| row.cell(column).contains(letter)).count()
        };
        table.iter().map(shared).sum()
    };
    let greatest = others.iter().map(|&column| likeness(column)).max().unwrap_or(0);
    let target = others.iter().copied().find(|&column| 2 * likeness(column) >= greatest);
    let (source, target) = target.map_or((0, 1), |target| (source, target));
    Columns { source, target, count: None }
}

/// The rows that are neither blank nor comments.
fn rows(file: &TextFile) -> Result<Vec<Row>> {
    let split = |cells: fn(&str) -> Vec<String>| {
        file.lines().map(|(number, line)| Row::new(number, cells(line).iter())).collect()
    };
    let delimiter = delimiter(file);
    let mut rows: Vec<Row> = match delimiter {
        Some(b'\t') => split(|line| line.split('\t').map(unquoted).collect()),
        Some(delimiter) => quoted_rows(file.text(), delimiter)?,
        None => split(|line| line.split_whitespace().map(str::to_owned).collect()),
    };
    rows.retain(|row| {
        let first = row.cell(0);
        let is_comment =
            first.starts_with('#') && (row.cells.len() == 1 || first.starts_with("# "));
        row.filled() > 0 && !is_comment && !(row.filled() == 1 && first.starts_with("sep="))
    });
    let uneven = rows.iter().find(|row| row.cells.len() != rows[0].cells.len());
    if let Some(row) = uneven.filter(|_| delimiter.is_none()) {
        let cause = "the lines differ in their number of words, so the columns need tabs or commas";
        return Err(Error::invalid(cause).at_line(row.line));
    }
    Ok(rows)
}

/// A tab if half of the lines have one; else the delimiter that comes first on most of them.
fn delimiter(file: &TextFile) -> Option<u8> {
    let lines = file.lines().map(|(_, line)| line.trim_matches(' '));
    let lines = lines.filter(|line| !line.is_empty() && !line.starts_with('#'));
    let vote = |line: &str| match line.contains('\t') {
        true => Some(b'\t'),
        false => line.bytes().find(|byte| DELIMITERS.contains(byte)),
    };
    let votes: Vec<_> = lines.map(vote).collect();
    let support = |delimiter: &u8| votes.iter().filter(|&&vote| vote == Some(*delimiter)).count();
    DELIMITERS.into_iter().rev().max_by_key(support).filter(|best| 2 * support(best) >= votes.len())
}

/// Between tabs a quotation mark is most often a token of the corpus. It only quotes a cell that
/// it encloses as a spreadsheet would.
fn unquoted(cell: &str) -> String {
    let inner = cell.trim().strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    match inner.filter(|inner| !inner.replace("\"\"", "").contains('"')) {
        Some(inner) => inner.replace("\"\"", "\""),
        None => cell.to_owned(),
    }
}

fn quoted_rows(text: &str, delimiter: u8) -> Result<Vec<Row>> {
    let mut builder = csv::ReaderBuilder::new();
    builder.delimiter(delimiter).has_headers(false).flexible(true);
    let mut reader = builder.from_reader(text.as_bytes());
    let (mut rows, mut record) = (Vec::new(), csv::StringRecord::new());
    let mut start = reader.position().clone();
    while reader.read_record(&mut record).map_err(Error::invalid)? {
        let raw = &text[start.byte() as usize..reader.position().byte() as usize];
        let blank_lines = raw.bytes().take_while(|&byte| byte == b'\n').count();
        let line = start.line() as usize + blank_lines;
        if raw.trim().contains('\n') && raw.matches('"').count() % 2 == 1 {
            return Err(Error::invalid("a quotation mark is never closed").at_line(line));
        }
        // The parser takes a quotation mark after a space for text.
        let cells = record
            .iter()
            .map(|cell| if cell.starts_with(' ') { unquoted(cell) } else { cell.to_owned() });
        rows.push(Row::new(line, cells));
        start = reader.position().clone();
    }
    Ok(rows)
}
