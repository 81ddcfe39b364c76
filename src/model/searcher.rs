//! Looking words up, one after another, in reused memory.

use std::num::NonZeroUsize;

use hashbrown::HashSet;

use super::cache::ResultCache;
use super::{Candidate, Lookup, Model};
use crate::search::Search;
use crate::text::Prepared;
use crate::{Error, Options, Result, Stats, Status};

/// The most results that one lookup may ask for.
pub(crate) const MAX_K: usize = 1_000_000;

/// A model together with the scratch memory of one thread.
pub struct Searcher {
    model: Model,
    search: Box<Search>,
    cache: Option<ResultCache>,
}

impl Searcher {
    pub(super) fn new(model: Model) -> Self {
        Self { search: model.borrow_search(), model, cache: None }
    }

    /// Remembers the answers to this many of the most recent words; 0 for none, the default.
    #[must_use]
    pub fn with_cache(mut self, words: usize) -> Self {
        self.cache = NonZeroUsize::new(words).map(ResultCache::new);
        self
    }

    /// The best results for `word`.
    ///
    /// # Errors
    ///
    /// As [`Model::lookup_with`].
    pub fn lookup(&mut self, word: &str, options: &Options) -> Result<Lookup> {
        if let Some(answer) = self.cache.as_mut().and_then(|cache| cache.get(word, options)) {
            return Ok(answer.clone());
        }
        let answer = self.model.lookup_in(&mut self.search, word, options)?;
        if let Some(cache) = &mut self.cache {
            cache.put(word, &answer);
        }
        Ok(answer)
    }

    /// All results for `word` within the cutoffs, the best first. The search goes only as far as
    /// the results that are taken require, so `k` plays no part.
    ///
    /// ```
    /// # #[cfg(feature = "builtin")] {
    /// let mut searcher = phifst::Model::load("en")?.searcher();
    /// let mut results = searcher.results("recieve", &phifst::Options::new())?;
    /// assert_eq!(results.next().transpose()?.map(|best| best.output), Some("receive".into()));
    /// # }
    /// # Ok::<(), phifst::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a limit makes no sense, or the word is too long. What the search meets later is an item.
    pub fn results<'a>(&'a mut self, word: &'a str, options: &Options) -> Result<Results<'a>> {
        Results::begin(&self.model, &mut self.search, word, 1, &self.model.complete(options))
    }
}

impl Drop for Searcher {
    fn drop(&mut self) {
        self.model.return_search(std::mem::take(&mut self.search));
    }
}

/// The results for one word, found as they are taken. See [`Searcher::results`].
pub struct Results<'a> {
    model: &'a Model,
    search: &'a mut Search,
    word: Prepared<'a>,
    explains: bool,
    /// The outputs given so far, kept only where restoring their case can make two equal.
    given: HashSet<String>,
}

impl<'a> Results<'a> {
    fn begin(
        model: &'a Model,
        search: &'a mut Search,
        word: &'a str,
        expected: usize,
        options: &Options,
    ) -> Result<Self> {
        let word = model.prepare(word);
        let text = model.speller().map_or(word.text().into(), |it| it.internal(word.text()));
        search.begin(model.engine(), &text, expected, options)?;
        Ok(Self { model, search, word, explains: options.explain, given: HashSet::new() })
    }

    /// Once the iterator has ended, whether that is because there are no more results.
    pub fn status(&self) -> Status {
        self.search.status()
    }

    /// The work done so far.
    pub fn stats(&self) -> Stats {
        self.search.stats()
    }

    fn next_candidate(&mut self) -> Result<Option<Candidate>> {
        let engine = self.model.engine();
        while let Some(found) = self.search.next(engine)? {
            let stages =
                if self.explains { self.search.explain(engine, &found)? } else { Vec::new() };
            let output = self.model.present(found.output, &self.word);
            if !self.model.may_merge_outputs(&self.word) || self.given.insert(output.clone()) {
                return Ok(Some(Candidate {
                    output,
                    cost: found.cost.to_f64(),
                    fallback: false,
                    stages,
                }));
            }
        }
        Ok(None)
    }
}

impl Iterator for Results<'_> {
    type Item = Result<Candidate>;

    fn next(&mut self) -> Option<Self::Item> {
        self.next_candidate().transpose()
    }
}

impl Model {
    pub(super) fn lookup_in(
        &self,
        search: &mut Search,
        word: &str,
        asked: &Options,
    ) -> Result<Lookup> {
        let options = self.complete(asked);
        let k = options.k.unwrap_or(1);
        if k > MAX_K {
            return Err(Error::usage(format!("k may be at most {MAX_K}")));
        }
        let mut search = Results::begin(self, search, word, k, &options)?;
        let mut results: Vec<Candidate> = search.by_ref().take(k).collect::<Result<_>>()?;
        if results.is_empty() && k > 0 {
            results.extend(self.fallback(word, asked));
        }
        Ok(Lookup { results, status: search.status(), stats: search.stats() })
    }

    /// An output of the cascade as a result for `word`, whose capitals it gets.
    pub(crate) fn present(&self, output: String, word: &Prepared<'_>) -> String {
        match self.speller() {
            Some(dictionary) => dictionary.present(output, word.text()),
            None => word.restore(output),
        }
    }

    /// Whether that can make two outputs equal.
    pub(crate) fn may_merge_outputs(&self, word: &Prepared<'_>) -> bool {
        self.speller().is_some() || word.was_folded()
    }

    /// What stands in for the results when `word` has none.
    pub(crate) fn fallback(&self, word: &str, asked: &Options) -> Option<Candidate> {
        let cost = self.settings().fallback_cost?;
        let input = || Candidate { output: word.into(), cost, fallback: true, stages: Vec::new() };
        (cost <= asked.cutoff(word).to_f64()).then(input)
    }
}
