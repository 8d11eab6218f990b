//! The offset from UTC at the end of a date.

use std::fmt;

use super::clock::digits;

/// Abbreviations and their minutes east of Greenwich. Those with several meanings (BST, CST, IST) are left out.
const NAMED: [(&str, i16); 25] = [
    ("WET", 0),
    ("WEST", 60),
    ("CET", 60),
    ("CEST", 120),
    ("MEZ", 60),
    ("MESZ", 120),
    ("EET", 120),
    ("EEST", 180),
    ("SAST", 120),
    ("MSK", 180),
    ("HKT", 480),
    ("SGT", 480),
    ("JST", 540),
    ("KST", 540),
    ("AEST", 600),
    ("AEDT", 660),
    ("NZST", 720),
    ("NZDT", 780),
    ("EST", -300),
    ("EDT", -240),
    ("CDT", -300),
    ("MST", -420),
    ("MDT", -360),
    ("PST", -480),
    ("PDT", -420),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Zone {
    Unstated,
    Utc,
    /// Minutes east of Greenwich.
    Offset(i16),
}

impl Zone {
    /// How far its clocks are ahead of UTC.
    pub(crate) fn seconds(self) -> i64 {
        if let Zone::Offset(minutes) = self { 60 * i64::from(minutes) } else { 0 }
    }

    /// Reads `Z`, `UTC`, `CET`, `+01`, `+0100`, `+01:00` or `GMT+1`. The name of a zone may follow an offset, and adds
    /// nothing to it.
    pub(crate) fn read(text: &str) -> Option<Zone> {
        let is_utc = |name: &str| ["Z", "UTC", "GMT", "UT"].iter().any(|utc| utc.eq_ignore_ascii_case(name));
        let Some(sign) = text.find(['+', '-', '\u{2212}']) else {
            let name = text.trim_matches(['(', ')', '[', ']']);
            let named = NAMED.iter().find(|(known, _)| known.eq_ignore_ascii_case(name));
            return if is_utc(name) { Some(Zone::Utc) } else { named.map(|&(_, east)| Zone::Offset(east)) };
        };
        let (before, offset) = (text[..sign].trim_end(), text[sign..].split([' ', '[', '(']).next()?);
        let figures = &offset[offset.chars().next()?.len_utf8()..];
        let (hours, minutes) = match figures.split_once(':') {
            Some(fields) => fields,
            None if figures.len() == 4 => figures.split_at_checked(2)?,
            // `8:00-9` is more likely a range than an offset.
            None if figures.len() == 2 || !before.is_empty() => (figures, "0"),
            None => return None,
        };
        let east = 60 * digits(hours, 2).filter(|&hours| hours < 24)? + digits(minutes, 2).filter(|&m| m < 60)?;
        let east = i16::try_from(if offset.starts_with('+') { east } else { -east }).ok()?;
        let after = text[sign + offset.len()..].trim_start();
        let is_name = after.chars().all(char::is_alphabetic) || after.starts_with(['[', '(']);
        let is_half_of_day = ["am", "pm"].iter().any(|half| half.eq_ignore_ascii_case(after));
        (is_name && !is_half_of_day && (before.is_empty() || is_utc(before))).then_some(Zone::Offset(east))
    }
}

impl fmt::Display for Zone {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Zone::Unstated => Ok(()),
            Zone::Utc => f.write_str("Z"),
            Zone::Offset(east) => {
                write!(f, "{}{:02}:{:02}", if east < 0 { '-' } else { '+' }, east.abs() / 60, east.abs() % 60)
            }
        }
    }
}

/// Splits a time of day from whatever follows it, which should be a zone.
pub(super) fn split_off(text: &str) -> (&str, &str) {
    const CLOCK_WORDS: [&str; 9] = ["am", "pm", "a", "p", "m", "h", "hrs", "uhr", "noon"];
    let mut rest = text;
    loop {
        rest = rest.trim_start_matches(|c: char| c.is_ascii_digit() || c.is_whitespace() || ":.,".contains(c));
        let (word, after) = rest.split_at(rest.find(|c: char| !c.is_alphabetic()).unwrap_or(rest.len()));
        if !CLOCK_WORDS.iter().any(|known| known.eq_ignore_ascii_case(word)) {
            return (text[..text.len() - rest.len()].trim_end(), rest);
        }
        rest = after;
    }
}
