//! When an obstacle exists.

use std::fmt;

use super::Number;

/// The time from `appear` (included) to `disappear` (excluded), or a single instant when the two are equal.
///
/// ```
/// use tobs::Window;
///
/// assert_eq!(Window::new(30, f64::INFINITY), Window::with_ends(Some(30.into()), None));
/// assert!(Window::new(5, 5).contains(5) && !Window::new(0, 5).contains(5));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(from = "[Option<Number>; 2]", into = "[Option<Number>; 2]"))]
pub struct Window {
    pub(crate) appear: Number,
    pub(crate) disappear: Number,
}

impl Window {
    /// The window of a permanent obstacle.
    pub const ALWAYS: Window = Window { appear: Number::NEG_INFINITY, disappear: Number::INFINITY };

    /// The window between two times. An infinite end is open.
    #[inline]
    pub fn new(appear: impl Into<Number>, disappear: impl Into<Number>) -> Window {
        Window { appear: appear.into(), disappear: disappear.into() }
    }

    /// The window between two times, of which `None` is an open end.
    #[inline]
    pub fn with_ends(appear: Option<Number>, disappear: Option<Number>) -> Window {
        Window::new(appear.unwrap_or(Number::NEG_INFINITY), disappear.unwrap_or(Number::INFINITY))
    }

    /// Its first moment, unless it has no beginning.
    #[inline]
    pub fn appear(self) -> Option<Number> {
        (self.appear != Number::NEG_INFINITY).then_some(self.appear)
    }

    /// The first moment after it, unless it has no end.
    #[inline]
    pub fn disappear(self) -> Option<Number> {
        (self.disappear != Number::INFINITY).then_some(self.disappear)
    }

    /// Whether the obstacle exists at `time`.
    pub fn contains(self, time: impl Into<Number>) -> bool {
        let time = time.into();
        time == self.appear || self.appear < time && time < self.disappear
    }
}

impl<A: Into<Number>, D: Into<Number>> From<(A, D)> for Window {
    fn from((appear, disappear): (A, D)) -> Window {
        Window::new(appear, disappear)
    }
}

impl fmt::Display for Window {
    /// As in a scene file: `[0, 12]` or `[30, null]`.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let end = |end: Option<Number>| end.map_or("null".to_owned(), |time| time.to_string());
        write!(f, "[{}, {}]", end(self.appear()), end(self.disappear()))
    }
}

/// Copies of each window, one every `every`, for as long as the copy appears before `until`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Repeat {
    /// The time from one copy to the next.
    pub every: Number,
    /// No copy appears at this time or later.
    pub until: Number,
}

/// A corner of a risk curve. The curve is straight between its corners and constant beyond its ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct RiskPoint {
    /// When.
    pub time: Number,
    /// How high the risk is then.
    pub risk: Number,
}

impl<T: Into<Number>, R: Into<Number>> From<(T, R)> for RiskPoint {
    fn from((time, risk): (T, R)) -> RiskPoint {
        RiskPoint { time: time.into(), risk: risk.into() }
    }
}
