//! The maps, closures and queries that planners are raced on.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use tobs_testkit::Rng;
use tobs_testkit::grid::{Grid, Trip, maps};

use crate::baseline::read;
use crate::shell;

const SIDE: u32 = 512;
const CLOSURES: usize = 1000;
const QUERIES: usize = 200;

/// A map with its closures and queries.
#[derive(Clone)]
pub(super) struct Workload {
    pub(super) name: String,
    pub(super) grid: Grid,
    pub(super) trips: Vec<Trip>,
}

/// A workload on disk, as the protocol has it.
pub(super) struct Files {
    pub(super) map: PathBuf,
    pub(super) closures: PathBuf,
    pub(super) queries: PathBuf,
}

impl Workload {
    /// The generated maps, each with a horizon for its closures of about its longer trips.
    pub(super) fn generated() -> Vec<Workload> {
        let rng = &mut Rng::new(1);
        let made = [
            ("city", maps::city(rng, SIDE), 800),
            ("rooms", maps::rooms(rng, SIDE), 800),
            ("maze", maps::maze(rng, SIDE), 4000),
            ("noise", maps::noise(rng, SIDE), 800),
        ];
        let workload = |(name, grid, horizon): (&str, Grid, u32)| {
            let trips = grid.trips(rng, QUERIES);
            Workload { name: name.to_owned(), grid: grid.with_closures(rng, CLOSURES, horizon), trips }
        };
        made.map(workload).into()
    }

    /// Two maps of 128 by 128 with 100 closures, on which a third of a million queries take under a minute.
    pub(super) fn small() -> [Workload; 2] {
        let rng = &mut Rng::new(1);
        [("small-city", maps::city(rng, 128)), ("small-rooms", maps::rooms(rng, 128))].map(|(name, grid)| {
            let trips = grid.trips(rng, QUERIES);
            Workload { name: name.to_owned(), grid: grid.with_closures(rng, 100, 200), trips }
        })
    }

    /// Every `NAME.map` in `folder`, by name.
    pub(super) fn in_folder(folder: &Path) -> Result<Vec<Workload>> {
        maps_in(folder)?.iter().map(|map| Workload::beside(map)).collect()
    }

    /// `map` with the closures and queries that lie beside it, or else with generated ones.
    fn beside(map: &Path) -> Result<Workload> {
        let (grid, rng) = (read(map, Grid::parse)?, &mut Rng::new(1));
        let [closures, queries] = ["closures.csv", "queries.csv"].map(|extension| map.with_extension(extension));
        let trips = if queries.exists() { read(&queries, Trip::parse_all)? } else { grid.trips(rng, QUERIES) };
        ensure!(!trips.is_empty(), "there are no queries for {}", map.display());
        let horizon = grid.width + grid.height / 2;
        let grid = if closures.exists() {
            read(&closures, |table| grid.parse_closures(table))?
        } else {
            grid.with_closures(rng, CLOSURES, horizon)
        };
        Ok(Workload { name: map.file_stem().unwrap_or_default().to_string_lossy().into_owned(), grid, trips })
    }

    pub(super) fn without_closures(&self) -> Workload {
        let mut open = self.clone();
        open.grid.closures.clear();
        open
    }

    pub(super) fn with_trips(&self, trips: Vec<Trip>) -> Workload {
        Workload { trips, ..self.clone() }
    }

    /// The same floor and trips with `factor` times the cells on each axis.
    pub(super) fn refined(&self, factor: u32) -> Workload {
        let trips = self.trips.iter().map(|trip| Trip { from: trip.from.refined(factor), to: trip.to.refined(factor) });
        Workload { name: self.name.clone(), grid: self.grid.refined(factor), trips: trips.collect() }
    }

    /// Writes its files as `NAME.VARIANT.*`, where they stay for whoever wants to profile a run.
    pub(super) fn save(&self, variant: &str) -> Result<Files> {
        let write = |extension, text| save_file(&self.name, variant, extension, text);
        Ok(Files {
            map: write("map", self.grid.map_text())?,
            closures: write("closures.csv", self.grid.closures_text())?,
            queries: write("queries.csv", Trip::text(&self.trips))?,
        })
    }
}

/// Every `NAME.map` in `folder`, by name.
pub(super) fn maps_in(folder: &Path) -> Result<Vec<PathBuf>> {
    let entries = fs::read_dir(folder).with_context(|| format!("cannot list {}", folder.display()))?;
    let mut maps: Vec<PathBuf> = entries.map(|entry| Ok(entry?.path())).collect::<Result<_>>()?;
    maps.retain(|file| file.extension().is_some_and(|extension| extension == "map"));
    maps.sort();
    ensure!(!maps.is_empty(), "{} holds no .map file", folder.display());
    Ok(maps)
}

/// Writes `NAME.VARIANT.EXTENSION` into the folder of the benchmarks.
pub(super) fn save_file(name: &str, variant: &str, extension: &str, text: String) -> Result<PathBuf> {
    let file = shell::scratch("bench")?.join(format!("{name}.{variant}.{extension}"));
    fs::write(&file, text).with_context(|| format!("cannot write {}", file.display())).map(|()| file)
}
