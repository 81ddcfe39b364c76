//! Flag diacritics: ε arcs that set and test features, as in foma and HFST.

use hashbrown::HashMap;

/// A feature's value: 0 is unset, and a negative number is "anything but" its opposite.
pub(crate) type FlagValue = i32;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct FeatureId(u32);

impl FeatureId {
    #[inline]
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Operator {
    Positive,
    Negative,
    Require,
    Disallow,
    Clear,
    Unify,
}

/// One operation, such as `@U.CASE.NOM@`.
#[derive(Clone, Debug)]
pub(crate) struct Flag {
    pub(crate) name: String,
    pub(crate) feature: FeatureId,
    operator: Operator,
    /// 0 when the flag names no value.
    value: FlagValue,
}

impl Flag {
    /// The feature's value after this flag, or `None` if the flag blocks the path.
    #[inline]
    pub(crate) fn apply(&self, current: FlagValue) -> Option<FlagValue> {
        let matches = if self.value == 0 { current != 0 } else { current == self.value };
        match self.operator {
            Operator::Positive => Some(self.value),
            Operator::Negative => Some(-self.value),
            Operator::Clear => Some(0),
            Operator::Require => matches.then_some(current),
            Operator::Disallow => (!matches).then_some(current),
            Operator::Unify => {
                let compatible = current == self.value || (current <= 0 && current != -self.value);
                compatible.then_some(self.value)
            }
        }
    }
}

/// The flag diacritics of one machine.
#[derive(Clone, Debug, Default)]
pub(crate) struct FlagTable {
    flags: Vec<Flag>,
    indices: HashMap<String, usize>,
    /// Numbers for the names of features and of values alike, from 1.
    numbers: HashMap<String, u32>,
}

impl FlagTable {
    /// The index of the flag spelled `name`, or `None` if that is not how a flag is spelled.
    pub(crate) fn intern(&mut self, name: &str) -> Option<usize> {
        if let Some(&index) = self.indices.get(name) {
            return Some(index);
        }
        let (operator, operands) = name.strip_prefix('@')?.strip_suffix('@')?.split_once('.')?;
        let operator = match operator {
            "P" => Operator::Positive,
            "N" => Operator::Negative,
            "R" => Operator::Require,
            "D" => Operator::Disallow,
            "C" => Operator::Clear,
            "U" => Operator::Unify,
            _ => return None,
        };
        let (feature, value) = operands.split_once('.').unwrap_or((operands, ""));
        if feature.is_empty() {
            return None;
        }
        let feature = FeatureId(self.number(feature));
        let value = if value.is_empty() { 0 } else { self.number(value) as FlagValue };
        self.indices.insert(name.to_owned(), self.flags.len());
        self.flags.push(Flag { name: name.to_owned(), feature, operator, value });
        Some(self.flags.len() - 1)
    }

    fn number(&mut self, name: &str) -> u32 {
        let next = self.numbers.len() as u32 + 1;
        *self.numbers.entry_ref(name).or_insert(next)
    }

    /// The length of an array that is indexed by feature.
    pub(crate) fn feature_bound(&self) -> usize {
        self.numbers.len() + 1
    }

    #[inline]
    pub(crate) fn as_slice(&self) -> &[Flag] {
        &self.flags
    }
}
