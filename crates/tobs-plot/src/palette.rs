//! The colours. Orange, blue and purple follow Okabe and Ito's set for colour-blind readers, and no meaning rests on
//! hue alone: each kind of thing also has a lightness, a pattern or a shape of its own.

pub(crate) const PAPER: &str = "#ffffff";
pub(crate) const INK: &str = "#1c2430";
pub(crate) const MUTED: &str = "#566070";
pub(crate) const RULE: &str = "#c5cbd3";
/// What lies beyond the bounds.
pub(crate) const OUTSIDE: &str = "#eceef1";

pub(crate) const PERMANENT: &str = "#6b7482";
pub(crate) const TIMED: &str = "#e69f00";
pub(crate) const TIMED_PALE: &str = "#fdf0d0";
pub(crate) const TIMED_DARK: &str = "#8f5a00";

pub(crate) const PATH: &str = "#0062a3";
pub(crate) const CLEARANCE: &str = "#e6f0f7";
pub(crate) const WAIT: &str = "#a8327d";
pub(crate) const HALT: &str = "#00704f";
pub(crate) const FAULT: &str = "#c21f12";
pub(crate) const REACHED: &str = "#dcedf9";
pub(crate) const FRONT: &str = "#56b4e9";

/// A robot of a large fleet that has arrived.
pub(crate) const PARKED: &str = "#6fc2a5";

/// The robots of a small fleet take these in turn. Each is dark enough for text.
pub(crate) const OWN_COLOURS: [&str; 6] = [PATH, "#00805d", "#b84a00", "#5b3fb5", "#6f6a00", "#1c2430"];

/// The colours of one kind of wavelet.
#[derive(Clone, Copy)]
pub(crate) struct WaveletColours {
    pub(crate) line: &'static str,
    /// What it has swept.
    pub(crate) ground: &'static str,
}

pub(crate) const POINT: WaveletColours = WaveletColours { line: "#2b9be0", ground: "#e3f1fb" };
pub(crate) const BEAM: WaveletColours = WaveletColours { line: "#00805d", ground: "#c9ecdd" };
pub(crate) const COMB: WaveletColours = WaveletColours { line: "#5b3fb5", ground: "#e0d8f5" };
pub(crate) const INSIDE: WaveletColours = WaveletColours { line: "#c2609a", ground: "#fae5f0" };
pub(crate) const STOP: &str = "#d55e00";

/// From early to late. It darkens steadily, and stays light enough for obstacles to stand out.
const RAMP: [[u8; 3]; 5] = [[248, 244, 170], [184, 226, 160], [127, 205, 187], [86, 172, 206], [98, 124, 200]];

/// The colour of one of the bands from 0 to `last`.
pub(crate) fn band_colour(band: usize, last: usize) -> String {
    let place = (band * (RAMP.len() - 1)) as f64 / last.max(1) as f64;
    let index = (place as usize).min(RAMP.len() - 2);
    let [red, green, blue] = [0, 1, 2].map(|channel| {
        let (from, to) = (f64::from(RAMP[index][channel]), f64::from(RAMP[index + 1][channel]));
        (from + (to - from) * (place - index as f64)).round() as u8
    });
    format!("#{red:02x}{green:02x}{blue:02x}")
}

/// The colours by the names of the page's CSS variables.
pub(crate) const NAMED: [(&str, &str); 26] = [
    ("paper", PAPER),
    ("ink", INK),
    ("muted", MUTED),
    ("rule", RULE),
    ("outside", OUTSIDE),
    ("permanent", PERMANENT),
    ("timed", TIMED),
    ("timed-pale", TIMED_PALE),
    ("timed-dark", TIMED_DARK),
    ("path", PATH),
    ("clearance", CLEARANCE),
    ("wait", WAIT),
    ("halt", HALT),
    ("fault", FAULT),
    ("reached", REACHED),
    ("front", FRONT),
    ("parked", PARKED),
    ("point", POINT.line),
    ("point-ground", POINT.ground),
    ("beam", BEAM.line),
    ("beam-ground", BEAM.ground),
    ("comb", COMB.line),
    ("comb-ground", COMB.ground),
    ("inside", INSIDE.line),
    ("inside-ground", INSIDE.ground),
    ("stop", STOP),
];
