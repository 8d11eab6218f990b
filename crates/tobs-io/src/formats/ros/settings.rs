//! The YAML file of a ROS map.

use tobs::{Number, Point};

use crate::context::Context;
use crate::error::{Error, Result, keyword, nearest, quoted};
use crate::syntax::json::{Json, OtherKeys, required};
use crate::syntax::number::parse_number;

const KEYS: &[&str] = &["image", "resolution", "origin", "negate", "occupied_thresh", "free_thresh", "mode"];

/// Parts of the names under which people add to a map's file what belongs in a scene.
const SCENE_WORDS: &[&str] = &["obstacle", "wall", "door", "zone", "keepout", "keep_out", "robot", "footprint"];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Mode {
    /// A shade between the thresholds is unknown.
    Trinary,
    /// A shade between the thresholds is a cost.
    Scale,
    /// The shade is the occupancy in percent.
    Raw,
}

pub(super) struct Settings {
    pub(super) image: String,
    pub(super) resolution: Number,
    /// Where the lower-left corner of the image lies.
    pub(super) origin: Point,
    /// In radians, anticlockwise about the origin.
    pub(super) yaw: Number,
    pub(super) negate: bool,
    pub(super) occupied: f32,
    pub(super) free: f32,
    pub(super) mode: Mode,
}

impl Settings {
    pub(super) fn read(text: &str, context: &mut Context) -> Result<Settings> {
        let settings = Json::document(text, |json| Settings::fields(json, context))?;
        if settings.mode != Mode::Raw {
            check_thresholds(text, &settings, context)?;
        }
        warn_of_other_keys(text, context)?;
        Ok(settings)
    }

    fn fields(json: &mut Json, context: &mut Context) -> Result<Settings> {
        let (mut image, mut resolution, mut pose, mut occupied, mut free) = (None, None, None, None, None);
        let (mut negate, mut mode) = (false, Mode::Trinary);
        json.fields(KEYS, OtherKeys::Ignored, |json, key| {
            match key {
                "image" => image = Some(json.text()?),
                "resolution" => resolution = Some(round_resolution(positive(json.number()?)?)),
                "origin" => pose = Some(read_pose(json, context)?),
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
        let (image, resolution) = (required(image, "image")?, required(resolution, "resolution")?);
        let [x, y, yaw] = required(pose, "origin")?;
        Ok(Settings {
            image,
            resolution,
            origin: Point::new(round_origin(x), round_origin(y)),
            yaw,
            negate,
            occupied: required(occupied, "occupied_thresh")?,
            free: required(free, "free_thresh")?,
            mode,
        })
    }
}

fn positive(resolution: Number) -> Result<Number> {
    let error = || Error::new(format!("{resolution} is not above zero"), "give the metres that one pixel spans");
    Some(resolution).filter(|&resolution| resolution > Number::ZERO).ok_or_else(error)
}

/// Reads `[x, y, yaw]`. A map saver writes a yaw of NaN if the map had no orientation.
fn read_pose(json: &mut Json, context: &mut Context) -> Result<[Number; 3]> {
    let mut pose = [Number::ZERO; 3];
    json.tuple(3, "[x, y, yaw]", |json, index| {
        let text = json.text()?;
        if index == 2 && text.trim().trim_start_matches(['-', '+', '.']).eq_ignore_ascii_case("nan") {
            context.warn("the yaw of the origin is not a number, so the map is read as not turned; write 0 there");
        } else {
            pose[index] = parse_number(&text)?;
        }
        Ok(())
    })?;
    Ok(pose)
}

/// The number of four digits that `resolution` stands for, if only single precision tells the two apart.
///
/// ROS keeps a resolution in single precision, so 0.05 comes back as 0.0500000007450581. A gap of just the robot's
/// size would then be too wide or too narrow.
fn round_resolution(resolution: Number) -> Number {
    let value = resolution.to_f64();
    let is_near = |short: &Number| (short.to_f64() - value).abs() <= value * 2.0 * f64::from(f32::EPSILON);
    format!("{value:.3e}").parse().ok().filter(is_near).unwrap_or(resolution)
}

/// The number of six digits that `coordinate` stands for, if it is that in single precision, printed at length.
///
/// ROS keeps the origin in double precision, and it may lie far out, so being near a short number shows nothing.
fn round_origin(coordinate: Number) -> Number {
    let single = coordinate.to_f64() as f32;
    let places = coordinate.to_string().split_once('.').map_or(0, |(_, fraction)| fraction.len());
    let is_printed = places >= 9 && format!("{:.places$}", f64::from(single)).parse() == Ok(coordinate);
    let short = format!("{single:.5e}");
    short.parse().ok().filter(|_| is_printed && short.parse() == Ok(single)).unwrap_or(coordinate)
}

/// Nav2 takes any thresholds, and with those in percent it frees every pixel.
fn check_thresholds(text: &str, settings: &Settings, context: &mut Context) -> Result<()> {
    for (key, value, usual) in [("occupied_thresh", settings.occupied, 0.65), ("free_thresh", settings.free, 0.196)] {
        if !(0.0..=1.0).contains(&value) {
            let remedy = format!("give a fraction such as {usual}, not a percentage or a shade of grey");
            let line = Json::new(text).find(key).map_or(1, |mut json| json.line());
            return Err(Error::new(format!("{value} is not between 0 and 1"), remedy).in_field(key).at_line(line));
        }
    }
    if settings.free > settings.occupied {
        context.warn("free_thresh is above occupied_thresh, so pixels between the two are free; swap them");
    }
    Ok(())
}

/// Names the keys that Nav2 ignores too, but that their author may have meant to count.
fn warn_of_other_keys(text: &str, context: &mut Context) -> Result<()> {
    let mut document = Json::new(text);
    let unset: Vec<_> = ["negate", "mode"].into_iter().filter(|key| document.find(key).is_none()).collect();
    let (mut misspelt, mut misplaced) = (None, None);
    document.entries(|json, key| {
        let word = key.trim().to_lowercase();
        if SCENE_WORDS.iter().any(|part| word.contains(part)) || ["start", "goal", "speed"].contains(&&*word) {
            misplaced.get_or_insert(key);
        } else if !KEYS.contains(&&*word) {
            misspelt = misspelt.take().or(nearest(&key, &unset).map(|name| (key, name)));
        }
        json.skip()
    })?;
    if let Some((key, name)) = misspelt {
        context.warn(&format!("the key {} is ignored; did you mean \"{name}\"?", quoted(&key)));
    }
    if let Some(key) = misplaced {
        let remedy = "give obstacles in a file of their own with --obstacles, and the robot and its trip as flags";
        context.warn(&format!("the key {} is no part of a ROS map, and is ignored; {remedy}", quoted(&key)));
    }
    Ok(())
}
