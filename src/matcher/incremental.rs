//! Matching a text while it is being typed.

use std::fmt;
use std::sync::{Arc as Shared, Mutex, MutexGuard};
use std::time::Instant;

use hashbrown::HashSet;

use super::session::{Checkpoints, Question, Session};
use super::{Trellis, Wanted};
use crate::fst::Cost;
use crate::model::MAX_K;
use crate::search::{Budget, Found};
use crate::{Candidate, Error, ErrorKind, Lookup, Model, Options, Result, Status};

const RESUMED_STEPS_PER_BYTE: u64 = 256;

/// A text that grows and shrinks, with the search for it kept alive.
///
/// Editing the text does no searching. A question resumes the search where earlier ones left it,
/// and goes only as far as its answer requires. The work on a text is kept when it is taken back,
/// and is shared with every fork, so one matcher gets quicker over many words.
///
/// ```
/// # #[cfg(feature = "builtin")] {
/// let mut matcher = phifst::Model::load("en")?.matcher();
/// matcher.push_str("recie");
/// assert!(matcher.can_match()?);
///
/// let mut fork = matcher.fork();
/// fork.push_str("ve");
/// assert_eq!(fork.best(1)?.results[0].output, "receive");
///
/// matcher.pop();
/// assert!(matcher.completions(3)?.results.iter().any(|word| word.output == "recipe"));
/// # }
/// # Ok::<(), phifst::Error>(())
/// ```
#[derive(Clone)]
pub struct Matcher {
    family: Shared<Family>,
    text: String,
    checkpoints: Checkpoints,
}

/// What a matcher has in common with its forks.
struct Family {
    model: Model,
    asked: Options,
    /// With the model's defaults.
    options: Options,
    session: Mutex<Session>,
}

impl Model {
    /// A matcher with an empty text and the model's default limits.
    pub fn matcher(&self) -> Matcher {
        Matcher::new(self, &Options::new())
    }

    /// A matcher with an empty text. The limits hold for each of its questions. It is told `k`
    /// with each question. `approximate` and `explain` apply only to [`best`](Matcher::best), and
    /// make it a plain lookup.
    ///
    /// # Errors
    ///
    /// If a limit makes no sense.
    pub fn matcher_with(&self, options: &Options) -> Result<Matcher> {
        options.check()?;
        Ok(Matcher::new(self, options))
    }
}

impl Matcher {
    fn new(model: &Model, asked: &Options) -> Self {
        let options = model.complete(asked);
        let trellis = Trellis::new(model.engine(), limit(options.max_cost));
        let session = Mutex::new(Session::new(model.clone(), trellis));
        let family = Family { model: model.clone(), asked: asked.clone(), options, session };
        Self { family: family.into(), text: String::new(), checkpoints: Checkpoints::default() }
    }

    /// The text so far.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Adds a character.
    pub fn push(&mut self, character: char) {
        self.text.push(character);
    }

    /// Adds characters.
    pub fn push_str(&mut self, text: &str) {
        self.text.push_str(text);
    }

    /// Takes the last character back.
    pub fn pop(&mut self) -> Option<char> {
        let last = self.text.pop();
        self.checkpoints.truncate(self.text.len());
        last
    }

    /// Takes the whole text back.
    pub fn clear(&mut self) {
        self.text.clear();
        self.checkpoints.truncate(0);
    }

    /// A matcher with the same text, which can go on differently; the same as `clone`. The two share
    /// their search, so on different threads they take turns to answer.
    #[must_use]
    pub fn fork(&self) -> Self {
        self.clone()
    }

    /// Whether the text, or any that begins with it, has a result within `max_cost`. If the search
    /// is truncated the answer is `true`, so `false` is always final.
    ///
    /// # Errors
    ///
    /// If the text is too long, or a computed stage misbehaves.
    pub fn can_match(&mut self) -> Result<bool> {
        let cutoff = limit(self.family.options.max_cost);
        let wanted = Wanted { k: 1, cutoff, beam: Cost::INFINITY };
        let mut session = self.family.begin_question(&self.family.options);
        match session.results(Question::Completions, &self.text, &mut self.checkpoints, wanted) {
            Ok(results) => Ok(!results.is_empty() || session.trellis.budget.is_spent()),
            Err(error) if error.kind() == ErrorKind::Diverges => Ok(true),
            Err(error) => Err(error),
        }
    }

