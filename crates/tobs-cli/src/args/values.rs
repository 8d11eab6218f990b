//! The values of flags, as people type them.

use tobs::{Number, Rect, Size};
use tobs_io::{parse_number, parse_point};

/// The forms of an answer.
#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Format {
    Text,
    Json,
    Csv,
    Geojson,
}

impl Format {
    /// `None` for text, which is for people.
    pub(crate) fn for_programs(self) -> Option<tobs_io::Format> {
        match self {
            Format::Text => None,
            Format::Json => Some(tobs_io::Format::Json),
            Format::Csv => Some(tobs_io::Format::Csv),
            Format::Geojson => Some(tobs_io::Format::GeoJson),
        }
    }
}

pub(super) fn positive(text: &str) -> Result<Number, String> {
    let number = parse_number(text).map_err(|error| error.to_string())?;
    if number > Number::ZERO { Ok(number) } else { Err("give a number above 0".to_owned()) }
}

pub(super) fn not_negative(text: &str) -> Result<Number, String> {
    let number = parse_number(text).map_err(|error| error.to_string())?;
    if number >= Number::ZERO { Ok(number) } else { Err("give 0 or more".to_owned()) }
}

/// `0.8,0.6` or `0.8x0.6`; or one number, for a square.
pub(super) fn size(text: &str) -> Result<Size, &'static str> {
    let square = parse_number(text).map(|side| (side, side).into());
    let sides = square.or_else(|_| parse_point(&text.replace(['x', 'X', '×'], ",")));
    let sides = sides.map_err(|_| "write the width and the height as in 0.8,0.6")?;
    if sides.x.min(sides.y) > Number::ZERO || (sides.x, sides.y) == (Number::ZERO, Number::ZERO) {
        Ok(Size::new(sides.x, sides.y))
    } else {
        Err("make both sides positive, or both 0 for a point")
    }
}

/// Two opposite corners, as in `0,0,60,40`.
pub(crate) fn rectangle(text: &str) -> Result<Rect, &'static str> {
    let numbers =
        text.split(',').map(|part| parse_number(part.trim_matches(|c: char| c.is_whitespace() || "()[]".contains(c))));
    match numbers.collect::<Result<Vec<_>, _>>().as_deref() {
        Ok(&[x1, y1, x2, y2]) if x1 != x2 && y1 != y2 => Ok(Rect::new((x1, y1), (x2, y2))),
        _ => Err("write two opposite corners as in 0,0,60,40"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_size_is_read_as_people_write_it() {
        assert_eq!(["2,2", "(2, 2)", "2x2", "2 × 2", "2"].map(size), [Ok(Size::new(2, 2)); 5]);
        assert!(["2,0", "-1", "1,2,3", "wide"].map(size).iter().all(Result::is_err));
    }
}
