//! Repairs to the words of the command line, for what people type and clap would refuse.

use std::env;
use std::ffi::OsString;
use std::path::Path;

use tobs_io::{Time, parse_point, parse_stop};

/// The words that this process was started with, repaired.
pub(crate) fn words() -> Vec<OsString> {
    mark_negative_points(join_split_values(env::args_os()))
}

/// Joins a value that the shell split at a space, as in `--from 3, 4` or `--depart 2026-12-21 8:00 PM`.
fn join_split_values(words: impl Iterator<Item = OsString>) -> Vec<OsString> {
    let mut joined: Vec<OsString> = Vec::new();
    for word in words {
        if let [.., flag, value] = joined.as_mut_slice()
            && let (Some(flag), Some(first), Some(second)) = (flag.to_str(), value.to_str(), word.to_str())
            && let whole = format!("{first} {second}")
            && is_split(flag, first, &whole)
            && !Path::new(second).exists()
        {
            *value = whole.into();
        } else {
            joined.push(word);
        }
    }
    joined
}

/// Whether `whole` is one value for `flag`, of which `first` is only the beginning.
fn is_split(flag: &str, first: &str, whole: &str) -> bool {
    match flag {
        "--from" | "--to" | "--robot" => parse_point(whole).is_ok() && parse_point(first).is_err(),
        "--via" => first.ends_with(',') || parse_stop(whole).is_ok() && parse_stop(first).is_err(),
        "--depart" | "--arrive-by" => whole.parse::<Time>().is_ok(),
        _ => false,
    }
}

/// Puts a space before each point of a `query` that starts with a minus, which would otherwise be taken for a flag.
fn mark_negative_points(mut words: Vec<OsString>) -> Vec<OsString> {
    if words.get(1).is_some_and(|command| command == "query") {
        for word in &mut words {
            if let Some(point) = word.to_str().filter(|text| text.starts_with('-') && parse_point(text).is_ok()) {
                *word = format!(" {point}").into();
            }
        }
    }
    words
}
