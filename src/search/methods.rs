//! Choosing how to search, from the properties of the machines and of the word's graph.

use super::beam::BeamSearch;
use super::context::ContextBounds;
use super::decoder::Decoder;
use super::engine::has_deterministic_tail;
use super::exhaustive::ExhaustiveSearch;
use super::general::{GeneralSearch, Guidance};
use super::graph::{ProductGraphBuilder, RewriteGraphBuilder, WordGraph};
use super::linked::LinkedSearch;
use super::two_ended::TwoEndedSearch;
use super::{Budget, Found, Halt, Strategy, Task};
use crate::Result;

/// A first stage whose word graph is larger than this is searched lazily like the others.
const MOST_REWRITE_EDGES: usize = 4 << 20;
/// About how many steps take as long as the context bounds of one vertex.
const STEPS_PER_VERTEX: u64 = 24;

/// What a word graph was made from.
#[derive(Clone, Copy, PartialEq, Eq)]
enum GraphSource {
    /// The rewrites of the first stage.
    Rewrites,
    /// The same, with context bounds worked into it.
    RewritesInContext,
    /// The same, with no edge that writes several symbols.
    SingleSymbols,
    /// This many stages, perhaps none.
    Stages(usize),
}

/// The scratch memory of every method, and the graph of the current word.
#[derive(Default)]
pub(super) struct Methods {
    graph: WordGraph,
    /// `None` until the graph is built.
    head: Option<GraphSource>,
    /// Whether any run for the word has used the beam.
    pub(super) was_approximate: bool,
    /// Whether the last run gave only results that pass the engine's filter.
    pub(super) has_filtered: bool,
    rewrite_builder: RewriteGraphBuilder,
    product_builder: ProductGraphBuilder,
    context: ContextBounds,
    exhaustive: ExhaustiveSearch,
    two_ended: TwoEndedSearch,
    linked: LinkedSearch,
    beam: BeamSearch,
    decoder: Decoder,
    general: GeneralSearch,
}

impl Methods {
    pub(super) fn forget_word(&mut self) {
        (self.head, self.was_approximate) = (None, false);
    }

    pub(super) fn graph_capacity(&self) -> usize {
        self.graph.edges.capacity()
    }

    /// The best `k` results in order, or as many of them as the budget allows.
    pub(super) fn run(&mut self, task: Task<'_>, budget: &mut Budget) -> Result<Vec<Found>> {
        self.has_filtered = false;
        let may_choose = task.request.uses(Strategy::Fastest);
        if self.head.is_none() {
            if may_choose && let Some(found) = self.exhaustive.run(task, budget) {
                return Ok(found);
            }
            if may_choose
                && task.request.approximate.is_finite()
                && let Some(first) = task.engine.for_decoder()
                && let Some(found) = self.decoder.run(task, first, budget)
            {
                self.was_approximate = true;
                return Ok(found);
            }
            self.head = self.build_graph(task, budget)?;
        }
        match self.head {
            None => Ok(Vec::new()),
            Some(GraphSource::Rewrites) if may_choose => self.run_fastest(task, budget),
            Some(head) => self.run_general(task, head, budget),
        }
    }

    fn run_fastest(&mut self, task: Task<'_>, budget: &mut Budget) -> Result<Vec<Found>> {
        let (engine, order) = (task.engine, self.rewrite_builder.order());
        if let Some(plan) = &engine.two_ended
            && let Some(found) = self.two_ended.run(task, (&self.graph, order), plan, budget)
        {
            return Ok(found);
        }
        if let Some(plan) = &engine.linked
            && let Some(found) = self.linked.run(task, (&self.graph, order), plan, budget)
        {
            self.has_filtered = true;
            return Ok(found);
        }
        if task.request.approximate.is_finite()
            && let Some(found) = self.beam.run(task, &self.graph, budget)
        {
            self.was_approximate = true;
            return Ok(found);
        }
        if !(engine.may_have_context() && ContextBounds::suits(&self.graph)) {
            return self.run_general(task, GraphSource::Rewrites, budget);
        }
        // An easy word is done sooner than its context bounds would be.
        let most_steps = STEPS_PER_VERTEX * self.graph.vertices.len() as u64;
        let early =
            self.general.run(task, (&self.graph, 1), Guidance::Later { most_steps }, budget)?;
        if early.is_finished {
            return Ok(early.found);
        }
        let has_context = engine.context().is_some_and(|table| {
            self.context.compute(&mut self.graph, order, (table, engine.rewrites()))
        });
        let head = if has_context { GraphSource::RewritesInContext } else { GraphSource::Rewrites };
        self.head = Some(head);
        let found = self.run_general(task, head, budget)?;
        // The first run may have got further than a second one that is truncated.
        Ok(if found.len() < early.found.len() { early.found } else { found })
    }

    fn run_general(
        &mut self,
        task: Task<'_>,
        head: GraphSource,
        budget: &mut Budget,
    ) -> Result<Vec<Found>> {
        if head == GraphSource::Rewrites && !has_deterministic_tail(&task.engine.cascade) {
            self.graph.split_strings(task.engine.rewrites());
            self.head = Some(GraphSource::SingleSymbols);
        }
        let table =
            (head == GraphSource::RewritesInContext).then(|| task.engine.context()).flatten();
        let guidance =
            table.map_or(Guidance::None, |table| Guidance::Context(table, &self.context));
        let head_length = if let GraphSource::Stages(length) = head { length } else { 1 };
        Ok(self.general.run(task, (&self.graph, head_length), guidance, budget)?.found)
    }

    /// `None` if the budget does not suffice for the graph.
    fn build_graph(&mut self, task: Task<'_>, budget: &mut Budget) -> Result<Option<GraphSource>> {
        let (engine, word) = (task.engine, &task.input.labels);
        if engine.least_head <= 1
            && task.request.uses(Strategy::AStar)
            && let Some(first) = engine.first_stage()
            && self.rewrite_builder.build(&mut self.graph, first, word, MOST_REWRITE_EDGES)
        {
            return Ok(Some(GraphSource::Rewrites));
        }
        if engine.least_head == 0 {
            self.graph.spell(word);
            return Ok(Some(GraphSource::Stages(0)));
        }
        let stages = engine.cascade.stages();
        let mut head = &stages[..engine.least_head];
        loop {
            match self.product_builder.build(&mut self.graph, head, word, budget) {
                Ok(()) => return Ok(Some(GraphSource::Stages(head.len()))),
                Err(Halt::OverBudget) => return Ok(None),
                Err(Halt::NegativeCycle(_)) if head.len() < stages.len() => head = stages,
                Err(Halt::NegativeCycle(error) | Halt::Failed(error)) => {
                    return Err(error);
                }
            }
        }
    }
}
