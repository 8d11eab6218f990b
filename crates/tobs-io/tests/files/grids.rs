//! Moving AI files, plans, and the files of libMultiRobotPlanning.

use tobs::{Agent, Obstacle, Point, Query, Rect, Scene, Shape, Size, TrafficRule, Visit};
use tobs_io::{Input, Reader};
use tobs_testkit::{Rng, cases};

use crate::{assert_clean, assert_mentions, assert_obstacles, assert_refused, read_with, scene, warned};

/// How many obstacles cover each cell.
fn coverage(scene: &Scene, width: usize, height: usize) -> Vec<Vec<u8>> {
    let mut rows = vec![vec![0; width]; height];
    for obstacle in scene.obstacles() {
        let Shape::Cells(cells) = obstacle.shape() else { panic!("{obstacle:?}") };
        let [x1, y1, x2, y2] =
            [cells.min().x, cells.min().y, cells.max().x, cells.max().y].map(|v| v.to_i64().unwrap() as usize);
        rows[y1..=y2].iter_mut().flat_map(|row| &mut row[x1..=x2]).for_each(|count| *count += 1);
    }
    rows
}

#[test]
fn merged_boxes_cover_each_blocked_cell_once() {
    for seed in 0..cases(200) {
        let mut rng = Rng::new(seed);
        let (width, height) = (rng.pick(&[1, 7, 63, 64, 65, 128, 150]), rng.range(1, 12) as usize);
        let mut rows = vec![vec![0; width]; height];
        for _ in 0..rng.range(0, 20) {
            let (x, y) = (rng.range(0, width as i64 - 1) as usize, rng.range(0, height as i64 - 1) as usize);
            let (across, down) = (rng.pick(&[1, 3, 200]), rng.pick(&[1, 2, 5]));
            rows.iter_mut()
                .skip(y)
                .take(down)
                .flat_map(|row| row.iter_mut().skip(x).take(across))
                .for_each(|cell| *cell = 1);
        }
        let (mut map, mut list) = (format!("height {height}\nwidth {width}\nmap\n"), Vec::new());
        for (y, row) in rows.iter().enumerate() {
            map.extend(
                row.iter().map(|&cell| char::from(rng.pick(if cell == 1 { b"@OTW" } else { b"..GS" }))).chain(['\n']),
            );
            list.extend((0..width).filter(|&x| row[x] == 1).map(|x| [x, y]));
        }
        rng.shuffle(&mut list);
        let listed = scene(format!("map:\n  dimensions: [{width}, {height}]\n  obstacles: {list:?}"));
        assert_eq!(coverage(&scene(map), width, height), rows, "seed {seed}");
        assert_eq!(coverage(&listed, width, height), rows, "seed {seed}");
    }
}

#[test]
fn a_map_is_a_grid_scene_of_few_boxes() {
    let map = scene("type octile\nheight 3\nwidth 4\nmap\n.@T.\n.W@.\n...O");
    assert_eq!((map.robot(), map.bounds()), (Some(Size::CELL), Some(Rect::new((-0.5, -0.5), (3.5, 2.5)))));
    assert_obstacles(&map, [Obstacle::cells((1, 0), (2, 1)), Obstacle::cells((3, 2), (3, 2))]);
}

#[test]
fn a_map_must_match_its_header() {
    for (rows, words) in [
        ("map\n..\n.\n", ["line 5", "1 cells"]),
        ("map\n..\n", ["line 4", "after 1 rows"]),
        ("map\n..\n..\n..\n", ["line 6", "more rows"]),
        ("map\n..\n.é\n", ["line 5", "'é' at x = 1"]),
        ("..\n..\n", ["line 3", "map"]),
    ] {
        assert_refused(format!("height 2\nwidth 2\n{rows}"), &words);
    }
    assert_refused("height 0\nwidth 2\nmap\n", &["2 by 0"]);
    assert_refused("height -1\nwidth 2\nmap\n", &["line 1", "\"-1\""]);
}

#[test]
fn a_scenario_gives_queries_and_is_compared_with_the_map() {
    let mut reader = Reader::new();
    let map = scene("height 1\nwidth 2\nmap\n..");
    let text = "version 1.0\n0\tmy maps/a b.map\t2\t1\t0\t0\t1\t0\t1.41\n0 a.map 9 8 1 2 3 4\n";
    let rows = reader.queries(Input::bytes("a.scen", text), &map).unwrap();
    let queries: Vec<_> = rows.into_iter().map(|row| row.value.unwrap()).collect();
    assert_eq!(queries, [Query::new((0, 0), (1, 0)), Query::new((1, 2), (3, 4))]);
    assert_mentions(&reader.warnings(&map)[0], &["line 3", "9 by 8", "2 by 1"]);
    assert_mentions(reader.queries(Input::bytes("a.scen", "version 1\n0 a.map 2 1 0"), &map).unwrap_err(), &["line 2"]);
}

fn stay(id: &str, cell: (i32, i32), from: i32, until: f64) -> Obstacle {
    Obstacle::cells(cell, cell).during(from, until).with_id(id)
}

