//! A Hunspell dictionary as a word list to train with.

use std::collections::BTreeSet;

use super::corpus::WordList;
use crate::Result;
use crate::formats::hunspell::DictionaryFiles;
use crate::formats::pairs::Pairs;
use crate::grammar::affix::Compiler;

/// A trained model holds its words one by one, and finds compounds and other endings by itself. This
/// many forms keep it to the size that a large word list gives it.
const MOST_FORMS: usize = 400_000;

/// The dictionary's entries, and the forms that are most like the targets of `pairs`.
pub(super) fn word_list(files: &DictionaryFiles, pairs: &Pairs) -> Result<WordList> {
    let targets: BTreeSet<String> =
        pairs.iter().map(|(_, target, _)| target.to_lowercase()).collect();
    let forms =
        Compiler::new(files.read()?.source).likeliest_forms(&Vec::from_iter(targets), MOST_FORMS);
    let forms = forms.map_err(|error| error.in_file(&files.affixes))?;
    Ok(forms.into_iter().map(|form| (form, None)).collect())
}
