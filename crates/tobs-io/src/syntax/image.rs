//! PGM and PNG images, as 8-bit shades of grey.

use std::io::Cursor;

use png::{Decoder, Transformations};

use crate::context::Context;
use crate::error::{Error, Result};
use crate::raster::Raster;

/// Rows from the top. Neither side is zero.
pub(crate) struct Image {
    pub(crate) width: usize,
    pub(crate) height: usize,
    /// One byte a pixel; 0 is black.
    pub(crate) shades: Vec<u8>,
    /// One byte a pixel, if the image has transparency; 255 is opaque.
    pub(crate) alpha: Option<Vec<u8>>,
}

pub(crate) fn decode(bytes: Vec<u8>, context: &Context) -> Result<Image> {
    match bytes[..] {
        [b'P', b'2' | b'5', ..] => pgm(bytes, context),
        [0x89, b'P', b'N', b'G', ..] => png(&bytes, context),
        _ => Err(Error::new("the image is neither PGM nor PNG", "save it as one of the two")),
    }
}

fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::new(format!("the image is damaged: {cause}"), "save or copy it again")
}

/// Netpbm's grey format: `P5` has binary samples, and `P2` decimal ones.
fn pgm(mut bytes: Vec<u8>, context: &Context) -> Result<Image> {
    let mut words = Words { bytes: &bytes, at: 2 };
    let (Some(width), Some(height), Some(white @ 1..=65_535)) = (words.next(), words.next(), words.next()) else {
        return Err(damaged("its header lacks a width, a height or a greatest value"));
    };
    Raster::check_size(width, height, context)?;
    let (pixels, start) = (width * height, bytes.len().min(words.at + 1));
    let shade = |sample: usize| ((255 * sample.min(white) + white / 2) / white) as u8;
    let mut shades: Vec<u8> = if bytes[1] == b'2' {
        words.take(pixels).map(shade).collect()
    } else if white > 255 {
        bytes[start..].as_chunks().0.iter().map(|&sample| shade(u16::from_be_bytes(sample).into())).collect()
    } else if white < 255 {
        bytes[start..].iter().map(|&sample| shade(sample.into())).collect()
    } else {
        bytes.drain(..start);
        bytes
    };
    if shades.len() < pixels {
        return Err(damaged(format!("it ends after {} of {pixels} pixels", shades.len())));
    }
    shades.truncate(pixels);
    Ok(Image { width, height, shades, alpha: None })
}

/// The decimal numbers of a PGM file, with spaces and `#` comments between them.
struct Words<'a> {
    bytes: &'a [u8],
    at: usize,
}

impl Iterator for Words<'_> {
    type Item = usize;

    fn next(&mut self) -> Option<usize> {
        let mut rest = self.bytes[self.at..].trim_ascii_start();
        while rest.starts_with(b"#") {
            rest = rest[memchr::memchr2(b'\n', b'\r', rest)?..].trim_ascii_start();
        }
        let length = rest.iter().take_while(|byte| byte.is_ascii_digit()).count();
        self.at = self.bytes.len() - rest.len() + length;
        std::str::from_utf8(&rest[..length]).ok()?.parse().ok()
    }
}

fn png(bytes: &[u8], context: &Context) -> Result<Image> {
    let mut decoder = Decoder::new(Cursor::new(bytes));
    decoder.set_transformations(Transformations::normalize_to_color8());
    let (width, height) = decoder.read_header_info().map_err(damaged)?.size();
    let (width, height) = (width as usize, height as usize);
    Raster::check_size(width, height, context)?;
    let mut reader = decoder.read_info().map_err(damaged)?;
    let channels = reader.output_color_type().0.samples();
    context.budget.check(width * height * channels)?;
    let mut samples = vec![0; width * height * channels];
    if reader.next_frame(&mut samples).map_err(damaged)?.buffer_size() != samples.len() {
        return Err(damaged("its first frame does not fill it"));
    }
    let pixels = samples.chunks_exact(channels);
    let alpha = channels.is_multiple_of(2).then(|| pixels.clone().map(|pixel| pixel[channels - 1]).collect());
    let shades = if channels == 1 { samples } else { pixels.map(luma).collect() };
    Ok(Image { width, height, shades, alpha })
}

/// The brightness of a pixel, by the weights of Rec. 601 if it has colour.
fn luma(pixel: &[u8]) -> u8 {
    match *pixel {
        [red, green, blue, ..] => {
            ((299 * u32::from(red) + 587 * u32::from(green) + 114 * u32::from(blue) + 500) / 1000) as u8
        }
        _ => pixel[0],
    }
}
