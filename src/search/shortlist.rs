//! The best results so far, from complete paths that come in any order.

use super::{Found, Request};
use crate::fst::Cost;

/// The list is a plain vector, which suits no larger `k` than this.
pub(super) const LONGEST: usize = 1000;

/// Keeps `found` sorted, distinct and at most `k` long, with `candidate` in it if it belongs there.
pub(super) fn enter(found: &mut Vec<Found>, candidate: Found, k: usize) {
    if let Some(twin) = found.iter().position(|other| other.output == candidate.output) {
        if found[twin].cost <= candidate.cost {
            return;
        }
        found.remove(twin);
    }
    let rank = found.partition_point(|other| *other < candidate);
    found.insert(rank, candidate);
    found.truncate(k);
}

/// No result that is still wanted costs more than this.
pub(super) fn ceiling(found: &[Found], request: &Request) -> Cost {
    let by_beam = found.first().map_or(Cost::INFINITY, |best| best.cost + request.beam);
    let by_count = found.get(request.k - 1).map_or(Cost::INFINITY, |last| last.cost);
    request.cutoff.min(by_beam).min(by_count)
}
