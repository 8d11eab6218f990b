use std::process::Stdio;

use crate::shell::{DOOR, Ran, Shell};

/// Two doors that are never open together, for years. Nothing but a search of all that time can tell.
pub(crate) fn runaway() -> Shell {
    let door = |x: i32, from: i32| {
        let until = f64::from(from) + 3.5;
        format!(
            r#"{{"box": [{x}, 0, {}, 1], "during": [[{from}, {until}]], "repeat": {{"every": 4, "until": 1e8}}}}"#,
            x + 1
        )
    };
    let (near, far) = (door(2, 0), door(3, 2));
    Shell::new().with(
        "runaway.json",
        format!(r#"{{"bounds": [0, 0, 9, 1], "start": [0, 0], "goal": [9, 0], "obstacles": [{near}, {far}]}}"#),
    )
}

#[track_caller]
fn assert_stopped(ran: &Ran, flag: &str) {
    assert_eq!((ran.exit, &*ran.stdout, ran.stderr.lines().count()), (Some(3), "", 1), "{ran:?}");
    assert!(ran.stderr.contains(flag), "{ran:?}");
}

#[test]
fn the_time_limit_stops_the_planner() {
    assert_stopped(&runaway().run("tobs path runaway.json --time-limit 0.001"), "--time-limit");
}

#[test]
fn the_time_limit_stops_a_read_that_never_ends() {
    let shell = Shell::new();
    let mut command = shell.command("exec tobs convert - -o out.json --time-limit 0.01");
    let mut child = command.stdin(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    let _open_input = child.stdin.take();
    assert_eq!(child.wait().unwrap().code(), Some(3));
    assert_eq!(shell.output("ls -A"), "examples\n");
}

#[test]
fn the_time_limit_stops_the_wait_for_a_named_pipe() {
    let shell = Shell::new().with("door.json", DOOR).with("route.csv", "x,y,t\n0,0,0\n");
    shell.output("mkfifo pipe.svg pipe");
    for flags in [
        "path pipe",
        "query pipe 0,0",
        "convert door.json -o pipe",
        "map door.json -o pipe",
        "map door.json -o new --faces pipe",
        "plot door.json -o pipe.svg",
        "path door.json --plot pipe.svg",
        "check door.json route.csv --plot pipe.svg",
    ] {
        assert_stopped(&shell.run(&format!("tobs {flags} --time-limit 0.1")), "--time-limit");
    }
    // This pipe is open but never read, and the scene is more than it holds.
    let shell = shell.with("large.csv", "x1,y1,x2,y2\n".to_owned() + &"0,0,1,0\n".repeat(5000));
    assert_stopped(&shell.run("tobs convert large.csv -o pipe --time-limit 0.3 3<> pipe"), "--time-limit");
    assert_eq!(shell.output("ls -A"), "door.json\nexamples\nlarge.csv\npipe\npipe.svg\nroute.csv\n");
}

#[test]
fn a_named_pipe_that_is_read_gets_the_whole_file() {
    let shell = Shell::new().with("door.json", DOOR);
    let line = "mkfifo pipe; tobs map door.json -o pipe --time-limit 600 & tobs query pipe 0,4; wait $!";
    assert_eq!(shell.output(line), "(0, 0) to (0, 4): arrive at 9\n");
}

#[test]
fn the_memory_limit_stops_the_planner() {
    assert_stopped(&runaway().run("tobs path runaway.json --memory-limit 20M"), "--memory-limit");
}

#[test]
fn the_memory_limit_stops_reading() {
    let shell = Shell::new().with("large.csv", "x1,y1,x2,y2\n".to_owned() + &"0,0,1,0\n".repeat(100_000));
    assert_stopped(&shell.run("tobs convert large.csv --memory-limit 4M"), "--memory-limit");
}

#[test]
fn the_memory_limit_counts_the_bytes_of_a_map() {
    // Reading this takes 16 MiB, and the map's own copy 15 more. Only then would it be found to be no map.
    let shell = Shell::new();
    shell.output("tobs map examples/warehouse.json -o saved; (head -c 8 saved; head -c 15728640 /dev/zero) > large");
    let query = |limit| shell.run(&format!("cat large | tobs query - 0,0 --memory-limit {limit}"));
    assert_stopped(&query("24M"), "--memory-limit");
    assert_eq!(query("40M").exit, Some(2));
}

#[test]
#[cfg(target_os = "linux")]
fn a_limit_of_the_system_is_no_abort() {
    for flags in ["", "--memory-limit 1T"] {
        assert_stopped(&runaway().run(&format!("ulimit -v 120000; tobs path runaway.json {flags}")), "memory");
    }
}

#[test]
fn generous_limits_change_nothing() {
    let shell = Shell::new().with("door.json", DOOR);
    let limited = shell.output("tobs path door.json --time-limit 1e30 --memory-limit 64M");
    assert_eq!(limited, shell.output("tobs path door.json"));
}
