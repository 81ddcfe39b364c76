//! Cutting passages into a model's words and into sentences.
//!
//! The tokenizer knows only Unicode. Whether "well-known" is one word or two, and whether the
//! apostrophe of "'tis" belongs to it, depends on what the model lists, and is settled here.

use std::mem;
use std::ops::Range;

use super::passage::{Coverage, Ending, Layout, Lookahead, Occurrence, Passage, Repeats};
use super::tally::Tally;
use super::vocabulary::{Vocabulary, WordIndex};
use super::word_characters::with_word_characters;
use crate::Model;
use crate::text::breaks::{ends_paragraph, ends_sentence, is_break};
use crate::text::case::{is_capital, is_small};
use crate::text::script::{has_lookalikes, is_change_of_script, script_of};
use crate::text::signs::{APOSTROPHES, is_letter, letter_count};
use crate::text::tokenizer::{Token, TokenKind, Tokenizer, plain_gap};

/// A longer sentence is decided in parts of this many words, which bounds the memory.
const LONGEST_SENTENCE: usize = 500;
/// So much is kept of the text between a passage's last word and its end.
const LONGEST_KEPT_GAP: usize = 64;
/// Up to this many letters of another script in a word are lookalikes or symbols, not a word.
const STRAY_LETTERS: usize = 2;

#[derive(Clone)]
pub(super) struct Reader {
    pub(super) vocabulary: Vocabulary,
    tokenizer: Tokenizer,
    before: Before,
    tally: Tally,
}

/// What the text before the current place leaves for that after it.
#[derive(Clone, Default)]
struct Before {
    /// The last word of earlier passages, and what came after it. No word means no sentence yet.
    word: Option<String>,
    gap: String,
    sentence_length: usize,
    has_open_quote: bool,
}

impl Reader {
    pub(super) fn new(model: &Model) -> Self {
        let (vocabulary, tokenizer) = (Vocabulary::new(model), Tokenizer::new(model.alphabet()));
        Self { vocabulary, tokenizer, before: Before::default(), tally: Tally::default() }
    }

    /// What is read next has nothing to do with what was read before.
    pub(super) fn begin_document(&mut self) {
        self.before = Before::default();
        self.tally = Tally::default();
    }

    pub(super) fn read(&mut self, passage: Passage<'_>) -> Vec<Occurrence> {
        let (mut occurrences, mut start) = (Vec::new(), 0);
        let is_cut = |sign| passage.lookahead == Lookahead::Line && matches!(sign, '\n' | '\r');
        for text in passage.text.split_inclusive(is_cut) {
            let first = occurrences.len();
            self.read_at_once(Passage { text, ..passage }, &mut occurrences);
            for Occurrence { bytes, .. } in &mut occurrences[first..] {
                *bytes = start + bytes.start..start + bytes.end;
            }
            start += text.len();
        }
        occurrences
    }

    /// Reads a passage of which all may be looked at.
    fn read_at_once(&mut self, passage: Passage<'_>, occurrences: &mut Vec<Occurrence>) {
        let (text, first) = (passage.text, occurrences.len());
        let as_word = |bytes| Token { bytes, kind: TokenKind::Word };
        match passage.layout {
            Layout::Prose => self.add_prose(passage, occurrences),
            Layout::Token => occurrences.push(self.occurrence(text, as_word(0..text.len()))),
            Layout::TokenPerLine => {
                occurrences.extend(first_fields(text).map(|at| self.occurrence(text, as_word(at))));
            }
        }
        let occurrences = &mut occurrences[first..];
        if passage.coverage == Coverage::Suspects {
            // Only the last word bears on the next passage.
            let last = occurrences.len().saturating_sub(1);
            return self.mark_sentences(passage, &mut occurrences[last..]);
        }
        self.mark_sentences(passage, occurrences);
        self.tally.count(&self.vocabulary, occurrences);
        self.mark_remembered_pairs(text, occurrences);
    }

    fn add_prose(&mut self, passage: Passage<'_>, occurrences: &mut Vec<Occurrence>) {
        let text = passage.text;
        let mut tokens = self.tokenizer.tokens(text);
        tokens.dedup_by(|next, token| {
            let is_one_word = is_broken_word(text, token, next);
            if is_one_word {
                (token.bytes.end, token.kind) = (next.bytes.end, token.kind.max(next.kind));
            }
            is_one_word
        });
        if let Some(dictionary) = self.vocabulary.model.dictionary() {
            tokens = with_word_characters(dictionary, text, tokens);
        }
        if self.vocabulary.model.roles().is_for_prose {
            self.spare_halves(passage, &mut tokens);
        }
        for token in tokens {
            match token.kind {
                TokenKind::Word if self.may_leave_out(passage, &token) => {}
                TokenKind::Sign | TokenKind::Other => {
                    occurrences.push(self.occurrence(text, token))
                }
                _ => self.add_word(text, token, occurrences),
            }
        }
    }

