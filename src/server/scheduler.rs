//! Runs searches off the async threads, so that hard words cannot hold up easy ones.
//!
//! Every word first gets a small effort in the quick lane. The few that need more start again in
//! the slow lane, which has threads of its own. Requests take turns in both lanes, and one whose
//! client has left takes no further turn.

use std::io;
use std::sync::Arc;
use std::time::{Duration, Instant};

use axum::http::StatusCode;
use tokio::sync::{Semaphore, SemaphorePermit};

use super::lane::Lane;
use super::refusal::Refusal;
use crate::{Error, ErrorKind, Result};

/// Steps decide what is hard, since time also passes while a thread waits for a core.
const QUICK: Effort = Effort { steps: 100_000, time: Duration::from_millis(25) };
/// A request gives up its thread in the quick lane after the word during which this has passed.
const TURN: Duration = Duration::from_millis(2);
/// Some work for a word grows with its length and is not counted in steps.
const MAX_WORD_BYTES: usize = 1024;

/// What one word's search may spend.
#[derive(Clone, Copy)]
pub(super) struct Effort {
    pub(super) steps: u64,
    pub(super) time: Duration,
}

/// What a route does for each word.
pub(super) trait Task: Send + Sync + 'static {
    type Answer: Send + 'static;

    fn attempt(&self, word: &str, effort: Effort) -> Result<Self::Answer>;

    fn is_truncated(answer: &Self::Answer) -> bool;
}

pub(super) struct Job<T> {
    pub(super) task: T,
    pub(super) words: Vec<String>,
    pub(super) effort: Effort,
    /// Words that are not done by then are truncated.
    pub(super) deadline: Instant,
}

struct Attempt<Answer> {
    answer: Result<Answer>,
    deserves_another: bool,
}

pub(super) struct Scheduler {
    places: Semaphore,
    capacity: usize,
    quick: Lane,
    slow: Lane,
}

impl Scheduler {
    pub(super) fn start(threads: usize, capacity: usize) -> io::Result<Self> {
        let quick = Lane::start("quick lane", threads)?;
        let slow = Lane::start("slow lane", threads.div_ceil(2))?;
        Ok(Self { places: Semaphore::new(capacity), capacity, quick, slow })
    }

    /// How many requests are searching or waiting to.
    pub(super) fn queued(&self) -> usize {
        self.capacity - self.places.available_permits()
    }

    /// A place in the queue, which a request holds until its answer is made.
    pub(super) fn admit(&self) -> Result<SemaphorePermit<'_>, Refusal> {
        self.places.try_acquire().map_err(|_| {
            Refusal::new(StatusCode::SERVICE_UNAVAILABLE, "the queue is full; try again shortly")
        })
    }

    /// Does `work` in one turn of the quick lane.
    pub(super) async fn run<Output: Send + 'static>(
        &self,
        work: impl FnOnce() -> Output + Send + 'static,
    ) -> Result<Output, Refusal> {
        self.quick.run(work).await
    }

    /// An answer for each word, in their order.
    pub(super) async fn search<T: Task>(
        &self,
        job: Job<T>,
    ) -> Result<Vec<Result<T::Answer>>, Refusal> {
        let job = Arc::new(job);
        let mut attempts = Vec::with_capacity(job.words.len());
        while attempts.len() < job.words.len() {
            let (job, first) = (Arc::clone(&job), attempts.len());
            attempts.extend(self.run(move || job.quick_turn(first)).await?);
        }
        for (index, attempt) in attempts.iter_mut().enumerate() {
            if !attempt.deserves_another || Instant::now() >= job.deadline {
                continue;
            }
            // The wait may be long, and must not keep the words of a client who has left.
            let waiting = Arc::downgrade(&job);
            let retry = self.slow.run(move || {
                waiting.upgrade().map(|job| job.attempt(&job.words[index], job.effort))
            });
            if let Ok(retried) = tokio::time::timeout_at(job.deadline.into(), retry).await
                && let Some(retried) = retried?
            {
                *attempt = retried;
            }
        }
        Ok(attempts.into_iter().map(|attempt| attempt.answer).collect())
    }
}

impl<T: Task> Job<T> {
    fn quick_turn(&self, first: usize) -> Vec<Attempt<T::Answer>> {
        let Effort { steps, time, .. } = self.effort;
        let effort = Effort { steps: steps.min(QUICK.steps), time: time.min(QUICK.time) };
        let (start, mut attempts) = (Instant::now(), Vec::new());
        for word in &self.words[first..] {
            attempts.push(self.attempt(word, effort));
            if start.elapsed() >= TURN {
                break;
            }
        }
        attempts
    }

    fn attempt(&self, word: &str, effort: Effort) -> Attempt<T::Answer> {
        if word.len() > MAX_WORD_BYTES {
            let error = Error::limit(format!("the word has more than {MAX_WORD_BYTES} bytes"));
            return Attempt { answer: Err(error), deserves_another: false };
        }
        let start = Instant::now();
        let time = effort.time.min(self.deadline.saturating_duration_since(start));
        let answer = self.task.attempt(word, Effort { time, ..effort });
        let lacked_steps = effort.steps < self.effort.steps;
        let lacked_time = time < self.effort.time && start.elapsed() >= time;
        let deserves_another = match &answer {
            Ok(answer) => T::is_truncated(answer) && (lacked_steps || lacked_time),
            Err(error) => error.kind() == ErrorKind::Limit,
        };
        Attempt { answer, deserves_another }
    }
}
