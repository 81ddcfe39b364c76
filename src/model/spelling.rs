//! Whether a word is spelled right, by any model.

use super::running_text::{HYPHENS, is_single_letter};
use crate::fst::Properties;
use crate::{Model, NormalizedWord, Normalizer, Options, Result};

/// A word is looked for among this many results, however few suggestions are wanted.
const RESULTS_TO_JUDGE: usize = 10;

pub(crate) struct Speller {
    normalizer: Normalizer,
    suggestions: usize,
    /// Whether the last stage lets only words through. A language model lets anything through.
    ends_in_lexicon: bool,
}

pub(crate) struct Verdict {
    pub(crate) word: NormalizedWord,
    pub(crate) is_right: bool,
}

impl Speller {
    /// The `k` of `options` is the most suggestions for a word.
    pub(crate) fn new(model: &Model, options: Options) -> Self {
        let suggestions = options.k.unwrap_or(RESULTS_TO_JUDGE);
        let last_stage = model.cascade().stages().last().and_then(|stage| stage.stored());
        Self {
            normalizer: Normalizer::new(model)
                .options(options.k(suggestions.max(RESULTS_TO_JUDGE))),
            suggestions,
            ends_in_lexicon: last_stage.is_some_and(|fst| {
                !fst.is(Properties::HAS_RHO) && !fst.is(Properties::HAS_FALLBACK)
            }),
        }
    }

    /// The verdict on `word`, or on each of its parts if it has hyphens and is not right as a whole.
    /// Offsets count from the start of `word`.
    pub(crate) fn check(&mut self, word: &str) -> Result<Vec<Verdict>> {
        let whole = self.judge(word)?;
        if whole.is_right || !word.contains(HYPHENS) {
            return Ok(vec![whole]);
        }
        let (mut verdicts, mut bytes_done, mut chars_done) = (Vec::new(), 0, 0);
        for part in word.split_inclusive(HYPHENS) {
            let mut verdict = self.judge(part.trim_end_matches(HYPHENS))?;
            let NormalizedWord { bytes, chars, .. } = &mut verdict.word;
            *bytes = bytes_done..bytes_done + bytes.end;
            *chars = chars_done..chars_done + chars.end;
            (bytes_done, chars_done) = (bytes_done + part.len(), chars.end + 1);
            verdicts.push(verdict);
        }
        Ok(verdicts)
    }

    /// A rare word of a lexicon is right even where a common neighbour costs less. So is any single
    /// letter, as for Ispell and Aspell.
    fn judge(&mut self, input: &str) -> Result<Verdict> {
        if is_single_letter(input) {
            return Ok(Verdict { word: NormalizedWord::skipped(input), is_right: true });
        }
        let mut word = self.normalizer.token(input)?;
        let rank = word.alternatives.iter().position(|found| found.output == input);
        let is_right = rank.is_some_and(|rank| rank == 0 || self.ends_in_lexicon);
        word.alternatives.truncate(self.suggestions);
        Ok(Verdict { word, is_right })
    }
}
