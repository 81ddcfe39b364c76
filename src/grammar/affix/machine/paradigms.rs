//! Stems that inflect alike: they have the same flags and fit the same groups of endings.

use hashbrown::HashMap;

use super::endings::{Endings, GroupId};
use crate::grammar::affix::flags::{Flag, FlagSet, FlagSetId, Traits};
use crate::grammar::affix::settings::Switch;
use crate::grammar::affix::source::Source;
use crate::grammar::affix::tables::Dictionary;

pub(super) struct Paradigm<'a> {
    pub(super) flags: FlagSet<'a>,
    /// Those of one class lie together.
    pub(super) groups: Vec<GroupId>,
}

#[derive(Default)]
pub(super) struct Paradigms<'a> {
    pub(super) all: Vec<Paradigm<'a>>,
    /// The stems that may be suggested, sorted, each with its place in `all`.
    pub(super) stems: Vec<(&'a str, u32)>,
}

impl<'a> Paradigms<'a> {
    pub(super) fn new(
        source: &'a Source,
        dictionary: &'a Dictionary,
        endings: &mut Endings<'_>,
    ) -> Self {
        let settings = &dictionary.settings;
        let refused = if settings.is(Switch::ForbidWarn) { Traits::WARN } else { Traits::NONE };
        let unwanted = refused | Traits::FORBIDDEN | Traits::NO_SUGGEST | Traits::ALL_CAPITALS_ONLY;
        let given_by_prefixes = classes_given_by_prefixes(source, dictionary);
        let mut ids: HashMap<(FlagSetId, Vec<GroupId>), u32> = HashMap::new();
        let mut paradigms = Self::default();
        for entry in &source.entries {
            let (word, flags) = (entry.word.as_str(), dictionary.flag_sets.get(entry.flags));
            if flags.has(unwanted) || word.trim() != word {
                continue;
            }
            let given = flags.flags.iter().filter_map(|flag| given_by_prefixes.get(flag)).flatten();
            let mut groups = Vec::new();
            for &class in flags.flags.iter().chain(given.filter(|&&class| !flags.contains(class))) {
                groups.extend(endings.fitting(class, word, settings.is(Switch::FullStrip)));
            }
            let id = *ids.entry((entry.flags, groups)).or_insert_with_key(|(_, groups)| {
                paradigms.all.push(Paradigm { flags, groups: groups.clone() });
                paradigms.all.len() as u32 - 1
            });
            paradigms.stems.push((word, id));
        }
        paradigms
    }
}

/// For each class of prefixes, the flags that its rules have.
fn classes_given_by_prefixes(source: &Source, dictionary: &Dictionary) -> HashMap<Flag, Vec<Flag>> {
    let mut given: HashMap<Flag, Vec<Flag>> = HashMap::new();
    for rule in &source.prefixes {
        for &flag in dictionary.flag_sets.get(rule.continuation).flags {
            let known = given.entry(rule.class).or_default();
            if !known.contains(&flag) {
                known.push(flag);
            }
        }
    }
    given
}
