//! Numbers to and from decimal text, never through a float.

use std::fmt;
use std::str::FromStr;

use super::{Number, NumberError};

/// No finite number has more digits than this, counted in picos.
const MOST_DIGITS: i64 = 36;

impl FromStr for Number {
    type Err = NumberError;

    /// Reads `12`, `-0.5`, `+.5`, `3.` or `1.5E-3`, with no spaces around it.
    fn from_str(text: &str) -> Result<Number, NumberError> {
        let (negative, rest) = split_sign(text.as_bytes());
        let (whole, rest) = split_digits(rest);
        let (fraction, rest) = rest.strip_prefix(b".").map_or((&[][..], rest), split_digits);
        if whole.is_empty() && fraction.is_empty() {
            return Err(NumberError::Invalid);
        }
        let picos = match rest {
            [] if whole.len() <= 18 && fraction.len() <= Number::PLACES as usize => {
                let fraction = value(fraction) * 10_u64.pow(Number::PLACES - fraction.len() as u32);
                i128::from(value(whole)) * Number::SCALE + i128::from(fraction)
            }
            [] => scaled(whole, fraction, 0)?,
            [b'e' | b'E', rest @ ..] => scaled(whole, fraction, exponent(rest)?)?,
            _ => return Err(NumberError::Invalid),
        };
        let number = Number::from_picos(if negative { -picos } else { picos });
        if number.is_finite() { Ok(number) } else { Err(NumberError::OutOfRange) }
    }
}

fn split_sign(text: &[u8]) -> (bool, &[u8]) {
    match text {
        [sign @ (b'-' | b'+'), rest @ ..] => (*sign == b'-', rest),
        _ => (false, text),
    }
}

fn split_digits(text: &[u8]) -> (&[u8], &[u8]) {
    text.split_at(text.iter().position(|byte| !byte.is_ascii_digit()).unwrap_or(text.len()))
}

/// The value of at most 19 digits.
fn value(digits: &[u8]) -> u64 {
    digits.iter().fold(0, |sum, digit| 10 * sum + u64::from(digit - b'0'))
}

fn exponent(text: &[u8]) -> Result<i64, NumberError> {
    let (negative, rest) = split_sign(text);
    let (digits @ [_, ..], []) = split_digits(rest) else { return Err(NumberError::Invalid) };
    let size = digits.iter().fold(0, |sum: i64, digit| (10 * sum + i64::from(digit - b'0')).min(1 << 50));
    Ok(if negative { -size } else { size })
}

/// The picos in `whole.fraction` times ten to the `exponent`, with a half rounded away from zero.
fn scaled(whole: &[u8], fraction: &[u8], exponent: i64) -> Result<i128, NumberError> {
    let digits = whole.iter().chain(fraction).map(|digit| i128::from(digit - b'0'));
    let Some(zeros) = digits.clone().position(|digit| digit != 0) else { return Ok(0) };
    let kept = whole.len() as i64 - zeros as i64 + exponent + i64::from(Number::PLACES);
    if kept > MOST_DIGITS {
        return Err(NumberError::OutOfRange);
    }
    let Ok(kept) = usize::try_from(kept) else { return Ok(0) };
    let mut digits = digits.skip(zeros).chain(std::iter::repeat(0));
    let picos = digits.by_ref().take(kept).fold(0, |sum, digit| 10 * sum + digit);
    Ok(picos + i128::from(digits.next() >= Some(5)))
}

impl fmt::Display for Number {
    /// Plain decimal, with no exponent and no trailing zeros. A precision, as in `{:.3}`, is the most places to show.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if *self == Number::NAN {
            return f.pad_integral(true, "", "NaN");
        } else if !self.is_finite() {
            return f.pad_integral(*self > Number::ZERO, "", "inf");
        }
        let places = Number::PLACES as usize;
        let step = 10_u128.pow((places - f.precision().unwrap_or(places).min(places)) as u32);
        let size = self.picos().unsigned_abs();
        let size = if step == 1 { size } else { (size + step / 2) / step * step };

        let mut text = [b'0'; MOST_DIGITS as usize + 2];
        let point = text.len() - places - 1;
        let (whole, fraction) = (size / Number::SCALE as u128, size % Number::SCALE as u128);
        write_digits(&mut text[point + 1..], fraction);
        let first = write_digits(&mut text[..point], whole).min(point - 1);
        text[point] = b'.';
        let text = std::str::from_utf8(&text[first..]).map_err(|_| fmt::Error)?;
        f.pad_integral(self.picos() >= 0 || size == 0, "", text.trim_end_matches('0').trim_end_matches('.'))
    }
}

/// Writes `value` at the end of `text`, and returns where it begins.
fn write_digits(text: &mut [u8], mut value: u128) -> usize {
    let mut first = text.len();
    while value > 0 {
        first -= 1;
        text[first] = b'0' + (value % 10) as u8;
        value /= 10;
    }
    first
}

impl fmt::Debug for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
