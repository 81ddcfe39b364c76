//! Answering a stream of words on all cores, in order, without waiting for more than has come.

use std::io::{self, Write};
use std::num::NonZeroUsize;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use super::outcome::{Failure, Outcome, complain, warn};
use crate::formats::Encoding;
use crate::formats::text::{LineReader, quoted};
use crate::{Error, ErrorKind, Result};

const INPUT_NAME: &str = "standard input";
/// Words are answered in rounds of at most this many for each thread, which bounds the memory.
const ROUND_WORDS_PER_THREAD: usize = 2048;
/// Threads take a round's words this many at a time.
const BLOCK_WORDS: usize = 8;
/// Answers are written when this many bytes wait, or when the round ends.
const WRITE_BYTES: usize = 1 << 16;
/// A round ends early when one thread holds this many bytes of answers.
const MOST_HELD_BYTES: usize = 8 << 20;

#[derive(clap::Args)]
#[command(about = None, long_about = None)]
pub(super) struct WordArguments {
    /// The words; without any, they are read from standard input, one a line
    #[arg(value_name = "WORD")]
    words: Vec<String>,

    /// Encoding of standard input if it is not Unicode, such as windows-1252
    #[arg(long, value_name = "NAME")]
    encoding: Option<Encoding>,

    /// Threads for a batch of words; 0 for one on each core
    #[arg(long, value_name = "N", default_value_t = 0, value_parser = clap::value_parser!(u16).range(..=1024))]
    threads: u16,
}

/// What is to be said about some words.
#[derive(Default)]
pub(super) struct Answers {
    /// For standard output.
    pub(super) data: Vec<u8>,
    /// For standard error.
    pub(super) warnings: Vec<String>,
    errors: Vec<Error>,
}

/// Turns words into output. Each thread has its own.
pub(super) trait Answerer: Send {
    fn answer(&mut self, word: &str, answers: &mut Answers) -> Result<()>;

    /// Writes what stands for a word that could not be answered, so that a program which waits for
    /// an answer to each line gets one. The error itself goes to standard error.
    fn refuse(&mut self, word: &str, error: &Error, answers: &mut Answers);

    /// A blank line needs an answer too, for the same reason.
    fn answer_blank_line(&mut self, answers: &mut Answers) -> Result<()> {
        self.answer("", answers)
    }
}

struct Word {
    text: Result<String>,
    line: Option<usize>,
}

impl WordArguments {
    /// Answers all words. One that fails is reported, and the others are still answered.
    pub(super) fn answer_all<A: Answerer>(self, new_answerer: impl Fn() -> A) -> Outcome {
        let threads = match self.threads {
            0 => thread::available_parallelism().map_or(1, NonZeroUsize::get),
            threads => threads.into(),
        };
        let answerers = std::iter::repeat_with(new_answerer).take(threads).collect();
        let mut batch = Batch { answerers, output: Output::default() };
        if self.words.is_empty() {
            batch.answer_standard_input(self.encoding)?;
        } else {
            let words = self.words.into_iter().map(|text| Word { text: Ok(text), line: None });
            batch.answer_round(&words.collect::<Vec<_>>())?;
        }
        if batch.output.has_failed { Err(Failure::Reported) } else { Ok(()) }
    }
}

struct Batch<A> {
    answerers: Vec<A>,
    output: Output,
}

impl<A: Answerer> Batch<A> {
    fn answer_standard_input(&mut self, encoding: Option<Encoding>) -> Outcome {
        let mut lines = LineReader::new(io::stdin().lock(), INPUT_NAME, encoding);
        let mut round = Vec::new();
        while let Some(line) = lines.next_line() {
            round.push(match line {
                Ok(line) => Word { text: Ok(trimmed(line.text)), line: Some(line.number) },
                Err(error) if error.kind() == ErrorKind::Io => return Err(error.into()),
                Err(error) => Word { line: error.line(), text: Err(error) },
            });
            if !lines.has_buffered_line()
                || round.len() >= ROUND_WORDS_PER_THREAD * self.answerers.len()
            {
                self.answer_round(&round)?;
                round.clear();
            }
        }
        self.answer_round(&round)
    }

    fn answer_round(&mut self, mut words: &[Word]) -> Outcome {
        while self.answerers.len() > 1 && words.len() > BLOCK_WORDS {
            let blocks = answer_in_parallel(&mut self.answerers, words);
            words = words.get(blocks.len() * BLOCK_WORDS..).unwrap_or_default();
            blocks.into_iter().try_for_each(|(_, answers)| self.output.write(answers))?;
        }
        for block in words.chunks(BLOCK_WORDS) {
            self.output.write(answer_block(&mut self.answerers[0], block))?;
        }
        Ok(self.output.flush()?)
    }
}

/// The numbered answers for the first blocks of `words`, in order: all, unless they are very large.
fn answer_in_parallel(answerers: &mut [impl Answerer], words: &[Word]) -> Vec<(usize, Answers)> {
    let next_block = AtomicUsize::new(0);
    let work = |answerer: &mut _| {
        let (mut blocks, mut held_bytes) = (Vec::new(), 0);
        while held_bytes < MOST_HELD_BYTES {
            let number = next_block.fetch_add(1, Ordering::Relaxed);
            let Some(block) = words.chunks(BLOCK_WORDS).nth(number) else { break };
            let answers = answer_block(answerer, block);
            held_bytes += answers.data.len();
            blocks.push((number, answers));
        }
        blocks
    };
    let mut blocks = thread::scope(|scope| {
        let mut answerers = answerers.iter_mut().take(words.len().div_ceil(BLOCK_WORDS));
        let own = answerers.next();
        // If the system refuses a thread, the others take its share.
        let spawn = |answerer| thread::Builder::new().spawn_scoped(scope, || work(answerer)).ok();
        let workers: Vec<_> = answerers.filter_map(spawn).collect();
        let mut blocks = own.map(work).unwrap_or_default();
        for worker in workers {
            blocks.extend(worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        }
        blocks
    });
    blocks.sort_unstable_by_key(|&(number, _)| number);
    blocks
}

fn answer_block(answerer: &mut impl Answerer, block: &[Word]) -> Answers {
    let mut answers = Answers::default();
    for word in block {
        let text = word.text.as_deref().map_err(Error::clone);
        let answered = text.clone().and_then(|text| match word.line {
            Some(_) if text.is_empty() => answerer.answer_blank_line(&mut answers),
            _ => answerer.answer(text, &mut answers),
        });
        if let Err(error) = answered {
            let text = text.unwrap_or_default();
            answerer.refuse(text, &error, &mut answers);
            answers.errors.push(match word.line {
                Some(line) => error.at_line(line).in_file(INPUT_NAME),
                None => error.in_file(quoted(text)),
            });
        }
    }
    answers
}

fn trimmed(text: String) -> String {
    if text.trim().len() == text.len() { text } else { text.trim().to_owned() }
}

#[derive(Default)]
struct Output {
    waiting: Vec<u8>,
    has_failed: bool,
}

impl Output {
    fn write(&mut self, answers: Answers) -> io::Result<()> {
        self.has_failed |= !answers.errors.is_empty();
        answers.errors.iter().for_each(complain);
        answers.warnings.iter().for_each(warn);
        self.waiting.extend(answers.data);
        if self.waiting.len() >= WRITE_BYTES { self.flush() } else { Ok(()) }
    }

    fn flush(&mut self) -> io::Result<()> {
        let mut stdout = io::stdout().lock();
        stdout.write_all(&self.waiting)?;
        self.waiting.clear();
        stdout.flush()
    }
}
