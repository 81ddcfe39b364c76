//! The paths that read each character.
//!
//! A rewrite rule copies all of the million characters that it says nothing about, so they cannot
//! be listed. What a state does with them is found as a tree over their bytes, in which equal
//! subtrees are one. What most characters get becomes ρ, and the exceptions get arcs.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;
use std::rc::Rc;

use hashbrown::HashMap;

use super::{ByteMachine, BytePath, Piece, Steps, too_many_characters};
use crate::Result;
use crate::fst::{Arc, ArcBudget, ArcIter, Cost, FstBuilder, Label, StateId};

const LEAD_BYTES: RangeInclusive<u8> = 0xc2..=0xf4;
/// A character that no grammar mentions: its plane is unassigned.
const TYPICAL: char = '\u{40000}';
/// More ε arcs than this within one character are taken for a cycle.
const MOST_PIECES: usize = 1000;

/// What a state does with the characters that begin with some bytes.
enum Tree {
    /// The same paths for all.
    Uniform(Vec<BytePath>),
    /// A tree for each next byte.
    Mixed(Vec<(u8, Rc<Tree>)>),
}

pub(super) fn steps(
    machine: &ByteMachine,
    builder: &mut FstBuilder,
    budget: &mut ArcBudget,
) -> Result<Steps> {
    let mut steps: Steps = machine.fst.states().map(|state| plain_steps(machine, state)).collect();
    let mut explorer = Explorer { machine, budget, trees: HashMap::new() };
    let mut exceptions = BTreeSet::new();
    let mut with_rho = Vec::new();
    for state in machine.fst.states().filter(|_| machine.reads_bytes) {
        let Some(tree) = explorer.tree_of(state)? else { continue };
        let typical = tree.paths(TYPICAL);
        let mut own = Vec::new();
        tree.exceptions(&mut Vec::new(), typical, &mut own, explorer.budget)?;
        if typical.is_empty() {
            add_steps(&mut steps[state.index()], &tree, &own, builder, explorer.budget)?;
        } else {
            if typical
                .iter()
                .flat_map(|path| &path.output)
                .any(|piece| matches!(piece, Piece::Copied(_)))
            {
                return Err(too_many_characters());
            }
            steps[state.index()].extend(typical.iter().map(|path| (Label::RHO, path.clone())));
            with_rho.push((state, tree));
        }
        exceptions.extend(own);
    }
    let exceptions: Vec<char> = exceptions.into_iter().collect();
    if !with_rho.is_empty() {
        let named = ('\0'..='\x7f').chain(exceptions.iter().copied());
        let closed: Vec<_> = named.map(|known| builder.symbols_mut().intern_char(known)).collect();
        builder.close_alphabet(closed);
    }
    for (state, tree) in with_rho {
        add_steps(&mut steps[state.index()], &tree, &exceptions, builder, budget)?;
    }
    Ok(steps)
}

/// The arcs that read no part of a longer character.
fn plain_steps(machine: &ByteMachine, state: StateId) -> Vec<(Label, BytePath)> {
    let is_part = |arc: &Arc| machine.reads_bytes && machine.high_byte(arc.input).is_some();
    let step = |arc: Arc| {
        let output = machine.piece(arc.output).into_iter().collect();
        (arc.input, BytePath { target: arc.target, cost: arc.cost, output })
    };
    machine.fst.arcs(state).filter(|arc| !is_part(arc)).map(step).collect()
}

fn add_steps(
    steps: &mut Vec<(Label, BytePath)>,
    tree: &Tree,
    characters: &[char],
    builder: &mut FstBuilder,
    budget: &mut ArcBudget,
) -> Result<()> {
    for &character in characters {
        let (input, bytes) = (builder.symbols_mut().intern_char(character), character.to_string());
        budget.spend(1 + tree.paths(character).len())?;
        for mut path in tree.paths(character).iter().cloned() {
            for piece in &mut path.output {
                if let Piece::Copied(position) = *piece {
                    *piece = Piece::Byte(bytes.as_bytes()[position]);
                }
            }
            steps.push((input, path));
        }
    }
    Ok(())
}

impl Tree {
    /// Whether both are uniform, with the same paths.
    fn is_same(&self, other: &Self) -> bool {
        matches!((self, other), (Self::Uniform(one), Self::Uniform(other)) if one == other)
    }

    fn paths(&self, character: char) -> &[BytePath] {
        let mut buffer = [0; 4];
        let mut bytes = character.encode_utf8(&mut buffer).bytes();
        let mut tree = self;
        loop {
            match tree {
                Self::Uniform(paths) => return paths,
                // The bytes of a node are consecutive, and a valid character has one of them.
                Self::Mixed(branches) => {
                    let first = branches[0].0;
                    tree = &branches[usize::from(bytes.next().unwrap_or(first) - first)].1;
                }
            }
        }
    }

    /// Lists the characters that begin with `prefix` and whose paths are not `typical`.
    fn exceptions(
        &self,
        prefix: &mut Vec<u8>,
        typical: &[BytePath],
        found: &mut Vec<char>,
        budget: &mut ArcBudget,
    ) -> Result<()> {
        if matches!(self, Self::Uniform(paths) if paths == typical) {
            return Ok(());
        }
        let Some(next_bytes) = next_bytes(prefix) else {
            found.extend(String::from_utf8_lossy(prefix).chars());
            return budget.spend(1);
        };
        for (index, byte) in next_bytes.enumerate() {
            let branch = if let Self::Mixed(branches) = self { &branches[index].1 } else { self };
            prefix.push(byte);
            branch.exceptions(prefix, typical, found, budget)?;
            prefix.pop();
        }
        Ok(())
    }
}

