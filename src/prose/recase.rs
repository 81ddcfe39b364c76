//! Giving a result the capitals that it should have in a written word's place.

use super::word::Word;
use crate::Model;
use crate::text::case::{CasePattern, is_capital};

/// `result` with the capitals of `word`, or with its own if the lexicon knows it only with those.
/// If it is the `same_word`, the written capitals are wrong, and the nearest right ones are given.
pub(super) fn recased(model: &Model, word: &Word, result: &str, same_word: bool) -> String {
    let (text, capitals) = (model.settings().text, &model.roles().capitals);
    let rules = text.case_rules;
    // A dictionary's speller has seen to the capitals.
    if !text.fold_case && !model.has_lexicon() || model.speller().is_some() {
        return result.to_owned();
    }
    let own_form = |part| {
        let forms = capitals.get(part);
        let is_also_small = forms.clone().any(|form| form == part);
        let is_meant = |form: &&str| rules.pattern(form) != CasePattern::Title && *form != part;
        // Inner capitals in the wrong places still show that the word with such capitals is meant.
        let meant = forms.clone().find(is_meant).filter(|_| word.pattern == CasePattern::Mixed);
        meant.or(forms.clone().next().filter(|_| !is_also_small)).unwrap_or(part)
    };
    let own = result.split(' ').map(own_form).collect::<Vec<_>>().join(" ");
    let has_own_initial = own.split(' ').next().is_some_and(|first| first.contains(is_capital));
    let is_capitalized =
        word.query.chars().find(|next| next.is_alphabetic()).is_some_and(is_capital);
    match word.pattern {
        CasePattern::Lower => own,
        CasePattern::Upper => rules.upper(result),
        _ if has_own_initial => own,
        CasePattern::Slip => rules.capitalize(&own),
        _ if same_word && is_capitalized => rules.capitalize(&own),
        _ if same_word => own,
        _ => rules.transfer(&word.query, &own),
    }
}
