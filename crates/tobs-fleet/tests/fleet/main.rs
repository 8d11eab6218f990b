//! Fleets, judged by a referee that shares no code with the planner.

mod grid;
mod plane;
mod referee;
mod refusals;
