//! The HTTP service. It keeps nothing between requests but its models and its counters.

mod api;
mod catalog;
mod connections;
mod lane;
mod log;
mod metrics;
mod middleware;
mod page;
mod refusal;
mod routes;
mod scheduler;
mod signals;

use std::net::SocketAddr;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use axum::http::HeaderValue;

use crate::{Error, Result};
use catalog::Catalog;
use log::Log;
use metrics::Metrics;
use scheduler::Scheduler;
use signals::{Hangups, Stops};

pub(crate) struct Config {
    pub(crate) models: Vec<PathBuf>,
    pub(crate) kept_words: Arc<[String]>,
    pub(crate) address: SocketAddr,
    pub(crate) token: Option<String>,
    pub(crate) cors_origins: Vec<HeaderValue>,
    pub(crate) threads: usize,
    /// The most requests that may be searching or waiting to.
    pub(crate) queue: usize,
    pub(crate) logs_requests: bool,
    pub(crate) ceilings: Ceilings,
}

/// What no request can exceed.
#[derive(Clone, Copy)]
pub(crate) struct Ceilings {
    pub(crate) k: usize,
    pub(crate) steps: u64,
    pub(crate) words: usize,
    pub(crate) body_bytes: usize,
    pub(crate) word_time: Duration,
    pub(crate) request_time: Duration,
    pub(crate) client_time: Duration,
}

/// What all requests share.
struct Service {
    config: Config,
    catalog: Catalog,
    scheduler: Scheduler,
    metrics: Metrics,
    log: Log,
}

/// Serves until a signal asks to stop and the requests in progress are answered.
pub(crate) fn run(config: Config) -> Result<()> {
    let cannot_start = |cause| Error::io("the service", cause);
    let scheduler = Scheduler::start(config.threads, config.queue).map_err(cannot_start)?;
    let runtime = tokio::runtime::Builder::new_multi_thread()
        .worker_threads(config.threads.div_ceil(2))
        // Requests whose search has ended wait in the global queue. By default a flood of new
        // requests would starve them.
        .global_queue_interval(2)
        .enable_all()
        .build()
        .map_err(cannot_start)?;
    let outcome = runtime.block_on(async {
        // Before the models load, because a SIGHUP that nobody listens for ends the process.
        let hangups = Hangups::new().map_err(cannot_start)?;
        let catalog = Catalog::load(&config.models, &config.kept_words)?;
        let metrics = Metrics::new(catalog.names(), config.queue).map_err(Error::invalid)?;
        let log = Log::start().map_err(cannot_start)?;
        let service = Arc::new(Service { config, catalog, scheduler, metrics, log });
        tokio::spawn(reload_on(hangups, Arc::clone(&service)));
        serve(service, Stops::new().map_err(cannot_start)?).await
    });
    // Nobody waits any more for a search or a reload that is still running.
    runtime.shutdown_background();
    outcome
}

async fn serve(service: Arc<Service>, mut stops: Stops) -> Result<()> {
    let Service { config, catalog, log, .. } = &*service;
    let cannot_listen = |cause| Error::io(format!("cannot listen on {}", config.address), cause);
    let listener = connections::listen(config.address).map_err(cannot_listen)?;
    let address = listener.local_addr().map_err(cannot_listen)?;
    let names = Vec::from_iter(catalog.entries().iter().map(|entry| entry.logged_name.as_str()));
    log.write(format!("serving {} at http://{address}", names.join(", ")));

    let router = routes::router(&service);
    let open = connections::accept_until(stops.next(), listener, router, &service).await;
    log.write("stopping when the requests in progress are answered".to_owned());
    tokio::select! {
        () = open.drain() => log.write("stopped".to_owned()),
        () = stops.next() => log.write("stopped at once by a second signal".to_owned()),
    }
    log.flush().await;
    Ok(())
}

async fn reload_on(mut hangups: Hangups, service: Arc<Service>) {
    loop {
        hangups.next().await;
        for entry in service.catalog.entries() {
            let outcome = entry.reload().await;
            service.metrics.count_reload(&entry.name, outcome.is_ok());
            service.log.write(match outcome {
                Ok(()) => format!("reloaded {}", entry.logged_name),
                Err(error) => format!("kept the old {}: {error}", entry.logged_name),
            });
        }
    }
}
