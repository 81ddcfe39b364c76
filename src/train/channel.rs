//! The first stage: the joint model, above a floor of generic edits.
//!
//! From any context an ε arc leads to the floor, where one letter may be copied, replaced, dropped,
//! added, doubled, undoubled or swapped with the next, whether or not an example has shown that.
//! The model then goes on without context. A letter that neither the examples nor the lexicon use
//! can only be copied, or stand for its kin.

use std::collections::BTreeSet;

use hashbrown::HashMap;
use ordered_float::OrderedFloat;

use super::features::{Feature, Features};
use super::joint::JointModel;
use super::kin::{self, Family};
use super::memory::label;
use super::separators::Separators;
use crate::Result;
use crate::fst::{Arc, Cost, FstBuilder, Label, StateId};

/// In matching two given words, paths this far behind the best at their source letter are dropped.
const ALIGNMENT_BEAM: f32 = 12.0;

pub(super) struct Channel<'a> {
    joint: JointModel<'a>,
    /// The letters that a generic edit may write.
    writable: BTreeSet<char>,
    /// The letters that it may replace or drop.
    editable: BTreeSet<char>,
    /// What it may split a word with.
    splitting: BTreeSet<char>,
}

/// The best way to some state, with some of the source read and some of the target written.
#[derive(Clone, Copy)]
struct Alignment {
    state: StateId,
    cost: f32,
    features: Features,
}

impl<'a> Channel<'a> {
    pub(super) fn new(
        joint: JointModel<'a>,
        writable: BTreeSet<char>,
        separators: &Separators,
    ) -> Self {
        let seen =
            joint.choices(JointModel::ROOT).iter().map(|choice| joint.graphone(choice).input);
        let editable = seen.chain(writable.iter().copied()).collect();
        Self { joint, writable, editable, splitting: separators.splitting().collect() }
    }

    /// Adds the channel's states to an empty builder, and returns the one to start in.
    pub(super) fn compile(&self, scales: &Features, builder: &mut FstBuilder) -> Result<StateId> {
        let joint = &self.joint;
        joint.states().for_each(|_| _ = builder.add_state());
        let floor = builder.add_state();
        let (offset, end_offset) = self.offsets(scales);

        let mut writer = Writer { builder, tails: HashMap::new() };
        for state in joint.states() {
            writer.builder.set_final(state, joint.end(state).cost(scales) + end_offset);
            if let Some((fallback, features)) = joint.fallback(state) {
                writer.builder.set_fallback(state, fallback, features.cost(scales))?;
            }
            writer.add(state, None, &[], joint.escape(state).cost(scales), floor);
            for choice in joint.choices(state) {
                let (graphone, cost) =
                    (joint.graphone(choice), joint.features(state, choice).cost(scales));
                writer.add(
                    state,
                    Some(choice.input),
                    &graphone.output,
                    cost + offset,
                    choice.target,
                );
            }
        }
        self.compile_floor(floor, scales, offset, &mut writer);
        Ok(joint.start)
    }

    /// What each letter read, and the end, must cost in addition so that no path earns a bonus.
    /// Every answer for a word pays the same, so no ranking changes.
    fn offsets(&self, scales: &Features) -> (Cost, Cost) {
        let joint = &self.joint;
        let mut cheapest_steps: Vec<Cost> = Vec::new();
        for state in joint.states() {
            let own = joint
                .choices(state)
                .iter()
                .map(|choice| joint.features(state, choice).cost(scales));
            let backed_off = joint.fallback(state).map(|(fallback, features)| {
                features.cost(scales) + cheapest_steps[fallback.index()]
            });
            cheapest_steps.push(own.chain(backed_off).fold(Cost::INFINITY, Cost::min));
        }
        let cheapest_step = cheapest_steps.into_iter().fold(Cost::ZERO, Cost::min);
        let cheapest_end =
            joint.states().map(|state| joint.end(state).cost(scales)).fold(Cost::ZERO, Cost::min);
        (Cost::ZERO.minus(cheapest_step), Cost::ZERO.minus(cheapest_end))
    }

