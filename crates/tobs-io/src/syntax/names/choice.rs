//! The user's own word on what a column holds.

use std::str::FromStr;

use super::title::Title;
use super::vocabulary::{Certainty, Field, Meaning};
use crate::error::{Error, Result, quoted, unknown};

const IGNORE: &str = "ignore";

/// `FIELD=NAME`: the column or GeoJSON property with this name holds this field, whatever its name suggests.
/// `ignore=NAME` leaves it unread, without a warning.
///
/// ```
/// use tobs_io::{Input, Reader};
///
/// let mut reader = Reader::new().with_columns(["appear=Beginn".parse()?, "disappear=Schluss".parse()?]);
/// let scene = reader.scene(Input::bytes("doors.csv", "x,y,Beginn,Schluss\n1,1,0,30\n"))?;
/// assert_eq!(scene.obstacles()[0].windows(), Some(&[tobs::Window::new(0, 30)][..]));
/// # Ok::<(), tobs_io::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct ColumnChoice {
    /// `None` is `ignore`.
    field: Option<Field>,
    title: Title,
}

impl FromStr for ColumnChoice {
    type Err = Error;

    fn from_str(text: &str) -> Result<ColumnChoice> {
        let Some((field, name)) = text.split_once('=').filter(|(_, name)| !name.trim().is_empty()) else {
            return Err(Error::new(format!("{} is not FIELD=NAME", quoted(text)), "write it as in appear=Beginn"));
        };
        let (key, title) = (Title::new(field.trim()), Title::new(name.trim()));
        let own_field = |title: &Title| Field::all().find(|&field| title.certainty(field) == Some(Certainty::Own));
        // `center_x` and `start` are good names for a field, and `start_x` could be either of two.
        let mut meant = Field::all().filter(|&field| key.certainty(field) == Some(Certainty::Usual));
        let only_meaning = meant.next().filter(|_| meant.next().is_none());
        match (own_field(&key).or(only_meaning), own_field(&title)) {
            (None, _) if key.name == IGNORE => Ok(ColumnChoice { field: None, title }),
            (None, Some(swapped)) => {
                let remedy = format!("the field comes first, as in {}", quoted(&format!("{}={field}", swapped.name())));
                Err(Error::new(format!("unknown field {}", quoted(field)), remedy))
            }
            (None, None) => {
                Err(unknown("field", field, &Field::all().map(Field::name).chain([IGNORE]).collect::<Vec<_>>()))
            }
            (field, _) => Ok(ColumnChoice { field, title }),
        }
    }
}

/// The choices for one job. Each applies to every file that has such a column.
#[derive(Clone, Debug, Default)]
pub(crate) struct Choices {
    unmet: Vec<ColumnChoice>,
    /// Those whose column some file had.
    met: Vec<ColumnChoice>,
}

impl Choices {
    pub(crate) fn extend(&mut self, choices: impl IntoIterator<Item = ColumnChoice>) {
        for choice in choices {
            // Given twice, it would look like two columns for one field.
            if !self.about(&choice.title).any(|field| field == choice.field) {
                self.unmet.push(choice);
            }
        }
    }

    fn about(&self, title: &Title) -> impl Iterator<Item = Option<Field>> {
        self.unmet.iter().chain(&self.met).filter(|choice| title.is_called(&choice.title)).map(|choice| choice.field)
    }

    /// Those of a file's `fields` that `title` could mean.
    pub(crate) fn meanings(&self, title: &Title, fields: &[Field]) -> Vec<Meaning> {
        let chosen = self.about(title).flatten().filter(|field| fields.contains(field));
        let chosen: Vec<_> = chosen.map(|field| Meaning { field, certainty: Certainty::Chosen }).collect();
        if !chosen.is_empty() || self.ignores(title) {
            chosen
        } else if let Some(&field) = fields.iter().find(|field| field.is_named(&title.name)) {
            vec![Meaning { field, certainty: Certainty::Own }]
        } else {
            fields.iter().filter_map(|&field| Some(Meaning { field, certainty: title.certainty(field)? })).collect()
        }
    }

    pub(crate) fn ignores(&self, title: &Title) -> bool {
        self.about(title).any(|chosen| chosen.is_none())
    }

    /// Notes that a file has a column with this title.
    pub(crate) fn meet(&mut self, title: &Title) {
        self.met.extend(self.unmet.extract_if(.., |choice| title.is_called(&choice.title)));
    }

    /// The names that no file has had.
    pub(crate) fn unmet(&self) -> impl Iterator<Item = &str> {
        self.unmet.iter().map(|choice| choice.title.written.as_str())
    }
}
