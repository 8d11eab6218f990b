//! A cursor over JSON text. Formats pull what they expect from it, so no tree is built and numbers keep their digits.

use jiter::{Jiter, JiterError, JiterErrorType, JsonErrorType, Peek};
use tobs::{Number, Point, Sign};

use crate::context::Context;
use crate::error::{Error, Result, quoted};
use crate::limits::MAX_NESTING;
use crate::syntax::names::{Certainty, Field, Title, unknown_key};
use crate::syntax::number::parse_number;
use crate::syntax::number_rows;
use crate::syntax::text::line_at;
use crate::syntax::time::Time;

/// The key of a merge in YAML. It stays in the rewritten text beside the entries that it brought in, and is skipped.
pub(crate) const MERGE_KEY: &str = "<<";

/// `text` as a JSON string, in its quotes.
pub fn json_string(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}

/// Whether `text` opens as JSON does, or as JSON with a comment. YAML in braces has keys without double quotes.
pub(crate) fn is_json(text: &str) -> bool {
    let text = text.trim_start();
    let opens = |bracket, next: &str| {
        text.strip_prefix(bracket)
            .is_some_and(|rest: &str| rest.trim_start().chars().next().is_none_or(|c| next.contains(c)))
    };
    opens("{", "\"}/") || opens("[", "{[]") || text.starts_with("//") && text.contains("\n{")
}

pub(crate) fn too_deep() -> Error {
    Error::past_limit(MAX_NESTING, "levels of nesting", "flatten the lists and objects")
}

/// What becomes of the keys of an object that its reader does not know.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum OtherKeys {
    Refused,
    Ignored,
}

/// A key of an object: one of those that its reader asked for, or another.
pub(crate) enum Member {
    Known(&'static str),
    Other(String),
}

pub(crate) struct Json<'a> {
    text: &'a str,
    parser: Jiter<'a>,
    depth: usize,
    /// The line of the file on which `text` begins.
    first_line: usize,
    /// The line of the byte at `counted`.
    line: usize,
    counted: usize,
}

impl<'a> Json<'a> {
    pub(crate) fn new(text: &'a str) -> Json<'a> {
        // Python writes Infinity for an open end, and NaN deserves a better message than a syntax error.
        Json {
            text,
            parser: Jiter::new(text.as_bytes()).with_allow_inf_nan(),
            depth: 0,
            first_line: 1,
            line: 1,
            counted: 0,
        }
    }

    /// A second cursor at the same place, to look ahead or to come back to.
    pub(crate) fn fork(&mut self) -> Json<'a> {
        let line = self.line();
        Json { depth: self.depth, first_line: line, line, ..Json::new(&self.text[self.counted..]) }
    }

