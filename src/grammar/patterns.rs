//! Pattern sets as Aho-Corasick machines.
