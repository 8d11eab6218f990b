//! Times of day such as `8:00` and `8am`, and lengths of time such as `90 s`.

use tobs::Number;

use crate::syntax::unit::seconds_in;

/// The seconds in a day.
pub(crate) const DAY: i64 = 86_400;

/// The value of one to `most` digits.
pub(super) fn digits(text: &str, most: usize) -> Option<i64> {
    (text.len() <= most && text.bytes().all(|byte| byte.is_ascii_digit())).then(|| text.parse().ok())?
}

/// The seconds since midnight in `8:00`, `08:01:30.5`, `8am`, `8.30 p.m.`, `8h30`, `8 Uhr` or `noon`.
///
/// Hours may count on past midnight.
pub(super) fn time_of_day(text: &str) -> Option<Number> {
    let (figures, word) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let figures = figures.trim_end();
    if word.is_empty() {
        return figures.contains(':').then(|| hours_minutes_seconds(figures, ':'))?;
    }
    let word: String = word.chars().filter(|&c| c != '.' && !c.is_whitespace()).flat_map(char::to_lowercase).collect();
    let with_any_mark = || hours_minutes_seconds(figures, if figures.contains(':') { ':' } else { '.' });
    let noon = Number::from(DAY / 2);
    let on_a_dial = || {
        let time = with_any_mark().filter(|&time| Number::from(3600) <= time && time < noon + 3600.into())?;
        Some(if time < noon { time } else { time - noon })
    };
    match word.as_str() {
        "noon" if figures.is_empty() => Some(noon),
        "midnight" if figures.is_empty() => Some(Number::ZERO),
        "am" => on_a_dial(),
        "pm" => on_a_dial().map(|time| time + noon),
        "uhr" => with_any_mark(),
        // With a point, as in `1.25 h`, the figures are a decimal number of hours.
        "h" | "hrs" if figures.contains(':') => with_any_mark(),
        _ => hours_minutes_seconds(&format!("{figures}:{}", word.strip_prefix('h')?), ':'),
    }
}

/// The time after a date, which may also be `1200`, `120030` or `12.00`.
pub(super) fn time_after_date(text: &str) -> Option<Number> {
    let leading_digits = text.bytes().take_while(u8::is_ascii_digit).count();
    let time = match leading_digits {
        4 if text.len() == 4 => time_of_day(&format!("{}:{}", &text[..2], &text[2..])),
        6 => time_of_day(&format!("{}:{}:{}", &text[..2], &text[2..4], &text[4..])),
        _ => time_of_day(text).or_else(|| text.contains('.').then(|| hours_minutes_seconds(text, '.'))?),
    };
    time.filter(|&time| time <= DAY.into())
}

/// Reads hours, then optional minutes and seconds of two digits each, with `mark` between them.
fn hours_minutes_seconds(text: &str, mark: char) -> Option<Number> {
    let sixtieths = |field: &str| digits(field, 2).filter(|&value| field.len() == 2 && value < 60);
    let mut fields = text.splitn(3, mark);
    let (hours, minutes) = (digits(fields.next()?, 9)?, sixtieths(fields.next().unwrap_or("00"))?);
    let seconds = fields.next().unwrap_or("00");
    let (seconds, fraction) = seconds.split_once(['.', ',']).unwrap_or((seconds, ""));
    let whole = Number::from(3600 * hours + 60 * minutes + sixtieths(seconds)?);
    if fraction.is_empty() {
        return Some(whole);
    }
    let fraction = fraction.bytes().all(|byte| byte.is_ascii_digit()).then(|| format!("0.{fraction}"))?;
    Some(whole + fraction.parse().ok()?)
}

/// The seconds in `90 s`, `1.5 h`, `1h 30min` or the ISO form `PT1H30M`.
pub(super) fn length_of_time(text: &str) -> Option<Number> {
    let text = text.to_lowercase();
    let (days, time) = text.strip_prefix('p').map_or(("", &*text), |iso| iso.split_once('t').unwrap_or((iso, "")));
    // Before the T of the ISO form, M is months.
    if days.contains('m') || days.is_empty() && time.is_empty() {
        return None;
    }
    let (mut rest, mut total) = (&*format!("{days}{time}"), Number::ZERO);
    while !rest.is_empty() {
        let (figures, after) = rest.split_at(rest.find(char::is_alphabetic)?);
        let (unit, after) = after.split_at(after.find(|c: char| !c.is_alphabetic()).unwrap_or(after.len()));
        // `1,500 ms` could be a thousand and a half, or one and a half.
        let figures =
            Some(figures.trim()).filter(|figures| figures.rsplit_once(',').is_none_or(|at| at.1.len() != 3))?;
        let amount = figures.replace(',', ".").parse::<Number>().ok().filter(|&amount| amount >= Number::ZERO)?;
        total = total + amount * seconds_in(unit)?;
        rest = after;
    }
    total.is_finite().then_some(total)
}
