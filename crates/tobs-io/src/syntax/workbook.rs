//! Workbooks (`.xlsx`). Each sheet is rewritten as CSV, row for line, so that one table reader serves both.
//!
//! Cells are streamed, so memory follows the cells that are filled and not the rectangle around them.

use std::collections::BTreeMap;
use std::fmt::{Display, Write};
use std::io::Cursor;

use calamine::{DataRef, Dimensions, ExcelDateTime, Reader, SheetType, SheetVisible, Xlsx};
use tobs::Number;
use zip::ZipArchive;

use crate::context::Context;
use crate::error::{Error, Result, printable, quoted};
use crate::limits::{MAX_SHARED_STRING_BYTES, MAX_STYLE_BYTES};
use crate::syntax::gzip::{check_unpacked_size, measure};
use crate::syntax::time::{DAY, Spelling, Zone};

/// A sheet that is not empty.
pub(crate) struct Sheet {
    pub(crate) name: String,
    pub(crate) text: String,
    /// The cells in its longest row.
    pub(crate) width: usize,
    pub(crate) has_numbers: bool,
    pub(crate) is_hidden: bool,
}

pub(crate) fn is_archive(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04")
}

/// The sheets that hold something. There is at least one.
pub(crate) fn sheets(bytes: &[u8], context: &Context) -> Result<Vec<Sheet>> {
    check_parts(bytes, context)?;
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let (mut sheets, mut earlier_bytes) = (Vec::new(), 0);
    // Day 0 is 30 December 1899, or in old workbooks from a Mac, 1 January 1904.
    let unix_epoch_day = if workbook.has_1904_epoch() { 24_107 } else { 25_569 };
    for about in workbook.sheets_metadata().to_vec().into_iter().filter(|about| about.typ == SheetType::WorkSheet) {
        let merges = workbook.merge_cells_by_sheet_name(&about.name).map_err(damaged)?;
        let is_hidden = about.visible != SheetVisible::Visible;
        let sheet = Sheet { name: about.name, text: String::new(), width: 0, has_numbers: false, is_hidden };
        let mut cells = workbook.worksheet_cells_reader(&sheet.name).map_err(damaged)?;
        let mut writer = SheetWriter::new(sheet, &merges, earlier_bytes, context);
        let mut text = String::new();
        for step in 0.. {
            context.poll(step, writer.sheet.text.len())?;
            let Some(cell) = cells.next_cell_with_formula_metadata().map_err(damaged)? else { break };
            text.clear();
            write_value(&mut text, &cell.value, cell.formula.is_some(), unix_epoch_day);
            writer.sheet.has_numbers |= matches!(cell.value, DataRef::Float(_) | DataRef::DateTime(_));
            writer.cell(Place { row: cell.pos.0, column: cell.pos.1 }, &text)?;
        }
        let sheet = writer.finish()?;
        earlier_bytes += sheet.text.len();
        sheets.extend((sheet.width > 0).then_some(sheet));
    }
    if sheets.is_empty() {
        return Err(Error::new("the workbook is empty", "check that it was saved, and that this is the right file"));
    }
    Ok(sheets)
}

/// Refuses an archive that is no workbook, or that unpacks to too much, before any of it is held in memory.
fn check_parts(bytes: &[u8], context: &Context) -> Result<()> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let (mut declared, mut is_workbook) = (0_usize, false);
    for index in 0..archive.len() {
        let part = archive.by_index_raw(index).map_err(damaged)?;
        let name = String::from_utf8_lossy(part.name_raw()).to_ascii_lowercase();
        let size = usize::try_from(part.size()).unwrap_or(usize::MAX);
        declared = declared.saturating_add(size);
        check_unpacked_size(declared, context)?;
        is_workbook |= name.ends_with(".xml") && name.contains("workbook");
        // These two parts are held whole, in many times their size.
        for (ending, limit, what) in [
            ("sharedstrings.xml", MAX_SHARED_STRING_BYTES, "bytes of shared text in a workbook"),
            ("/styles.xml", MAX_STYLE_BYTES, "bytes of styles in a workbook"),
        ] {
            if name.ends_with(ending) && size > limit {
                return Err(Error::past_limit(limit, what, "save the sheet as CSV"));
            }
        }
    }
    if !is_workbook {
        let cause = "the file is a ZIP archive, but not an .xlsx workbook";
        return Err(Error::new(cause, "unpack it, or if it is a spreadsheet, save it as .xlsx or CSV"));
    }
    // The sizes above are only what the archive claims.
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(damaged)?;
        let size = part.size();
        if measure(std::io::Read::take(part, size + 1), 0, context, damaged)? as u64 > size {
            return Err(damaged("a part is larger than it claims to be"));
        }
    }
    Ok(())
}

fn damaged(error: impl Display) -> Error {
    let cause = format!("the workbook is damaged or cut short: {}", printable(&error.to_string()));
    Error::new(cause, "save it again as .xlsx, or save the sheet as CSV")
}

