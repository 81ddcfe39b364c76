//! Compounds by `COMPOUNDRULE`: stems whose flags match a pattern, of which the last may have affixes.

use hashbrown::HashSet;

use super::affixes::{CompoundPosition, Stripper};
use crate::grammar::affix::flags::Traits;
use crate::grammar::affix::settings::RuleStep;
use crate::grammar::affix::tables::{Dictionary, Stem};

/// What is left of each rule that the parts so far match.
type RuleRemainders<'a> = Vec<&'a [RuleStep]>;

pub(super) struct RuleMatcher<'a> {
    dictionary: &'a Dictionary,
    has_capital: bool,
    /// The lengths of the rests that have failed, and in which state.
    failures: HashSet<(usize, RuleRemainders<'a>)>,
}

impl<'a> RuleMatcher<'a> {
    /// The first stem of `word`, if it is such a compound. `has_capital` is said of the word as it
    /// was written.
    pub(super) fn find(
        dictionary: &'a Dictionary,
        word: &str,
        has_capital: bool,
    ) -> Option<Stem<'a>> {
        let rules: RuleRemainders<'a> =
            dictionary.settings.compound_rules.iter().map(Vec::as_slice).collect();
        if rules.is_empty() {
            return None;
        }
        Self { dictionary, has_capital, failures: HashSet::new() }.split(word, &rules)
    }

    fn split(&mut self, word: &str, progress: &RuleRemainders<'a>) -> Option<Stem<'a>> {
        let dictionary = self.dictionary;
        dictionary.cuts(word).find_map(|cut| {
            let (left, right) = word.split_at(cut);
            let stems = dictionary.homonyms(left).filter(|it| !it.flags.has(Traits::NEED_AFFIX));
            let (stem, progress) = stems
                .map(|stem| (stem, advance(progress, &stem)))
                .find(|(_, progress)| !progress.is_empty())?;
            let barred = Traits::FORBIDDEN | Traits::ALL_CAPITALS_ONLY | Traits::COMPOUND_FORBID;
            (!stem.flags.has(barred) && self.completes(right, progress)).then_some(stem)
        })
    }

    fn completes(&mut self, rest: &str, progress: RuleRemainders<'a>) -> bool {
        let state = (rest.len(), progress);
        if self.failures.contains(&state) {
            return false;
        }
        let succeeds = self.is_last_part(rest, &state.1) || self.split(rest, &state.1).is_some();
        if !succeeds {
            self.failures.insert(state);
        }
        succeeds
    }

    fn is_last_part(&self, part: &str, progress: &RuleRemainders<'a>) -> bool {
        let ends_a_rule = |stem: &Stem<'_>| {
            advance(progress, stem).iter().any(|rest| rest.iter().all(RuleStep::is_optional))
        };
        let mut stems = self.dictionary.homonyms(part);
        let bare = stems.find(|stem| !stem.flags.has(Traits::NEED_AFFIX) && ends_a_rule(stem));
        let affixed =
            || Stripper::new(self.dictionary, CompoundPosition::Last, Traits::NONE).any(part);
        bare.is_some_and(|stem| self.has_capital || !stem.flags.has(Traits::FORCE_CAPITAL))
            || affixed().is_some_and(|analysis| ends_a_rule(&analysis.stem))
    }
}

fn advance<'a>(progress: &RuleRemainders<'a>, stem: &Stem<'_>) -> RuleRemainders<'a> {
    let mut advanced = RuleRemainders::new();
    for (flag, rest) in progress.iter().flat_map(|steps| RuleStep::choices(steps)) {
        if stem.flags.contains(flag) && !advanced.contains(&rest) {
            advanced.push(rest);
        }
    }
    advanced
}
