//! How the time and memory of each reader grow with its file.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result};
use tobs_testkit::Rng;
use tobs_testkit::grid::{Grid, maps};
use tobs_testkit::packed::{Workbook, gzip};

use super::Bench;
use super::table::{Table, megabytes, milliseconds, ratio};
use crate::measure::Run;
use crate::shell::{self, cargo};

/// Writes a file, `scale` times as large as at 1, and returns its name.
type Sample = fn(&Path, scale: u32) -> Result<&'static str>;

/// At scale 1, no file is smaller than the largest of its kind in the public benchmarks that tobs is tried on.
const SAMPLES: [(&str, Sample); 13] = [
    ("Moving AI map", grid_map),
    ("Moving AI scenario", scenario),
    ("ROS map", ros_map),
    ("JSON scene", json_scene),
    ("YAML scene", yaml_scene),
    ("Table", table),
    ("Table, gzipped", gzipped_table),
    ("Workbook", workbook),
    ("Tracks in a table", track_table),
    ("Tracks in JSON", json_tracks),
    ("GeoJSON", geojson),
    ("MAPF plan", plan),
    ("libMultiRobotPlanning", schedule),
];

pub(super) fn run(bench: &Bench) -> Result<()> {
    shell::run(&mut cargo("build --release --package tobs-io --example read"))?;
    let header = ["Format", "Items", "ms", "MB", "Items at 10×", "ms", "MB", "Time", "Memory"];
    let mut table = Table::new("Reading a file, and one ten times as large", header);
    for (name, sample) in SAMPLES {
        let [small, large] = bench.finish(&[read(sample, 1)?, read(sample, 10)?])?;
        let (small, large) = (Cost::of(&small)?, Cost::of(&large)?);
        fs::remove_dir_all(shell::scratch("readers")?)?;
        let figures =
            [&small, &large].map(|cost| [cost.items.clone(), milliseconds(cost.seconds), megabytes(cost.bytes)]);
        let growth = [ratio(large.seconds, small.seconds), ratio(large.bytes as f64, small.bytes as f64)];
        table.row([&[name.to_owned()], figures.as_flattened(), &growth].concat());
    }
    println!("{table}");
    Ok(())
}

struct Cost {
    items: String,
    /// From opening the file to the scene in memory.
    seconds: f64,
    /// The peak of the whole process.
    bytes: u64,
}

impl Cost {
    fn of(run: &Run) -> Result<Cost> {
        let (items, seconds) = run.stdout.trim().split_once(' ').context("the reader printed no figures")?;
        Ok(Cost { items: items.to_owned(), seconds: seconds.parse()?, bytes: run.bytes })
    }
}

/// Writes the sample, and gives the command that reads it.
fn read(sample: Sample, scale: u32) -> Result<Command> {
    let folder = shell::scratch(&format!("readers/{scale}"))?;
    let name = sample(&folder, scale)?;
    let mut read = Command::new(shell::target()?.join("release/examples/read"));
    read.args(name.ends_with(".scen").then_some("--queries")).arg(folder.join(name));
    Ok(read)
}

/// One city, `scale` times from top to bottom.
fn cities(side: u32, scale: u32) -> Grid {
    let city = maps::city(&mut Rng::new(1), side);
    Grid { height: side * scale, free: city.free.repeat(scale as usize), ..city }
}

fn grid_map(folder: &Path, scale: u32) -> Result<&'static str> {
    save(folder, "city.map", cities(1024, scale).map_text())
}

fn ros_map(folder: &Path, scale: u32) -> Result<&'static str> {
    let grid = cities(1300, scale);
    let mut image = format!("P5 {} {} 255\n", grid.width, grid.height).into_bytes();
    image.extend(grid.free.iter().map(|&free| if free { 254 } else { 0 }));
    save(folder, "city.pgm", image)?;
    let yaml = "image: city.pgm\nresolution: 0.03\norigin: [-15.1, -25, 0]\noccupied_thresh: 0.65\nfree_thresh: 0.25\n";
    save(folder, "city.yaml", yaml)
}

fn scenario(folder: &Path, scale: u32) -> Result<&'static str> {
    let rows =
        lines(10_000 * scale, "\n", |_, [x, y, t]| format!("7\tcity.map\t1024\t1024\t{x}\t{y}\t{y}\t{t}\t31.4142"));
    save(folder, "city.scen", format!("version 1\n{rows}"))
}

