//! This build beside another `tobs`, on the commands that the sections time anyway.

use std::path::Path;
use std::process::Command;

use super::table::{Table, ratio};

/// `command` with `other` as its program, if its program is `ours`.
pub(super) fn twin(command: &Command, ours: &Path, other: &Path) -> Option<Command> {
    let mut twin = Command::new(other);
    twin.args(command.get_args());
    (command.get_program() == ours).then_some(twin)
}

/// The seconds that the two builds took for one command.
pub(super) struct Pair {
    pub(super) command: String,
    pub(super) ours: f64,
    pub(super) other: f64,
}

/// Prints the ratio of each pair, and their geometric mean.
pub(super) fn print(pairs: &[Pair]) {
    let mut table = Table::new("Time of this build over that of the other", ["Command", "Ratio"]);
    for pair in pairs {
        table.row([pair.command.clone(), ratio(pair.ours, pair.other)]);
    }
    let mean = pairs.iter().map(|pair| (pair.ours / pair.other).ln()).sum::<f64>() / pairs.len() as f64;
    table.row(["geometric mean".to_owned(), ratio(mean.exp(), 1.0)]);
    println!("{table}");
}

/// The arguments of `command`, with each file by its name alone.
pub(super) fn short_name(command: &Command) -> String {
    let word = |word| Path::new(word).file_name().unwrap_or(word).to_string_lossy();
    command.get_args().map(word).collect::<Vec<_>>().join(" ")
}
