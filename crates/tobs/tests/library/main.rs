//! The library as its users meet it.

mod changes;
mod check;
mod clearance;
mod covers;
mod explain;
#[cfg(any(feature = "serde", feature = "geo-types"))]
mod features;
mod generated;
mod lattice;
mod map;
mod noise;
mod numbers;
mod polygons;
mod properties;
mod range;
mod rays;
mod refusals;
mod routes;
mod rules;
mod schedules;
mod shifts;
mod solids;
mod support;
mod tidiness;
mod traffic;
mod trips;
