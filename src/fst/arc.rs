//! States, arcs, and the trait through which a cascade asks a stage for them.

use zerocopy::{FromBytes, Immutable, IntoBytes, KnownLayout};

use super::{Cost, Label, LabelSet, SymbolTable};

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
/// arcs are computed. The provided methods are optional, and most of them only make lookups faster.
/// This stage doubles every symbol:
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

    /// No path from `state` to an end costs less than this. The closer it comes, the fewer paths a
    /// lookup tries; if it is too high, results are lost or come out of order. It is not asked of a
    /// stage with negative costs.
    fn lower_bound(&self, _state: StateId) -> Cost {
        Cost::ZERO
    }

    /// At least the symbols that can be read next from `state`, also after ε and φ arcs, and the
    /// end if the input can end there. A lookup offers the stage no others.
    fn next_labels(&self, _state: StateId) -> LabelSet {
        LabelSet::ALL
    }

    /// Whether there are no ε arcs, and no state has two arcs for one symbol. A lookup then calls
    /// [`only_arc`](Self::only_arc), and keeps no table of the states that it has met.
    fn is_deterministic(&self) -> bool {
        false
    }

    /// The target and the cost of the φ arc of `state`, which a lookup follows when
    /// [`for_each_arc`](Self::for_each_arc) visits no arc for a symbol, not even one of infinite
    /// cost. Final costs are not inherited. A stage that resolves its own φ arcs has none here.
    fn backoff(&self, _state: StateId) -> Option<(StateId, Cost)> {
        None
    }

    /// The arc that [`for_each_arc`](Self::for_each_arc) visits in a deterministic stage.
    fn only_arc(&self, state: StateId, symbol: Label) -> Option<Arc> {
        let mut only = None;
        self.for_each_arc(state, symbol, &mut |arc| only = Some(arc));
        only
    }
}
