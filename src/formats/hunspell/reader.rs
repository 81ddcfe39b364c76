//! What is kept while the two files are read.

use std::collections::BTreeMap;
use std::path::Path;

use super::syntax::{Syntax, number, shown};
use crate::grammar::affix::{FlagSetId, Source};
use crate::{Error, Result, warning};

#[derive(Default)]
pub(super) struct Reader<'a> {
    pub(super) syntax: Syntax,
    pub(super) source: Source,
    /// `AF` and `AM`.
    pub(super) flag_aliases: Vec<FlagSetId>,
    pub(super) field_aliases: Vec<&'a [u8]>,
    pub(super) language: Option<String>,
    pub(super) title: Vec<String>,
    /// The line that is being read.
    pub(super) line: usize,
    /// For each oddity in the file that is being read: its first line, and how many lines have it.
    oddities: BTreeMap<String, (usize, usize)>,
}

impl Reader<'_> {
    /// The flags after a slash: written out, or the number of an alias.
    pub(super) fn flag_set(&mut self, field: &[u8]) -> Result<FlagSetId> {
        if self.flag_aliases.is_empty() || field.is_empty() {
            return Ok(self.written_flags(field));
        }
        let alias = number(field).ok().and_then(|number| (number as usize).checked_sub(1));
        alias.and_then(|index| self.flag_aliases.get(index).copied()).ok_or_else(|| {
            let count = self.flag_aliases.len();
            Error::invalid(format!("{} is none of the {count} aliases of AF", shown(field)))
        })
    }

    pub(super) fn written_flags(&mut self, field: &[u8]) -> FlagSetId {
        let (flags, is_whole) = self.syntax.flags(field);
        if !is_whole {
            self.warn("a flag is malformed and was left out");
        }
        self.source.flag_sets.intern(flags)
    }

    /// Notes something that Hunspell passes over too, and that published dictionaries have.
    pub(super) fn warn(&mut self, oddity: &str) {
        self.warn_at(self.line, oddity);
    }

    pub(super) fn warn_at(&mut self, line: usize, oddity: &str) {
        self.oddities.entry(oddity.to_owned()).or_insert((line, 0)).1 += 1;
    }

    /// Reports the oddities of the file that has been read.
    pub(super) fn finish_file(&mut self, path: &Path) {
        let mut oddities = Vec::from_iter(std::mem::take(&mut self.oddities));
        oddities.sort_by_key(|&(_, (line, _))| line);
        for (oddity, (line, count)) in oddities {
            let cause = if count == 1 { oddity } else { format!("{oddity} ({count} lines)") };
            warning::warn(Error::invalid(cause).at_line(line).in_file(path));
        }
    }
}
