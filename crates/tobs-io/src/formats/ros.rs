//! ROS occupancy maps: a YAML file and the image that it names, read as Nav2's map server reads them.

use tobs::{Number, Obstacle, Point, Rect, Scene};

use crate::context::Context;
use crate::error::{Error, Result, keyword};
use crate::input::Input;
use crate::raster::{Raster, Tile};
use crate::syntax::image::{self, Image};
use crate::syntax::json::{Json, OtherKeys, required};

/// What the pixels of a ROS map are that are neither free nor occupied.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Unknown {
    /// Obstacles.
    #[default]
    Blocked,
    /// Free floor.
    Free,
}

#[derive(Clone, Copy, PartialEq)]
enum Mode {
    /// A shade between the thresholds is unknown.
    Trinary,
    /// A shade between the thresholds is a cost.
    Scale,
    /// The shade is the occupancy in percent.
    Raw,
}

#[derive(Clone, Copy, PartialEq)]
enum Occupancy {
    Free,
    /// Passable, at a cost that a fastest path knows nothing of.
    Graded,
    Occupied,
    Unknown,
}

struct Settings {
    image: String,
    resolution: Number,
    origin: Point,
    negate: bool,
    occupied: f32,
    free: f32,
    mode: Mode,
}

pub(super) fn read(text: &str, input: &mut Input, context: &mut Context) -> Result<Scene> {
    let settings = Json::document(text, settings)?;
    let image_line = Json::new(text).find("image").map_or(1, |mut json| json.line());
    let mut file = input.image(&settings.image).map_err(|error| error.at_line(image_line))?;
    let image = file.take_bytes(context).and_then(|bytes| image::decode(bytes, context));
    let image = image.map_err(|error| error.in_file(&file.name))?;
    // The first row of the image is the top of the map.
    let corner = |column: u32, row: u32| {
        let steps = |pixels: u32| Number::from_picos(settings.resolution.picos().saturating_mul(pixels.into()));
        Point::new(settings.origin.x + steps(column), settings.origin.y + steps(image.height as u32 - row))
    };
    let bounds = Rect::new(settings.origin, corner(image.width as u32, 0));
    let boxes = blocked_tiles(&image, &settings, context)?.into_iter();
    let boxes = boxes.map(|tile| Obstacle::rect(corner(tile.left, tile.bottom), corner(tile.right, tile.top)));
    Ok(Scene::new().with_bounds(bounds).with_obstacles(boxes))
}

fn settings(json: &mut Json) -> Result<Settings> {
    const KEYS: &[&str] = &["image", "resolution", "origin", "negate", "occupied_thresh", "free_thresh", "mode"];
    let (mut image, mut resolution, mut origin, mut occupied, mut free) = (None, None, None, None, None);
    let (mut negate, mut mode) = (false, Mode::Trinary);
    json.fields(KEYS, OtherKeys::Ignored, |json, key| {
        match key {
            "image" => image = Some(json.text()?),
            "resolution" => resolution = Some(positive(json.number()?)?),
            "origin" => origin = Some(unturned(json.numbers("[x, y, yaw]")?)?),
            "negate" => negate = json.boolean()?,
            "occupied_thresh" => occupied = Some(json.number()?.to_f64() as f32),
            "free_thresh" => free = Some(json.number()?.to_f64() as f32),
            _ => {
                mode = match keyword("mode", &json.text()?, &["trinary", "scale", "raw"])? {
                    "trinary" => Mode::Trinary,
                    "scale" => Mode::Scale,
                    _ => Mode::Raw,
                }
            }
        }
        Ok(())
    })?;
    Ok(Settings {
        image: required(image, "image")?,
        resolution: required(resolution, "resolution")?,
        origin: required(origin, "origin")?,
        occupied: required(occupied, "occupied_thresh")?,
        free: required(free, "free_thresh")?,
        negate,
        mode,
    })
}

fn positive(resolution: Number) -> Result<Number> {
    let error = || Error::new(format!("{resolution} is not above zero"), "give the metres that one pixel spans");
    Some(resolution).filter(|&resolution| resolution > Number::ZERO).ok_or_else(error)
}

fn unturned([x, y, yaw]: [Number; 3]) -> Result<Point> {
    if yaw != Number::ZERO {
        let cause = format!("the map is turned by a yaw of {yaw}, so its pixels are not parallel to the axes");
        return Err(Error::new(cause, "set the yaw to 0, and give points in the frame of the image"));
    }
    Ok(Point::new(x, y))
}

impl Settings {
    /// Nav2 compares single-precision floats, with both thresholds included, and lets free win.
    fn occupancy(&self, shade: u8) -> Occupancy {
        let brightness = f32::from(shade) / 255.0;
        let darkness = if self.negate { brightness } else { 1.0 - brightness };
        match (self.mode, shade) {
            (Mode::Raw, 0) => Occupancy::Free,
            (Mode::Raw, 1..100) => Occupancy::Graded,
            (Mode::Raw, 100) => Occupancy::Occupied,
            (Mode::Raw, _) => Occupancy::Unknown,
            _ if darkness <= self.free => Occupancy::Free,
            _ if darkness >= self.occupied => Occupancy::Occupied,
            (Mode::Trinary, _) => Occupancy::Unknown,
            // The scale is rounded to whole percent, and 100 is occupied.
            _ if (darkness - self.free) / (self.occupied - self.free) >= 0.995 => Occupancy::Occupied,
            _ => Occupancy::Graded,
        }
    }
}

fn blocked_tiles(image: &Image, settings: &Settings, context: &mut Context) -> Result<Vec<Tile>> {
    let by_shade: [Occupancy; 256] = std::array::from_fn(|shade| settings.occupancy(shade as u8));
    let unknown_blocks = context.unknown == Unknown::Blocked;
    let blocks = by_shade.map(|pixel| pixel == Occupancy::Occupied || pixel == Occupancy::Unknown && unknown_blocks);
    if settings.mode != Mode::Trinary
        && image.shades.iter().any(|&shade| by_shade[usize::from(shade)] == Occupancy::Graded)
    {
        context.warn("pixels with an occupancy between 0 and 100 count as free; use mode: trinary to block them");
    }
    let alpha = image.alpha.as_ref().filter(|_| settings.mode != Mode::Raw);
    let (mut raster, mut flags) = (Raster::default(), vec![0; image.width]);
    for (row, shades) in image.shades.chunks_exact(image.width).enumerate() {
        flags.iter_mut().zip(shades).for_each(|(flag, &shade)| *flag = blocks[usize::from(shade)].into());
        if let Some(alpha) = alpha {
            let see_through = flags.iter_mut().zip(&alpha[row * image.width..]).filter(|&(_, &alpha)| alpha < 255);
            see_through.for_each(|(flag, _)| *flag = unknown_blocks.into());
        }
        raster.push_row(&flags, |flag| flag != 0, context)?;
    }
    raster.into_tiles(context)
}