    fn compile_floor(&self, floor: StateId, scales: &Features, offset: Cost, writer: &mut Writer) {
        let (root, cost) = (JointModel::ROOT, |edit| Features::one(edit).cost(scales));
        let copy = cost(Feature::Copy) + offset;
        writer.builder.add_arc(floor, Arc::new(Label::RHO, Label::RHO, copy, root));
        let mut edit = |read: char, written: &[char], edit: Feature| {
            writer.add(floor, Some(read), written, cost(edit) + offset, root);
        };
        let variants = kin::variants().map(|(letter, _)| letter);
        let variants = variants.filter(|&letter| self.accent_edits(letter).next().is_some());
        for read in &self.editable | &variants.collect() {
            edit(read, &[read], Feature::Copy);
            for written in self.accent_edits(read) {
                edit(read, written.as_slice(), Feature::Accent);
            }
        }
        for &read in &self.editable {
            edit(read, &[], Feature::Deletion);
            for &written in self.writable.iter().filter(|&&written| written != read) {
                edit(read, &[written], Feature::Substitution);
            }
        }
        for &separator in &self.splitting {
            writer.add(floor, None, &[separator], cost(Feature::Separation), root);
        }
        for &first in &self.writable {
            writer.add(floor, None, &[first], cost(Feature::Insertion), root);
            writer.add(floor, Some(first), &[first, first], cost(Feature::Doubling) + offset, root);
            let doubled = writer.builder.add_state();
            writer.add(floor, Some(first), &[first], cost(Feature::Undoubling) + offset, doubled);
            writer.add(doubled, Some(first), &[], offset, root);
            let holding = writer.builder.add_state();
            writer.add(floor, Some(first), &[], cost(Feature::Transposition) + offset, holding);
            for &second in self.writable.iter().filter(|&&second| second != first) {
                writer.add(holding, Some(second), &[second, first], offset, root);
            }
        }
    }

    /// What a change of accent can write for `read`: a letter, or nothing for a mark.
    fn accent_edits(&self, read: char) -> impl Iterator<Item = Option<char>> {
        let family = Family::of(read);
        let kin = self
            .writable
            .iter()
            .filter(move |&&other| other != read && Family::of(other) == family);
        kin.copied().map(Some).chain((family == Family::Marks).then_some(None))
    }

    /// The features of the cheapest path that turns `source` into `target`.
    pub(super) fn features(
        &self,
        source: &str,
        target: &str,
        scales: &Features,
    ) -> Option<Features> {
        let (source, target): (Vec<_>, Vec<_>) =
            (source.chars().collect(), target.chars().collect());
        let width = target.len() + 1;
        let mut cells: Vec<Vec<Alignment>> = vec![Vec::new(); (source.len() + 1) * width];
        cells[0].push(Alignment { state: self.joint.start, cost: 0.0, features: Features::NONE });
        let mut ceiling = f32::INFINITY;
        for cell in 0..cells.len() - 1 {
            if cell % width == 0 {
                let row = cells[cell..cell + width].iter().flatten();
                ceiling = row.map(|path| path.cost).fold(f32::INFINITY, f32::min) + ALIGNMENT_BEAM;
            }
            let mut paths = std::mem::take(&mut cells[cell]);
            paths.retain(|path| path.cost <= ceiling);
            if paths.is_empty() {
                continue;
            }
            let (unread, unwritten) = (&source[cell / width..], &target[cell % width..]);
            let mut reach = |read: usize, written: usize, state: StateId, features: Features| {
                let path = Alignment { state, cost: features.dot(scales), features };
                keep_cheapest(&mut cells[cell + read * width + written], path);
            };
            for (path, &letter) in paths.iter().flat_map(|path| Some((path, unread.first()?))) {
                let (detour, state, choices) = self.joint.resolve(path.state, letter);
                for choice in choices {
                    let output = &self.joint.graphone(choice).output;
                    if unwritten.iter().take(output.len()).eq(output) {
                        let features = path.features + detour + self.joint.features(state, choice);
                        reach(1, output.len(), choice.target, features);
                    }
                }
            }
            if let Some(escaped) = cheapest(&paths, |state| self.joint.escape(state), scales) {
                for (edit, read, written) in self.generic_edits(unread, unwritten) {
                    reach(read, written, JointModel::ROOT, escaped.with(edit, 1.0));
                }
            }
        }
        cheapest(cells.last()?, |state| self.joint.end(state), scales)
    }

