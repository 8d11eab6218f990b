//! Local changes to a path, each of which is kept only if the [`Walker`](crate::collide::Walker) finds it legal.
//!
//! All passes over one [`Draft`](draft::Draft) share an allowance of work that is in proportion to that of checking the
//! path once. Past it, the path stays as it is.

pub(crate) mod corners;
pub(crate) mod draft;
pub(crate) mod slivers;
pub(crate) mod waits;
