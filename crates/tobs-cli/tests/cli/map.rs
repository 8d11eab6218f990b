use insta::assert_snapshot;

use crate::shell::{DOOR, Shell};

fn door() -> Shell {
    let shell = Shell::new().with("door.json", DOOR);
    shell.output("tobs map door.json -o door.tobsmap && rm door.json");
    shell
}

#[test]
fn queries_in_every_form() {
    assert_snapshot!(door().with("points.csv", "id,x,y\n=a,0,4\nb,here,4\nc,-30,1e9\n").transcript(&[
        "tobs query door.tobsmap 0,4 -3,-0.5 '(25, 4)'",
        "tobs query door.tobsmap -1,4 --path",
        "tobs query door.tobsmap 1,1 --points points.csv --format csv",
        "tobs query door.tobsmap --points points.csv --format json --path",
        "tobs query - 0,4 --format json --arrival-only < door.tobsmap",
    ]));
}

#[test]
fn a_bad_point_gets_its_own_row() {
    assert_snapshot!(
        Shell::new()
            .transcript(&["tobs map examples/warehouse.json -o w.tobsmap", "tobs query w.tobsmap 18,3 500,3 33,4",])
    );
}

#[test]
fn a_map_keeps_the_spelling_of_its_times() {
    let shell = Shell::new().with("doors.csv", "id,x1,y1,x2,y2,appear,disappear\ngate,-900,2,900,2,8:00,8:05\n");
    let answer = shell.output("tobs map doors.csv --from 0,0 --depart 8:00 -o - | tobs query - 0,4");
    assert_eq!(answer, "(0, 0) to (0, 4): arrive at 08:05:02\n");
}

#[test]
fn faces_and_isochrones_are_geojson() {
    let line = "tobs map door.json -o door.tobsmap --faces - --view -8,0,8,4 --isochrones 8";
    assert_snapshot!(Shell::new().with("door.json", DOOR).output(line));
}

#[test]
fn the_file_is_the_same_on_any_number_of_threads() {
    let wall = |at: u64| format!("{0},{1},{2},{1},{3}\n", at * 7919 % 500, at, at * 7919 % 500 + 40, at * 31 % 900);
    let shell =
        Shell::new().with("walls.csv", format!("x1,y1,x2,y2,disappear\n{}", (1..1500).map(wall).collect::<String>()));
    shell.output(
        "for n in 1 3; do tobs map walls.csv --from 250,0 -o $n.tobsmap --threads $n; done; cmp 1.tobsmap 3.tobsmap",
    );
}

#[test]
fn a_bad_file_is_refused_with_the_remedy() {
    assert_snapshot!(door().transcript(&[
        "tobs query examples/warehouse.json 0,4",
        "tobs query missing.tobsmap 0,4",
        "head -c 1000 door.tobsmap > cut.tobsmap; tobs query cut.tobsmap 0,4 2>&1 | sed 's/have [0-9]*/have N/'",
        "(head -c 8 door.tobsmap; printf '\\004'; tail -c +10 door.tobsmap) | tobs query - 0,4",
        "(head -c 600 door.tobsmap; printf x; tail -c +602 door.tobsmap) | tobs query - 0,4",
    ]));
}

#[test]
fn a_failed_map_leaves_every_file_as_it_was() {
    let shell = door().with("old.geojson", "old");
    let before = shell.output("ls -A; cksum door.tobsmap old.geojson examples/warehouse.json");
    for (flags, exit) in [
        ("-o door.tobsmap --faces old.geojson --from 18,3", 2),
        ("-o door.tobsmap --faces no/faces.geojson", 2),
        ("-o no/door.tobsmap --faces old.geojson", 2),
        ("-o door.tobsmap --faces ./door.tobsmap", 2),
        ("-o examples/warehouse.json", 2),
        ("-o door.tobsmap --faces old.geojson --time-limit 0.000001", 3),
    ] {
        assert_eq!(shell.run(&format!("tobs map examples/warehouse.json {flags}")).exit, Some(exit), "{flags}");
        assert_eq!(shell.output("ls -A; cksum door.tobsmap old.geojson examples/warehouse.json"), before, "{flags}");
    }
}
