//! No command loses a file, whatever its output is called and wherever that leads.

use crate::shell::{DOOR, Shell};

const DOORS: &str = "x1,y1,x2,y2,disappear\n-9,3,9,3,12\n";

fn site() -> Shell {
    let shell = Shell::new().with("door.json", DOOR).with("doors.csv", DOORS).with("route.csv", "x,y,t\n0,0,0\n");
    shell.output("mv examples/lab.yaml examples/lab.pgm . && rm -r examples");
    shell
}

/// Asserts that `line` is refused with these `words`, and that it leaves every file as it was.
#[track_caller]
fn assert_refused(shell: &Shell, line: &str, words: &str) {
    const LISTING: &str = "ls -AR; find . -type f ! -name copy -exec cksum {} + | sort";
    let (before, ran) = (shell.output(LISTING), shell.run(line));
    assert!(ran.exit == Some(2) && ran.stderr.contains(words), "{line}: {ran:?}");
    assert_eq!(shell.output(LISTING), before, "{line}");
}

#[test]
fn no_input_is_written_over_by_any_name() {
    for (input, command) in [
        ("door.json", "map door.json -o"),
        ("doors.csv", "map door.json --obstacles doors.csv -o"),
        ("lab.pgm", "map lab.yaml --from 1,1 -o lab.tobsmap --faces"),
        ("doors.csv", "plot door.json --obstacles doors.csv --format svg -o"),
        ("saved", "plot saved --format svg -o"),
    ] {
        let shell = site();
        shell.output(&format!(
            "tobs map door.json -o saved; mkdir in; ln -s {input} soft; ln {input} hard; ln -s . here"
        ));
        for name in ["{}", "./{}", "in/../{}", "\"$PWD/{}\"", "here/{}", "soft", "hard", "/dev/stdout >> {}", "- >> {}"]
        {
            assert_refused(&shell, &format!("tobs {command} {}", name.replace("{}", input)), "reads this file");
        }
    }
}

#[test]
fn a_picture_or_an_answer_does_not_go_to_an_input() {
    let shell = site();
    shell.output("ln -s doors.csv doors.svg; ln route.csv route.svg; ln -s lab.pgm lab.png");
    shell.output("tobs map door.json -o saved; printf 'from_x,from_y,to_x,to_y\\n0,0,0,4\\n' > jobs.csv");
    for line in [
        "tobs path door.json --obstacles doors.csv --plot doors.svg",
        "tobs path lab.yaml --from 1,1 --to 1,1 --plot lab.png",
        "tobs path door.json >> door.json",
        "tobs batch door.json jobs.csv --format csv >> jobs.csv",
        "tobs query saved 0,4 >> saved",
        "tobs query saved --points route.csv >> route.csv",
        "tobs check door.json route.csv --plot route.svg",
        "tobs check door.json route.csv --format csv >> route.csv",
        "tobs check door.json - --plot route.svg < route.csv",
        "tobs map - -o door.json < door.json",
        "tobs map /dev/stdin -o door.json < door.json",
        "tobs map door.json --obstacles - -o doors.csv < doors.csv",
    ] {
        assert_refused(&shell, line, "reads this file");
    }
}

