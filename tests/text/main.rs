//! Running text: what stays, what is wrong, and that every door says the same.
#![cfg(all(feature = "builtin", feature = "cli"))]

mod checker;
mod command_line;
mod context;
mod models;
mod properties;
mod roles;
mod unharmed;
