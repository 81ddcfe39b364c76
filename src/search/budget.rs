//! The work that a lookup may do, and has done.

use std::time::Instant;

use super::Options;

/// One step can queue many paths, so the cap on steps caps those too: this many for each step, and
/// an allowance that lets a search with a tiny cap take its steps.
const PUSHES_PER_STEP: u64 = 2;
const FREE_PUSHES: u64 = 1 << 16;
/// Whatever the cap, ids must fit in 32 bits.
const MOST_PUSHES: u64 = 1 << 30;
/// The same for what steps and pushes do not count, in units of about eight bytes or one arc tried.
const WORK_PER_STEP: u64 = 32;
const FREE_WORK: u64 = 1 << 22;
const MOST_WORK: u64 = 1 << 62;
const WORK_PER_CLOCK_READING: u64 = 1 << 16;
const STEPS_PER_CLOCK_READING: u64 = 256;

/// How much work a lookup did.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Stats {
    /// Paths taken up and extended: what the extraction cap counts.
    pub steps: u64,
    /// Paths put on the queue.
    pub pushes: u64,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Budget {
    pub(crate) stats: Stats,
    max_steps: u64,
    max_pushes: u64,
    max_work: u64,
    /// The work at the last reading of the clock.
    timed_work: u64,
    deadline: Option<Instant>,
    is_spent: bool,
}

impl Budget {
    pub(crate) fn new(options: &Options) -> Self {
        let max_steps = options.step_cap();
        let max_pushes = max_steps.saturating_mul(PUSHES_PER_STEP).saturating_add(FREE_PUSHES);
        Self {
            max_steps,
            max_pushes: max_pushes.min(MOST_PUSHES),
            max_work: max_steps
                .saturating_mul(WORK_PER_STEP)
                .saturating_add(FREE_WORK)
                .min(MOST_WORK),
            deadline: options.timeout.and_then(|timeout| Instant::now().checked_add(timeout)),
            ..Self::default()
        }
    }

    /// Counts a step, if one may still be taken.
    #[inline]
    #[must_use]
    pub(crate) fn step(&mut self) -> bool {
        self.is_spent |= self.stats.steps >= self.max_steps;
        if self.stats.steps.is_multiple_of(STEPS_PER_CLOCK_READING) {
            self.is_spent |= self.is_past_deadline();
        }
        self.stats.steps += u64::from(!self.is_spent);
        !self.is_spent
    }

    /// Counts a push, if one may still be made. Once one is refused, so is every step.
    #[inline]
    #[must_use]
    pub(crate) fn push(&mut self) -> bool {
        self.is_spent |= self.stats.pushes >= self.max_pushes;
        self.stats.pushes += u64::from(!self.is_spent);
        !self.is_spent
    }

    /// Whether a run may go on that has done this much `work` of one kind.
    #[inline]
    pub(crate) fn affords(&mut self, work: u64) -> bool {
        self.is_spent |= work > self.max_work;
        if work.saturating_sub(self.timed_work) > WORK_PER_CLOCK_READING {
            self.timed_work = work;
            self.is_spent |= self.is_past_deadline();
        }
        !self.is_spent
    }

    pub(crate) fn steps_left(&self) -> u64 {
        self.max_steps - self.stats.steps
    }

    pub(crate) fn pushes_left(&self) -> u64 {
        self.max_pushes.saturating_sub(self.stats.pushes)
    }

    /// Whether anything has been refused.
    #[inline]
    pub(crate) fn is_spent(&self) -> bool {
        self.is_spent
    }

    pub(crate) fn is_past_deadline(&self) -> bool {
        self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }
}
