//! The bounds on the time and memory that building a lattice may take.

use std::cell::Cell;
use std::time::Instant;

use crate::error::Advice;
use crate::{Error, Result};

/// The clock is read once in this many checks.
const CHECKS_PER_CLOCK_READING: u32 = 256;

pub(crate) struct Limits {
    max_arcs: usize,
    pub(crate) deadline: Option<Instant>,
    checks: Cell<u32>,
}

impl Limits {
    pub(super) fn new(max_arcs: usize, deadline: Option<Instant>) -> Self {
        Self { max_arcs, deadline, checks: Cell::new(0) }
    }

    /// Fails if a graph that has grown to `arcs` is too large, or the time is up.
    #[inline]
    pub(super) fn check(&self, arcs: usize) -> Result<()> {
        if arcs > self.max_arcs {
            let advice = Advice::from("prune it with ")
                .option("beam")
                .text(" or ")
                .option("max-cost")
                .text(", or raise ")
                .option("max-arcs");
            let cause = format!("the lattice has more than {} arcs", self.max_arcs);
            return Err(Error::limit(cause).advising(advice));
        }
        let checks = self.checks.replace((self.checks.get() + 1) % CHECKS_PER_CLOCK_READING);
        if checks == 0 && self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            return Err(Error::limit("the lattice was not finished before the timeout"));
        }
        Ok(())
    }
}
