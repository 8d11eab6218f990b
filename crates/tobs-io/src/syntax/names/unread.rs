//! Which columns and properties are worth a warning when they go unread, and the words of that warning.

use super::title::Title;
use super::vocabulary::{Certainty, Field};
use crate::error::{Error, nearest, quoted, quoted_list, unknown};

/// A title with one of these words is about the record or its look, and not about the obstacle.
const BOOKKEEPING: &str = "created creation modified updated edited changed exported installed inspected checked built \
    survey surveyed version revision color colour fill stroke opacity style cost price phone";
/// A title that ends in one of these holds no time and no size in the plane.
const HARMLESS_ENDINGS: &str = "id ids fid gid uid uuid objectid key no nr num number index idx line row col column \
    code ref name label title note notes remark remarks comment comments description text reason source url link type \
    class category group layer floor floors level levels storey building site hall room zone aisle rack bay area \
    volume perimeter leng z z1 z2 altitude elevation weight mass load payload capacity count quantity qty priority \
    rank score confidence quality accuracy battery soc temperature lat lon lng latitude longitude bucket solver \
    arrival distance waited cover bbox crs";
/// A title with one of these words speaks of a schedule or a shape, even if its values are words.
const SCHEDULE_WORDS: &str = "during when schedule timetable window windows intervals times hours day days weekday \
    weekdays shift every repeat repeats recurrence recurring rrule frequency daily weekly cron active enabled disabled \
    cancelled canceled timezone tz unit units stay wkt geom geometry polygon";
/// A title with one of these words speaks of a time or a size, if its values are numbers.
const MEASURE_WORDS: &str = "t time step date start end from to until open opens opening close closes closed closing \
    duration period interval delay offset phase dwell wait deadline due via width thickness radius diameter size \
    buffer margin clearance risk probability";

/// What an unread value looks like.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Value {
    Words,
    /// It begins with a figure, or is a list or an object with figures in it.
    Number,
    /// It holds a clock time or a date.
    Time,
}

impl Value {
    pub(crate) fn of(text: &str) -> Value {
        let bytes = text.as_bytes();
        let has_clock = memchr::memchr_iter(b':', bytes).any(|colon| {
            colon > 0 && bytes[colon - 1].is_ascii_digit() && bytes.get(colon + 1).is_some_and(u8::is_ascii_digit)
        });
        let figures = text.trim_start_matches(['-', '+', '\u{2212}', '.', '(', ' ', 'P', 'T']);
        // `P3` and `T1` are names, and `PT30S` is a length of time.
        let is_name = text.starts_with(['P', 'T']) && !(text.starts_with("PT") && text.ends_with(['H', 'M', 'S']));
        if has_clock {
            Value::Time
        } else if text.starts_with(['[', '{']) && text.contains(|c: char| c.is_ascii_digit()) {
            Value::Number
        } else if is_name || !figures.starts_with(|c: char| c.is_ascii_digit()) {
            Value::Words
        } else if [b'-', b'/', b'.'].iter().any(|&mark| memchr::memchr_iter(mark, figures.as_bytes()).count() == 2) {
            Value::Time
        } else {
            Value::Number
        }
    }
}

/// When an unread column is warned of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Concern {
    Never,
    /// If it has a value that is at least this.
    From(Value),
    /// Even if it is empty, since its title is a misspelling.
    Always,
}

impl Concern {
    /// `any_number` says that numbers matter under a title that gives no hint.
    pub(crate) fn about(title: &Title, any_number: bool) -> Concern {
        let is_in = |list: &str, word: &String| {
            let stem = word.trim_end_matches(|c: char| c.is_ascii_digit());
            list.split(' ').any(|known| known == word || known == stem)
        };
        let mentions = |list| title.words.iter().any(|word| is_in(list, word));
        let has_unit = title.length_unit().is_some() || title.time_unit().is_some();
        let ending = title.words.iter().rev().find(|&word| !has_unit || *word != title.unit);
        let ends_harmlessly = ending.is_some_and(|word| is_in(HARMLESS_ENDINGS, word));
        if mentions(BOOKKEEPING) || ends_harmlessly && !mentions("time step duration appear disappear") {
            Concern::Never
        } else if misspelt_field(title).is_some() {
            Concern::Always
        } else if mentions(SCHEDULE_WORDS) || is_in(SCHEDULE_WORDS, &title.name) {
            Concern::From(Value::Words)
        } else if any_number || mentions(MEASURE_WORDS) || title.time_unit().is_some() {
            Concern::From(Value::Number)
        } else {
            Concern::From(Value::Time)
        }
    }

