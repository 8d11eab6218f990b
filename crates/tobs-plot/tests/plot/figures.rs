//! The figures of the README and the docs. `cargo xtask figures` runs this test so that it writes them.

use std::collections::BTreeMap;
use std::{env, fs};

use tobs::{ArrivalMap, Rect, Trip, Waypoint};
use tobs_fleet::FleetPlanner;
use tobs_io::{Input, Reader};
use tobs_plot::Picture;

use crate::layout::assert_legible;
use crate::support::{paper, planned, repository, solved, warehouse};
use crate::{algorithm, zones};

fn of_the_example() -> Vec<(&'static str, String)> {
    let planner = warehouse();
    let map = ArrivalMap::build(&planner, planner.scene().start().unwrap()).unwrap();
    let trip = solved(&planner).with_reach(&map).with_title("examples/warehouse.json");
    let hasty = [(3, 3.0, 0.0), (3, 9.5, 3.25), (20, 9.5, 11.75)].map(Waypoint::from);
    let checked = Picture::of_scene(&planner).with_checked_path(&hasty, planner.check(&hasty).unwrap().as_ref());
    let errand = Trip::new((3, 3), (33, 4)).via((18, 5), 10).via((18, 14), 5).or_to((34, 18)).arriving_by(60);
    let jobs = Reader::new().jobs(Input::file(repository().join("examples/fleet.csv")), planner.scene()).unwrap();
    let fleet = Picture::of_scene(&planner).with_fleet(&FleetPlanner::new(&planner).plan(&jobs).unwrap());
    vec![
        ("warehouse-fleet", fleet.with_title("examples/warehouse.json").svg().unwrap()),
        ("warehouse-trip", planned(&planner, &errand).with_title("examples/warehouse.json").svg().unwrap()),
        ("warehouse-animated", trip.animated_svg().unwrap()),
        ("warehouse-path", trip.svg().unwrap()),
        ("warehouse-moment", trip.at(13).svg().unwrap()),
        ("warehouse-map", Picture::of_map(&map).with_title("warehouse.tobsmap").svg().unwrap()),
        ("warehouse-collision", checked.with_title("examples/warehouse.json").svg().unwrap()),
    ]
}

fn of_the_wavefront() -> [(&'static str, String); 2] {
    let planner = paper();
    let replay = planner.replay(planner.scene().start().unwrap()).unwrap();
    let picture = solved(&planner)
        .with_wavefront(&replay)
        .with_view(Rect::new((-8, -2), (44, 33)))
        .with_title("examples/paper.json");
    [("wavefront-animated", picture.animated_svg().unwrap()), ("wavefront-moment", picture.at(30.5).svg().unwrap())]
}

#[test]
fn figures_are_up_to_date() {
    let (folder, is_update) =
        (repository().join("docs/figures"), env::var("INSTA_UPDATE").is_ok_and(|mode| mode == "always"));
    let figures =
        of_the_example().into_iter().chain(of_the_wavefront()).chain(algorithm::figures()).chain([zones::figure()]);
    let figures: BTreeMap<String, String> = figures.map(|(name, svg)| (format!("{name}.svg"), svg)).collect();
    for (name, svg) in &figures {
        if is_update {
            fs::write(folder.join(name), svg).unwrap();
        }
        let stored = fs::read_to_string(folder.join(name)).unwrap_or_default().replace("\r\n", "\n");
        assert!(stored == *svg, "docs/figures/{name} is stale; run cargo xtask figures");
    }
    for name in fs::read_dir(&folder).unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap()) {
        assert!(figures.contains_key(&name), "nothing draws docs/figures/{name}; delete it");
    }
    figures.values().filter(|svg| !svg.contains("<animate")).for_each(|svg| assert_legible(svg));
}
