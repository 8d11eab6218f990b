//! The library as its users meet it.

mod check;
mod covers;
mod explain;
mod numbers;
mod polygons;
mod properties;
mod range;
mod refusals;
mod rules;
mod schedules;
mod support;
mod tidiness;
