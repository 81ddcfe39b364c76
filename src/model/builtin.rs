//! The models that are built into the library.

use super::Model;
use crate::Result;

pub(crate) fn names() -> Vec<&'static str> {
    Vec::new()
}

pub(crate) fn load(_name: &str) -> Option<Result<Model>> {
    None
}