/// The bytes that may follow `prefix` in a character beyond ASCII; `None` if it is complete.
fn next_bytes(prefix: &[u8]) -> Option<RangeInclusive<u8>> {
    match prefix {
        [] => Some(LEAD_BYTES),
        [0xe0] => Some(0xa0..=0xbf),
        [0xed] => Some(0x80..=0x9f),
        [0xf0] => Some(0x90..=0xbf),
        [0xf4] => Some(0x80..=0x8f),
        [lead, ..] => (prefix.len() < lead.leading_ones() as usize).then_some(0x80..=0xbf),
    }
}

/// All that a tree depends on: the paths so far, the position in the character, its length, and
/// the bytes that may come next.
type TreeKey = (Vec<BytePath>, usize, u32, RangeInclusive<u8>);

struct Explorer<'a> {
    machine: &'a ByteMachine,
    budget: &'a mut ArcBudget,
    trees: HashMap<TreeKey, Rc<Tree>>,
}

impl Explorer<'_> {
    fn tree_of(&mut self, state: StateId) -> Result<Option<Rc<Tree>>> {
        let mut bytes =
            self.machine.fst.arcs(state).filter_map(|arc| self.machine.high_byte(arc.input));
        if !bytes.any(|byte| LEAD_BYTES.contains(&byte)) {
            return Ok(None);
        }
        let start = BytePath { target: state, cost: Cost::ZERO, output: Vec::new() };
        self.branches(&[start], &mut Vec::new(), LEAD_BYTES).map(Some)
    }

    /// The tree of the characters that begin with `prefix`, which `paths` have read.
    fn tree(&mut self, mut paths: Vec<BytePath>, prefix: &mut Vec<u8>) -> Result<Rc<Tree>> {
        let Some(next_bytes) = next_bytes(prefix).filter(|_| !paths.is_empty()) else {
            let whole_copy = (0..prefix.len()).map(Piece::Copied);
            for path in
                paths.iter_mut().filter(|path| path.output.iter().copied().eq(whole_copy.clone()))
            {
                path.output = vec![Piece::Symbol(Label::RHO)];
            }
            paths.sort_unstable();
            return Ok(Rc::new(Tree::Uniform(paths)));
        };
        self.follow_epsilon_arcs(&mut paths)?;
        let key = (paths, prefix.len(), prefix[0].leading_ones(), next_bytes.clone());
        if let Some(tree) = self.trees.get(&key) {
            return Ok(Rc::clone(tree));
        }
        let tree = self.branches(&key.0, prefix, next_bytes)?;
        self.trees.insert(key, Rc::clone(&tree));
        Ok(tree)
    }

    fn branches(
        &mut self,
        paths: &[BytePath],
        prefix: &mut Vec<u8>,
        next_bytes: RangeInclusive<u8>,
    ) -> Result<Rc<Tree>> {
        let mut branches: Vec<(u8, Rc<Tree>)> = Vec::new();
        for byte in next_bytes {
            let longer = self.read(paths, byte, prefix.len())?;
            prefix.push(byte);
            let mut tree = self.tree(longer, prefix)?;
            prefix.pop();
            if let Some((_, previous)) = branches.last().filter(|(_, last)| last.is_same(&tree)) {
                tree = Rc::clone(previous);
            }
            branches.push((byte, tree));
        }
        let first = &branches[0].1;
        if branches.iter().all(|(_, tree)| tree.is_same(first)) {
            return Ok(Rc::clone(first));
        }
        Ok(Rc::new(Tree::Mixed(branches)))
    }

    /// `paths` extended by the arcs that read `byte`, which has `position` in its character.
    fn read(&mut self, paths: &[BytePath], byte: u8, position: usize) -> Result<Vec<BytePath>> {
        let machine = self.machine;
        let input = machine.fst.symbols().char_label(byte.into());
        let mut longer = Vec::new();
        for path in paths {
            for arc in machine.fst.own_arcs(path.target, input) {
                let piece = machine.piece(arc.output);
                let copies = piece == Some(Piece::Byte(byte));
                let piece = if copies { Some(Piece::Copied(position)) } else { piece };
                longer.push(self.extended(path, arc.unpack(), piece)?);
            }
        }
        Ok(longer)
    }

    fn follow_epsilon_arcs(&mut self, paths: &mut Vec<BytePath>) -> Result<()> {
        let machine = self.machine;
        let mut next = 0;
        while let Some(path) = paths.get(next).cloned() {
            for arc in machine.fst.matching_arcs(path.target, Label::EPSILON) {
                paths.push(self.extended(&path, arc, machine.piece(arc.output))?);
            }
            next += 1;
        }
        paths.sort_unstable();
        Ok(())
    }

    fn extended(&mut self, path: &BytePath, arc: Arc, piece: Option<Piece>) -> Result<BytePath> {
        if path.output.len() > MOST_PIECES {
            return Err(too_many_characters());
        }
        // A path takes as much memory as several arcs do.
        self.budget.spend(2 + path.output.len() / 4)?;
        let output = path.output.iter().copied().chain(piece).collect();
        Ok(BytePath { target: arc.target, cost: path.cost + arc.cost, output })
    }
}
