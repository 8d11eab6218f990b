//! Moving AI files, plans, and the files of libMultiRobotPlanning.

use tobs::{Obstacle, Point, Query, Rect, Scene, Shape, Size};
use tobs_io::{Input, Reader};
use tobs_testkit::{Rng, cases};

use crate::{assert_mentions, assert_obstacles, assert_refused, scene};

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
