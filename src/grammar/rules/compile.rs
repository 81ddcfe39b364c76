//! One transducer for rules and plain edits together.
//!
//! The machine branches only between rewrites. A rewrite of several symbols is a chain of states
//! with one arc each, which pays and writes as early as it can, so that the next stage prunes it.

use std::collections::BTreeSet;

use hashbrown::HashMap;

use super::contexts::{Contexts, OpenRule, WatchId};
use super::{Rule, Seen};
use crate::fst::{Arc, Cost, Fst, FstBuilder, Label, StateId, SymbolTable};
use crate::{Error, Result};

const MAX_ARCS: usize = 10_000_000;
const MAX_PLACES: usize = 100_000;

/// Edits without contexts. `symbols` has all that they read or write, and all that the rules read.
#[derive(Default)]
pub(crate) struct Edits {
    pub(crate) symbols: SymbolTable,
    pub(crate) rewrites: Vec<Rewrite>,
    pub(crate) open_edits: Vec<OpenEdit>,
    /// How many edits a path may have. Rules do not count.
    pub(crate) limit: Option<u32>,
    /// Paid once by a path with any edit or rule.
    pub(crate) change_cost: Cost,
    /// Added to an edit that begins before the first symbol.
    pub(crate) start_cost: Cost,
}

pub(crate) struct Rewrite {
    /// ρ stands for every symbol that [`Edits::symbols`] lacks.
    pub(crate) from: Vec<Label>,
    pub(crate) to: Vec<Label>,
    pub(crate) cost: Cost,
}

/// An edit that pairs `symbol` with any other, in a number of arcs that does not grow with the
/// alphabet: it is swapped with the symbol after it, or else it replaces a symbol.
pub(crate) struct OpenEdit {
    pub(crate) symbol: Label,
    pub(crate) is_swap: bool,
    pub(crate) except: Vec<Label>,
    pub(crate) cost: Cost,
}

/// A state between rewrites.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct RuleState {
    watch: WatchId,
    edits_left: Option<u32>,
    change_cost: Cost,
    start_cost: Cost,
    /// Whether a rule has inserted something since the last symbol was read.
    has_inserted: bool,
}

struct Compiler<'a> {
    builder: FstBuilder,
    contexts: Contexts<'a>,
    /// The symbols that rules read or look at.
    letters: HashMap<Label, char>,
    /// The symbols that ρ must not stand for between rewrites.
    known: BTreeSet<Label>,
    places: HashMap<RuleState, StateId>,
    unexpanded: Vec<(RuleState, StateId)>,
    /// The states of chains, by their only arc.
    links: HashMap<Arc, StateId>,
    arc_count: usize,
}

pub(super) fn compile(rules: &[Rule], mut edits: Edits) -> Result<Fst> {
    let mut symbols = std::mem::take(&mut edits.symbols);
    let letters = rules.iter().flat_map(Rule::letters);
    let letters = letters.map(|letter| (symbols.intern_char(letter), letter)).collect();
    let known: BTreeSet<_> = symbols.iter().map(|(label, _)| label).collect();
    let rules_rewrites: Vec<_> = rules.iter().map(|rule| labelled(rule, &mut symbols)).collect();
    let mut compiler = Compiler {
        builder: FstBuilder::with_symbols(symbols),
        contexts: Contexts::new(rules),
        letters,
        known,
        places: HashMap::new(),
        unexpanded: Vec::new(),
        links: HashMap::new(),
        arc_count: 0,
    };
    let watch = compiler.contexts.start();
    let Edits { limit: edits_left, change_cost, start_cost, .. } = edits;
    compiler.state(RuleState { watch, edits_left, change_cost, start_cost, has_inserted: false });
    while let Some((place, state)) = compiler.unexpanded.pop() {
        let onward = compiler.onward(place);
        if let Some(onward) = onward {
            compiler.add_copies(state, onward);
        }
        for &rule in compiler.contexts.open_rules(place.watch).iter() {
            compiler.add_rule(state, place, onward, rule, &rules_rewrites[rule.index]);
        }
        compiler.add_edits(state, place, onward, &edits);
        if compiler.arc_count > MAX_ARCS || compiler.places.len() > MAX_PLACES {
            return Err(Error::limit(format!(
                "the stage needs more than {MAX_ARCS} arcs or {MAX_PLACES} branching states: \
                 use shorter contexts or fewer edits, or spread the rules over several stages"
            )));
        }
    }
    compiler.builder.build()
}

fn labelled(rule: &Rule, symbols: &mut SymbolTable) -> Vec<Rewrite> {
    let mut labels = |text: &str| text.chars().map(|letter| symbols.intern_char(letter)).collect();
    let rewrite = |(from, to): &(String, String)| Rewrite {
        from: labels(from),
        to: labels(to),
        cost: rule.cost,
    };
    rule.rewrites.iter().map(rewrite).collect()
}

