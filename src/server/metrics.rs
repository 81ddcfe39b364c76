//! Counters, in the text format of Prometheus. No label's value comes from a client.

use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use prometheus::core::Collector;
use prometheus::{HistogramOpts, HistogramVec, IntCounter, IntCounterVec, IntGauge, Opts};
use prometheus::{Registry, Result, TextEncoder};

/// The upper bounds of the histogram's buckets, in seconds.
const BOUNDS: [f64; 12] =
    [0.0005, 0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 1.0, 2.5, 10.0];
const RELOAD_OUTCOMES: [&str; 2] = ["ok", "error"];

pub(super) struct Metrics {
    registry: Registry,
    requests: IntCounterVec,
    durations: HistogramVec,
    words: IntCounterVec,
    reloads: IntCounterVec,
    queued: IntGauge,
    /// Locked, so that two scrapes at once do not both add what it lacks.
    dropped_log_lines: Mutex<IntCounter>,
}

#[derive(Clone, Copy, Default)]
pub(super) struct WordCounts {
    pub(super) answered: u64,
    pub(super) truncated: u64,
    pub(super) failed: u64,
}

/// What is measured elsewhere.
pub(super) struct Readings {
    pub(super) queued: usize,
    pub(super) dropped_log_lines: u64,
}

impl Metrics {
    /// The models' counters are there from the start, or an alert would miss their first increase.
    pub(super) fn new<'a>(
        models: impl Iterator<Item = &'a str>,
        queue_capacity: usize,
    ) -> Result<Self> {
        let registry = Registry::new_custom(Some("phifst".to_owned()), None)?;
        let counters = |name: &str, help: &str, labels: [&str; 2]| {
            registered(&registry, IntCounterVec::new(Opts::new(name, help), &labels))
        };
        let gauge = |name: &str, help: &str| registered(&registry, IntGauge::new(name, help));
        let durations =
            HistogramOpts::new("request_duration_seconds", "From a request's head to its answer.");
        let durations = HistogramVec::new(durations.buckets(BOUNDS.into()), &["route"]);
        let dropped =
            IntCounter::new("log_lines_dropped_total", "Lines that the log had no room for.");
        gauge("queue_capacity", "The most requests that the queue takes.")?
            .set(queue_capacity as i64);
        let by_model = ["model", "outcome"];
        let metrics = Self {
            requests: counters("requests_total", "Requests answered.", ["route", "status"])?,
            durations: registered(&registry, durations)?,
            words: counters("words_total", "Distinct words of requests.", by_model)?,
            reloads: counters("reloads_total", "Attempts to read a model again.", by_model)?,
            queued: gauge("queue_requests", "Requests that are searching or waiting to.")?,
            dropped_log_lines: registered(&registry, dropped)?.into(),
            registry,
        };
        for model in models {
            metrics.count_words(model, WordCounts::default());
            for outcome in RELOAD_OUTCOMES {
                metrics.reloads.with_label_values(&[model, outcome]);
            }
        }
        Ok(metrics)
    }

    pub(super) fn count_request(&self, route: &str, status: u16, time: Duration) {
        self.requests.with_label_values(&[route, &status.to_string()]).inc();
        self.durations.with_label_values(&[route]).observe(time.as_secs_f64());
    }

    pub(super) fn count_words(&self, model: &str, more: WordCounts) {
        let WordCounts { answered, truncated, failed } = more;
        for (outcome, count) in [("ok", answered), ("truncated", truncated), ("error", failed)] {
            self.words.with_label_values(&[model, outcome]).inc_by(count);
        }
    }

    pub(super) fn count_reload(&self, model: &str, has_succeeded: bool) {
        let [success, failure] = RELOAD_OUTCOMES;
        let outcome = if has_succeeded { success } else { failure };
        self.reloads.with_label_values(&[model, outcome]).inc();
    }

    pub(super) fn render(&self, readings: &Readings) -> Result<String> {
        self.queued.set(readings.queued as i64);
        let dropped = self.dropped_log_lines.lock().unwrap_or_else(PoisonError::into_inner);
        dropped.inc_by(readings.dropped_log_lines.saturating_sub(dropped.get()));
        TextEncoder::new().encode_to_string(&self.registry.gather())
    }
}

fn registered<M: Collector + Clone + 'static>(registry: &Registry, metric: Result<M>) -> Result<M> {
    let metric = metric?;
    registry.register(Box::new(metric.clone()))?;
    Ok(metric)
}
