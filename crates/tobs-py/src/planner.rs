//! The questions that Python can put to a scene.

use std::sync::Arc;

use pyo3::prelude::*;
use tobs::{ArrivalMap, ArrivalMapBuilder, Lattice, PlannerBuilder, Point, Solver, Trip, Variant, Waypoint};
use tobs_fleet::{Paths, RobotPath};
use tobs_front::{Loading, Question, Reply, map_meta, set};
use tobs_io::{PathFile, Reader};

use crate::batch::{self, Arrays, Manner, Rows};
use crate::doubts::Doubts;
use crate::failure::{Class, Failure, Result};
use crate::fleet::{self, Demands, Jobs, Outcome};
use crate::map::Map;
use crate::report::Report;
use crate::scene::Scene;
use crate::site::{Site, setting_of};
use crate::subject::{Content, Subject};
use crate::values::{Decimal, Document, Pair, Reading, sample, time};
use crate::verdict::Verdict;
use crate::work::{Limits, Threads, Work};

/// Up to this many obstacles are added one by one. For more, it is faster to prepare the scene anew.
const FEW_OBSTACLES: usize = 64;

#[pyclass(frozen, module = "tobs._native")]
pub(crate) struct Planner {
    site: Site,
}

#[derive(FromPyObject)]
struct Settings {
    solver: String,
    variant: String,
    lattice: String,
    cover: Option<Decimal>,
    max_risk: Option<Decimal>,
    time_limit: Option<f64>,
    memory_limit: Option<usize>,
    /// Whether to prepare as much as many questions repay.
    for_many: bool,
}

#[derive(FromPyObject)]
struct Itinerary {
    start: Option<Pair>,
    /// Each is x, y and the dwell.
    via: Vec<[Decimal; 3]>,
    goals: Vec<Pair>,
    depart: Option<String>,
    arrive_by: Option<String>,
    stay: Option<bool>,
}

#[pymethods]
impl Planner {
    #[new]
    fn new(py: Python, scene: &Scene, settings: Settings) -> PyResult<Planner> {
        let solver = match settings.solver.as_str() {
            "wave" => Solver::Wave,
            "zone" => Solver::Zone,
            _ => Solver::Auto,
        };
        let variant = match settings.variant.as_str() {
            "naive" => Variant::Naive,
            "expanding" => Variant::Expanding,
            _ => Variant::Narrowing,
        };
        let lattice = match settings.lattice.as_str() {
            "on" => Lattice::On,
            "off" => Lattice::Off,
            _ => Lattice::Auto,
        };
        let queries = if settings.for_many { usize::MAX } else { 1 };
        let builder = tobs::Planner::builder().solver(solver).variant(variant).lattice(lattice).queries(queries);
        let builder =
            set(set(builder, settings.cover, PlannerBuilder::cover), settings.max_risk, PlannerBuilder::max_risk);
        let limits = Limits::new(settings.time_limit, settings.memory_limit);
        let (spelling, scene) = (scene.spelling, Arc::clone(&scene.scene));
        limits.for_preparing().run(py, Threads::new(None), move |work| {
            let planner = builder.clone().budget(work.budget.clone()).build((*scene).clone())?;
            work.warn(planner.warnings());
            let setting = Arc::new(setting_of(planner.scene()));
            let doubts = Arc::new(Doubts::default().after_adding(planner.scene().obstacles()));
            Ok(Planner { site: Site { planner, builder, solver, setting, spelling, limits, doubts } })
        })
    }

    fn scene(&self, py: Python) -> PyResult<Scene> {
        let (planner, spelling) = (self.site.planner.clone(), self.site.spelling);
        Limits::usual().run(py, Threads::ONE, move |_| Ok(Scene { scene: Arc::new(planner.scene().clone()), spelling }))
    }

    #[getter]
    fn spelling(&self) -> String {
        sample(self.site.spelling)
    }

