//! The parts of a rule as they are written, and their expansion into plain letters.

use std::collections::BTreeSet;

use super::LetterSet;
use crate::fst::only_char;
use crate::{Error, Result};

/// The most ways in which the classes of one rule may be spelled out.
pub(super) const MAX_EXPANSIONS: usize = 100_000;

/// One element of a rule: some letters, a class, or a boundary.
#[derive(Clone, Debug, Default)]
pub(super) struct Class {
    /// The name by which it was called, if any.
    pub(super) name: Option<String>,
    pub(super) members: BTreeSet<String>,
    /// Whether it is any one symbol but the members, which are then single characters.
    pub(super) is_negated: bool,
    pub(super) has_boundary: bool,
}

impl Class {
    pub(super) fn of(member: String) -> Self {
        Self { members: [member].into(), ..Self::default() }
    }

    pub(super) fn is_boundary(&self) -> bool {
        self.has_boundary && self.members.is_empty() && !self.is_negated
    }

    /// The class as sequences of sets: one for all its single letters, and one per longer member.
    fn alternatives(&self) -> Vec<Vec<LetterSet>> {
        let letters: Vec<_> = self.members.iter().filter_map(|member| only_char(member)).collect();
        let Self { is_negated, has_boundary, .. } = *self;
        let singles = (!letters.is_empty() || is_negated || has_boundary)
            .then(|| vec![LetterSet { letters, is_negated, has_boundary }]);
        let set_of = |letter| LetterSet { letters: vec![letter], ..LetterSet::default() };
        let longer = self.members.iter().filter(|member| only_char(member).is_none());
        longer.map(|member| member.chars().map(set_of).collect()).chain(singles).collect()
    }
}

/// One side of a context as alternative sequences of sets.
pub(super) fn sequences(classes: &[Class]) -> Result<Vec<Vec<LetterSet>>> {
    let alternatives: Vec<_> = classes.iter().map(Class::alternatives).collect();
    let joined = |choice: Vec<&Vec<LetterSet>>| choice.into_iter().flatten().cloned().collect();
    Ok(choices(&alternatives)?.into_iter().map(joined).collect())
}

/// The distinct pairs of unequal strings that `from -> to` stands for. A named class is the same
/// member wherever it occurs on either side.
pub(super) fn rewrites(from: &[Class], to: &[Class]) -> Result<Vec<(String, String)>> {
    let classes: Vec<_> = from.iter().chain(to).collect();
    if classes.iter().any(|class| class.is_negated || class.has_boundary) {
        return Err(Error::invalid(
            "`#`, `?` and `[^…]` can stand only in a context, as in `v -> u / # _`",
        ));
    }
    let first_use = |index: usize| {
        let name = &classes[index].name;
        classes.iter().position(|other| name.is_some() && other.name == *name).unwrap_or(index)
    };
    let sources: Vec<_> = (0..classes.len()).map(first_use).collect();
    let options = classes.iter().zip(&sources).enumerate().map(|(index, (class, &source))| {
        let free_members = if source == index { class.members.len() } else { 1 };
        class.members.iter().map(String::as_str).take(free_members).collect()
    });
    let options: Vec<Vec<&str>> = options.collect();
    let (read, written) = sources.split_at(from.len());
    let pairs = choices(&options)?.into_iter().map(|choice| {
        let spell = |side: &[usize]| side.iter().map(|&source| *choice[source]).collect::<String>();
        (spell(read), spell(written))
    });
    Ok(Vec::from_iter(pairs.filter(|(from, to)| from != to).collect::<BTreeSet<_>>()))
}

/// Every way to take one option from each list.
pub(super) fn choices<T>(lists: &[Vec<T>]) -> Result<Vec<Vec<&T>>> {
    let mut choices = vec![Vec::new()];
    for options in lists {
        if choices.len() * options.len() > MAX_EXPANSIONS {
            return Err(Error::limit(format!(
                "the classes of this rule can be spelled out in more than {MAX_EXPANSIONS} ways"
            )));
        }
        let extended = choices.iter().flat_map(|chosen: &Vec<&T>| {
            options.iter().map(move |option| [&chosen[..], &[option]].concat())
        });
        choices = extended.collect();
    }
    Ok(choices)
}
