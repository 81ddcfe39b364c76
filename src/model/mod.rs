//! What an embedder holds: a cascade with its text handling and its default limits.

mod builder;
mod cache;
pub(crate) mod dictionary;
#[cfg(feature = "builtin")]
pub(crate) mod embedded;
mod file;
mod lattice_lookup;
pub(crate) mod lexicon;
mod load;
mod lookup;
#[cfg(feature = "formats")]
mod manifest;
pub(crate) mod memory;
pub(crate) mod roles;
mod searcher;
mod settings;
pub(crate) mod sums;
pub(crate) mod unlisted;
pub(crate) mod user_cache;
pub(crate) mod word_model;
pub(crate) mod word_rows;

use std::fmt;
use std::sync::{Arc as Shared, Mutex, OnceLock, PoisonError};

pub use builder::ModelBuilder;
pub use lookup::{Candidate, Lookup};
pub use searcher::{Results, Searcher};

pub(crate) use searcher::MAX_K;
pub(crate) use settings::Settings;

use crate::cascade::Cascade;
use crate::fst::only_char;
use crate::grammar::affix::Dictionary;
use crate::search::{Engine, Search};
use crate::text::Prepared;
use crate::text::alphabet::Alphabet;
use crate::{Options, Result, Tokens};
use word_model::{Context, ContextScales, WordModel};

/// Scratch memory that a lookup has grown past this many queued paths is freed, not kept.
const LARGEST_KEPT_SEARCH: u64 = 100_000;

/// A cascade, ready for lookups. It is immutable, cheap to clone, and shared freely by threads.
///
/// ```
/// # #[cfg(feature = "builtin")] {
/// let model = phifst::Model::load("en")?;
/// assert_eq!(model.lookup("recieve", 3)?.results[0].output, "receive");
/// # }
/// # Ok::<(), phifst::Error>(())
/// ```
#[derive(Clone)]
pub struct Model(Shared<Parts>);

struct Parts {
    engine: Engine,
    settings: Settings,
    alphabet: OnceLock<Alphabet>,
    /// Scratch memory that no lookup is using, so that even one-off lookups allocate little.
    #[expect(clippy::vec_box, reason = "a search is large, and moves in and out for every lookup")]
    spare_searches: Mutex<Vec<Box<Search>>>,
}

impl Model {
    /// A builder without stages.
    pub fn builder() -> ModelBuilder {
        ModelBuilder::default()
    }

    /// The `k` best results for `word`, within the model's default limits.
    ///
    /// # Errors
    ///
    /// As [`lookup_with`](Self::lookup_with).
    pub fn lookup(&self, word: &str, k: usize) -> Result<Lookup> {
        self.lookup_with(word, &Options::new().k(k))
    }

    /// The best results for `word`.
    ///
    /// # Errors
    ///
    /// If a limit makes no sense, the word is past a [limit](crate::ErrorKind::Limit), or a cycle
    /// of negative cost leaves no output the cheapest. A word without results is no error.
    pub fn lookup_with(&self, word: &str, options: &Options) -> Result<Lookup> {
        let mut search = self.borrow_search();
        let answer = self.lookup_in(&mut search, word, options);
        self.return_search(search);
        answer
    }

    /// The answers for many words, in their order, found on all cores.
    ///
    /// # Errors
    ///
    /// Each word fails by itself, as for [`lookup_with`](Self::lookup_with).
    #[cfg(feature = "parallel")]
    pub fn lookup_batch<Word: AsRef<str> + Sync>(
        &self,
        words: &[Word],
        options: &Options,
    ) -> Vec<Result<Lookup>> {
        use rayon::prelude::*;

        let lookup = |searcher: &mut Searcher, word: &Word| searcher.lookup(word.as_ref(), options);
        words.par_iter().map_init(|| self.searcher(), lookup).collect()
    }

    /// A searcher, which can cache answers and give results one by one.
    pub fn searcher(&self) -> Searcher {
        Searcher::new(self.clone())
    }

    /// What the model is for, in its maker's words.
    pub fn description(&self) -> &str {
        &self.settings().description
    }

    /// The language of the model's words, as a BCP 47 tag, if its maker has named it.
    pub fn language(&self) -> Option<&str> {
        self.roles().language.as_deref()
    }

    /// Whether the model has a word model, with which running text is read sentence by sentence.
    pub fn has_context(&self) -> bool {
        self.settings().context.is_some()
    }

    /// The first call opens it, and fails if that part of the file is damaged.
    pub(crate) fn word_model(&self) -> Result<Option<&WordModel>> {
        self.settings().context.as_ref().map(Context::word_model).transpose()
    }

    /// `None` for a model without context.
    pub(crate) fn context_scales(&self) -> Option<&ContextScales> {
        self.has_context().then_some(&self.settings().scales)
    }

    /// The names of the stages, in order.
    pub fn stage_names(&self) -> impl ExactSizeIterator<Item = &str> {
        self.cascade().stages().iter().map(|stage| stage.name.as_str())
    }

    fn new(mut engine: Engine, settings: Settings) -> Self {
        engine.filter = settings.verdicts.as_ref().map(dictionary::Verdicts::filter);
        let (alphabet, spare_searches) = Default::default();
        Self(Shared::new(Parts { engine, settings, alphabet, spare_searches }))
    }

    pub(crate) fn engine(&self) -> &Engine {
        &self.0.engine
    }

    pub(crate) fn cascade(&self) -> &Cascade {
        self.0.engine.cascade()
    }

    pub(crate) fn settings(&self) -> &Settings {
        &self.0.settings
    }

    pub(crate) fn roles(&self) -> &roles::Roles {
        &self.0.settings.roles
    }

    /// The characters of the model's words. A longer symbol among characters is a tag, not a word.
    pub(crate) fn alphabet(&self) -> &Alphabet {
        self.0.alphabet.get_or_init(|| {
            let cascade = self.cascade();
            let names = cascade.symbols().iter().map(|(_, name)| name);
            let is_text =
                |name: &&str| cascade.tokens() == Tokens::Words || only_char(name).is_some();
            let converted = self.speller().into_iter().flat_map(Dictionary::converted_letters);
            Alphabet::new(names.filter(is_text).flat_map(str::chars).chain(converted))
        })
    }

    /// The Hunspell dictionary that says which words are right, if there is one.
    pub(crate) fn dictionary(&self) -> Option<&Dictionary> {
        Some(&self.settings().verdicts.as_ref()?.dictionary)
    }

    /// The dictionary that converts the input and the results, if there is one.
    pub(crate) fn speller(&self) -> Option<&Dictionary> {
        self.settings().verdicts.as_ref()?.speller()
    }

    /// `word` as the cascade reads it.
    pub(crate) fn prepare<'a>(&self, word: &'a str) -> Prepared<'a> {
        self.settings().text.prepare(word)
    }

    /// `options`, with the model's defaults where they are silent.
    pub(crate) fn complete(&self, options: &Options) -> Options {
        options.or(&self.settings().defaults)
    }

    fn borrow_search(&self) -> Box<Search> {
        let spare = self.0.spare_searches.lock().unwrap_or_else(PoisonError::into_inner).pop();
        spare.unwrap_or_default()
    }

    fn return_search(&self, search: Box<Search>) {
        if search.most_pushes() <= LARGEST_KEPT_SEARCH {
            self.0.spare_searches.lock().unwrap_or_else(PoisonError::into_inner).push(search);
        }
    }
}

impl fmt::Debug for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Model").field(&self.stage_names().collect::<Vec<_>>()).finish()
    }
}
