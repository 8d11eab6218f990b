//! Fleets, judged by a referee that shares no code with the planner.

mod plane;
mod referee;
mod refusals;
