//! What a model's stages are for, and how it is to treat running text. No lookup depends on these.

use std::ops::Range;

use super::memory::{TRAINED_STAGE, memory_branch};
use super::unlisted::UnlistedCosts;
use super::word_rows::WordRows;
use crate::cascade::{Cascade, Stage};
use crate::fst::{Fst, Properties, StateId, StoredArc};
use crate::storage::{SectionReader, SectionWriter};
use crate::{Error, Result};

#[derive(Clone, Default)]
pub(crate) struct Roles {
    /// The stages that accept the right words; empty if there are none.
    pub(crate) lexicon: Range<usize>,
    /// The state from which the first stage of a trained model holds its training pairs.
    pub(crate) trained_memory: Option<StateId>,
    /// Further texts that the model has an answer for, though they look like abbreviations, signs
    /// or two words. Prepared and sorted.
    pub(crate) remembered: Vec<String>,
    /// Whether names, numerals and code in running text are kept from the model.
    pub(crate) is_for_prose: bool,
    /// Whether a listed word may be the old spelling of another, as "bee" is of "be".
    pub(crate) changes_listed_words: bool,
    /// A BCP 47 tag.
    pub(crate) language: Option<String>,
    /// How far behind the best result a suggestion may be.
    pub(crate) suggestion_beam: Option<f64>,
    /// For each folded word that is listed with a capital, all the forms in which it is listed. A
    /// model that folds case would lose them otherwise.
    pub(crate) capitals: WordRows,
    /// For a prepared word, those that it is often written for.
    pub(crate) confusions: WordRows,
    pub(crate) unlisted: Option<UnlistedCosts>,
}

impl Roles {
    /// Such a file stores no roles, so they are worked out from its stages when it is opened.
    pub(super) fn of_format_version_1(cascade: &Cascade, fold_case: bool) -> Self {
        let first = cascade.stages().first().filter(|stage| stage.name == TRAINED_STAGE);
        let trained_memory = first.and_then(Stage::stored).and_then(memory_branch);
        let lexicon = if trained_memory.is_some() { 0..0 } else { usual_lexicon(cascade) };
        let was_for_prose = fold_case && cascade.stages().len() > 1;
        let is_for_prose = was_for_prose || trained_memory.is_some() || !lexicon.is_empty();
        let changes_listed_words = !fold_case;
        Self { lexicon, trained_memory, is_for_prose, changes_listed_words, ..Self::default() }
    }

    /// Fails if a role does not fit the stages.
    pub(super) fn check(&self, cascade: &Cascade) -> Result<()> {
        let stages = cascade.stages();
        if stages.get(self.lexicon.clone()).is_none() {
            let (lexicon, count) = (&self.lexicon, stages.len());
            let cause = format!("the lexicon cannot be stages {lexicon:?} of only {count}");
            return Err(Error::usage(cause));
        }
        let first_states = stages[0].stored().map_or(0, |first| first.state_count());
        if self.trained_memory.is_some_and(|state| state.index() >= first_states) {
            return Err(Error::usage("the memory is no state of the first stage"));
        }
        if let Some(width) = self.suggestion_beam.filter(|width| width.is_nan() || *width < 0.0) {
            return Err(Error::usage(format!("a beam must be zero or more, not {width}")));
        }
        self.language.as_deref().map_or(Ok(()), check_language)
    }

    pub(super) fn write(&self, writer: &mut SectionWriter) {
        writer.value([self.lexicon.start as u32, self.lexicon.end as u32]);
        writer.table(self.trained_memory.as_slice());
        writer.texts(self.remembered.iter().map(String::as_str));
        writer.value([self.is_for_prose, self.changes_listed_words].map(u32::from));
        writer.texts(self.language.as_deref());
        writer.table(self.suggestion_beam.as_slice());
        self.capitals.write(writer);
        self.confusions.write(writer);
        writer.optional(self.unlisted.as_ref(), |writer, costs| costs.write(writer));
    }

    pub(super) fn read(reader: &mut SectionReader) -> Result<Self> {
        let [first, end] = reader.value::<[u32; 2]>()?;
        let (trained_memory, remembered) = (reader.table()?.first().copied(), reader.texts()?);
        let [is_for_prose, changes_listed_words] =
            reader.value::<[u32; 2]>()?.map(|flag| flag != 0);
        Ok(Self {
            lexicon: first as usize..end as usize,
            trained_memory,
            remembered,
            is_for_prose,
            changes_listed_words,
            language: reader.texts()?.pop(),
            suggestion_beam: reader.table()?.first().copied(),
            capitals: WordRows::read(reader)?,
            confusions: WordRows::read(reader)?,
            unlisted: reader.optional(UnlistedCosts::read)?,
        })
    }
}

/// The lexicon of a model whose maker has not named one.
pub(super) fn usual_lexicon(cascade: &Cascade) -> Range<usize> {
    let stages = cascade.stages().iter();
    first_run(&Vec::from_iter(stages.map(|stage| stage.stored().is_some_and(may_list_words))))
}

/// Whether a machine is an acceptor that lets only some texts through. With φ or ρ arcs, as in a
/// language model, it lets anything through.
pub(super) fn may_list_words(machine: &Fst) -> bool {
    let is_open = machine.is(Properties::HAS_RHO) || machine.is(Properties::HAS_FALLBACK);
    let copies = |arc: &StoredArc| arc.input == arc.output || arc.output.as_flag().is_some();
    let has_flags = !machine.flags().is_empty();
    !is_open
        && (machine.is(Properties::ACCEPTOR) || has_flags && machine.all_arcs().iter().all(copies))
}

/// The first run of marked stages that follows an unmarked one, or else the run at the start: a
/// list before the editor holds what is read, not what is right.
pub(super) fn first_run(marks: &[bool]) -> Range<usize> {
    let run_from =
        |start: usize| start..start + marks[start..].iter().take_while(|&&is| is).count();
    let leading = run_from(0);
    (leading.end..marks.len()).map(run_from).find(|run| !run.is_empty()).unwrap_or(leading)
}

/// Fails unless `tag` has the form of a BCP 47 tag.
pub(crate) fn check_language(tag: &str) -> Result<()> {
    let is_subtag = |part: &str| {
        (1..=8).contains(&part.len()) && part.bytes().all(|byte| byte.is_ascii_alphanumeric())
    };
    let language = tag.split('-').next().unwrap_or_default();
    let is_code = language.len() <= 3 && language.bytes().all(|byte| byte.is_ascii_alphabetic());
    if is_code && tag.split('-').all(is_subtag) {
        return Ok(());
    }
    Err(Error::usage(format!("{tag:?} is no language tag; those are like en, de-AT and gmh")))
}
