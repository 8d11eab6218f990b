//! How messages and answers point at an obstacle.

use std::fmt;
use std::num::NonZeroU32;
use std::sync::Arc;

/// The place that an obstacle was read from. Clones share the file's name.
///
/// ```
/// let file = tobs::Source::new("doors.csv");
/// assert_eq!(file.at_line(3).to_string(), "doors.csv, line 3");
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Source {
    // A thin pointer, since every obstacle holds one.
    file: Arc<String>,
    line: Option<NonZeroU32>,
}

impl Source {
    /// A whole file.
    pub fn new(file: impl Into<String>) -> Source {
        Source { file: Arc::new(file.into()), line: None }
    }

    /// A line of the same file, counted from 1.
    pub fn at_line(&self, line: usize) -> Source {
        Source { file: Arc::clone(&self.file), line: u32::try_from(line).ok().and_then(NonZeroU32::new) }
    }

    /// The name of the file.
    pub fn file(&self) -> &str {
        &self.file
    }

    /// The line, if it is known.
    pub fn line(&self) -> Option<usize> {
        self.line.map(|line| line.get() as usize)
    }
}

impl fmt::Display for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.file)?;
        self.line.map_or(Ok(()), |line| write!(f, ", line {line}"))
    }
}

/// One of the user's obstacles, as waits, collisions and errors name it.
///
/// It displays as its id, exactly as given, or else as `obstacle 3`, counted from 1. The form `{:#}` is for messages:
/// it quotes and escapes the id, and adds the source.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct ObstacleName {
    pub(crate) index: usize,
    pub(crate) id: Option<Box<str>>,
    #[cfg_attr(feature = "serde", serde(skip))]
    pub(crate) source: Option<Source>,
}

impl ObstacleName {
    /// Its place in [`Scene::obstacles`](crate::Scene::obstacles).
    pub fn index(&self) -> usize {
        self.index
    }

    /// Its id, if it was given one.
    pub fn id(&self) -> Option<&str> {
        self.id.as_deref()
    }

    /// Where it was read from, if that is known.
    pub fn source(&self) -> Option<&Source> {
        self.source.as_ref()
    }
}

impl fmt::Display for ObstacleName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.id {
            Some(id) if f.alternate() => write!(f, "obstacle {id:?}")?,
            Some(id) => f.write_str(id)?,
            None => write!(f, "obstacle {}", self.index + 1)?,
        }
        match &self.source {
            Some(source) if f.alternate() => write!(f, " ({source})"),
            _ => Ok(()),
        }
    }
}
