//! Fitting the scales: a conditional log-linear model over lists of candidates, by Newton's method.
//!
//! Because the fit maximizes likelihood, differences of cost are logarithms of odds, and the
//! confidence of an answer can be read from them.

use super::calibrate::Answer;
use super::features::{FEATURE_COUNT, Feature, Features};

const MAX_ITERATIONS: usize = 40;
/// A step that does not lower the loss is halved this many times before the fit ends.
const MOST_HALVINGS: i32 = 10;
/// A smaller fall of the loss, in nats over all words, is not worth another step.
const LEAST_GAIN: f64 = 1e-3;
/// Less likely candidates add nothing to the Hessian but time.
const LEAST_PROBABILITY: f64 = 1e-5;
/// A scale presses against its bound if a step of this size would pass it.
const NUDGE: f32 = 1e-3;
/// A curvature so great that Newton's step leaves the scale where it is.
const RIGID: f64 = 1e12;

type Vector = [f64; FEATURE_COUNT];

/// The candidates for one held-out word.
pub(super) struct Ranking {
    pub(super) candidates: Vec<Features>,
    /// Which of them is right, if any.
    pub(super) right: Option<usize>,
}

impl Ranking {
    pub(super) fn is_solved(&self, scales: &Features) -> bool {
        let costs = self.candidates.iter().map(|features| features.dot(scales)).enumerate();
        let best = costs.min_by(|left, right| left.1.total_cmp(&right.1));
        best.is_some_and(|(index, _)| Some(index) == self.right)
    }

    /// The best candidate, if there is any.
    pub(super) fn answer(&self, scales: &Features) -> Option<Answer> {
        let posterior = self.probabilities(scales).into_iter().reduce(f64::max)?;
        Some(Answer { posterior, is_remembered: false, is_right: self.is_solved(scales) })
    }

    fn probabilities(&self, scales: &Features) -> Vec<f64> {
        let costs: Vec<f64> =
            self.candidates.iter().map(|features| features.dot(scales).into()).collect();
        let least = costs.iter().copied().fold(f64::INFINITY, f64::min);
        let odds = costs.iter().map(|cost| (least - cost).exp());
        let total: f64 = odds.clone().sum();
        odds.map(|odds| odds / total).collect()
    }
}

pub(super) fn fit(rankings: &[Ranking]) -> Features {
    let mut scales = Feature::PRIORS;
    let mut best = loss(rankings, &scales);
    for _ in 0..MAX_ITERATIONS {
        let direction = newton_direction(rankings, &scales);
        let steps =
            (0..MOST_HALVINGS).map(|halvings| stepped(&scales, &direction, 0.5f64.powi(halvings)));
        let mut tried = steps.map(|next| (next, loss(rankings, &next)));
        match tried.find(|&(_, next_loss)| next_loss < best - LEAST_GAIN) {
            Some(better) => (scales, best) = better,
            None => break,
        }
    }
    scales
}

/// How strongly a scale is drawn to its prior.
fn stiffness(index: usize) -> f64 {
    f64::from(Feature::SPREADS.0[index]).powi(-2)
}

fn stepped(scales: &Features, direction: &Vector, length: f64) -> Features {
    Features(std::array::from_fn(|index| {
        Feature::ALL[index].limit(scales.0[index] + (length * direction[index]) as f32)
    }))
}

fn from_prior(scales: &Features, index: usize) -> f64 {
    f64::from(scales.0[index] - Feature::PRIORS.0[index])
}

fn loss(rankings: &[Ranking], scales: &Features) -> f64 {
    let surprise = |ranking: &Ranking| Some(-ranking.probabilities(scales)[ranking.right?].ln());
    let strain: f64 =
        (0..FEATURE_COUNT).map(|index| stiffness(index) * from_prior(scales, index).powi(2)).sum();
    rankings.iter().filter_map(surprise).sum::<f64>() + strain / 2.0
}

fn newton_direction(rankings: &[Ranking], scales: &Features) -> Vector {
    let mut gradient = std::array::from_fn(|index| stiffness(index) * from_prior(scales, index));
    let mut hessian = [[0.0; FEATURE_COUNT]; FEATURE_COUNT];
    for ranking in rankings {
        let Some(right) = ranking.right else { continue };
        let weighted = || ranking.candidates.iter().zip(ranking.probabilities(scales));
        let mut mean = [0.0; FEATURE_COUNT];
        for (features, probability) in weighted() {
            add_scaled(&mut mean, &features.0.map(f64::from), probability);
        }
        let centred = |features: &Features| -> Vector {
            std::array::from_fn(|index| f64::from(features.0[index]) - mean[index])
        };
        add_scaled(&mut gradient, &centred(&ranking.candidates[right]), 1.0);
        for (features, probability) in
            weighted().filter(|&(_, probability)| probability > LEAST_PROBABILITY)
        {
            let deviation = centred(features);
            for (row, factor) in hessian.iter_mut().zip(deviation) {
                add_scaled(row, &deviation, probability * factor);
            }
        }
    }
    for (index, row) in hessian.iter_mut().enumerate() {
        // A scale that presses against its bound stays there.
        let nudged = scales.0[index] - NUDGE * gradient[index].signum() as f32;
        let is_held = Feature::ALL[index].limit(nudged) != nudged;
        row[index] += if is_held { RIGID } else { stiffness(index) };
    }
    solve(hessian, gradient.map(|slope| -slope))
}

fn add_scaled(sum: &mut Vector, term: &Vector, factor: f64) {
    sum.iter_mut().zip(term).for_each(|(sum, term)| *sum += factor * term);
}

/// Gauss-Jordan elimination. The matrix is positive definite, so it needs no pivoting.
fn solve(mut matrix: [Vector; FEATURE_COUNT], mut values: Vector) -> Vector {
    for pivot in 0..FEATURE_COUNT {
        let pivot_row = matrix[pivot];
        for row in (0..FEATURE_COUNT).filter(|&row| row != pivot) {
            let factor = -matrix[row][pivot] / pivot_row[pivot];
            add_scaled(&mut matrix[row], &pivot_row, factor);
            values[row] += factor * values[pivot];
        }
    }
    std::array::from_fn(|index| values[index] / matrix[index][index])
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Two candidates that differ in `feature` alone; the one without it is right in `wins` cases.
    fn duels(feature: Feature, wins: usize, losses: usize) -> Vec<Ranking> {
        let duel = |right| Ranking {
            candidates: vec![Features::NONE, Features::one(feature)],
            right: Some(right),
        };
        (0..wins + losses).map(|index| duel(usize::from(index >= wins))).collect()
    }

    #[test]
    fn a_scale_becomes_the_logarithm_of_the_odds() {
        let scales = fit(&duels(Feature::Prefix, 7500, 2500));
        assert!((scales[Feature::Prefix] - 3f32.ln()).abs() < 0.01, "{scales:?}");
        assert_eq!(scales[Feature::Joint], Feature::PRIORS[Feature::Joint]);
    }

    #[test]
    fn a_scale_stays_in_its_range() {
        assert_eq!(fit(&duels(Feature::Unknown, 100, 900))[Feature::Unknown], 0.0);
        assert_eq!(fit(&duels(Feature::UnknownLetter, 900, 100))[Feature::UnknownLetter], 0.4);
    }
}
