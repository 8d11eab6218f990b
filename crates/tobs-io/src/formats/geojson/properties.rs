//! The properties of features, under the same names as the columns of a table.

use std::collections::HashMap;

use jiter::Peek;
use tobs::Sign;

use crate::context::Context;
use crate::error::{Error, Result};
use crate::formats::schedule::{LooseTimes, Repeat, Windows};
use crate::syntax::json::{Json, json_string};
use crate::syntax::names::Field::{Appear, AppearDate, Disappear, DisappearDate, Duration, During, Every, Id, Until};
use crate::syntax::names::{Certainty, Concern, Field, Meaning, Measure, Title, Unread, Value};
use crate::syntax::time::Time;

const FIELDS: &[Field] = &[Appear, Disappear, Duration, During, Every, Until, AppearDate, DisappearDate, Id];

/// What a feature says of all its shapes.
#[derive(Default)]
pub(super) struct Properties {
    pub(super) id: Option<String>,
    pub(super) windows: Option<Windows>,
    pub(super) repeat: Option<Repeat>,
    /// The properties that are the user's own, as entries of a JSON object.
    pub(super) others: Vec<String>,
}

/// What the name of a property means. It is worked out once for a file.
struct Key {
    title: Title,
    /// The name in its quotes, as it goes into `meta`.
    json_name: String,
    meaning: Option<Meaning>,
    /// When its going unread is warned of: in a feature with times, and in one without.
    concerns: [Concern; 2],
    was_read: bool,
    was_missed: bool,
}

/// One property of a feature, which has not been read yet.
struct Entry<'a> {
    /// Its place in `PropertyReader::keys`.
    key: usize,
    value: Json<'a>,
    /// The value as it is written.
    written: &'a str,
    /// The field that it gives, as far as its name and its value tell.
    meaning: Option<Meaning>,
}

/// Reads the properties of all features of a file, and remembers those that it passes over.
#[derive(Default)]
pub(super) struct PropertyReader {
    keys: Vec<Key>,
    places: HashMap<String, usize>,
    has_times: bool,
}

impl PropertyReader {
    fn key(&mut self, name: String, context: &mut Context) -> usize {
        *self.places.entry(name).or_insert_with_key(|name| {
            let title = Title::new(name);
            context.choices.meet(&title);
            // A `name` stays among the user's own properties: the feature has an `id` for this.
            let meanings = context.choices.meanings(&title, FIELDS).into_iter();
            let meanings = meanings.filter(|it| it.field != Id || it.certainty <= Certainty::Own);
            let meaning = meanings.min_by_key(|meaning| meaning.certainty);
            // A GIS gives the height of a building, and the length of what is drawn.
            let is_ignored =
                context.choices.ignores(&title) || ["height", "length", "shapelength"].contains(&&*title.name);
            let concerns = [false, true]
                .map(|any_number| if is_ignored { Concern::Never } else { Concern::about(&title, any_number) });
            self.keys.push(Key {
                json_name: json_string(name),
                title,
                meaning,
                concerns,
                was_read: false,
                was_missed: false,
            });
            self.keys.len() - 1
        })
    }

    pub(super) fn read(&mut self, json: &mut Json, properties: &mut Properties, context: &mut Context) -> Result<()> {
        let mut entries = Vec::new();
        json.entries(|json, name| {
            let (key, value) = (self.key(name, context), json.fork());
            let written = json.raw()?;
            if written != "null" {
                let meaning = self.keys[key].meaning.filter(|meaning| fits(*meaning, written));
                entries.push(Entry { key, value, written, meaning });
            }
            Ok(())
        })?;
        if !entries.iter().filter_map(|entry| entry.meaning).all(is_beyond_doubt) {
            keep_surest(&mut entries);
        }
        // The id comes first, so that an error in any other property can name the feature.
        if let Some(entry) = entries.iter_mut().find(|entry| entry.meaning.is_some_and(|it| it.field == Id)) {
            properties.id = Some(entry.value.fork().text().map_err(|error| error.at_line(entry.value.line()))?);
        }
        let is_timed = entries.iter().any(|entry| entry.meaning.is_some_and(|it| it.field != Id));
        self.has_times |= is_timed;
        // Moments come before periods, since their spelling decides whether a period's unit is converted.
        let is_period = |entry: &Entry| entry.meaning.is_some_and(|it| matches!(it.field, Duration | Every));
        if entries.iter().any(is_period) {
            entries.sort_by_key(is_period);
        }
        let mut times = LooseTimes::default();
        for entry in &mut entries {
            let key = &mut self.keys[entry.key];
            let read = match entry.meaning {
                Some(meaning) => key.read(meaning, entry, properties, &mut times, context),
                None => key.read_other(entry, is_timed, properties, context),
            };
            read.map_err(|error| error.at_line(entry.value.line()))?;
        }
        let (is_listed, mut windows) = (properties.windows.is_some(), properties.windows.take().unwrap_or_default());
        properties.repeat = times.add_to(&mut windows, context)?.or(properties.repeat);
        properties.windows = (is_listed || !windows.is_empty()).then_some(windows);
        Ok(())
    }

    /// Looks at a member of a feature that stands beside its properties, where some dialects keep their times.
    pub(super) fn pass_over(&mut self, name: &str, json: &mut Json, context: &mut Context) -> Result<()> {
        let written = json.raw()?;
        if written != "null" {
            let key = self.key(name.to_owned(), context);
            let key = &mut self.keys[key];
            key.was_missed |= key.meaning.is_some() || key.concerns[0].is_raised_by(written.trim_matches('"'));
        }
        Ok(())
    }

