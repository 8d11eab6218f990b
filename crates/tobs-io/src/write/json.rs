//! Small pieces of JSON that several writers share.

use std::fmt::{self, Display};

/// A JSON list, in which `show` writes each of `items`.
pub(super) fn list<T>(items: &[T], show: impl Fn(&mut fmt::Formatter, &T) -> fmt::Result) -> impl Display {
    fmt::from_fn(move |f| {
        f.write_str("[")?;
        for (index, item) in items.iter().enumerate() {
            f.write_str(if index == 0 { "" } else { ", " })?;
            show(f, item)?;
        }
        f.write_str("]")
    })
}

/// A point as a JSON list.
pub(super) fn position(point: tobs::Point) -> impl Display {
    fmt::from_fn(move |f| write!(f, "[{}, {}]", point.x, point.y))
}
