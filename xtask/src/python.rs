//! The Python package: its checks, its installation as a stranger would do it, and its benchmark.

use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};

use crate::shell::{self, cargo};

/// Where the package's Python code is, and where the extension module is put beside it.
const SOURCE: &str = "crates/tobs-py/python";
const REQUIREMENTS: &str = "xtask/python/requirements.txt";
const MATURIN: &str = "maturin==1.16.0";
const RIVAL: &str = "w9-pathfinding==0.1.3";

#[derive(clap::Subcommand)]
pub(crate) enum Task {
    /// Build the module, and run ruff, mypy, stubtest and pytest
    Check,
    /// Install from a wheel, a source distribution and the last commit, and plan with each outside the checkout
    Install {
        /// Build as users do, with full optimisation, which takes far longer
        #[arg(long)]
        release: bool,
    },
    /// Time a batch through NumPy beside `tobs batch`
    Bench {
        /// Moving AI maps, each with NAME.closures.csv and NAME.queries.csv beside NAME.map
        #[arg(required = true)]
        maps: Vec<PathBuf>,
        /// Time the package beside w9-pathfinding instead, which needs a C++ compiler
        #[arg(long)]
        rival: bool,
    },
}

pub(crate) fn run(task: &Task) -> Result<()> {
    match task {
        Task::Check => check(),
        Task::Install { release } => install(*release),
        Task::Bench { maps, rival } => bench(maps, *rival),
    }
}

/// A virtual environment.
struct Environment(PathBuf);

impl Environment {
    fn new(folder: PathBuf) -> Result<Environment> {
        if !folder.join("bin/pip").exists() {
            shell::run(Command::new("python3").args(["-m", "venv"]).arg(&folder))?;
        }
        Ok(Environment(folder))
    }

    /// The one with the pinned tools, which is kept from run to run.
    fn with_tools() -> Result<Environment> {
        let tools = Environment::new(shell::scratch("python")?)?;
        shell::run(tools.pip_install().arg("--requirement").arg(shell::root().join(REQUIREMENTS))).map(|()| tools)
    }

    fn command(&self, program: &str) -> Command {
        Command::new(self.0.join("bin").join(program))
    }

    fn pip_install(&self) -> Command {
        let mut pip = self.command("pip");
        pip.args(["install", "--quiet", "--no-compile"]);
        pip
    }

    /// Its Python with the space-separated `words`, in the root of the workspace and with the package from there.
    fn python(&self, words: &str) -> Command {
        let (mut python, source) = (self.command("python"), shell::root().join(SOURCE));
        python.args(words.split_whitespace()).current_dir(shell::root());
        python.env("PYTHONPATH", &source).env("MYPYPATH", &source);
        python
    }
}

/// Puts the extension module that cargo has built in this `profile` into the package.
fn place_module(profile: &str) -> Result<()> {
    let built = shell::target()?.join(profile).join(format!("{DLL_PREFIX}tobs_py{DLL_SUFFIX}"));
    let module = shell::root().join(SOURCE).join("tobs/_native.abi3.so");
    // To write over a module that some interpreter has loaded would crash that one.
    let _ = fs::remove_file(&module);
    fs::copy(&built, module).map(drop).with_context(|| format!("cannot copy {}", built.display()))
}

/// The tools, with the package in the dev profile.
fn development() -> Result<Environment> {
    // With the examples, every crate has the features that it has in the tests. So after those, little is left to build.
    shell::run(&mut cargo("build --workspace --lib --examples"))?;
    place_module("debug")?;
    Environment::with_tools()
}

pub(crate) fn check() -> Result<()> {
    let tools = development()?;
    let checks =
        ["-m ruff format --check", "-m ruff check", "-m mypy", "-m mypy.stubtest tobs._native", "-m pytest -q"];
    let outcomes: Vec<Result<()>> = checks.iter().map(|words| shell::run(&mut tools.python(words))).collect();
    outcomes.into_iter().collect()
}

/// Runs the conformance `cases` through the package, with the `trips` of another folder.
pub(crate) fn conform(cases: &Path, trips: &Path) -> Result<()> {
    shell::run(development()?.python("xtask/python/conformance.py").arg(cases).arg(trips))
}

fn bench(maps: &[PathBuf], has_rival: bool) -> Result<()> {
    shell::run(&mut cargo("build --release --package tobs-py --package tobs-cli"))?;
    place_module("release")?;
    let tools = Environment::with_tools()?;
    let mut script = tools.python("xtask/python/bench.py");
    if has_rival {
        shell::run(tools.pip_install().arg(RIVAL))?;
        script.arg("--rival");
    } else {
        script.arg("--tobs").arg(shell::target()?.join("release/tobs"));
    }
    shell::run(script.args(maps.iter().map(std::path::absolute).collect::<Result<Vec<_>, _>>()?))
}

fn install(is_release: bool) -> Result<()> {
    let outside = tempfile::tempdir()?;
    let (outside, target) = (outside.path(), shell::scratch("python-install")?);
    let profile = if is_release { "release" } else { "dev" };
    // All builds share their dependencies. Our own crates are built anew each time, or a missing file would not show.
    let build = |command: &mut Command| {
        forget_own_crates(&target.join(if is_release { "release" } else { "debug" }))?;
        command.env("CARGO_TARGET_DIR", &target).env("CARGO_PROFILE_DEV_OPT_LEVEL", "0");
        shell::run(command.env("MATURIN_PEP517_ARGS", format!("--profile {profile}")))
    };

    let builder = Environment::new(outside.join("builder"))?;
    shell::run(builder.pip_install().arg(MATURIN))?;
    let packed = |words: &[&str]| -> Result<PathBuf> {
        let folder = outside.join(format!("made-by-{}", words[0]));
        build(builder.command("maturin").args(words).arg("--out").arg(&folder).current_dir(shell::root()))?;
        Ok(fs::read_dir(&folder)?.next().context("maturin has made no file")??.path())
    };
    let sources = [
        ("sdist", packed(&["sdist"])?),
        ("wheel", packed(&["build", "--locked", "--profile", profile])?),
        ("git", format!("git+file://{}", shell::root().display()).into()),
    ];

    for file in ["examples/lab.yaml", "examples/lab.pgm", "examples/lab-doors.csv", "xtask/python/installed.py"] {
        fs::copy(shell::root().join(file), outside.join(Path::new(file).file_name().unwrap_or_default()))?;
    }
    for (name, source) in sources {
        let user = Environment::new(outside.join(name))?;
        build(user.pip_install().arg(source).current_dir(outside))?;
        shell::run(user.command("python").args(["-I", "installed.py"]).current_dir(outside))?;
    }
    Ok(())
}

/// Makes cargo build the crates of the workspace again in the folder of this `profile`.
fn forget_own_crates(profile: &Path) -> Result<()> {
    for entry in fs::read_dir(profile.join(".fingerprint")).into_iter().flatten() {
        let entry = entry?;
        if entry.file_name().to_string_lossy().starts_with("tobs-") {
            fs::remove_dir_all(entry.path())?;
        }
    }
    Ok(())
}
