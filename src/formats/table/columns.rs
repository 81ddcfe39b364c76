//! A table's columns, each with its name and its content.

use super::content::{Content, Numbers};
use super::grid::{Grid, MAX_COLUMNS, Row, mean, sample, share, too_wide};
use super::likeness::likeness;
use super::names::{Name, Role};
use super::number::{Notation, is_number};
use super::options::TableOptions;
use crate::Result;

/// How far down a header is looked for, below a title.
const HEADER_DEPTH: usize = 10;

/// A column's place, counted from 0.
pub(in crate::formats) type ColumnIndex = usize;

/// A header, if there is one, and the rows below it.
pub(in crate::formats) struct Table<'a> {
    /// The rows above the header.
    pub(in crate::formats) title: Vec<Row<'a>>,
    pub(in crate::formats) has_header: bool,
    pub(in crate::formats) body: Vec<Row<'a>>,
    pub(in crate::formats) columns: Vec<Column<'a>>,
}

#[derive(Clone, Copy)]
pub(in crate::formats) struct Column<'a> {
    pub(in crate::formats) index: ColumnIndex,
    /// Empty without a header.
    pub(super) heading: &'a str,
    pub(in crate::formats) role: Option<Role>,
    pub(in crate::formats) content: Content,
    /// Whether most rows leave it empty.
    pub(in crate::formats) is_sparse: bool,
}

impl Column<'_> {
    pub(in crate::formats) fn has_heading(&self) -> bool {
        !self.heading.is_empty()
    }

    /// Whether it holds whole numbers.
    pub(in crate::formats) fn is_whole(&self) -> bool {
        matches!(self.content, Content::Numbers(kind) if kind != Numbers::Fractions)
    }
}

/// Says whether a row is a header, given the rows above it and those below.
pub(in crate::formats) type HeaderTest = fn(&[Row], Row, &[Row]) -> bool;

impl<'a> Table<'a> {
    pub(in crate::formats) fn new(
        grid: &'a Grid,
        options: &TableOptions,
        is_header: HeaderTest,
    ) -> Result<Self> {
        let mut body = grid.rows();
        if let Some(row) = body.iter().find(|row| row.width() > MAX_COLUMNS) {
            return Err(too_wide().at_line(row.line));
        }
        let given = options.header.or(grid.has_header);
        let place = header_place(&body, given, options, is_header);
        let mut title: Vec<_> = body.drain(..place.map_or(0, |place| place + 1)).collect();
        let comment = Row { line: 0, follows_blank: false, cells: &grid.comment };
        let is_commented = || {
            let is_as_wide = body.first().is_some_and(|first| first.width() == comment.width());
            let is_known = comment.width() > 1 && comment.filled().all(|it| Name::of(it).is_some());
            given.is_none() && is_as_wide && is_known
        };
        let header = title.pop().or_else(|| is_commented().then_some(comment));
        if let Some(header) = header {
            // Files that were joined repeat their header.
            body.retain(|row| header.width() < 2 || row.cells != header.cells);
        }
        let columns = describe(header, &body);
        Ok(Self { title, has_header: header.is_some(), body, columns })
    }

    /// In a table without a header, moves the first rows for which `is_title` holds to the title.
    pub(in crate::formats) fn take_title(&mut self, is_title: impl Fn(&Row) -> bool) {
        let length = self.body.iter().take_while(|row| is_title(row)).count();
        if !self.has_header && length > 0 {
            self.title.extend(self.body.drain(..length));
            self.columns = describe(None, &self.body);
        }
    }

    pub(in crate::formats) fn with_role(&self, role: Role) -> Vec<ColumnIndex> {
        self.select(|column| column.role == Some(role))
    }

    /// The columns that are not empty and for which `holds`.
    pub(in crate::formats) fn select(&self, holds: impl Fn(&Column) -> bool) -> Vec<ColumnIndex> {
        let filled = self.columns.iter().filter(|column| column.content != Content::Empty);
        filled.filter(|column| holds(column)).map(|column| column.index).collect()
    }

