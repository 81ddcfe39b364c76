//! The `[unlisted]` of a manifest: what it costs to leave a word that the lexicon lacks.

use super::files::Folder;
use super::table::Table;
use crate::formats::{TableOptions, word_list};
use crate::grammar::Ngram;
use crate::model::unlisted::{UnlistedCosts, UnlistedTerms};
use crate::text::TextHandling;
use crate::{Error, Result, formats};

const LETTER_ORDER: usize = 4;
/// The letter model is estimated from an even sample of about this many words.
const SAMPLED_WORDS: usize = 40_000;

pub(super) fn read(
    mut tables: Vec<Table>,
    folder: Folder,
    text: TextHandling,
) -> Result<Option<UnlistedCosts>> {
    let Some(mut table) = tables.pop() else { return Ok(None) };
    let line = table.line();
    let fault = |cause| Err(Error::invalid(cause).at_line(line));
    let encoding = table.take("encoding")?;
    let lists = folder.take_tables(&mut table, "words", encoding)?;
    let rules = folder.take_files(&mut table, "rules", encoding)?;
    let terms: UnlistedTerms = table.rest()?;
    if !tables.is_empty() {
        return fault("a manifest may have only one [unlisted]");
    } else if lists.is_empty() {
        return fault("[unlisted] needs `words`, to learn from what words look like");
    } else if !terms.are_finite() {
        return fault("the numbers of [unlisted] must be finite");
    }
    let mut words = Vec::new();
    for list in &lists {
        words
            .extend(word_list::read(list, &TableOptions::new())?.into_iter().map(|(word, _)| word));
    }
    words.retain(|word| !word.contains(' '));
    let sample = words.iter().step_by(words.len() / SAMPLED_WORDS + 1);
    let prepare = |word: &str| text.prepare(word).text().to_owned();
    let letters = Ngram::new(LETTER_ORDER).build(sample.map(|word| prepare(word)));
    let respelling =
        (!rules.is_empty()).then(|| formats::rules::read_all(&rules, &prepare)?.build());
    let costs = || UnlistedCosts::new(terms, letters?, respelling.transpose()?);
    costs().map(Some).map_err(|error| error.at_line(line))
}
