//! The wavefront, against searches that share none of its rules.

mod properties;
mod support;
