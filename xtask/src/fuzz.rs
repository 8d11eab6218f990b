//! Coverage-guided fuzzing with libFuzzer, on the stable toolchain. It needs a C++ compiler.

use std::process::Command;

use anyhow::{Context, Result};
use clap::ValueEnum;

use crate::shell::{self, cargo};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The targets to run, one after another [default: all]
    targets: Vec<Target>,
    /// How long each target runs
    #[arg(long, default_value_t = 600)]
    seconds: u32,
}

#[derive(Clone, Copy, ValueEnum)]
enum Target {
    /// Scenes in every format, read, written, read again and solved
    Scenes,
    /// Queries, trips, points, paths and times
    Questions,
    /// Saved maps with changed fields and valid checksums
    Map,
}

/// The counters and the traced comparisons that guide libFuzzer, and checks that turn a wrong value into a panic.
const FLAGS: &str = "--cfg fuzzing -C passes=sancov-module -C llvm-args=-sanitizer-coverage-level=4 \
    -C llvm-args=-sanitizer-coverage-inline-8bit-counters -C llvm-args=-sanitizer-coverage-pc-table \
    -C llvm-args=-sanitizer-coverage-trace-compares -C debug-assertions -C overflow-checks";

pub(crate) fn run(args: &Args) -> Result<()> {
    // With an explicit target, the flags do not reach build scripts and macros, which have no fuzzer to link to.
    let host = String::from_utf8(Command::new("rustc").args(["--print", "host-tuple"]).output()?.stdout)?;
    let mut build = cargo("build --package tobs-fuzz --features libfuzzer --bins --target");
    shell::run(build.arg(host.trim()).env("RUSTFLAGS", FLAGS))?;
    let programs = shell::target()?.join(host.trim()).join("debug");
    for target in if args.targets.is_empty() { Target::value_variants() } else { &args.targets } {
        let name = target.to_possible_value().context("a target has no name")?.get_name().to_owned();
        let mut fuzzer = Command::new(programs.join(format!("fuzz-{name}")));
        // libFuzzer adds to the first folder, and saves a failing input in the current one.
        let findings = shell::scratch(&format!("fuzz/{name}"))?;
        fuzzer.current_dir(&findings).arg(shell::scratch(&format!("fuzz/{name}/corpus"))?);
        fuzzer.args(["examples", "fuzz/seeds"].map(|seeds| shell::root().join(seeds)));
        fuzzer.arg(format!("-dict={}", shell::root().join("fuzz/words.dict").display()));
        fuzzer.arg(format!("-max_total_time={}", args.seconds));
        fuzzer.args([
            "-max_len=4096",
            "-timeout=10",
            "-rss_limit_mb=1024",
            "-verbosity=0",
            "-print_funcs=0",
            "-print_final_stats=1",
        ]);
        shell::run(&mut fuzzer).with_context(|| format!("the failing input is in {}", findings.display()))?;
    }
    Ok(())
}
