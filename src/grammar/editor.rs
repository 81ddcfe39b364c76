//! Edit models.
