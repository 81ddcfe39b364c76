//! Recording changes in TEI beside the original. Every edit is an insertion, so taking the
//! additions out gives the source back.

use std::collections::BTreeMap;
use std::ops::Range;

use super::escape::{Escaping, Repertoire, escaped};
use super::run::{Form, PLACEHOLDER, Piece, Run, Tag};
use super::splice::{Change, Edits, Share, Splice, changed_shares};

/// What is said about each change besides its spelling.
#[derive(Clone, Debug, Default)]
pub(crate) struct Attribution {
    /// Whether `@cert` gives the confidence.
    pub(crate) cert: bool,
    pub(crate) resp: Option<String>,
}

impl Attribution {
    fn attributes(&self, confidence: f64, repertoire: Repertoire) -> Option<String> {
        let cert = if self.cert { format!(r#" cert="{confidence:.2}""#) } else { String::new() };
        let Some(resp) = &self.resp else { return Some(cert) };
        Some(format!(r#"{cert} resp="{}""#, escaped(resp, Escaping::Attribute, repertoire)?))
    }
}

/// The edits that put each changed word in `<choice>`, as `<orig>` beside a `<reg>`.
pub(crate) fn add_choices(
    run: &Run,
    changes: &[Change],
    attribution: &Attribution,
    repertoire: Repertoire,
) -> Edits {
    let prefix = &run.prefix;
    let wrapped = |change: &Change| {
        let output = escaped(&unbroken(change.output), Escaping::Text, repertoire)?;
        let attributes = attribution.attributes(change.confidence, repertoire)?;
        let reg = format!("<{prefix}reg{attributes}>{output}</{prefix}reg>");
        let before = format!("<{prefix}choice><{prefix}orig>");
        wrap(run, &change.bytes, before, format!("</{prefix}orig>{reg}</{prefix}choice>"))
    };
    let mut edits = Edits::default();
    changes.iter().for_each(|change| edits.add(change, wrapped(change)));
    edits
}

/// The changes that fall in one `<w>`.
#[derive(Default)]
struct TokenChanges<'a> {
    shares: Vec<Share<'a>>,
    changes: Vec<&'a Change<'a>>,
}

/// The edits that give each changed word's `<w>` a `@norm`. A word that has no `<w>` gets one.
pub(crate) fn add_norms(
    run: &Run,
    changes: &[Change],
    attribution: &Attribution,
    repertoire: Repertoire,
) -> Edits {
    let mut edits = Edits::default();
    let mut by_token = BTreeMap::<usize, TokenChanges>::new();
    for change in changes {
        if token_at(run, &change.bytes).is_none() {
            let prefix = &run.prefix;
            let wrapped =
                norm(change.output, change.confidence, attribution, repertoire).and_then(|norm| {
                    wrap(run, &change.bytes, format!("<{prefix}w{norm}>"), format!("</{prefix}w>"))
                });
            edits.add(change, wrapped);
        } else if let Some(shares) = shares_by_token(run, change) {
            for (token, share) in shares {
                let found = by_token.entry(token).or_default();
                found.shares.push(share);
                found.changes.push(change);
            }
        } else {
            edits.add(change, None);
        }
    }
    for (token, TokenChanges { shares, mut changes }) in by_token {
        changes.dedup_by_key(|change| change.bytes.start);
        let token = &run.tokens[token];
        let confidence = changes.iter().map(|change| change.confidence).fold(1.0, f64::min);
        let attribution = Attribution {
            cert: attribution.cert && !token.has_cert,
            resp: attribution.resp.clone().filter(|_| !token.has_resp),
        };
        let output = respelled(run, &token.text, &shares);
        match output.and_then(|output| norm(&output, confidence, &attribution, repertoire)) {
            Some(text) => edits.splices.push(insertion(token.end_of_attributes, text)),
            None => changes.iter().for_each(|change| edits.add(change, None)),
        }
    }
    edits
}

fn norm(
    output: &str,
    confidence: f64,
    attribution: &Attribution,
    repertoire: Repertoire,
) -> Option<String> {
    let output = escaped(&unbroken(output), Escaping::Attribute, repertoire)?;
    Some(format!(r#" norm="{output}"{}"#, attribution.attributes(confidence, repertoire)?))
}

/// The index of the first `<w>` to end that overlaps `text`.
fn token_at(run: &Run, text: &Range<usize>) -> Option<usize> {
    let first = run.tokens.partition_point(|token| token.text.end <= text.start);
    run.tokens.get(first).filter(|token| token.text.start < text.end).map(|_| first)
}

/// The changed shares, each with its `<w>`. `None` if letters outside any `<w>` would change.
fn shares_by_token<'a>(run: &'a Run, change: &Change) -> Option<Vec<(usize, Share<'a>)>> {
    let is_space = |share: &Share| run.text[share.old.clone()].trim().is_empty();
    let mut placed = Vec::new();
    for share in changed_shares(run, change) {
        match token_at(run, &share.old) {
            Some(token) => placed.push((token, share)),
            None if is_space(&share) && share.new.trim().is_empty() => {}
            None => return None,
        }
    }
    (!placed.is_empty()).then_some(placed)
}

/// The run's `text` with `shares` put in. `None` if some of it is not known, as with a gap.
fn respelled(run: &Run, text: &Range<usize>, shares: &[Share]) -> Option<String> {
    let (mut output, mut done) = (String::new(), text.start);
    for share in shares {
        output.extend([run.text.get(done..share.old.start)?, &share.new]);
        done = share.old.end;
    }
    output.push_str(run.text.get(done..text.end.min(run.text.len())).unwrap_or_default());
    (!output.contains(PLACEHOLDER)).then(|| output.trim().to_owned())
}

/// A word without the hyphen and the line's end at which it was broken.
fn unbroken(word: &str) -> String {
    word.replace("-\n", "").replace("\u{2010}\n", "").replace('\n', " ")
}

fn insertion(offset: usize, text: String) -> Splice {
    Splice { source: offset..offset, text }
}

/// Puts `before` and `after` around a word, if an element can stand there.
fn wrap(run: &Run, word: &Range<usize>, before: String, after: String) -> Option<Vec<Splice>> {
    let pieces = run.pieces_of(word);
    let can_cut = |piece: &&Piece| match piece.form {
        Form::Literal(escaping) => escaping != Escaping::Cdata,
        Form::Reference(_) => word.start <= piece.text.start && piece.text.end <= word.end,
        Form::Fixed => false,
    };
    pieces.first().filter(can_cut).and(pieces.last().filter(can_cut))?;
    let source = balanced(&run.tags, run.source_of(word))?;
    Some(vec![insertion(source.start, before), insertion(source.end, after)])
}

/// Widens `source` over the tags next to it until it holds whole elements only.
///
/// In `<hi>V</hi>nto` the word takes in the start tag. In `<hi>go V</hi>nto` it cannot.
fn balanced(tags: &[Tag], mut source: Range<usize>) -> Option<Range<usize>> {
    let (before, rest) = tags.split_at(tags.partition_point(|tag| tag.source.start < source.start));
    let (within, after) = rest.split_at(rest.partition_point(|tag| tag.source.start < source.end));
    let (mut before, mut after, mut unclosed) = (before.iter().rev(), after.iter(), 0);
    for tag in within {
        if tag.is_start {
            unclosed += 1;
        } else if unclosed > 0 {
            unclosed -= 1;
        } else {
            let start =
                before.next().filter(|tag| tag.is_start && tag.source.end == source.start)?;
            source.start = start.source.start;
        }
    }
    for _ in 0..unclosed {
        let end = after.next().filter(|tag| !tag.is_start && tag.source.start == source.end)?;
        source.end = end.source.end;
    }
    Some(source)
}
