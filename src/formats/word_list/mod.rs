//! Word lists, with or without counts, as people and spreadsheets save them.

mod layout;
mod phrases;

use serde::Deserialize;

use super::table::{
    Grid, Notation, Origin, Row, Shape, Table, TableFile, TableOptions, above_numbers, is_number,
    sample, share,
};
use super::text::quoted;
use crate::error::Advice;
use crate::warning::warn;
use crate::{Error, Result};
use layout::{Layout, is_header, names_words, no_words};

/// What a column of a word list holds, as a manifest says it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Column {
    Word,
    Count,
    Skip,
}

impl Column {
    /// `columns`, if they make sense together.
    pub(crate) fn check(columns: Vec<Self>) -> Result<Vec<Self>> {
        if Self::Word.times_in(&columns) == 1 && Self::Count.times_in(&columns) <= 1 {
            Ok(columns)
        } else {
            Err(Error::invalid("`columns` must have one \"word\" and at most one \"count\""))
        }
    }

    fn times_in(self, columns: &[Self]) -> usize {
        columns.iter().filter(|&&column| column == self).count()
    }
}

/// A word, with its count if the list has counts.
pub(crate) type Entry = (String, Option<f64>);

/// The words of a list in their order.
pub(crate) fn read(file: &TableFile, options: &TableOptions) -> Result<Vec<Entry>> {
    file.read(Shape::List, options, |grid| entries(grid, options, None))
}

/// The same for a list of which it is known what each column holds.
pub(crate) fn read_columns(
    file: &TableFile,
    options: &TableOptions,
    columns: &[Column],
) -> Result<Vec<Entry>> {
    let place = |wanted| columns.iter().position(|&column| column == wanted);
    let (word, count) = (place(Column::Word).unwrap_or_default(), place(Column::Count));
    let layout = Layout { word, count, width: columns.len() };
    let mut options = options.clone();
    if columns.len() == 1 {
        options.separator.get_or_insert_with(|| "none".to_owned());
    }
    let places = [Some(word), count].into_iter().flatten().map(|place| (place + 1).to_string());
    options.columns = Some(Vec::from_iter(places).join(","));
    file.read(Shape::List, &options, |grid| entries(grid, &options, Some(layout)))
}

fn entries(grid: &Grid, options: &TableOptions, known: Option<Layout>) -> Result<Vec<Entry>> {
    let is_told = known.is_some() || options.columns.is_some() || options.separator.is_some();
    let mut table = table_of(grid, options)?;
    let joined;
    if grid.origin == Origin::Spaces && (known.is_some() || !is_cut_as_chosen(&table, options)) {
        let known = known.map(|layout| Ok((layout.word, layout.width)));
        let (word, width) = known.unwrap_or_else(|| phrases::shape(grid, &table))?;
        joined = grid.with_phrases(word, width);
        table = table_of(&joined, options)?;
    }
    if table.body.is_empty() {
        return Err(no_words());
    }
    if !is_told {
        reject_hunspell(&table.body)?;
    }
    let layout = match (known, &options.columns) {
        (Some(layout), _) => layout,
        (None, Some(choice)) => Layout::chosen(&table, choice)?,
        (None, None) => Layout::find(&table, grid.is_tally)?,
    };
    if let Some(first) = table.title.first() {
        warn(Error::invalid("left out the title above the header").at_line(first.line));
    }
    if !is_told && table.columns.len() == 1 {
        doubt_single_column(&table, options);
    }
    read_rows(&table, layout, grid.is_tally).map(without_total)
}

fn table_of<'a>(grid: &'a Grid, options: &TableOptions) -> Result<Table<'a>> {
    /// In a workbook, even a single column is usually headed.
    fn is_any_header(above: &[Row], row: Row, below: &[Row]) -> bool {
        let is_single = above.is_empty() && below.iter().all(|row| row.filled().count() == 1);
        is_header(above, row, below) || is_single && row.filled().all(names_words)
    }
    Table::new(
        grid,
        options,
        if grid.origin == Origin::Structure { is_any_header } else { is_header },
    )
}

/// Whether the user has counted the columns of a list in which no row has more than another.
fn is_cut_as_chosen(table: &Table, options: &TableOptions) -> bool {
    options.columns.is_some() && table.body.iter().all(|row| row.width() == table.columns.len())
}

