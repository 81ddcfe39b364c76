//! Working on many files at once, and printing what they give in their order.

use std::io::{self, Write};
use std::sync::Mutex;
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::thread;

use indicatif::ProgressBar;

use crate::Error;
use crate::cli::outcome::{Failure, Outcome, complain, warn};

/// Each thread may be this many files ahead of the printing.
const FILES_AHEAD: usize = 16;
/// A file whose turn has not come waits after this many messages. The two bound the memory.
const MESSAGES_AHEAD: usize = 16;
const MESSAGE_BYTES: usize = 64 << 10;

enum Message {
    Data(Vec<u8>),
    Warning(String),
    Fault(Error),
    Fatal(Error),
}

/// What one file has to say. As a writer, it stands for standard output.
pub(in crate::cli::text) struct Printer {
    sender: SyncSender<Message>,
}

impl Printer {
    /// A line for standard error, which does not change the exit code.
    pub(in crate::cli::text) fn warn(&self, message: String) {
        // If the printing has stopped, the program is about to end.
        let _ = self.sender.send(Message::Warning(message));
    }

    /// An error that the work goes on after, but that makes the command fail.
    pub(in crate::cli::text) fn fail(&self, error: Error) {
        let _ = self.sender.send(Message::Fault(error));
    }

    /// An error that ends the command, with the exit status of its kind.
    pub(super) fn end_with(&self, error: Error) {
        let _ = self.sender.send(Message::Fatal(error));
    }

    pub(in crate::cli::text) fn output(&self) -> impl Write + '_ {
        io::BufWriter::with_capacity(MESSAGE_BYTES, self)
    }
}

impl Write for &Printer {
    fn write(&mut self, data: &[u8]) -> io::Result<usize> {
        let data = &data[..data.len().min(MESSAGE_BYTES)];
        let sent = self.sender.send(Message::Data(data.to_vec()));
        sent.map(|()| data.len()).map_err(|_| io::ErrorKind::BrokenPipe.into())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Does `work` on each job, with a thread for each of the `workers`.
pub(super) fn in_order<W: Send, J: Sync>(
    workers: Vec<W>,
    jobs: &[J],
    progress: &ProgressBar,
    work: impl Fn(&mut W, &J, &Printer) + Sync,
) -> Outcome {
    let (queue, channels) = sync_channel(FILES_AHEAD * workers.len());
    // A job is taken and its channel queued under one lock, so the channels are in the jobs' order.
    let waiting = Mutex::new((jobs.iter(), queue));
    let next = || {
        let (jobs, queue) = &mut *waiting.lock().ok()?;
        let (job, (sender, receiver)) = (jobs.next()?, sync_channel(MESSAGES_AHEAD));
        queue.send(receiver).ok().map(|()| (job, Printer { sender }))
    };
    thread::scope(|scope| {
        for mut worker in workers {
            let (next, work) = (&next, &work);
            scope.spawn(move || {
                while let Some((job, printer)) = next() {
                    work(&mut worker, job, &printer);
                }
            });
        }
        print(channels.into_iter().take(jobs.len()), progress)
    })
}

fn print(channels: impl Iterator<Item = Receiver<Message>>, progress: &ProgressBar) -> Outcome {
    let (mut stdout, mut outcome) = (io::stdout().lock(), Ok(()));
    for message in channels.flatten() {
        if let Message::Fatal(error) = message {
            return Err(error.into());
        }
        progress.suspend(|| match message {
            Message::Data(data) => stdout.write_all(&data).and_then(|()| stdout.flush()),
            Message::Warning(message) => {
                warn(message);
                Ok(())
            }
            Message::Fault(error) | Message::Fatal(error) => {
                outcome = Err(Failure::Reported);
                complain(&error);
                Ok(())
            }
        })?;
    }
    outcome
}
