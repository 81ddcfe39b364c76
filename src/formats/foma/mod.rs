//! foma's binary files, which are lines of text under their gzip.

mod flags;
mod net;

pub(super) use net::{Direction, MAGIC, read, read_net};
