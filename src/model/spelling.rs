//! Whether a word is spelled right.
