//! Uses tobs as a stranger would: from its packages, outside the checkout.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::shell::{self, cargo};

/// What someone who adds only the `tobs` crate must not get with it.
const HEAVY: [&str; 3] = ["clap", "image", "resvg"];
const VERSION: &str = env!("CARGO_PKG_VERSION");

#[derive(clap::Args, Default)]
pub(crate) struct Args {
    /// Install the binary from the last commit, as `cargo install --locked --git` does, and not from the packages
    #[arg(long)]
    git: bool,
}

pub(crate) fn run(args: &Args) -> Result<()> {
    let outside = tempfile::tempdir()?;
    let outside = outside.path();
    unpack_packages(outside)?;
    try_binary(outside, args.git)?;
    try_library(outside)
}

/// Cargo in `folder`. All runs share a target directory, so that dependencies are built once.
fn cargo_in(folder: &Path, words: &str) -> Result<Command> {
    let mut command = cargo(words);
    command.current_dir(folder).env("CARGO_TARGET_DIR", shell::scratch("package")?);
    Ok(command)
}

/// Packages each published crate, unpacks it in `outside`, and writes `patch.toml`, which stands in for crates.io.
fn unpack_packages(outside: &Path) -> Result<()> {
    let names = shell::published_crates()?;
    let mut package = cargo_in(shell::root(), "package --no-verify --allow-dirty")?;
    shell::run(package.args(names.iter().flat_map(|name| ["--package", name])))?;

    let mut patch = String::from("[patch.crates-io]\n");
    for name in names {
        let archive = shell::scratch("package")?.join(format!("package/{name}-{VERSION}.crate"));
        shell::run(Command::new("tar").arg("-xzf").arg(archive).current_dir(outside))?;
        let folder = outside.join(format!("{name}-{VERSION}"));
        for file in ["LICENSE-APACHE", "LICENSE-MIT", "README.md"] {
            let (packed, wanted) = (fs::read(folder.join(file)).ok(), fs::read(shell::root().join(file))?);
            ensure!(packed == Some(wanted), "the package {name} lacks {file}; link to it from crates/{name}");
        }
        patch += &format!("{name} = {{ path = '{}' }}\n", folder.display());
    }
    Ok(fs::write(outside.join("patch.toml"), patch)?)
}

/// Installs `tobs`, and has it solve its own sample.
fn try_binary(outside: &Path, from_git: bool) -> Result<()> {
    let mut install = cargo_in(outside, "install --debug --root installed")?;
    if from_git {
        install.args(["--locked", "--git", &format!("file://{}", shell::root().display()), "tobs-cli"]);
    } else {
        install.args(["--config", "patch.toml", "--path", &format!("tobs-cli-{VERSION}")]);
    }
    shell::run(&mut install)?;
    for words in [&["sample", "-o", "sample.json"][..], &["path", "sample.json"]] {
        shell::run(Command::new(outside.join("installed/bin/tobs")).args(words).current_dir(outside))?;
    }
    Ok(())
}

/// Runs the README's Rust examples in a new crate that depends on `tobs` alone.
fn try_library(outside: &Path) -> Result<()> {
    let readme = fs::read_to_string(shell::root().join("README.md"))?;
    ensure!(readme.contains("```rust"), "the README has no Rust example");
    let user = outside.join("user");
    fs::create_dir_all(user.join("src"))?;
    let manifest = format!("[package]\nname = \"user\"\nedition = \"2024\"\n\n[dependencies]\ntobs = \"{VERSION}\"\n");
    fs::write(user.join("Cargo.toml"), manifest)?;
    fs::write(user.join("README.md"), readme)?;
    fs::write(user.join("src/lib.rs"), "#![doc = include_str!(\"../README.md\")]\n")?;
    shell::run(&mut cargo_in(&user, "test --doc --config ../patch.toml")?)?;

    let tree =
        cargo_in(&user, "tree --prefix none --config ../patch.toml")?.output().context("cannot run cargo tree")?;
    let tree = String::from_utf8(tree.stdout)?;
    let has = |name: &&str| tree.lines().any(|line| line.split(' ').next() == Some(name));
    ensure!(has(&"tobs"), "cargo tree does not list tobs:\n{tree}");
    ensure!(!HEAVY.iter().any(has), "the tobs crate brings one of {HEAVY:?} with it:\n{tree}");
    Ok(())
}
