//! The worked example of `docs/zones.md`. Its cells, labels and times are the solver's own.

use std::fs;

use tobs::{ArrivalMap, Budget, Obstacle, Planner, Rect, Scene};
use tobs_geom::{self as geom, Tick, Zone};
use tobs_plot::{Mark, Picture};
use tobs_zone::{Label, ZoneSearch};

use crate::support::repository;

const BOUNDS: [Tick; 4] = [0, 0, 13, 8];
const WALLS: [[Tick; 4]; 2] = [[5, 0, 6, 2], [5, 5, 6, 8]];
const DOOR: [Tick; 4] = [5, 2, 6, 5];
const DOOR_OPENS: Tick = 9;
const START: (Tick, Tick) = (1, 1);
const GOAL: (Tick, Tick) = (11, 7);

fn in_ticks([x1, y1, x2, y2]: [Tick; 4]) -> geom::Rect {
    geom::Rect::new(geom::Point::new(x1, y1), geom::Point::new(x2, y2))
}

fn labels() -> Vec<Label> {
    let (mut scene, budget) = (geom::Scene::new().with_bounds(Some(in_ticks(BOUNDS))), Budget::unlimited());
    for wall in WALLS {
        scene.add(in_ticks(wall), [geom::Window::ALWAYS]);
    }
    scene.add(in_ticks(DOOR), [geom::Window::new(-geom::FOREVER, DOOR_OPENS)]);
    ZoneSearch::new(&scene, &budget).unwrap().flood(geom::Point::new(START.0, START.1), 0, &budget).unwrap().labels
}

pub(crate) fn figure() -> (&'static str, String) {
    let rect = |[x1, y1, x2, y2]: [Tick; 4]| Obstacle::rect((x1, y1), (x2, y2));
    let door = rect(DOOR).with_id("door").during(f64::NEG_INFINITY, DOOR_OPENS);
    let scene = Scene::new().with_bounds(Rect::new((BOUNDS[0], BOUNDS[1]), (BOUNDS[2], BOUNDS[3])));
    let planner = Planner::new(scene.with_obstacles(WALLS.map(rect)).with_obstacles([door])).unwrap();
    let map = ArrivalMap::build(&planner, START).unwrap();
    let cells = labels().into_iter().zip('A'..).map(|(label, letter)| {
        let geom::Rect { lo, hi } = label.rect();
        Mark::area((lo.x, lo.y), (hi.x, hi.y)).labelled(format!("cell {letter}"))
    });
    let picture = Picture::of_map(&map).with_path(&map.path(GOAL).unwrap().unwrap()).with_marks(cells);
    let caption = "Each dark line is a zone at one time: a diamond in cell A, and half an octagon in cell C.";
    ("zone-cells", picture.with_caption(caption).with_width(760).svg().unwrap())
}

#[test]
fn the_worked_example_has_the_labels_that_the_page_lists() {
    let (page, labels) = (fs::read_to_string(repository().join("docs/zones.md")).unwrap(), labels());
    let ways_in = [([1, 1, 1, 1], 0), ([5, 2, 5, 5], 9), ([6, 2, 6, 5], 10)];
    let zones: Vec<Zone> = labels.iter().map(|label| label.zone).collect();
    assert_eq!(zones, ways_in.map(|(segment, time)| Zone::spreading(in_ticks(segment), time)));
    for (([x1, y1, x2, y2], time), letter) in ways_in.into_iter().zip('A'..) {
        let to = if (x1, y1) == (x2, y2) { String::new() } else { format!(" to ({x2}, {y2})") };
        let row = format!("| {letter} | on ({x1}, {y1}){to} at {time} |");
        assert!(page.contains(&row), "{row}");
    }
    assert!(page.contains(&format!("the arrival is {},", zones[2].time_at(geom::Point::new(GOAL.0, GOAL.1)))));
    assert!(page.contains(&format!("room A ends with slot {}.", labels[0].cell.x.end - 1)));
    let [_, east, _, _, _, north_east, south_east, ..] = zones[2].offsets;
    assert!(page.contains(&format!("x + {east}, x + y − {} and x − y + {south_east}.", -north_east)));
}
