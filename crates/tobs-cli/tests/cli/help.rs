use insta::assert_snapshot;

use crate::shell::Shell;

fn commands(shell: &Shell) -> Vec<String> {
    let help = shell.output("tobs --help");
    let lines = help.lines().skip_while(|line| *line != "Commands:").skip(1).take_while(|line| !line.is_empty());
    lines.map(|line| line.split_whitespace().next().unwrap().to_owned()).filter(|name| name != "help").collect()
}

/// Flags are released for ever, so a change to them shows here.
#[test]
fn every_command_has_its_flags_and_an_example() {
    let shell = Shell::new();
    assert_snapshot!("tobs", shell.output("tobs --help"));
    for command in commands(&shell) {
        let help = shell.output(&format!("tobs {command} --help"));
        let (_, examples) = help.split_once("\nExample").expect(&command);
        assert!(examples.contains(&format!("tobs {command} ")), "{help}");
        assert_snapshot!(command, help);
    }
}

#[test]
fn every_command_has_a_manual_page_and_completions() {
    let shell = Shell::new();
    shell.output("tobs man --dir man1");
    let scripts = ["bash", "zsh", "fish"].map(|name| shell.output(&format!("tobs completions {name}")));
    assert!(shell.output("tobs man").contains(".TH tobs 1"));
    for command in commands(&shell) {
        assert!(shell.output(&format!("cat man1/tobs-{command}.1")).contains(".SH SYNOPSIS"));
        assert!(scripts.iter().all(|script| script.contains(&command)));
    }
}

#[test]
fn the_version_is_that_of_the_package() {
    assert_eq!(Shell::new().output("tobs --version"), concat!("tobs ", env!("CARGO_PKG_VERSION"), "\n"));
}
