//! Scenes and answers as text. Numbers are plain decimals, written from their exact values.

mod answer;
mod faces;
mod file;
mod record;
mod scene;

use std::fmt::{self, Display};

pub use answer::{Format, RowWriter, csv_text, write_answer};
pub use faces::write_faces;
pub use file::write_file;
pub use record::Record;
pub use scene::write_scene;

/// A JSON list, in which `show` writes each of `items`.
fn list<T>(items: &[T], show: impl Fn(&mut fmt::Formatter, &T) -> fmt::Result) -> impl Display {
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
fn position(point: tobs::Point) -> impl Display {
    fmt::from_fn(move |f| write!(f, "[{}, {}]", point.x, point.y))
}
