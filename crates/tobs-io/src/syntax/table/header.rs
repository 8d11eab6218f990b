//! Finding the header row of a table.

use csv::StringRecord;

use super::records::{parser, trimmed};
use crate::error::{Error, Result};
use crate::syntax::names::{Certainty, Choices, Field, Meaning, Title};
use crate::syntax::text::{Line, lines};
use crate::syntax::unit::{length_symbol, seconds_in};

const SEPARATORS: [u8; 4] = *b",;\t|";
/// How many lines of titles and notes may stand above the header.
const MOST_TITLE_LINES: usize = 100;
/// A longer line is not taken for a header.
const LONGEST_HEADER: usize = 1 << 16;

/// One sort of table.
pub(crate) struct Layout {
    /// All that it can hold.
    pub(crate) fields: &'static [Field],
    /// It must have every field of one of these sets.
    pub(crate) required: &'static [&'static [Field]],
    /// The sets that a message asks for.
    pub(crate) shown: &'static str,
}

/// A column, and a field that its title could mean.
#[derive(Clone, Copy)]
pub(crate) struct Column {
    pub(super) index: usize,
    pub(crate) field: Field,
    pub(crate) certainty: Certainty,
}

/// The header row, and the text under it.
pub(crate) struct Header<'a> {
    pub(crate) line: Line<'a>,
    pub(super) separator: u8,
    pub(super) titles: Vec<Title>,
    /// The surest come first.
    pub(super) candidates: Vec<Column>,
    pub(super) body: &'a str,
    /// The line on which `body` begins.
    pub(super) body_line: usize,
}

impl<'a> Header<'a> {
    /// The first line of `text` that has the columns which `layout` requires.
    pub(crate) fn find(text: &'a str, layout: &Layout, choices: &Choices) -> Result<Header<'a>> {
        // The most required columns that any line had, and the refusal that names the others.
        let (mut most, mut refusal) = (0, None);
        let remedy = format!("a table needs a header row with the columns {}, or --column FIELD=NAME", layout.shown);
        for line in lines(text).take(MOST_TITLE_LINES).filter(|line| line.text.len() <= LONGEST_HEADER) {
            let may_go_on = line.text.matches('"').count() % 2 == 1;
            for separator in SEPARATORS.into_iter().filter(|mark| may_go_on || line.text.as_bytes().contains(mark)) {
                let mut header = Header::at(text, line, separator);
                header.match_titles(layout, choices);
                for set in layout.required {
                    let missing: Vec<_> =
                        set.iter().filter(|&&field| !header.has(field)).map(|field| field.name()).collect();
                    if missing.is_empty() {
                        header.take_units_row();
                        return Ok(header);
                    } else if set.len() - missing.len() > most {
                        most = set.len() - missing.len();
                        let cause = format!("the header lacks {}", missing.join(" and "));
                        refusal = Some(Error::new(cause, &remedy).at_line(line.number));
                    }
                }
            }
        }
        Err(refusal.unwrap_or_else(|| Error::new("no header row was found from line 1 on", remedy)))
    }

    /// Reads `line` as a header. A quoted title may hold a line break.
    fn at(text: &'a str, line: Line<'a>, separator: u8) -> Header<'a> {
        let rest = &text[line.offset..];
        let mut length = rest.find('\n').map_or(rest.len(), |end| end + 1);
        let mut record = StringRecord::new();
        // Setting up a parser costs more than reading a small table, and is needed only for quotes.
        if rest[..length].contains('"') {
            let mut parser = parser(&rest[..rest.floor_char_boundary(LONGEST_HEADER)], separator);
            if parser.read_record(&mut record).is_ok() {
                length = parser.position().byte() as usize;
            }
        } else {
            record.extend(rest[..length].split(char::from(separator)));
        }
        let titles = record.iter().map(|cell| Title::new(trimmed(cell))).collect();
        let body_line = line.number + rest[..length].matches('\n').count();
        Header { line, separator, titles, candidates: Vec::new(), body: &rest[length..], body_line }
    }

    fn match_titles(&mut self, layout: &Layout, choices: &Choices) {
        self.count_from_one();
        for (index, title) in self.titles.iter().enumerate() {
            let meanings = choices.meanings(title, layout.fields).into_iter();
            self.candidates.extend(meanings.map(|Meaning { field, certainty }| Column { field, index, certainty }));
        }
        self.candidates.sort_by_key(|candidate| candidate.certainty);
    }

    /// Renames `x0,x1` to `x1,x2`, and likewise for y and t.
    fn count_from_one(&mut self) {
        for [zero, one, two] in [["x0", "x1", "x2"], ["y0", "y1", "y2"], ["t0", "t1", "t2"]] {
            let place = |name| self.titles.iter().position(|title| title.name == name);
            if let (Some(first), Some(second), None) = (place(zero), place(one), place(two)) {
                (self.titles[first].name, self.titles[second].name) = (one.to_owned(), two.to_owned());
            }
        }
    }

    /// Moves a row that holds only units, as loggers write under the header, into the titles. A dash is no unit.
    fn take_units_row(&mut self) {
        let (row, rest) = self.body.split_once('\n').unwrap_or((self.body, ""));
        if row.contains(|c: char| c.is_ascii_digit()) {
            return;
        }
        let unit_in = |cell| trimmed(cell).trim_matches(['(', ')', '[', ']', '"', '-']).to_lowercase();
        let units: Vec<_> = row.split(char::from(self.separator)).map(unit_in).collect();
        let is_unit = |unit: &&String| length_symbol(unit).is_some() || seconds_in(unit).is_some();
        let (known, filled) =
            (units.iter().filter(is_unit).count(), units.iter().filter(|unit| !unit.is_empty()).count());
        // A row with no figures and two units is no data, whatever its other cells say (`rad`, `hh:mm`).
        if known >= filled.min(2) && !row.is_empty() {
            for (title, unit) in self.titles.iter_mut().zip(units).filter(|(_, unit)| is_unit(&unit)) {
                title.written = format!("{} ({unit})", title.written);
                title.unit = unit;
            }
            (self.body, self.body_line) = (rest, self.body_line + 1);
        }
    }

    /// Whether some title could mean `field`.
    pub(super) fn has(&self, field: Field) -> bool {
        self.candidates.iter().any(|candidate| candidate.field == field)
    }
}
