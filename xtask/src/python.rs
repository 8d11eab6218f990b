//! Lints and type checks for the Python programs in `examples`.

use std::process::Command;

use anyhow::Result;

use crate::shell;

const TOOLS: [&str; 2] = ["ruff==0.14.0", "mypy==1.18.2"];

pub(crate) fn run() -> Result<()> {
    let environment = shell::scratch("python")?;
    let tool = |name: &str| {
        let mut command = Command::new(environment.join("bin").join(name));
        command.current_dir(shell::root());
        command
    };
    shell::run(Command::new("python3").args(["-m", "venv"]).arg(&environment))?;
    shell::run(tool("pip").args(["install", "--quiet"]).args(TOOLS))?;
    shell::run(tool("ruff").args(["check", "--no-cache", "examples"]))?;
    shell::run(tool("mypy").args(["--strict", "--cache-dir"]).arg(environment.join("cache")).arg("examples"))
}