    /// Warns of all that was passed over and could have mattered.
    pub(super) fn finish(self, context: &mut Context) {
        let titles = self.keys.iter().filter(|key| key.was_missed).map(|key| &key.title).collect();
        let assumed =
            if self.has_times { "times come from the other properties alone" } else { "the obstacles are permanent" };
        let unread = Unread { nouns: ["property", "properties"], titles, assumed, candidates: &FIELDS[..6] };
        unread.warning().iter().for_each(|warning| context.warn(warning));
    }
}

/// Leaves each field to the one property that most surely gives it.
fn keep_surest(entries: &mut [Entry]) {
    let has = |entries: &[Entry], field| entries.iter().any(|entry| entry.meaning.is_some_and(|it| it.field == field));
    let has_until = has(entries, Until);
    for entry in entries.iter_mut() {
        entry.meaning.take_if(|it| it.field == Every && it.certainty > Certainty::Own && !has_until);
    }
    let until_is_idle = !has(entries, Every) && [Disappear, Duration, During].iter().any(|&end| has(entries, end));
    // The dates of a feature hold their times too, so they are no more than a further name for its ends.
    let rank = |meaning: Meaning| (meaning.field != read_as(meaning), meaning.certainty);
    for field in FIELDS {
        let rivals = entries.iter().enumerate().filter_map(|(index, entry)| Some((entry.meaning?, index)));
        let rivals = rivals.filter(|(meaning, _)| read_as(*meaning) == *field && !(*field == Until && until_is_idle));
        let surest = rivals.min_by_key(|&(meaning, _)| rank(meaning)).map(|(_, index)| index);
        for (index, entry) in entries.iter_mut().enumerate() {
            entry.meaning.take_if(|meaning| read_as(*meaning) == *field && Some(index) != surest);
        }
    }
}

/// The field that a property is read as. A date counts as the end of the window that it belongs to.
fn read_as(meaning: Meaning) -> Field {
    match meaning.field {
        AppearDate => Appear,
        DisappearDate => Disappear,
        field => field,
    }
}

fn is_beyond_doubt(meaning: Meaning) -> bool {
    meaning.certainty == Certainty::Own && matches!(meaning.field, Appear | Disappear | During | Id)
}

/// Whether the `written` value bears out the name. Under `from` there may be the name of a room, and under `start_date`
/// the year in which a house was built.
fn fits(meaning: Meaning, written: &str) -> bool {
    if meaning.certainty == Certainty::Chosen || is_beyond_doubt(meaning) {
        return true;
    }
    let value = written.trim_matches('"');
    match meaning.field {
        AppearDate | DisappearDate => Time::is_date(value) && value.contains(':'),
        _ => value.is_empty() || !value.starts_with('[') && Value::of(value) != Value::Words,
    }
}

impl Key {
    fn read(
        &mut self,
        meaning: Meaning,
        entry: &mut Entry,
        properties: &mut Properties,
        times: &mut LooseTimes,
        context: &mut Context,
    ) -> Result<()> {
        let (field, json) = (read_as(meaning), &mut entry.value);
        if !std::mem::replace(&mut self.was_read, true) {
            context.admit_title(&self.title, field, meaning.certainty)?;
        }
        let in_field = |error: Error| error.in_field(field.name());
        let (slot, sign) = match field {
            Appear => (&mut times.appear, Sign::Minus),
            Disappear => (&mut times.disappear, Sign::Plus),
            Duration => (&mut times.duration, Sign::Plus),
            Every => (&mut times.every, Sign::Plus),
            Until => (&mut times.until, Sign::Plus),
            During => {
                let windows = properties.windows.get_or_insert_default();
                let is_text = json.peek()? == Peek::String;
                return if is_text { windows.read_text(&json.text()?, context) } else { windows.read(json, context) }
                    .map_err(in_field);
            }
            _ => return Ok(()),
        };
        let is_plain_number = !entry.written.starts_with('"') || !Time::is_spelled(entry.written.trim_matches('"'));
        *slot = json.window_end(sign, context).map_err(in_field)?;
        match slot {
            Some(time) if is_plain_number => time.seconds = context.in_unit(time.seconds, &self.title, field)?,
            Some(time) if field.measure() == Measure::Moment => {
                time.seconds = context.moment(*time).map_err(in_field)?
            }
            _ => {}
        }
        Ok(())
    }

    /// Reads a `repeat` as in a scene file, or keeps a property of the user's own.
    fn read_other(
        &mut self,
        entry: &mut Entry,
        is_timed: bool,
        properties: &mut Properties,
        context: &mut Context,
    ) -> Result<()> {
        let concern = self.concerns[usize::from(!is_timed)];
        let (json, value) = (&mut entry.value, entry.written.trim_matches('"'));
        if value.starts_with('{') && self.title.name == "repeat" && concern != Concern::Never {
            properties.repeat = Some(Repeat::read_either_way(json, context).map_err(|error| error.in_field("repeat"))?);
        } else {
            self.was_missed = self.was_missed || concern.is_raised_by(value);
            properties.others.push([&*self.json_name, ": ", &json.compact()?].concat());
        }
        Ok(())
    }
}
