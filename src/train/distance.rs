//! The Levenshtein distance, also of long texts.

use hashbrown::HashMap;
use rapidfuzz::distance::levenshtein;

/// The time is linear where two bounds meet, and otherwise that of the length times the distance:
/// the table is worked out 64 letters at a time, in a band that is doubled until the distance fits.
pub(super) fn edit_distance(left: &str, right: &str) -> u64 {
    let (left, right) = (Vec::from_iter(left.chars()), Vec::from_iter(right.chars()));
    let least = surplus_letters(&left, &right);
    let substitutions = left.iter().zip(&right).filter(|(left, right)| left != right).count();
    if least == substitutions + left.len().abs_diff(right.len()) {
        return least as u64;
    }
    let from_least = levenshtein::Args::default().score_hint(least);
    levenshtein::distance_with_args(left, right, &from_least) as u64
}

/// A lower bound: an edit removes at most one of the letters that a text has more of.
fn surplus_letters(left: &[char], right: &[char]) -> usize {
    let mut balance = HashMap::<char, isize>::new();
    left.iter().for_each(|&letter| *balance.entry(letter).or_default() += 1);
    right.iter().for_each(|&letter| *balance.entry(letter).or_default() -= 1);
    let surplus = |sign: isize| balance.values().map(|count| (sign * count).max(0)).sum::<isize>();
    surplus(1).max(surplus(-1)).unsigned_abs()
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_distance_is_that_of_the_full_table() {
        let mut random = fastrand::Rng::with_seed(1);
        for round in 0..500 {
            let mut text = || {
                String::from_iter((0..random.usize(..=round / 2)).map(|_| random.char('a'..='c')))
            };
            let (left, right) = (text(), text());
            assert_eq!(
                super::edit_distance(&left, &right),
                strsim::levenshtein(&left, &right) as u64
            );
        }
    }
}
