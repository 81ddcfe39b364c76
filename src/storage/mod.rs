//! Bytes on disk: flat tables that are used in place, and the file that holds them.

mod atomic;
mod column;
mod container;
mod prefetch;
mod table;

pub(crate) use atomic::{write_atomically, write_atomically_with};
pub(crate) use column::Column;
pub(crate) use container::{
    Appendix, Content, SectionReader, SectionWriter, damaged, is_container,
};
pub(crate) use prefetch::prefetch;
pub(crate) use table::{Bytes, Record, Table};
