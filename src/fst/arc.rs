//! States, arcs, and the trait through which a cascade asks a stage for them.

use zerocopy::{FromBytes, Immutable, IntoBytes, KnownLayout};

use super::{Cost, Label, SymbolTable};

/// A state of one machine.
#[derive(
    Clone,
    Copy,
    Debug,
    PartialEq,
    Eq,
    PartialOrd,
    Ord,
    Hash,
    FromBytes,
    IntoBytes,
    Immutable,
    KnownLayout,
)]
#[repr(transparent)]
pub struct StateId(u32);

impl StateId {
    /// The state with this number. A computed stage may give the numbers any meaning.
    pub const fn new(number: u32) -> Self {
        Self(number)
    }

    /// The state's number.
    pub const fn number(self) -> u32 {
        self.0
    }

    #[inline]
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }

    #[inline]
    pub(crate) fn from_index(index: usize) -> Self {
        Self(index as u32)
    }
}

/// A transition: it reads `input`, writes `output`, pays `cost` and goes to `target`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Arc {
    /// The symbol read, ε or ρ.
    pub input: Label,
    /// The symbol written, ε, or ρ for the symbol that was read.
    pub output: Label,
    /// What taking the arc costs.
    pub cost: Cost,
    /// Where the arc leads.
    pub target: StateId,
}

impl Arc {
    /// An arc from its four parts.
    pub const fn new(input: Label, output: Label, cost: Cost, target: StateId) -> Self {
        Self { input, output, cost, target }
    }
}

/// A stage of a cascade: anything that can list the arcs that apply to a state and an input.
///
/// [`Fst`](super::Fst) implements it for stored machines. Implement it yourself for a stage whose
/// arcs are computed. This one doubles every symbol:
///
/// ```
/// use phifst::fst::{Arc, ArcIter, Cost, Label, StateId, SymbolTable};
///
/// /// State 0 is at rest; any other still has to write the character one below its number.
/// struct Doubler(SymbolTable);
///
/// impl ArcIter for Doubler {
///     fn symbols(&self) -> &SymbolTable {
///         &self.0
///     }
///
///     fn start(&self) -> StateId {
///         StateId::new(0)
///     }
///
///     fn final_cost(&self, state: StateId) -> Cost {
///         if state == self.start() { Cost::ZERO } else { Cost::INFINITY }
///     }
///
///     fn for_each_arc(&self, state: StateId, input: Label, visit: &mut dyn FnMut(Arc)) {
///         let owed = state.number().checked_sub(1).and_then(char::from_u32);
///         match (owed, self.0.character(input)) {
///             (None, Some(read)) => {
///                 visit(Arc::new(input, input, Cost::ZERO, StateId::new(read as u32 + 1)));
///             }
///             (Some(owed), _) if input == Label::EPSILON => {
///                 visit(Arc::new(input, self.0.char_label(owed), Cost::ZERO, self.start()));
///             }
///             _ => {}
///         }
///     }
/// }
/// ```
pub trait ArcIter: Send + Sync {
    /// The names of the labels that the stage reads and writes. Single characters need not be
    /// listed: [`SymbolTable::character`] and [`SymbolTable::char_label`] serve for all of them.
    fn symbols(&self) -> &SymbolTable;

    /// The state in which the stage starts.
    fn start(&self) -> StateId;

    /// The cost of ending in `state`: [`Cost::INFINITY`] if it is not final.
    fn final_cost(&self, state: StateId) -> Cost;

    /// Calls `visit` with each arc that reads `input` in `state`, with φ and ρ already resolved.
    /// For [`Label::EPSILON`] these are the arcs that read nothing.
    fn for_each_arc(&self, state: StateId, input: Label, visit: &mut dyn FnMut(Arc));

    /// Whether any arc or final cost may be negative. If so, a lookup explores all the states of
    /// this stage that the word can reach before it answers. A negative cost from a stage that
    /// says `false` makes the lookup fail.
    fn has_negative_costs(&self) -> bool {
        false
    }
}
