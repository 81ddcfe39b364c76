//! The C interface of phifst. The contract that makes its pointers safe to use stands at the top of
//! the header, and in `cbindgen.toml`.

mod boundary;
mod checker;
mod matcher;
mod model;
mod normalizer;
mod options;
mod results;
mod strings;
