//! Netpbm's formats PBM, PGM and PPM, each in binary and as text.
//!
//! They are read here because editors and Git leave headers that a strict decoder takes for pixels, which shifts the
//! whole map. The usual PGM is also used where it lies, with no copy.

use super::pixels::{Image, damaged};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::raster::Raster;

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    /// PBM, in which 1 is black.
    Bits,
    Grey,
    Colour,
}

struct Header {
    kind: Kind,
    is_text: bool,
    width: usize,
    height: usize,
    /// The greatest value of a sample.
    white: usize,
    /// Where its last number ends.
    end: usize,
}

/// Reads a file that begins with one of `P1` to `P6`.
pub(super) fn decode(bytes: Vec<u8>, context: &Context) -> Result<Image> {
    let header = Header::read(&bytes)?;
    Raster::check_size(header.width, header.height, context)?;
    let (samples, warning) = if header.is_text { header.text(&bytes)? } else { header.binary(bytes, context)? };
    Ok(Image { width: header.width, height: header.height, channels: header.channels(), samples, warning })
}

impl Header {
    fn read(bytes: &[u8]) -> Result<Header> {
        let kind = match bytes[1] {
            b'1' | b'4' => Kind::Bits,
            b'2' | b'5' => Kind::Grey,
            _ => Kind::Colour,
        };
        let mut words = Words { rest: &bytes[2..], most_digits: usize::MAX };
        let numbers = (words.next(), words.next(), if kind == Kind::Bits { Some(1) } else { words.next() });
        let (Some(width), Some(height), Some(white @ 1..=65_535)) = numbers else {
            return Err(damaged("its header lacks a width, a height or a greatest value"));
        };
        Ok(Header { kind, is_text: bytes[1] <= b'3', width, height, white, end: bytes.len() - words.rest.len() })
    }

    fn channels(&self) -> usize {
        if self.kind == Kind::Colour { 3 } else { 1 }
    }

    /// A sample on the scale from 0 for black to 255 for white.
    fn shade(&self, sample: usize) -> u8 {
        let shade = ((255 * sample.min(self.white) + self.white / 2) / self.white) as u8;
        if self.kind == Kind::Bits { !shade } else { shade }
    }

    fn text(&self, bytes: &[u8]) -> Result<(Vec<u8>, Option<String>)> {
        // The digits of a PBM need no spaces between them.
        let most_digits = if self.kind == Kind::Bits { 1 } else { usize::MAX };
        let mut words = Words { rest: &bytes[self.end..], most_digits };
        let count = self.width * self.height * self.channels();
        let samples: Vec<u8> = words.by_ref().take(count).map(|sample| self.shade(sample)).collect();
        if samples.len() < count {
            return Err(self.cut_short(samples.len() / self.channels()));
        }
        let surplus = words.count();
        Ok((samples, (surplus > 0).then(|| self.surplus(surplus, "value"))))
    }

    fn binary(&self, mut bytes: Vec<u8>, context: &Context) -> Result<(Vec<u8>, Option<String>)> {
        let row_bytes = match self.kind {
            Kind::Bits => self.width.div_ceil(8),
            _ => self.width * self.channels() * if self.white > 255 { 2 } else { 1 },
        };
        let length = row_bytes * self.height;
        let start = self.raster_start(&bytes, length);
        let has_windows_lines = bytes[..start].ends_with(b"\r\n");
        bytes.drain(..start);
        if bytes.len() < length {
            return Err(self.cut_short((bytes.len() as u128 * self.width as u128 / row_bytes as u128) as usize));
        }
        let surplus = bytes.len() - length;
        let warning = if surplus > 0 && has_windows_lines && windows_line_ends(&bytes).count() == surplus {
            bytes = without_carriage_returns(&bytes);
            Some("the image was copied as text, with Windows line ends; they are taken out of its pixels".to_owned())
        } else {
            (!is_blank(&bytes[length..])).then(|| self.surplus(surplus, "byte"))
        };
        bytes.truncate(length);
        if self.kind == Kind::Bits {
            context.budget.check(self.width * self.height)?;
            let bit = |row: &[u8], column: usize| self.shade(usize::from(row[column / 8] >> (7 - column % 8) & 1));
            let rows = bytes.chunks_exact(row_bytes);
            bytes = rows.flat_map(|row| (0..self.width).map(move |column| bit(row, column))).collect();
        } else if self.white > 255 {
            bytes = bytes.as_chunks().0.iter().map(|&sample| self.shade(u16::from_be_bytes(sample).into())).collect();
        } else if self.white < 255 {
            bytes.iter_mut().for_each(|sample| *sample = self.shade((*sample).into()));
        }
        Ok((bytes, warning))
    }

