//! One weight under AdaGrad.

/// Counts as an earlier squared gradient, so that a faint first gradient makes a short step.
const DAMPING: f32 = 1.0;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Parameter {
    pub(super) value: f32,
    /// What a tagger gets: the mean of the values at the ends of the latest epochs.
    pub(super) mean: f32,
    squared_gradients: f32,
}

impl Parameter {
    /// The share of the learning rate that the gradients so far have left to this weight.
    #[inline]
    pub(super) fn rate(&self) -> f32 {
        1.0 / (DAMPING + self.squared_gradients).sqrt()
    }

    /// Steps against the `gradient` of the loss.
    #[inline]
    pub(super) fn descend(&mut self, gradient: f32, learning_rate: f32) {
        self.squared_gradients += gradient * gradient;
        self.value -= learning_rate * self.rate() * gradient;
    }

    /// Takes the value into the mean, as the last of `count`.
    pub(super) fn average(&mut self, count: usize) {
        self.mean += (self.value - self.mean) / count as f32;
    }
}