/// Writes a value as the text of a CSV cell.
fn write_value(out: &mut String, value: &DataRef, has_formula: bool, unix_epoch_day: i64) {
    // Writing to a `String` cannot fail.
    let _ = match value {
        DataRef::Int(number) => write!(out, "{number}"),
        DataRef::Float(number) => write!(out, "{number}"),
        DataRef::Bool(truth) => write!(out, "{truth}"),
        DataRef::Error(error) => write_text(out, &error.to_string()),
        DataRef::DateTime(time) => out.write_str(&spelled(time, unix_epoch_day)),
        DataRef::SharedString(text) => write_text(out, text),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => write_text(out, text),
        // An empty cell would be an open end. These words reach the user in the refusal of the cell.
        DataRef::Empty if has_formula => out.write_str("=formula with no saved result: open the workbook and save it"),
        DataRef::Empty => Ok(()),
    };
}

/// A line break becomes a space, so that lines and rows keep the same numbers.
fn write_text(out: &mut String, text: &str) -> std::fmt::Result {
    if text.contains([',', '"', '\n', '\r']) {
        write!(out, "\"{}\"", text.replace(['\n', '\r'], " ").replace('"', "\"\""))
    } else {
        out.write_str(text)
    }
}

/// A cell that is formatted as a time, to the millisecond: the float of days in it is no finer.
fn spelled(time: &ExcelDateTime, unix_epoch_day: i64) -> String {
    let milliseconds = (time.as_f64() * (1000 * DAY) as f64).round() as i64;
    let seconds = Number::from_picos(i128::from(milliseconds) * Number::ONE.picos() / 1000);
    // A clock time that counts on past midnight falls on the first days of the calendar.
    if time.is_duration() || time.as_f64() < 366.0 {
        Spelling::CLOCK.show(seconds)
    } else {
        Spelling::date(' ', Zone::Unstated).show(seconds - (unix_epoch_day * DAY).into())
    }
}

/// A cell, counted from 0.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Place {
    row: u32,
    column: u32,
}

/// A cell that is merged with those below it. Its value counts for all its rows.
struct Merged {
    text: String,
    last_row: u32,
}

/// Lays cells out as CSV, as they come in from left to right and from top to bottom.
struct SheetWriter {
    sheet: Sheet,
    /// Where the text has got to.
    at: Place,
    /// The first place that a further cell may have.
    next: Place,
    /// The last row of each merged cell, by its first.
    merges: BTreeMap<Place, u32>,
    /// The merged cells that reach down to the current row, by column.
    merged: BTreeMap<u32, Merged>,
    /// The limit on the text of all sheets, and what the earlier sheets have left of it.
    limit: usize,
    room: usize,
}

impl SheetWriter {
    fn new(sheet: Sheet, merges: &[Dimensions], earlier_bytes: usize, context: &Context) -> SheetWriter {
        let merges = merges.iter().filter(|merge| merge.end.0 > merge.start.0);
        let merges = merges.map(|merge| (Place { row: merge.start.0, column: merge.start.1 }, merge.end.0)).collect();
        // XML takes more than four times the bytes of CSV, unless it repeats long texts or leaps over empty cells.
        let limit = context.limits.file_bytes / 4;
        let (at, next) = Default::default();
        SheetWriter { sheet, at, next, merges, merged: BTreeMap::new(), limit, room: limit - earlier_bytes }
    }

    fn cell(&mut self, place: Place, text: &str) -> Result<()> {
        if text.is_empty() {
            return Ok(());
        } else if place < self.next {
            return Err(damaged(format!("the cells of the sheet {} are out of order", quoted(&self.sheet.name))));
        }
        while self.at.row < place.row {
            self.end_row()?;
        }
        self.fill_merged(place.column)?;
        if let Some(&last_row) = self.merges.get(&place) {
            self.merged.insert(place.column, Merged { text: text.to_owned(), last_row });
        }
        self.put(place.column, text)
    }

    fn put(&mut self, column: u32, text: &str) -> Result<()> {
        let commas = (column - self.at.column) as usize;
        self.check_room(commas + text.len())?;
        self.sheet.text.extend(std::iter::repeat_n(',', commas));
        self.sheet.text.push_str(text);
        self.sheet.width = self.sheet.width.max(column as usize + 1);
        self.at.column = column;
        self.next = Place { row: self.at.row, column: column + 1 };
        Ok(())
    }

    /// Writes the values of the merged cells in the current row, up to the column `end`.
    fn fill_merged(&mut self, end: u32) -> Result<()> {
        while let Some((&column, merged)) = self.merged.range(self.next.column..).next().filter(|at| *at.0 < end) {
            self.put(column, &merged.text.clone())?;
        }
        Ok(())
    }

    fn end_row(&mut self) -> Result<()> {
        // A row with no value of its own stays empty.
        if self.next.column > 0 {
            self.fill_merged(u32::MAX)?;
        }
        self.check_room(1)?;
        self.sheet.text.push('\n');
        self.at = Place { row: self.at.row + 1, column: 0 };
        self.next = self.at;
        self.merged.retain(|_, merged| merged.last_row >= self.at.row);
        Ok(())
    }

    fn check_room(&self, bytes: usize) -> Result<()> {
        if self.sheet.text.len() + bytes > self.room {
            let remedy = "clear the cells outside the table, or save the sheet as CSV";
            return Err(Error::past_limit(self.limit, "bytes in the cells of a workbook", remedy));
        }
        Ok(())
    }

    fn finish(mut self) -> Result<Sheet> {
        self.end_row().map(|()| self.sheet)
    }
}
