//! A snapshot of the public API of each published library, so that no change to it goes unnoticed.

use std::collections::HashSet;
use std::fs;

use anyhow::{Context, Result, ensure};

use crate::shell::{self, cargo};

#[derive(clap::Args, Default)]
pub(crate) struct Args {
    /// Add the new lines to the snapshots in api/. A line that is lost stays an error
    #[arg(long)]
    update: bool,
}

pub(crate) fn run(args: &Args) -> Result<()> {
    let is_library = |name: &String| shell::root().join("crates").join(name).join("src/lib.rs").exists();
    let libraries: Vec<String> = shell::published_crates()?.into_iter().filter(is_library).collect();
    // Only unstable rustdoc writes JSON. Build scripts notice the switch, so this gets a target directory of its own.
    let target = shell::scratch("api")?;
    shell::run(
        cargo("doc --lib --no-deps --all-features")
            .args(libraries.iter().flat_map(|name| ["--package", name]))
            .env("CARGO_TARGET_DIR", &target)
            .env("RUSTC_BOOTSTRAP", "1")
            .env("RUSTDOCFLAGS", "-Z unstable-options --output-format json"),
    )?;

    let mut changed = Vec::new();
    for name in libraries {
        let api = public_api::Builder::from_rustdoc_json(target.join(format!("doc/{}.json", name.replace('-', "_"))))
            .omit_blanket_impls(true)
            .build()
            .context("cannot read rustdoc's JSON; run this task with the `rust-version` of Cargo.toml")?;
        let now = condensed(&api.to_string());
        let file = shell::root().join(format!("api/{name}.txt"));
        let stored = fs::read_to_string(&file).unwrap_or_default();
        let (lost, new) = (missing(&stored, &now), missing(&now, &stored));
        if args.update && lost.is_empty() {
            fs::create_dir_all(shell::root().join("api"))?;
            fs::write(file, merged(&stored, &now))?;
        } else if !lost.is_empty() || !new.is_empty() {
            lost.iter().for_each(|line| eprintln!("- {line}"));
            new.iter().for_each(|line| eprintln!("+ {line}"));
            changed.push(name);
        }
    }
    ensure!(
        changed.is_empty(),
        "the public API of {changed:?} has changed. Bring back the lines marked -, which users may rely on; to keep \
         those marked +, run `cargo xtask api --update`"
    );
    Ok(())
}

/// Leaves out what only repeats other lines, and the auto traits other than `Send` and `Sync`.
fn condensed(api: &str) -> String {
    const IMPLIED: [&str; 4] = ["::Freeze for", "Unpin for", "UnwindSafe for", "::StructuralPartialEq for"];
    let mut in_trait_impl = false;
    let kept = api.lines().filter(|line| {
        let is_member = line.starts_with("pub fn ") && in_trait_impl;
        if !is_member && !line.starts_with("pub type ") {
            in_trait_impl = line.starts_with("impl") && line.contains(" for ");
        }
        !is_member && !IMPLIED.iter().any(|implied| line.contains(implied))
    });
    kept.flat_map(|line| [line, "\n"]).collect()
}

/// The lines of `these` that `from` lacks.
fn missing<'a>(these: &'a str, from: &str) -> Vec<&'a str> {
    let known: HashSet<&str> = from.lines().collect();
    these.lines().filter(|line| !known.contains(line)).collect()
}

/// `stored` with each new line of `now` after the line that it follows there. No stored line moves.
fn merged(stored: &str, now: &str) -> String {
    let (mut lines, mut next): (Vec<&str>, usize) = (stored.lines().collect(), 0);
    for line in now.lines() {
        next = 1 + lines.iter().position(|known| *known == line).unwrap_or_else(|| {
            lines.insert(next, line);
            next
        });
    }
    lines.iter().flat_map(|line| [line, "\n"]).collect()
}

#[cfg(test)]
mod tests {
    #[test]
    fn an_update_only_adds_lines() {
        assert_eq!(super::merged("a\nb\nc\n", "a\nc\nd\nb\ne\n"), "a\nb\ne\nc\nd\n");
    }
}
