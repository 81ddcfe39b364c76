//! Finding the columns of the source, the target and the count.
//!
//! Names in a header come first. Where they are missing or fit several columns, content decides: a
//! source resembles its target, and ids, places and tags resemble neither.

use hashbrown::HashSet;

use crate::formats::table::{ALIKE, Column, ColumnIndex, Content, Numbers, Role, Table, is_whole};
use crate::formats::text::quoted;
use crate::{Error, Result};

/// Columns below this likeness have no more in common than unrelated words have by chance.
const RELATED: f64 = 0.4;
/// How many columns of text are compared with each other.
const MOST_COMPARED: usize = 16;
/// In so few rows, counts may ascend or be nearly equal by chance.
const SHORT_TABLE: usize = 4;
const PARTS: [&str; 3] = ["source", "target", "count"];

/// A source's column and a target's.
type Sides = (ColumnIndex, ColumnIndex);

#[derive(Clone, Copy, Debug)]
pub(super) struct Layout {
    pub(super) source: ColumnIndex,
    pub(super) target: ColumnIndex,
    pub(super) count: Option<ColumnIndex>,
}

impl Layout {
    pub(super) fn chosen(table: &Table, choice: &str) -> Result<Self> {
        match table.chosen(choice)?[..] {
            [source, target] => Ok(Self { source, target, count: None }),
            [source, target, count] => Ok(Self { source, target, count: Some(count) }),
            _ => Err(Error::usage("the columns of pairs are SOURCE,TARGET or SOURCE,TARGET,COUNT")),
        }
    }

    /// `is_tally` says that the first column comes from `uniq -c`.
    pub(super) fn find(table: &Table, is_tally: bool) -> Result<Self> {
        let (source, target) = match named_sides(table)? {
            Some(sides) => sides,
            None => unnamed_sides(table, is_tally)?,
        };
        let named = named_count(table, (source, target))?.or(is_tally.then_some(0));
        let count = named.or_else(|| unnamed_count(table, (source, target)));
        let reading = Vec::from_iter([source, target].into_iter().chain(count));
        let is_numeral = |side: ColumnIndex| {
            table.columns.get(side).is_some_and(|it| matches!(it.content, Content::Numbers(_)))
        };
        let is_guess = count != named || is_numeral(source) || is_numeral(target);
        table.report(&reading, &PARTS, is_guess);
        Ok(Self { source, target, count })
    }
}

fn named_sides(table: &Table) -> Result<Option<Sides>> {
    let (sources, targets) = (table.with_role(Role::Source), table.with_role(Role::Target));
    let words = table.with_role(Role::Word);
    let unnamed = table.select(|column| column.role.is_none() && column.content.is_text());
    let others = if words.is_empty() { &unnamed } else { &words };
    let candidates = match (sources.is_empty(), targets.is_empty()) {
        (true, true) => return Ok(None),
        (true, false) => product(others, &targets),
        (false, true) => product(&sources, others),
        (false, false) => product(&sources, &targets),
    };
    let mut best = likeliest(table, candidates);
    // `source` may as well head the names of corpora, beside words under another name.
    if let [(source, target)] = best[..]
        && table.likeness(source, target) < RELATED
    {
        let rivals = product(&[&words[..], &unnamed].concat(), &[target]).into_iter();
        let rivals = Vec::from_iter(rivals.filter(|&(from, to)| table.likeness(from, to) >= ALIKE));
        let names_things = table.columns[source].content != Content::Words;
        if names_things && !rivals.is_empty() {
            best.clear();
        }
        best.extend(rivals);
    }
    match best[..] {
        [] => Ok(None),
        [only] => Ok(Some(only)),
        _ => Err(ambiguous(table, &best)),
    }
}

fn product(sources: &[ColumnIndex], targets: &[ColumnIndex]) -> Vec<Sides> {
    let with_targets = |&source| targets.iter().take(MOST_COMPARED).map(move |&to| (source, to));
    sources.iter().take(MOST_COMPARED).flat_map(with_targets).collect()
}

/// The candidates whose sides are related, or failing that, whose sides are both words. Those that
/// give the same pairs count once.
fn likeliest(table: &Table, mut candidates: Vec<Sides>) -> Vec<Sides> {
    let is_related = |&(source, target): &Sides| table.likeness(source, target) >= RELATED;
    let are_words = |&(source, target): &Sides| {
        [source, target].iter().all(|&side| table.columns[side].content == Content::Words)
    };
    if candidates.iter().any(is_related) {
        candidates.retain(is_related);
    }
    if candidates.iter().any(are_words) {
        candidates.retain(are_words);
    }
    let (sources, targets): (Vec<_>, Vec<_>) = candidates.iter().copied().unzip();
    let (sources, targets) = (table.distinct(&sources), table.distinct(&targets));
    candidates.retain(|(source, target)| sources.contains(source) && targets.contains(target));
    candidates
}

/// Without names, the source stands before its target.
fn unnamed_sides(table: &Table, is_tally: bool) -> Result<Sides> {
    let may_be_a_side = |column: &Column| {
        matches!(column.role, None | Some(Role::Source | Role::Target | Role::Word | Role::Lemma))
    };
    let mut texts = table.select(|column| may_be_a_side(column) && column.content.is_text());
    texts.truncate(MOST_COMPARED);
    if let [source, target] = texts[..] {
        return Ok((source, target));
    } else if texts.len() < 2 {
        // Numerals are a side of pairs such as `21,twenty-one`, if nothing else is.
        let columns = (usize::from(is_tally)..table.columns.len().max(2)).collect::<Vec<_>>();
        let are_sides = table.columns.iter().all(may_be_a_side);
        return match columns[..] {
            [source, target] if are_sides => Ok((source, target)),
            [_, _, _, ..] if are_sides => Err(ambiguous(table, &ordered_pairs(&columns))),
            _ => Err(no_pairs()),
        };
    }
    let related = related_columns(table, &texts);
    let distinct = table.distinct(&related);
    match distinct[..] {
        [_] => Ok((related[0], related[1])),
        [source, target] => Ok((source, target)),
        [source, target, ref later @ ..] if is_nearest(table, (source, target), later) => {
            Ok((source, target))
        }
        [] => unrelated_sides(table, &texts),
        _ => Err(ambiguous(table, &ordered_pairs(&distinct))),
    }
}