impl Compiler<'_> {
    fn state(&mut self, place: RuleState) -> StateId {
        *self.places.entry(place).or_insert_with(|| {
            let state = self.builder.add_state();
            self.unexpanded.push((place, state));
            state
        })
    }

    fn add_arc(&mut self, source: StateId, arc: Arc) {
        self.arc_count += 1;
        self.builder.add_arc(source, arc);
    }

    /// Keeps the state's ρ arcs from reading `symbol`.
    fn block(&mut self, state: StateId, symbol: Label) {
        self.add_arc(state, Arc::new(symbol, Label::EPSILON, Cost::INFINITY, state));
    }

    /// The place once there is nothing more to insert, if it may be left so.
    fn onward(&mut self, place: RuleState) -> Option<RuleState> {
        let watch = match place.has_inserted {
            true => place.watch,
            false => self.contexts.skip_insertion(place.watch)?,
        };
        Some(RuleState { watch, start_cost: Cost::ZERO, has_inserted: false, ..place })
    }

    fn read(
        &mut self,
        mut place: RuleState,
        symbols: &[Label],
        is_copied: bool,
    ) -> Option<RuleState> {
        for symbol in symbols {
            let seen = self.letters.get(symbol).map_or(Seen::Other, |&letter| Seen::Letter(letter));
            place.watch = self.contexts.read(place.watch, seen, is_copied)?;
        }
        Some(place)
    }

    /// Adds the arcs that copy a symbol, and the final cost.
    fn add_copies(&mut self, state: StateId, onward: RuleState) {
        if self.contexts.may_end(onward.watch) {
            self.builder.set_final(state, Cost::ZERO);
        }
        let has_rho = self.read(onward, &[Label::RHO], true).is_some();
        for symbol in self.known.clone().into_iter().chain([Label::RHO]) {
            match self.read(onward, &[symbol], true) {
                Some(end) => self.add_chain(state, &[symbol], &[symbol], Cost::ZERO, end),
                None if has_rho => self.block(state, symbol),
                None => {}
            }
        }
    }

    fn add_rule(
        &mut self,
        state: StateId,
        place: RuleState,
        onward: Option<RuleState>,
        rule: OpenRule,
        rewrites: &[Rewrite],
    ) {
        for Rewrite { from, to, cost } in rewrites {
            let end = if from.is_empty() {
                (!place.has_inserted).then_some(RuleState { has_inserted: true, ..place })
            } else {
                onward.and_then(|onward| self.read(onward, from, false))
            };
            if let Some(end) = end {
                let watch = self.contexts.promise(end.watch, rule);
                let end = RuleState { watch, change_cost: Cost::ZERO, ..end };
                self.add_chain(state, from, to, *cost + place.change_cost, end);
            }
        }
    }

    fn add_edits(
        &mut self,
        state: StateId,
        place: RuleState,
        onward: Option<RuleState>,
        edits: &Edits,
    ) {
        if place.edits_left == Some(0) {
            return;
        }
        let edits_left = place.edits_left.map(|left| left - 1);
        let edited = |place| RuleState { edits_left, change_cost: Cost::ZERO, ..place };
        let surcharge = place.change_cost + place.start_cost;
        for Rewrite { from, to, cost } in &edits.rewrites {
            let begin = if from.is_empty() { Some(place) } else { onward };
            if let Some(end) = begin.and_then(|begin| self.read(edited(begin), from, false)) {
                self.add_chain(state, from, to, *cost + surcharge, end);
            }
        }
        for edit in &edits.open_edits {
            let read = if edit.is_swap { &[edit.symbol][..] } else { &[] };
            if let Some(middle) = onward.and_then(|begin| self.read(edited(begin), read, false)) {
                self.add_open_edit(state, middle, edit, edit.cost + surcharge);
            }
        }
    }

    fn add_open_edit(&mut self, source: StateId, middle: RuleState, edit: &OpenEdit, cost: Cost) {
        let (state, nothing) = (self.builder.add_state(), Label::EPSILON);
        let (input, output) =
            if edit.is_swap { (edit.symbol, nothing) } else { (nothing, edit.symbol) };
        self.add_arc(source, Arc::new(input, output, cost, state));
        let named = self.letters.keys().chain(&edit.except).chain([&Label::RHO]);
        for other in named.copied().collect::<BTreeSet<_>>() {
            let written = if edit.is_swap { &[other, edit.symbol][..] } else { &[] };
            match self.read(middle, &[other], false).filter(|_| !edit.except.contains(&other)) {
                Some(end) => self.add_chain(state, &[other], written, Cost::ZERO, end),
                None if other != Label::RHO => self.block(state, other),
                None => {}
            }
        }
    }

    /// Adds a path that reads `from` and writes `to`. Chains that end alike share their states.
    fn add_chain(
        &mut self,
        source: StateId,
        from: &[Label],
        to: &[Label],
        cost: Cost,
        end: RuleState,
    ) {
        if !cost.is_finite() {
            return;
        }
        let at = |labels: &[Label], index| labels.get(index).copied().unwrap_or(Label::EPSILON);
        let mut target = self.state(end);
        for index in (1..from.len().max(to.len())).rev() {
            let arc = Arc::new(at(from, index), at(to, index), Cost::ZERO, target);
            target = *self.links.entry(arc).or_insert_with(|| {
                let link = self.builder.add_state();
                self.builder.add_arc(link, arc);
                self.arc_count += 1;
                link
            });
        }
        self.add_arc(source, Arc::new(at(from, 0), at(to, 0), cost, target));
    }
}
