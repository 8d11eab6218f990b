//! Tables as spreadsheets save them: any usual separator, a title above the header, columns in any order and case.

use csv::{ReaderBuilder, StringRecord};
use tobs::{Number, Point, Sign};

use crate::context::Context;
use crate::error::{Error, Result, nearest, quoted};
use crate::syntax::number::DecimalMarks;
use crate::syntax::text::{Line, lines};
use crate::syntax::time::Time;

const SEPARATORS: [u8; 4] = *b",;\t|";
/// How many lines of titles and notes may stand above the header.
const MOST_TITLE_LINES: usize = 100;
/// A longer line is not taken for a header.
const LONGEST_HEADER: usize = 1 << 16;

/// A column that the table has.
#[derive(Clone, Copy)]
pub(crate) struct Column {
    index: usize,
    name: &'static str,
}

/// A table whose header has been found.
pub(crate) struct Table<'a> {
    text: &'a str,
    header: Line<'a>,
    separator: u8,
    /// The names of the columns as they are written.
    titles: Vec<String>,
    /// The same, as `plain_name` gives them.
    names: Vec<String>,
}

impl<'a> Table<'a> {
    /// The table under the first line that has every column of one of the `layouts`.
    pub(crate) fn find(text: &'a str, layouts: &[&[&'static str]]) -> Result<Table<'a>> {
        let mut closest: Option<(usize, Table, &[&'static str])> = None;
        for header in lines(text).take(MOST_TITLE_LINES).filter(|line| line.text.len() <= LONGEST_HEADER) {
            for separator in SEPARATORS.into_iter().filter(|separator| header.text.as_bytes().contains(separator)) {
                let table = Table::under(text, header, separator);
                if layouts.iter().any(|layout| layout.iter().all(|name| table.has(name))) {
                    return Ok(table);
                }
                let scores =
                    layouts.iter().map(|&layout| (layout.iter().filter(|name| table.has(name)).count(), layout));
                if let Some((score, layout)) = scores.max_by_key(|&(score, _)| score)
                    && score > closest.as_ref().map_or(0, |closest| closest.0)
                {
                    closest = Some((score, table, layout));
                }
            }
        }
        let wanted: Vec<_> = layouts.iter().map(|layout| layout.join(",")).collect();
        let remedy = format!("a table needs a header row with the columns {}", wanted.join(" or "));
        Err(match closest {
            Some((_, table, layout)) => {
                let missing: Vec<_> = layout.iter().copied().filter(|name| !table.has(name)).collect();
                Error::new(format!("the header lacks {}", missing.join(" and ")), remedy).at_line(table.header.number)
            }
            None => Error::new("no header row was found from line 1 on", remedy),
        })
    }

    fn under(text: &'a str, header: Line<'a>, separator: u8) -> Table<'a> {
        let line = text[header.offset..].split('\n').next().unwrap_or_default();
        // Setting up a parser costs more than reading a small table, and is needed only for quotes.
        let record: StringRecord = if line.contains('"') {
            records(line, separator).records().next().and_then(|record| record.ok()).unwrap_or_default()
        } else {
            line.split(char::from(separator)).collect()
        };
        let titles: Vec<_> = record.iter().map(|cell| trimmed(cell).to_owned()).collect();
        Table { text, header, separator, names: titles.iter().map(|title| plain_name(title)).collect(), titles }
    }

    pub(crate) fn header(&self) -> Line<'a> {
        self.header
    }

    pub(crate) fn has(&self, name: &str) -> bool {
        self.indices(name).next().is_some()
    }

    fn indices(&self, name: &str) -> impl Iterator<Item = usize> {
        let matches = move |index: &usize| self.names[*index].bytes().eq(name.bytes().filter(|&byte| byte != b'_'));
        (0..self.names.len()).filter(matches)
    }

    pub(crate) fn column(&self, name: &'static str) -> Result<Option<Column>> {
        let mut matches = self.indices(name);
        match (matches.next(), matches.next()) {
            (first, None) => Ok(first.map(|index| Column { index, name })),
            _ => Err(Error::new(format!("two columns are named {name}"), "rename one").at_line(self.header.number)),
        }
    }

    /// Columns that must all be there.
    pub(crate) fn columns<const N: usize>(&self, names: [&'static str; N]) -> Result<[Column; N]> {
        let mut columns = names.map(|name| Column { index: 0, name });
        for column in &mut columns {
            let missing =
                || Error::new(format!("the header lacks {}", column.name), "add it").at_line(self.header.number);
            *column = self.column(column.name)?.ok_or_else(missing)?;
        }
        Ok(columns)
    }

    /// Columns that go together: all of them, or none.
    pub(crate) fn optional_columns<const N: usize>(&self, names: [&'static str; N]) -> Result<Option<[Column; N]>> {
        names.iter().all(|name| self.has(name)).then(|| self.columns(names)).transpose()
    }

    /// Warns if the column `name` is missing, and another is spelt much like it or is one of its `synonyms`.
    pub(crate) fn warn_of_near_miss(
        &self,
        name: &'static str,
        rivals: &[&'static str],
        synonyms: &[&str],
        context: &mut Context,
    ) {
        let is_near = |plain: &str| nearest(plain, rivals) == Some(name) || synonyms.contains(&plain);
        if !self.has(name)
            && let Some(index) = self.names.iter().position(|plain| is_near(plain))
        {
            let (line, title) = (self.header.number, quoted(&self.titles[index]));
            context.warn(&format!("line {line}: the column {title} is ignored; did you mean \"{name}\"?"));
        }
    }

    /// Calls `read` for each row that holds something. An error gets the row's line.
    pub(crate) fn rows(
        &self,
        context: &mut Context,
        mut read: impl FnMut(&mut Cells, &mut Context) -> Result<()>,
    ) -> Result<()> {
        let text = &self.text[self.header.offset..];
        let text = text.split_once('\n').map_or("", |(_, body)| body);
        let mut reader = records(text, self.separator);
        let mut row = Cells { record: StringRecord::new(), line: 0, marks: DecimalMarks::default() };
        let mut total = None;
        loop {
            let start = reader.position().clone();
            let rest = &text[start.byte() as usize..];
            row.line =
                self.header.number + start.line() as usize + rest.bytes().take_while(|&byte| byte == b'\n').count();
            let unreadable = |error: csv::Error| Error::new(error.to_string(), "save the table as CSV again");
            if !reader.read_record(&mut row.record).map_err(unreadable)? {
                break;
            }
            let written = rest[..(reader.position().byte() - start.byte()) as usize].trim_start_matches('\n');
            if self.holds_data(&row.record, written).map_err(|error| error.at_line(row.line))? {
                read(&mut row, context).map_err(|error| error.at_line(row.line))?;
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
        row.marks.finish(self.separator)
    }

    /// Whether a record is a row, and not empty or a comment. Refuses one that does not fit the header.
    fn holds_data(&self, record: &StringRecord, written: &str) -> Result<bool> {
        if record.as_slice().contains('\n') && has_stray_quote(written, self.separator) {
            return Err(Error::new("a quote is opened and not closed", "close it, or remove it"));
        }
        let is_comment =
            written.starts_with('#') && (record.len() == 1 || written.starts_with("# ") && self.names[0] != "id");
        if is_comment || record.iter().all(|cell| trimmed(cell).is_empty()) {
            return Ok(false);
        }
        let width = self.names.iter().rposition(|name| !name.is_empty()).map_or(0, |last| last + 1);
        if record.len() > self.names.len() && record.iter().skip(width).any(|cell| !trimmed(cell).is_empty()) {
            let cause = format!("the row has {} cells, but the header has {}", record.len(), self.names.len());
            return Err(Error::new(cause, "write decimals with a point, and put quotes around text with separators"));
        }
        Ok(true)
    }
}

fn records(text: &str, separator: u8) -> csv::Reader<&[u8]> {
    ReaderBuilder::new().delimiter(separator).has_headers(false).flexible(true).from_reader(text.as_bytes())
}

/// Whether a quote in a record of several lines has no partner, and so has swallowed the rows after it.
fn has_stray_quote(written: &str, separator: u8) -> bool {
    // Between quotes, every second piece lies outside them, and must begin with the end of a cell.
    let ends_cell = |outside: &str| {
        outside.trim_start_matches(' ').bytes().next().is_none_or(|byte| byte == separator || byte == b'\n')
    };
    written.matches('"').count() % 2 == 1 || !written.split('"').step_by(2).skip(1).all(ends_cell)
}

/// A cell without the spaces around it, or the quotes that such spaces hid from the parser.
fn trimmed(cell: &str) -> &str {
    if let [b'!'..=b'~', .., b'!'..=b'~'] = cell.as_bytes() {
        return cell;
    }
    let text = cell.trim_matches(|c: char| c.is_whitespace() || c == '\0');
    let unquoted = text.strip_prefix('"').and_then(|text| text.strip_suffix('"'));
    unquoted.filter(|_| cell.starts_with(' ')).map_or(text, str::trim)
}

/// `From X (m)` and `from_x` are both `fromx`.
fn plain_name(title: &str) -> String {
    let title = title.trim_start_matches('#').split(['(', '[']).next().unwrap_or_default();
    title.chars().filter(|&c| !c.is_whitespace() && c != '_' && c != '-').flat_map(char::to_lowercase).collect()
}

/// One row. Cells past its end are empty.
pub(crate) struct Cells {
    record: StringRecord,
    pub(crate) line: usize,
    marks: DecimalMarks,
}

impl Cells {
    /// The text in a column, unless the cell is empty or the table has no such column.
    pub(crate) fn text(&self, column: Option<Column>) -> Option<&str> {
        column.map(|column| cell(&self.record, column)).filter(|text| !text.is_empty())
    }

    fn number(&mut self, column: Column) -> Result<Number> {
        self.marks.read(cell(&self.record, column), self.line).map_err(|error| error.in_field(column.name))
    }

    pub(crate) fn point(&mut self, [x, y]: [Column; 2]) -> Result<Point> {
        Ok(Point::new(self.number(x)?, self.number(y)?))
    }

    /// The time in a column, unless the cell is empty or the table has no such column.
    pub(crate) fn time(&mut self, column: Option<Column>) -> Result<Option<Time>> {
        let Some((column, text)) = column.zip(self.text(column)) else { return Ok(None) };
        if Time::is_spelled(text) {
            text.parse().map(Some).map_err(|error: Error| error.in_field(column.name))
        } else {
            self.number(column).map(|seconds| Some(seconds.into()))
        }
    }

    /// The end of a window on the side of `sign`, or `None` if it is open.
    pub(crate) fn window_end(&mut self, column: Option<Column>, sign: Sign) -> Result<Option<Time>> {
        self.time(column.filter(|&column| !Time::is_open_end(cell(&self.record, column), sign)))
    }
}

fn cell(record: &StringRecord, column: Column) -> &str {
    trimmed(record.get(column.index).unwrap_or_default())
}
