//! Manifests.

use std::path::Path;

use super::Model;
use crate::{Error, Result};

pub(super) fn load(path: &Path) -> Result<Model> {
    Err(Error::usage("manifests cannot be read yet").in_file(path))
}
