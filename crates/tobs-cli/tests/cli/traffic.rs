//! Plans of other agents: `--rule`.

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
