//! What a set of characters tells of the texts that can be written with it.

use hashbrown::{HashMap, HashSet};
use unicode_script::Script;

use super::script::script_of;

/// A script with this many letters is meant to be written. Fewer may be strays, such as the α and
/// β of a Latin word list.
const LETTERS_OF_A_SCRIPT: usize = 10;
/// Tiny alphabets have fewer in all, so this share of the best-stocked script's is enough too.
const SHARE_OF_A_SCRIPT: usize = 4;

pub(crate) struct Alphabet {
    characters: HashSet<char>,
    scripts: Vec<Script>,
}

impl Alphabet {
    pub(crate) fn new(characters: impl IntoIterator<Item = char>) -> Self {
        let characters: HashSet<char> = characters.into_iter().collect();
        let mut letters = HashMap::<Script, usize>::new();
        for script in characters.iter().filter_map(|&letter| script_of(letter)) {
            *letters.entry(script).or_default() += 1;
        }
        let most = letters.values().copied().max().unwrap_or(0);
        letters.retain(|_, count| *count >= LETTERS_OF_A_SCRIPT.min(most / SHARE_OF_A_SCRIPT));
        Self { characters, scripts: letters.into_keys().collect() }
    }

    pub(crate) fn contains(&self, character: char) -> bool {
        self.characters.contains(&character)
    }

    /// Whether `word` has letters of some script, and none of a script of this alphabet.
    pub(crate) fn lacks_script_of(&self, word: &str) -> bool {
        let mut scripts = word.chars().filter_map(script_of).peekable();
        scripts.peek().is_some() && !scripts.any(|script| self.scripts.contains(&script))
    }
}
