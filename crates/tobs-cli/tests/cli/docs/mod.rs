//! The README and the docs are true: their examples run, and their links lead somewhere.

mod blocks;
mod console;
mod links;
mod page;
