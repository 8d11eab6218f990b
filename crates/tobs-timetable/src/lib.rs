//! Which obstacles lie in this box of space and time?
//!
//! A [`Timetable`] answers that for the blocks of a scene, which are of three kinds:
//!
//! | Kind | What it is |
//! |---|---|
//! | The *floor* | The permanent blocks that the timetable was made with. Solvers prepare them once. |
//! | *Listed* blocks | Those with a list of windows, and permanent ones that were added later. |
//! | [`Folded`] blocks | Repeats, tracks and agents: rules that make windows when asked, however many they stand for. |
//!
//! A timetable is a value. Adding or removing blocks gives another that shares nearly all of its memory.
//!
//! ```
//! use tobs_geom::{Budget, Point, Rect, Scene, Span, Window};
//! use tobs_timetable::{Hull, Selection, Timetable};
//!
//! let (mut scene, door) = (Scene::new(), Rect::new(Point::new(0, 2), Point::new(5, 2)));
//! scene.add(door, [Window::new(0, 7), Window::new(20, 27)]);
//!
//! let (within, mut found) = (Hull { rect: door, time: Span::new(10, 30) }, Vec::new());
//! Timetable::new(scene).pieces(within, Selection::ALL, &Budget::unlimited(), &mut |_, window| {
//!     found.push(window);
//!     std::ops::ControlFlow::Continue(())
//! })?;
//! assert_eq!(found, [Window::new(20, 27)]);
//! # Ok::<(), tobs_geom::Stopped>(())
//! ```

mod folded;
mod hull;
mod layer;
mod pieces;
mod ruler;
mod timetable;
mod tree;
mod walk;

pub use folded::{Folded, Request};
pub use hull::Hull;
pub use layer::Visitor;
pub use pieces::{Load, Selection};
pub use timetable::{Difference, Timetable};

/// What the crates of tobs share among themselves. It is no part of the stable API.
#[doc(hidden)]
pub mod internal {
    pub use crate::pieces::Item;
    pub use crate::ruler::Ruler;
    pub use crate::tree::{Balance, BoxTree, Descent, descend, halve};
    pub use crate::walk::Walk;
}
