use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};
use std::thread;
use std::time::Duration;

use insta::assert_snapshot;

use crate::shell::Shell;

const HALL: &str = r#"{"robot": [1, 1], "bounds": [0, 0, 10, 3], "obstacles": [{"id": "door", "wall": [5, 0, 5, 3], "during": [[0, 6]]}]}"#;
const SWAP: &str = "id,from_x,from_y,to_x,to_y,width,height\n=tug,1,1,9,1,2,1\n,9,1,1,1,,\n";
const CORRIDOR: &str = "type octile\nheight 2\nwidth 5\nmap\n.....\n@@.@@\n";
const PASS: &str = "\
map: {dimensions: [5, 2], obstacles: [[0, 1], [1, 1], [3, 1], [4, 1]]}
agents:
  - {name: agent0, start: [0, 0], goal: [2, 0]}
  - {name: no, start: [1, 0], goal: [0, 0]}
";

fn hall() -> Shell {
    Shell::new().with("hall.json", HALL).with("swap.csv", SWAP)
}

#[test]
fn plans_in_the_plane() {
    assert_snapshot!(hall().transcript(&[
        "tobs fleet hall.json swap.csv --path",
        "tobs fleet hall.json swap.csv --format json",
        "tobs fleet hall.json swap.csv -o plan.csv && cat plan.csv",
        "tobs fleet hall.json swap.csv --robots 1 --depart 0:01 --rule safe",
        "tobs fleet hall.json swap.csv --robot 1,2.5",
        "tobs fleet hall.json swap.csv --format plan",
    ]));
}

#[test]
fn bad_jobs_and_no_plan() {
    let header = "from_x,from_y,to_x,to_y";
    let shell = hall()
        .with("same.csv", format!("{header}\n1,1,9,1\n3,1,9,1\n"))
        .with("twice.csv", format!("robot,{header}\na,1,1,9,1\na,3,1,7,1\n"))
        .with("half.csv", format!("{header},width\n1,1,9,1,2\n"))
        .with("word.csv", format!("{header}\n1,1,dock,1\n"))
        .with("speeds.csv", format!("{header},speed\n1,1,4,1,2\n"))
        .with("dated.csv", format!("{header},depart\n1,1,4,1,2026-12-21 8:00\n9,1,7,1,\n"))
        .with("none.csv", header)
        .with("wall.csv", "x1,y1,x2,y2\n6,0,6,3\n")
        .with("shelf.csv", "x1,y1,x2,y2\n0,1.5,10,3\n")
        .with("choice.yaml", "agents:\n  - name: a\n    start: [1, 1]\n    potentialGoals: [[3, 1], [4, 1]]\n");
    assert_snapshot!(shell.transcript(&[
        "tobs fleet hall.json",
        "tobs fleet hall.json same.csv",
        "tobs fleet hall.json twice.csv",
        "tobs fleet hall.json half.csv",
        "tobs fleet hall.json word.csv",
        "tobs fleet hall.json speeds.csv",
        "tobs fleet hall.json dated.csv",
        "tobs fleet hall.json none.csv",
        "tobs fleet hall.json choice.yaml",
        "tobs fleet hall.json swap.csv --robots 3",
        "tobs fleet hall.json swap.csv --robot 0",
        "tobs fleet hall.json swap.csv -o swap.csv",
        "tobs fleet hall.json swap.csv --obstacles wall.csv",
        "tobs fleet hall.json swap.csv --obstacles shelf.csv --format json",
    ]));
}