    /// Whether `token` is not wanted, and has no bearing on how any other is read.
    #[inline]
    fn may_leave_out(
        &mut self,
        Passage { text, coverage, .. }: Passage<'_>,
        token: &Token,
    ) -> bool {
        let Range { start, end } = token.bytes;
        coverage == Coverage::Suspects
            && !self.before.has_open_quote
            && text.as_bytes()[..start].last().is_none_or(u8::is_ascii_whitespace)
            && plain_gap(&text.as_bytes()[end..]).is_some()
            && self.vocabulary.is_surely_right(&text[start..], end - start)
    }

    /// A word that is broken across two passages cannot be rewritten: its first half is answered
    /// before the second is seen.
    fn spare_halves(&mut self, passage: Passage<'_>, tokens: &mut [Token]) {
        let text = passage.text;
        if let (Some(head), Some(tail)) = (&self.before.word, tokens.first_mut()) {
            let gap = format!("{}{}", self.before.gap, &text[..tail.bytes.start]);
            if gap.is_empty() || is_break(&gap) {
                let whole =
                    self.vocabulary.intern(&format!("{head}{gap}{}", &text[tail.bytes.clone()]));
                let is_known = self.vocabulary[whole].is_known();
                tail.kind =
                    tail.kind.max(if is_known { TokenKind::Code } else { TokenKind::DoubtfulWord });
            }
        }
        if let Some(head) = tokens.last_mut().filter(|_| passage.lookahead != Lookahead::ToTheEnd)
            && is_break(&text[head.bytes.end..])
        {
            head.kind = head.kind.max(TokenKind::Code);
        }
    }

    fn add_word(&mut self, text: &str, mut token: Token, occurrences: &mut Vec<Occurrence>) {
        let taken = occurrences.last().map_or(0, |last| last.bytes.end);
        self.add_apostrophes(text, &mut token, taken);
        let occurrence = self.occurrence(text, token);
        self.add_parts(text, occurrence, occurrences);
    }

    fn add_parts(&mut self, text: &str, whole: Occurrence, occurrences: &mut Vec<Occurrence>) {
        let parts = whole.word.map(|word| self.vocabulary[word].parts.clone()).unwrap_or_default();
        if parts.is_empty() {
            return occurrences.push(whole);
        }
        let (start, word) = (whole.bytes.start, &text[whole.bytes]);
        let has_strays = parts.windows(2).any(|pair| has_stray_letters(word, &pair[0], &pair[1]));
        let kind =
            whole.kind.max(if has_strays { TokenKind::DoubtfulWord } else { TokenKind::Word });
        for part in parts {
            let part =
                self.occurrence(text, Token { bytes: start + part.start..start + part.end, kind });
            self.add_parts(text, part, occurrences);
        }
    }

    /// An apostrophe at a word's edge belongs to it if the model knows the two together. Otherwise
    /// it is a quotation mark or, at the end of a word outside any quotation, an elision.
    fn add_apostrophes(&mut self, text: &str, token: &mut Token, taken: usize) {
        let Range { start, end } = token.bytes;
        let before = text[..start]
            .strip_suffix(APOSTROPHES)
            .map(str::len)
            .filter(|&at| at != taken || at == 0);
        if let Some(wider) = before {
            if self.belongs(text, wider..end, start..end) {
                token.bytes.start = wider;
            } else {
                // ’ never opens a quotation.
                self.before.has_open_quote |= !text[wider..].starts_with('’');
            }
        }
        let Some(rest) = text[end..].strip_prefix(APOSTROPHES) else {
            let closes_quote = |rest: &str| rest.starts_with(APOSTROPHES);
            self.before.has_open_quote &=
                !text[end..].strip_prefix(['.', ',', '!', '?']).is_some_and(closes_quote);
            return;
        };
        let wider = text.len() - rest.len();
        if mem::take(&mut self.before.has_open_quote) {
            return;
        }
        if self.belongs(text, token.bytes.start..wider, token.bytes.clone()) {
            token.bytes.end = wider;
        } else if !text[..end].ends_with(['s', 'S', 'ſ']) {
            token.kind = token.kind.max(TokenKind::DoubtfulWord);
        }
    }

    fn belongs(&mut self, text: &str, wider: Range<usize>, bare: Range<usize>) -> bool {
        let (wider, bare) =
            (self.vocabulary.intern(&text[wider]), self.vocabulary.intern(&text[bare]));
        let may_change = self.vocabulary[bare].listing.is_none()
            || self.vocabulary.model.roles().changes_listed_words;
        may_change && self.vocabulary[wider].is_known()
    }

