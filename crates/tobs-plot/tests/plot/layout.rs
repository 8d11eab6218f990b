//! Where things stand, as a renderer measures them.

use resvg::usvg::{self, FontdbResolver, Node, Resolvers, Tree, fontdb};
use tobs::{ArrivalMap, Number, Obstacle, Planner, Point, Rect, Scene, Waypoint};
use tobs_plot::{Error, Picture};
use tobs_testkit::{Rng, cases};

use crate::support::{door, height_of, solved, warehouse};

fn collect_texts(group: &usvg::Group, texts: &mut Vec<usvg::Rect>) {
    for node in group.children() {
        match node {
            Node::Group(group) => collect_texts(group, texts),
            Node::Text(text) => {
                texts.extend(text.flattened().bounding_box().and_then(|ink| ink.transform(text.abs_transform())))
            }
            _ => {}
        }
    }
}

#[track_caller]
pub(crate) fn assert_legible(svg: &str) {
    let fonts = FontdbResolver::new(|| {
        let mut fonts = fontdb::Database::new();
        fonts.load_fonts_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/fonts"));
        fonts
    });
    let tree = Tree::from_str(svg, &Default::default(), &Resolvers { font: &fonts, ..Default::default() }).unwrap();
    let (mut texts, size) = (Vec::new(), tree.size());
    collect_texts(tree.root(), &mut texts);
    assert!(texts.len() > 2 && !svg.contains("NaN"));
    for (index, a) in texts.iter().enumerate() {
        let is_whole = a.left() >= 0.0 && a.top() >= 0.0 && a.right() <= size.width() && a.bottom() <= size.height();
        assert!(is_whole, "text at {a:?} is cut off:\n{svg:.20000}");
        let overlapped = texts[..index].iter().find(|b| a.intersect(b).is_some());
        assert_eq!(overlapped, None, "text at {a:?} covers other text:\n{svg:.20000}");
    }
}

/// Named walls and boxes, at any scale, offset and shape of view.
fn random_scene(rng: &mut Rng) -> Scene {
    let (unit, offset) = (Number::from(rng.pick(&[0.001, 1.0, 250.0])), Number::from(rng.pick(&[0, -40, 5_400_000])));
    let (width, height) = (rng.pick(&[3, 30, 300]), rng.pick(&[3, 30]));
    let at = |x: i64, y: i64| Point::new(offset + unit * x.into(), offset + unit * y.into());
    let mut scene = Scene::new().with_start(at(-1, 0)).with_goal(at(width, rng.range(0, height))).with_speed(unit);
    for index in 0..rng.range(0, 25) {
        let (x, y, appear) = (rng.range(0, width), rng.range(-9, height), rng.range(0, width));
        let (from, to) = (at(x, y), at(x + rng.range(0, 3), y + rng.range(1, 20)));
        let obstacle = if from.x == to.x { Obstacle::wall(from, to) } else { Obstacle::rect(from, to) };
        let obstacle = obstacle.with_id(format!("{}{index}", "long name ".repeat(rng.pick(&[0, 1, 12]))));
        scene.add(if rng.one_in(4) { obstacle } else { obstacle.during(appear, appear + rng.range(0, 40)) });
    }
    scene
}

#[test]
fn no_text_overlaps_or_is_cut_off() {
    // A picture costs as much as a hundred searches.
    for seed in 0..cases(4000).div_ceil(100) {
        let mut rng = Rng::new(seed);
        let planner = Planner::new(random_scene(&mut rng)).unwrap();
        let map = ArrivalMap::build(&planner, planner.scene().start().unwrap()).unwrap();
        let width = rng.pick(&[400, 700, 1000]);
        let picture = match seed % 3 {
            0 => Picture::of_map(&map),
            1 => solved(&planner).with_reach(&map).at(rng.range(0, 20)),
            _ => solved(&planner),
        };
        assert_legible(&picture.with_title(format!("seed {seed}")).with_width(width).svg().unwrap());
    }
}

#[test]
fn grids_have_row_0_on_top_and_other_scenes_y_upward() {
    let scene = Scene::new().with_start((0, 0)).with_goal((0, 9)).with_bounds(Rect::new((-0.5, -0.5), (9.5, 9.5)));
    let start_is_on_top = |scene: Scene| {
        let svg = solved(&Planner::new(scene).unwrap()).svg().unwrap();
        height_of(&svg, "start") < height_of(&svg, "goal")
    };
    assert!(start_is_on_top(scene.clone().with_robot((1, 1))));
    assert!(!start_is_on_top(scene));
}

#[test]
fn a_grid_of_one_cell_has_a_scale_that_fits() {
    let scene = Scene::new().with_robot((1, 1)).with_bounds(Rect::new((-0.5, -0.5), (0.5, 0.5)));
    assert_legible(&Picture::of_scene(&Planner::new(scene).unwrap()).svg().unwrap());
}

#[test]
fn a_view_shows_only_its_part() {
    let planner = warehouse();
    let svg = solved(&planner).with_view(Rect::new((0, 0), (10, 20))).svg().unwrap();
    assert!(svg.contains("waits 2.4 for north door") && !svg.contains("for dock door") && !svg.contains("shelf"));
    assert!(matches!(solved(&planner).with_view(Rect::new((0, 0), (0, 5))).svg(), Err(Error::EmptyView(_))));
}

#[test]
fn odd_scenes_and_paths_can_be_drawn_in_every_format() {
    let (empty, door) = (Planner::new(Scene::new()).unwrap(), door("door"));
    let map = ArrivalMap::build(&empty, (0, 0)).unwrap();
    let backwards = [Waypoint::new((0, 0), 5), Waypoint::new((1, 1), 5), Waypoint::new((1, 1), -3)];
    let pictures = [
        Picture::of_scene(&empty),
        Picture::of_map(&map).with_view(Rect::new((0, 0), (1e-9, 1e9))),
        Picture::of_scene(&door).with_checked_path(&backwards, door.check(&backwards).unwrap().as_ref()),
        Picture::of_scene(&door).with_checked_path(&backwards[..1], None).at(-1e20),
        solved(&door).with_view(Rect::new((1e15, 1e15), (2e15, 2e15))).at(1e20),
    ];
    for picture in pictures {
        assert_legible(&picture.svg().unwrap());
        assert!(!picture.animated_svg().unwrap().contains("NaN"));
        assert!(picture.html().unwrap().ends_with("</html>\n"));
    }
}
