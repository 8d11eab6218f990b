//! What the name of a column, property or key says that it holds. All formats share this one vocabulary.

mod choice;
mod title;
mod unread;
mod vocabulary;

pub(crate) use choice::Choices;
pub use choice::ColumnChoice;
pub(crate) use title::Title;
pub(crate) use unread::{Concern, Unread, Value, unknown_key};
pub(crate) use vocabulary::{Certainty, Field, Meaning, Measure};
