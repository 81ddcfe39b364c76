//! A server in a child process.

use std::io::{BufRead, BufReader};
use std::net::SocketAddr;
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::{Duration, Instant};

use crate::client::Client;

/// How long a test waits for what must happen. No passing test waits that long.
pub const PATIENCE: Duration = Duration::from_secs(60);

pub struct Server {
    child: Child,
    pub address: SocketAddr,
    log: Arc<Mutex<String>>,
}

pub fn phifst() -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_phifst"));
    command.env_remove("PHIFST_TOKEN");
    command
}

#[track_caller]
pub fn wait_until(mut holds: impl FnMut() -> bool) {
    let start = Instant::now();
    while !holds() {
        assert!(start.elapsed() < PATIENCE, "it never came to pass");
        thread::sleep(Duration::from_millis(5));
    }
}

impl Server {
    pub fn start(model: impl AsRef<Path>, flags: &str) -> Self {
        let mut command = phifst();
        command.args(["serve", "--listen", "0"]).arg(model.as_ref()).args(flags.split_whitespace());
        let mut child = command.stderr(Stdio::piped()).spawn().unwrap();
        let mut lines = BufReader::new(child.stderr.take().unwrap()).lines().map(Result::unwrap);
        let greeting = lines.next().unwrap();
        let address = greeting.split_once("http://").expect(&greeting).1.parse().unwrap();
        let log = Arc::new(Mutex::new(String::new()));
        let writer = Arc::clone(&log);
        thread::spawn(move || lines.for_each(|line| *writer.lock().unwrap() += &(line + "\n")));
        Self { child, address, log }
    }

    pub fn client(&self) -> Client {
        Client::connect(self.address).unwrap()
    }

    pub fn log(&self) -> String {
        self.log.lock().unwrap().clone()
    }

    pub fn signal(&self, name: &str) {
        let script = format!("kill -{name} {}", self.child.id());
        assert!(Command::new("sh").args(["-c", &script]).status().unwrap().success());
    }

    /// Sends SIGHUP, and waits for one more mention of `outcome` in the log.
    pub fn reload(&self, outcome: &str) {
        let before = self.log().matches(outcome).count();
        self.signal("HUP");
        wait_until(|| self.log().matches(outcome).count() > before);
    }

    pub fn metric(&self, series: &str) -> Option<f64> {
        let page = self.client().get("/metrics").body;
        page.lines().find_map(|line| line.strip_prefix(series)?.strip_prefix(' ')?.parse().ok())
    }

    #[track_caller]
    pub fn wait_for_queue(&self, requests: u32) {
        wait_until(|| self.metric("phifst_queue_requests") == Some(requests.into()));
    }

    pub fn assert_exits_cleanly(&mut self) {
        wait_until(|| self.child.try_wait().unwrap().is_some());
        assert_eq!(self.child.wait().unwrap().code(), Some(0));
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
