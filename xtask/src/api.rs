//! A snapshot of the public API of each published library, so that no change to it goes unnoticed.

use std::fs;

use anyhow::{Context, Result, ensure};

use crate::shell::{self, cargo};

#[derive(clap::Args, Default)]
pub(crate) struct Args {
    /// Write today's API over the snapshots in api/; review the change with `git diff`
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
        if args.update {
            fs::create_dir_all(shell::root().join("api"))?;
            fs::write(file, now)?;
        } else if !stored.lines().eq(now.lines()) {
            print_missing('-', &stored, &now);
            print_missing('+', &now, &stored);
            changed.push(name);
        }
    }
    ensure!(
        changed.is_empty(),
        "the public API of {changed:?} has changed. Lines marked - may break users; if all is as meant, run \
         `cargo xtask api --update`"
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

fn print_missing(mark: char, these: &str, from: &str) {
    let known: std::collections::HashSet<&str> = from.lines().collect();
    these.lines().filter(|line| !known.contains(line)).for_each(|line| eprintln!("{mark} {line}"));
}
