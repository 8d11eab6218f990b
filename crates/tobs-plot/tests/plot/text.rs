//! The user's words and times on a picture.

use resvg::tiny_skia::Pixmap;
use tobs::{Obstacle, Planner, Scene, Waypoint};
use tobs_io::Time;
use tobs_plot::Picture;

use crate::support::{door, height_of, solved};

const MARKUP: &str = r#"</script><b>&""#;

#[test]
fn a_name_that_looks_like_markup_stays_text() {
    let planner = door(MARKUP);
    let picture = solved(&planner).with_title(MARKUP);
    for svg in [picture.svg().unwrap(), picture.animated_svg().unwrap()] {
        assert!(height_of(&svg, MARKUP) < height_of(&svg, &format!("waits 5 for {MARKUP}")));
    }
    let html = picture.html().unwrap();
    assert_eq!((html.matches("</script>").count(), html.matches("<b>").count()), (2, 0));
}

#[test]
fn a_path_that_only_comes_too_near_does_not_collide() {
    let planner = Planner::new(door("door").scene().clone().with_clearance(0.5)).unwrap();
    let path = [Waypoint::new((0, 0), 0), Waypoint::new((0, 1.8), 2)];
    let picture = Picture::of_scene(&planner).with_checked_path(&path, planner.check(&path).unwrap().as_ref());
    height_of(&picture.svg().unwrap(), "comes nearer than 0.5 to door");
}

#[test]
fn characters_that_xml_forbids_are_replaced() {
    height_of(&solved(&door("a\0b\nc\u{ffff}")).svg().unwrap(), "a\u{fffd}b c\u{fffd}");
}

#[test]
fn times_keep_the_spelling_of_the_input() {
    for (depart, caption) in [("8:00", "08:00:00"), ("2026-12-21T08:00+01:00", "2026-12-21T08:00:00+01:00")] {
        let time: Time = depart.parse().unwrap();
        let door = Obstacle::wall((-99, 2), (99, 2)).during(time.seconds(), time.seconds() + 75.into());
        let scene = Scene::new().with_obstacles([door]).with_start((0, 0)).with_goal((0, 4));
        let planner = Planner::new(scene.with_depart(time.seconds())).unwrap();
        let svg = solved(&planner).with_spelling(time.spelling()).svg().unwrap();
        height_of(&svg, &format!("Leaves at {caption} and arrives at 08:01:17. Travels 4 and waits once, for 73 s."));
        height_of(&svg, "08:00:02 to 08:01:15");
    }
}

/// No font of the machine is loaded for these titles, so the ink can only come from the embedded one.
#[test]
fn a_png_shows_latin_greek_and_cyrillic_text() {
    let planner = door("door");
    let ink = |title: &str| {
        let image = Pixmap::decode_png(&solved(&planner).with_title(title).with_width(400).png().unwrap()).unwrap();
        let heading = &image.pixels()[..90 * image.width() as usize];
        heading.iter().filter(|pixel| pixel.red() < 64).count()
    };
    let inks = ["Tür", "Πύλ", "Две"].map(ink);
    assert!(inks.iter().all(|&ink| ink > 300), "{inks:?}");
    assert!(inks[0] != inks[1] && inks[1] != inks[2], "missing letters would all look alike: {inks:?}");
}
