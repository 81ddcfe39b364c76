//! Files of word pairs.