    /// Reads the whole of `text`. An error without a line gets the one at which reading stopped.
    pub(crate) fn document<T>(text: &'a str, read: impl FnOnce(&mut Json<'a>) -> Result<T>) -> Result<T> {
        Json::document_at(text, 1, read)
    }

    /// As `document`, for a text that begins on `first_line` of its file.
    pub(crate) fn document_at<T>(
        text: &'a str,
        first_line: usize,
        read: impl FnOnce(&mut Json<'a>) -> Result<T>,
    ) -> Result<T> {
        let mut json = Json { first_line, line: first_line, ..Json::new(text) };
        let value = read(&mut json).map_err(|error| error.at_line(json.line()))?;
        json.parser.finish().map_err(|error| syntax_error(json.text, json.first_line, &error))?;
        Ok(value)
    }

    /// The line at the cursor. All calls together scan the text once.
    pub(crate) fn line(&mut self) -> usize {
        let index = self.parser.current_index().clamp(self.counted, self.text.len());
        self.line += memchr::memchr_iter(b'\n', &self.text.as_bytes()[self.counted..index]).count();
        self.counted = index;
        self.line
    }

    /// The kind of the next value.
    pub(crate) fn peek(&mut self) -> Result<Peek> {
        self.parser.peek().map_err(|error| syntax_error(self.text, self.first_line, &error))
    }

    /// Reads a list, calling `item` to read each of its values.
    pub(crate) fn items(&mut self, mut item: impl FnMut(&mut Self) -> Result<()>) -> Result<()> {
        self.enter(Peek::Array, "a list")?;
        let mut next = self.parser.known_array();
        while next.map_err(|error| syntax_error(self.text, self.first_line, &error))?.is_some() {
            item(self)?;
            next = self.parser.array_step();
        }
        self.depth -= 1;
        Ok(())
    }

    /// Reads a list of values that are read alike.
    pub(crate) fn list<T>(&mut self, mut item: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let mut list = Vec::new();
        self.items(|json| item(json).map(|value| list.push(value)))?;
        Ok(list)
    }

    /// Reads a list of rows of `N` numbers, each made into a value by `make`. If the list holds anything but short
    /// decimals, `row` reads each value instead.
    pub(crate) fn rows<T, const N: usize>(
        &mut self,
        make: impl Fn([Number; N]) -> T,
        row: impl FnMut(&mut Self) -> Result<T>,
    ) -> Result<Vec<T>> {
        self.peek()?;
        let rest = &self.text[self.parser.current_index()..];
        let Some((rows, length)) = number_rows::read(rest.as_bytes(), make) else { return self.list(row) };
        // The parser cannot seek, so a new one begins after the list.
        let line = self.line() + memchr::memchr_iter(b'\n', &rest.as_bytes()[..length]).count();
        *self = Json { depth: self.depth, first_line: line, line, ..Json::new(&rest[length..]) };
        Ok(rows)
    }

    /// Reads a list of exactly `length` values, calling `item` with the index of each. `shape` shows such a list.
    pub(crate) fn tuple(
        &mut self,
        length: usize,
        shape: &str,
        mut item: impl FnMut(&mut Self, usize) -> Result<()>,
    ) -> Result<()> {
        if self.peek()? != Peek::Array {
            return Err(self.expected(shape));
        }
        let mut count = 0;
        self.items(|json| {
            count += 1;
            if count <= length { item(json, count - 1) } else { json.skip() }
        })?;
        if count != length {
            return Err(Error::new(format!("expected {length} values, found {count}"), format!("write {shape}")));
        }
        Ok(())
    }

    /// Reads an object whose keys are the user's own, calling `entry` to read each value.
    pub(crate) fn entries(&mut self, entry: impl FnMut(&mut Self, String) -> Result<()>) -> Result<()> {
        self.object(|key| Ok((key != MERGE_KEY).then(|| key.to_owned())), entry)
    }

    /// Reads an object, calling `field` to read the value of each of `keys` (at most 64) that is there and not null.
    /// Keys match in any letter case, and `field` gets them as `keys` spells them.
    pub(crate) fn fields(
        &mut self,
        keys: &[&'static str],
        others: OtherKeys,
        mut field: impl FnMut(&mut Self, &'static str) -> Result<()>,
    ) -> Result<()> {
        let mut seen = 0_u64;
        let identify = |key: &str| match known_key(keys, key, &mut seen)? {
            None if others == OtherKeys::Refused && key != MERGE_KEY => Err(unknown_key(key, keys)),
            known => Ok(known),
        };
        self.object(identify, |json, key| match json.peek()? {
            Peek::Null => json.skip(),
            _ => field(json, key).map_err(|error| error.in_field(key)),
        })
    }

    /// As `fields`, but `member` is called for the other keys too.
    pub(crate) fn members(
        &mut self,
        keys: &[&'static str],
        mut member: impl FnMut(&mut Self, Member) -> Result<()>,
    ) -> Result<()> {
        let mut seen = 0_u64;
        let identify = |key: &str| {
            let other = || (key != MERGE_KEY).then(|| Member::Other(key.to_owned()));
            Ok(known_key(keys, key, &mut seen)?.map(Member::Known).or_else(other))
        };
        self.object(identify, |json, key| match key {
            _ if json.peek()? == Peek::Null => json.skip(),
            Member::Known(name) => member(json, key).map_err(|error| error.in_field(name)),
            Member::Other(_) => member(json, key),
        })
    }

    /// Reads an object. A key for which `identify` gives nothing is passed over.
    fn object<K>(
        &mut self,
        mut identify: impl FnMut(&str) -> Result<Option<K>>,
        mut entry: impl FnMut(&mut Self, K) -> Result<()>,
    ) -> Result<()> {
        self.enter(Peek::Object, "an object with keys")?;
        let (mut text, mut first_line) = (self.text, self.first_line);
        let mut next = self.parser.known_object();
        while let Some(key) = next.map_err(|error| syntax_error(text, first_line, &error))? {
            match identify(key)? {
                Some(key) => entry(self, key)?,
                None => self.skip()?,
            }
            (text, first_line) = (self.text, self.first_line);
            next = self.parser.next_key();
        }
        self.depth -= 1;
        Ok(())
    }

    fn enter(&mut self, kind: Peek, name: &str) -> Result<()> {
        if self.peek()? != kind {
            return Err(self.expected(name));
        }
        self.depth += 1;
        if self.depth > MAX_NESTING { Err(too_deep()) } else { Ok(()) }
    }

    pub(crate) fn skip(&mut self) -> Result<()> {
        match self.peek()? {
            Peek::Array => self.items(Json::skip),
            Peek::Object => self.object(|_| Ok(None), |_, ()| Ok(())),
            scalar => self.parser.known_skip(scalar).map_err(|error| syntax_error(self.text, self.first_line, &error)),
        }
    }

    /// The next value as it is written.
    pub(crate) fn raw(&mut self) -> Result<&'a str> {
        self.peek()?;
        let start = self.parser.current_index();
        self.skip()?;
        Ok(&self.text[start..self.parser.current_index()])
    }

    /// The next value as standard JSON on one line, with its digits and the order of its keys.
    pub(crate) fn compact(&mut self) -> Result<String> {
        Ok(match self.peek()? {
            Peek::Array => format!("[{}]", self.list(Json::compact)?.join(", ")),
            Peek::Object => {
                let mut entries = Vec::new();
                self.entries(|json, key| {
                    json.compact().map(|value| entries.push(format!("{}: {value}", json_string(&key))))
                })?;
                format!("{{{}}}", entries.join(", "))
            }
            _ => match self.raw()? {
                word @ ("NaN" | "Infinity" | "-Infinity") => json_string(word),
                raw => raw.to_owned(),
            },
        })
    }

    /// Reads the text of a string, or a number or a word as it is written.
    fn scalar<T>(&mut self, name: &str, read: impl FnOnce(&str) -> Result<T>) -> Result<T> {
        match self.peek()? {
            Peek::Array | Peek::Object => Err(self.expected(name)),
            Peek::String => {
                read(self.parser.known_str().map_err(|error| syntax_error(self.text, self.first_line, &error))?)
            }
            _ => read(self.raw()?),
        }
    }

    pub(crate) fn text(&mut self) -> Result<String> {
        self.scalar("text", |text| Ok(text.to_owned()))
    }

    pub(crate) fn number(&mut self) -> Result<Number> {
        self.scalar("a number", parse_number)
    }

    pub(crate) fn time(&mut self, context: &Context) -> Result<Time> {
        self.scalar("a time", |text| context.read_time(text))
    }

    /// The end of a window on the side of `sign`, or `None` if it is open.
    pub(crate) fn window_end(&mut self, sign: Sign, context: &Context) -> Result<Option<Time>> {
        self.scalar("a time", |text| {
            (!Time::is_open_end(text.trim(), sign)).then(|| context.read_time(text)).transpose()
        })
    }

    pub(crate) fn boolean(&mut self) -> Result<bool> {
        self.scalar("true or false", |text| match text.trim().to_ascii_lowercase().as_str() {
            "true" | "yes" | "on" | "1" | "1.0" => Ok(true),
            "false" | "no" | "off" | "0" | "0.0" => Ok(false),
            _ => Err(Error::new(format!("{} is neither true nor false", quoted(text)), "write one of the two")),
        })
    }

    pub(crate) fn numbers<const N: usize>(&mut self, shape: &str) -> Result<[Number; N]> {
        let mut numbers = [Number::ZERO; N];
        self.tuple(N, shape, |json, index| json.number().map(|number| numbers[index] = number))?;
        Ok(numbers)
    }

    pub(crate) fn point(&mut self) -> Result<Point> {
        self.numbers::<2>("[x, y]").map(Point::from)
    }

    /// The value of `key` in the next object, if that can be read so far. The cursor stays where it is.
    pub(crate) fn find(&mut self, key: &'static str) -> Option<Json<'a>> {
        let mut found = None;
        // Returning an error stops the walk at the key. A syntax error before it means that it is not found.
        let _ = self.fork().fields(&[key], OtherKeys::Ignored, |json, _| {
            found = Some(json.fork());
            Err(Error::new("", ""))
        });
        found
    }

    /// As `find`, for a key that is any usual or chosen name of `field`.
    pub(crate) fn find_field(&mut self, field: Field, context: &mut Context) -> Option<Json<'a>> {
        let mut found = None;
        let _ = self.fork().entries(|json, key| {
            let title = Title::new(&key);
            let is_sure = context.choices.meanings(&title, &[field]).iter().any(|it| it.certainty < Certainty::Guessed);
            if found.is_none() && is_sure && title.time_unit().is_none_or(|unit| unit == Number::ONE) {
                context.choices.meet(&title);
                found = Some(json.fork());
            }
            json.skip()
        });
        found
    }

    /// The refusal of the next value, where `name` should stand.
    fn expected(&mut self, name: &str) -> Error {
        let found = match self.peek() {
            Ok(Peek::Array) => Ok("a list".to_owned()),
            Ok(Peek::Object) => Ok("an object".to_owned()),
            _ => self.scalar(name, |text| Ok(quoted(text))),
        };
        match found {
            Ok(found) => Error::new(format!("found {found}"), format!("write {name} here")),
            Err(error) => error,
        }
    }
}

/// The one of `keys` that `key` spells. `seen` has a bit for each that the object has had.
#[inline]
fn known_key(keys: &[&'static str], key: &str, seen: &mut u64) -> Result<Option<&'static str>> {
    let Some(index) = keys.iter().position(|known| known.eq_ignore_ascii_case(key)) else { return Ok(None) };
    if *seen & 1 << index != 0 {
        return Err(Error::new(format!("the key {} is given twice", quoted(key)), "keep one of the two"));
    }
    *seen |= 1 << index;
    Ok(Some(keys[index]))
}

/// The value of a key that must be there.
pub(crate) fn required<T>(value: Option<T>, key: &str) -> Result<T> {
    value.ok_or_else(|| Error::new(format!("the key \"{key}\" is missing"), "add it"))
}

#[cold]
fn syntax_error(text: &str, first_line: usize, error: &JiterError) -> Error {
    let rest = text.get(error.index..).unwrap_or_default().trim_start();
    let remedy = match &error.error_type {
        _ if rest.is_empty() => "the file seems cut short, so save or copy it again",
        _ if rest.starts_with(['/', '#']) => "JSON has no comments, so remove this one or move it into \"meta\"",
        JiterErrorType::JsonError(JsonErrorType::TrailingComma) => "remove the comma before the bracket",
        _ => "check the commas, quotes and brackets here",
    };
    Error::new(format!("this is not valid JSON: {}", error.error_type), remedy)
        .at_line(first_line.saturating_add(line_at(text, error.index) - 1))
}
