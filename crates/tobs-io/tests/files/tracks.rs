//! Tracks, from logs and from scene files.

use tobs::{Number, Obstacle, Shape};
use tobs_io::{Input, Reader};
use tobs_testkit::{Rng, cases};

use crate::{assert_clean, assert_mentions, assert_obstacles, assert_refused, read_with, scene, warned, written};

#[test]
fn a_log_in_any_order_gives_the_same_tracks() {
    for seed in 0..cases(100) {
        let mut rng = Rng::new(seed);
        let (mut rows, mut expected) = (Vec::new(), Vec::new());
        for id in 0..rng.range(1, 4) {
            let points: Vec<_> =
                (0..rng.range(2, 9)).map(|step| (rng.range(0, 3), rng.range(0, 3), 3 * step + id)).collect();
            for (x, y, t) in &points {
                rows.extend((0..rng.range(1, 2)).map(|_| format!("{t},AGV {id},{x},{y},0.5,2,{}", id + 1)));
            }
            expected.push(Obstacle::track(points, (2, id + 1)).with_id(format!("AGV {id}")));
        }
        rng.shuffle(&mut rows);
        let log = format!("timestamp,vehicle_id,pos_x,pos_y,battery,width,height\n{}", rows.join("\n"));
        let (mut read, warnings) = read_with(Reader::new(), log);
        let mut tracks = read.take_obstacles();
        tracks.sort_by(|a, b| a.id().cmp(&b.id()));
        assert_obstacles(&read.with_obstacles(tracks), expected);
        assert_eq!(warnings, "");
    }
}

#[test]
fn a_track_needs_a_size_except_on_a_grid() {
    let log = "id,x,y,t\ncart,1,0,0\ncart,3,0,2\n";
    let cart = |size: (i32, i32)| Obstacle::track([(1, 0, 0), (3, 0, 2)], size).with_id("cart");
    assert_refused(log, &["line 2", "track \"cart\"", "width", "height"]);
    let mut grid = scene("height 1\nwidth 4\nmap\n....");
    Reader::new().add_obstacles(&mut grid, Input::bytes("log", log)).unwrap();
    assert_obstacles(&grid, [cart((1, 1))]);
    assert_clean("id,x,y,t,w,h\ncart,1,0,0,2,3\ncart,3,0,2,,\n", [cart((2, 3))]);
    assert_clean(
        "id,x,y,t,size,yaw,every,until\ncart,1,0,0,2,9,,\ncart,3,0,2,2,9,5,1e15\n",
        [cart((2, 2)).repeating(5, 1e15)],
    );
    assert_mentions(warned("id,x,y,t,w,h,yaw\ncart,1,0,0,2,3,9\ncart,3,0,2,2,3,9\n"), &["\"yaw\"", "square"]);
    assert_clean("id,x,y,t,diameter\ncart,1,0,0,2\ncart,3,0,2,2\n", [cart((2, 2))]);
    let (read, warning) = read_with(Reader::new(), "id,x,y,t,w,h\ncart,1,0,0,2,1\ncart,3,0,2,1,3\n");
    assert_obstacles(&read, [cart((2, 3))]);
    assert_mentions(warning, &["line 3", "greatest"]);
}

#[test]
fn a_log_whose_tracks_cannot_be_told_apart_is_not_read_in_silence() {
    assert_refused("id,x,y,t,size\na,1,0,0,1\nb,1,0,0,1\na,2,0,0,1\n", &["line 4", "line 2", "same time"]);
    assert_refused("id,x,y,t,size\na,1,0,0,1\n,2,0,1,1\n", &["line 3", "no track"]);
    assert_refused("id,x,y,t,size\na,1,0,,1\n", &["line 2", "time is missing"]);
    assert_mentions(warned("Wagen,x,y,t,size\na,1,0,0,1\nb,2,0,1,1\n"), &["one track", "--column id="]);
    assert_mentions(warned("id,x,y,t,size\nAGV 1,1,0,0,1\nagv1,2,0,1,1\n"), &["line 3", "\"AGV 1\" and \"agv1\""]);
    assert_mentions(warned("id,Wagen,x,y,t,size\n1,a,1,0,0,1\n2,a,2,0,1,1\n"), &["one row", "--column id="]);
}

