//! The picture of the wavefront, against the arrival times of the zone search.

use resvg::tiny_skia::Pixmap;
use roxmltree::Document;
use serde::Deserialize;
use tobs::{ArrivalMap, Number, Obstacle, Planner, Point, Rect, Scene, Solver, Variant};
use tobs_io::{Input, Reader};
use tobs_plot::Picture;
use tobs_testkit::solids::{self, Kind};
use tobs_testkit::{Rng, cases, small};

use crate::layout::assert_legible;
use crate::support::{height_of, paper, solved, texts};

fn by_zones(scene: &Scene) -> ArrivalMap {
    let planner = Planner::builder().solver(Solver::Zone).build(scene.clone()).unwrap();
    ArrivalMap::build(&planner, scene.start().unwrap()).unwrap()
}

/// What the page is told of the wavefront.
#[derive(Deserialize)]
struct Page {
    origin: [f64; 2],
    epoch: String,
    view: [f64; 4],
    wavefront: Wavefront,
}

#[derive(Deserialize)]
struct Wavefront {
    wavelets: Vec<Wavelet>,
}

#[derive(Deserialize)]
struct Wavelet {
    heading: [f64; 2],
    cells: Vec<Vec<[f64; 3]>>,
}

impl Page {
    fn of(picture: &Picture) -> Page {
        let html = picture.html().unwrap();
        let json = html.split_once(r#"type="application/json">"#).unwrap().1.split_once("</script>").unwrap().0;
        serde_json::from_str(json).unwrap()
    }

    /// The time of each cell that holds a place, with `margin` to spare.
    fn times(&self, [x, y]: [f64; 2], margin: f64, speed: f64) -> Vec<f64> {
        let holds = |cell: &&Vec<[f64; 3]>| {
            cell.iter().zip(cell.iter().cycle().skip(1)).all(|(from, to)| {
                let (right, up) = (to[0] - from[0], to[1] - from[1]);
                right * (y - from[1]) - up * (x - from[0]) >= margin * right.hypot(up)
            })
        };
        let epoch: f64 = self.epoch.parse().unwrap();
        let wavelets = self.wavefront.wavelets.iter();
        let cells =
            wavelets.flat_map(|wavelet| wavelet.cells.iter().filter(holds).map(|cell| (wavelet.heading, cell[0])));
        cells.map(|(way, at)| epoch + at[2] + (way[0] * (x - at[0]) + way[1] * (y - at[1])) / speed).collect()
    }
}

#[track_caller]
fn assert_is_the_true_front(scene: &Scene, map: &ArrivalMap, variant: Variant, rng: &mut Rng) {
    let planner = Planner::builder().variant(variant).build(scene.clone()).unwrap();
    let replay = planner.replay(scene.start().unwrap()).unwrap();
    let (page, speed) = (Page::of(&Picture::of_scene(&planner).with_wavefront(&replay)), scene.speed().to_f64());
    for _ in 0..200 {
        // These places lie on no wall, since those have whole coordinates.
        let share = |rng: &mut Rng| (rng.range(0, 997) as f64 + 0.5) / 998.0;
        let place = [0, 1].map(|axis| page.view[axis] + (page.view[axis + 2] - page.view[axis]) * share(rng));
        let point = Point::new(page.origin[0] + place[0], page.origin[1] + place[1]);
        let arrival = map.arrival(point).ok().flatten().map(Number::to_f64);
        let (surely, maybe) = (page.times(place, 0.003, speed), page.times(place, -0.003, speed));
        let is_right = |time: &f64| arrival.is_some_and(|arrival| (time - arrival).abs() < 0.02);
        let is_covered = arrival.is_none() || maybe.iter().any(is_right);
        assert!(
            surely.len() <= 1 && surely.iter().all(is_right) && is_covered,
            "{variant:?} at {point}: {surely:?} and {maybe:?}, not {arrival:?}, in {scene:?}"
        );
    }
}

#[test]
fn each_point_belongs_to_one_wavelet_which_is_the_first_there() {
    for seed in 0..cases(1500).div_ceil(10) {
        let rng = &mut Rng::new(seed);
        let scene = Reader::new().scene(Input::bytes("case.json", small::paper(rng).to_string())).unwrap();
        let (scene, variant) = (scene.with_speed(rng.pick(&[1.0, 0.7, 3.0])), rng.pick(&Variant::ALL));
        assert_is_the_true_front(&scene, &by_zones(&scene), variant, rng);
    }
}

#[test]
fn the_same_holds_among_solids_and_within_bounds() {
    for seed in 0..cases(1500).div_ceil(10) {
        let rng = &mut Rng::new(seed);
        let file = solids::case(rng, Kind::Boxes).case.to_string();
        let (scene, variant) = (Reader::new().scene(Input::bytes("case.json", file)).unwrap(), rng.pick(&Variant::ALL));
        assert_is_the_true_front(&scene, &by_zones(&scene), variant, rng);
    }
    let scene = paper().scene().clone();
    for variant in Variant::ALL {
        assert_is_the_true_front(&scene, &by_zones(&scene), variant, &mut Rng::new(0));
    }
}

#[test]
fn a_repeat_is_followed_for_as_long_as_the_wavefront_meets_it() {
    let scene = |until: i32| {
        let shutter = |y: i32| Obstacle::wall((-30, y), (30, y)).during(-y, 9 - y).repeating(10, until);
        Scene::new().with_start((0, 0)).with_obstacles((1..9).map(shutter))
    };
    assert_is_the_true_front(&scene(1_000_000), &by_zones(&scene(1_000_000)), Variant::Narrowing, &mut Rng::new(0));
}

/// Two slits under a shutter, under a roof.
fn slits(variant: Variant) -> Planner {
    let walls = [(-16, -6, 2), (-5, 5, 2), (6, 16, 2), (-15, 15, 9)]
        .map(|(west, east, y)| Obstacle::wall((west, y), (east, y)));
    let scene = Scene::new().with_obstacles(walls).with_obstacles([Obstacle::wall((-16, 5), (16, 5)).during(0, 12)]);
    Planner::builder().variant(variant).build(scene.with_start((0, 0)).with_goal((0, 10))).unwrap()
}

#[test]
fn the_legend_and_the_labels_tell_what_has_happened_by_then() {
    let shown = |variant, time: i32| {
        let planner = slits(variant);
        let svg = solved(&planner).with_wavefront(&planner.replay((0, 0)).unwrap()).at(time).svg().unwrap();
        assert_legible(&svg);
        let names =
            ["segment wavelet: beam", "segment wavelet: comb", "released at 12", "stop segment", "labelled corner"];
        names.map(|name| texts(&svg).iter().any(|(text, _)| text == name))
    };
    assert_eq!(shown(Variant::Naive, 6), [false; 5]);
    assert_eq!(shown(Variant::Naive, 14), [true, false, true, false, true]);
    assert_eq!(shown(Variant::Expanding, 17), [false, true, true, true, true]);
}

#[test]
fn the_ground_is_tinted_where_the_robot_can_have_been() {
    let (planner, view) = (slits(Variant::Narrowing), Rect::new((-20, -5), (20, 12)));
    let (replay, map) = (planner.replay((0, 0)).unwrap(), by_zones(planner.scene()));
    let picture = Picture::of_scene(&planner).with_wavefront(&replay).with_view(view).with_width(600).at(14.5);
    let (svg, image) = (picture.svg().unwrap(), Pixmap::decode_png(&picture.png().unwrap()).unwrap());
    let document = Document::parse(&svg).unwrap();
    let frame =
        document.descendants().find(|node| node.has_tag_name("clipPath")).unwrap().first_element_child().unwrap();
    let [left, top, width] = ["x", "y", "width"].map(|name| frame.attribute(name).unwrap().parse::<f64>().unwrap());
    for (x, y) in [(-4.5, 7.0), (-4.5, 8.2), (0.0, 7.3), (-13.0, -0.5), (-15.0, -1.0), (7.7, 5.9), (12.0, 6.0)] {
        let [column, row] =
            [left + (x + 20.0) * width / 40.0, top + (12.0 - y) * width / 40.0].map(|at| (2.0 * at) as u32);
        let is_tinted = image.pixel(column, row).unwrap().red() < 250;
        assert_eq!(is_tinted, map.arrival((x, y)).unwrap() < Some(14.5.into()), "at ({x}, {y})");
    }
}

#[test]
fn without_a_path_it_lasts_until_the_view_is_swept() {
    let planner = Planner::new(Scene::new()).unwrap();
    let replay = planner.replay((0, 0)).unwrap();
    let svg = Picture::of_scene(&planner).with_wavefront(&replay).with_view(Rect::new((-1, -1), (6, 3))).svg().unwrap();
    height_of(&svg, "By 9 the narrowing algorithm has labelled 0 corners, with 4 point wavelets, 0 beams and 0 combs.");
}
