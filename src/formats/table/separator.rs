//! Judging a text's separator by the table that it gives.
//!
//! `1r,1;vnd;und` has a comma and a semicolon on every line. Cut at the semicolon it has two words
//! that are alike, and cut at the comma it has none, so the semicolon separates.

use super::cells::{Separator, TAB};
use super::content::Content;
use super::delimited::{Cut, Delimited, Shape};
use super::grid::{Grid, Row, mean, sample, share};
use super::likeness::likeness;
use super::names::Name;
use super::number::{is_number, is_number_or_ordinal};
use crate::error::Advice;
use crate::formats::text::quoted;
use crate::{Error, Result};

/// The marks besides the tab, in order of preference. The comma comes last because it also stands
/// within words and numbers.
const MARKS: [&str; 11] = [";", "|", "-->", "->", "=>", "→", " - ", " – ", "=", ":", ","];
/// The marks of CSV, from the one that is rarest within a cell to the commonest.
const CSV_MARKS: [&str; 3] = [";", "|", ","];
/// What a row's fit loses for a cell that holds a mark which would sooner be the separator.
const RARER_MARK_PENALTY: f64 = 0.5;
/// The same for a mark that is usual within cells, and for a row of another width than most.
const SMALL_PENALTY: f64 = 0.1;
/// Two separators whose fits differ by less are equally good.
const LEAST_LEAD: f64 = 0.02;
/// How many of a row's words are compared with each other.
const MOST_COMPARED: usize = 6;

/// The rows of `text`. `has_columns` says that the user has chosen among them, so there are several.
pub(super) fn cut<'a>(
    text: &Delimited<'a>,
    given: Option<Separator<'a>>,
    has_columns: bool,
) -> Result<Grid<'a>> {
    let tab =
        is_common(text, |line| line.trim_matches(' ').contains('\t') && has_cells(text, line));
    let cut = match (given.or(text.declared).or(tab.then_some(TAB)), text.shape) {
        (Some(separator), _) => text.cut(separator),
        (None, Shape::List) => cut_list(text, has_columns),
        (None, Shape::Pairs) => cut_pairs(text)?,
    };
    match cut.unclosed_quote.filter(|_| text.shape == Shape::Pairs) {
        Some(line) => Err(Error::invalid("a quotation mark is never closed").at_line(line)),
        None => Ok(cut.grid),
    }
}

/// In a list, tabs at the ends of a line are padding. Among pairs they leave a side empty.
fn has_cells(text: &Delimited, line: &str) -> bool {
    text.shape == Shape::Pairs || line.trim().contains('\t')
}

fn is_common(text: &Delimited, holds: impl Fn(&str) -> bool) -> bool {
    share(text.sample.iter(), |line| holds(line)) >= 0.5
}

/// The marks that most lines have, without those that are only part of another, as `=` is of `=>`.
fn common_marks(text: &Delimited) -> Vec<&'static str> {
    let all = Vec::from_iter(
        MARKS.into_iter().filter(|mark| is_common(text, |line| line.contains(mark))),
    );
    let is_whole = |mark: &&str| all.iter().all(|other| other == mark || !other.contains(mark));
    all.iter().copied().filter(is_whole).collect()
}

/// The first separator that gives words with numbers. Without numbers, only those of CSV
/// count: any other mark is part of the words.
fn cut_list<'a>(text: &Delimited<'a>, has_columns: bool) -> Cut<'a> {
    let is_spaced = |line: &str| {
        let mut fields = line.split_whitespace();
        let ends = fields.next().zip(fields.next_back());
        ends.is_some_and(|(first, last)| is_number_or_ordinal(first) || is_number(last))
    };
    // The comma in `word 1,234` separates nothing, but the one in `word, 1` does.
    let has_comma = |line: &str| {
        let is_in_number = |part: &str| !part.contains(',') || is_number(part);
        line.contains(',') && !(is_spaced(line) && line.split_whitespace().all(is_in_number))
    };
    let mut marks = common_marks(text);
    marks.retain(|&mark| mark != "," || is_common(text, has_comma));
    let has_spaces = is_common(text, is_spaced);
    let separators = marks.iter().map(|mark| Separator::Mark(mark));
    let mut cuts = separators.chain(has_spaces.then_some(Separator::Space)).map(|it| text.cut(it));
    let has_bars = || marks.contains(&"|").then(|| text.cut(Separator::Mark("|")));
    let found = cuts.find(|cut| has_words_with_numbers(&cut.grid));
    found.or_else(|| has_bars().filter(|cut| has_ids_or_tags(&cut.grid))).unwrap_or_else(|| {
        text.cut(match marks.iter().find(|mark| [";", ","].contains(mark)) {
            Some(mark) => Separator::Mark(mark),
            None if has_spaces || has_columns => Separator::Space,
            // A list of one column gets the tab, so that a stray second column is noticed.
            None => TAB,
        })
    })
}

