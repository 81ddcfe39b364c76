//! Making confidence mean what it says: of the changes that are given p, a share p is right.

use crate::model::word_model::ContextScales;

/// Fewer held-out answers than this say too little, and the posterior is then taken as it is.
const LEAST_ANSWERS: usize = 100;
/// The exponents that are tried go up from 1, which keeps the confidences of a word within 1 in all.
const STEPS: u32 = 40;
const EXPONENT_STEP: f64 = 0.05;

/// The best result for a held-out word.
#[derive(Clone, Copy)]
pub(super) struct Answer {
    pub(super) posterior: f64,
    pub(super) is_remembered: bool,
    pub(super) is_right: bool,
}

/// `scales`, with the ceilings and exponents that bring confidence nearest to the truth.
pub(super) fn calibrated(mut scales: ContextScales, answers: &[Answer]) -> ContextScales {
    let (seen, unseen): (Vec<_>, Vec<_>) = answers.iter().partition(|answer| answer.is_remembered);
    if let Some(fitted) = fit(&seen) {
        (scales.seen_ceiling, scales.seen_exponent) = fitted;
    }
    if let Some(fitted) = fit(&unseen) {
        (scales.unseen_ceiling, scales.unseen_exponent) = fitted;
    }
    scales
}

/// Least squares. For each exponent, the best ceiling has a closed form.
fn fit(answers: &[&Answer]) -> Option<(f64, f64)> {
    let fitted = |exponent: f64| {
        let (mut products, mut squares) = (0.0, 0.0);
        for answer in answers {
            let power = answer.posterior.powf(exponent);
            products += power * f64::from(answer.is_right);
            squares += power * power;
        }
        let ceiling = (products / squares).min(1.0);
        (ceiling * (ceiling * squares - 2.0 * products), (ceiling, exponent))
    };
    let tried = (0..=STEPS).map(|step| fitted(1.0 + EXPONENT_STEP * f64::from(step)));
    let (_, best) = tried.min_by(|left, right| left.0.total_cmp(&right.0))?;
    (answers.len() >= LEAST_ANSWERS).then_some(best)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_curve_that_made_the_answers_is_found() {
        let mut random = fastrand::Rng::with_seed(3);
        let answer = |_| {
            let posterior = random.f64().sqrt();
            let is_right = random.f64() < 0.9 * posterior.powf(1.5);
            Answer { posterior, is_remembered: false, is_right }
        };
        let scales = calibrated(ContextScales::default(), &Vec::from_iter((0..20_000).map(answer)));
        assert!((scales.confidence(1.0, false) - 0.9).abs() < 0.02, "{scales:?}");
        assert!((scales.confidence(0.49, false) - 0.9 * 0.343).abs() < 0.02, "{scales:?}");
        assert_eq!(scales.confidence(0.49, true), 0.49);
    }
}