#[test]
fn a_plan_in_the_plane_is_checked_and_read_as_obstacles() {
    let shell = hall();
    let [json, csv] = ["plan.json", "plan.csv"].map(|plan| {
        shell.output(&format!("tobs fleet hall.json swap.csv -o {plan}"));
        let verdict = shell.output(&format!("tobs check hall.json {plan} --jobs swap.csv"));
        assert!(verdict.starts_with("legal: 2 robots in the plane"), "{verdict}");
        // A robot is on its start before it leaves, and on its goal for ever.
        for (depart, place) in [(-50, "1,1"), (500, "9,1")] {
            let trip = format!("tobs path hall.json --obstacles {plan} --from {place} --to 7,2.5 --depart {depart}");
            assert!(shell.run(&trip).stderr.contains("=tug"), "{trip}");
        }
        (verdict, shell.output(&format!("tobs path hall.json --obstacles {plan} --from 3,2.5 --to 7,1 --format json")))
    });
    assert_eq!(json, csv);
    let without_causes = shell.output("cut -d, -f1-6,8 plan.csv | tobs convert -");
    assert_eq!(without_causes, shell.output("tobs convert plan.csv"));
}

#[test]
fn robots_with_their_own_sizes_are_not_said_to_be_points_on_a_ros_map() {
    let shell = Shell::new().with("jobs.csv", "from_x,from_y,to_x,to_y,size\n5,-2,5,-1.9,0.2\n");
    shell.output("tobs fleet examples/lab.yaml jobs.csv -o plan.json && tobs check examples/lab.yaml plan.json");
}

#[test]
fn plans_on_a_grid() {
    assert_snapshot!(Shell::new().with("pass.yaml", PASS).transcript(&[
        "tobs fleet pass.yaml",
        "tobs fleet pass.yaml --format plan --rule safe",
        "tobs fleet pass.yaml --robots 1 -o plan.yaml && cat plan.yaml",
        "tobs fleet pass.yaml --format plan --speed 2",
        "tobs fleet pass.yaml --format plan --depart 0.5",
        "printf 'x,y\\n2,1' | tobs fleet pass.yaml --obstacles - --format json",
    ]));
}