#[test]
fn a_log_in_clock_times_may_run_past_midnight() {
    let (read, warning) = read_with(Reader::new(), "id,x,y,t,size\na,0,0,23:59:50,1\na,5,0,00:00:10,1\n");
    assert_obstacles(
        &read,
        [Obstacle::track([(0, 0, -10), (5, 0, 10)], (1, 1)).with_id("a").repeating(86_400, 86_391)],
    );
    assert_mentions(warning, &["line 3", "past midnight"]);
    assert_mentions(warned("id,x,y,t,size\na,0,0,0:01,1\na,1,0,23:59,1\na,2,0,0:00,1\na,3,0,23:58,1\n"), &["12 hours"]);
    assert_eq!(warned("id,x,y,t,size\na,0,0,6:00,1\na,0,0,22:00,1\n"), "");
    let dated = "id,date,time,x,y,size\na,1970-01-02,00:00:10,5,0,1\na,1970-01-01,23:59:50,0,0,1\n";
    assert_clean(dated, [Obstacle::track([(0, 0, 86_390), (5, 0, 86_410)], (1, 1)).with_id("a")]);
}

#[test]
fn a_point_given_twice_in_a_scene_file_counts_once() {
    let text = r#"{"obstacles": [{"track": [[5, 1, 0], [5, 1, 9], [5, 1, 9.0], [5, 1, 30]], "size": [1, 2]}]}"#;
    assert_clean(text, [Obstacle::track([(5, 1, 0), (5, 1, 9), (5, 1, 30)], (1, 2))]);
}

/// Plain numbers have a quick reader of their own. The same numbers in quotes go through the general one.
#[test]
fn a_track_means_the_same_however_its_numbers_are_written() {
    const NUMBERS: &[&str] = &[
        "0",
        "-0.0",
        "7",
        "-12.5",
        "0.000000000001",
        "0.0000000000005",
        "999999999999999999",
        "9999999999.999999999",
        "1e3",
    ];
    for seed in 0..cases(300) {
        let mut rng = Rng::new(seed);
        let points: Vec<_> = (0..rng.range(1, 3)).map(|t| (rng.pick(NUMBERS), rng.pick(NUMBERS), t)).collect();
        let gap = rng.pick(&["", " ", "\n\t"]);
        let text = |quote: &str| {
            let rows: Vec<_> =
                points.iter().map(|(x, y, t)| format!("[{gap}{quote}{x}{quote},{gap}{y}{gap},{t}{gap}]")).collect();
            format!(
                "{{\"obstacles\": [{{\"size\": [1, 1], \"track\": [{gap}{}]}},\n{{\"box\": [0, 0, 1, 1]}}]}}",
                rows.join(",")
            )
        };
        let (quick, general) = (scene(text("")), scene(text("\"")));
        assert_eq!(quick, general, "{}", written(&quick));
        let Shape::Track(track) = quick.obstacles()[0].shape() else { panic!("the first obstacle is a track") };
        assert_eq!(track.points()[0].at.y, points[0].1.parse::<Number>().unwrap());
    }
}

#[test]
fn a_mistake_in_or_after_a_track_has_its_line() {
    let text = |points: &str, rest: &str| {
        format!("{{\"obstacles\": [{{\"track\": [[0, 0, 0],\n{points}],\n\"size\": [1, 1]{rest}")
    };
    for points in ["[1, 0]", "[01, 0, 1]", "[1., 0, 1]", "[-, 0, 1]", "[1, 0, 1, 2]", "[1, 0, 1],", "[1 0 1]"] {
        assert_refused(text(points, "}]}"), &["line 2"]);
    }
    for rest in [",}]}", ", \"x\": 1}]}", "}]} x", "}], \"y\" 1}", "} {"] {
        assert_refused(text("[1, 0, 1]", rest), &["line 3"]);
    }
}
