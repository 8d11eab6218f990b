//! Counts and the user's own text, made fit to be shown.

/// The most letters of a name or a title that are shown.
const MOST_LETTERS: usize = 300;

/// A count with commas between its thousands.
pub(crate) fn count(count: usize) -> String {
    if count < 1000 { count.to_string() } else { format!("{},{:03}", self::count(count / 1000), count % 1000) }
}

/// A count and its noun, as in `1 beam` and `2 beams`.
pub(crate) fn counted(number: usize, noun: &str) -> String {
    format!("{} {noun}{}", count(number), if number == 1 { "" } else { "s" })
}

/// The user's text on one line of bounded length, without the characters that XML forbids.
pub(crate) fn printable(text: &str) -> String {
    let shown = |letter: char| match letter {
        _ if letter.is_whitespace() => ' ',
        '\u{fffe}' | '\u{ffff}' => char::REPLACEMENT_CHARACTER,
        _ if letter.is_control() => char::REPLACEMENT_CHARACTER,
        _ => letter,
    };
    text.chars().take(MOST_LETTERS).map(shown).chain(text.chars().nth(MOST_LETTERS).map(|_| '…')).collect()
}