#[test]
fn a_plan_on_a_grid_is_checked_and_read_as_obstacles_in_every_format() {
    let jobs = "from_x,from_y,to_x,to_y,depart\n0,0,11,6,0\n11,6,0,2,0\n1,0,5,2,3\n11,2,0,0,1\n";
    let shell = Shell::new().with("jobs.csv", jobs);
    for rule in ["classic", "safe"] {
        let scene = format!("examples/aisles.map --rule {rule}");
        let answers = ["json", "csv", "plan", "schedule"].map(|format| {
            shell.output(&format!("tobs fleet {scene} jobs.csv --format {format} -o fleet.out"));
            let among = format!("tobs path {scene} --obstacles fleet.out --from 2,0 --to 0,4 --stay --format json");
            let arrival = shell.output(&among).split(r#""path""#).next().unwrap().to_owned();
            (shell.output(&format!("tobs check {scene} fleet.out --jobs jobs.csv")), arrival)
        });
        assert!(answers[0].0.starts_with(&format!("legal: 4 robots under the {rule} rule")));
        assert!(answers.iter().all(|answer| *answer == answers[0]), "{answers:?}");
    }
}

#[test]
fn a_plan_is_checked_by_its_own_rule_at_any_speed_and_among_agents() {
    let shell = Shell::new().with("pass.yaml", PASS).with("ahead.txt", "0:(1,0)\n1:(2,0)\n2:(3,0)\n3:(4,0)\n");
    let shell = shell.with("corridor.map", CORRIDOR).with("behind.csv", "from_x,from_y,to_x,to_y\n0,0,3,0\n");
    for (scene, jobs) in
        [("pass.yaml --speed 3 --depart 0.1", ""), ("corridor.map --obstacles ahead.txt", "behind.csv")]
    {
        let verdict = shell.output(&format!("tobs fleet {scene} {jobs} --format json | tobs check {scene} -"));
        assert!(verdict.starts_with("legal") && verdict.contains("classic"), "{verdict}");
    }
}

#[test]
fn verdicts_on_fleets() {
    let shell = hall()
        .with("corridor.map", CORRIDOR)
        .with("follow.txt", "agents=2\nsolved=1\nsolution=\n0:(0,0),(1,0),\n1:(1,0),(2,0),\n2:(2,0),(3,0),\n")
        .with("swap.txt", "Agent 0:(0,1)->(0,2)->\nAgent 1:(0,2)->(0,1)->\n")
        .with("wall.txt", "0:(0,0),(4,0)\n1:(0,1),(4,0)\n")
        .with("jump.txt", "0:(0,0)\n1:(3,0)\n")
        .with("park.yaml", "schedule:\n  a: [{x: 2, y: 0, t: 0}]\n  b: [{x: 1, y: 0, t: 0}, {x: 2, y: 0, t: 4}]\n")
        .with("other.csv", "robot,x,y,time\na,1,1,0\nb,4,1,0\na,4,1,3\nb,4,2,5\n")
        .with("named.csv", "name,x,y,t\ndock,1,1,0\nshelf,4,1,3\n")
        .with("late.csv", "x1,y1,x2,y2,appear\n3,0,3,0,900\n")
        .with("jobs.csv", "from_x,from_y,to_x,to_y,depart\n0,0,2,0,0\n1,0,3,0,1\n4,0,4,0,0\n");
    assert_snapshot!(shell.transcript(&[
        "tobs check corridor.map follow.txt",
        "tobs check corridor.map follow.txt --rule classic",
        "tobs check corridor.map follow.txt --rule classic --format json",
        "tobs check corridor.map follow.txt --rule classic --format csv",
        "tobs check corridor.map follow.txt --rule classic --obstacles late.csv",
        "tobs check corridor.map follow.txt --jobs jobs.csv",
        "tobs check corridor.map follow.txt --jobs jobs.csv --robots 2",
        "tobs check corridor.map swap.txt --rule classic --format json",
        "tobs check corridor.map swap.txt --jobs jobs.csv --robots 2",
        "tobs check corridor.map wall.txt --format csv",
        "tobs check corridor.map jump.txt",
        "tobs check corridor.map park.yaml",
        "tobs check hall.json other.csv",
        "tobs check hall.json named.csv",
    ]));
}

#[test]
fn a_time_limit_during_improvement_still_writes_the_plan() {
    let shell = hall();
    let ran = shell.run("tobs fleet hall.json swap.csv --improve inf --time-limit 2 -o plan.json");
    let warning = "warning: the time limit ran out during improvement, so this is the best plan so far\n";
    assert_eq!((ran.exit, &*ran.stderr), (Some(0), warning));
    assert!(shell.output("tobs check hall.json plan.json && cat plan.json").contains(r#""cut_short": true"#));
}

/// Linux shows which signals a process catches, and it catches Ctrl-C from its first plan on.
#[cfg(target_os = "linux")]
#[test]
fn ctrl_c_during_improvement_still_writes_the_plan() {
    let shell = hall();
    let mut command = shell.command("exec tobs fleet hall.json swap.csv --improve 60 -o plan.json");
    let mut child = command.stderr(Stdio::piped()).spawn().unwrap();
    let id = child.id().to_string();
    let catches_ctrl_c = || {
        let status = std::fs::read_to_string(format!("/proc/{id}/status")).unwrap();
        let caught = status.lines().find_map(|line| line.strip_prefix("SigCgt:\t")).unwrap();
        status.starts_with("Name:\ttobs") && u64::from_str_radix(caught, 16).unwrap() & 2 != 0
    };
    while !catches_ctrl_c() {
        assert_eq!(child.try_wait().unwrap(), None);
        thread::sleep(Duration::from_millis(10));
    }
    assert!(Command::new("sh").args(["-c", &format!("kill -INT {id}")]).status().unwrap().success());
    let said = BufReader::new(child.stderr.take().unwrap()).lines().next().unwrap().unwrap();
    assert_eq!(said, "warning: interrupted during improvement, so this is the best plan so far");
    assert!(child.wait().unwrap().success());
    assert!(shell.output("tobs check hall.json plan.json").starts_with("legal"));
}