/// Whether there is more to the rows than the parts of words, as in `Haus|tür`.
fn has_ids_or_tags(grid: &Grid) -> bool {
    let rows = grid.rows();
    let is_no_part = |column: usize| {
        let cells =
            Vec::from_iter(sample(&rows).map(|row| row.cell(column)).filter(|it| !it.is_empty()));
        2 * cells.len() <= sample(&rows).count() || Content::of(&cells, false) != Content::Words
    };
    rows.first().is_some_and(|first| {
        let is_even = rows.iter().all(|row| row.cells.len() == first.cells.len());
        let is_named = first.filled().all(|cell| Name::of(cell).is_some());
        is_even && (is_named || (0..first.cells.len()).any(is_no_part))
    })
}

fn has_words_with_numbers(grid: &Grid) -> bool {
    let fits = |row: &Row| {
        let cells = row.filled().skip(usize::from(grid.is_tally));
        cells.clone().any(is_number) && !cells.clone().all(is_number)
    };
    share(sample(&grid.rows()), fits) >= 0.5
}

fn cut_pairs<'a>(text: &Delimited<'a>) -> Result<Cut<'a>> {
    let marks = common_marks(text);
    let spaced = text.cut(Separator::Space);
    let uneven = first_uneven_line(&spaced.grid);
    let cuts = marks.iter().map(|mark| text.cut(Separator::Mark(mark)));
    let mut ranked: Vec<_> = cuts.map(|cut| (fit(&cut, &marks), cut)).collect();
    ranked.sort_by(|left, right| right.0.total_cmp(&left.0));
    let mut ranked = ranked.into_iter();
    match (ranked.next(), ranked.next(), uneven) {
        (None, _, Some(line)) => Err(Error::invalid(
            "the lines differ in their number of words, so the columns need tabs or commas",
        )
        .at_line(line)),
        (None, _, None) => Ok(spaced),
        (Some((best, _)), _, None) if fit(&spaced, &marks) > best + LEAST_LEAD => Ok(spaced),
        (Some((best, cut)), Some((next, rival)), _) if best < next + LEAST_LEAD => {
            Err(ambiguous([&cut, &rival]))
        }
        (Some((_, cut)), ..) => Ok(cut),
    }
}

/// A header may lack the name of the first column, as R writes it.
fn first_uneven_line(grid: &Grid) -> Option<usize> {
    let rows = grid.rows();
    let is_numbered = rows.len() > 1 && rows[1..].iter().all(|row| is_number(row.cell(0)));
    let has_short_header = is_numbered && rows[0].cells.len() + 1 == rows[1].cells.len();
    let rows = &rows[usize::from(has_short_header)..];
    rows.iter().find(|row| row.cells.len() != rows[0].cells.len()).map(|row| row.line)
}

/// How well rows look like pairs: 1 for having two words, plus their likeness, less penalties.
fn fit(cut: &Cut, marks: &[&str]) -> f64 {
    let rank = |mark: &str| CSV_MARKS.iter().position(|&usual| usual == mark).unwrap_or(usize::MAX);
    let own_rank = rank(&cut.separator.to_string());
    let penalty = |cell: &str| {
        let held = marks.iter().filter(|&&mark| cell.contains(mark));
        let each =
            held.map(|mark| if rank(mark) < own_rank { RARER_MARK_PENALTY } else { SMALL_PENALTY });
        each.fold(0.0, f64::max)
    };
    let rows = cut.grid.rows();
    let mut widths: Vec<_> = sample(&rows).map(|row| row.cells.len()).collect();
    widths.sort_unstable();
    let row_fit = |row: &Row| {
        let words =
            Vec::from_iter(row.filled().filter(|cell| !is_number(cell)).take(MOST_COMPARED));
        let pairs = (0..words.len()).flat_map(|last| (0..last).map(move |first| (first, last)));
        let pair_fit = |(first, last): (usize, usize)| {
            1.0 + likeness(words[first], words[last]) - penalty(words[first]) - penalty(words[last])
        };
        let is_uneven = row.cells.len() != widths[widths.len() / 2];
        pairs.map(pair_fit).fold(0.0, f64::max) - SMALL_PENALTY * f64::from(is_uneven)
    };
    mean(sample(&rows).map(row_fit))
}

fn ambiguous(cuts: [&Cut; 2]) -> Error {
    let (mut advice, mut line) = (Advice::default(), 1);
    for (cut, link) in cuts.into_iter().zip(["", ", and "]) {
        let rows = cut.grid.rows();
        let example = rows.iter().find(|row| row.cells.len() > 1);
        let cells = example.iter().flat_map(|row| row.filled().take(MOST_COMPARED).map(quoted));
        advice = advice.text(link).setting("separator", cut.separator);
        advice = advice.text(format_args!(" reads [{}]", Vec::from_iter(cells).join(", ")));
        line = example.map_or(line, |row| row.line);
    }
    Error::invalid("it is not clear what separates the columns").advising(advice).at_line(line)
}
