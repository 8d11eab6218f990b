//! Fleets, and the agents of a plan.

use roxmltree::Document;
use tobs::{Agent, Obstacle, Planner, Rect, Scene, Size, TrafficRule, Visit};
use tobs_fleet::{FleetChecker, FleetPlanner, Job, Paths, RobotPath};
use tobs_plot::Picture;

use crate::layout::assert_legible;
use crate::support::{height_of, solved, texts, warehouse};

const MARKUP: &str = r#"</script><b>&""#;

fn planned<'a>(planner: &'a Planner, jobs: &[Job]) -> Picture<'a> {
    Picture::of_scene(planner).with_fleet(&FleetPlanner::new(planner).plan(jobs).unwrap())
}

/// A grid of so many cells, with nothing on it.
fn grid(columns: i32, rows: i32) -> Scene {
    let far_corner = (f64::from(columns) - 0.5, f64::from(rows) - 0.5);
    Scene::new().with_robot(Size::CELL).with_bounds(Rect::new((-0.5, -0.5), far_corner))
}

/// The centre and the size of the body with this name, as shares of the main frame from its upper left corner.
fn body(svg: &str, name: &str) -> Option<[f64; 4]> {
    let document = Document::parse(svg).unwrap();
    let sides = |rect: roxmltree::Node| {
        ["x", "y", "width", "height"].map(|key| rect.attribute(key).unwrap().parse::<f64>().unwrap())
    };
    let frame = document.descendants().find(|node| node.attribute("id") == Some("frame")).unwrap();
    let [left, top, across, down] = sides(frame.first_element_child().unwrap());
    let title =
        document.descendants().find(|node| node.has_tag_name("title") && node.text().map(str::trim) == Some(name))?;
    let [x, y, width, height] = sides(title.prev_sibling_element().unwrap());
    let shares = [(x + width / 2.0 - left) / across, (y + height / 2.0 - top) / down, width / across, height / down];
    Some(shares.map(|share| (share * 100.0).round() / 100.0))
}

fn three_in_the_warehouse() -> [Job; 3] {
    [
        Job::new((3, 3), (33, 4)).with_id("tug"),
        Job::new((33, 18), (3, 8)).with_id("forklift").with_size((1.4, 1.2)),
        Job::new((18, 5), (18, 14)).with_id("cart").departing(10),
    ]
}

#[test]
fn a_few_robots_are_named_on_their_starts_their_goals_and_the_timeline() {
    let (planner, mut jobs) = (warehouse(), three_in_the_warehouse());
    jobs[0].id = Some(MARKUP.to_owned());
    let picture = planned(&planner, &jobs);
    let svg = picture.svg().unwrap();
    assert_legible(&svg);
    for name in [MARKUP, "forklift", "cart"] {
        assert_eq!(texts(&svg).iter().filter(|(text, _)| text == name).count(), 3, "{name}");
    }
    height_of(&svg, "leaves at 10");
    assert_legible(&picture.clone().at(12).with_width(400).svg().unwrap());
    assert!(Document::parse(&picture.animated_svg().unwrap()).is_ok());
    let html = picture.html().unwrap();
    assert_eq!((html.matches("</script>").count(), html.matches("<b>").count()), (2, 0));
}

#[test]
fn at_a_moment_each_robot_has_its_place_and_its_size() {
    let planner = Planner::new(Scene::new().with_robot((2, 1)).with_bounds(Rect::new((0, 0), (20, 10)))).unwrap();
    let late = Job::new((2, 8), (8, 8)).with_size((1, 2)).departing(5);
    let picture = planned(&planner, &[Job::new((2, 2), (18, 2)), late]);
    let bodies =
        |time: i32| ["robot 1", "robot 2"].map(|name| body(&picture.clone().at(time).svg().unwrap(), name).unwrap());
    assert_eq!(bodies(4), [[0.3, 0.8, 0.1, 0.1], [0.1, 0.2, 0.05, 0.2]]);
    assert_eq!(bodies(14), [[0.8, 0.8, 0.1, 0.1], [0.4, 0.2, 0.05, 0.2]]);
    height_of(&picture.clone().at(4).svg().unwrap(), "At 4: 1 moving, 1 waiting, 0 arrived.");
}

#[test]
fn many_robots_are_a_tint_that_counts_them() {
    // Five columns of robots each drive 20 cells east, so up to five pass over one cell.
    let planner = Planner::new(Scene::new().with_robot((0.9, 0.9))).unwrap();
    let jobs: Vec<Job> =
        (0..40).map(|index| (2 * (index % 5), 2 * (index / 5))).map(|(x, y)| Job::new((x, y), (x + 20, y))).collect();
    let svg = planned(&planner, &jobs).svg().unwrap();
    assert_legible(&svg);
    let levels: Vec<String> =
        texts(&svg).into_iter().map(|(text, _)| text).filter(|text| text.ends_with('+')).collect();
    assert_eq!(levels, ["1+", "2+", "5+"]);
    assert!(!svg.contains("robot 7"));
}