    /// The mean likeness of two columns' cells, where both are filled.
    pub(in crate::formats) fn likeness(&self, left: ColumnIndex, right: ColumnIndex) -> f64 {
        let cells = sample(&self.body).map(|row| (row.cell(left), row.cell(right)));
        let filled = cells.filter(|(left, right)| !left.is_empty() && !right.is_empty());
        mean(filled.map(|(left, right)| likeness(left, right)))
    }

    /// Of columns that are the same on every row, only the first: they are one reading.
    pub(in crate::formats) fn distinct(&self, columns: &[ColumnIndex]) -> Vec<ColumnIndex> {
        let are_same = |left, right| self.body.iter().all(|row| row.cell(left) == row.cell(right));
        let mut distinct = Vec::new();
        for &column in columns {
            if !distinct.iter().any(|&earlier| are_same(earlier, column)) {
                distinct.push(column);
            }
        }
        distinct
    }

    pub(in crate::formats) fn notation(&self, column: ColumnIndex) -> Notation {
        Notation::of(self.body.iter().map(|row| row.cell(column)))
    }
}

pub(super) fn is_called(heading: &str, name: &str) -> bool {
    !name.is_empty() && heading.to_lowercase() == name.to_lowercase()
}

fn header_place(
    rows: &[Row],
    given: Option<bool>,
    options: &TableOptions,
    is_header: HeaderTest,
) -> Option<usize> {
    let mut places = 0..rows.len().min(HEADER_DEPTH);
    let choice = options.columns.iter().flat_map(|choice| choice.split(',')).map(str::trim);
    let names = Vec::from_iter(choice.filter(|column| column.parse::<usize>().is_err()));
    let has_the_names = |&place: &usize| {
        names.iter().all(|name| rows[place].filled().any(|cell| is_called(cell, name)))
    };
    let is_found = |&place: &usize| is_header(&rows[..place], rows[place], &rows[place + 1..]);
    let named = places.clone().find(has_the_names).filter(|_| !names.is_empty());
    match given {
        Some(false) => None,
        Some(true) => named.or(places.clone().find(is_found)).or(places.next()),
        None => named.or(places.find(is_found)),
    }
}

fn describe<'a>(header: Option<Row<'a>>, body: &[Row<'a>]) -> Vec<Column<'a>> {
    let mut headings = Vec::from_iter(header.iter().flat_map(|row| row.cells).map(|cell| &**cell));
    // R writes no heading for the rows' numbers.
    let is_numbered = |row: &Row| row.cells.len() == headings.len() + 1 && is_number(row.cell(0));
    if header.is_some() && share(body.iter(), is_numbered) == 1.0 {
        headings.insert(0, "");
    }
    let mut filled = vec![Vec::new(); header.map_or(0, Row::width)];
    for row in body {
        filled.resize(filled.len().max(row.width()), Vec::new());
        for (cell, column) in row.cells.iter().zip(&mut filled) {
            column.extend((!cell.is_empty()).then_some(&**cell));
        }
    }
    let mut columns: Vec<Column> = Vec::new();
    for (index, cells) in filled.iter().enumerate() {
        let heading = headings.get(index).copied().unwrap_or_default();
        let content = Content::of(cells, !columns.iter().any(|column| column.content.is_text()));
        let role = Some(heading).filter(|it| !it.is_empty()).and_then(Name::of).map(|it| it.role);
        let is_sparse = 2 * cells.len() < body.len();
        columns.push(Column { index, heading, role, content, is_sparse });
    }
    columns
}

/// The cells of `row` that are text where all rows `below` have a number.
pub(in crate::formats) fn above_numbers<'a>(row: Row<'a>, below: &[Row]) -> Vec<&'a str> {
    let heads_numbers = |&column: &usize| {
        let cells = sample(below).map(|row| row.cell(column)).filter(|cell| !cell.is_empty());
        row.cell(column).contains(char::is_alphabetic)
            && !is_number(row.cell(column))
            && share(cells, is_number) == 1.0
    };
    (0..row.width()).filter(heads_numbers).map(|column| row.cell(column)).collect()
}
