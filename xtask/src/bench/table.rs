//! Markdown tables, and the figures in them.

use std::fmt;

/// A titled table. Its first column is aligned to the left, the others to the right.
pub(crate) struct Table {
    title: String,
    /// The header, then the body.
    rows: Vec<Vec<String>>,
}

impl Table {
    pub(crate) fn new(title: &str, header: impl IntoIterator<Item = impl ToString>) -> Table {
        let mut table = Table { title: title.to_owned(), rows: Vec::new() };
        table.row(header);
        table
    }

    pub(crate) fn row(&mut self, cells: impl IntoIterator<Item = impl ToString>) {
        self.rows.push(cells.into_iter().map(|cell| cell.to_string()).collect());
        assert_eq!(self.rows[self.rows.len() - 1].len(), self.rows[0].len(), "a row of \"{}\" is ragged", self.title);
    }
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let widest = |column: usize| self.rows.iter().map(|row| row[column].chars().count()).fold(3, usize::max);
        let widths: Vec<usize> = (0..self.rows[0].len()).map(widest).collect();
        let colon = |column: usize| if column == 0 { "-" } else { ":" };
        let rule = widths.iter().enumerate().map(|(column, width)| "-".repeat(width - 1) + colon(column)).collect();
        writeln!(f, "### {}\n", self.title)?;
        for row in [&self.rows[0], &rule].into_iter().chain(&self.rows[1..]) {
            write!(f, "| {:<1$} |", row[0], widths[0])?;
            for (cell, width) in row.iter().zip(&widths).skip(1) {
                write!(f, " {cell:>width$} |")?;
            }
            writeln!(f)?;
        }
        Ok(())
    }
}

/// `value` to three significant digits, or as a whole number if it is larger.
pub(crate) fn figure(value: f64) -> String {
    let places = if value > 0.0 { (2.0 - value.log10().floor()).clamp(0.0, 6.0) } else { 0.0 };
    format!("{value:.*}", places as usize)
}

/// `seconds` as a figure in milliseconds.
pub(crate) fn milliseconds(seconds: f64) -> String {
    figure(seconds * 1e3)
}

/// `bytes` as a figure in megabytes.
pub(crate) fn megabytes(bytes: u64) -> String {
    figure(bytes as f64 / 1e6)
}

/// How many times `base` goes into `value`.
pub(crate) fn ratio(value: f64, base: f64) -> String {
    format!("{}×", figure(value / base))
}
