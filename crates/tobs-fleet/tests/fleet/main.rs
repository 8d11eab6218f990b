//! Fleets, judged by a referee that shares no code with the planner.

mod check;
mod grid;
mod plane;
mod referee;
mod refusals;
