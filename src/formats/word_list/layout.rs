//! Finding the columns of a list's words and counts.

use crate::formats::table::{
    Column, ColumnIndex, Content, FEWEST_FOR_A_PATTERN, Name, Numbers, Role, Row, Table,
    above_numbers, is_number,
};
use crate::formats::text::quoted;
use crate::{Error, Result};

#[derive(Clone, Copy, Debug)]
pub(super) struct Layout {
    pub(super) word: ColumnIndex,
    pub(super) count: Option<ColumnIndex>,
    /// The most cells that a row may have. One with more may have a separator within its word.
    pub(super) width: usize,
}

impl Layout {
    pub(super) fn chosen(table: &Table, choice: &str) -> Result<Self> {
        match table.chosen(choice)?[..] {
            [word] => Ok(Self { word, count: None, width: usize::MAX }),
            [word, count] => Ok(Self { word, count: Some(count), width: usize::MAX }),
            _ => Err(Error::usage("the columns of a word list are WORD or WORD,COUNT")),
        }
    }

    /// `is_tally` says that the first column may come from `uniq -c`.
    pub(super) fn find(table: &Table, is_tally: bool) -> Result<Self> {
        let is_even = table.body.iter().all(|row| row.cells.len() == table.body[0].cells.len());
        let is_usual = |column: &Column| is_even || !column.is_sparse || column.has_heading();
        let width = table.columns.iter().rposition(is_usual).map_or(1, |last| last + 1);
        let columns = Vec::from_iter(
            table.select(|column| column.index < width).into_iter().map(|it| table.columns[it]),
        );
        let is_missing =
            |column: &Column| column.role == Some(Role::Word) && column.content == Content::Empty;
        let are_numbers = |column: &Column| column.role.is_some() && !column.content.is_text();
        if table.columns.iter().any(is_missing) && columns.iter().all(are_numbers) {
            return Err(no_words());
        } else if columns.len() < 2 {
            let word = columns.first().map_or(0, |column| column.index);
            table.doubt_shared_marks(word);
            return Ok(Self { word, count: None, width });
        }
        let words = words(table, &columns);
        let counts = |word: ColumnIndex| {
            let others = Vec::from_iter(columns.iter().copied().filter(|it| it.index != word));
            let counts = counts(table, &others);
            if is_tally && counts.len() != 1 && word > 0 { vec![0] } else { counts }
        };
        let with_counts = |&word: &ColumnIndex| match &counts(word)[..] {
            [] => vec![vec![word]],
            counts => counts.iter().map(|&count| vec![word, count]).collect(),
        };
        match &Vec::from_iter(words.iter().flat_map(with_counts))[..] {
            [reading] => {
                if table.select(|column| column.index >= width).is_empty() {
                    let is_guess =
                        !is_tally && reading.get(1).is_some_and(|&it| may_be_no_count(table, it));
                    table.report(reading, &["word", "count"], is_guess);
                }
                Ok(Self { word: reading[0], count: reading.get(1).copied(), width })
            }
            readings => Err(table.ambiguous("what the columns hold", readings, show)),
        }
    }
}

/// Whether a column that is taken for counts could be a score, or the ranks of a very short list.
fn may_be_no_count(table: &Table, column: ColumnIndex) -> bool {
    let is_rank = |(row, rank): (&Row, usize)| row.cell(column).parse() == Ok(rank);
    match table.columns[column].role {
        None => table.body.len() > 1 && table.body.iter().zip(1..).all(is_rank),
        role => role == Some(Role::Measure),
    }
}

pub(super) fn no_words() -> Error {
    Error::invalid("the word list has no words")
}

fn show(cells: &[&str]) -> String {
    let count = cells.get(1).map(|count| format!(" with the count {count}")).unwrap_or_default();
    format!("the word {}{count}", quoted(cells[0]))
}

/// The columns that pass the first of `tests` that any passes.
fn best(columns: &[Column], tests: &[&dyn Fn(&Column) -> bool]) -> Vec<ColumnIndex> {
    let passing = |test: &&dyn Fn(&Column) -> bool| {
        Vec::from_iter(columns.iter().filter(|column| test(column)).map(|column| column.index))
    };
    tests.iter().map(passing).find(|passing| !passing.is_empty()).unwrap_or_default()
}

fn words(table: &Table, columns: &[Column]) -> Vec<ColumnIndex> {
    let is_side = |column: &Column| matches!(column.role, Some(Role::Source | Role::Target));
    let may_be_words =
        |column: &Column| !column.is_sparse && (column.role.is_none() || is_side(column));
    let words = best(
        columns,
        &[
            &|column| column.role == Some(Role::Word),
            &|column| column.role == Some(Role::Lemma) && column.content == Content::Words,
            &|column| may_be_words(column) && column.content == Content::Words,
            &|column| column.role == Some(Role::Lemma),
            &|column| may_be_words(column) && column.content.is_text(),
            &|column| column.content.is_text(),
            &|_| true,
        ],
    );
    // Leipzig's older lists have each word twice, the second time in lower case.
    let repeats_the_first = |&column: &ColumnIndex| {
        let is_same =
            |row: &Row| row.cell(column).to_lowercase() == row.cell(words[0]).to_lowercase();
        column != words[0] && table.body.iter().all(is_same)
    };
    words.iter().copied().filter(|column| !repeats_the_first(column)).collect()
}

fn counts(table: &Table, columns: &[Column]) -> Vec<ColumnIndex> {
    let unnamed = |column: &Column| match column.content {
        Content::Numbers(kind) if column.role.is_none() && kind > Numbers::Positions => Some(kind),
        _ => None,
    };
    let likeliest = columns.iter().filter_map(unnamed).max();
    let shows_patterns = table.body.len() >= FEWEST_FOR_A_PATTERN;
    let is_numeric = |column: &Column| matches!(column.content, Content::Numbers(_));
    let counts = best(
        columns,
        &[
            &|column| column.role == Some(Role::Count) && column.is_whole(),
            &|column| column.role == Some(Role::Count),
            &|column| column.role == Some(Role::OtherCount) && is_numeric(column),
            &|column| column.role == Some(Role::Measure) && is_numeric(column),
            &|column| {
                unnamed(column).is_some_and(|kind| !shows_patterns || Some(kind) == likeliest)
            },
        ],
    );
    table.distinct(&counts)
}

/// A header has several names, since in a list of one column every line is a word. It could also
/// be a word whose count is missing, so one of the names must be familiar.
pub(super) fn is_header(above: &[Row], row: Row, below: &[Row]) -> bool {
    let roles = Vec::from_iter(row.filled().filter_map(Name::of).map(|name| name.role));
    let has = |wanted: &[Role]| roles.iter().any(|role| wanted.contains(role));
    let names_words = has(&[Role::Word, Role::Lemma]);
    let is_title = |title: &Row| title.filled().count() < 2;
    if row.width() < 2 || row.filled().any(is_number) {
        false
    } else if names_words && has(&[Role::Count, Role::OtherCount]) {
        true
    } else {
        let headings = above_numbers(row, below);
        let is_familiar = names_words && (roles.len() > 1 || !headings.is_empty())
            || headings.into_iter().any(|heading| Name::of(heading).is_some());
        is_familiar && above.iter().all(is_title)
    }
}

pub(super) fn names_words(cell: &str) -> bool {
    Name::of(cell).is_some_and(|name| matches!(name.role, Role::Word | Role::Lemma))
}
