//! Cutting the text of a table into records and cells.

use csv::ReaderBuilder;

pub(super) fn parser(text: &str, separator: u8) -> csv::Reader<&[u8]> {
    ReaderBuilder::new().delimiter(separator).has_headers(false).flexible(true).from_reader(text.as_bytes())
}

/// Whether a quote in a record of several lines has no partner, and so has swallowed the rows after it.
pub(super) fn has_stray_quote(written: &str, separator: u8) -> bool {
    // Cut at its quotes, every second piece lies outside them. After a closing quote, the cell must end.
    let ends_cell = |outside: &str| {
        outside.trim_start_matches(' ').bytes().next().is_none_or(|byte| byte == separator || byte == b'\n')
    };
    written.matches('"').count() % 2 == 1 || !written.split('"').step_by(2).skip(1).all(ends_cell)
}

/// A cell without the spaces around it, or the quotes that such spaces hid from the parser.
#[inline]
pub(super) fn trimmed(cell: &str) -> &str {
    if let [] | [b'!'..=b'~'] | [b'!'..=b'~', .., b'!'..=b'~'] = cell.as_bytes() {
        return cell;
    }
    let text = cell.trim_matches(|c: char| c.is_whitespace() || c == '\0');
    let unquoted = text.strip_prefix('"').and_then(|text| text.strip_suffix('"'));
    unquoted.filter(|_| cell.starts_with(' ')).map_or(text, str::trim)
}