fn ordered_pairs(columns: &[ColumnIndex]) -> Vec<Sides> {
    let mut pairs = product(columns, columns);
    pairs.retain(|(source, target)| source < target);
    pairs
}

/// The columns that resemble another. Two columns of ids or of tags may be alike too, so those
/// count only if no words are.
fn related_columns(table: &Table, texts: &[ColumnIndex]) -> Vec<ColumnIndex> {
    let is_words = |column: ColumnIndex| table.columns[column].content == Content::Words;
    let scored = ordered_pairs(texts).into_iter().map(|it| (it, table.likeness(it.0, it.1)));
    let scored = Vec::from_iter(scored);
    let has_two_words = texts.iter().filter(|&&column| is_words(column)).count() >= 2;
    for least_words in (usize::from(has_two_words)..=2).rev() {
        let has_words = |(left, right)| {
            usize::from(is_words(left)) + usize::from(is_words(right)) >= least_words
        };
        let tier = scored.iter().filter(|(sides, _)| has_words(*sides));
        if tier.clone().any(|&(_, likeness)| likeness >= ALIKE) {
            let related = tier.filter(|&&(_, likeness)| likeness >= RELATED);
            let related: HashSet<_> =
                related.flat_map(|&((left, right), _)| [left, right]).collect();
            return texts.iter().copied().filter(|column| related.contains(column)).collect();
        }
    }
    Vec::new()
}

/// Whether the target is nearer to the source than any `later` column, as in form, norm, lemma.
fn is_nearest(table: &Table, (source, target): Sides, later: &[ColumnIndex]) -> bool {
    let likeness = table.likeness(source, target);
    likeness >= ALIKE && later.iter().all(|&other| table.likeness(source, other) < likeness)
}

/// The sides of a transliteration have no letters in common.
fn unrelated_sides(table: &Table, texts: &[ColumnIndex]) -> Result<Sides> {
    let mut columns = texts.to_vec();
    let tests: [fn(&Column) -> bool; 3] = [
        |column| column.content != Content::Codes,
        |column| column.content != Content::Tags,
        |column| !column.is_sparse,
    ];
    for passes in tests {
        let passing =
            Vec::from_iter(columns.iter().copied().filter(|&it| passes(&table.columns[it])));
        if passing.len() >= 2 {
            columns = passing;
        }
    }
    match columns[..] {
        [source, target] => Ok((source, target)),
        _ => Err(ambiguous(table, &ordered_pairs(&columns))),
    }
}

fn named_count(table: &Table, (source, target): Sides) -> Result<Option<ColumnIndex>> {
    let mut counts = table.with_role(Role::Count);
    if counts.is_empty() {
        counts = table.select(|column| column.role == Some(Role::OtherCount) && column.is_whole());
    } else if counts.iter().any(|&count| table.columns[count].is_whole()) {
        counts.retain(|&count| table.columns[count].is_whole());
    }
    match table.distinct(&counts)[..] {
        [] => Ok(None),
        [only] => Ok(Some(only)),
        ref several => {
            let readings = Vec::from_iter(several.iter().map(|&count| vec![source, target, count]));
            Err(table.ambiguous("which column holds the counts", &readings, show))
        }
    }
}

/// A column of numbers that behave as counts do. A table with counts lists each pair once.
fn unnamed_count(table: &Table, (source, target): Sides) -> Option<ColumnIndex> {
    // In a short table any counts look doubtful. They are there to choose among a word's targets.
    let has_choices = || {
        let sources = HashSet::<_>::from_iter(table.body.iter().map(|row| row.cell(source)));
        table.body.len() <= SHORT_TABLE && sources.len() < table.body.len()
    };
    let counts = table.select(|column| {
        let are_counts = match column.content {
            Content::Numbers(Numbers::Counts | Numbers::Ascending) => true,
            Content::Numbers(Numbers::Doubtful) => column.index > target && has_choices(),
            _ => false,
        };
        let is_full = || table.body.iter().all(|row| is_whole(row.cell(column.index)));
        are_counts
            && column.role.is_none()
            && ![source, target].contains(&column.index)
            && is_full()
    });
    let [count] = counts[..] else { return None };
    let mut seen = HashSet::new();
    table.body.iter().all(|row| seen.insert((row.cell(source), row.cell(target)))).then_some(count)
}

fn ambiguous(table: &Table, candidates: &[Sides]) -> Error {
    let count = table.with_role(Role::Count).first().copied();
    let reading = |&(source, target): &Sides| [source, target].into_iter().chain(count).collect();
    let readings = Vec::from_iter(candidates.iter().map(reading));
    table.ambiguous("which columns hold the source and the target", &readings, show)
}

fn show(cells: &[&str]) -> String {
    let count = cells.get(2).map(|count| format!(" {count} times")).unwrap_or_default();
    format!("{} -> {}{count}", quoted(cells[0]), quoted(cells[1]))
}

pub(super) fn no_pairs() -> Error {
    Error::invalid(
        "there are no pairs; each line needs a word, a tab or comma, and what it should become",
    )
}
