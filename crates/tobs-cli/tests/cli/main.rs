//! The `tobs` binary, run from a shell as its users run it.

#![cfg(unix)]

mod batch;
mod check;
mod clearance;
mod docs;
mod everyday;
mod files;
mod fleet;
mod help;
mod limits;
mod map;
mod outputs;
mod path;
mod plot;
mod shell;
mod stream;
mod traffic;
mod trips;
