//! The commands that write files, and what is left when writing fails.

use insta::assert_snapshot;

use crate::shell::{DOOR, Shell};

#[test]
fn the_sample_is_the_first_example() {
    let shell = Shell::new();
    assert_eq!(shell.output("tobs sample"), shell.output("cat examples/warehouse.json"));
}

#[test]
fn convert_writes_the_flags_into_the_scene() {
    let shell = Shell::new()
        .with("hall.map", "height 2\nwidth 3\nmap\n.@.\n...\n")
        .with("doors.csv", "id,x,y,appear,disappear\ndoor,1,1,0,5\n")
        .with("backwards.json", DOOR.replace("[0, 7]", "[7, 0]"));
    assert_snapshot!(shell.transcript(&[
        "tobs convert hall.map --obstacles doors.csv --from 0,0 --to 2,0 --stay -o hall.json && cat hall.json",
        "tobs convert backwards.json",
        "tobs convert hall.map -o doors.csv",
        "tobs convert hall.map -o no/such/folder.json",
    ]));
}

#[test]
fn a_converted_scene_needs_no_flags() {
    let shell = Shell::new();
    let arrival = |line: &str| shell.output(&format!("{line} | head -1"));
    let input = "examples/hazards.yaml --max-risk 0.3 --cover 0.5";
    assert_eq!(arrival(&format!("tobs convert {input} | tobs path -")), arrival(&format!("tobs path {input}")));
}

/// The limit on the size of files stands in for a full disk; where its signal is not ignored, for a killed process.
#[test]
#[cfg(target_os = "linux")]
fn a_write_that_fails_or_is_killed_leaves_the_old_file_and_nothing_else() {
    for (prelude, exit) in [("trap '' XFSZ", Some(2)), ("ulimit -c 0", None)] {
        let shell = Shell::new().with("out.json", "old");
        let ran = shell.run(&format!("{prelude}; ulimit -f 1; exec tobs convert examples/warehouse.json -o out.json"));
        assert_eq!(ran.exit, exit, "{ran:?}");
        assert_eq!(shell.output("ls -A; cat out.json"), "examples\nout.json\nold");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_standard_output_is_an_error() {
    let ran = Shell::new().run("tobs path examples/warehouse.json > /dev/full");
    assert!(ran.exit == Some(2) && ran.stderr.contains("standard output"), "{ran:?}");
}