    pub(crate) fn is_raised_by(self, value: &str) -> bool {
        match self {
            Concern::Never => false,
            Concern::From(least) => !value.is_empty() && Value::of(value) >= least,
            Concern::Always => true,
        }
    }
}

/// The field of a schedule whose name `title` narrowly misses.
fn misspelt_field(title: &Title) -> Option<&'static str> {
    let names = [Field::Appear, Field::Disappear, Field::Duration, Field::During, Field::Depart].map(Field::name);
    let is_close = |name: &&str| (1..=name.len() / 4).contains(&strsim::osa_distance(&title.name, name));
    nearest(&title.name, &names).filter(|_| title.name.len() < 16).filter(is_close)
}

/// The columns or properties of one file that went unread and could have mattered.
pub(crate) struct Unread<'a> {
    /// What one is called, and what several are.
    pub(crate) nouns: [&'static str; 2],
    pub(crate) titles: Vec<&'a Title>,
    /// What follows for the plan, as in "the obstacles are permanent".
    pub(crate) assumed: &'a str,
    /// The fields that the user is most likely to have meant.
    pub(crate) candidates: &'a [Field],
}

impl Unread<'_> {
    pub(crate) fn warning(&self) -> Option<String> {
        let (noun, verb) = match self.titles.len() {
            0 => return None,
            1 => (self.nouns[0], "is"),
            _ => (self.nouns[1], "are"),
        };
        let titles = quoted_list(self.titles.iter().map(|title| title.written.as_str()));
        let guesses: Vec<_> = self.titles.iter().filter_map(|title| misspelt_field(title)).collect();
        let guess =
            if guesses.is_empty() { String::new() } else { format!(" (did you mean {}?)", quoted_list(guesses)) };
        let fields: Vec<_> = self.candidates.iter().map(|field| field.name()).collect();
        let check =
            if self.candidates.contains(&Field::Depart) { "" } else { "; tobs convert shows what was understood" };
        Some(format!(
            "the {noun} {titles} {verb} not read{guess}, so {}; give --column FIELD=NAME with a FIELD such as {} or \
             ignore{check}",
            self.assumed,
            fields.join(", "),
        ))
    }
}

/// The refusal of a key that is none of the `known`. If the vocabulary has it, the remedy is the key for that field.
pub(crate) fn unknown_key(key: &str, known: &[&'static str]) -> Error {
    const WINDOW: &str = "give its times as \"during\": [[appear, disappear]]";
    const REPEAT: &str = "give its copies as \"repeat\": {\"every\": PERIOD, \"until\": TIME}";
    const REMEDIES: &[(Field, &str, &str)] = &[
        (Field::Appear, "during", WINDOW),
        (Field::Disappear, "during", WINDOW),
        (Field::Duration, "during", WINDOW),
        (Field::Every, "repeat", REPEAT),
        (Field::Until, "repeat", REPEAT),
        (Field::Every, "every", "did you mean \"every\"?"),
        (Field::Disappear, "until", "did you mean \"until\"?"),
        (Field::Depart, "depart", "did you mean \"depart\"?"),
        (Field::ArriveBy, "arrive_by", "did you mean \"arrive_by\"?"),
        (Field::Dwell, "via", "give it with its stop, as in \"via\": [[x, y, dwell]]"),
    ];
    let title = Title::new(key);
    let is_meant = |(field, key, _): &&(Field, &str, &str)| {
        known.contains(key) && title.certainty(*field).is_some_and(|it| it < Certainty::Guessed)
    };
    match REMEDIES.iter().find(is_meant) {
        Some((_, _, remedy)) => Error::new(format!("unknown key {}", quoted(key)), *remedy),
        _ if ["name", "label"].contains(&title.name.as_str()) && known.contains(&"id") => {
            Error::new(format!("unknown key {}", quoted(key)), "did you mean \"id\"?")
        }
        _ if ["deadline", "due"].contains(&title.name.as_str()) && known.contains(&"arrive_by") => {
            Error::new(format!("unknown key {}", quoted(key)), "did you mean \"arrive_by\"?")
        }
        _ => unknown("key", key, known),
    }
}
