//! Threads that do work in the order of its arrival.
//!
//! They take the next piece themselves. If an async task had to hand it over, they would stand
//! idle just when the async threads are busy refusing requests.

use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc, Mutex};
use std::thread;

use axum::http::StatusCode;
use tokio::sync::oneshot;

use super::refusal::Refusal;

type Work = Box<dyn FnOnce() + Send>;

pub(super) struct Lane(Sender<Work>);

impl Lane {
    pub(super) fn start(name: &str, threads: usize) -> io::Result<Self> {
        let (sender, receiver) = mpsc::channel();
        let waiting = Arc::new(Mutex::new(receiver));
        for _ in 0..threads {
            let waiting = Arc::clone(&waiting);
            thread::Builder::new().name(name.to_owned()).spawn(move || work_off(&waiting))?;
        }
        Ok(Self(sender))
    }

    /// `work` is skipped if nobody waits for it any more when its turn comes.
    pub(super) async fn run<Output: Send + 'static>(
        &self,
        work: impl FnOnce() -> Output + Send + 'static,
    ) -> Result<Output, Refusal> {
        let (sender, output) = oneshot::channel();
        // If the work is lost or panics, `sender` is dropped, and that is reported below.
        let _ = self.0.send(Box::new(move || {
            if !sender.is_closed() {
                let _ = sender.send(work());
            }
        }));
        output.await.map_err(|_| {
            Refusal::new(StatusCode::INTERNAL_SERVER_ERROR, "the search met a fault in phifst")
        })
    }
}

fn work_off(waiting: &Mutex<Receiver<Work>>) {
    let next = || waiting.lock().ok()?.recv().ok();
    while let Some(work) = next() {
        let _ = catch_unwind(AssertUnwindSafe(work));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[tokio::test]
    async fn a_panic_fails_its_own_work_and_costs_no_thread() {
        let lane = Lane::start("test", 1).unwrap();
        assert!(lane.run(|| panic!("on purpose")).await.is_err());
        assert_eq!(lane.run(|| 7).await.ok(), Some(7));
    }
}
