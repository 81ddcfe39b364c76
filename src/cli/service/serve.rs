//! `phifst serve`.

use std::net::{Ipv4Addr, SocketAddr, ToSocketAddrs};
use std::num::{NonZeroU16, NonZeroU32, NonZeroU64, NonZeroUsize};
use std::path::PathBuf;
use std::time::Duration;

use axum::http::{HeaderValue, Uri};
use clap::builder::RangedU64ValueParser;

use crate::Error;
use crate::cli::Outcome;
use crate::formats::kept_words;
use crate::model::MAX_K;
use crate::server::{self, Ceilings, Config};

#[derive(clap::Args)]
pub(in crate::cli) struct Arguments {
    /// Model files, manifests or built-ins; each is served under its name without the extension
    #[arg(required = true, value_name = "MODEL")]
    models: Vec<PathBuf>,

    /// Words and names that every model leaves alone, one a line; may be repeated
    #[arg(long, value_name = "FILE")]
    keep: Vec<PathBuf>,

    /// HOST:PORT, or a port on loopback; port 0 takes any free one
    #[arg(long, value_name = "ADDR", default_value = "127.0.0.1:8080", value_parser = address)]
    listen: SocketAddr,

    /// Require this bearer token; the variable keeps it out of process lists
    #[arg(long, env = "PHIFST_TOKEN", hide_env_values = true)]
    token: Option<String>,

    /// Let pages from this origin, or from any with *, call the service; may be repeated
    #[arg(long, value_name = "ORIGIN", value_parser = origin)]
    cors_origin: Vec<HeaderValue>,

    /// How many searches run at once [default: the number of cores]
    #[arg(long, value_name = "N")]
    threads: Option<NonZeroU16>,

    /// How many requests may be searching or waiting to; more get 503
    #[arg(long, value_name = "N", default_value = "256")]
    queue: NonZeroU16,

    /// Log no line for each request
    #[arg(long)]
    quiet: bool,

    #[command(flatten)]
    ceilings: CeilingArguments,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Ceilings (no request can raise them)", about = None, long_about = None)]
struct CeilingArguments {
    /// Results for one word
    #[arg(long, value_name = "N", default_value = "100", value_parser = RangedU64ValueParser::<usize>::new().range(1..=MAX_K as u64))]
    max_k: usize,

    /// Steps of one word's search
    #[arg(long, value_name = "N", default_value = "1000000")]
    max_steps: NonZeroU64,

    /// Words in one request
    #[arg(long, value_name = "N", default_value = "5000")]
    max_words: NonZeroUsize,

    /// Bytes in a request's body
    #[arg(long, value_name = "N", default_value = "1048576")]
    max_body_bytes: NonZeroUsize,

    /// Time for one word's search
    #[arg(long, value_name = "MS", default_value = "1000")]
    timeout_ms: NonZeroU32,

    /// Time for all searches of a request, waiting included
    #[arg(long, value_name = "MS", default_value = "10000")]
    request_timeout_ms: NonZeroU32,

    /// Time for a client to send a request's head, to send its body, and to take the answer
    #[arg(long, value_name = "MS", default_value = "10000")]
    client_timeout_ms: NonZeroU32,
}

impl Arguments {
    pub(super) fn run(self) -> Outcome {
        let is_sendable =
            |token: &str| !token.is_empty() && token.bytes().all(|byte| byte.is_ascii_graphic());
        if !self.token.as_deref().is_none_or(is_sendable) {
            // Not left to the parser of arguments, whose message would show the token.
            return Err(Error::usage("the token must be printable ASCII without spaces").into());
        }
        let lists = self.keep.iter().map(|path| kept_words::read(path, None));
        let kept_words =
            lists.collect::<Result<Vec<_>, _>>().map_err(Error::advising_utf8)?.concat();
        let cores = || std::thread::available_parallelism().map_or(1, usize::from);
        Ok(server::run(Config {
            models: self.models,
            kept_words: kept_words.into(),
            address: self.listen,
            token: self.token,
            cors_origins: self.cors_origin,
            threads: self.threads.map_or_else(cores, |threads| threads.get().into()),
            queue: self.queue.get().into(),
            logs_requests: !self.quiet,
            ceilings: self.ceilings.into(),
        })?)
    }
}

impl From<CeilingArguments> for Ceilings {
    fn from(given: CeilingArguments) -> Self {
        let duration = |milliseconds: NonZeroU32| Duration::from_millis(milliseconds.get().into());
        Self {
            k: given.max_k,
            steps: given.max_steps.get(),
            words: given.max_words.get(),
            body_bytes: given.max_body_bytes.get(),
            word_time: duration(given.timeout_ms),
            request_time: duration(given.request_timeout_ms),
            client_time: duration(given.client_timeout_ms),
        }
    }
}

fn address(text: &str) -> Result<SocketAddr, String> {
    if let Ok(port) = text.parse() {
        return Ok((Ipv4Addr::LOCALHOST, port).into());
    }
    let explain = |cause| format!("{cause}; expected HOST:PORT, such as 0.0.0.0:8080, or a port");
    let addresses = text.to_socket_addrs().map_err(explain)?;
    addresses.min_by_key(SocketAddr::is_ipv6).ok_or_else(|| "the host has no address".to_owned())
}

/// An origin as browsers send it, since any other form would silently never match.
fn origin(text: &str) -> Result<HeaderValue, &'static str> {
    let text = text.trim_end_matches('/').to_ascii_lowercase();
    let is_origin = |uri: Uri| uri.scheme().is_some() && uri.path() == "/" && uri.query().is_none();
    let is_valid = text == "*" || text.parse().is_ok_and(is_origin) && !text.contains('*');
    let value = HeaderValue::from_str(&text).ok().filter(|_| is_valid);
    value.ok_or("expected * or an origin without a path, such as https://example.org")
}
