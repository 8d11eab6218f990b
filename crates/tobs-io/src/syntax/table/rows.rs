//! Walking the rows of a table, and telling the user of whatever is passed over.

use csv::StringRecord;

use super::cells::Cells;
use super::columns::Table;
use super::records::{has_stray_quote, parser, trimmed};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::syntax::names::{Certainty, Concern, Field, Measure, Title, Unread, Value};
use crate::syntax::number::DecimalMarks;

/// What a format says of the columns that it leaves unread.
#[derive(Clone, Copy)]
pub(crate) struct Leftovers {
    /// What follows for the plan, as in "the obstacles are permanent".
    pub(crate) assumed: &'static str,
    /// The fields that the warning suggests.
    pub(crate) candidates: &'static [Field],
    /// Whether numbers could matter under a title that gives no hint.
    pub(crate) any_number: bool,
}

impl Table<'_> {
    /// Calls `read` for each row that holds something. An error gets the row's line.
    ///
    /// Without `leftovers`, no unread column could matter.
    pub(crate) fn rows(
        &self,
        leftovers: Option<Leftovers>,
        context: &mut Context,
        mut read: impl FnMut(&mut Cells, &mut Context) -> Result<()>,
    ) -> Result<()> {
        let header = &self.header;
        header.titles.iter().for_each(|title| context.choices.meet(title));
        for column in &self.taken {
            let admitted = context.admit_title(&header.titles[column.index], column.field, column.certainty);
            admitted.map_err(|error| error.at_line(header.line.number))?;
        }
        let mut unread = UnreadColumns::new(self, leftovers, context);
        let mut parser = parser(header.body, header.separator);
        let mut row =
            Cells { record: StringRecord::new(), line: 0, marks: DecimalMarks::default(), titles: &header.titles };
        let mut total = None;
        loop {
            let start = parser.position().clone();
            let rest = &header.body[start.byte() as usize..];
            let empty_lines = rest.bytes().take_while(|&byte| byte == b'\n').count();
            row.line = header.body_line + start.line() as usize - 1 + empty_lines;
            let unreadable = |error: csv::Error| Error::new(error.to_string(), "save the table as CSV again");
            if !parser.read_record(&mut row.record).map_err(unreadable)? {
                break;
            }
            let written = &rest[empty_lines..(parser.position().byte() - start.byte()) as usize];
            if self.holds_data(&row, written, context).map_err(|error| error.at_line(row.line))? {
                read(&mut row, context).map_err(|error| error.at_line(row.line))?;
                unread.look_at(&row.record);
                let label = trimmed(&row.record[0]);
                total = ["total", "totals", "sum", "summe"]
                    .iter()
                    .any(|word| word.eq_ignore_ascii_case(label))
                    .then_some(row.line);
            }
        }
        if let Some(line) = total {
            context.warn(&format!("line {line}: the last row looks like totals, but is read like the others"));
        }
        leftovers.into_iter().for_each(|leftovers| unread.report(self, leftovers, context));
        row.marks.finish(header.separator)?.iter().for_each(|doubt| context.warn(doubt));
        Ok(())
    }

    /// Whether a record is a row, and not empty, a comment or the header again. Refuses one that does not fit.
    fn holds_data(&self, row: &Cells, written: &str, context: &mut Context) -> Result<bool> {
        let (record, titles) = (&row.record, &self.header.titles);
        if memchr::memchr(b'\n', record.as_slice().as_bytes()).is_some()
            && has_stray_quote(written, self.header.separator)
        {
            return Err(Error::new("a quote is opened and not closed", "close it, or remove it"));
        }
        if record.iter().all(|cell| trimmed(cell).is_empty())
            || written.starts_with('#') && self.is_comment(row, written, context)
            || written.trim_ascii_end() == self.header.line.text
        {
            return Ok(false);
        }
        if record.len() > titles.len() && !self.is_sheet() {
            let titled = titles.iter().rposition(|title| !title.written.is_empty()).map_or(0, |last| last + 1);
            if record.iter().skip(titled).any(|cell| !trimmed(cell).is_empty()) {
                let cause = format!("the row has {} cells, but the header has {}", record.len(), titles.len());
                return Err(Error::new(
                    cause,
                    "write decimals with a point, and put quotes around text with separators",
                ));
            }
        }
        Ok(true)
    }

    /// Decides a line that begins with `#`. It may be a remark, a row that was switched off, or a row named `#3`.
    fn is_comment(&self, row: &Cells, written: &str, context: &mut Context) -> bool {
        let mut lengths = self.taken.iter().filter(|column| column.field.measure() == Measure::Length);
        if !lengths.any(|&column| row.text(Some(column)).is_some_and(|text| Value::of(text) == Value::Number)) {
            // A row of a spreadsheet's errors, such as `#REF!,#REF!`, has no numbers either.
            let others = || row.record.iter().skip(1).map(trimmed).filter(|cell| !cell.is_empty());
            let is_short = others().count() < self.header.titles.len() - 1;
            return written.starts_with("# ") || is_short && !others().any(|cell| cell.starts_with('#'));
        }
        let first = self.taken.iter().find(|column| column.index == 0);
        let begins_with_text = first.is_none_or(|column| column.field.measure() == Measure::Text);
        let begins_with_id =
            first.is_some_and(|column| column.field == Field::Id && column.certainty <= Certainty::Own);
        let is_comment = written.starts_with("# ") && !begins_with_id;
        if begins_with_text && !written[1..].starts_with(|c: char| c.is_ascii_digit()) {
            let advice = if is_comment {
                "is skipped as a comment; if it is a row, remove the #"
            } else {
                "is read as a row; if it is a comment, delete it"
            };
            context.warn_once("hash", || format!("line {}: it begins with # and {advice}", row.line));
        }
        is_comment
    }
}

