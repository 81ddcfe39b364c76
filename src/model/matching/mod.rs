//! Input that comes piece by piece: matching it as it is typed, and scanning long texts.

mod continuations;
mod cut;
mod matcher;
mod scanner;
mod session;

pub use matcher::Matcher;
pub use scanner::{Match, ScanOptions, Scanner};