    /// Where the `length` bytes of the pixels begin.
    ///
    /// The format puts one space or line end after the header, but files have CRLF, empty lines and comments there.
    /// Those could also be pixels, so they count as header only while enough bytes are left.
    fn raster_start(&self, bytes: &[u8], length: usize) -> usize {
        let (strict, latest) = (bytes.len().min(self.end + 1), bytes.len().saturating_sub(length));
        if latest <= strict {
            return strict;
        }
        let slack = &bytes[self.end..latest];
        let line_end = match slack[0] {
            b'\n' => None,
            _ => memchr::memchr(b'\n', slack).filter(|&at| is_filler(&slack[..=at])),
        };
        let after_line = line_end.map_or(strict, |at| self.end + at + 1);
        // A line end after the pixels explains the spare bytes as well as a longer header does, and is more usual.
        let is_longer = is_filler(slack) && slack.ends_with(b"\n") && !is_blank(&bytes[after_line + length..]);
        if is_longer { latest } else { after_line }
    }

    fn cut_short(&self, pixels: usize) -> Error {
        damaged(format!("it ends after {pixels} of {} pixels", self.width * self.height))
    }

    fn surplus(&self, count: usize, what: &str) -> String {
        let (Header { width, height, .. }, plural) = (self, if count == 1 { "" } else { "s" });
        format!(
            "the image has {count} {what}{plural} more than the {width} by {height} pixels in its header, and the \
             last are ignored; check that size, or save the image again"
        )
    }
}

/// Whether `bytes` are nothing but spaces and whole comments.
fn is_filler(bytes: &[u8]) -> bool {
    skip_filler(bytes).is_some_and(<[u8]>::is_empty)
}

fn is_blank(bytes: &[u8]) -> bool {
    bytes.trim_ascii().is_empty()
}

/// What follows the spaces and `#` comments at the start of `bytes`, unless a comment has no end.
fn skip_filler(bytes: &[u8]) -> Option<&[u8]> {
    let mut rest = bytes.trim_ascii_start();
    while rest.starts_with(b"#") {
        rest = rest[memchr::memchr2(b'\n', b'\r', rest)?..].trim_ascii_start();
    }
    Some(rest)
}

fn windows_line_ends(bytes: &[u8]) -> impl Iterator<Item = usize> {
    memchr::memmem::find_iter(bytes, b"\r\n")
}

fn without_carriage_returns(bytes: &[u8]) -> Vec<u8> {
    let (mut kept, mut from) = (Vec::with_capacity(bytes.len()), 0);
    for at in windows_line_ends(bytes).chain([bytes.len()]) {
        kept.extend_from_slice(&bytes[from..at]);
        from = at + 1;
    }
    kept
}

/// Decimal numbers, with spaces and comments between them.
struct Words<'a> {
    rest: &'a [u8],
    most_digits: usize,
}

impl Iterator for Words<'_> {
    type Item = usize;

    fn next(&mut self) -> Option<usize> {
        let rest = skip_filler(self.rest)?;
        let length = rest.iter().take(self.most_digits).take_while(|byte| byte.is_ascii_digit()).count();
        self.rest = &rest[length..];
        str::from_utf8(&rest[..length]).ok()?.parse().ok()
    }
}
