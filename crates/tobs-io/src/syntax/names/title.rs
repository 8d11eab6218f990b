//! The title of a column or property, cut into a name and a unit.

use tobs::Number;

use super::vocabulary::{Certainty, Field, Measure};
use crate::syntax::unit::{length_symbol, seconds_in};

/// No name in the vocabulary is nearly this many bytes long.
const LONGEST_NAME: usize = 48;

#[derive(Clone, Debug, Default)]
pub(crate) struct Title {
    pub(crate) written: String,
    /// Its words in small letters, without those in brackets.
    pub(super) words: Vec<String>,
    /// The words that name a field, run together: `From X (m)` and `from_x` are both `fromx`.
    pub(crate) name: String,
    /// What may be a unit: the words in brackets, or else the last word.
    pub(crate) unit: String,
}

impl Title {
    pub(crate) fn new(written: &str) -> Title {
        let (outside, inside) = written.split_once(['(', '[']).unwrap_or((written, ""));
        let (words, inside) = (words_of(outside), inside.trim_end_matches([')', ']', ' ']).to_lowercase());
        let (name, unit) = if inside.is_empty() { unit_at_end(&words) } else { unit_in_brackets(&words, &inside) };
        Title { written: written.to_owned(), words, name, unit }
    }

    /// How surely it means `field`, by the vocabulary alone.
    pub(crate) fn certainty(&self, field: Field) -> Option<Certainty> {
        if self.name.is_empty() || self.name.len() > LONGEST_NAME { None } else { field.certainty(&self.name) }
    }

    /// Whether the user could mean this title by `other`, which may leave out what is in brackets.
    pub(super) fn is_called(&self, other: &Title) -> bool {
        let has_brackets = other.written.contains(['(', '[']);
        self.words.concat() == other.words.concat()
            && (!has_brackets || self.name == other.name && self.unit == other.unit)
    }

    /// The seconds in its unit, if that is one of time.
    #[inline]
    pub(crate) fn time_unit(&self) -> Option<Number> {
        if self.unit.is_empty() { None } else { seconds_in(&self.unit) }
    }

    pub(crate) fn length_unit(&self) -> Option<&'static str> {
        length_symbol(&self.unit)
    }
}

/// Splits at spaces and punctuation, and before the capital in `startTime`.
fn words_of(text: &str) -> Vec<String> {
    let mut words = vec![String::new()];
    let mut follows_small_letter = false;
    for c in text.chars() {
        let is_gap = c.is_whitespace() || "_-./:#*%\u{200b}\u{feff}".contains(c);
        if (is_gap || follows_small_letter && c.is_uppercase()) && words.last().is_some_and(|word| !word.is_empty()) {
            words.push(String::new());
        }
        if let Some(word) = words.last_mut().filter(|_| !is_gap) {
            word.extend(c.to_lowercase());
        }
        follows_small_letter = c.is_lowercase();
    }
    words.retain(|word| !word.is_empty());
    words
}

fn fields_named(name: &str) -> impl Iterator<Item = Field> {
    Field::all().filter(move |field| name.len() <= LONGEST_NAME && field.certainty(name).is_some())
}

/// Whether `name` means a field that can be measured in `unit`.
fn has_unit(name: &str, unit: &str) -> bool {
    let (is_length, is_time) = (length_symbol(unit).is_some(), seconds_in(unit).is_some());
    (is_length || is_time)
        && fields_named(name).any(|field| match field.measure() {
            Measure::Length => is_length,
            Measure::Moment | Measure::Period => is_time,
            Measure::Day | Measure::Text => false,
        })
}

/// The name and unit of `start_ms` or `duration in min`. In `x_min` the last word is part of the name.
fn unit_at_end(words: &[String]) -> (String, String) {
    let [stem @ .., _, last] = words else { return (words.concat(), String::new()) };
    let before_last = &words[..words.len() - 1];
    let stem = if before_last.ends_with(&["in".to_owned()]) { stem.concat() } else { before_last.concat() };
    if has_unit(&stem, last) { (stem, last.clone()) } else { (words.concat(), last.clone()) }
}

/// The name and unit of `x (m)`. In `x (start)` the brackets hold part of the name.
fn unit_in_brackets(words: &[String], inside: &str) -> (String, String) {
    let (stem, unit) = (words.concat(), inside.strip_prefix("in ").unwrap_or(inside).trim_matches([' ', '.']));
    let whole = format!("{stem}{}", words_of(inside).concat());
    let is_unit = has_unit(&stem, unit);
    // `appear (UTC)` is still the field's own name.
    let adds_meaning = || fields_named(&whole).any(|field| field.certainty(&stem).is_none());
    if !is_unit && adds_meaning() { (whole, String::new()) } else { (stem, unit.to_owned()) }
}
