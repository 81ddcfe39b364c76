//! Lines for standard error, written by a thread of their own so that a full pipe stalls nobody.

use std::io::{self, Write};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::thread;
use std::time::Duration;

use tokio::sync::oneshot;

const WAITING_LINES: usize = 8192;
/// Lines gather for this long after a write, which spares a busy server a wake-up for each.
const GATHERING: Duration = Duration::from_millis(10);
const FLUSH_PATIENCE: Duration = Duration::from_secs(1);

pub(super) struct Log {
    messages: SyncSender<Message>,
    dropped: AtomicU64,
}

enum Message {
    Line(String),
    Flush(oneshot::Sender<()>),
}

impl Log {
    pub(super) fn start() -> io::Result<Self> {
        let (messages, receiver) = mpsc::sync_channel(WAITING_LINES);
        thread::Builder::new().name("log".to_owned()).spawn(move || write_all(&receiver))?;
        Ok(Self { messages, dropped: AtomicU64::new(0) })
    }

    /// The line must hold nothing that a client has sent.
    pub(super) fn write(&self, line: String) {
        if self.messages.try_send(Message::Line(line)).is_err() {
            self.dropped.fetch_add(1, Ordering::Relaxed);
        }
    }

    /// How many lines were lost because standard error did not keep up.
    pub(super) fn dropped(&self) -> u64 {
        self.dropped.load(Ordering::Relaxed)
    }

    /// Waits until all lines are written, unless standard error is stuck.
    pub(super) async fn flush(&self) {
        let (done, is_done) = oneshot::channel();
        if self.messages.try_send(Message::Flush(done)).is_ok() {
            let _ = tokio::time::timeout(FLUSH_PATIENCE, is_done).await;
        }
    }
}

fn write_all(messages: &Receiver<Message>) {
    while let Ok(first) = messages.recv() {
        let (mut text, mut waiting) = (String::new(), Vec::new());
        for message in std::iter::once(first).chain(messages.try_iter().take(WAITING_LINES)) {
            match message {
                Message::Line(line) => text.extend(["phifst: ", &line, "\n"]),
                Message::Flush(done) => waiting.push(done),
            }
        }
        // There is nowhere to report that the log cannot be written.
        let _ = io::stderr().write_all(text.as_bytes());
        // Dropping a sender wakes its receiver.
        drop(waiting);
        thread::sleep(GATHERING);
    }
}
