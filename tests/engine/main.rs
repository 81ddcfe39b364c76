//! The k-best search, against enumeration by the definition of a cascade.

mod computed;
mod definition;
mod generate;
mod hints;
mod limits;
mod long_ties;
mod properties;
mod semantics;
mod storage;
mod two_ended;
