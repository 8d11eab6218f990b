//! What went wrong in a file, where, and what to do about it.

use std::fmt;

use tobs::Stopped;

pub(crate) type Result<T> = std::result::Result<T, Error>;

/// The class of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A file could not be read or written.
    Io,
    /// The content is malformed or ambiguous.
    Invalid,
    /// The content is past one of the [`Limits`](crate::Limits).
    Limit,
    /// The budget ran out while reading.
    Stopped(Stopped),
}

/// A refusal. It prints as one line: the file, the place, the cause and the remedy.
///
/// Text taken from the file is quoted and escaped, so the line is safe to show on a terminal.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{0}")]
pub struct Error(Box<Details>);

#[derive(Clone, Debug)]
struct Details {
    kind: ErrorKind,
    file: Option<String>,
    line: Option<usize>,
    item: Option<String>,
    field: Option<&'static str>,
    cause: String,
    remedy: String,
    /// Whether the cause is a date that the order of day and month would decide.
    wants_day_order: bool,
}

impl Error {
    /// The class of the error.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The file's name, as it was given.
    pub fn file(&self) -> Option<&str> {
        self.0.file.as_deref()
    }

    /// The line, counted from 1.
    pub fn line(&self) -> Option<usize> {
        self.0.line
    }

    #[cold]
    pub(crate) fn of_kind(kind: ErrorKind, cause: impl Into<String>, remedy: impl Into<String>) -> Error {
        let (cause, remedy) = (cause.into(), remedy.into());
        Error(Box::new(Details {
            kind,
            file: None,
            line: None,
            item: None,
            field: None,
            cause,
            remedy,
            wants_day_order: false,
        }))
    }

    pub(crate) fn new(cause: impl Into<String>, remedy: impl Into<String>) -> Error {
        Error::of_kind(ErrorKind::Invalid, cause, remedy)
    }

    /// The input holds more than `limit` of `what`.
    pub(crate) fn past_limit(limit: usize, what: &str, remedy: &str) -> Error {
        Error::of_kind(ErrorKind::Limit, format!("past the limit of {limit} {what}"), remedy)
    }

    pub(crate) fn for_want_of_day_order(mut self) -> Error {
        self.0.wants_day_order = true;
        self
    }

    pub(crate) fn wants_day_order(&self) -> bool {
        self.0.wants_day_order
    }

    // An error gets its place as it is passed up. The first place given is the most exact, so none of these replaces
    // one.

    pub(crate) fn in_file(mut self, name: &str) -> Error {
        self.0.file.get_or_insert_with(|| name.to_owned());
        self
    }

    pub(crate) fn at_line(mut self, line: usize) -> Error {
        self.0.line.get_or_insert(line);
        self
    }

    /// Names the obstacle, feature or agent.
    pub(crate) fn in_item(mut self, item: String) -> Error {
        self.0.item.get_or_insert(item);
        self
    }

    /// Names the key or column, unless it lies outside the item that is already named.
    pub(crate) fn in_field(mut self, field: &'static str) -> Error {
        if self.0.item.is_none() {
            self.0.field.get_or_insert(field);
        }
        self
    }
}

impl From<Stopped> for Error {
    fn from(stopped: Stopped) -> Error {
        Error::of_kind(ErrorKind::Stopped(stopped), format!("{stopped} while reading"), "")
    }
}

impl fmt::Display for Details {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let file = self.file.as_deref().map(printable);
        let line = self.line.map(|line| format!("line {line}"));
        for place in [file.as_deref(), line.as_deref(), self.item.as_deref(), self.field].into_iter().flatten() {
            write!(f, "{place}: ")?;
        }
        f.write_str(&self.cause)?;
        if self.remedy.is_empty() { Ok(()) } else { write!(f, "; {}", self.remedy) }
    }
}

/// Something in a file that was read, but may not mean what its author meant. It prints as one line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning(String);

impl Warning {
    pub(crate) fn new(file: &str, message: &str) -> Warning {
        Warning(format!("{}: {message}", printable(file)))
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

/// A user's text for a message: in quotes, escaped, and cut short if it is long.
pub(crate) fn quoted(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("{:?}...", &text[..end]),
        None => format!("{text:?}"),
    }
}

/// `"a", "b" and "c"`. A long list is cut short.
pub(crate) fn quoted_list<'a>(texts: impl IntoIterator<Item = &'a str>) -> String {
    const MOST: usize = 12;
    let mut texts = texts.into_iter();
    let mut items: Vec<_> = texts.by_ref().take(MOST).map(quoted).collect();
    items.extend(Some(texts.count()).filter(|&more| more > 0).map(|more| format!("{more} more")));
    match items.pop() {
        Some(last) if !items.is_empty() => format!("{} and {last}", items.join(", ")),
        only => only.unwrap_or_default(),
    }
}

/// `text` without the characters that a terminal would obey.
pub(crate) fn printable(text: &str) -> String {
    text.replace(char::is_control, "\u{fffd}")
}

/// The one of `known` that `word` is probably a misspelling of.
pub(crate) fn nearest(word: &str, known: &[&'static str]) -> Option<&'static str> {
    let word: String = word.trim().chars().take(40).flat_map(char::to_lowercase).collect();
    let edits = |name: &&str| strsim::osa_distance(&word, &name.to_lowercase());
    let shares_stem = |name: &str| word.len().min(name.len()) >= 3 && (word.contains(name) || name.starts_with(&word));
    known.iter().copied().filter(|name| edits(name) <= name.len().div_ceil(3) || shares_stem(name)).min_by_key(edits)
}

/// The refusal of a `word` that is none of the `known` keys, kinds or modes.
pub(crate) fn unknown(what: &str, word: &str, known: &[&'static str]) -> Error {
    let remedy = match nearest(word, known) {
        Some(name) => format!("did you mean \"{name}\"?"),
        None => format!("use one of {}", known.join(", ")),
    };
    Error::new(format!("unknown {what} {}", quoted(word)), remedy)
}

/// The one of `known` that `word` spells, in any letter case.
pub(crate) fn keyword(what: &str, word: &str, known: &[&'static str]) -> Result<&'static str> {
    let found = known.iter().copied().find(|name| name.eq_ignore_ascii_case(word.trim()));
    found.ok_or_else(|| unknown(what, word, known))
}
