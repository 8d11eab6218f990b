//! The images of ROS maps: PNG and BMP through the `image` crate, and Netpbm's formats.

mod netpbm;
mod pixels;

use std::io::Cursor;

use image::codecs::bmp::BmpDecoder;
use image::codecs::png::PngDecoder;
use image::{ImageDecoder, ImageError};

pub(crate) use self::pixels::Image;
use self::pixels::damaged;
use crate::context::Context;
use crate::error::{Error, Result, printable};
use crate::raster::Raster;

/// Deflate packs at most 1,032 bytes into one, and a pixel takes at least a bit.
const MOST_PIXELS_IN_A_PNG_BYTE: usize = 8 * 1032;

/// Two bytes of a BMP can stand for a run of 255 pixels.
const MOST_PIXELS_IN_A_BMP_BYTE: usize = 128;

/// Tells the format from the content. A size past the limits, or one that the file cannot hold, allocates nothing.
pub(crate) fn decode(bytes: Vec<u8>, context: &Context) -> Result<Image> {
    let most_pixels = |in_a_byte: usize| bytes.len().saturating_mul(in_a_byte);
    match bytes[..] {
        [b'P', b'1'..=b'6', ..] => netpbm::decode(bytes, context),
        // An editor may put a byte-order mark before the formats that are text.
        [0xef, 0xbb, 0xbf, b'P', b'1'..=b'3', ..] => netpbm::decode(bytes[3..].to_vec(), context),
        [0x89, b'P', b'N', b'G', ..] => {
            // The decoder reads on to the pixels before it tells the size, which may be all that is wrong.
            if let Some(&[width, height]) = bytes.get(12..24).and_then(png_size) {
                Raster::check_size(u32::from_be_bytes(width) as usize, u32::from_be_bytes(height) as usize, context)?;
            }
            let decoder = PngDecoder::with_limits(Cursor::new(&bytes), image::Limits::default());
            unpack(decoder.map_err(refusal)?, most_pixels(MOST_PIXELS_IN_A_PNG_BYTE), context)
        }
        [b'B', b'M', ..] => {
            let decoder = BmpDecoder::new(Cursor::new(&bytes));
            unpack(decoder.map_err(refusal)?, most_pixels(MOST_PIXELS_IN_A_BMP_BYTE), context)
        }
        _ => Err(other_format(&bytes)),
    }
}

/// The width and the height in the first chunk of a PNG.
fn png_size(chunk: &[u8]) -> Option<&[[u8; 4]]> {
    Some(chunk.strip_prefix(b"IHDR")?.as_chunks().0)
}

fn unpack(decoder: impl ImageDecoder, most_pixels: usize, context: &Context) -> Result<Image> {
    let (width, height) = decoder.dimensions();
    let (width, height) = (width as usize, height as usize);
    Raster::check_size(width, height, context)?;
    if width * height > most_pixels {
        return Err(damaged(format!("it is too short for {width} by {height} pixels")));
    }
    let (size, limit) = (usize::try_from(decoder.total_bytes()).unwrap_or(usize::MAX), context.limits.file_bytes);
    if size > limit {
        return Err(Error::past_limit(limit, "bytes in an unpacked image", "save it in 8-bit grey, or crop it"));
    }
    context.budget.check(size)?;
    let channels = decoder.color_type().channel_count().into();
    let mut samples = vec![0; size];
    decoder.read_image(&mut samples).map_err(refusal)?;
    if size > width * height * channels {
        samples = samples.as_chunks().0.iter().map(|&sample| (u16::from_ne_bytes(sample) >> 8) as u8).collect();
    }
    Ok(Image { width, height, channels, samples, warning: None })
}

fn refusal(error: ImageError) -> Error {
    let cause = printable(&error.to_string());
    match error {
        ImageError::Unsupported(_) => Error::new(format!("the image cannot be read: {cause}"), "save it as PGM or PNG"),
        _ => damaged(cause),
    }
}

fn other_format(bytes: &[u8]) -> Error {
    let cause = match image::guess_format(bytes).ok().and_then(|format| format.extensions_str().first()) {
        _ if bytes.is_empty() => return damaged("it is empty"),
        _ if bytes.starts_with(b"version https://git-lfs") => {
            return Error::new("this is a pointer of Git LFS, and not the image itself", "run git lfs pull");
        }
        _ if bytes.starts_with(b"P7") => "the image is a .pam file".to_owned(),
        Some(extension) => format!("the image is a .{extension} file"),
        None => "the format of the image is not recognised".to_owned(),
    };
    Error::new(cause, "save it as PGM, PPM, PBM, PNG or BMP")
}
