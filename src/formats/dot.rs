//! Drawing a machine with Graphviz.

use crate::fst::{Arc, ArcIter, Cost, Fst, Label, StateId};
use crate::{Error, Result};

/// Beyond this Graphviz takes minutes, and nobody can read what it draws.
const MAX_DRAWN_ARCS: usize = 5000;

/// The machine in the DOT language. Arcs between the same two states share an arrow, and φ arcs
/// are dashed.
pub(crate) fn write(fst: &Fst) -> Result<String> {
    if fst.arc_count().max(fst.state_count()) > MAX_DRAWN_ARCS {
        return Err(Error::limit(format!(
            "the stage has {} states and {} arcs, but a drawing may have {MAX_DRAWN_ARCS} of each",
            fst.state_count(),
            fst.arc_count()
        )));
    }
    let mut lines = vec![
        "rankdir=LR".to_owned(),
        "node [shape=circle]".to_owned(),
        "start [shape=point]".to_owned(),
        format!("start -> {}", fst.start().number()),
    ];
    for state in fst.states() {
        lines.extend(statements(fst, state));
    }
    Ok(format!("digraph {{\n    {}\n}}\n", lines.join("\n    ")))
}

fn statements(fst: &Fst, state: StateId) -> Vec<String> {
    let (source, end) = (state.number(), fst.final_cost(state));
    let mut lines = Vec::new();
    if end.is_finite() {
        lines.push(format!("{source} [shape=doublecircle, label=\"{source}{}\"]", suffix(end)));
    }
    let mut arcs: Vec<_> = fst.arcs(state).collect();
    arcs.sort_by_key(|arc| arc.target);
    for parallel in arcs.chunk_by(|one, other| one.target == other.target) {
        let captions: Vec<_> = parallel.iter().map(|arc| caption(fst, arc)).collect();
        // Graphviz limits the length of one string, but joins strings with +.
        let label = captions.join("\\n\" + \"");
        lines.push(format!("{source} -> {} [label=\"{label}\"]", parallel[0].target.number()));
    }
    if let Some((fallback, cost)) = fst.fallback(state) {
        let (target, cost) = (fallback.number(), suffix(cost));
        lines.push(format!("{source} -> {target} [label=\"φ{cost}\", style=dashed]"));
    }
    lines
}

fn caption(fst: &Fst, arc: &Arc) -> String {
    let (output, cost) = (name(fst, arc.output), suffix(arc.cost));
    if arc.input == arc.output || arc.output.as_flag().is_some() {
        format!("{output}{cost}")
    } else {
        format!("{}:{output}{cost}", name(fst, arc.input))
    }
}

fn name(fst: &Fst, label: Label) -> String {
    let name = match label.as_flag() {
        Some(flag) => &fst.flags()[flag].name,
        None if label == Label::EPSILON => return "ε".to_owned(),
        None if label == Label::RHO => return "ρ".to_owned(),
        None => fst.symbols().name(label).unwrap_or_default(),
    };
    match name {
        "ε" | "ρ" | "φ" | ":" | "/" => format!("‘{name}’"),
        _ => name.chars().map(escape).collect(),
    }
}

/// Graphviz gives a meaning to backslashes, quotes and HTML entities.
fn escape(character: char) -> String {
    match character {
        ' ' => "␣".to_owned(),
        '&' => "&amp;".to_owned(),
        '"' | '\\' => format!("\\{character}"),
        _ if character.is_control() => format!("U+{:04X}", u32::from(character)),
        _ => character.to_string(),
    }
}

fn suffix(cost: Cost) -> String {
    if cost == Cost::ZERO { String::new() } else { format!("/{cost}") }
}
