//! What a picture can show, and the report of one answer.

use std::path::PathBuf;
use std::sync::Arc;

use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use tobs::{Answer, ArrivalMap, Path, Planner, Query, Trip, Violation, Waypoint};
use tobs_fleet::{Job, Paths, Plan, Verdict};
use tobs_front::{Look, Medium, REACH_LEFT_OUT, ReachOrigin, Reply, Style, picture_of_answer, picture_of_map};
use tobs_io::{Format, Spelling};
use tobs_plot::Picture;

use crate::failure::{Failure, Result};
use crate::site::Site;
use crate::values::{Decimal, rectangle, time};
use crate::work::{Limits, Threads, Work};

pub(crate) enum Content {
    Scene(Site),
    Answer { site: Site, trip: Trip, answer: Box<Answer> },
    Checked { site: Site, path: Vec<Waypoint>, violation: Option<Violation> },
    Fleet { site: Site, plan: Arc<Plan> },
    FailedFleet { site: Site, jobs: Vec<Job>, error: tobs_fleet::Error },
    CheckedFleet { site: Site, paths: Paths, verdict: Box<Verdict> },
    Map(Arc<ArrivalMap>),
    MapAnswer { map: Arc<ArrivalMap>, query: Query, path: Option<Path> },
}

/// Something that can be drawn, at any later time and in any look.
#[derive(Clone)]
#[pyclass(frozen, module = "tobs._native")]
pub(crate) struct Subject {
    content: Arc<Content>,
    spelling: Spelling,
}

/// One answer: as JSON, in words and as something to draw.
#[pyclass(frozen, get_all, module = "tobs._native")]
pub(crate) struct Report {
    pub(crate) record: String,
    pub(crate) text: String,
    pub(crate) subject: Subject,
}

impl Report {
    pub(crate) fn new(reply: &Reply, style: Style, content: Content) -> Report {
        Report {
            record: reply.with_record(None, |record| record.to_row(Format::Json, true)),
            text: reply.text(None, style).to_string() + reply.cover_note().unwrap_or_default(),
            subject: Subject::new(content, style.spelling),
        }
    }
}

#[derive(FromPyObject)]
struct Wishes {
    title: String,
    at: Option<String>,
    view: Option<[Decimal; 4]>,
    width: Option<u32>,
}

#[pymethods]
impl Subject {
    fn draw(&self, py: Python, medium: &str, wishes: Wishes) -> PyResult<Vec<u8>> {
        let medium = match medium {
            "svg" => Medium::Svg,
            "animated" => Medium::AnimatedSvg,
            "png" => Medium::Png,
            _ => Medium::Html,
        };
        let Wishes { title, at, view, width } = wishes;
        let at = at.map(|text| time("at", &text)).transpose()?;
        let (subject, look) = (self.clone(), Look { medium, title, at, view: view.map(rectangle), width });
        if let Some(refusal) = look.misfit(self.spelling) {
            return Err(Failure::input(refusal).into());
        }
        let limits = self.site().map_or_else(Limits::usual, |site| site.limits);
        limits.run(py, Threads::new(None), move |work| subject.drawn(&look, work))
    }
}

impl Subject {
    pub(crate) fn new(content: Content, spelling: Spelling) -> Subject {
        Subject { content: Arc::new(content), spelling }
    }

    fn site(&self) -> Option<&Site> {
        match &*self.content {
            Content::Scene(site)
            | Content::Answer { site, .. }
            | Content::Checked { site, .. }
            | Content::Fleet { site, .. }
            | Content::FailedFleet { site, .. }
            | Content::CheckedFleet { site, .. } => Some(site),
            Content::Map(_) | Content::MapAnswer { .. } => None,
        }
    }

    fn drawn(&self, look: &Look, work: &mut Work) -> Result<Vec<u8>> {
        let planner;
        let mut reach = None;
        let picture = match &*self.content {
            Content::Scene(site) => {
                planner = site.planner(work);
                let origin = site.setting.start().map(|start| ReachOrigin { start, depart: None });
                reach = reach_in(&planner, origin, look, work)?;
                Picture::of_scene(&planner)
            }
            Content::Answer { site, trip, answer } => {
                planner = site.planner(work);
                reach = reach_in(&planner, ReachOrigin::of(trip, answer), look, work)?;
                picture_of_answer(&planner, trip, answer)
            }
            Content::Checked { site, path, violation } => {
                planner = site.planner(work);
                Picture::of_scene(&planner).with_checked_path(path, violation.as_ref())
            }
            Content::Fleet { site, plan } => {
                planner = site.planner(work);
                Picture::of_scene(&planner).with_fleet(plan)
            }
            Content::FailedFleet { site, jobs, error } => {
                planner = site.planner(work);
                Picture::of_scene(&planner).with_failed_fleet(jobs, error)
            }
            Content::CheckedFleet { site, paths, verdict } => {
                planner = site.planner(work);
                Picture::of_scene(&planner).with_checked_fleet(paths, verdict)
            }
            Content::Map(map) => picture_of_map(map),
            Content::MapAnswer { map, path: Some(path), .. } => picture_of_map(map).with_path(path),
            Content::MapAnswer { map, query, path: None } => picture_of_map(map).with_unreachable(*query, None),
        };
        Ok(look.draw(reach.iter().fold(picture, Picture::with_reach), self.spelling, &work.budget)?)
    }
}

/// The map from `origin`, if `look` shows the region that the robot can have reached.
fn reach_in(
    planner: &Planner,
    origin: Option<ReachOrigin>,
    look: &Look,
    work: &mut Work,
) -> Result<Option<ArrivalMap>> {
    let Some(origin) = origin.filter(|_| look.shows_reach()) else { return Ok(None) };
    let map = origin.map(planner, &work.budget)?;
    work.warn(map.is_none().then_some(REACH_LEFT_OUT));
    Ok(map)
}

/// Writes a file whole or not at all.
#[pyfunction]
pub(crate) fn write_file(py: Python, file: PathBuf, content: PyBackedBytes) -> PyResult<()> {
    Limits::usual().run(py, Threads::ONE, move |_| Ok(tobs_io::write_file(file, |out| out.write_all(&content))?))
}
