//! `tobs plot`, and `--plot` on `path`, `fleet` and `check`. What the pictures hold is tested in tobs-plot.

use insta::assert_snapshot;

use crate::shell::{DOOR, Shell};

fn shell() -> Shell {
    Shell::new().with("door.json", DOOR)
}

#[test]
fn the_name_of_the_file_decides_the_kind() {
    let shell = shell();
    for (name, beginning) in [("a.svg", "<svg"), ("a.PNG", "PNG"), ("a.html", "<!do")] {
        let line = format!("tobs plot door.json --width 400 -o {name} && head -c 4 {name} | LC_ALL=C tr -cd '!-~'");
        assert_eq!(shell.output(&line), beginning);
    }
    assert!(shell.output("tobs plot door.json -o - --format html").starts_with("<!doctype html>"));
}

#[test]
fn path_prints_its_answer_and_draws_the_same_picture_as_plot() {
    let shell = shell();
    assert_eq!(shell.output("tobs path door.json --plot a.svg --at 5"), shell.output("tobs path door.json"));
    let svg = shell.output("cat a.svg");
    assert_eq!(svg, shell.output("tobs plot door.json -o - --at 5"));
    assert!(svg.contains("At 5, the robot is at (0, 2) and waits 5 for door 3.") && svg.contains("reachable by now"));
}

#[test]
fn a_no_keeps_its_exit_and_is_drawn() {
    let shell = shell().with("route.csv", "x,y,t\n0,0,0\n0,4,4\n");
    assert_eq!(shell.run("tobs check door.json route.csv --plot a.svg").exit, Some(1));
    assert!(shell.output("cat a.svg").contains("Illegal: leg 1 collides with door 3, at (0, 2) at time 2."));
    assert_eq!(shell.run("tobs path examples/warehouse.json --to 18,3 --plot b.svg").exit, Some(1));
    assert!(shell.output("cat b.svg").contains("nearest it gets"));
}

#[test]
fn a_saved_map_is_told_from_a_scene_by_its_content() {
    let shell = shell();
    let svg =
        shell.output("tobs map door.json --depart 0:00 -o saved.json && tobs plot saved.json --to 0,4 --title= -o -");
    assert!(svg.contains("isochrone") && svg.contains("arrives at 00:00:09"));
    assert_eq!(shell.output("cat saved.json | tobs plot - --to 0,4 -o -"), svg);
    assert!(shell.output("cat door.json | tobs plot - -o -").contains("arrives at 9"));
}

#[test]
fn a_scene_whose_start_is_blocked_can_still_be_seen() {
    let svg = shell().output("tobs plot examples/warehouse.json --from 18,3 --no-path -o -");
    assert!(svg.contains("start") && !svg.contains("arrives"));
}

#[test]
fn what_cannot_be_drawn_is_refused() {
    assert_snapshot!(shell().transcript(&[
        "tobs plot door.json -o a.pdf",
        "tobs plot door.json -o a.png --animate",
        "tobs path door.json --plot nowhere/a.svg 2>&1 | cut -c-40",
        "tobs plot door.json --depart 2026-12-21T08:00Z --at 8:01 -o a.svg",
        "tobs map door.json -o saved && tobs plot saved --speed 2 -o a.svg",
        "mv examples/lab.pgm lab.png && sed s/lab.pgm/lab.png/ examples/lab.yaml > lab.yaml",
        "tobs plot lab.yaml -o lab.png",
        "ls",
    ]));
}

#[test]
fn a_ros_map_is_drawn_in_metres_with_its_pixels_named_by_place() {
    let shell = Shell::new().with("route.csv", "x,y,t\n1,0,0\n4,0,3\n");
    let ran = shell.run("tobs check examples/lab.yaml route.csv --robot 0.5,0.5 --plot a.svg > /dev/null; cat a.svg");
    assert!(ran.stdout.contains("collides with the pixels from (2.4, -1.2) to (4.4, 0.8)"), "{ran:?}");
    assert!(ran.stdout.contains(" m<") || ran.stdout.contains(" m\n<"), "{ran:?}");
}

