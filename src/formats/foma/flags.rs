//! Flag diacritics as foma evaluates them, in terms of those that HFST and phifst have.
//!
//! foma differs in three ways. `@E.F.G@` passes if the features F and G are in the same state.
//! `@D.F.V@` also fails after `@N.F.W@`, since "anything but W" might be V. And a flag that lacks
//! a value which it needs, or has one too many, is an ordinary symbol.
//!
//! The usual flags cannot ask which value a feature is *not*. So a feature for which that matters
//! gets a twin, which holds W after `@N.F.W@` and is unset otherwise. With F′ for the twin:
//!
//! | foma | chains of usual flags, of which one must pass |
//! | --- | --- |
//! | `N.F.V` | `N.F.V P.F′.V` |
//! | `P.F.V`, `U.F.V`, `C.F` | the same, and then `C.F′` |
//! | `D.F.V` | `D.F.V D.F′`, or `R.F′.V` |
//! | `E.F.G` | `D.F D.G`, or for any value `R.F.V R.G.V` or `R.F′.V R.G′.V` |

use hashbrown::HashMap;

/// Flags that are passed one after another.
pub(super) type Chain = Vec<String>;

/// What the flags of one net do with each feature.
#[derive(Default)]
pub(super) struct Features<'a>(HashMap<&'a str, Uses<'a>>);

#[derive(Default)]
struct Uses<'a> {
    positive: Vec<&'a str>,
    negative: Vec<&'a str>,
    /// Whether some flag depends on which value it is not.
    is_asked: bool,
}

/// What a symbol is to foma.
pub(super) enum SymbolMeaning {
    /// What it is to the other tools, be that a flag or not.
    Usual,
    /// An ordinary symbol that they would take for a flag.
    Ordinary,
    /// A flag that passes if one of the chains does.
    Flag(Vec<Chain>),
}

/// The operator, the feature and the value, which may be empty.
fn parts(name: &str) -> Option<(&str, &str, &str)> {
    let (operator, operands) = name.strip_prefix('@')?.strip_suffix('@')?.split_once('.')?;
    let (feature, value) = operands.split_once('.').unwrap_or((operands, ""));
    (!feature.is_empty()).then_some((operator, feature, value))
}

fn twin(feature: &str) -> String {
    format!("{feature}~negated")
}

impl<'a> Features<'a> {
    pub(super) fn of(symbols: impl Iterator<Item = &'a str>) -> Self {
        let mut features = Self::default();
        for (operator, feature, value) in symbols.filter_map(parts).filter(|it| !it.2.is_empty()) {
            let uses = features.0.entry(feature).or_default();
            match operator {
                "P" | "U" => uses.positive.push(value),
                "N" => uses.negative.push(value),
                "D" => uses.is_asked = true,
                "E" => {
                    uses.is_asked = true;
                    features.0.entry(value).or_default().is_asked = true;
                }
                _ => {}
            }
        }
        for uses in features.0.values_mut() {
            uses.positive.sort_unstable();
            uses.positive.dedup();
        }
        features
    }

    pub(super) fn reading(&self, name: &str) -> SymbolMeaning {
        let Some((operator, feature, value)) = parts(name) else { return SymbolMeaning::Usual };
        let has_twin = self.0.get(feature).is_some_and(|it| it.is_asked && !it.negative.is_empty());
        let (name, twin) = (name.to_owned(), twin(feature));
        SymbolMeaning::Flag(match (operator, value.is_empty()) {
            ("P" | "N" | "U", true) | ("C", false) => return SymbolMeaning::Ordinary,
            ("E", false) => self.equality(feature, value),
            _ if !has_twin => return SymbolMeaning::Usual,
            ("N", _) => vec![vec![name, format!("@P.{twin}.{value}@")]],
            ("P" | "U" | "C", _) => vec![vec![name, format!("@C.{twin}@")]],
            ("D", false) => {
                vec![vec![name, format!("@D.{twin}@")], vec![format!("@R.{twin}.{value}@")]]
            }
            _ => return SymbolMeaning::Usual,
        })
    }

    fn equality(&self, left: &str, right: &str) -> Vec<Chain> {
        let both_are = |left: &str, right: &str, value: &str| {
            vec![format!("@R.{left}.{value}@"), format!("@R.{right}.{value}@")]
        };
        let mut chains = vec![vec![format!("@D.{left}@"), format!("@D.{right}@")]];
        if let Some(uses) = self.0.get(left) {
            chains.extend(uses.positive.iter().map(|value| both_are(left, right, value)));
            let twins = (twin(left), twin(right));
            chains.extend(uses.negative.iter().map(|value| both_are(&twins.0, &twins.1, value)));
        }
        chains
    }
}
