//! Learning the contexts (§3): an active set that grows, and a group lasso that keeps it in budget.

use std::collections::BTreeSet;

use super::adagrad::Parameter;
use super::examples::Example;
use crate::tagger::contexts::{ContextId, Contexts, TagId};

/// The contexts that may have a weight in an epoch, with those weights.
pub(super) struct ActiveSet {
    pub(super) contexts: Contexts,
    /// By context.
    pub(super) weights: Vec<Parameter>,
}

impl ActiveSet {
    /// As many of the tags as the `budget` allows, commonest first.
    pub(super) fn new(tag_count: usize, budget: usize) -> Self {
        let tags = (0..tag_count.min(budget)).map(|tag| vec![TagId(tag as u16)]);
        let contexts = Contexts::new(tag_count, tags.collect());
        Self { weights: vec![Parameter::default(); contexts.len()], contexts }
    }

    /// The set with each context followed by each tag that follows it somewhere in `examples`.
    pub(super) fn grown(&self, examples: &[Example]) -> Self {
        let contexts = &self.contexts;
        let mut extensions = BTreeSet::new();
        for example in examples {
            let mut context = ContextId::EMPTY;
            for &tag in &example.tags {
                if tag.index() < contexts.own_tags() {
                    extensions.extend(contexts.suffixes(context).map(|suffix| (suffix, tag)));
                }
                context = contexts.advance(context, tag);
            }
        }
        let longer = extensions
            .into_iter()
            .map(|(prefix, tag)| [contexts.string(prefix), vec![tag]].concat());
        self.with_strings(contexts.ids().map(|context| contexts.string(context)).chain(longer))
    }

    /// The single tags, and the contexts that have a weight or are the prefix of one that has.
    pub(super) fn pruned(&self) -> Self {
        let mut is_kept: Vec<_> = self.weights.iter().map(|weight| weight.value != 0.0).collect();
        is_kept[..=self.contexts.own_tags()].fill(true);
        for context in self.contexts.ids().rev() {
            if let Some((prefix, _)) = self.contexts.split(context) {
                is_kept[prefix.index()] |= is_kept[context.index()];
            }
        }
        let kept = self.contexts.ids().filter(|context| is_kept[context.index()]);
        self.with_strings(kept.map(|context| self.contexts.string(context)))
    }

    /// The set of `strings`, with the weights that they have here.
    fn with_strings(&self, strings: impl Iterator<Item = Vec<TagId>>) -> Self {
        let contexts = Contexts::new(self.contexts.tags().count(), strings.collect());
        let weight = |context| {
            let mut tags = contexts.string(context).into_iter();
            let old =
                tags.try_fold(ContextId::EMPTY, |prefix, tag| self.contexts.extension(prefix, tag));
            old.map_or_else(Parameter::default, |old| self.weights[old.index()])
        };
        Self { weights: contexts.ids().map(weight).collect(), contexts }
    }
}

/// The proximal operator of the tree-structured group lasso. A context's group is itself and all
/// that it is a prefix of, and steps at its rate. Single tags are always kept, and head no group.
pub(super) struct GroupLasso<'a> {
    contexts: &'a Contexts,
    /// The contexts that head a group, shortest first, each with its prefix.
    groups: Vec<(ContextId, ContextId)>,
    /// By context: the squared norm of its group, once the groups within that have shrunk.
    squared_norms: Vec<f64>,
    /// By context: what its group is multiplied by.
    scales: Vec<f64>,
}

impl<'a> GroupLasso<'a> {
    /// The strength is found to within 2^-16 of the one that leaves nothing.
    const BISECTIONS: usize = 16;

    pub(super) fn new(contexts: &'a Contexts) -> Self {
        let heads = contexts.ids().skip(1 + contexts.own_tags());
        let groups =
            heads.filter_map(|context| Some((context, contexts.split(context)?.0))).collect();
        Self {
            contexts,
            groups,
            squared_norms: vec![0.0; contexts.len()],
            scales: vec![1.0; contexts.len()],
        }
    }

    /// Shrinks `weights` with the least strength γ that leaves no more than `budget` contexts.
    pub(super) fn shrink_to(&mut self, budget: usize, weights: &mut [Parameter]) {
        let room = budget.saturating_sub(self.contexts.own_tags());
        if self.survivors(0.0, weights) <= room {
            return;
        }
        let (mut too_weak, mut enough) = (0.0, 1.0);
        while self.survivors(enough, weights) > room {
            (too_weak, enough) = (enough, 2.0 * enough);
        }
        for _ in 0..Self::BISECTIONS {
            let middle = f64::midpoint(too_weak, enough);
            if self.survivors(middle, weights) > room { too_weak = middle } else { enough = middle }
        }
        self.shrink(enough, weights);
    }

