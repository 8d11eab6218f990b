//! Numbers and points as people type them.

use tobs::{Number, NumberError, Point};

use crate::error::{Error, Result, quoted};

/// Reads a decimal number. It may have an exponent, spaces around it, a typographic minus sign or full-width digits.
pub fn parse_number(text: &str) -> Result<Number> {
    text.parse().or_else(|_| text.trim().chars().map(to_ascii).collect::<String>().parse()).map_err(
        |error: NumberError| match text.trim() {
            "" => Error::new("the number is missing", "fill it in"),
            text => Error::new(format!("{} is {error}", quoted(text)), ""),
        },
    )
}

fn to_ascii(typed: char) -> char {
    match typed {
        '\u{2212}' => '-',
        '\u{ff01}'..='\u{ff5e}' => char::from(b'!' + (u32::from(typed) - 0xff01) as u8),
        _ => typed,
    }
}

/// Reads two numbers, with a comma or a space between them, and in brackets or not.
///
/// ```
/// assert_eq!(tobs_io::parse_point("(3, -4.5)")?, tobs::Point::new(3, -4.5));
/// # Ok::<(), tobs_io::Error>(())
/// ```
pub fn parse_point(text: &str) -> Result<Point> {
    match parts_of_tuple(text)[..] {
        [x, y] => Ok(Point::new(parse_number(x)?, parse_number(y)?)),
        _ => Err(Error::new(format!("{} is not two numbers", quoted(text.trim())), "write them as in 3,4.5")),
    }
}

/// The values in `text`, which has commas or spaces between them, and may be in brackets.
pub(crate) fn parts_of_tuple(text: &str) -> Vec<&str> {
    let text = text.trim();
    let unwrap = |(open, close)| text.strip_prefix(open)?.strip_suffix(close);
    let inner = [('(', ')'), ('[', ']')].into_iter().find_map(unwrap).unwrap_or(text);
    if inner.contains(',') { inner.split(',').collect() } else { inner.split_whitespace().collect() }
}

/// `number`, if it is whole, as the cells and steps of a grid are.
pub(crate) fn whole(number: Number) -> Result<i64> {
    number.to_i64().ok_or_else(|| Error::new(format!("{number} is not a whole number"), "count in cells and steps"))
}

/// What stands between thousands in France and Switzerland. None of these can be a decimal mark.
const GROUP_GAPS: [char; 6] = [' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '\u{2019}'];

/// Reads the decimal marks of one table, and finds out whether its `1,234` or `1.234` could mean a thousand.
#[derive(Default)]
pub(crate) struct DecimalMarks {
    point: Evidence,
    comma: Evidence,
}

#[derive(Default)]
struct Evidence {
    /// Whether some number has this mark where only a decimal mark can stand.
    is_decimal: bool,
    doubt: Option<Doubt>,
}

/// The first number in which a mark could also group thousands.
struct Doubt {
    line: usize,
    text: String,
}

impl DecimalMarks {
    /// Reads `12.5`, `12,5`, `1,234.5`, `1.234,5`, `1 234,5` or `1'234.5`.
    #[inline]
    pub(crate) fn read(&mut self, text: &str, line: usize) -> Result<Number> {
        if let Some(number) = self.read_plain(text) {
            return Ok(number);
        }
        self.read_marks(text, line).or_else(|error| {
            let whole = text.split(['.', ',']).next().unwrap_or_default();
            let gap = GROUP_GAPS.into_iter().find(|&gap| whole.contains(gap) && is_grouped(whole, gap));
            gap.map_or(Err(error), |gap| self.read_marks(&text.replace(gap, ""), line))
        })
    }

    /// Reads the usual number, which has at most a decimal point and leaves no doubt about it.
    #[inline]
    pub(crate) fn read_plain(&mut self, text: &str) -> Option<Number> {
        let number = text.parse().ok().filter(|_| !matches!(text.as_bytes(), [.., b'.', _, _, _]))?;
        self.point.is_decimal = self.point.is_decimal || text.as_bytes().contains(&b'.');
        Some(number)
    }

    fn read_marks(&mut self, text: &str, line: usize) -> Result<Number> {
        let Some(last) = text.bytes().rposition(|byte| matches!(byte, b'.' | b',')) else { return parse_number(text) };
        let (head, mark, tail) = (&text[..last], char::from(text.as_bytes()[last]), &text[last + 1..]);
        let (evidence, other) = if mark == '.' { (&mut self.point, ',') } else { (&mut self.comma, '.') };
        let number = if head.contains(mark) && is_grouped(text, mark) {
            return parse_number(&text.replace(mark, ""));
        } else if head.contains(other) && is_grouped(head, other) {
            parse_number(&format!("{}.{tail}", head.replace(other, "")))
        } else if mark == ',' {
            parse_number(&format!("{head}.{tail}"))
        } else {
            parse_number(text)
        };
        let number = number.or_else(|_| parse_number(text))?;
        if tail.len() == 3 && is_grouped(text, mark) {
            evidence.doubt.get_or_insert_with(|| Doubt { line, text: text.to_owned() });
        } else {
            evidence.is_decimal = true;
        }
        Ok(number)
    }

    /// Refuses a number that the rest of the table leaves in doubt, or returns a warning if the doubt is slight.
    ///
    /// A table with semicolons most likely comes from a country with decimal commas.
    pub(crate) fn finish(self, separator: u8) -> Result<Option<String>> {
        const REMEDY: &str = "save numbers with decimal points and no thousands separators";
        let commas_are_decimal = !self.point.is_decimal && (self.comma.is_decimal || separator == b';');
        let uses_commas = self.comma.is_decimal || self.comma.doubt.is_some();
        match (self.comma.doubt.filter(|_| !commas_are_decimal), self.point.doubt) {
            (None, Some(Doubt { line, text })) if !uses_commas => Ok(commas_are_decimal.then(|| {
                let reason = "though in a table with semicolons it often groups thousands";
                format!("line {line}: the point in {} is read as a decimal point, {reason}; {REMEDY}", quoted(&text))
            })),
            (Some(Doubt { line, text }), _) | (None, Some(Doubt { line, text })) => {
                let cause =
                    format!("{} is ambiguous: its mark could be a decimal mark or group thousands", quoted(&text));
                Err(Error::new(cause, REMEDY).at_line(line))
            }
            (None, None) => Ok(None),
        }
    }
}

/// Whether `text` is a whole number with `mark` between its thousands.
fn is_grouped(text: &str, mark: char) -> bool {
    let is_digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    let mut groups = text.trim_start_matches(['-', '+', '\u{2212}']).split(mark);
    groups.next().is_some_and(|first| (1..=3).contains(&first.len()) && !first.starts_with('0') && is_digits(first))
        && groups.all(|group| group.len() == 3 && is_digits(group))
}