    fn subject(&self) -> Subject {
        Subject::new(Content::Scene(self.site.clone()), self.site.spelling)
    }

    fn path(&self, py: Python, asked: Itinerary) -> PyResult<Report> {
        let site = self.site.clone();
        let start = or_of_scene("start", asked.start, site.setting.start())?;
        let goal = or_of_scene("goal", asked.goals.first().copied(), site.setting.goal())?;
        site.limits.run(py, Threads::ONE, move |work| {
            let mut reader = site.reader(&Loading::default(), work);
            let deadline = asked.arrive_by.map(|text| Ok::<_, Failure>(reader.deadline(time("arrive_by", &text)?)?));
            let depart = asked.depart.map(|text| Ok::<_, Failure>(reader.departure(time("depart", &text)?)?));
            let (deadline, depart) = (deadline.transpose()?, depart.transpose()?);
            let style = site.admit(reader, [deadline.or(depart)], work)?;

            let mut trip =
                asked.via.into_iter().fold(Trip::new(start, goal), |trip, [x, y, dwell]| trip.via((x, y), dwell));
            trip = asked.goals.into_iter().skip(1).fold(trip, Trip::or_to);
            trip = set(set(set(trip, depart, Trip::departing), deadline, Trip::arriving_by), asked.stay, Trip::staying);
            let planner = site.planner(work);
            let answer = planner.fastest_trip(&trip)?;
            let question = Question { trip: &trip, is_plain: trip.is_plain() };
            let reply = Reply::in_full(&planner, question, answer.clone(), style);
            work.warn(planner.rounding());
            Ok(Report::new(reply, style, Content::Answer { site, trip, answer: Box::new(answer) }))
        })
    }

    fn batch(&self, py: Python, arrays: Arrays, manner: Manner, threads: Option<usize>) -> PyResult<Rows> {
        let (site, threads) = (self.site.clone(), Threads::new(threads).for_rows(arrays.starts.len() / 2));
        site.limits.run(py, threads, move |work| batch::of_arrays(&site, arrays, manner, work))
    }

    /// Raises the errors and warnings that a batch would for the times of `arrays`, and answers nothing.
    fn admit(&self, py: Python, arrays: Arrays) -> PyResult<()> {
        let site = self.site.clone();
        site.limits.run(py, Threads::ONE, move |work| batch::admit(&site, arrays, work).map(drop))
    }

    fn batch_of_table(
        &self,
        py: Python,
        table: Document,
        reading: Reading,
        manner: Manner,
        threads: Option<usize>,
    ) -> PyResult<Rows> {
        let (site, loading) = (self.site.clone(), reading.loading()?);
        site.limits
            .run(py, Threads::new(threads), move |work| batch::of_table(site, table.into(), &loading, manner, work))
    }

    fn map(&self, py: Python, start: Option<Pair>, depart: Option<String>, threads: Option<usize>) -> PyResult<Map> {
        let site = self.site.clone();
        let start = or_of_scene("start", start, site.setting.start())?;
        let depart = depart.map(|text| time("depart", &text)).transpose()?;
        site.limits.run(py, Threads::new(threads), move |work| {
            let mut reader = site.reader(&Loading::default(), work);
            let depart = depart.map(|time| reader.departure(time)).transpose()?;
            let (style, planner) = (site.admit(reader, [depart], work)?, site.planner(work));
            let stays = "the scene asks to stay on the goal, but a map holds first arrivals; use a batch for that";
            work.warn(site.setting.stay().then_some(stays));
            let meta = map_meta(style, planner.scene());
            let map =
                set(ArrivalMap::builder().meta(&meta), depart, ArrivalMapBuilder::departing).build(&planner, start)?;
            work.warn(planner.rounding());
            Ok(Map::new(map, site.limits))
        })
    }

