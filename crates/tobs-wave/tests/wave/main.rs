//! The wavefront, against searches that share none of its rules.

mod coverage;
mod edges;
mod growth;
mod properties;
mod repairs;
mod replay;
mod shooting;
mod solids;
mod support;
mod trail;
