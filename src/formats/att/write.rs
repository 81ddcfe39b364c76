//! Writing AT&T text.

use crate::formats::Listing;
use crate::formats::assembler::{EPSILON_NAMES, ESCAPES};
use crate::formats::text::quoted;
use crate::fst::Cost;
use crate::{Error, Result};

/// How a space in a symbol is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Spaces {
    /// As `@_SPACE_@`, for the tools that cut fields at spaces.
    Escaped,
    /// As it is, which is the only way that foma knows.
    Literal,
}

/// The machine as text. Every arc has all five fields, which leaves no doubt about its columns.
pub(crate) fn write(listing: &Listing, spaces: Spaces) -> Result<String> {
    let names = spellings(listing, spaces)?;
    let mut text = String::new();
    for (source, state) in listing.states.iter().enumerate() {
        for arc in &state.arcs {
            let (input, output, cost) = (&names[arc.input], &names[arc.output], spell(arc.cost));
            text += &format!("{source}\t{}\t{input}\t{output}\t{cost}\n", arc.target);
        }
        // The first line must name the start, even if that has nothing else to say.
        if let Some(cost) = state.final_cost.or(text.is_empty().then_some(Cost::INFINITY)) {
            text += &format!("{source}\t{}\n", spell(cost));
        }
    }
    Ok(text)
}

/// The symbol table with which `fstcompile` reads the text, for both sides.
pub(crate) fn write_symbols(listing: &Listing) -> Result<String> {
    let names = spellings(listing, Spaces::Escaped)?;
    Ok(names.iter().enumerate().map(|(number, name)| format!("{name}\t{number}\n")).collect())
}

fn spellings(listing: &Listing, spaces: Spaces) -> Result<Vec<String>> {
    let [(escaped_space, space), (escaped_tab, tab), _] = ESCAPES;
    let spelling = |name: &String| match name.replace(tab, escaped_tab) {
        _ if name.is_empty() => Ok(EPSILON_NAMES[0].to_owned()),
        _ if name.contains(['\n', '\r', '\0', '\x0c']) => Err(Error::invalid(format!(
            "AT&T text cannot hold the symbol {}, but OpenFst's binary format can",
            quoted(name)
        ))),
        name if spaces == Spaces::Escaped => Ok(name.replace(space, escaped_space)),
        name => Ok(name),
    };
    listing.names.iter().map(spelling).collect()
}

fn spell(cost: Cost) -> String {
    if cost.is_finite() { cost.to_string() } else { "Infinity".to_owned() }
}