    fn fleet(
        &self,
        py: Python,
        jobs: Jobs,
        demands: Demands,
        reading: Reading,
        threads: Option<usize>,
    ) -> PyResult<Outcome> {
        let (site, loading) = (self.site.clone(), reading.loading()?);
        site.limits.run(py, Threads::new(threads), move |work| fleet::plan(site, jobs, &demands, &loading, work))
    }

    fn check(
        &self,
        py: Python,
        path: Document,
        jobs: Option<Jobs>,
        demands: Demands,
        reading: Reading,
    ) -> PyResult<Verdict> {
        let (site, loading) = (self.site.clone(), reading.loading()?);
        site.limits.run(py, Threads::ONE, move |work| {
            let mut reader = site.reader(&loading, work);
            let paths = match reader.paths(path.into())? {
                PathFile::Single(path) if jobs.is_none() => return check(site, path, reader, work),
                PathFile::Single(path) => Paths::new([RobotPath::new(path)]),
                PathFile::Fleet(paths) => paths,
            };
            fleet::check(site, paths, jobs, &demands, &loading, reader, work)
        })
    }

    fn with_obstacles(&self, py: Python, documents: Vec<Document>, reading: Reading) -> PyResult<Planner> {
        let (site, loading) = (self.site.clone(), reading.loading()?);
        site.limits.run(py, Threads::ONE, move |work| {
            let (mut reader, mut added) = (site.reader(&loading, work), (*site.setting).clone());
            documents.into_iter().try_for_each(|document| reader.add_obstacles(&mut added, document.into()))?;
            reader.note_departures([]);
            work.warn(reader.warnings(&added));

            let (obstacles, before, spelling) = (added.take_obstacles(), site.planner(work), reader.spelling());
            let doubts = Arc::new(site.doubts.after_adding(&obstacles));
            let has_repeat = obstacles.iter().any(|obstacle| obstacle.repeat().is_some());
            let planner = if obstacles.len() <= FEW_OBSTACLES {
                obstacles.into_iter().try_fold(before, |planner, obstacle| planner.with_obstacle(obstacle))?
            } else {
                site.prepared_anew(before.scene().clone().with_obstacles(obstacles), work)?
            };
            if has_repeat {
                let known = site.planner.warnings();
                work.warn(planner.warnings().into_iter().filter(|warning| !known.contains(warning)));
            }
            Ok(Planner { site: Site { planner, spelling, doubts, ..site } })
        })
    }

    fn without_id(&self, py: Python, id: String) -> PyResult<Planner> {
        let site = self.site.clone();
        site.limits.run(py, Threads::ONE, move |work| {
            let (planner, doubts) = (site.planner(work).without_id(&id)?, Arc::new(site.doubts.after_removing()));
            Ok(Planner { site: Site { planner, doubts, ..site } })
        })
    }

    fn has_id(&self, py: Python, id: &str) -> bool {
        py.detach(|| self.site.planner.has_id(id))
    }
}

/// The `place` that was given, or else the scene's.
fn or_of_scene(place: &str, given: Option<Pair>, of_scene: Option<Point>) -> Result<Point> {
    let missing =
        || Failure::new(Class::QueryError, format!("the scene has no {place}; give one, as in {place}=(3, 4)"));
    given.map(Point::from).or(of_scene).ok_or_else(missing)
}

/// The verdict on the `path` of one robot, which `reader` has read.
fn check(site: Site, path: Vec<Waypoint>, reader: Reader, work: &mut Work) -> Result<Verdict> {
    let style = site.admit(reader, path.first().map(|first| Some(first.time)), work)?;
    let violation = site.planner(work).check(&path)?;
    work.warn(site.planner.rounding());
    let reason = violation.as_ref().map(|violation| violation.describe(|time| style.time(time)));
    let legal = Verdict::legal(Content::Checked { site, path, violation: violation.clone() }, style.spelling);
    Ok(Verdict { reason, ..set(legal, violation.as_ref(), Verdict::with_violation) })
}
