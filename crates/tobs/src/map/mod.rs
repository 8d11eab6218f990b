//! The shortest-path map in the user's units.

mod build;
mod faces;
mod legend;
mod pieces;
mod query;
mod rules;
mod stored;

use once_cell::sync::OnceCell;
use tobs_geom::Budget;
use tobs_map::Map;

pub use build::ArrivalMapBuilder;
pub use faces::{Face, Isochrone, Origin};

use self::legend::Legend;
use self::stored::StoredRules;
use crate::{Error, MapError, Number, ObstacleName, Point, Rect, Size, Solver, Stats};

/// The earliest arrival from one start at every point: one search, then each answer in logarithmic time.
///
/// It gives first arrivals, whether or not the scene asks to stay. A saved map stands alone and is used in place, so
/// opening it and asking about one point reads only a few blocks of the file. Each is verified on first use: a damaged
/// file gives [`Error::Map`], never a wrong answer. A map is `Send + Sync`.
///
/// ```
/// use tobs::{ArrivalMap, Obstacle, Planner, Scene};
///
/// let door = Obstacle::wall((-20, 2), (20, 2)).with_id("door").during(0, 7);
/// let planner = Planner::new(Scene::new().with_obstacles([door]))?;
/// let map = ArrivalMap::build(&planner, (0, 0))?;
/// assert_eq!(map.arrival((0, 4))?, Some(9.into()));
///
/// # let folder = tempfile::tempdir().unwrap();
/// # let file = folder.path().join("door.tobsmap");
/// map.save(&file)?;
/// let path = ArrivalMap::open(&file)?.path((1.5, 4))?.expect("the door opens");
/// assert_eq!(path.waits()[0].obstacle.as_ref().and_then(|door| door.id()), Some("door"));
/// # Ok::<(), tobs::Error>(())
/// ```
#[derive(Debug)]
pub struct ArrivalMap {
    map: Map,
    legend: Legend,
    rules: OnceCell<StoredRules>,
    budget: Budget,
    stats: Stats,
}

impl ArrivalMap {
    /// Opens a saved map in constant time.
    ///
    /// The file is mapped into memory. While the map is open it may be replaced, as by [`ArrivalMap::save`], or
    /// deleted; it must not be changed in place.
    pub fn open(file: impl AsRef<std::path::Path>) -> Result<ArrivalMap, Error> {
        ArrivalMap::over(Map::open(file)?)
    }

    /// The map in a copy of `bytes`, which are those of a saved file.
    pub fn from_bytes(bytes: &[u8]) -> Result<ArrivalMap, Error> {
        ArrivalMap::over(Map::from_bytes(bytes)?)
    }

    /// Whether a file that begins with `bytes` means to be a saved map. The first eight decide.
    pub fn has_signature(bytes: &[u8]) -> bool {
        Map::has_signature(bytes)
    }

    fn over(map: Map) -> Result<ArrivalMap, Error> {
        Ok(ArrivalMap {
            legend: Legend::read(&map)?,
            map,
            rules: OnceCell::new(),
            budget: Budget::unlimited(),
            stats: Stats::default(),
        })
    }

    /// Writes it to `file`, which is replaced in one step or else stays as it was.
    pub fn save(&self, file: impl AsRef<std::path::Path>) -> Result<(), Error> {
        Ok(self.map.save(file)?)
    }

    /// The bytes of its file, all verified. They do not depend on the number of threads that built it.
    pub fn as_bytes(&self) -> Result<&[u8], Error> {
        Ok(self.map.as_bytes()?)
    }

    /// Limits later work on paths. A map starts with no limit.
    #[must_use]
    pub fn with_budget(self, budget: Budget) -> ArrivalMap {
        ArrivalMap { budget, ..self }
    }

    /// Where the robot starts.
    pub fn start(&self) -> Point {
        self.legend.units.point(self.map.start())
    }

    /// When it may leave.
    pub fn depart(&self) -> Number {
        self.legend.units.time(self.map.depart())
    }

    /// Its greatest speed.
    pub fn speed(&self) -> Number {
        self.legend.units.speed()
    }

    /// Its size, unless it is a point.
    pub fn robot(&self) -> Option<Size> {
        let (half, units) = (self.map.setting().half_size(), &self.legend.units);
        let footprint = Size::new(units.length(2 * half.x), units.length(2 * half.y));
        Some(self.legend.clearance.map_or(footprint, |clearance| clearance.robot))
            .filter(|&size| size != Size::default())
    }

    /// The gap that it keeps on every side.
    pub fn clearance(&self) -> Number {
        self.legend.clearance.map_or(Number::ZERO, |clearance| clearance.gap)
    }

    /// The bounds of the scene.
    pub fn bounds(&self) -> Option<Rect> {
        self.map.setting().bounds().map(|bounds| self.legend.units.rect(bounds))
    }

    /// The bounds, or without them the rectangle around the start and all obstacles.
    pub fn extent(&self) -> Rect {
        self.legend.units.rect(self.map.extent())
    }

    /// Whether the scene [is a grid](crate::Scene::is_grid).
    pub fn is_grid(&self) -> bool {
        self.legend.is_grid
    }

    /// The solver that built it; never [`Solver::Auto`].
    pub fn solver(&self) -> Solver {
        if self.map.solver() == tobs_map::Solver::Wave { Solver::Wave } else { Solver::Zone }
    }

    /// The text that it was [built with](ArrivalMapBuilder::meta).
    pub fn meta(&self) -> &str {
        &self.legend.meta
    }

    /// Its size, how much of it has been read, and for a map that was just built, the time that took.
    pub fn stats(&self) -> Stats {
        let (mut stats, size) = (self.stats.clone(), self.map.stats());
        let sizes = [("leaves", size.leaves), ("bytes", size.bytes), ("bytes read", size.bytes_read)];
        stats.count([("nodes", size.nodes)].into_iter().chain(sizes.map(|(name, count)| (name, count as u64))));
        stats
    }

    /// The name of the obstacle of a [`Piece`](crate::Piece).
    pub fn name(&self, obstacle: usize) -> Result<ObstacleName, Error> {
        Ok(legend::name(&self.map, obstacle)?)
    }

    /// Its repeats and tracks, which are read when a path first needs them.
    fn rules(&self) -> Result<&StoredRules, MapError> {
        self.rules.get_or_try_init(|| StoredRules::read(&self.map, self.legend.units))
    }
}

impl From<tobs_map::Error> for Error {
    fn from(error: tobs_map::Error) -> Error {
        match error {
            tobs_map::Error::File(error) => error.into(),
            tobs_map::Error::Stopped(cause) => cause.into(),
        }
    }
}
