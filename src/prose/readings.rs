//! The best readings of a text as a whole, from those of its sentences.

use std::ops::Range;

/// A change to a text: what stands at these bytes is replaced.
pub(super) type Edit = (Range<usize>, String);

/// One way to read a part of a text.
#[derive(Clone)]
pub(super) struct Reading {
    pub(super) edits: Vec<Edit>,
    pub(super) cost: f64,
    pub(super) probability: f64,
}

/// The `k` cheapest ways to take one reading of each part. Each part's are in order, so the pair of
/// ranks (i, j) has at least (i + 1)(j + 1) − 1 pairs before it.
pub(super) fn combined(parts: Vec<Vec<Reading>>, k: usize) -> Vec<Reading> {
    let mut best = vec![Reading { edits: Vec::new(), cost: 0.0, probability: 1.0 }];
    for part in parts {
        let mut longer = Vec::new();
        for (rank, before) in best.iter().enumerate() {
            longer.extend(part.iter().take(k / (rank + 1)).map(|next| Reading {
                edits: [&before.edits[..], &next.edits].concat(),
                cost: before.cost + next.cost,
                probability: before.probability * next.probability,
            }));
        }
        longer.sort_by(|left, right| left.cost.total_cmp(&right.cost));
        longer.truncate(k);
        best = longer;
    }
    best.truncate(k);
    best
}

impl Reading {
    /// The whole of `text` as it is read, with the `settled` edits that hold in any reading.
    pub(super) fn applied_to(mut self, text: &str, settled: &[Edit]) -> String {
        self.edits.extend_from_slice(settled);
        self.edits.sort_by_key(|(bytes, _)| bytes.start);
        let (mut output, mut done) = (String::new(), 0);
        for (bytes, replacement) in &self.edits {
            output.extend([&text[done..bytes.start], replacement]);
            done = bytes.end;
        }
        output + &text[done..]
    }
}
