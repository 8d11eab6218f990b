//! A shell in an empty folder, with a copy of `examples/` and with `tobs` on its path.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

use tempfile::TempDir;

/// A door that opens at 7, between a start and a goal.
pub(crate) const DOOR: &str = r#"{"start": [0, 0], "goal": [0, 4], "obstacles": [{"id": "door 3", "wall": [-20, 2, 20, 2], "during": [[0, 7]]}]}"#;

pub(crate) fn repository() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

pub(crate) struct Shell {
    folder: TempDir,
}

/// What a command did.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Ran {
    pub(crate) exit: Option<i32>,
    pub(crate) stdout: String,
    pub(crate) stderr: String,
}

impl Shell {
    pub(crate) fn new() -> Shell {
        let shell = Shell { folder: TempDir::new().unwrap() };
        let copied = Command::new("cp").arg("-R").arg(repository().join("examples")).arg(shell.folder.path()).status();
        assert!(copied.unwrap().success());
        shell
    }

    pub(crate) fn with(self, name: &str, content: impl AsRef<[u8]>) -> Shell {
        fs::write(self.folder.path().join(name), content).unwrap();
        self
    }

    pub(crate) fn command(&self, line: &str) -> Command {
        let binaries = Path::new(env!("CARGO_BIN_EXE_tobs")).parent().unwrap();
        let mut command = Command::new("sh");
        command.args(["-c", line]).current_dir(self.folder.path()).stdin(Stdio::null());
        command.env("PATH", format!("{}:{}", binaries.display(), env::var("PATH").unwrap()));
        command.env("COLUMNS", "120").env("NO_COLOR", "1");
        command
    }

    pub(crate) fn run(&self, line: &str) -> Ran {
        let output = self.command(line).output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Ran { exit: output.status.code(), stdout: text(output.stdout), stderr: text(output.stderr) }
    }

    /// The output of a command that must succeed in silence.
    pub(crate) fn output(&self, line: &str) -> String {
        let ran = self.run(line);
        assert_eq!((ran.exit, &*ran.stderr), (Some(0), ""), "{line}");
        ran.stdout
    }

    /// Each command with all that it did, for a snapshot. Standard error is marked with `!`.
    pub(crate) fn transcript(&self, lines: &[&str]) -> String {
        let entry = |line: &&str| {
            let Ran { exit, stdout, stderr } = self.run(line);
            let stderr: String = stderr.lines().map(|line| format!("! {line}").trim_end().to_owned() + "\n").collect();
            format!("$ {line}\n{stderr}{stdout}[exit {}]\n", exit.unwrap())
        };
        lines.iter().map(entry).collect::<Vec<_>>().join("\n")
    }
}
