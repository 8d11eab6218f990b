//! Plans of other agents: `--rule` and `--lattice`.

use crate::shell::Shell;

/// A corridor, down which an agent drives just ahead of the robot.
fn corridor() -> Shell {
    let plan: String = (0..6).map(|step| format!("{step}:({},0),\n", step + 1)).collect();
    Shell::new().with("hall.map", "height 1\nwidth 7\nmap\n.......\n").with("plan.txt", plan)
}

#[test]
fn each_command_keeps_the_rule_and_text_names_the_default() {
    let shell =
        corridor().with("jobs.csv", "from_x,from_y,to_x,to_y\n0,0,4,0\n").with("close.csv", "x,y,t\n0,0,0\n4,0,4\n");
    insta::assert_snapshot!(shell.transcript(&[
        "tobs path hall.map --obstacles plan.txt --from 0,0 --to 4,0",
        "tobs path hall.map --obstacles plan.txt --from 0,0 --to 4,0 --rule classic",
        "tobs batch hall.map jobs.csv --obstacles plan.txt",
        "tobs batch hall.map jobs.csv --obstacles plan.txt --format csv",
        "tobs check hall.map close.csv --obstacles plan.txt",
        "tobs check hall.map close.csv --obstacles plan.txt --rule classic",
        "tobs map hall.map --obstacles plan.txt --from 0,0 --rule classic -o hall.tobsmap && tobs query hall.tobsmap 4,0",
        "tobs convert hall.map --obstacles plan.txt --rule classic -o all.json && tobs check all.json close.csv",
        "tobs check hall.map close.csv --rule classic",
        "tobs check hall.map close.csv --obstacles plan.txt --rule classic --speed 2",
    ]));
}

#[test]
fn the_lattice_is_a_way_of_the_zone_solver_and_says_what_it_does_not_cover() {
    let shell = corridor().with("jobs.csv", "from_x,from_y,to_x,to_y\n0,0,4,0\n0,0,3.5,0\n");
    let stats = |choice: &str| {
        shell
            .run(&format!("tobs path hall.map --obstacles plan.txt --from 0,0 --to 4,0 --stats --lattice {choice}"))
            .stderr
    };
    assert_eq!(["on", "auto", "off"].map(|choice| stats(choice).contains("lattice answers")), [true, true, false]);
    insta::assert_snapshot!(shell.transcript(&[
        "tobs batch hall.map jobs.csv --obstacles plan.txt --lattice on --format csv",
        "tobs path examples/warehouse.json --lattice on",
        "tobs path hall.map --from 0,0 --to 4,0 --lattice on --solver wave",
        "tobs path hall.map --from 0,0 --via 3,0 --to 2,0 --lattice on",
        "tobs map hall.map --from 0,0 --lattice on -o hall.tobsmap",
    ]));
}
