//! `phifst serve`, as a client on loopback sees it.

#![cfg(all(unix, feature = "server", feature = "builtin"))]

mod access;
mod answers;
mod client;
mod lifecycle;
mod models;
mod openapi;
mod own_changes;
mod pressure;
mod refusals;
mod server;