#[test]
fn convert_rewrites_a_scene_file_in_place_and_nothing_else() {
    let shell = site().with("site.json", r#"{"type": "LineString", "coordinates": [[0, 0], [900, 0]]}"#);
    shell.output("cp door.json more.json; cp doors.csv doors.txt");
    for flags in [
        "door.json --obstacles more.json -o more.json",
        "door.json --obstacles door.json -o door.json",
        "site.json -o site.json",
        "- -o site.json < site.json",
        "doors.txt -o doors.txt",
        "lab.yaml -o lab.yaml",
        "door.json >> door.json",
        "door.json -o /dev/stdout >> door.json",
    ] {
        assert_refused(&shell, &format!("tobs convert {flags}"), "reads this file");
    }
    for (flags, speed) in [("door.json -o ./door.json", 2), ("- -o door.json < door.json", 3)] {
        let scene = shell.output(&format!("tobs convert {flags} --speed {speed} && cat door.json"));
        assert!(scene.contains(&format!("\"speed\": {speed}")) && scene.contains("door 3"), "{scene}");
    }
}

#[test]
fn two_outputs_are_never_one_file() {
    let shell = site().with("old", "old").with("old.svg", "old");
    shell.output("ln old hard; ln -s new dangling");
    for flags in [
        "map door.json -o new --faces ./new",
        "map door.json -o new --faces dangling",
        "map door.json -o old --faces hard",
        "map door.json -o old --faces - >> old",
        "map door.json -o - --faces -",
        "map door.json -o - --faces /dev/stdout",
        "path door.json --plot old.svg >> old.svg",
    ] {
        assert_refused(&shell, &format!("tobs {flags}"), "the same file");
    }
    shell.output("tobs map door.json -o /dev/null --faces /dev/null");
}

#[test]
fn a_file_that_is_already_open_is_added_to() {
    let (shell, schema) = (site(), site().output("tobs schema"));
    for flags in ["/dev/stdout >> log", "/dev/stderr 2>> log", "/dev/fd/3 3>> log", "link >> log"] {
        let line = format!("ln -sf /dev/stdout link; echo first > log; tobs schema -o {flags}; cat log");
        assert_eq!(shell.output(&line), format!("first\n{schema}"), "{flags}");
    }
    let between = shell.output("{ echo first; tobs schema -o /dev/stdout; echo last; } > log; cat log");
    assert_eq!(between, format!("first\n{schema}last\n"));
    assert_refused(&shell, "tobs schema -o /dev/stdin < log", "cannot be written");
}

#[test]
fn a_link_stays_a_link_and_a_file_keeps_its_permissions() {
    let shell = site();
    let mode = |file: &str| shell.output(&format!("ls -l {file} | cut -c-10"));
    shell.output("umask 022; mkdir in; ln -s ../new in/link; ln -s in/link link; tobs sample -o link");
    assert_eq!((&*mode("new"), &mode("link")[..1], &mode("in/link")[..1]), ("-rw-r--r--\n", "l", "l"));
    shell.output("chmod 640 new; tobs schema -o link; tobs schema | cmp - new");
    assert_eq!(mode("new"), "-rw-r-----\n");
    shell.output("ln -s circle circle");
    assert_refused(&shell, "tobs sample -o circle", "circle: cannot be written");
}

#[test]
fn a_read_only_file_is_not_replaced() {
    let shell = site().with("old", "old");
    shell.output("chmod 444 old; ln -s old link");
    for flags in ["sample -o old", "convert door.json -o link", "map door.json -o new --faces old"] {
        assert_refused(&shell, &format!("tobs {flags}"), "read-only");
    }
}

#[test]
fn the_name_of_a_folder_makes_no_file() {
    let shell = site();
    shell.output("mkdir in; ln -s new/ link");
    for name in ["new/", "new/.", "in", "in/", "door.json/", "link", ".."] {
        assert_refused(&shell, &format!("tobs sample -o {name}"), "names a folder; give the name of a file");
    }
}

#[test]
fn a_name_may_be_as_long_as_the_system_allows() {
    let (shell, name) = (Shell::new(), "n".repeat(250));
    let listing =
        shell.output(&format!("tobs sample -o {name}; tobs schema -o {name}; tobs schema | cmp - {name}; ls -A"));
    assert_eq!(listing, format!("examples\n{name}\n"));
}

/// A shell with a copy of `tobs` that anyone can run, and the words that run it as a user whom permissions bind.
#[cfg(target_os = "linux")]
fn unprivileged() -> (Shell, String) {
    let shell = site();
    shell.output("cp \"$(command -v tobs)\" copy; chmod 755 . copy; chmod 644 door.json; mkdir locked");
    let is_root = shell.output("id -u") == "0\n";
    (shell, format!("{}./copy", if is_root { "setpriv --reuid=65534 --regid=65534 --clear-groups " } else { "" }))
}

#[test]
#[cfg(target_os = "linux")]
fn a_writable_file_in_a_read_only_folder_is_written() {
    let (shell, tobs) = unprivileged();
    shell.output("echo old > locked/out; chmod 666 locked/out; chmod 555 locked");
    let full_disk = format!("trap '' XFSZ; ulimit -f 1; {tobs} schema -o locked/out");
    assert_refused(&shell, &full_disk, "cannot be written");
    assert_refused(&shell, &format!("{tobs} schema -o locked/new"), "allow writing");
    for command in ["schema", "sample", "map door.json"] {
        shell.output(&format!("{tobs} {command} -o locked/out && {tobs} {command} -o - | cmp - locked/out"));
    }
    assert_eq!(shell.output("chmod 755 locked; ls -A locked"), "out\n");
}

/// As the superuser, the files here are another user's. Otherwise they are the user's own, and the same must hold.
#[test]
#[cfg(target_os = "linux")]
fn in_a_shared_folder_the_permissions_of_the_file_decide() {
    let (shell, tobs) = unprivileged();
    shell.output("chmod 1777 locked; echo old > locked/ours; chmod 666 locked/ours");
    shell.output(&format!("{tobs} sample -o locked/ours && {tobs} sample | cmp - locked/ours"));
    shell.output("chmod 777 locked; echo old > locked/theirs; chmod 464 locked/theirs");
    assert_refused(&shell, &format!("{tobs} sample -o locked/theirs"), "allow writing");
    assert_eq!(shell.output("ls -A locked"), "ours\ntheirs\n");
}