#[test]
fn a_fleet_without_a_plan_shows_who_is_stuck() {
    let planner = Planner::new(Scene::new().with_robot((0.8, 0.8)).with_bounds(Rect::new((0, 0), (9, 1)))).unwrap();
    let jobs = [Job::new((1, 0.5), (8, 0.5)).with_id("east"), Job::new((7, 0.5), (2, 0.5)).with_id("west")];
    let error = FleetPlanner::new(&planner).plan(&jobs).unwrap_err();
    let picture = Picture::of_scene(&planner).with_failed_fleet(&jobs, &error);
    let svg = picture.svg().unwrap();
    assert_legible(&svg);
    assert!(svg.contains("cannot get past") && body(&svg, "east").is_some() && body(&svg, "west").is_some());
    assert!(!picture.animated_svg().unwrap().contains("NaN") && picture.html().is_ok());
}

#[test]
fn two_robots_that_meet_in_a_crowd_are_named_in_a_close_up_of_that_moment() {
    let parked = (0..100).map(|x| RobotPath::new([(x, 60, 0)]));
    let [east, west] = [[(40, 9, 0), (60, 9, 20)], [(50, 9, 0), (30, 9, 20)]].map(RobotPath::new);
    let paths = Paths::new(parked.chain([east.with_id("east"), west.with_id("west")]));
    let planner = Planner::new(grid(100, 100)).unwrap();
    let verdict = FleetChecker::new(&planner).rule(TrafficRule::Classic).check(&paths).unwrap();
    let svg = Picture::of_scene(&planner).with_checked_fleet(&paths, &verdict).svg().unwrap();
    assert_legible(&svg);
    for text in ["Close-up A, t = 5", "At 5: 2 moving, 0 waiting, 100 arrived.", "east", "west"] {
        height_of(&svg, text);
    }
}

#[test]
fn a_checked_robot_has_the_size_of_its_job() {
    let planner = Planner::new(Scene::new().with_bounds(Rect::new((0, 0), (20, 10)))).unwrap();
    let (jobs, paths) = ([Job::new((4, 5), (4, 5)).with_size((4, 1))], Paths::new([RobotPath::new([(4, 5, 0)])]));
    let verdict = FleetChecker::new(&planner).jobs(&jobs).check(&paths).unwrap();
    let svg = Picture::of_scene(&planner).with_checked_fleet(&paths, &verdict).svg().unwrap();
    assert_eq!(body(&svg, "robot 1"), Some([0.2, 0.5, 0.2, 0.1]));
}

#[test]
fn a_fleet_of_no_robots_can_be_drawn() {
    let planner = warehouse();
    let picture = planned(&planner, &[]);
    assert_legible(&picture.svg().unwrap());
    assert!(picture.animated_svg().is_ok() && picture.html().is_ok());
}

#[test]
fn an_agent_is_a_whole_body_between_two_steps_under_both_rules() {
    for rule in [TrafficRule::Classic, TrafficRule::Safe] {
        let agent = Agent::new((2..8).map(|step| Visit { x: step as i32, y: 3, step }), rule);
        let scene = grid(10, 5).with_start((0, 0)).with_goal((9, 0));
        let planner = Planner::new(scene.with_obstacles([Obstacle::agent(agent).with_id("cart")])).unwrap();
        let cart = |time: f64| body(&solved(&planner).at(time).svg().unwrap(), "cart");
        assert_eq!([1.0, 4.5, 99.0].map(cart), [None, Some([0.5, 0.7, 0.1, 0.2]), Some([0.75, 0.7, 0.1, 0.2])]);
    }
}

#[test]
fn agents_that_have_no_room_are_left_out_and_the_picture_says_so() {
    let pacing = |y| (0..1000).map(move |step| Visit { x: 1 + step as i32 % 2, y, step });
    let agents = (0..700).map(|y| Obstacle::agent(Agent::new(pacing(y), TrafficRule::Safe)));
    let planner = Planner::new(grid(3, 700).with_obstacles(agents)).unwrap();
    let picture = Picture::of_scene(&planner);
    for file in [picture.animated_svg().unwrap(), picture.html().unwrap()] {
        assert!(file.len() < 5_000_000 && file.contains("of the 700 agents, whose routes have no room"));
    }
}