#[test]
fn an_agent_blocks_its_cell_a_step_before_and_after() {
    let plan =
        scene("agents=2\nstarts=(0,0),(5,5),\nsolution=\n0:(0,0,X_PLUS),(5,5),\n1:(0,0),(5,5),\n2: (1, 0), (5, 5)\n");
    assert_eq!((plan.robot(), plan.bounds()), (Some(Size::CELL), None));
    let forever = f64::INFINITY;
    assert_obstacles(
        &plan,
        [stay("agent 0", (0, 0), -1, 2.0), stay("agent 0", (1, 0), 1, forever), stay("agent 1", (5, 5), -1, forever)],
    );
    assert_refused("0:(0,0),(1,1)\n1:(0,1)\n", &["line 2", "1 agents"]);
    assert_refused("1:(0,0)\n0:(0,1)\n", &["line 2", "rising"]);
    assert_refused("0:(0,0)\n1:(0,", &["line 2", "t:(x,y)"]);
}

#[test]
fn a_schedule_is_a_plan_whose_gaps_are_waits() {
    let text = "statistics:\n  cost: 5\nschedule:\n  a:\n    - x: 0\n      y: 0\n      t: 0\n    - {x: 1, y: 0, t: 5}\n  b: []\n  c:\n";
    assert_obstacles(&scene(text), [stay("a", (0, 0), -1, 5.0), stay("a", (1, 0), 4, f64::INFINITY)]);
    assert_refused("schedule:\n  a:\n    - {v: A, t: 0}\n", &["line 3", "agent \"a\"", "\"x\""]);
}

#[test]
fn a_sipp_input_stays_and_knows_for_ever() {
    let sipp = Reader::new().scene(Input::file(crate::examples().join("sipp.yaml"))).unwrap();
    assert!(sipp.stay() && sipp.is_grid());
    assert_eq!((sipp.start(), sipp.goal()), (Some(Point::new(0, 0)), Some(Point::new(4, 0))));
    let gate = Obstacle::cells((2, 0), (2, 0)).during(1, 5).during(20, f64::INFINITY);
    assert_obstacles(&sipp, [Obstacle::cells((2, 1), (2, 2)), gate]);
}

#[test]
fn a_roadmap_is_refused_as_such() {
    assert_refused("{agents: [{start: '0'}],\n roadmap: {edges: []}}", &["line 2", "roadmap instance"]);
}

#[test]
fn other_solvers_plans_mean_the_same() {
    let expected = || [stay("agent 0", (3, 0), -1, 2.0), stay("agent 0", (3, 1), 1, f64::INFINITY)];
    let log = "instance=a.txt\nagents=1\nsolver=PIBT\nsolved=1\nstarts=(3,0),\ntask=\n0:3->9,appear=0,finished=2\nsolution=\n";
    for text in [
        "Agent 0:(0,3)->(0,3)->(1,3)->\n".to_owned(),
        "Agent 0: (0, 3) -> (0, 3) -> (1, 3)".to_owned(),
        format!("{log}0:(3,0)->(3,0):-1,\n1:(3,0)->(3,1):0,\n2:(3,1)->(3,1):0,\n"),
        "dynamic_obstacles:\n  agent 0: [{x: 3, y: 0, t: 0}, {x: 3, y: 1, t: 2}]".to_owned(),
        "schedule:\n  agent 0: [{col: 3, row: 0, time: 0}, [3, 1, 2]]".to_owned(),
    ] {
        assert_clean(text, expected());
    }
    assert_refused("Agent 0:(0,3)->\nAgent 1: 12->13->\n", &["line 2", "(row,column)"]);
}

#[test]
fn with_a_rule_each_agent_is_one_obstacle_however_it_is_spelt() {
    let visits = [Visit { x: 3, y: 10, step: 0 }, Visit { x: 3, y: 11, step: 2 }];
    let expected = Shape::Agent(Agent::new(visits, TrafficRule::Classic));
    for text in [
        "0:(3,10),\n1:(3,10),\n2:(3,11),\n",
        "0:(3,10)\n2:(03,11)",
        "0:(3,10),\n1: (3.0, 10),\n2:(3,11,N),\n",
        "Agent 0:(10,3)->(10,3)->(11,3)->",
        "Agent 0: (10,3) -> (10,3) -> (11,3)",
        "schedule:\n  agent 0: [{x: 3, y: 10, t: 0}, {x: 3, y: 11, t: 2}]",
    ] {
        let (read, warnings) = read_with(Reader::new().with_rule(TrafficRule::Classic), text);
        let [agent] = read.obstacles() else { panic!("{text}: {read:?}") };
        assert_eq!((agent.shape(), agent.id(), &*warnings), (&expected, Some("agent 0"), ""), "{text}");
    }
}

