//! Scanning each line of a stream on its own, without ever holding a whole line.

use std::collections::VecDeque;
use std::io::Read;
use std::ops::Range;

use super::characters::CharacterReader;
use crate::formats::text::BYTE_ORDER_MARK;
use crate::{Error, Match, Result, Scanner};

pub(super) enum Event {
    /// Its bytes are those of the stream.
    Match { line: usize, found: Match },
    /// The first bytes of the stream that are not text. No span runs across any such.
    BadText(Error),
    /// The scan of the stream ends here.
    Failure(Error),
}

pub(super) struct LineScanner<'a, R> {
    reader: CharacterReader<R>,
    line: Line<'a>,
    has_more: bool,
}

struct Line<'a> {
    scanner: &'a mut Scanner,
    number: usize,
    follows_return: bool,
    has_had_bad_text: bool,
    has_failed: bool,
    /// What the scanner has not been given yet, and how much there has been since it last finished.
    unfed: String,
    length: u64,
    /// From each of these offsets of the scanner's on, the stream's offsets keep in step.
    anchors: VecDeque<(u64, u64)>,
    events: Vec<Event>,
}

impl<'a, R: Read> LineScanner<'a, R> {
    pub(super) fn new(reader: CharacterReader<R>, scanner: &'a mut Scanner) -> Self {
        scanner.restart();
        let line = Line {
            scanner,
            number: 1,
            follows_return: false,
            has_had_bad_text: false,
            has_failed: false,
            unfed: String::new(),
            length: 0,
            anchors: VecDeque::new(),
            events: Vec::new(),
        };
        Self { reader, line, has_more: true }
    }

    /// Reads once, and tells what that has brought to light; `None` after the end.
    pub(super) fn next_events(&mut self) -> Option<Vec<Event>> {
        if !self.has_more {
            return None;
        }
        let line = &mut self.line;
        let outcome = self.reader.read(|character, bytes| line.take(character, bytes));
        self.has_more = matches!(outcome, Ok(true)) && !line.has_failed;
        if self.has_more {
            line.feed()
        } else {
            line.finish()
        }
        line.events.extend(outcome.err().map(Event::Failure));
        Some(std::mem::take(&mut line.events))
    }
}

impl Line<'_> {
    #[inline]
    fn take(&mut self, character: Result<char>, bytes: Range<u64>) {
        let is_return = matches!(character, Ok('\r'));
        let follows_return = std::mem::replace(&mut self.follows_return, is_return);
        match character {
            _ if self.has_failed => {}
            Ok('\n') if follows_return => {}
            Ok('\n' | '\r') => {
                self.finish();
                self.number += 1;
            }
            Ok(BYTE_ORDER_MARK) if self.length == 0 => {}
            Ok(character) => {
                if self.length == 0 {
                    self.anchors.push_back((0, bytes.start));
                }
                self.unfed.push(character);
                self.length += character.len_utf8() as u64;
                if bytes.end - bytes.start != character.len_utf8() as u64 {
                    self.anchors.push_back((self.length, bytes.end));
                }
            }
            Err(error) => {
                self.finish();
                if !std::mem::replace(&mut self.has_had_bad_text, true) {
                    self.events.push(Event::BadText(error.at_line(self.number)));
                }
            }
        }
    }

    fn feed(&mut self) {
        let matches = self.scanner.feed(&self.unfed);
        self.report(matches);
        while self.anchors.get(1).is_some_and(|&(own, _)| own <= self.scanner.first_needed()) {
            self.anchors.pop_front();
        }
    }

    fn finish(&mut self) {
        let matches = self.scanner.scan(&self.unfed);
        self.report(matches);
        self.anchors.clear();
        self.length = 0;
    }

    fn report(&mut self, matches: Result<Vec<Match>>) {
        self.unfed.clear();
        self.has_failed |= matches.is_err();
        match matches {
            Ok(matches) => {
                for mut found in matches {
                    found.bytes =
                        self.in_stream(found.bytes.start)..self.in_stream(found.bytes.end);
                    self.events.push(Event::Match { line: self.number, found });
                }
            }
            Err(error) => self.events.push(Event::Failure(error.at_line(self.number))),
        }
    }

    fn in_stream(&self, offset: u64) -> u64 {
        let (own, stream) =
            self.anchors[self.anchors.partition_point(|&(own, _)| own <= offset) - 1];
        stream + (offset - own)
    }
}
