//! Which pixels of a ROS map are obstacles.

use super::choices::{MapRole, Unknown};
use super::settings::{Mode, Settings};
use crate::context::Context;
use crate::error::Result;
use crate::raster::{Raster, Tile};
use crate::syntax::image::Image;

/// The shade in which map savers draw what was never seen.
const UNEXPLORED: u8 = 205;

#[derive(Clone, Copy, PartialEq)]
enum Occupancy {
    Free,
    /// Passable, at a cost that a fastest path knows nothing of.
    Graded,
    Occupied,
    Unknown,
}

impl Occupancy {
    /// Nav2 compares single-precision floats, with both thresholds included, and lets free win.
    fn of(shade: u8, settings: &Settings) -> Occupancy {
        let Settings { negate, free, occupied, mode, .. } = *settings;
        let brightness = f32::from(shade) / 255.0;
        let darkness = if negate { brightness } else { 1.0 - brightness };
        match (mode, shade) {
            (Mode::Raw, 0) => Occupancy::Free,
            (Mode::Raw, 1..100) => Occupancy::Graded,
            (Mode::Raw, 100) => Occupancy::Occupied,
            (Mode::Raw, _) => Occupancy::Unknown,
            _ if darkness <= free => Occupancy::Free,
            _ if darkness >= occupied => Occupancy::Occupied,
            (Mode::Trinary, _) => Occupancy::Unknown,
            // The scale is rounded to whole percent, and 100 is occupied.
            _ if (darkness - free) / (occupied - free) >= 0.995 => Occupancy::Occupied,
            _ => Occupancy::Graded,
        }
    }
}

/// What was found of a pixel or of a whole image, as a set of the bits below.
type Findings = u8;

const BLOCKED: Findings = 1;
const PASSABLE: Findings = 2;
const GRADED: Findings = 4;
/// It has the shade [`UNEXPLORED`], but the thresholds make it free.
const FREE_GREY: Findings = 8;
/// It is passable by its brightness, and blocked by the mean of its colours.
const FREE_COLOUR: Findings = 16;
/// It is unknown, and passable only because the map is presumed to be a mask.
const PRESUMED_FREE: Findings = 32;

/// The findings for every pixel that an image can have.
struct Classifier {
    by_shade: [Findings; 256],
    /// For a pixel that is not opaque, unless the mode ignores that.
    see_through: Option<Findings>,
}

impl Classifier {
    fn new(settings: &Settings, unknown: Unknown, role: MapRole) -> Classifier {
        let unknown = match (unknown, role) {
            (Unknown::Blocked, MapRole::Floor) => BLOCKED,
            (Unknown::Blocked, MapRole::PresumedMask) => PASSABLE | PRESUMED_FREE,
            (Unknown::Free, _) | (_, MapRole::Mask) => PASSABLE,
        };
        let doubts_grey = unknown == BLOCKED && settings.mode == Mode::Trinary && !settings.negate;
        let by_shade = std::array::from_fn(|shade| match Occupancy::of(shade as u8, settings) {
            Occupancy::Free if shade == usize::from(UNEXPLORED) && doubts_grey => PASSABLE | FREE_GREY,
            Occupancy::Free => PASSABLE,
            Occupancy::Graded => PASSABLE | GRADED,
            Occupancy::Occupied => BLOCKED,
            Occupancy::Unknown => unknown,
        });
        Classifier { by_shade, see_through: (settings.mode != Mode::Raw).then_some(unknown) }
    }

    /// Fills `findings` for one row of `samples`.
    fn row(&self, samples: &[u8], findings: &mut [Findings]) {
        match samples.len() / findings.len() {
            1 => fill(findings, samples, |[shade]| self.grey(shade)),
            2 => fill(findings, samples, |[shade, opacity]| self.behind(opacity, self.grey(shade))),
            3 => fill(findings, samples, |colour| self.colour(colour)),
            _ => fill(findings, samples, |[r, g, b, opacity]| self.behind(opacity, self.colour([r, g, b]))),
        }
    }

    fn grey(&self, shade: u8) -> Findings {
        self.by_shade[usize::from(shade)]
    }

    /// Nav2 takes the brightness by the weights of Rec. 601. Its older releases take the mean, as ROS 1 does.
    fn colour(&self, colour: [u8; 3]) -> Findings {
        let [red, green, blue] = colour.map(u32::from);
        let by_brightness = self.grey(((299 * red + 587 * green + 114 * blue + 500) / 1000) as u8);
        let by_mean = self.grey(((red + green + blue + 1) / 3) as u8);
        if by_mean & !by_brightness & BLOCKED == 0 { by_brightness } else { by_brightness | FREE_COLOUR }
    }

    fn behind(&self, opacity: u8, opaque: Findings) -> Findings {
        self.see_through.filter(|_| opacity < 255).unwrap_or(opaque)
    }
}

fn fill<const CHANNELS: usize>(findings: &mut [Findings], samples: &[u8], of: impl Fn([u8; CHANNELS]) -> Findings) {
    findings.iter_mut().zip(samples.as_chunks().0).for_each(|(found, &pixel)| *found = of(pixel));
}

/// The obstacles in `image`. It warns of pixels that may be meant otherwise than they are read.
pub(super) fn blocked_tiles(image: &Image, settings: &Settings, context: &mut Context) -> Result<Vec<Tile>> {
    let classifier = Classifier::new(settings, context.unknown, context.map_role);
    let (mut raster, mut findings, mut all) = (Raster::default(), vec![0; image.width], 0);
    let mut above: &[u8] = &[];
    for samples in image.rows() {
        // Most rows of a floor plan equal the one above, and comparing is much faster than classifying.
        if std::mem::replace(&mut above, samples) != samples {
            classifier.row(samples, &mut findings);
            all = findings.iter().fold(all, |all, found| all | found);
        }
        raster.push_row(&findings, |found| found & BLOCKED != 0, context)?;
    }
    warn(all, settings, context);
    raster.into_tiles(context)
}

fn warn(found: Findings, settings: &Settings, context: &mut Context) {
    if found & GRADED != 0 {
        context.warn("pixels with an occupancy between 0 and 100 count as free; use mode: trinary to block them");
    }
    if found & FREE_GREY != 0 {
        context.warn(&format!(
            "with free_thresh {}, the grey {UNEXPLORED} in which map savers draw unknown pixels is free; write \
             free_thresh: 0.196 to block it, or give --unknown free",
            settings.free
        ));
    }
    if found & FREE_COLOUR != 0 {
        context.warn(
            "some coloured pixels are free by their brightness, though older map servers block them; draw obstacles \
             in black and white",
        );
    }
    if found & PRESUMED_FREE != 0 {
        context.warn(
            "this is read as a keep-out mask, so its unknown pixels are free; to block them, give it as the scene and \
             the other file with --obstacles, or else give --unknown free",
        );
    }
    if found & PASSABLE == 0 {
        context.warn("no pixel is free; check negate and the thresholds, and that the floor is not transparent");
    }
}