#[test]
fn a_route_between_cells_is_kept_as_boxes_or_refused_under_the_classic_rule() {
    for (text, x) in [("0:(0,0),\n1:(0.5,0),\n", 0.5), ("0:(0,0),\n1:(9999999999,0),\n", 9_999_999_999.0)] {
        let read = |rule| Reader::new().with_rule(rule).scene(Input::bytes("plan", text));
        let last = Obstacle::cells((x, 0), (x, 0)).during(0, f64::INFINITY).with_id("agent 0");
        assert_obstacles(&read(TrafficRule::Safe).unwrap(), [stay("agent 0", (0, 0), -1, 1.0), last]);
        assert_mentions(read(TrafficRule::Classic).unwrap_err(), &["plan: line 1", "\"agent 0\"", "--rule safe"]);
    }
}

#[test]
fn an_agent_is_written_as_what_it_blocks() {
    let read = |rule| read_with(Reader::new().with_rule(rule), "0:(0,0),\n1:(0,0),\n2:(1,0),\n").0;
    let stay = |cell, appear, disappear| stay("agent 0", cell, appear, disappear);
    assert_obstacles(&read(TrafficRule::Safe), [stay((0, 0), -1, 2.0), stay((1, 0), 1, f64::INFINITY)]);
    let edge = Obstacle::wall((0.5, -0.5), (0.5, 0.5)).during(1, 2).with_id("agent 0");
    let pieces = [stay((0, 0), 0, 1.0), stay((0, 0), 1, 1.0), edge, stay((1, 0), 2, f64::INFINITY)];
    assert_obstacles(&read(TrafficRule::Classic), pieces);
}

#[test]
fn a_plan_that_was_not_found_is_no_empty_floor() {
    let log = "agents=1\nsolver=planner\nsolved=0\nstarts=(3,0),\nsolution=\n";
    assert_refused(log, &["line 3", "no plan", "solved=0"]);
    assert_refused("agents=1\nsolved=1\nsoc=4\n", &["no steps"]);
    assert_mentions(warned(format!("{log}0:(3,0),\n")), &["line 3", "solved=0", "for ever"]);
    assert_mentions(warned("Agent 0:(0,0)->\nAgent 1:\n"), &["\"agent 1\" has no route"]);
}

#[test]
fn an_agent_that_jumps_or_does_not_fit_the_map_is_named() {
    let about = |plan: &str| {
        let (mut reader, mut map) = (Reader::new(), scene("height 2\nwidth 3\nmap\n...\n@.."));
        reader.add_obstacles(&mut map, Input::bytes("plan", plan)).unwrap();
        reader.warnings(&map).iter().map(ToString::to_string).collect::<String>()
    };
    assert_eq!(about("0:(0,0),(2,1)\n1:(1,0),(2,1)\n"), "");
    assert_mentions(about("0:(1,1),(0,0)\n1:(1,1),(2,0)\n"), &["line 2", "\"agent 1\" jumps from (0, 0) to (2, 0)"]);
    assert_mentions(about("0:(1,1)\n1:(1,2)\n"), &["line 2", "\"agent 0\"", "off the map", "swapped"]);
    assert_mentions(about("0:(0,0)\n1:(0,1)\n"), &["line 2", "\"agent 0\"", "blocked cell"]);
    assert_mentions(
        warned("map: {dimensions: [2, 2]}\ndynamic_obstacles: {a: [[2, 0, 0]]}"),
        &["\"a\"", "off the map"],
    );
}

#[test]
fn no_key_that_could_hold_obstacles_is_passed_over_in_silence() {
    let map = "agents: [{start: [0, 0], goal: [1, 0]}]\nmap: {dimensions: [3, 1], obstacles: []}\nname: corridor\n";
    assert_clean(format!("{map}dynamic_obstacles: {{}}"), []);
    assert_clean(format!("{map}dynamic_obstacles: []"), []);
    assert_mentions(
        warned(format!("{map}moving: {{a: [[1, 0, 0]]}}\nobstacles: [[1, 0]]")),
        &["\"moving\" and \"obstacles\""],
    );
    let (read, warning) =
        read_with(Reader::new(), format!("{map}collisionIntervals: [{{location: [1, 0], intervals: [[1, 6]]}}]"));
    assert_obstacles(&read, [Obstacle::cells((1, 0), (1, 0)).during(1, 6)]);
    assert_mentions(warning, &["line 4", "collisionIntervals", "environment"]);
}

#[test]
fn emitter_and_service_points_are_free() {
    assert_clean("type octile\nheight 1\nwidth 4\nmap\nES.@", [Obstacle::cells((3, 0), (3, 0))]);
}

#[test]
fn the_name_of_a_map_in_a_scenario_may_hold_numbers() {
    for line in ["0\thall 2 east\t6\t1\t0\t0\t5\t0\t5", "0 hall 2 east.map 6 1 0 0 5 0 5"] {
        let rows = Reader::new().queries(Input::bytes("a.scen", format!("version 1\n{line}")), &Scene::new()).unwrap();
        assert_eq!(rows[0].value.as_ref().unwrap(), &Query::new((0, 0), (5, 0)));
    }
}