#[test]
fn a_saved_ros_map_is_drawn_in_metres() {
    let shell = shell();
    shell.run("tobs map examples/lab.yaml --robot 0.5,0.5 --from -5,-2 --depart 8:00 -o lab");
    let svg = shell.output("tobs plot lab -o -");
    assert!(svg.contains("0.5 m") && !svg.contains("units") && svg.contains("at 08:00:00."));
    assert!(shell.output("tobs map door.json -o door && tobs plot door -o -").contains(" units"));
}

#[test]
fn the_wavefront_is_drawn_in_the_variant_that_is_asked_for() {
    for variant in ["naive", "expanding", "narrowing"] {
        let ran = shell().run(&format!("tobs plot door.json --wavefront --variant {variant} --at 8 -o -"));
        assert_eq!((ran.exit, &*ran.stderr), (Some(0), ""));
        assert!(ran.stdout.contains(&format!("the {variant} algorithm")) && ran.stdout.contains("released at 7"));
    }
}

#[test]
fn a_wavefront_that_cannot_be_drawn_is_refused() {
    let posts: String = (0..1001).map(|x| format!("{x},5,{x},6\n")).collect();
    let shell = shell()
        .with("cross.csv", "id,x1,y1,x2,y2\nbar,-2,2,2,2\npost,0,1,0,3\n")
        .with("posts.csv", format!("x1,y1,x2,y2\n{posts}"));
    assert_snapshot!(shell.transcript(&[
        "tobs plot cross.csv --from 0,0 --wavefront -o a.svg",
        "tobs plot posts.csv --from 0,0 --wavefront -o a.svg",
        "tobs plot posts.csv --wavefront -o a.svg",
        "tobs plot door.json --wavefront --solver zone -o a.svg",
        "tobs map door.json -o saved && tobs plot saved --wavefront -o a.svg",
    ]));
}

#[test]
fn plot_takes_the_trips_of_path() {
    let (shell, trip) = (shell(), "door.json --via 3,1,2 --to 0,4 --to 9,9 --arrive-by 30 --at 25");
    let svg = shell.output(&format!("tobs plot {trip} -o -"));
    assert_eq!(shell.output(&format!("tobs path {trip} --plot a.svg > answer && cat a.svg")), svg);
    assert!(["stop 1", "other goal", "latest start", "reachable by now"].iter().all(|text| svg.contains(text)));
    assert_snapshot!(shell.transcript(&[
        "tobs plot door.json --via 3,1 --no-path -o a.svg",
        "tobs plot door.json --arrive-by 30 --wavefront -o a.svg",
        "tobs map door.json -o saved && tobs plot saved --to 0,4 --to 1,1 -o a.svg",
    ]));
}

#[test]
fn a_fleet_is_drawn_with_a_plan_or_without_and_after_a_limit() {
    let shell = Shell::new().with("walled-in.csv", "from_x,from_y,to_x,to_y\n3,3,18,3\n");
    for (rest, exit, caption) in [
        ("examples/fleet.csv", 0, "A plan for 6 robots"),
        ("examples/fleet.csv --improve 600 --time-limit 3", 0, "A plan for 6 robots"),
        ("walled-in.csv", 1, "For 1 robot, no plan exists"),
    ] {
        let ran = shell.run(&format!("rm -f fleet.svg; tobs fleet examples/warehouse.json {rest} --plot fleet.svg"));
        assert_eq!(ran.exit, Some(exit), "{ran:?}");
        assert!(shell.output("cat fleet.svg").contains(caption), "{rest}");
    }
    let clash = shell.run("tobs fleet examples/warehouse.json examples/fleet.csv -o both.svg --plot both.svg");
    assert!(clash.exit == Some(2) && clash.stderr.contains("go to the same file"), "{clash:?}");
}