fn read_rows(table: &Table, layout: Layout, is_tally: bool) -> Result<Vec<Entry>> {
    let notation = layout.count.map_or(Notation::Whole, |count| table.notation(count));
    let mut entries = Vec::with_capacity(table.body.len());
    for &row in &table.body {
        // `uniq -c` counts the blank lines too.
        if is_tally && row.width() == 1 {
            continue;
        }
        let may_be_header = entries.is_empty() && !table.has_header;
        entries
            .push(entry(row, layout, notation, may_be_header).map_err(|it| it.at_line(row.line))?);
    }
    Ok(entries)
}

fn entry(row: Row, layout: Layout, notation: Notation, may_be_header: bool) -> Result<Entry> {
    let (word, count) = (row.cell(layout.word), layout.count.map(|count| row.cell(count)));
    let cause = if row.width() > layout.width {
        format!("the row has {} fields where others have {}", row.width(), layout.width)
    } else if word.is_empty() {
        "the row has no word".to_owned()
    } else if word.contains('\n') {
        format!("{} is not on one line", quoted(word))
    } else if count.is_some_and(|count| !is_number(count)) {
        format!("{} has no count in plain digits", quoted(word))
    } else {
        return Ok((word.to_owned(), count.map(|count| parse_count(count, notation)).transpose()?));
    };
    let mut advice = Advice::from("correct it, say what to read with ").option("columns");
    advice = advice.text(", or take whole lines with ").setting("separator", "none");
    if may_be_header {
        advice = advice.text("; if it is a header, give ").setting("header", true);
    }
    Err(Error::invalid(cause).advising(advice))
}

/// Warns if the words of a list may really be rows with counts, or its first word a header.
fn doubt_single_column(table: &Table, options: &TableOptions) {
    let first = table.body[0];
    let ends_with_a_number = |row: &Row| {
        let line = row.cell(0).trim_end_matches([')', ']', '}', ',', ';']);
        let before = line.trim_end_matches(|digit: char| digit.is_ascii_digit());
        before.len() < line.len()
            && !before.ends_with(char::is_alphanumeric)
            && before.contains(char::is_alphabetic)
    };
    let heads_numbers = || !above_numbers(first, &table.body[1..]).is_empty();
    let doubt = Error::invalid(format!("took {} for a word", quoted(first.cell(0))));
    let has_columns = |row: &Row| ends_with_a_number(row) || row.cell(0).contains('|');
    if table.body.len() > 1 && share(sample(&table.body), has_columns) == 1.0 {
        let advice = Advice::from("if the lines have columns, name their ").option("separator");
        warn(doubt.advising(advice).at_line(first.line));
    } else if options.header.is_none()
        && !table.has_header
        && (names_words(first.cell(0)) || heads_numbers())
    {
        let advice = Advice::from("if it is a header, give ").setting("header", true);
        warn(doubt.advising(advice).at_line(first.line));
    }
}

/// Drops the row in which a spreadsheet adds up the others.
fn without_total(mut entries: Vec<Entry>) -> Vec<Entry> {
    if let [others @ .., (word, _)] = &entries[..]
        && others.len() > 1
        && ["total", "sum", "summe"].iter().any(|name| word.eq_ignore_ascii_case(name))
    {
        let sum: f64 = others.iter().flat_map(|(_, count)| count).sum();
        entries.pop_if(|(_, count)| count.is_some_and(|total| (sum - total).abs() < sum * 1e-6));
    }
    entries
}

fn parse_count(text: &str, notation: Notation) -> Result<f64> {
    let count = notation.parse(text)?;
    if (0.0..f64::INFINITY).contains(&count) {
        Ok(count)
    } else {
        Err(Error::invalid(format!("a count must be finite and not negative, but this is {text}")))
    }
}

/// A Hunspell dictionary would pass for a list of words such as `walk/DGS`.
fn reject_hunspell(rows: &[Row]) -> Result<()> {
    let Some((first, rest)) = rows.split_first() else { return Ok(()) };
    let is_size = first.width() == 1 && first.cell(0).parse::<u32>().is_ok();
    if is_size && share(rest.iter(), |row| row.cell(0).contains('/')) > 0.2 {
        let advice = Advice::from(
            "put its .aff file beside it and name it as a model, as a lexicon to train with or in a stage of type \"hunspell\", or take its lines as they are with ",
        );
        return Err(Error::invalid(
            "this looks like a Hunspell dictionary of stems and affix flags",
        )
        .advising(advice.setting("separator", "none"))
        .at_line(first.line));
    }
    Ok(())
}
