//! What a picture can show.

use std::sync::Arc;

use pyo3::prelude::*;
use tobs::replay::Replay;
use tobs::{Answer, ArrivalMap, Error, Path, Query, Trip, Violation, Waypoint};
use tobs_fleet::{Job, Paths, Plan, Verdict};
use tobs_front::{Look, Medium, REACH_LEFT_OUT, ReachOrigin, picture_of_answer, picture_of_map, set};
use tobs_io::Spelling;
use tobs_plot::Picture;

use crate::failure::{Failure, Result};
use crate::site::Site;
use crate::values::{Decimal, rectangle, time};
use crate::work::{Limits, Threads, Work};

pub(crate) enum Content {
    Scene(Site),
    Answer { site: Site, trip: Trip, answer: Box<Answer> },
    Path { site: Site, path: Path },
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

#[derive(FromPyObject)]
struct Wishes {
    title: String,
    at: Option<String>,
    view: Option<[Decimal; 4]>,
    width: Option<u32>,
    wavefront: bool,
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
        let Wishes { title, at, view, width, wavefront } = wishes;
        let at = at.map(|text| time("at", &text)).transpose()?;
        let (subject, look) = (self.clone(), Look { medium, title, at, view: view.map(rectangle), width });
        if let Some(refusal) = look.misfit(self.spelling) {
            return Err(Failure::input(refusal).into());
        }
        let limits = self.site().map_or_else(Limits::usual, |site| site.limits);
        limits.run(py, Threads::new(None), move |work| subject.drawn(&look, wavefront, work))
    }
}

impl Subject {
    pub(crate) fn new(content: Content, spelling: Spelling) -> Subject {
        Subject { content: Arc::new(content), spelling }
    }

    pub(crate) fn answer(&self) -> Option<&Answer> {
        if let Content::Answer { answer, .. } = &*self.content { Some(answer) } else { None }
    }

    fn site(&self) -> Option<&Site> {
        match &*self.content {
            Content::Scene(site)
            | Content::Answer { site, .. }
            | Content::Path { site, .. }
            | Content::Checked { site, .. }
            | Content::Fleet { site, .. }
            | Content::FailedFleet { site, .. }
            | Content::CheckedFleet { site, .. } => Some(site),
            Content::Map(_) | Content::MapAnswer { .. } => None,
        }
    }

    /// Where and when its robot sets out, if it has one robot and a scene.
    fn origin(&self) -> Option<ReachOrigin> {
        match &*self.content {
            Content::Scene(site) => site.setting.start().map(|start| ReachOrigin { start, depart: None }),
            Content::Answer { trip, answer, .. } => ReachOrigin::of(trip, answer),
            Content::Path { path, .. } => {
                path.waypoints().first().map(|first| ReachOrigin { start: first.at, depart: Some(first.time) })
            }
            _ => None,
        }
    }

    /// The map from its origin, if `look` shows the region that the robot can have reached.
    fn reach(&self, look: &Look, work: &mut Work) -> Result<Option<ArrivalMap>> {
        let Some((site, origin)) = self.site().zip(self.origin()).filter(|_| look.shows_reach()) else {
            return Ok(None);
        };
        let map = origin.map(&site.planner(work), &work.budget)?;
        work.warn(map.is_none().then_some(REACH_LEFT_OUT));
        Ok(map)
    }

    /// The wavefront from its origin.
    fn replay(&self, work: &Work) -> Result<Replay> {
        let no_start =
            "wavefront: there is no start to spread from; plot an answer of Planner.path, or a scene with a start";
        let (site, origin) = self.site().zip(self.origin()).ok_or_else(|| Failure::input(no_start))?;
        // A replay leaves at the departure of its planner's scene.
        let planner = match origin.depart {
            Some(depart) => site.prepared_anew(site.planner.scene().clone().with_depart(depart), work)?,
            None => site.planner(work),
        };
        planner.replay(origin.start).map_err(|error| match error {
            Error::NotCovered(cause) => {
                Failure::input(format!("the wavefront does not cover this scene: {cause}; leave out wavefront=True"))
            }
            _ => error.into(),
        })
    }

    fn drawn(&self, look: &Look, has_wavefront: bool, work: &mut Work) -> Result<Vec<u8>> {
        let replay = has_wavefront.then(|| self.replay(work)).transpose()?;
        let reach = if has_wavefront { None } else { self.reach(look, work)? };
        let planner;
        let picture = match &*self.content {
            Content::Scene(site) => {
                planner = site.planner(work);
                Picture::of_scene(&planner)
            }
            Content::Answer { site, trip, answer } => {
                planner = site.planner(work);
                picture_of_answer(&planner, trip, answer)
            }
            Content::Path { site, path } => {
                planner = site.planner(work);
                Picture::of_scene(&planner).with_path(path)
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
        let picture = set(set(picture, reach.as_ref(), Picture::with_reach), replay.as_ref(), Picture::with_wavefront);
        Ok(look.draw(picture, self.spelling, &work.budget)?)
    }
}
