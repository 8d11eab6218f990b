//! Lines of input that may be of any length, read in bounded memory.

use std::io::{self, BufRead, Read};

/// A buffer that has grown past this many bytes is not kept for the next line.
const KEPT_BYTES: usize = 1 << 16;

pub(crate) enum Line<'a> {
    Whole(&'a [u8]),
    /// It was longer than the limit, and has been passed over.
    TooLong,
}

pub(crate) struct Lines<R> {
    input: R,
    /// The most bytes in a line, without its end.
    limit: usize,
    buffer: Vec<u8>,
}

impl<R: BufRead> Lines<R> {
    pub(crate) fn new(input: R, limit: usize) -> Lines<R> {
        Lines { input, limit, buffer: Vec::new() }
    }

    /// The next line, as soon as it has ended; `None` at the end of the input.
    pub(crate) fn next(&mut self) -> io::Result<Option<Line<'_>>> {
        self.buffer.clear();
        self.buffer.shrink_to(KEPT_BYTES);
        if self.input.by_ref().take(self.limit as u64 + 1).read_until(b'\n', &mut self.buffer)? == 0 {
            return Ok(None);
        }
        if self.buffer.pop_if(|last| *last == b'\n').is_some() || self.buffer.len() <= self.limit {
            return Ok(Some(Line::Whole(&self.buffer)));
        }
        self.input.skip_until(b'\n').map(|_| Some(Line::TooLong))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_past_the_limit_is_passed_over_whole() {
        let (mut lines, mut read) = (Lines::new(&b"abc\nabcd\n\nabcdefghi\nab"[..], 3), Vec::new());
        while let Some(line) = lines.next().unwrap() {
            read.push(if let Line::Whole(text) = line { String::from_utf8_lossy(text).into() } else { "?".to_owned() });
        }
        assert_eq!(read, ["abc", "?", "", "?", "ab"]);
    }
}
