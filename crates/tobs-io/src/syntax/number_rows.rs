//! A quick reader for JSON such as `[[1, 2.5, 3], [4, 5, 6]]`, which is nearly all of a scene with long tracks.
//!
//! It knows only short decimals without exponents. At anything else it gives up, and the general reader starts again.

use tobs::Number;

/// The rows of the list at the start of `text`, each made from its `N` numbers, and the length of that list in bytes.
///
/// The result is allocated once, at its final size.
pub(crate) fn read<T, const N: usize>(text: &[u8], make: impl Fn([Number; N]) -> T) -> Option<(Vec<T>, usize)> {
    // A list of numbers ends before the next key or the end of its object, and has a bracket for each row.
    let text = &text[..memchr::memchr2(b'"', b'}', text)?];
    let brackets = memchr::memchr_iter(b'[', text).count();
    let mut rows = Vec::with_capacity(brackets.saturating_sub(1).min(text.len() / (2 * N + 2)));
    let mut rest = text.strip_prefix(b"[")?;
    loop {
        rest = after(b'[', rest)?;
        let mut numbers = [Number::ZERO; N];
        for (index, slot) in numbers.iter_mut().enumerate() {
            (*slot, rest) = number(skip_spaces(rest))?;
            rest = after(if index + 1 < N { b',' } else { b']' }, rest)?;
        }
        rows.push(make(numbers));
        match after(b',', rest) {
            Some(more) => rest = more,
            None => return Some((rows, text.len() - after(b']', rest)?.len())),
        }
    }
}

#[inline]
fn skip_spaces(mut text: &[u8]) -> &[u8] {
    while let [b' ' | b'\n' | b'\t' | b'\r', rest @ ..] = text {
        text = rest;
    }
    text
}

/// What follows `mark`, if that comes next.
#[inline]
fn after(mark: u8, text: &[u8]) -> Option<&[u8]> {
    match skip_spaces(text) {
        [first, rest @ ..] if *first == mark => Some(rest),
        _ => None,
    }
}

/// Reads a number of at most 18 digits, with no more places than a `Number` keeps.
#[inline]
fn number(text: &[u8]) -> Option<(Number, &[u8])> {
    let (sign, text) = text.strip_prefix(b"-").map_or((1, text), |size| (-1, size));
    let (mut value, whole_digits) = append_digits(0, text);
    if whole_digits == 0 || whole_digits > 1 && text[0] == b'0' {
        return None;
    }
    let (mut rest, mut places) = (&text[whole_digits..], 0);
    if let [b'.', fraction @ ..] = rest {
        (value, places) = append_digits(value, fraction);
        rest = Some(&fraction[places..]).filter(|_| places > 0)?;
    }
    let picos_per_step = *PICOS_PER_STEP.get(places).filter(|_| whole_digits + places <= 18)?;
    Some((Number::from_picos(i128::from(sign * value) * i128::from(picos_per_step)), rest))
}

/// What the last digit of a number is worth, by the number of its places.
const PICOS_PER_STEP: [i64; Number::PLACES as usize + 1] = {
    let (mut table, mut places) = ([0; Number::PLACES as usize + 1], 0);
    while places <= Number::PLACES {
        table[places as usize] = 10_i64.pow(Number::PLACES - places);
        places += 1;
    }
    table
};

/// `value` with the digits at the start of `text` after it, and how many those are. The caller checks for overflow.
#[inline]
fn append_digits(mut value: i64, text: &[u8]) -> (i64, usize) {
    let mut count = 0;
    while let Some(digit @ b'0'..=b'9') = text.get(count) {
        value = value.wrapping_mul(10).wrapping_add(i64::from(digit - b'0'));
        count += 1;
    }
    (value, count)
}
