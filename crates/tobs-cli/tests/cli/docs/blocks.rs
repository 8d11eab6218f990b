//! Every block of code is run by a test, or listed here with the reason why not.

use std::fs;

use super::page::{Block, Page};
use crate::shell::{Shell, repository};

/// A command or a block that these tests do not run.
struct Unrun {
    page: &'static str,
    beginning: &'static str,
    reason: &'static str,
}

const UNRUN: &[Unrun] = &[
    Unrun {
        page: "README.md",
        beginning: "cargo install --locked --path crates/tobs-cli",
        reason: "`cargo xtask package` installs that crate",
    },
    Unrun { page: "README.md", beginning: "cargo test --workspace", reason: "it runs these tests" },
    Unrun { page: "docs/development.md", beginning: "COMMAND MAP CLOSURES QUERIES", reason: "it is a pattern" },
    Unrun { page: "docs/python.md", beginning: "pip install .", reason: "`cargo xtask python install` installs it" },
    Unrun { page: "docs/lattice.md", beginning: "reached = ", reason: "it is a formula" },
    Unrun {
        page: "docs/performance.md",
        beginning: "cargo xtask bench closures",
        reason: "it needs public maps and another planner",
    },
];

/// Programs that build or fetch, which these tests never start.
const BUILDERS: [&str; 3] = ["cargo", "git", "pip"];

pub(super) fn builds(command: &str) -> bool {
    command.split_whitespace().next().is_some_and(|program| BUILDERS.contains(&program))
}

/// Whether the root of some crate includes the page, so that its Rust examples are doctests.
fn is_doctested(page: &Page) -> bool {
    let roots =
        fs::read_dir(repository().join("crates")).unwrap().map(|entry| entry.unwrap().path().join("src/lib.rs"));
    let line = format!("#[doc = include_str!(\"../../../{}\")]", page.name);
    roots.filter_map(|root| fs::read_to_string(root).ok()).any(|root| root.lines().any(|other| other == line))
}

/// The blocks and the commands of a page that no test runs.
fn unrun(page: &Page) -> Vec<String> {
    let of_block = |block: Block| match &*block.language {
        "console" | "sh" if !block.commands().is_empty() => {
            block.commands().into_iter().filter(|command| builds(command)).collect()
        }
        "json" => Vec::new(),
        // The tests of the Python package run these.
        "pycon" if block.code.starts_with(">>> ") => Vec::new(),
        "rust" if is_doctested(page) => Vec::new(),
        _ => vec![block.code],
    };
    page.blocks().into_iter().flat_map(of_block).collect()
}

#[test]
fn every_block_is_run_or_accounted_for() {
    let mut excuses: Vec<&Unrun> = UNRUN.iter().collect();
    for page in Page::all() {
        for code in unrun(&page) {
            let excuse =
                excuses.iter().position(|excuse| excuse.page == page.name && code.starts_with(excuse.beginning));
            let name = &page.name;
            excuses.remove(excuse.unwrap_or_else(|| {
                panic!("no test runs this in {name}; make it an example that runs, or list it in UNRUN:\n{code}")
            }));
        }
    }
    if let Some(Unrun { page, beginning, reason }) = excuses.first() {
        panic!("{page} no longer has `{beginning}`; take it out of UNRUN, which says: {reason}");
    }
}

#[test]
fn blocks_that_nothing_runs_are_found() {
    let unrun_in = |text: &str| unrun(&Page { name: "docs/new.md".to_owned(), text: text.to_owned() });
    for language in ["", "rust", "rust,ignore", "bash", "console"] {
        assert_eq!(unrun_in(&format!("```{language}\ncode\n```\n")), ["code\n"], "{language}");
    }
    assert_eq!(unrun_in("- A list\n  ```console\n$ tobs\n  ```\n"), ["$ tobs\n"]);
    assert_eq!(unrun_in("```console\n$ tobs sample\n$ cargo bench\nfast\n```\n"), ["cargo bench"]);
}

#[test]
fn shell_blocks_succeed_and_json_blocks_are_scenes() {
    for page in Page::all() {
        let mut shell = Shell::new();
        for block in page.blocks() {
            let commands = match &*block.language {
                "sh" => block.commands(),
                "json" => vec!["tobs plot block.json -o block.svg".to_owned()],
                _ => continue,
            };
            shell = shell.with("block.json", &block.code);
            for command in commands.iter().filter(|command| !builds(command)) {
                shell.output(command);
            }
        }
    }
}
