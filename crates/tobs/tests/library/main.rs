//! The library as its users meet it.

mod check;
mod covers;
mod explain;
#[cfg(any(feature = "serde", feature = "geo-types"))]
mod features;
mod map;
mod numbers;
mod polygons;
mod properties;
mod range;
mod rays;
mod refusals;
mod rules;
mod schedules;
mod support;
mod tidiness;