    /// The edits of the floor that fit here, with how many letters each reads and writes.
    fn generic_edits(
        &self,
        unread: &[char],
        unwritten: &[char],
    ) -> impl Iterator<Item = (Feature, usize, usize)> {
        let (read, written) = (unread.first(), unwritten.first());
        let may_edit = read.is_some_and(|letter| self.editable.contains(letter));
        let may_write = written.is_some_and(|letter| self.writable.contains(letter));
        let is_swap = matches!((unread, unwritten), ([first, second, ..], [third, fourth, ..])
            if first == fourth && second == third && self.writable.contains(first));
        let family = read.map(|&letter| Family::of(letter));
        let is_variant = family != read.copied().map(Family::Base);
        let is_kin = read != written && family == written.map(|&letter| Family::of(letter));
        let is_copy = may_write && read == written;
        let edits = [
            ((may_edit || is_variant) && may_write && is_kin, (Feature::Accent, 1, 1)),
            (family == Some(Family::Marks), (Feature::Accent, 1, 0)),
            (is_copy && unwritten.get(1) == read, (Feature::Doubling, 1, 2)),
            (is_copy && unread.get(1) == read, (Feature::Undoubling, 2, 1)),
            (read.is_some() && read == written, (Feature::Copy, 1, 1)),
            (may_edit && may_write && read != written, (Feature::Substitution, 1, 1)),
            (may_edit, (Feature::Deletion, 1, 0)),
            (may_write, (Feature::Insertion, 0, 1)),
            (
                written.is_some_and(|letter| self.splitting.contains(letter)),
                (Feature::Separation, 0, 1),
            ),
            (may_write && is_swap && read != written, (Feature::Transposition, 2, 2)),
        ];
        edits.into_iter().filter_map(|(fits, edit)| fits.then_some(edit))
    }
}

fn keep_cheapest(paths: &mut Vec<Alignment>, path: Alignment) {
    match paths.iter_mut().find(|other| other.state == path.state) {
        Some(other) if path.cost < other.cost => *other = path,
        Some(_) => {}
        None => paths.push(path),
    }
}

/// The cheapest of `paths`, each after one more step.
fn cheapest(
    paths: &[Alignment],
    step: impl Fn(StateId) -> Features,
    scales: &Features,
) -> Option<Features> {
    let extended = paths.iter().map(|path| path.features + step(path.state));
    extended.min_by_key(|features| OrderedFloat(features.dot(scales)))
}

/// Adds arcs that write any number of letters, as chains that share their tails.
struct Writer<'a> {
    builder: &'a mut FstBuilder,
    /// The state that writes one letter and goes to a given state.
    tails: HashMap<(Label, StateId), StateId>,
}

impl Writer<'_> {
    fn add(
        &mut self,
        source: StateId,
        input: Option<char>,
        output: &[char],
        cost: Cost,
        target: StateId,
    ) {
        let target = output.iter().skip(1).rfold(target, |next, &letter| self.tail(letter, next));
        let (input, first) =
            (label(self.builder, input), label(self.builder, output.first().copied()));
        self.builder.add_arc(source, Arc::new(input, first, cost, target));
    }

    fn tail(&mut self, letter: char, next: StateId) -> StateId {
        let output = label(self.builder, Some(letter));
        *self.tails.entry((output, next)).or_insert_with(|| {
            let state = self.builder.add_state();
            self.builder.add_arc(state, Arc::new(Label::EPSILON, output, Cost::ZERO, next));
            state
        })
    }
}
