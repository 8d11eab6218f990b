//! The ways of writing a time.

use jiff::SignedDuration;
use tobs::Number;

use super::Spelling;
use super::clock::DAY;
use super::date::EPOCH;
use super::zone::Zone;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Style {
    #[default]
    Number,
    Clock,
    /// `joint` stands between the date and the time.
    Date {
        joint: char,
        zone: Zone,
    },
}

impl Spelling {
    pub(crate) const CLOCK: Spelling = Spelling(Style::Clock);

    pub(crate) const fn date(joint: char, zone: Zone) -> Spelling {
        Spelling(Style::Date { joint, zone })
    }

    /// The zone, if times are dates.
    pub(crate) fn zone(self) -> Option<Zone> {
        if let Style::Date { zone, .. } = self.0 { Some(zone) } else { None }
    }

    /// Whether times are plain numbers. If not, they count seconds.
    pub fn is_number(self) -> bool {
        self.0 == Style::Number
    }

    /// Whether times are dates, and so count Unix seconds.
    pub fn is_date(self) -> bool {
        matches!(self.0, Style::Date { .. })
    }

    /// Writes `time` in this spelling, exactly: reading the text back as a [`Time`](crate::Time) gives the same
    /// time and spelling.
    ///
    /// Dates are written year first. A time too far out for the spelling is written as a number.
    pub fn show(self, time: Number) -> String {
        let spelled = match self.0 {
            Style::Number => None,
            Style::Clock => {
                show_clock(time.abs()).map(|clock| if time < Number::ZERO { format!("-{clock}") } else { clock })
            }
            Style::Date { joint, zone } => show_date(time, joint, zone),
        };
        spelled.unwrap_or_else(|| time.to_string())
    }
}

fn floor(time: Number) -> Option<i64> {
    i64::try_from(time.picos().div_euclid(Number::ONE.picos())).ok()
}

fn show_clock(time: Number) -> Option<String> {
    let whole = floor(time).filter(|&whole| whole < 3600 * 1_000_000_000)?;
    let fraction = (time - whole.into()).to_string();
    Some(format!("{:02}:{:02}:{:02}{}", whole / 3600, whole / 60 % 60, whole % 60, &fraction[1..]))
}

fn show_date(time: Number, joint: char, zone: Zone) -> Option<String> {
    let local = time + zone.seconds().into();
    let midnight = floor(local)?.div_euclid(DAY).checked_mul(DAY)?;
    let date = EPOCH.checked_add(SignedDuration::from_secs(midnight)).ok().filter(|date| date.year() >= 0)?;
    Some(format!("{date}{joint}{}{zone}", show_clock(local - midnight.into())?))
}