    /// The `k` best results for the text as it is: those of [`Model::lookup`]. The statistics count
    /// only new work.
    ///
    /// A search that knows the whole text has better bounds. So if resuming has not found the
    /// answer after 256 steps for each byte of the text, a lookup gets the rest of the budget.
    ///
    /// # Errors
    ///
    /// As [`Model::lookup_with`].
    pub fn best(&mut self, k: usize) -> Result<Lookup> {
        let family = Shared::clone(&self.family);
        let Family { model, asked, options, .. } = &*family;
        let afresh = asked.clone().k(k);
        // A dictionary converts the whole text, and its beam counts from the best word that is right.
        let needs_whole_text = model.dictionary().is_some();
        if needs_whole_text || options.explain || limit(options.approximate).is_finite() {
            return model.lookup_with(&self.text, &afresh);
        }
        let allowance = RESUMED_STEPS_PER_BYTE * (self.text.len() as u64 + 1);
        let began = options.timeout.map(|timeout| (Instant::now(), timeout));
        let limits = options.clone().max_steps(allowance.min(options.step_cap()));
        let mut resumed = match self.answer(Question::Best, k, &limits) {
            // Only the whole text can show that no path needs a cycle of negative cost.
            Err(error) if error.kind() == ErrorKind::Diverges => {
                return model.lookup_with(&self.text, &afresh);
            }
            outcome => outcome?,
        };
        let steps_left = options.step_cap() - resumed.stats.steps;
        if resumed.status == Status::Truncated && allowance < options.step_cap() {
            let timeout = began.map(|(start, timeout)| timeout.saturating_sub(start.elapsed()));
            let rest = Options { timeout, ..afresh.max_steps(steps_left) };
            let mut lookup = model.lookup_with(&self.text, &rest)?;
            lookup.stats.steps += resumed.stats.steps;
            lookup.stats.pushes += resumed.stats.pushes;
            return Ok(lookup);
        }
        if resumed.results.is_empty() && k > 0 {
            resumed.results.extend(model.fallback(&self.text, asked));
        }
        Ok(resumed)
    }

    /// The `k` best results over all texts that begin with this one, itself included. Each has the
    /// cost of the continuation that suits it best. `max_cost_per_char` does not apply. A truncated
    /// search goes on if it is asked again.
    ///
    /// A continuation is any string of the model's symbols, with U+FFFD for all other symbols. It
    /// is an [error](ErrorKind::Diverges) if ever longer ones get ever cheaper.
    ///
    /// # Errors
    ///
    /// In that case, and as [`Model::lookup_with`].
    pub fn completions(&mut self, k: usize) -> Result<Lookup> {
        self.answer(Question::Completions, k, &self.family.options.clone())
    }

    fn answer(&mut self, question: Question, k: usize, options: &Options) -> Result<Lookup> {
        if k > MAX_K {
            return Err(Error::usage(format!("k may be at most {MAX_K}")));
        }
        let model = &self.family.model;
        let word = model.prepare(&self.text);
        let cutoff = match question {
            Question::Best => options.cutoff(word.text()),
            Question::Completions => limit(options.max_cost),
        };
        let beam = limit(options.beam);
        let mut wanted = match model.dictionary() {
            None => Wanted { k, cutoff, beam },
            // The beam counts from the best word that is right, so that is found first.
            Some(_) => Wanted { k: k.min(1), cutoff, beam: Cost::INFINITY },
        };
        let mut session = self.family.begin_question(options);
        loop {
            let mut found = session.results(question, &self.text, &mut self.checkpoints, wanted)?;
            let is_exhausted = found.len() < wanted.k;
            found.retain(|result| model.engine().admits(&result.output));
            wanted.cutoff = found.first().map_or(cutoff, |best| cutoff.min(best.cost + beam));
            found.retain(|result| result.cost <= wanted.cutoff);
            let mut results = candidates(found, |output| model.present(output, &word));
            if model.may_merge_outputs(&word) {
                let mut given = HashSet::new();
                results.retain(|result| given.insert(result.output.clone()));
            }
            if is_exhausted || results.len() >= k {
                results.truncate(k);
                let budget = &session.trellis.budget;
                let status = if budget.is_spent() { Status::Truncated } else { Status::Complete };
                return Ok(Lookup { results, status, stats: budget.stats });
            }
            // Some results were filtered out, or have become one by their case.
            wanted.k = wanted.k.saturating_mul(2).max(k);
        }
    }
}

impl Family {
    fn begin_question(&self, limits: &Options) -> MutexGuard<'_, Session> {
        let mut session = self.session.lock().unwrap_or_else(|poisoned| {
            // A computed stage has panicked, in the middle of a step.
            self.session.clear_poison();
            let mut session = poisoned.into_inner();
            session.trellis.forget(self.model.engine());
            session
        });
        session.trellis.budget = Budget::new(limits);
        session
    }
}

impl fmt::Debug for Matcher {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Matcher").field(&self.text).finish()
    }
}

fn limit(cost: Option<f64>) -> Cost {
    cost.map_or(Cost::INFINITY, Cost::saturating)
}

fn candidates(found: Vec<Found>, restore: impl Fn(String) -> String) -> Vec<Candidate> {
    let candidate = |Found { output, cost }| Candidate {
        output: restore(output),
        cost: cost.to_f64(),
        fallback: false,
        stages: Vec::new(),
    };
    found.into_iter().map(candidate).collect()
}
