//! What labels leave in sight, and the rows of the timeline.

use roxmltree::{Document, Node};
use tobs::{Obstacle, Planner, Rect, Scene};
use tobs_testkit::{Rng, cases};

use crate::support::{solved, texts};

/// Left, top, right and bottom, in pixels.
type Area = [f64; 4];

fn area(node: Node) -> Area {
    let [x, y, width, height] =
        ["x", "y", "width", "height"].map(|name| node.attribute(name).unwrap().parse().unwrap());
    [x, y, x + width, y + height]
}

fn overlap(a: Area, b: Area) -> bool {
    a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3]
}

/// The ends of a straight line, from data such as `M1 2l3 4` or `M1 2v4`.
fn ends(data: &str) -> [[f64; 2]; 2] {
    let numbers: Vec<f64> = data.split(['M', ' ', 'l', 'h', 'v']).filter_map(|word| word.parse().ok()).collect();
    let step = match numbers[2..] {
        [right] if data.contains('h') => [right, 0.0],
        [down] => [0.0, down],
        [right, down] => [right, down],
        _ => panic!("{data} is no straight line"),
    };
    [[numbers[0], numbers[1]], [numbers[0] + step[0], numbers[1] + step[1]]]
}

const BOUNDS: [f64; 2] = [40.0, 20.0];

/// Fences close behind each other, each with four doors that open one after another. It also returns the doors.
fn fences(rng: &mut Rng) -> (Scene, Vec<Area>) {
    let scene = Scene::new().with_bounds(Rect::new((0, 0), (BOUNDS[0], BOUNDS[1])));
    let (mut scene, mut doors) =
        (scene.with_start((1, rng.range(1, 19))).with_goal((39, rng.range(1, 19))), Vec::new());
    let (pitch, depth) = (rng.range(2, 5), rng.pick(&[0.0, 0.4, 1.0]));
    for (fence, slot) in (0..4).flat_map(|fence| (0..4).map(move |slot| (fence, slot))) {
        let (x, y) = ((10 + pitch * fence) as f64, f64::from(5 * slot));
        let door = Obstacle::rect((x, y + 2.0), (x + depth, y + 3.5)).with_id(format!("door {fence}.{slot}"));
        scene.add(door.during(0, 20 + 9 * fence + rng.range(0, 5)));
        scene.add(Obstacle::wall((x, y), (x, y + 2.0)));
        scene.add(Obstacle::wall((x, y + 3.5), (x, y + 5.0)));
        doors.push([x, y + 2.0, x + depth, y + 3.5]);
    }
    (scene, doors)
}

#[test]
fn no_label_hides_a_door_and_no_leader_crosses_a_label() {
    for seed in 0..cases(3000).div_ceil(100) {
        let rng = &mut Rng::new(seed);
        let (scene, doors) = fences(rng);
        let svg = solved(&Planner::new(scene).unwrap()).with_width(rng.pick(&[700, 1000, 1400])).svg().unwrap();
        let document = Document::parse(&svg).unwrap();
        let frame = area(
            document.descendants().find(|node| node.has_tag_name("clipPath")).unwrap().first_element_child().unwrap(),
        );
        let scale = (frame[2] - frame[0]) / BOUNDS[0];
        let shown = |[west, south, east, north]: Area| {
            [
                frame[0] + west * scale - 1.0,
                frame[3] - north * scale,
                frame[0] + east * scale + 1.0,
                frame[3] - south * scale,
            ]
        };
        let plates: Vec<Node> = document.descendants().filter(|node| node.attribute("rx") == Some("3")).collect();
        assert!(plates.len() >= 4, "seed {seed}: the start, the goal and the longest waits have labels");
        let leaders = plates[0].parent().unwrap().children().filter(|node| node.has_tag_name("path"));
        let spots = leaders.map(|leader| ends(leader.attribute("d").unwrap())).flat_map(|[from, to]| {
            (0..=100).map(move |step| [0, 1].map(|axis| from[axis] + (to[axis] - from[axis]) * f64::from(step) / 100.0))
        });
        let spots: Vec<[f64; 2]> = spots.collect();
        for label in plates.into_iter().map(area) {
            assert_eq!(doors.iter().find(|&&door| overlap(label, shown(door))), None, "seed {seed}: under {label:?}");
            let inner = [label[0] + 1.0, label[1] + 1.0, label[2] - 1.0, label[3] - 1.0];
            assert!(!spots.iter().any(|&[x, y]| overlap(inner, [x, y, x, y])), "seed {seed}: {label:?} is crossed");
        }
    }
}

/// The names of the timeline's rows, below that of the robot.
fn rows(obstacles: impl IntoIterator<Item = Obstacle>) -> Vec<String> {
    let scene = Scene::new().with_bounds(Rect::new((0, 0), (20, 4))).with_start((1, 2)).with_goal((19, 2));
    let svg = solved(&Planner::new(scene.with_obstacles(obstacles)).unwrap()).svg().unwrap();
    let below = texts(&svg).into_iter().map(|(text, _)| text).skip_while(|text| text != "robot").skip(1);
    below.take_while(|text| text != "0").collect()
}

#[test]
fn a_door_that_is_listed_once_for_each_window_has_one_row() {
    let door = |x: i32, appear: i32| Obstacle::wall((x, 0), (x, 4)).during(appear, appear + 8);
    let named = [door(5, 0).with_id("west"), door(15, 0).with_id("east"), door(5, 10).with_id("west")];
    assert_eq!(rows(named.into_iter().chain([door(15, 14).with_id("east")])), ["west", "east"]);
    assert_eq!(rows([door(5, 0), door(5, 10), door(15, 14)]), ["obstacle 1", "obstacle 3"]);
}

#[test]
fn an_agent_that_is_met_twice_has_one_row() {
    let stay = |x: i32, until: i32| Obstacle::rect((x, 0), (x + 1, 4)).with_id("agent").during(0, until);
    assert_eq!(rows([stay(5, 8), stay(15, 30)]), ["agent"]);
}
