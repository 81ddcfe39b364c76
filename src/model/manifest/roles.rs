//! The keys of a manifest that say how running text is treated.

use std::collections::BTreeMap;
use std::ops::Range;

use super::files::Folder;
use super::table::Table;
use crate::formats::text::TextFile;
use crate::model::ModelBuilder;
use crate::model::roles::{check_language, first_run};
use crate::model::word_rows::WordRows;
use crate::text::TextHandling;
use crate::text::case::is_capital;
use crate::{Error, Options, Result};

/// What the manifest says of a stage being the lexicon.
#[derive(Clone, Copy)]
pub(super) struct LexiconMark {
    /// Its `lexicon` key.
    pub(super) given: Option<bool>,
    /// Whether it is a word list or a speller's lexicon.
    pub(super) lists_words: bool,
    /// Whether it is a machine that might be one, for all that its arcs show.
    pub(super) may_list_words: bool,
}

/// The top-level keys.
pub(super) struct RoleKeys {
    pub(super) language: Option<String>,
    prose: Option<bool>,
    change_listed_words: Option<bool>,
    suggestion_beam: Option<f64>,
    remembered: Vec<String>,
    confusions: Vec<TextFile>,
}

impl RoleKeys {
    pub(super) fn parse(table: &mut Table, folder: Folder) -> Result<Self> {
        let checked_tag = |tag: String| check_language(&tag).map(|()| tag).map_err(Error::invalid);
        let checked_width =
            |width| Options::new().beam(width).check().map(|()| width).map_err(Error::invalid);
        Ok(Self {
            language: table.take_with("language", checked_tag)?,
            prose: table.take("prose")?,
            change_listed_words: table.take("change-listed-words")?,
            suggestion_beam: table.take_with("suggestion-beam", checked_width)?,
            remembered: table.take("remembered")?.unwrap_or_default(),
            confusions: folder
                .take_files(table, "confusions", None)
                .map_err(Error::advising_utf8)?,
        })
    }

    pub(super) fn apply(
        self,
        mut builder: ModelBuilder,
        text: TextHandling,
    ) -> Result<ModelBuilder> {
        let roles = builder.roles_mut();
        roles.suggestion_beam = self.suggestion_beam;
        roles
            .remembered
            .extend(self.remembered.iter().map(|word| text.prepare(word).text().into()));
        roles.remembered.sort_unstable();
        roles.confusions = confusions(&self.confusions, text)?;
        let builder = self.language.into_iter().fold(builder, ModelBuilder::language);
        let builder =
            self.change_listed_words.into_iter().fold(builder, ModelBuilder::change_listed_words);
        Ok(self.prose.into_iter().fold(builder, ModelBuilder::for_prose))
    }
}

/// Each line has words that are written for each other, or `a -> b c` if only `a` is written for the
/// others.
fn confusions(files: &[TextFile], text: TextHandling) -> Result<WordRows> {
    let mut rows = BTreeMap::<String, Vec<String>>::new();
    let words = |part: &str| {
        Vec::from_iter(part.split_whitespace().map(|word| text.prepare(word).text().to_owned()))
    };
    for file in files {
        for (number, line) in
            file.lines().filter(|(_, line)| !line.trim().is_empty() && !line.starts_with('#'))
        {
            let (written, meant) = line.split_once("->").unwrap_or((line, line));
            let (written, meant) = (words(written), words(meant));
            if written.is_empty() || meant.iter().all(|word| *word == written[0]) {
                let cause = "a line of confusions needs two words or more, as in `then than` or `dye -> die`";
                return Err(Error::invalid(cause).at_line(number).in_file(file.name()));
            }
            for word in written {
                let others: Vec<_> =
                    meant.iter().filter(|&other| *other != word).cloned().collect();
                rows.entry(word).or_default().extend(others);
            }
        }
    }
    Ok(WordRows::new(&rows))
}

/// The stages that are marked as the lexicon, or else the first word lists, or else the first
/// machines that look like one.
pub(super) fn lexicon(marks: &[LexiconMark]) -> Result<Range<usize>> {
    let given: Vec<_> =
        (0..marks.len()).filter(|&stage| marks[stage].given == Some(true)).collect();
    if let (Some(&first), Some(&last)) = (given.first(), given.last()) {
        if given.len() != last - first + 1 {
            return Err(Error::invalid("the stages with `lexicon = true` must follow each other"));
        }
        return Ok(first..last + 1);
    }
    let run = |holds: fn(&LexiconMark) -> bool| {
        first_run(&Vec::from_iter(marks.iter().map(|mark| mark.given.is_none() && holds(mark))))
    };
    let lists = run(|mark| mark.lists_words);
    Ok(if lists.is_empty() { run(|mark| mark.may_list_words) } else { lists })
}

/// Whether the manifest says which stages are the lexicon, by their type or by a key.
pub(super) fn names_lexicon(marks: &[LexiconMark]) -> bool {
    marks.iter().any(|mark| mark.lists_words || mark.given.is_some())
}

/// The capitals of the `listed` words. A word in `overruling` has only the forms given there.
pub(super) fn capitals<'a>(
    listed: impl Iterator<Item = &'a str> + Clone,
    overruling: impl Iterator<Item = &'a str> + Clone,
    text: TextHandling,
) -> WordRows {
    let mut words = forms_by_word(listed, text);
    words.append(&mut forms_by_word(overruling, text));
    WordRows::new(&words)
}

fn forms_by_word<'a>(
    forms: impl Iterator<Item = &'a str> + Clone,
    text: TextHandling,
) -> BTreeMap<String, Vec<String>> {
    let mut words = BTreeMap::<_, Vec<_>>::new();
    for form in forms.clone().filter(|form| form.contains(is_capital)) {
        let known = words.entry(text.prepare(form).text().to_owned()).or_default();
        let form = text.normalization.apply(form).into_owned();
        known.extend((!known.contains(&form)).then_some(form));
    }
    for form in forms.filter(|form| !form.contains(is_capital)) {
        let form = text.normalization.apply(form);
        if let Some(known) = words.get_mut(&*form).filter(|known| known[0] != form) {
            known.insert(0, form.into_owned());
        }
    }
    words
}
