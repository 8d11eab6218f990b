//! Files that are compressed with gzip.

use std::io::{self, Read};

use flate2::bufread::MultiGzDecoder;

use crate::context::Context;
use crate::error::{Error, Result};

/// A file that unpacks to more than this is measured first and unpacked again, so that refusing it takes little memory.
const UNPACKED_AT_ONCE: usize = 32 << 20;

pub(crate) fn is_packed(bytes: &[u8]) -> bool {
    bytes.starts_with(&[0x1f, 0x8b])
}

pub(crate) fn unpack(packed: &[u8], context: &Context) -> Result<Vec<u8>> {
    let (mut stream, mut bytes) = (MultiGzDecoder::new(packed), Vec::new());
    let first_part = UNPACKED_AT_ONCE.min(context.limits.file_bytes);
    stream.by_ref().take(first_part as u64).read_to_end(&mut bytes).map_err(damaged)?;
    let size = measure(stream, bytes.len(), context, damaged)?;
    if size > bytes.len() {
        drop(bytes);
        context.budget.check(size)?;
        bytes = Vec::with_capacity(size + 1);
        MultiGzDecoder::new(packed).read_to_end(&mut bytes).map_err(damaged)?;
    }
    Ok(bytes)
}

/// Adds the length of `stream` to `size`, without keeping its bytes. Stops as soon as the sum passes the limit.
pub(crate) fn measure(
    mut stream: impl Read,
    mut size: usize,
    context: &Context,
    damaged: impl Fn(io::Error) -> Error,
) -> Result<usize> {
    let mut piece = vec![0; 1 << 16];
    loop {
        match stream.read(&mut piece).map_err(&damaged)? {
            0 => return Ok(size),
            length => size += length,
        }
        check_unpacked_size(size, context)?;
        context.budget.check(0)?;
    }
}

pub(crate) fn check_unpacked_size(size: usize, context: &Context) -> Result<()> {
    let limit = context.limits.file_bytes;
    if size > limit {
        return Err(Error::past_limit(limit, "bytes in a file once it is unpacked", "split it into several files"));
    }
    Ok(())
}

fn damaged(error: io::Error) -> Error {
    Error::new(format!("the gzip file is damaged or cut short: {error}"), "compress or copy it again")
}
