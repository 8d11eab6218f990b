//! Bytes as people save them, turned into plain text with `\n` line ends. Line numbers are kept.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::context::Context;
use crate::error::{Error, Result};

/// The text of a file in UTF-8, UTF-16 or Windows-1252. A clean file is not copied.
pub(crate) fn decode(mut bytes: Vec<u8>, context: &mut Context) -> Result<String> {
    let (encoding, mark) = Encoding::for_bom(&bytes).unwrap_or_else(|| (unmarked_encoding(&bytes), 0));
    bytes.drain(..mark);
    let mut text = if encoding == UTF_8 {
        refuse_binary(&bytes)?;
        String::from_utf8(bytes).unwrap_or_else(|error| with_legacy_letters(error.as_bytes(), context))
    } else {
        let text = encoding.decode_without_bom_handling(&bytes).0.into_owned();
        refuse_binary(text.as_bytes())?;
        text
    };
    if memchr::memchr(b'\r', text.as_bytes()).is_some() {
        text = with_unix_line_ends(&text);
    }
    strip_code_fence(&mut text);
    if text.trim_start().is_empty() {
        return Err(Error::new("the file is empty", "check that it was saved, and that this is the right file"));
    }
    Ok(text)
}

/// Recognises UTF-16 that has no byte-order mark: every format begins with ASCII letters, each with a zero byte beside
/// it.
fn unmarked_encoding(bytes: &[u8]) -> &'static Encoding {
    match bytes {
        [1..=127, 0, 1..=127, 0, ..] => UTF_16LE,
        [0, 1..=127, 0, 1..=127, ..] => UTF_16BE,
        _ => UTF_8,
    }
}

fn refuse_binary(bytes: &[u8]) -> Result<()> {
    let (what, remedy) = match bytes {
        [0xd0, 0xcf, 0x11, 0xe0, ..] => {
            ("an old .xls workbook, or one with a password", "save it as .xlsx without a password, or as CSV")
        }
        [0x1f, 0x8b, ..] => ("compressed with gzip twice", "unpack it once"),
        [b'B', b'Z', b'h', b'1'..=b'9', ..] | [0xfd, b'7', b'z', b'X', b'Z', ..] | [0x28, 0xb5, 0x2f, 0xfd, ..] => {
            ("compressed, but not with gzip", "unpack it first, or pipe it in and name the file -")
        }
        [0x89, b'P', b'N', b'G', ..]
        | [b'P', b'1'..=b'6', b'\n' | b'\r', ..]
        | [b'B', b'M', _, _, _, _, 0, 0, 0, 0, ..] => {
            ("an image, which has no scale or origin", "give the YAML file of the ROS map that names it")
        }
        [0x89, b'T', b'O', b'B', b'S', ..] => {
            ("a saved map", "ask it with tobs query, or give the scene that it was made from")
        }
        // Only the first line is tested, since exports with fixed widths pad their cells with NUL.
        _ if bytes.iter().take(4096).take_while(|&&byte| byte != b'\n').any(|&byte| byte == 0) => {
            ("not text: it holds NUL bytes", "give a text file in UTF-8, UTF-16 or Windows-1252")
        }
        _ => return Ok(()),
    };
    Err(Error::new(format!("the file is {what}"), remedy))
}

/// Reads the bytes that are not UTF-8 as Windows-1252, so that a file edited on two systems keeps both kinds of letter.
fn with_legacy_letters(bytes: &[u8], context: &mut Context) -> String {
    context.warn("the file is not UTF-8 and is read as Windows-1252; if names look wrong, save it as UTF-8");
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.push_str(&WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0);
    }
    text
}

fn with_unix_line_ends(text: &str) -> String {
    let mut plain = String::with_capacity(text.len());
    let mut start = 0;
    for end in memchr::memchr_iter(b'\r', text.as_bytes()) {
        plain.push_str(&text[start..end]);
        start = end + 1;
        if !text[start..].starts_with('\n') {
            plain.push('\n');
        }
    }
    plain + &text[start..]
}

/// Empties the fence lines around text that was copied from Markdown.
fn strip_code_fence(text: &mut String) {
    if text.starts_with("```")
        && let Some(body) = text.trim_end().strip_suffix("\n```")
    {
        text.truncate(body.len());
        text.drain(..text.find('\n').unwrap_or(text.len()));
    }
}

/// A line that holds something, without the spaces around it.
#[derive(Clone, Copy)]
pub(crate) struct Line<'a> {
    /// Counted from 1.
    pub(crate) number: usize,
    /// Where the line starts in the file's text.
    pub(crate) offset: usize,
    pub(crate) text: &'a str,
}

/// The lines of `text` that are not blank.
pub(crate) fn lines(text: &str) -> impl Iterator<Item = Line<'_>> {
    let mut start = 0;
    let ends = memchr::memchr_iter(b'\n', text.as_bytes()).chain([text.len()]);
    ends.zip(1..).filter_map(move |(end, number)| {
        let offset = std::mem::replace(&mut start, end + 1);
        let text = text[offset..end].trim();
        (!text.is_empty()).then_some(Line { number, offset, text })
    })
}

/// The lines of `text` that are neither blank nor `#` comments.
pub(crate) fn content_lines(text: &str) -> impl Iterator<Item = Line<'_>> {
    lines(text).filter(|line| !line.text.starts_with('#'))
}

/// The line on which the byte at `offset` stands. It scans the text, so it is for errors only.
pub(crate) fn line_at(text: &str, offset: usize) -> usize {
    1 + memchr::memchr_iter(b'\n', &text.as_bytes()[..offset.min(text.len())]).count()
}
