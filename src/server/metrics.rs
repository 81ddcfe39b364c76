//! Counters, in the text format of Prometheus. No label's value comes from a client.

use std::collections::BTreeMap;
use std::fmt::{Display, Write};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

/// The upper bounds of the histogram's buckets, in seconds.
const BOUNDS: [f64; 12] =
    [0.0005, 0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 1.0, 2.5, 10.0];

pub(super) struct Metrics(Mutex<Counts>);

struct Counts {
    routes: BTreeMap<String, RouteCounts>,
    models: BTreeMap<String, ModelCounts>,
}

#[derive(Default)]
struct RouteCounts {
    by_status: BTreeMap<u16, u64>,
    /// How many requests took no longer than each of the bounds.
    within: [u64; BOUNDS.len()],
    seconds: f64,
}

#[derive(Default)]
struct ModelCounts {
    words: WordCounts,
    reloads: u64,
    failed_reloads: u64,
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
    pub(super) queue_capacity: usize,
    pub(super) dropped_log_lines: u64,
}

impl Metrics {
    /// The models' counters are there from the start, or an alert would miss their first increase.
    pub(super) fn new<'a>(models: impl Iterator<Item = &'a str>) -> Self {
        let models = models.map(|name| (name.to_owned(), ModelCounts::default())).collect();
        Self(Mutex::new(Counts { routes: BTreeMap::new(), models }))
    }

    pub(super) fn count_request(&self, route: &str, status: u16, time: Duration) {
        let mut counts = self.lock();
        let route = counts.routes.entry(route.to_owned()).or_default();
        *route.by_status.entry(status).or_default() += 1;
        route.seconds += time.as_secs_f64();
        for (count, bound) in route.within.iter_mut().zip(BOUNDS) {
            *count += u64::from(time.as_secs_f64() <= bound);
        }
    }

    pub(super) fn count_words(&self, model: &str, more: WordCounts) {
        let mut counts = self.lock();
        let words = &mut counts.models.entry(model.to_owned()).or_default().words;
        words.answered += more.answered;
        words.truncated += more.truncated;
        words.failed += more.failed;
    }

    pub(super) fn count_reload(&self, model: &str, has_succeeded: bool) {
        let mut counts = self.lock();
        let model = counts.models.entry(model.to_owned()).or_default();
        *(if has_succeeded { &mut model.reloads } else { &mut model.failed_reloads }) += 1;
    }

    pub(super) fn render(&self, readings: &Readings) -> String {
        let (counts, mut page) = (self.lock(), Exposition::default());
        counts.render_routes(&mut page);
        counts.render_models(&mut page);
        page.family("queue_requests", "gauge", "Requests that are searching or waiting to.");
        page.sample("", &[], readings.queued);
        page.family("queue_capacity", "gauge", "The most requests that the queue takes.");
        page.sample("", &[], readings.queue_capacity);
        page.family("log_lines_dropped_total", "counter", "Lines that the log had no room for.");
        page.sample("", &[], readings.dropped_log_lines);
        page.text
    }

    fn lock(&self) -> MutexGuard<'_, Counts> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Counts {
    fn render_routes(&self, page: &mut Exposition) {
        page.family("requests_total", "counter", "Requests answered.");
        for (route, counts) in &self.routes {
            for (status, count) in &counts.by_status {
                page.sample("", &[("route", route), ("status", &status.to_string())], count);
            }
        }
        page.family(
            "request_duration_seconds",
            "histogram",
            "From a request's head to its answer.",
        );
        for (route, counts) in &self.routes {
            let total: u64 = counts.by_status.values().sum();
            for (bound, count) in BOUNDS.iter().zip(counts.within) {
                page.sample("_bucket", &[("route", route), ("le", &bound.to_string())], count);
            }
            page.sample("_bucket", &[("route", route), ("le", "+Inf")], total);
            page.sample("_sum", &[("route", route)], counts.seconds);
            page.sample("_count", &[("route", route)], total);
        }
    }

    fn render_models(&self, page: &mut Exposition) {
        page.family("words_total", "counter", "Distinct words of requests.");
        for (model, ModelCounts { words, .. }) in &self.models {
            let WordCounts { answered, truncated, failed } = words;
            for (outcome, count) in [("ok", answered), ("truncated", truncated), ("error", failed)]
            {
                page.sample("", &[("model", model), ("outcome", outcome)], count);
            }
        }
        page.family("reloads_total", "counter", "Attempts to read a model again.");
        for (model, counts) in &self.models {
            page.sample("", &[("model", model), ("outcome", "ok")], counts.reloads);
            page.sample("", &[("model", model), ("outcome", "error")], counts.failed_reloads);
        }
    }
}

/// Writing to a string does not fail, so the results of writing are ignored.
#[derive(Default)]
struct Exposition {
    text: String,
    family: &'static str,
}

impl Exposition {
    fn family(&mut self, name: &'static str, kind: &str, help: &str) {
        self.family = name;
        let _ = writeln!(self.text, "# HELP phifst_{name} {help}\n# TYPE phifst_{name} {kind}");
    }

    fn sample(&mut self, suffix: &str, labels: &[(&str, &str)], value: impl Display) {
        let escaped =
            |text: &str| text.replace('\\', r"\\").replace('"', "\\\"").replace('\n', r"\n");
        let pairs: Vec<String> =
            labels.iter().map(|(name, value)| format!("{name}=\"{}\"", escaped(value))).collect();
        let labels =
            if pairs.is_empty() { String::new() } else { format!("{{{}}}", pairs.join(",")) };
        let _ = writeln!(self.text, "phifst_{}{suffix}{labels} {value}", self.family);
    }
}
