//! The signals that stop the service and that reload its models.

pub(super) use platform::{Hangups, Stops};

#[cfg(unix)]
mod platform {
    use std::io;

    use tokio::signal::unix::{Signal, SignalKind, signal};

    pub(in crate::server) struct Hangups(Signal);

    impl Hangups {
        pub(in crate::server) fn new() -> io::Result<Self> {
            signal(SignalKind::hangup()).map(Self)
        }

        pub(in crate::server) async fn next(&mut self) {
            self.0.recv().await;
        }
    }

    pub(in crate::server) struct Stops {
        terminate: Signal,
        interrupt: Signal,
    }

    impl Stops {
        pub(in crate::server) fn new() -> io::Result<Self> {
            let terminate = signal(SignalKind::terminate())?;
            Ok(Self { terminate, interrupt: signal(SignalKind::interrupt())? })
        }

        pub(in crate::server) async fn next(&mut self) {
            tokio::select! {
                _ = self.terminate.recv() => {}
                _ = self.interrupt.recv() => {}
            }
        }
    }
}

/// Windows has no signal that could mean a reload.
#[cfg(windows)]
mod platform {
    use std::io;

    use tokio::signal::windows::{CtrlC, ctrl_c};

    pub(in crate::server) struct Hangups;

    impl Hangups {
        pub(in crate::server) fn new() -> io::Result<Self> {
            Ok(Self)
        }

        pub(in crate::server) async fn next(&mut self) {
            std::future::pending().await
        }
    }

    pub(in crate::server) struct Stops(CtrlC);

    impl Stops {
        pub(in crate::server) fn new() -> io::Result<Self> {
            ctrl_c().map(Self)
        }

        pub(in crate::server) async fn next(&mut self) {
            self.0.recv().await;
        }
    }
}
