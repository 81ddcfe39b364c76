//! Integers as OpenAPI 3.1 means them: any number without a fraction, so `1.0` and `1e3` too.

use std::fmt;
use std::num::ParseIntError;

use serde::de::{Deserialize, Deserializer, Error, Unexpected, Visitor};

/// One that is not negative.
#[derive(Clone, Copy)]
pub(super) struct Integer(pub(super) u64);

/// The same in a query, where all values are text. In JSON a number in quotes stays an error.
#[derive(Clone, Copy, serde::Deserialize)]
#[serde(try_from = "String")]
pub(super) struct QueryInteger(Integer);

impl Integer {
    fn of(number: f64) -> Option<Self> {
        ((number as u64) as f64 == number).then_some(Self(number as u64))
    }
}

impl From<QueryInteger> for Integer {
    fn from(QueryInteger(integer): QueryInteger) -> Self {
        integer
    }
}

impl TryFrom<String> for QueryInteger {
    type Error = ParseIntError;

    fn try_from(text: String) -> Result<Self, ParseIntError> {
        let as_float = |fault| text.parse().ok().and_then(Integer::of).ok_or(fault);
        text.parse().map(Integer).or_else(as_float).map(Self)
    }
}

impl<'de> Deserialize<'de> for Integer {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(IntegerVisitor)
    }
}

struct IntegerVisitor;

impl Visitor<'_> for IntegerVisitor {
    type Value = Integer;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a whole number that is not negative")
    }

    fn visit_u64<E: Error>(self, number: u64) -> Result<Integer, E> {
        Ok(Integer(number))
    }

    fn visit_i64<E: Error>(self, number: i64) -> Result<Integer, E> {
        let negative = |_| E::invalid_value(Unexpected::Signed(number), &self);
        number.try_into().map(Integer).map_err(negative)
    }

    fn visit_f64<E: Error>(self, number: f64) -> Result<Integer, E> {
        Integer::of(number).ok_or_else(|| E::invalid_value(Unexpected::Float(number), &self))
    }
}