    fn occurrence(&mut self, text: &str, Token { bytes, kind }: Token) -> Occurrence {
        let word = (kind != TokenKind::Other).then(|| self.vocabulary.intern(&text[bytes.clone()]));
        let is_word =
            |&word: &WordIndex| kind != TokenKind::Sign || self.vocabulary[word].is_known();
        Occurrence {
            bytes,
            kind,
            word: word.filter(is_word),
            with_next: None,
            begins_sentence: false,
            follows_space: false,
            ending: Ending::None,
            repeats: Repeats::default(),
            unlisted_share: 0.0,
        }
    }

    fn mark_sentences(&mut self, passage: Passage<'_>, occurrences: &mut [Occurrence]) {
        let (text, before) = (passage.text, &mut self.before);
        let is_end = |word: &str, gap: &str| match passage.layout {
            Layout::Prose => ends_sentence(word, gap),
            Layout::TokenPerLine | Layout::Token => ends_paragraph(gap),
        };
        let first_start = occurrences.first().map_or(text.len(), |first| first.bytes.start);
        before.gap.push_str(&text[..first_start]);
        let mut has_ended = before.word.as_ref().is_none_or(|word| is_end(word, &before.gap));
        let mut follows_space = false;
        for index in 0..occurrences.len() {
            let next_start = occurrences.get(index + 1).map(|next| next.bytes.start);
            let current = &mut occurrences[index];
            let word = &text[current.bytes.clone()];
            let gap = &text[current.bytes.end..next_start.unwrap_or(text.len())];
            (current.begins_sentence, current.follows_space) = (has_ended, follows_space);
            before.sentence_length = if has_ended { 1 } else { before.sentence_length + 1 };
            let is_last_of_all = next_start.is_none() && passage.lookahead == Lookahead::ToTheEnd;
            (has_ended, follows_space) = (is_last_of_all || is_end(word, gap), gap == " ");
            if has_ended {
                current.ending = Ending::Sentence;
            } else if next_start.is_none()
                || before.sentence_length.is_multiple_of(LONGEST_SENTENCE)
            {
                current.ending = Ending::Horizon;
            }
            if next_start.is_none() {
                (before.word, before.gap) = (Some(word.to_owned()), gap.to_owned());
            }
        }
        if has_ended
            || passage.lookahead == Lookahead::ToTheEnd
            || before.gap.len() > LONGEST_KEPT_GAP
        {
            *before = Before::default();
        }
    }

    fn mark_remembered_pairs(&mut self, text: &str, occurrences: &mut [Occurrence]) {
        if !self.vocabulary.spelling().may_remember_pairs() {
            return;
        }
        for next in 1..occurrences.len() {
            let (first, second) = (&occurrences[next - 1], &occurrences[next]);
            if second.follows_space && first.ending == Ending::None {
                let pair = &text[first.bytes.start..second.bytes.end];
                let is_remembered = self.vocabulary.spelling().remembered(pair).is_some();
                occurrences[next - 1].with_next =
                    is_remembered.then(|| self.vocabulary.intern(pair));
            }
        }
    }
}

/// Whether two tokens are the halves of a word that is broken at a line's end. Before a capital,
/// as in Anglo-Saxon, the hyphen is a real one.
fn is_broken_word(text: &str, head: &Token, tail: &Token) -> bool {
    let (before, after) = (&text[..head.bytes.end], &text[tail.bytes.start..]);
    let edges = || before.chars().next_back().zip(after.chars().next());
    // Most gaps are one space, and a break has at least a hyphen and a line ending.
    tail.bytes.start - head.bytes.end > 1
        && is_break(&text[head.bytes.end..tail.bytes.start])
        && head.kind.max(tail.kind) <= TokenKind::Code
        && edges().is_some_and(|(last, first)| {
            !(is_change_of_script(last, first) || is_small(last) && is_capital(first))
        })
}

/// Whether two parts of `word` touch, and one is a letter or two of a script that resembles the
/// other's, as in μm or in a forged address.
fn has_stray_letters(word: &str, left: &Range<usize>, right: &Range<usize>) -> bool {
    let is_stray = |part: &Range<usize>| {
        let part = &word[part.clone()];
        letter_count(part) <= STRAY_LETTERS
            && part
                .chars()
                .filter(|&next| is_letter(next))
                .filter_map(script_of)
                .all(has_lookalikes)
    };
    left.end == right.start && (is_stray(left) || is_stray(right))
}

/// What each line has before any tab, without blanks around it.
fn first_fields(text: &str) -> impl Iterator<Item = Range<usize>> {
    let mut end = 0;
    text.split_inclusive(['\n', '\r']).filter_map(move |line| {
        let start = end;
        end += line.len();
        let field = line.split('\t').next().unwrap_or_default().trim_end();
        let token =
            field.trim_start_matches(|next: char| next.is_whitespace() || next == '\u{feff}');
        (!token.is_empty()).then(|| start + field.len() - token.len()..start + field.len())
    })
}