/// Looks for values that could have mattered in the columns that are not read.
struct UnreadColumns {
    /// From left to right.
    harmless_so_far: Vec<(usize, Concern)>,
    to_report: Vec<usize>,
}

impl UnreadColumns {
    fn new(table: &Table, leftovers: Option<Leftovers>, context: &Context) -> UnreadColumns {
        let mut unread = UnreadColumns { harmless_so_far: Vec::new(), to_report: Vec::new() };
        let Some(leftovers) = leftovers else { return unread };
        let (titles, untitled) = (&table.header.titles, Title::default());
        for index in 0..titles.len().max(table.sheet_width.unwrap_or(0)) {
            let title = titles.get(index).unwrap_or(&untitled);
            // A data frame writes the numbers of its rows first, with no title or as `Unnamed: 0`.
            let counts_rows = index == 0 && ["", "unnamed0"].contains(&title.name.as_str());
            if counts_rows || context.choices.ignores(title) || table.taken.iter().any(|column| column.index == index) {
                continue;
            }
            match Concern::about(title, leftovers.any_number) {
                Concern::Never => {}
                Concern::Always => unread.to_report.push(index),
                concern => unread.harmless_so_far.push((index, concern)),
            }
        }
        unread
    }

    fn look_at(&mut self, record: &StringRecord) {
        if self.harmless_so_far.is_empty() {
            return;
        }
        let present = self.harmless_so_far.partition_point(|&(index, _)| index < record.len());
        let is_raised = |&mut (index, concern): &mut (usize, Concern)| concern.is_raised_by(trimmed(&record[index]));
        self.to_report.extend(self.harmless_so_far.extract_if(..present, is_raised).map(|(index, _)| index));
    }

    fn report(&mut self, table: &Table, leftovers: Leftovers, context: &mut Context) {
        self.to_report.sort_unstable();
        let titled = |index: &usize| table.header.titles.get(*index).filter(|title| !title.written.is_empty());
        let (line, Leftovers { assumed, candidates, .. }) = (table.header_line(), leftovers);
        let titles = self.to_report.iter().filter_map(titled).collect();
        if let Some(warning) = (Unread { nouns: ["column", "columns"], titles, assumed, candidates }).warning() {
            context.warn(&format!("line {line}: {warning}"));
        }
        if let Some(number) = self.to_report.iter().find(|index| titled(index).is_none()).map(|index| index + 1) {
            context
                .warn(&format!("line {line}: column {number} has no title and is not read, so {assumed}; give it one"));
        }
    }
}
