//! A document that is open in the editor.
//!
//! After every change its markup is read anew, which is quick. Only the stretches of prose that it
//! did not have before are checked.

use std::ops::Range;
use std::path::PathBuf;

use hashbrown::HashMap;

use super::positions::LineIndex;
use super::protocol::{ContentChange, Diagnostic, ERROR, INFORMATION, PositionEncoding, Span};
use super::protocol::{TextDocument, path_of};
use super::speller::Speller;
use crate::prose::document::Document;
use crate::text::markup::{Access, Change, Run, replace};
use crate::text::typography::Typography;
use crate::{DocumentOptions, Error, Markup, Model, Result};

/// Suggestions are ranked by the words within about this many bytes on either side.
const CONTEXT_BYTES: usize = 60;

pub(super) struct Buffer {
    pub(super) path: Option<PathBuf>,
    /// That of the project that it lies in.
    pub(super) root: Option<PathBuf>,
    pub(super) version: Option<i64>,
    text: String,
    language_id: String,
    encoding: PositionEncoding,
    /// The wrong words of each stretch of prose that it had at its last check.
    checked: HashMap<String, Vec<Range<usize>>>,
    /// The outcome of that check.
    runs: Vec<Run>,
    wrong: Vec<WrongWord>,
    /// It has changed since, or its project has.
    pub(super) is_stale: bool,
}

struct WrongWord {
    run: usize,
    in_run: Range<usize>,
    in_source: Range<usize>,
}

/// What can be done about a wrong word.
pub(super) struct Fixes {
    pub(super) word: String,
    pub(super) diagnostic: Diagnostic,
    /// Each suggestion with the edits that write it.
    pub(super) replacements: Vec<(String, Vec<(Span, String)>)>,
}

impl Buffer {
    pub(super) fn new(document: TextDocument, encoding: PositionEncoding) -> Self {
        let TextDocument { uri, version, language_id, text } = document;
        let path = path_of(&uri).map(|path| path.canonicalize().unwrap_or(path));
        let (root, checked, runs, wrong) = Default::default();
        Self {
            path,
            root,
            version,
            text,
            language_id,
            encoding,
            checked,
            runs,
            wrong,
            is_stale: true,
        }
    }

    pub(super) fn change(&mut self, change: ContentChange) {
        let bytes = change.range.map(|span| LineIndex::new(&self.text, self.encoding).bytes(span));
        self.text.replace_range(bytes.unwrap_or(0..self.text.len()), &change.text);
        self.is_stale = true;
    }

    /// To be called when other words have become right.
    pub(super) fn forget_verdicts(&mut self) {
        self.checked.clear();
        self.is_stale = true;
    }

    pub(super) fn check(&mut self, speller: &mut Speller, models: &[Model]) -> Vec<Diagnostic> {
        self.is_stale = false;
        let fault;
        (self.runs, fault) = match self.options(speller) {
            Some(options) => Document::of_text(&self.text, &options).runs(models),
            None => (Vec::new(), None),
        };
        let fault = self.find_wrong_words(speller).err().or(fault);
        let mut lines = LineIndex::new(&self.text, self.encoding);
        let wrong = self.wrong.iter().map(|wrong| self.diagnostic(wrong, &mut lines));
        let mut diagnostics: Vec<_> = wrong.collect();
        diagnostics.extend(fault.map(|fault| fault_diagnostic(&fault, &mut lines)));
        diagnostics
    }

    /// The fixes for the first wrong word that touches `span`, as of the last check.
    pub(super) fn fixes(&self, span: Span, speller: &mut Speller) -> Result<Option<Fixes>> {
        let mut lines = LineIndex::new(&self.text, self.encoding);
        let asked = lines.bytes(span);
        let touches = |wrong: &&WrongWord| {
            wrong.in_source.start <= asked.end && asked.start <= wrong.in_source.end
        };
        let Some(wrong) = self.wrong.iter().find(touches) else { return Ok(None) };
        let (run, bytes) = (&self.runs[wrong.run], &wrong.in_run);
        let context = around(&run.text, bytes);
        let in_context = bytes.start - context.start..bytes.end - context.start;
        let mut replacements = Vec::new();
        for output in speller.suggestions(&run.text[context], &in_context)? {
            let change = Change { bytes: bytes.clone(), output: &output, confidence: 1.0 };
            let edits = replace(run, &[change], &|_| true);
            if edits.refused.is_empty() {
                let edits =
                    edits.splices.into_iter().map(|edit| (lines.span(&edit.source), edit.text));
                replacements.push((whole(&output), edits.collect()));
            }
        }
        let diagnostic = self.diagnostic(wrong, &mut lines);
        Ok(Some(Fixes { word: whole(&run.text[bytes.clone()]), diagnostic, replacements }))
    }