fn wall(_: u32, [x, y, t]: [i64; 3]) -> String {
    format!(r#"{{"wall": [{x}.25, {y}, {x}.25, {y}.5], "during": [[{t}, {t}.75]]}}"#)
}

fn json_scene(folder: &Path, scale: u32) -> Result<&'static str> {
    save(folder, "walls.json", format!("{{\"obstacles\": [\n{}]}}", lines(100_000 * scale, ",\n", wall)))
}

fn yaml_scene(folder: &Path, scale: u32) -> Result<&'static str> {
    save(folder, "walls.yaml", format!("obstacles:\n- {}", lines(10_000 * scale, "\n- ", wall)))
}

fn wall_rows(count: u32) -> String {
    let rows = lines(count, "\n", |_, [x, y, t]| format!("{x}.25,{y},{x}.25,{y}.5,{t},{t}.75"));
    format!("x1,y1,x2,y2,appear,disappear\n{rows}")
}

fn table(folder: &Path, scale: u32) -> Result<&'static str> {
    save(folder, "walls.csv", wall_rows(100_000 * scale))
}

fn gzipped_table(folder: &Path, scale: u32) -> Result<&'static str> {
    save(folder, "walls.csv.gz", gzip(wall_rows(100_000 * scale)))
}

fn workbook(folder: &Path, scale: u32) -> Result<&'static str> {
    save(folder, "walls.xlsx", Workbook::default().with_sheet("Walls", &wall_rows(20_000 * scale)).bytes())
}

/// A thousand points a track, with the rows of all tracks mixed, and each track's out of order.
fn track_table(folder: &Path, scale: u32) -> Result<&'static str> {
    let tracks = 100 * scale;
    let rows = lines(1000 * tracks, "\n", |row, [x, y, _]| {
        format!("AGV {},{x}.25,{y},{}.5,1.2,2", row % tracks, row / tracks * 77 % 1000)
    });
    save(folder, "tracks.csv", format!("id,x,y,t,width,height\n{rows}"))
}

fn json_tracks(folder: &Path, scale: u32) -> Result<&'static str> {
    let points = lines(1000, ", ", |time, [x, y, _]| format!("[{x}.25, {y}, {time}.5]"));
    let tracks = lines(100 * scale, ",\n", |_, _| format!(r#"{{"size": [1.2, 2], "track": [{points}]}}"#));
    save(folder, "tracks.json", format!("{{\"obstacles\": [\n{tracks}]}}"))
}

fn geojson(folder: &Path, scale: u32) -> Result<&'static str> {
    let features = lines(10_000 * scale, ",\n", |_, [x, y, t]| {
        let line = format!(r#"{{"type": "LineString", "coordinates": [[{x}, {y}], [{x}, {y}.5]]}}"#);
        format!(r#"{{"type": "Feature", "properties": {{"appear": {t}, "floor": 2}}, "geometry": {line}}}"#)
    });
    save(folder, "walls.geojson", format!(r#"{{"type": "FeatureCollection", "features": [{features}]}}"#))
}

fn plan(folder: &Path, scale: u32) -> Result<&'static str> {
    let step = |step, [x, y, _]: [i64; 3]| {
        format!("{step}:{}", lines(100, ",", |agent, _| format!("({x},{})", y + i64::from(agent))))
    };
    save(folder, "plan.txt", lines(200 * scale, "\n", step))
}

fn schedule(folder: &Path, scale: u32) -> Result<&'static str> {
    let route = lines(100, "\n", |step, [x, y, _]| format!("  - x: {x}\n    y: {y}\n    t: {step}"));
    save(
        folder,
        "schedule.yaml",
        format!("schedule:\n{}", lines(100 * scale, "\n", |agent, _| format!("  agent{agent}:\n{route}"))),
    )
}

/// `count` items, each made from its index and three random numbers.
fn lines(count: u32, separator: &str, item: impl Fn(u32, [i64; 3]) -> String) -> String {
    let mut rng = Rng::new(1);
    (0..count).map(|index| item(index, [(); 3].map(|()| rng.range(0, 9999)))).collect::<Vec<_>>().join(separator)
}

fn save(folder: &Path, name: &'static str, content: impl AsRef<[u8]>) -> Result<&'static str> {
    fs::write(folder.join(name), content)?;
    Ok(name)
}
