//! Runs the `$ ` commands in the `console` blocks of the README and the docs, and compares what they print.
//!
//! Each page has one folder, so a command may use the files of those before it. A line `...` stands for any lines.
//! With `INSTA_UPDATE=always`, output that does not match is rewritten.

use std::{env, fs};

use super::blocks::builds;
use super::page::Page;
use crate::shell::Shell;

#[test]
fn the_docs_show_what_their_commands_print() {
    let is_update = env::var("INSTA_UPDATE").is_ok_and(|mode| mode == "always");
    let (mut stale, mut commands) = (Vec::new(), 0);
    for page in Page::all() {
        commands += page.text.matches("\n$ tobs ").count();
        let true_text = refreshed(&page.text);
        if true_text != page.text && is_update {
            fs::write(page.file(), true_text).unwrap();
        } else if true_text != page.text {
            stale.push(page.name);
        }
    }
    assert!(commands > 0, "the docs show no commands");
    assert!(stale.is_empty(), "{stale:?} show stale output; run `cargo xtask snapshots --update`");
}

#[test]
fn only_stale_output_is_rewritten() {
    let page = |output: &str| format!("Text.\n```console\n$ seq 1 \\\n  3\n{output}$ cargo test\nok\n```\n$ prose\n");
    assert_eq!(refreshed(&page("1\n2\n")), page("1\n2\n3\n"));
    assert_eq!(refreshed(&page("...\n2\n")), page("1\n2\n3\n"));
    assert_eq!(refreshed(&page("...\n3\n")), page("...\n3\n"));
}

/// `page` with the true output under each command whose shown output does not match.
fn refreshed(page: &str) -> String {
    let (shell, mut text, mut in_console) = (Shell::new(), String::new(), false);
    let mut lines = page.split_inclusive('\n').peekable();
    while let Some(line) = lines.next() {
        text += line;
        if line.starts_with("```") {
            in_console = line.trim_end() == "```console";
        }
        let Some(mut command) = line.strip_prefix("$ ").filter(|_| in_console).map(str::to_owned) else { continue };
        while let Some(more) = lines.next_if(|_| command.ends_with("\\\n")) {
            text += more;
            command += more;
        }
        let output = std::iter::from_fn(|| lines.next_if(|line| !line.starts_with("$ ") && !line.starts_with("```")));
        let shown: String = output.collect();
        match run(&shell, &command).filter(|printed| !matches(&shown, printed)) {
            Some(printed) => {
                eprintln!("$ {command}--- shown\n{shown}--- printed\n{printed}");
                text += &printed;
            }
            None => text += &shown,
        }
    }
    text
}

/// Both streams of `command`. `None` if it cannot run here: it builds or fetches, or needs a missing program.
fn run(shell: &Shell, command: &str) -> Option<String> {
    let lacks = |program: &str| {
        command.contains(&format!("{program} ")) && shell.run(&format!("command -v {program}")).exit != Some(0)
    };
    if lacks("parallel") || lacks("python3") || builds(command) {
        return None;
    }
    Some(shell.run(&format!("exec 2>&1\n{command}")).stdout)
}

fn matches(shown: &str, printed: &str) -> bool {
    fn lines_match(shown: &[&str], printed: &[&str]) -> bool {
        match shown.iter().position(|line| line.trim() == "...") {
            None => shown == printed,
            Some(gap) => {
                printed.starts_with(&shown[..gap])
                    && (gap..=printed.len()).any(|resume| lines_match(&shown[gap + 1..], &printed[resume..]))
            }
        }
    }
    let [shown, printed] = [shown, printed].map(|text| text.trim_end().lines().map(str::trim_end).collect::<Vec<_>>());
    lines_match(&shown, &printed)
}
