//! Forward-backward with φ arcs (Vieira, Cotterell and Eisner, §2.4 and appendix A).
//!
//! The backward pass is the `ring` algorithm, and the forward pass is its derivative, taken state
//! by state in reverse. Where the backward pass refused to subtract, so does the forward pass,
//! which keeps every term that it cancels within a fixed multiple of the total probability.

use super::chain_walk::ChainWalk;
use super::shape::Shape;
use super::sum::{Detours, Ring};
use super::{Lattice, LatticeArc};
use crate::fst::StateId;
use crate::semiring::{Real, Semiring, WideReal};
use crate::{Error, Result};

/// The posterior probability of every arc of an acyclic lattice: the share of the pathsum Z that
/// comes from the paths through it.
///
/// Posteriors are also gradients. That of an arc, a φ arc or an end is the derivative of −ln Z by
/// its cost, and of ln Z by the logarithm of its weight.
///
/// A run takes time in proportion to the lattice's own arcs, however many its φ arcs stand for. It
/// neither underflows nor overflows, takes no logarithm or exponential of [`Real`] weights, and
/// reuses the memory of the run before it.
///
/// ```
/// use phifst::fst::Label;
/// use phifst::lattice::{ForwardBackward, LatticeBuilder};
/// use phifst::semiring::Real;
///
/// let mut builder = LatticeBuilder::new();
/// let (start, end) = (builder.add_state(), builder.add_state());
/// let likely = builder.add_arc(start, Label::EPSILON, Real(3.0), end);
/// builder.add_arc(start, Label::EPSILON, Real(1.0), end);
/// builder.set_final(end, Real(1.0));
///
/// let mut posteriors = ForwardBackward::new();
/// assert_eq!(posteriors.run(&builder.build()?)?.to_f64(), 4.0);
/// assert_eq!(posteriors.arcs()[likely.index()], 0.75);
/// # Ok::<(), phifst::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct ForwardBackward {
    backward: Ring<WideReal>,
    flows: Vec<Flow>,
    /// By group: what to add to its posterior, mostly negative, for the arcs that hide it.
    corrections: Vec<f64>,
    steps: Vec<f64>,
    arcs: Vec<f64>,
    /// How many states of the order the last run covered; the posteriors of the others are 0.
    covered: usize,
    detours: Detours<WideReal>,
    walk: ChainWalk,
}

/// The probability that passes through one state.
#[derive(Clone, Copy)]
struct Flow {
    /// By an arc, or as the start.
    entering: f64,
    /// By φ arcs.
    falling_in: f64,
    /// The forward weight that φ arcs bring if nothing is hidden, over Z.
    inherited_weight: WideReal,
    falling_out: f64,
    ending: f64,
}

impl Default for Flow {
    fn default() -> Self {
        let inherited_weight = WideReal::zero();
        Self { entering: 0.0, falling_in: 0.0, inherited_weight, falling_out: 0.0, ending: 0.0 }
    }
}

impl ForwardBackward {
    /// Scratch memory for any number of runs.
    pub fn new() -> Self {
        Self::default()
    }

    /// Computes the posteriors of `lattice`, whose weights are [`Real`], [`WideReal`] or
    /// [`Log`](crate::semiring::Log), and returns its pathsum. Without a path, all are 0.
    ///
    /// # Errors
    ///
    /// If the lattice is cyclic, or a weight is infinite or not a number.
    pub fn run<W: Clone + Into<WideReal>>(&mut self, lattice: &Lattice<W>) -> Result<WideReal> {
        let shape = &*lattice.shape;
        self.arcs.clear();
        self.arcs.resize(lattice.arc_count(), 0.0);
        self.steps.resize(shape.steps.len(), 0.0);
        self.corrections.resize(shape.groups.len(), 0.0);
        self.flows.clear();
        self.flows.resize(lattice.state_count(), Flow::default());
        if !shape.order().is_acyclic() {
            return self.run_expanded(&lattice.map(|weight| weight.clone().into()));
        }
        let states = shape.order().up_to(lattice.start);
        self.covered = states.len();
        self.backward.fit(shape);
        for &state in states {
            self.backward.evaluate(lattice, state, lattice.final_weight(state));
            self.corrections[shape.groups_of(state)].fill(0.0);
        }
        let pathsum = self.backward.values[lattice.start.index()];
        if pathsum.cost().is_nan() || pathsum.cost() == f64::NEG_INFINITY {
            return Err(Error::invalid("a weight of the lattice is infinite or not a number"));
        }
        self.flows[lattice.start.index()].entering = f64::from(pathsum != WideReal::zero());
        for &state in states.iter().rev() {
            self.distribute(lattice, state);
        }
        Ok(pathsum)
    }

    /// The posterior of each arc, by [`ArcId::index`](super::ArcId::index).
    pub fn arcs(&self) -> &[f64] {
        &self.arcs
    }

    /// The posterior of the φ arc of `state`.
    pub fn fallback(&self, state: StateId) -> f64 {
        self.flows[state.index()].falling_out
    }

    /// The probability that a path ends in `state`.
    pub fn ending(&self, state: StateId) -> f64 {
        self.flows[state.index()].ending
    }

    /// The [arcs](Lattice::arcs) of `state` in the lattice of the last run, each with its
    /// posterior. That of a ρ arc is split among the symbols that it reads.
    pub fn leaving<W>(
        &self,
        lattice: &Lattice<W>,
        state: StateId,
    ) -> impl Iterator<Item = (LatticeArc, f64)> {
        let is_covered = lattice.shape.order().rank(state) < self.covered;
        let posteriors = self.steps[lattice.shape.steps_of(state)].iter();
        lattice.arcs(state).zip(posteriors.map(move |&share| if is_covered { share } else { 0.0 }))
    }

