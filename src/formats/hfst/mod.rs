//! HFST's binary files and speller archives.

mod machine;
mod optimized_lookup;
mod ranked_set;
mod speller;

pub(super) use machine::{read, recognizes};
pub(super) use speller::{is_speller, read_speller};
