//! How long a compound is. Only Hungarian, as `LANG` declares it, counts more than its parts: a
//! compound of three or more is written as one word if it has few enough syllables.
//!
//! The flags that are named here by letter are those of the Magyar Ispell dictionary, which Hunspell
//! builds in.

use super::affixes::{Affix, Analysis};
use crate::grammar::affix::flags::{Flag, FlagSet, Traits};
use crate::grammar::affix::settings::{Settings, Switch};

/// The parts and syllables of a compound so far.
#[derive(Clone, Copy, Default)]
pub(super) struct Length {
    pub(super) parts: i64,
    syllables: i64,
}

impl Length {
    /// Before a hyphen a compound may have five parts more.
    pub(super) const BEFORE_HYPHEN: Self = Self { parts: -5, syllables: 0 };

    /// With the part `text` added. A stem that is a compound itself counts twice, and so does a
    /// Hungarian part with a long prefix.
    pub(super) fn plus(self, settings: &Settings, text: &str, part: &Analysis<'_>) -> Self {
        let parts = self.parts + 1 + i64::from(part.stem.flags.has(Traits::COMPOUND_ROOT));
        if !settings.is(Switch::Hungarian) {
            return Self { parts, ..self };
        }
        let prefix = part.prefix.and_then(|prefix| text.get(..prefix.length)).unwrap_or_default();
        Self {
            parts: parts + i64::from(syllables(settings, prefix) > 1),
            syllables: self.syllables + syllables(settings, text),
        }
    }

    /// Whether the compound is short enough if it ends with the part `text`.
    pub(super) fn may_end_with(self, settings: &Settings, text: &str, part: &Analysis<'_>) -> bool {
        let whole = self.plus(settings, text, part);
        let is_bare = part.prefix.is_none() && part.suffix.is_none();
        let correction = match settings.is(Switch::Hungarian) {
            true if is_bare => -i64::from(has(part.stem.flags, 'I') && !has(part.stem.flags, 'J')),
            true => suffix_correction(settings, text, part),
            false if is_bare => syllables(settings, text),
            false => 0,
        };
        whole.parts <= settings.most_parts.into()
            || (settings.most_syllables > 0
                && whole.syllables + correction <= settings.most_syllables.into())
    }
}

/// Inflections do not count, nor does the adjective's `-i`. Some classes hide a derivation.
fn suffix_correction(settings: &Settings, text: &str, part: &Analysis<'_>) -> i64 {
    let Some(inner) = part.suffix else { return 0 };
    let outer = part.outer_suffix.filter(|outer| outer.length > 0);
    let (base, outer_text) = cut_off(text, outer.map_or(0, |outer| outer.length));
    let (_, inner_text) = cut_off(base, inner.length);
    let is_inflection = |affix: &Affix<'_>| affix.flags.flags.is_empty();
    let inflection = match outer {
        Some(outer) if is_inflection(&outer) => outer_text,
        _ if is_inflection(&inner) => inner_text,
        _ => "",
    };
    let is_adjective = !is_inflection(&inner)
        && inner_text.strip_suffix('i').is_some_and(|rest| !rest.ends_with(['y', 't']));
    let last = outer.or(Some(inner).filter(|inner| inner.length > 0));
    let hidden = match last.filter(|_| settings.is(Switch::SyllableNum)).map(|it| it.class) {
        Some(class) if class == flag('c') => 2,
        Some(class) if class == flag('J') => 1,
        Some(class) if class == flag('I') => i64::from(has(part.stem.flags, 'J')),
        _ => 0,
    };
    hidden - syllables(settings, inflection) - i64::from(is_adjective)
}

/// Whether a stem may begin a compound before a hyphen, as `forró` does in `forróvíz-tartály`.
pub(super) fn stem_may_move(stem: FlagSet<'_>) -> bool {
    ['F', 'G', 'H'].into_iter().any(|letter| has(stem, letter))
}

/// The same for a form with this suffix.
pub(super) fn suffix_may_move(suffix: FlagSet<'_>) -> bool {
    has(suffix, 'x') || has(suffix, '%')
}

fn cut_off(text: &str, length: usize) -> (&str, &str) {
    text.split_at_checked(text.len().saturating_sub(length)).unwrap_or((text, ""))
}

fn syllables(settings: &Settings, text: &str) -> i64 {
    text.chars().filter(|&letter| settings.vowels.contains(letter)).count() as i64
}

fn has(flags: FlagSet<'_>, letter: char) -> bool {
    flags.contains(flag(letter))
}

fn flag(letter: char) -> Flag {
    Flag(letter as u16)
}
