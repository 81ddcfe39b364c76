//! A variable-order CRF tagger.
