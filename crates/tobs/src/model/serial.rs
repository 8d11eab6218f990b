//! The serde forms of the types that do not derive theirs field by field.

use std::fmt;

use serde::de::{Error, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{Number, NumberError, Obstacle, Point, Rect, Repeat, RiskPoint, Shape, Window};

/// In a format for people, a number if an integer or a float holds it exactly. Otherwise, its decimal text.
impl Serialize for Number {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if !self.is_finite() {
            return Err(serde::ser::Error::custom(NumberError::OutOfRange));
        }
        match (serializer.is_human_readable(), self.to_i64(), self.to_f64()) {
            (true, Some(whole), _) => serializer.serialize_i64(whole),
            (true, None, float) if Number::from(float) == *self => serializer.serialize_f64(float),
            _ => serializer.collect_str(self),
        }
    }
}

impl<'de> Deserialize<'de> for Number {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Number, D::Error> {
        if deserializer.is_human_readable() {
            deserializer.deserialize_any(Decimal)
        } else {
            deserializer.deserialize_str(Decimal)
        }
    }
}

struct Decimal;

impl Visitor<'_> for Decimal {
    type Value = Number;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a number, or a decimal as text")
    }

    fn visit_i64<E: Error>(self, value: i64) -> Result<Number, E> {
        Ok(value.into())
    }

    fn visit_u64<E: Error>(self, value: u64) -> Result<Number, E> {
        Ok(value.into())
    }

    fn visit_f64<E: Error>(self, value: f64) -> Result<Number, E> {
        Some(Number::from(value)).filter(|number| number.is_finite()).ok_or_else(|| E::custom(NumberError::OutOfRange))
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<Number, E> {
        text.parse().map_err(E::custom)
    }
}

impl From<[Point; 2]> for Rect {
    fn from([a, b]: [Point; 2]) -> Rect {
        Rect::new(a, b)
    }
}

impl From<Rect> for [Point; 2] {
    fn from(rect: Rect) -> [Point; 2] {
        [rect.min(), rect.max()]
    }
}

impl From<[Option<Number>; 2]> for Window {
    fn from([appear, disappear]: [Option<Number>; 2]) -> Window {
        Window::with_ends(appear, disappear)
    }
}

impl From<Window> for [Option<Number>; 2] {
    fn from(window: Window) -> [Option<Number>; 2] {
        [window.appear(), window.disappear()]
    }
}

/// An obstacle without its source, and whatever its layout in memory.
#[derive(Serialize, Deserialize)]
pub(super) struct ObstacleRecord {
    id: Option<String>,
    shape: Shape,
    during: Option<Vec<Window>>,
    repeat: Option<Repeat>,
    risk: Option<Vec<RiskPoint>>,
    meta: Option<String>,
}

impl From<Obstacle> for ObstacleRecord {
    fn from(obstacle: Obstacle) -> ObstacleRecord {
        ObstacleRecord {
            id: obstacle.id().map(String::from),
            shape: obstacle.shape().clone(),
            during: obstacle.windows().map(Vec::from),
            repeat: obstacle.repeat(),
            risk: obstacle.risk().map(Vec::from),
            meta: obstacle.meta().map(String::from),
        }
    }
}

impl From<ObstacleRecord> for Obstacle {
    fn from(record: ObstacleRecord) -> Obstacle {
        let obstacle = record.id.into_iter().fold(Obstacle::new(record.shape), Obstacle::with_id);
        let obstacle = record.during.into_iter().fold(obstacle, Obstacle::with_windows);
        let obstacle =
            record.repeat.into_iter().fold(obstacle, |once, repeat| once.repeating(repeat.every, repeat.until));
        let obstacle = record.risk.into_iter().fold(obstacle, Obstacle::with_risk);
        record.meta.into_iter().fold(obstacle, Obstacle::with_meta)
    }
}