    /// Passes on the probability that has reached `state`.
    #[inline]
    fn distribute<W: Clone + Into<WideReal>>(&mut self, lattice: &Lattice<W>, state: StateId) {
        let (shape, flow) = (&*lattice.shape, self.flows[state.index()]);
        let value = self.backward.values[state.index()];
        let entering_weight = WideReal::from(Real(flow.entering)).times(&value.reciprocal());
        let final_weight = lattice.final_weight(state).cloned();
        let ending = final_weight.map_or(0.0, |end| entering_weight.times_to_f64(end.into()));
        let mut spent = ending;
        for step in shape.epsilon_steps(state) {
            let posterior = entering_weight.times_to_f64(self.onward(lattice, step));
            spent += self.credit(shape, step, posterior);
        }
        let weight = entering_weight.plus(&flow.inherited_weight);
        for group in shape.groups_of(state) {
            let value = self.backward.group_values[group];
            let posterior = (weight.times_to_f64(value) + self.corrections[group]).max(0.0);
            let steps = shape.group_steps(group);
            for step in steps.clone() {
                let share = match steps.len() {
                    1 => 1.0,
                    _ => self.onward(lattice, step).times_to_f64(value.reciprocal()),
                };
                spent += self.credit(shape, step, posterior * share);
            }
        }
        self.flows[state.index()].ending = ending;
        if let Some(fallback) = shape.fallback(state) {
            let falling = (flow.entering + flow.falling_in - spent).max(0.0);
            self.flows[state.index()].falling_out = falling;
            self.flows[fallback.index()].falling_in += falling;
            if self.backward.was_added_up(state) {
                self.back_off_by_adding(lattice, state, weight);
            } else {
                self.back_off_by_subtracting(lattice, state, weight);
            }
        }
    }

    /// The weight of the paths that begin with `step`.
    #[inline]
    fn onward<W: Clone + Into<WideReal>>(&self, lattice: &Lattice<W>, step: usize) -> WideReal {
        lattice.sum_steps(step..step + 1, &self.backward.values)
    }

    #[inline]
    fn credit(&mut self, shape: &Shape, step: usize, posterior: f64) -> f64 {
        self.steps[step] = posterior;
        self.arcs[shape.steps[step].arc.index()] += posterior;
        self.flows[shape.steps[step].target.index()].entering += posterior;
        posterior
    }

    /// Gives the fallback all of the forward `weight`, and takes it back from the hidden groups.
    #[inline]
    fn back_off_by_subtracting<W: Clone + Into<WideReal>>(
        &mut self,
        lattice: &Lattice<W>,
        state: StateId,
        weight: WideReal,
    ) {
        let Some((fallback, fallback_weight)) = lattice.fallback(state) else { return };
        let arriving = weight.times(&fallback_weight.clone().into());
        let inherited = &mut self.flows[fallback.index()].inherited_weight;
        *inherited = inherited.plus(&arriving);
        self.detours.begin(fallback, arriving);
        let overrides = &lattice.shape.forest().overrides[lattice.shape.groups_of(state)];
        for (hidden, hops) in overrides.iter().filter_map(|group| group.hides()) {
            let arriving = self.detours.after(lattice, hops);
            self.corrections[hidden] -= arriving.times_to_f64(self.backward.group_values[hidden]);
        }
    }

    /// Gives the forward `weight` to each inherited group by itself.
    #[cold]
    fn back_off_by_adding<W: Clone + Into<WideReal>>(
        &mut self,
        lattice: &Lattice<W>,
        state: StateId,
        mut weight: WideReal,
    ) {
        let shape = &*lattice.shape;
        self.walk.begin(shape.forest(), state);
        for holder in shape.chain(state) {
            for group in self.walk.unhidden(shape, holder).filter(|_| holder != state) {
                self.corrections[group] += weight.times_to_f64(self.backward.group_values[group]);
            }
            if let Some((_, fallback_weight)) = lattice.fallback(holder) {
                weight = weight.times(&fallback_weight.clone().into());
            }
        }
    }

    /// For a lattice whose cycles no path can follow: runs on its expansion and maps that back.
    #[cold]
    fn run_expanded(&mut self, lattice: &Lattice<WideReal>) -> Result<WideReal> {
        let expanded = lattice.expanded(|weight, origin| (weight, origin))?;
        if !expanded.shape.order().is_acyclic() {
            return Err(Error::usage(
                "the lattice is cyclic; forward-backward needs an acyclic one",
            ));
        }
        let mut inner = Self::new();
        let pathsum = inner.run(&expanded.map(|&(weight, _)| weight))?;
        let shape = &*lattice.shape;
        self.covered = lattice.state_count();
        self.steps.fill(0.0);
        for ((_, origin), &posterior) in expanded.weights.iter().zip(&inner.arcs) {
            let Some(step) = origin.step else { continue };
            self.steps[step] += posterior;
            self.arcs[shape.steps[step].arc.index()] += posterior;
            let lacks_step = |&holder: &StateId| !shape.steps_of(holder).contains(&step);
            for passed in shape.chain(origin.state).take_while(lacks_step) {
                self.flows[passed.index()].falling_out += posterior;
            }
        }
        for state in expanded.states() {
            if let Some((_, origin)) = expanded.final_weight(state) {
                self.flows[origin.state.index()].ending = inner.ending(state);
            }
        }
        Ok(pathsum)
    }
}
