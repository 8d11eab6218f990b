//! What the two front ends of tobs share: the command line and the Python package.
//!
//! It loads a scene with its settings, answers rows of questions, puts answers into words and makes pictures of them.
//! None of it is part of the stable API. Programs use the crates `tobs`, `tobs-io` and `tobs-plot`.

#![allow(missing_docs, reason = "nothing here is public API")]

mod asker;
mod directions;
mod faces;
mod fleet;
mod loading;
mod memory;
mod order;
mod picture;
mod plain;
mod reply;
mod saved;

#[doc(hidden)]
pub use {
    asker::Asker,
    directions::Style,
    faces::Faces,
    fleet::{first_jobs, fleet_flag, plan_text, verdict_text, with_classic_agents, with_fleet_rule, with_rule_of},
    loading::{Loading, remedial_flag, set},
    memory::{default_memory_limit, peak_memory, search_memory},
    order::{bundles, for_each_in_order},
    picture::{Look, Medium, REACH_LEFT_OUT, ReachOrigin, misfit, picture_of_answer},
    plain::Plain,
    reply::{Outcome, Question, Reply},
    saved::{map_meta, map_style, picture_of_map, read_map},
};
