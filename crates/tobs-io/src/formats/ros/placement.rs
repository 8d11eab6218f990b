//! Where the pixels of a ROS map lie in the plane.

use std::f64::consts::FRAC_PI_2;
use std::ops::Range;

use tobs::{Number, Obstacle, Point, Rect, Source};

use super::settings::Settings;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::raster::Tile;
use crate::syntax::image::Image;

/// The rest of a yaw is dropped if it moves no pixel this many pixels far.
const HARMLESS_SHIFT: f64 = 0.5;

/// Below this it is the noise of printing a float, and is dropped without a warning.
const UNSEEN_SHIFT: f64 = 0.05;

/// How far the image is turned anticlockwise.
#[derive(Clone, Copy)]
enum Turn {
    None,
    Quarter,
    Half,
    ThreeQuarters,
}

pub(super) struct Placement {
    south_west: Point,
    resolution: Number,
    turn: Turn,
    /// The size of the image before it is turned.
    width: u32,
    height: u32,
    source: Source,
}

impl Placement {
    /// Fails if the image is turned so that its pixels are not parallel to the axes.
    pub(super) fn new(settings: &Settings, image: &Image, context: &mut Context) -> Result<Placement> {
        let Settings { origin, resolution, yaw, .. } = *settings;
        let (width, height) = (image.width as u32, image.height as u32);
        let turn = quarter_turns(yaw, f64::from(width).hypot(height.into()), context)?;
        let (columns, west, south) = match turn {
            Turn::None => (width, 0, 0),
            Turn::Quarter => (height, height, 0),
            Turn::Half => (width, width, height),
            Turn::ThreeQuarters => (height, 0, width),
        };
        let south_west = Point::new(origin.x - span(resolution, west), origin.y - span(resolution, south));
        let source = Source::image(context.source.file(), south_west, resolution, columns);
        Ok(Placement { south_west, resolution, turn, width, height, source })
    }

    pub(super) fn bounds(&self) -> Rect {
        let (columns, rows) = self.turned(Tile { left: 0, right: self.width, top: 0, bottom: self.height });
        Rect::new(self.south_west, self.corner(columns.end, rows.end))
    }

    pub(super) fn obstacle(&self, tile: Tile) -> Obstacle {
        let (columns, rows) = self.turned(tile);
        let obstacle = Obstacle::rect(self.corner(columns.start, rows.start), self.corner(columns.end, rows.end));
        obstacle.with_source(self.source.at_pixels(columns, rows))
    }

    /// The columns from the west and the rows from the south that `tile` covers in the plane.
    fn turned(&self, Tile { left, right, top, bottom }: Tile) -> (Range<u32>, Range<u32>) {
        let (from_right, from_bottom) =
            (self.width - right..self.width - left, self.height - bottom..self.height - top);
        match self.turn {
            Turn::None => (left..right, from_bottom),
            Turn::Quarter => (top..bottom, left..right),
            Turn::Half => (from_right, top..bottom),
            Turn::ThreeQuarters => (from_bottom, from_right),
        }
    }

    fn corner(&self, column: u32, row: u32) -> Point {
        Point::new(self.south_west.x + span(self.resolution, column), self.south_west.y + span(self.resolution, row))
    }
}

fn span(resolution: Number, pixels: u32) -> Number {
    Number::from_picos(resolution.picos().saturating_mul(pixels.into()))
}

/// The turn that `yaw` stands for, in an image whose farthest corner is `diagonal` pixels from the origin.
fn quarter_turns(yaw: Number, diagonal: f64, context: &mut Context) -> Result<Turn> {
    let radians = yaw.to_f64();
    let quarters = (radians / FRAC_PI_2).round();
    // Far past a full turn, floats no longer tell what is left over.
    let shift = if quarters.abs() < 1e6 { (radians - quarters * FRAC_PI_2).abs() * diagonal } else { f64::INFINITY };
    let is_in_degrees = yaw.to_i64().is_some_and(|degrees| degrees != 0 && degrees % 90 == 0);
    if is_in_degrees || shift >= HARMLESS_SHIFT && !is_shortened(yaw, quarters * FRAC_PI_2) {
        let cause = format!("the map is turned by a yaw of {yaw} radians, so its pixels are not parallel to the axes");
        let remedy = if is_in_degrees {
            "give the yaw in radians, in which a quarter turn is 1.570796"
        } else {
            "set the yaw to 0, and give points in the frame of the image"
        };
        return Err(Error::new(cause, remedy));
    }
    let quarters = quarters as i64;
    if shift >= UNSEEN_SHIFT {
        let (degrees, exact) = (90 * quarters, quarters as f64 * FRAC_PI_2);
        context.warn(&format!(
            "the yaw of {yaw} is read as {degrees} degrees, which moves the far corner by {shift:.2} pixels; if that \
             is meant, write {:.6}",
            Number::from(exact)
        ));
    }
    Ok([Turn::None, Turn::Quarter, Turn::Half, Turn::ThreeQuarters][quarters.rem_euclid(4) as usize])
}

/// Whether `yaw` is `exact` rounded or cut to two places or more, as people type 1.57 and 3.1415.
fn is_shortened(yaw: Number, exact: f64) -> bool {
    let text = yaw.to_string();
    let places = text.split_once('.').map_or(0, |(_, fraction)| fraction.len());
    places >= 2 && (format!("{exact:.places$}") == text || exact.to_string().starts_with(&text))
}
