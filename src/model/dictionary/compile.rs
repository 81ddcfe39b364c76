//! The stages of a dictionary, and the speller that consists of them.

use std::path::Path;

use super::progress::{Progress, Step};
use super::{Part, Verdicts};
use crate::formats::hunspell::DictionaryFiles;
use crate::formats::word_list::Entry;
use crate::fst::Fst;
use crate::grammar::affix::{Compiler, LexiconOptions};
use crate::model::roles::check_language;
use crate::model::user_cache::CacheEntry;
use crate::storage::Bytes;
use crate::{Error, Model, Normalization, Options, Result};

/// A result may cost this much above an uncounted word: two dear edits, or three cheap ones. A
/// common word can be further away, and a compound not as far.
const MOST_EDITING: f64 = 20.0;
/// Results that are further behind the best than this are seldom what was meant, and finding them
/// would take most of the time.
const BEAM: f64 = 8.0;

pub(crate) struct Stages {
    /// Only a [`Part::Speller`] has one.
    pub(crate) editor: Option<Fst>,
    pub(crate) lexicon: Fst,
    pub(crate) verdicts: Verdicts,
    /// The limits that suit the editor.
    pub(crate) defaults: Options,
    /// A BCP 47 tag, from `LANG` or the files' name.
    pub(crate) language: Option<String>,
    description: String,
    progress: Progress,
}

impl Stages {
    /// `counts` may be empty, and a word without a count counts once. Fails if the files cannot be
    /// read, or make too large a machine.
    pub(crate) fn new(files: &DictionaryFiles, counts: Vec<Entry>, part: Part) -> Result<Self> {
        let (parsed, name) = (files.read()?, files.name());
        let progress = Progress(name.clone());
        progress.report(Step::Forms);
        let counts: Vec<_> = counts.into_iter().map(|(word, n)| (word, n.unwrap_or(1.0))).collect();
        let compiler = Compiler::new(parsed.source);
        let (folds_case, is_for_speller) = (part == Part::FoldedLexicon, part == Part::Speller);
        let options = LexiconOptions { counts: &counts, folds_case, is_for_speller };
        let lexicon = compiler.lexicon(options).map_err(|error| error.in_file(&files.affixes))?;
        progress.report(Step::Edits);
        let title =
            if parsed.title.is_empty() { String::new() } else { format!(" ({})", parsed.title) };
        Ok(Self {
            editor: is_for_speller.then(|| compiler.editor(&lexicon.fst)).transpose()?,
            defaults: Options::new()
                .max_cost((lexicon.uncounted_cost + MOST_EDITING).round())
                .beam(BEAM),
            lexicon: lexicon.fst,
            verdicts: Verdicts::new(compiler.into_dictionary(), part),
            language: parsed.language.iter().chain([&name]).find_map(|code| language_tag(code)),
            description: format!("Spelling by the Hunspell dictionary {name}{title}"),
            progress,
        })
    }
}

/// `de_DE` as `de-DE`.
fn language_tag(code: &str) -> Option<String> {
    let tag = code.replace('_', "-");
    check_language(&tag).ok().map(|()| tag)
}

/// The dictionary's editor and lexicon as a model. It fails as [`Stages::new`] does.
pub(crate) fn speller(files: &DictionaryFiles, counts: Vec<Entry>) -> Result<Model> {
    let stages = Stages::new(files, counts, Part::Speller)?;
    stages.progress.report(Step::Index);
    let mut builder = Model::builder().description(stages.description);
    if let Some(editor) = stages.editor {
        builder = builder.stage("edits", editor);
    }
    if let Some(tag) = stages.language {
        builder = builder.language(tag);
    }
    builder
        .stage("words", stages.lexicon)
        .normalization(Normalization::Nfc)
        .defaults(stages.defaults)
        .verdicts(stages.verdicts)
        .build()
}

/// The [`speller`] without counts, from the user's cache unless one of its files has changed.
pub(in crate::model) fn cached_speller(
    files: &DictionaryFiles,
    open: fn(&Path) -> Result<Bytes>,
) -> Result<Model> {
    let stamp = |path: &Path| {
        let metadata = path.metadata().map_err(|cause| Error::io(path, cause))?;
        Ok((path.canonicalize().ok(), metadata.len(), metadata.modified().ok()))
    };
    let stamps: Result<_> =
        stamp(&files.words).and_then(|words| Ok((words, stamp(&files.affixes)?)));
    let entry = CacheEntry::new(&format!("hunspell-{}", files.name()), stamps?);
    entry.load_or_compile(open, || speller(files, Vec::new()))
}