    fn shrink(&mut self, strength: f64, weights: &mut [Parameter]) {
        self.survivors(strength, weights);
        for &(context, prefix) in &self.groups {
            self.scales[context.index()] *= self.scales[prefix.index()];
            weights[context.index()].value *= self.scales[context.index()] as f32;
        }
    }

    /// Finds the scale of each group, inner ones first, and counts the contexts that stay.
    fn survivors(&mut self, strength: f64, weights: &[Parameter]) -> usize {
        for (squared_norm, weight) in self.squared_norms.iter_mut().zip(weights) {
            *squared_norm = f64::from(weight.value).powi(2);
        }
        for &(context, prefix) in self.groups.iter().rev() {
            let norm = self.squared_norms[context.index()].sqrt();
            let left = (norm - strength * f64::from(weights[context.index()].rate())).max(0.0);
            self.scales[context.index()] = if left > 0.0 { left / norm } else { 0.0 };
            self.squared_norms[prefix.index()] += left * left;
        }
        let mut count = 0;
        for &(context, prefix) in &self.groups {
            if self.scales[prefix.index()] == 0.0 {
                self.scales[context.index()] = 0.0;
            }
            count += usize::from(self.scales[context.index()] > 0.0);
        }
        count
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;

    fn example(tags: impl IntoIterator<Item = u16>) -> Example {
        Example { tags: tags.into_iter().map(TagId).collect(), rows: Vec::new() }
    }

    /// Three tags and their strings up to four long, with random weights. All step at one rate.
    fn random_set(random: &mut Rng) -> ActiveSet {
        let examples = [example((0..40).map(|_| random.u16(..3)))];
        let mut set = ActiveSet::new(3, 3).grown(&examples).grown(&examples).grown(&examples);
        set.weights.iter_mut().for_each(|weight| weight.value = random.f32() - 0.5);
        set
    }

    #[test]
    fn the_set_grows_by_what_follows_in_the_examples() {
        let examples = [example([0, 1, 1]), example([1, 2, 0])];
        let mut set = ActiveSet::new(3, 2).grown(&examples);
        set.weights[3].value = 0.5;
        let set = set.pruned().grown(&examples);
        let strings: Vec<_> =
            set.contexts.ids().map(|context| set.contexts.string(context)).collect();
        let expected: [&[u16]; 6] = [&[], &[0], &[1], &[0, 1], &[1, 1], &[0, 1, 1]];
        assert_eq!(strings, expected.map(|tags| example(tags.iter().copied()).tags));
        assert!(set.weights.iter().map(|weight| weight.value).eq([0.0, 0.0, 0.0, 0.5, 0.0, 0.0]));
    }

    #[test]
    fn shrinking_minimizes_the_proximal_objective() {
        let mut random = Rng::with_seed(1);
        for _ in 0..20 {
            let (set, threshold) = (random_set(&mut random), 0.4 * random.f64());
            let mut shrunk = set.weights.clone();
            GroupLasso::new(&set.contexts)
                .shrink(threshold / f64::from(shrunk[0].rate()), &mut shrunk);

            let strings: Vec<_> =
                set.contexts.ids().map(|context| set.contexts.string(context)).collect();
            let objective = |values: &[f64]| {
                let norm = |head: &Vec<_>| {
                    let group =
                        strings.iter().zip(values).filter(|(string, _)| string.starts_with(head));
                    group.map(|(_, value)| value * value).sum::<f64>().sqrt()
                };
                let moves =
                    values.iter().zip(&set.weights).map(|(new, old)| new - f64::from(old.value));
                moves.map(|distance| distance * distance / 2.0).sum::<f64>()
                    + threshold
                        * strings.iter().filter(|head| head.len() > 1).map(norm).sum::<f64>()
            };
            let values: Vec<_> = shrunk.iter().map(|weight| f64::from(weight.value)).collect();
            for (place, nudge) in
                (0..values.len()).flat_map(|place| [(place, 1e-3), (place, -1e-3)])
            {
                let mut other = values.clone();
                other[place] += nudge;
                assert!(objective(&values) < objective(&other), "{:?}", strings[place]);
            }
        }
    }

    #[test]
    fn shrinking_meets_the_budget_and_goes_no_further() {
        let mut random = Rng::with_seed(2);
        for _ in 0..50 {
            let mut set = random_set(&mut random);
            let budget = random.usize(3..set.contexts.len());
            GroupLasso::new(&set.contexts).shrink_to(budget, &mut set.weights);
            let kept = set.pruned().contexts.len() - 1;
            // A group takes the groups within it along when it goes.
            assert!(kept <= budget && kept + 4 >= budget, "{kept} for {budget}");
        }
    }
}
