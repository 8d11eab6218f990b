//! The units that people write after a number or in the title of a column.

use tobs::Number;

/// The seconds in a unit of time, which is given in small letters.
pub(crate) fn seconds_in(unit: &str) -> Option<Number> {
    let fraction = |parts: i128| Number::from_picos(Number::ONE.picos() / parts);
    Some(match unit {
        "ns" | "nsec" | "nanos" | "nanoseconds" => fraction(1_000_000_000),
        "us" | "µs" | "μs" | "usec" | "micros" | "microseconds" => fraction(1_000_000),
        "ms" | "msec" | "millis" | "millisecond" | "milliseconds" => fraction(1000),
        "s" | "sec" | "secs" | "sek" | "second" | "seconds" => Number::ONE,
        "m" | "min" | "mins" | "minute" | "minutes" | "minuten" => 60.into(),
        "h" | "hr" | "hrs" | "hour" | "hours" | "std" => 3600.into(),
        "d" | "days" => 86_400.into(),
        _ => return None,
    })
}

/// The symbol of a unit of length, which is given in small letters.
pub(crate) fn length_symbol(unit: &str) -> Option<&'static str> {
    Some(match unit {
        "mm" | "millimetres" | "millimeters" => "mm",
        "cm" | "centimetres" | "centimeters" => "cm",
        "dm" => "dm",
        "m" | "metre" | "metres" | "meter" | "meters" => "m",
        "km" => "km",
        "in" | "inch" | "inches" => "in",
        "ft" | "feet" => "ft",
        "yd" | "yards" => "yd",
        "px" | "pixel" | "pixels" => "px",
        _ => return None,
    })
}
