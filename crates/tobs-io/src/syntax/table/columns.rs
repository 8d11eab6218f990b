//! Which column of a table holds which field.

use super::header::{Column, Header};
use super::records::{parser, trimmed};
use crate::error::{Error, Result};
use crate::syntax::names::{Certainty, Choices, Field, Measure, Title, Value};
use crate::syntax::time::Time;

/// A table whose header has been found. A format takes the columns that it reads; the others count as unread.
pub(crate) struct Table<'a> {
    pub(super) header: Header<'a>,
    pub(super) taken: Vec<Column>,
    /// In a workbook, the cells in the longest row, which may reach past the header.
    pub(super) sheet_width: Option<usize>,
}

impl<'a> Table<'a> {
    pub(super) fn new(header: Header<'a>, sheet_width: Option<usize>) -> Table<'a> {
        Table { header, taken: Vec::new(), sheet_width }
    }

    pub(crate) fn is_sheet(&self) -> bool {
        self.sheet_width.is_some()
    }

    pub(crate) fn header_line(&self) -> usize {
        self.header.line.number
    }

    /// The column that most surely holds `field`, or the leftmost of several that are as sure.
    pub(crate) fn find(&self, field: Field) -> Result<Option<Column>> {
        let mut candidates = self.header.candidates.iter().filter(|candidate| candidate.field == field);
        let Some(&column) = candidates.find(|candidate| self.values_fit(candidate)) else {
            return Ok(None);
        };
        if column.certainty <= Certainty::Own
            && candidates.next().is_some_and(|next| next.certainty == column.certainty)
        {
            let cause = format!("two columns are named {}", field.name());
            return Err(Error::new(cause, "rename one").at_line(self.header_line()));
        }
        Ok(Some(column))
    }

    /// Whether a column's values bear out its title. Under `from` or `start` there may be the names of rooms.
    fn values_fit(&self, candidate: &Column) -> bool {
        let is_beyond_doubt = candidate.certainty == Certainty::Chosen
            || candidate.certainty == Certainty::Own && candidate.field.measure() == Measure::Moment;
        let fits: fn(&str) -> bool = match candidate.field.measure() {
            _ if is_beyond_doubt => return true,
            Measure::Length | Measure::Text => return true,
            Measure::Moment | Measure::Period => |text| Value::of(text) != Value::Words || text.parse::<Time>().is_ok(),
            Measure::Day => Time::is_date,
        };
        let mut values = self.values(candidate.index).filter(|text| !Time::is_missing(text)).peekable();
        values.peek().is_none() || values.any(|text| fits(&text))
    }

    /// The column with one of these `names`, unless the user ignores it. It is looked at as if it held `field`.
    pub(crate) fn titled(&self, names: &[&str], field: Field, choices: &Choices) -> Option<Column> {
        let is_wanted = |title: &Title| names.contains(&title.name.as_str()) && !choices.ignores(title);
        let index = self.header.titles.iter().position(is_wanted)?;
        Some(Column { index, field, certainty: Certainty::Guessed })
    }

    /// The columns whose titles mean `field` but for one number in them, as in `via2_x`, each with that number.
    pub(crate) fn numbered(&self, field: Field, choices: &Choices) -> impl Iterator<Item = (u32, Column)> {
        self.header.titles.iter().enumerate().filter_map(move |(index, title)| {
            let (before, rest) = title.written.split_at(title.written.find(|c: char| c.is_ascii_digit())?);
            let after = rest.trim_start_matches(|c: char| c.is_ascii_digit());
            let number = rest[..rest.len() - after.len()].parse().ok()?;
            let certainty = Title::new(&format!("{before} {after}")).certainty(field)?;
            let is_chosen = |other: &Column| other.index == index && other.certainty == Certainty::Chosen;
            let is_free = !choices.ignores(title) && !self.header.candidates.iter().any(is_chosen);
            is_free.then_some((number, Column { index, field, certainty }))
        })
    }

    pub(crate) fn title(&self, column: Column) -> &Title {
        &self.header.titles[column.index]
    }

    /// Takes the column of dates `field`, unless the `time` beside it holds plain numbers, which lie on no date.
    pub(crate) fn take_date(&mut self, field: Field, time: Option<Column>) -> Result<Option<Column>> {
        let is_plain = |time: Column| {
            let first = self.values(time.index).find(|text| Value::of(text) != Value::Words);
            first.is_some_and(|text| !Time::is_spelled(&text))
        };
        let day = self.find(field)?.filter(|day| day.certainty == Certainty::Chosen || !time.is_some_and(is_plain));
        Ok(self.keep(day))
    }

    /// Whether the rows differ in `column`.
    pub(crate) fn varies(&self, column: Column) -> bool {
        let mut values = self.values(column.index).filter(|text| Time::is_date(text));
        values.next().is_some_and(|first| values.any(|text| text != first))
    }

    fn values(&self, index: usize) -> impl Iterator<Item = String> {
        let records = parser(self.header.body, self.header.separator).into_records().map_while(|record| record.ok());
        records.filter_map(move |record| record.get(index).map(|cell| trimmed(cell).to_owned()))
    }

    /// Notes that `column` will be read, and gives it back.
    pub(crate) fn keep(&mut self, column: Option<Column>) -> Option<Column> {
        self.taken.extend(column);
        column
    }

    /// Finds the column of `field`, and keeps it.
    pub(crate) fn take(&mut self, field: Field) -> Result<Option<Column>> {
        self.find(field).map(|column| self.keep(column))
    }

    /// Takes columns that go together: all of them, or none.
    pub(crate) fn take_all<const N: usize>(&mut self, fields: [Field; N]) -> Result<Option<[Column; N]>> {
        let mut found = Vec::new();
        for field in fields {
            found.extend(self.find(field)?);
        }
        let all = <[Column; N]>::try_from(found).ok();
        self.taken.extend(all.iter().flatten());
        Ok(all)
    }

    /// Takes columns that must all be there.
    pub(crate) fn require<const N: usize>(&mut self, fields: [Field; N]) -> Result<[Column; N]> {
        self.take_all(fields)?.ok_or_else(|| {
            let cause = format!("the table needs the columns {}", fields.map(Field::name).join(","));
            Error::new(cause, "add them, or name them with --column FIELD=NAME").at_line(self.header_line())
        })
    }
}