    /// `None` if the project excludes the file.
    fn options(&self, speller: &Speller) -> Option<DocumentOptions> {
        let (mut options, path) = (DocumentOptions::new(), self.path.clone().unwrap_or_default());
        if let Some(project) = &speller.project {
            if project.excludes(&path) {
                return None;
            }
            options = project.options(&path, options);
        }
        let by_id = match self.language_id.as_str() {
            "plaintex" | "context" => Some(Markup::Tex),
            "xhtml" | "nxml" | "docbk" => Some(Markup::Xml),
            id => id.parse().ok().filter(|&markup| markup != Markup::Plain),
        };
        options = options.for_path(&path);
        options.markup = options.markup.or(by_id);
        Some(options)
    }

    fn find_wrong_words(&mut self, speller: &mut Speller) -> Result<()> {
        let mut earlier = std::mem::take(&mut self.checked);
        self.checked.reserve(earlier.len());
        self.wrong.clear();
        for (index, run) in self.runs.iter().enumerate() {
            for (start, stretch) in stretches(&run.text) {
                if let Some((text, found)) = earlier.remove_entry(stretch) {
                    self.checked.insert(text, found);
                } else if !self.checked.contains_key(stretch) {
                    self.checked.insert(stretch.to_owned(), speller.wrong_words(stretch)?);
                }
                let found = self.checked[stretch].iter().map(|at| start + at.start..start + at.end);
                let open = found.filter(|bytes| run.access(bytes) != Access::Settled);
                let word =
                    |in_run| WrongWord { run: index, in_source: run.source_of(&in_run), in_run };
                self.wrong.extend(open.map(word));
            }
        }
        self.wrong.sort_by_key(|wrong| wrong.in_source.start);
        Ok(())
    }

    fn diagnostic(&self, wrong: &WrongWord, lines: &mut LineIndex) -> Diagnostic {
        let word = whole(&self.runs[wrong.run].text[wrong.in_run.clone()]);
        Diagnostic::new(lines.span(&wrong.in_source), INFORMATION, format!("Unknown word: {word}"))
    }
}

fn fault_diagnostic(fault: &Error, lines: &mut LineIndex) -> Diagnostic {
    let line = lines.line(fault.line().unwrap_or(1).saturating_sub(1));
    Diagnostic::new(lines.span(&line), ERROR, format!("Not checked further: {fault}"))
}

/// A word without the soft hyphens and line breaks within it.
fn whole(word: &str) -> String {
    Typography::new(word, |_| true).letters().to_owned()
}

/// The lines of `text` with their starts. One that may end within a word is joined to the next.
fn stretches(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let ends_word = |&(end, _): &(usize, &str)| {
        text[..end]
            .trim_end_matches([' ', '\r'])
            .ends_with(|last: char| last.is_alphanumeric() || ".,;:!?\n".contains(last))
    };
    let ends = text.match_indices('\n').filter(ends_word).map(|(end, _)| end + 1);
    ends.chain([text.len()]).scan(0, |start, end| {
        let start = std::mem::replace(start, end);
        Some((start, &text[start..end]))
    })
}

/// `bytes` of `text` with some whole words on either side.
fn around(text: &str, bytes: &Range<usize>) -> Range<usize> {
    let is_space = |&at: &usize| text.as_bytes()[at] == b' ';
    let start = (0..bytes.start.saturating_sub(CONTEXT_BYTES)).rev().find(is_space);
    start.unwrap_or(0)..(bytes.end + CONTEXT_BYTES..text.len()).find(is_space).unwrap_or(text.len())
}
