//! Normalizing running text.
