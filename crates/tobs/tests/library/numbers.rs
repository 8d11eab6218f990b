//! Exact decimals.

use tobs::{Number, NumberError};
use tobs_testkit::{Rng, cases};

use crate::support::number;

#[test]
fn every_spelling_of_a_decimal_is_read() {
    let spellings = [
        ("+.5", "0.5"),
        ("3.", "3"),
        ("-0", "0"),
        ("007.2500", "7.25"),
        ("1.5E-3", "0.0015"),
        ("12e+2", "1200"),
        ("0.30000000000000004", "0.3"),
        ("0.9999999999999999", "1"),
        ("-5e-13", "-0.000000000001"),
        ("4.9e-13", "0"),
        ("1e-99999999999999999999", "0"),
        ("0e99999999999999999999", "0"),
        ("18446744073709551615", "18446744073709551615"),
        ("-999999999999999999999999.999999999999", "-999999999999999999999999.999999999999"),
    ];
    for (text, plain) in spellings {
        assert_eq!(number(text).to_string(), plain, "{text}");
    }
}

#[test]
fn other_text_is_refused_for_the_right_reason() {
    for text in ["", "-", ".", "e5", "1e", "1e+", "1.2.3", " 1", "1,5", "--1", "0x10", "NaN", "inf", "1e1.5", "１"] {
        assert_eq!(text.parse::<Number>(), Err(NumberError::Invalid), "{text}");
    }
    for text in ["1e24", "-1e300", "1e99999999999999999999", "999999999999999999999999.9999999999995"] {
        assert_eq!(text.parse::<Number>(), Err(NumberError::OutOfRange), "{text}");
    }
}

#[test]
fn text_and_floats_come_back_as_they_went() {
    for seed in 0..cases(5000) {
        let rng = &mut Rng::new(seed);
        let (digits, exponent) = (rng.range(-999_999_999_999_999, 999_999_999_999_999), rng.range(-12, 9));
        let text = format!("{digits}e{exponent}");
        let (exact, float) = (number(&text), text.parse::<f64>().unwrap());
        assert_eq!(exact.picos(), i128::from(digits) * 10_i128.pow((exponent + 12) as u32));
        assert_eq!(number(&exact.to_string()), exact);
        assert_eq!((Number::from(float), exact.to_f64()), (exact, float));
    }
}

#[cfg(feature = "ordered-float")]
#[test]
fn ordered_floats_are_read_as_plain_ones_are() {
    assert_eq!(Number::from(ordered_float::OrderedFloat(0.1_f32)), number("0.1"));
    assert_eq!(Number::from(ordered_float::NotNan::new(0.7).unwrap()), number("0.7"));
}

#[test]
fn width_and_precision_are_honoured() {
    assert_eq!(
        format!("{:.2} {:.2} {:.0} {:.3}", number("2.345"), number("-0.004"), number("99.5"), number("7")),
        "2.35 0 100 7"
    );
    assert_eq!(format!("[{:>6}] [{:<5}]", number("-1.5"), number("10")), "[  -1.5] [10   ]");
}

#[test]
fn arithmetic_is_exact_and_overflows_into_infinity() {
    assert_eq!(number("123456789012.5") * number("-1000000.002"), number("-123456789259413578.025"));
    assert_eq!(number("2") / number("-3"), number("-0.666666666667"));
    assert_eq!(number("9e23") / number("3e22"), number("30"));
    assert_eq!(number("9e23") + number("9e23"), Number::INFINITY);
    assert_eq!(number("9e23") * number("-9e23"), Number::NEG_INFINITY);
    assert_eq!(Number::INFINITY - number("9e23"), Number::INFINITY);
    assert_eq!((Number::ONE / Number::ZERO, Number::from(-1e300)), (Number::INFINITY, Number::NEG_INFINITY));
    for meaningless in [Number::ZERO / Number::ZERO, Number::INFINITY - Number::INFINITY, -Number::from(f64::NAN)] {
        assert!(!meaningless.is_finite() && meaningless.to_f64().is_nan());
    }
}
