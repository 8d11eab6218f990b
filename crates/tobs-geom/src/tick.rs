//! The unit of length and time, and its legal range.

/// A length, a coordinate or a time. Speed is 1, so the three add up freely.
pub type Tick = i64;

/// No coordinate of a scene or a query, and no half size of a robot, is larger than this in magnitude.
pub const MAX_COORDINATE: Tick = 1 << 55;

/// No departure and no closed end of a window is larger than this in magnitude.
pub const MAX_TIME: Tick = 1 << 58;

/// No solver follows a path past this time; it reports [`Stopped::Horizon`](crate::Stopped::Horizon) instead.
///
/// A winding path can be many times longer than its scene is wide, so legal input alone does not rule out overflow.
pub const HORIZON: Tick = 1 << 59;

/// The open end of a window; its negative is the open beginning. Seven of these still add up without overflow.
pub const FOREVER: Tick = 1 << 60;
