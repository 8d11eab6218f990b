//! Exact fastest paths for an axis-parallel robot among obstacles that come and go on a schedule.
//!
//! ```
//! use tobs::{Obstacle, Planner, Query, Scene};
//!
//! let mut scene = Scene::new().with_speed(0.5);
//! scene.add(Obstacle::wall((-20, 2), (20, 2)).with_id("door").during(0, 7.5));
//!
//! let answer = Planner::new(scene)?.fastest(Query::new((0, 0), (0, 4)))?;
//! let path = answer.path().expect("the door opens");
//! assert_eq!(path.arrival(), 11.5.into());
//! assert_eq!(path.waits()[0].obstacle.as_ref().and_then(|door| door.id()), Some("door"));
//! # Ok::<(), tobs::Error>(())
//! ```
//!
//! Describe a [`Scene`] of [`Obstacle`]s in your own units, hand it to a [`Planner`], and ask:
//!
//! | Question | Call |
//! |---|---|
//! | When can the robot be there, and how? | [`Planner::fastest`] |
//! | Only when, for many queries? | [`Planner::summary`] |
//! | With stops, several goals or a deadline? | [`Planner::fastest_trip`] |
//! | When can it be at any point, from one start? | [`ArrivalMap`] |
//! | Why can it not get there? | [`Planner::explain`] |
//! | What if an obstacle comes or goes? | [`Planner::with_obstacle`], [`Planner::without_id`] |
//! | Is this timed path legal? | [`Planner::check`] |
//! | What does a straight run at full speed meet first? | [`Planner::shoot`] |
//! | What does the paper's wavefront do here? | [`Planner::replay`] |
//!
//! The robot moves parallel to the axes at any speed up to the scene's, and may wait. It may touch an obstacle, but not
//! cross it or be inside it while that exists. Values are exact decimal [`Number`]s, and no answer rests on an epsilon.

mod answer;
mod compile;
mod denoise;
mod engine;
mod error;
mod exact;
mod folded;
mod frame;
#[doc(hidden)]
pub mod internal;
mod limits;
mod map;
mod model;
mod pieces;
mod planner;
mod present;
pub mod replay;
mod roster;
mod scales;
mod setback;
mod solver;
mod survey;
mod units;
mod validate;
mod walks;

pub use answer::{Answer, Stats};
pub use error::{Error, Flaw, NotCovered, OffLattice, QueryError, SceneError, Warning};
pub use limits::{MAX_REPEATS, MAX_WINDOWS};
pub use map::{ArrivalMap, ArrivalMapBuilder, Face, Isochrone, Origin};
pub use model::{
    Agent, Itinerary, Number, NumberError, Obstacle, ObstacleName, Path, Point, Polygon, Query, Rect, Repeat,
    RiskPoint, Scene, Segment, Shape, Size, Source, Stop, StopTime, Summary, Track, Trip, Wait, Waypoint, Window,
};
pub use pieces::Piece;
pub use planner::{Cause, Hit, Planner, PlannerBuilder, Ray, Unreachable, Violation, ViolationKind};
pub use setback::{Setback, SetbackKind};
pub use solver::{Lattice, Solver};
pub use tobs_geom::{Axis, Budget, Heading, Sign, Stopped, TrafficRule, Visit};
pub use tobs_map::FileError as MapError;
pub use tobs_wave::Variant;

/// Runs the examples of the manual as tests.
#[cfg(doctest)]
#[doc = include_str!("../../../README.md")]
#[doc = include_str!("../../../docs/library.md")]
struct Manual;
