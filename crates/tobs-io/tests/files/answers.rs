//! What is written: converted scenes, answers and whole files.

use std::{fs, io};

use serde_json::{Value, json};
use tobs::{Obstacle, Path, Planner, Query, Scene};
use tobs_io::{Format, Input, Reader, Record, RowWriter, write_answer, write_file, write_scene};

use crate::{assert_mentions, examples};

fn fastest(scene: Scene, query: Query) -> Path {
    let planner = Planner::builder().max_risk(0.3).build(scene).unwrap();
    planner.fastest(query).unwrap().path().unwrap().clone()
}

/// A path that waits from 2 to 7 for a door with this id.
fn through_door(id: &str) -> Path {
    fastest(
        Scene::new().with_obstacles([Obstacle::wall((-9, 2), (9, 2)).during(0, 7).with_id(id)]),
        Query::new((0, 0), (0, 4)),
    )
}

fn answer(format: Format, record: &Record) -> String {
    let mut text = Vec::new();
    write_answer(&mut text, format, record).unwrap();
    String::from_utf8(text).unwrap()
}

#[test]
fn converting_an_example_keeps_its_arrival_and_its_spelling() {
    let jobs: [(&[&str], Query); 7] = [
        (&["warehouse.json"], Query::new((3, 3), (33, 4))),
        (&["hazards.yaml"], Query::new((1, 5), (19, 5))),
        (&["lab.yaml", "lab-doors.csv"], Query::new((-5, -2), (5, -2)).departing(28_800)),
        (&["aisles.map", "aisles-plan.txt"], Query::new((0, 2), (11, 2))),
        (&["aisles-plan.txt"], Query::new((0, 2), (11, 2))),
        (&["sipp.yaml"], Query::new((0, 0), (4, 0))),
        (&["site.geojson"], Query::new((500_000, 5_400_005), (500_080, 5_400_005)).departing(1_797_829_140)),
    ];
    for (files, query) in jobs {
        let mut reader = Reader::new();
        let mut scene = reader.scene(Input::file(examples().join(files[0]))).unwrap();
        files[1..]
            .iter()
            .for_each(|file| reader.add_obstacles(&mut scene, Input::file(examples().join(file))).unwrap());
        let (mut text, mut second) = (Vec::new(), Reader::new());
        write_scene(&mut text, &scene, reader.spelling()).unwrap();
        let converted = second.scene(Input::bytes("converted", text)).unwrap();
        let (before, after) = (fastest(scene, query), fastest(converted, query));
        assert!(before.arrival() > fastest(Scene::new(), query).arrival() || files[0] == "warehouse.json", "{files:?}");
        assert_eq!((after.arrival(), second.spelling()), (before.arrival(), reader.spelling()), "{files:?}");
    }
}

#[test]
fn a_written_path_reads_back_in_every_format() {
    for path in [through_door("a,\"b\"\n"), fastest(Scene::new(), Query::new((1, 2), (1, 2)))] {
        for format in [Format::Json, Format::Csv, Format::GeoJson] {
            let text = answer(format, &Record::path("wave", &path));
            assert_eq!(Reader::new().path(Input::bytes("path", text)).unwrap(), path.waypoints());
            let none = answer(format, &Record::unreachable("wave", "sealed off"));
            assert_mentions(Reader::new().path(Input::bytes("path", none)).unwrap_err(), &["no path"]);
        }
    }
}

#[test]
fn json_has_the_documented_keys() {
    let parsed = |record| serde_json::from_str::<Value>(&answer(Format::Json, &record)).unwrap();
    let path = through_door("\"door\"");
    let expected = json!({
        "status": "ok", "solver": "wave", "arrival": 9, "distance": 4, "waited": 5,
        "path": [{"x": 0, "y": 0, "t": 0}, {"x": 0, "y": 2, "t": 2}, {"x": 0, "y": 2, "t": 7}, {"x": 0, "y": 4, "t": 9}],
        "waits": [{"x": 0, "y": 2, "from": 2, "until": 7, "for": "\"door\""}],
    });
    assert_eq!(parsed(Record::path("wave", &path)), expected);
    let sealed = parsed(Record::unreachable("zone", "sealed").with_nearest(Some((1, 2, 3).into())).with_cover(true));
    let expected = json!({
        "status": "unreachable", "solver": "zone", "arrival": null, "distance": null, "waited": null, "cover": true,
        "reason": "sealed", "nearest": {"x": 1, "y": 2, "t": 3}, "path": [], "waits": [],
    });
    assert_eq!(sealed, expected);
}

#[test]
fn geojson_rows_are_one_collection() {
    let (path, mut rows) = (through_door("door"), RowWriter::new(Vec::new(), Format::GeoJson, true).unwrap());
    rows.write(&Record::path("wave", &path)).unwrap();
    rows.write(&Record::invalid("wave", "inside")).unwrap();
    let features = &serde_json::from_slice::<Value>(&rows.finish().unwrap()).unwrap()["features"];
    assert_eq!(features[0]["geometry"], json!({"type": "LineString", "coordinates": [[0, 0], [0, 2], [0, 2], [0, 4]]}));
    assert_eq!(features[0]["properties"]["times"], json!([0, 2, 7, 9]));
    assert_eq!((&features[1]["geometry"], &features[1]["properties"]["status"]), (&Value::Null, &json!("invalid")));
}

#[test]
fn no_text_in_a_csv_cell_starts_a_formula() {
    for id in ["=1+1", "+1", "-1", "@SUM(A1)", "\t=1", " =1", "=a,\"b\"\n"] {
        let (path, mut rows) = (through_door(id), RowWriter::new(Vec::new(), Format::Csv, true).unwrap());
        rows.write(&Record::path("wave", &path).with_id(Some(id)).with_trip((-1, 0).into(), (0, 4).into())).unwrap();
        rows.write(&Record::invalid("wave", id)).unwrap();
        let cells = |text: &[u8]| csv::Reader::from_reader(text).records().collect::<Result<Vec<_>, _>>().unwrap();
        let (rows, waypoints) =
            (cells(&rows.finish().unwrap()), cells(answer(Format::Csv, &Record::path("wave", &path)).as_bytes()));
        assert_eq!([&rows[0][0], &rows[1][11], &waypoints[1][3]], [&format!("'{id}"); 3]);
        assert_eq!(&rows[0][1], "-1");
    }
}

#[test]
fn a_failed_write_leaves_the_old_file_and_nothing_else() {
    let folder = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("write-{}", std::process::id()));
    fs::create_dir_all(&folder).unwrap();
    let file = folder.join("out.json");
    write_file(&file, |out| out.write_all(b"old")).unwrap();
    let failed = write_file(&file, |out| out.write_all(&[b'x'; 1 << 17]).and(Err(io::ErrorKind::StorageFull.into())));
    assert_mentions(failed.unwrap_err(), &["out.json", "cannot be written"]);
    assert_eq!((fs::read(&file).unwrap(), fs::read_dir(&folder).unwrap().count()), (b"old".to_vec(), 1));
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink(&file, folder.join("link")).unwrap();
        write_file(folder.join("link"), |out| out.write_all(b"new")).unwrap();
        assert_eq!(fs::read(&file).unwrap(), b"new");
    }
    fs::remove_dir_all(folder).unwrap();
}
