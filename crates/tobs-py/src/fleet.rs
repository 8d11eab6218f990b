//! Many robots planned together, and the check of such a plan.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use pyo3::prelude::*;
use tobs::{Shape, Size, TrafficRule};
use tobs_fleet::{Error, Fault, FleetChecker, FleetPlanner, Job, Paths};
use tobs_front::{Loading, Style, first_jobs, fleet_flag, plan_text, set, verdict_text, with_classic_agents};
use tobs_io::{PlanFormat, Reader, rule_name, write_plan};

use crate::batch::Arrays;
use crate::columns::Array;
use crate::failure::{Class, Failure, Result};
use crate::files::save;
use crate::report::Report;
use crate::site::Site;
use crate::subject::{Content, Subject};
use crate::values::{Document, sample};
use crate::verdict::Verdict;
use crate::work::{Limits, Threads, Work};

/// The jobs of a fleet.
#[derive(FromPyObject)]
#[expect(clippy::large_enum_variant, reason = "a call has only one")]
pub(crate) enum Jobs {
    Arrays {
        questions: Arrays,
        sizes: Option<Array>,
        ids: Option<Vec<String>>,
    },
    #[pyo3(transparent)]
    Table(Document),
}

/// What is asked of a fleet, or of its check, beside the jobs.
#[derive(FromPyObject)]
pub(crate) struct Demands {
    /// How many of the jobs to take.
    robots: Option<usize>,
    rule: Option<String>,
    improve: Option<f64>,
}

/// A plan, or why there is none.
#[derive(IntoPyObject)]
pub(crate) enum Outcome {
    Planned(Plan),
    Failed { reason: String, proven: bool, subject: Subject },
}

#[pyclass(frozen, module = "tobs._native")]
pub(crate) struct Plan {
    plan: Arc<tobs_fleet::Plan>,
    style: Style,
    #[pyo3(get)]
    subject: Subject,
}

#[derive(IntoPyObject)]
struct Facts {
    names: Vec<String>,
    sum_of_costs: String,
    makespan: String,
    lower_bound: String,
    rule: &'static str,
    spelling: String,
    text: String,
}

#[pymethods]
impl Plan {
    fn facts(&self) -> Facts {
        let Plan { plan, style, .. } = self;
        Facts {
            names: plan.robots().iter().map(|robot| robot.name().to_string()).collect(),
            sum_of_costs: plan.sum_of_costs().to_string(),
            makespan: plan.makespan().to_string(),
            lower_bound: plan.lower_bound().to_string(),
            rule: rule_name(plan.rule()),
            spelling: sample(style.spelling),
            text: plan_text(plan, false, *style).to_string(),
        }
    }

    /// The path of each robot.
    fn reports(&self) -> Vec<Report> {
        (0..self.plan.robots().len())
            .map(|index| Report::of_robot(&self.plan, index, self.style, &self.subject))
            .collect()
    }

    fn json(&self, py: Python) -> PyResult<Vec<u8>> {
        let plan = Arc::clone(&self.plan);
        Limits::usual().run(py, Threads::ONE, move |_| {
            let mut text = Vec::new();
            write_plan(&mut text, PlanFormat::Json, &plan).map_err(Failure::input).map(|()| text)
        })
    }

    fn save(&self, py: Python, file: PathBuf, format: &str) -> PyResult<()> {
        let format = match format {
            "csv" => PlanFormat::Csv,
            "plan" => PlanFormat::Lines,
            "schedule" => PlanFormat::Schedule,
            _ => PlanFormat::Json,
        };
        let plan = Arc::clone(&self.plan);
        Limits::usual().run(py, Threads::ONE, move |_| {
            if let Some(cause) = format.refusal(&plan) {
                let message = format!("this format lists the cells of each step, but {cause}; write JSON or CSV");
                return Err(Failure::input(message).in_file(file.display()));
            }
            save(file, |out| write_plan(out, format, &plan))
        })
    }
}

pub(crate) fn plan(site: Site, jobs: Jobs, demands: &Demands, loading: &Loading, work: &mut Work) -> Result<Outcome> {
    let mut reader = site.reader(loading, work);
    let site = site.departing(loading, &mut reader)?;
    let mut jobs = read(&site, jobs, demands, &mut reader)?;
    if loading.depart.is_some() {
        jobs.iter_mut().for_each(|job| job.depart = job.depart.or(site.setting.depart()));
    }
    let style = site.admit(reader, jobs.iter().map(|job| job.depart), work)?;
    let rule = demands.rule().or(loading.rule).unwrap_or(TrafficRule::Classic);
    let is_on_grid = jobs.iter().all(|job| job.is_on_grid(&site.setting));
    let site = keeping_off_agents(site, Some(rule).filter(|_| is_on_grid), loading, work)?;

    let improve = demands.improve.map(|seconds| Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX));
    match set(FleetPlanner::new(&site.planner(work)).rule(rule), improve, FleetPlanner::improve).plan(&jobs) {
        Ok(plan) => {
            work.warn(
                plan.cut_short().map(|cause| format!("{cause} during improvement, so this is the best plan so far")),
            );
            let idle = "--rule applies only on a grid; these robots move in the plane, and never overlap";
            work.warn((demands.rule.is_some() && plan.rule().is_none()).then_some(idle));
            work.warn(site.planner.rounding());
            let plan = Arc::new(plan);
            let subject = Subject::new(Content::Fleet { site, plan: Arc::clone(&plan) }, style.spelling);
            Ok(Outcome::Planned(Plan { plan, style, subject }))
        }
        Err(error @ (Error::Unreachable { .. } | Error::NoPlanExists(_) | Error::NoPlanFound(_))) => {
            let (reason, proven) = (error.describe(|time| style.time(time)), !matches!(error, Error::NoPlanFound(_)));
            let subject = Subject::new(Content::FailedFleet { site, jobs, error }, style.spelling);
            Ok(Outcome::Failed { reason, proven, subject })
        }
        Err(error) => Err(failure(&error)),
    }
}

/// `reader` has read the `paths`.
pub(crate) fn check(
    site: Site,
    paths: Paths,
    jobs: Option<Jobs>,
    demands: &Demands,
    loading: &Loading,
    mut reader: Reader,
    work: &mut Work,
) -> Result<Verdict> {
    let jobs = jobs.map(|jobs| read(&site, jobs, demands, &mut reader)).transpose()?;
    let style = site.admit(reader, jobs.iter().flatten().map(|job| job.depart), work)?;
    let rule = demands.rule().or(loading.rule).or(paths.rule);
    let site = keeping_off_agents(site, rule, loading, work)?;
    let checker = set(FleetChecker::new(&site.planner(work)), rule, FleetChecker::rule);
    let verdict = set(checker, jobs.as_deref(), FleetChecker::jobs).check(&paths).map_err(|error| failure(&error))?;

    let text = verdict_text(&verdict, paths.robots.len(), rule.is_none(), style).to_string();
    let figures = Some([verdict.sum_of_costs, verdict.makespan].map(|figure| figure.to_string()));
    let content = Content::CheckedFleet { site, paths, verdict: Box::new(verdict.clone()) };
    let legal = Verdict { figures, ..Verdict::legal(content, style.spelling) };
    let Some(fault) = &verdict.fault else { return Ok(legal) };
    let found = match fault {
        Fault::Path { violation, .. } => legal.with_violation(violation),
        _ => legal.at(fault.at().zip(fault.time())),
    };
    let reason = Some(text.trim_start_matches("illegal: ").trim_end().to_owned());
    Ok(Verdict { reason, robots: fault.robots().iter().map(ToString::to_string).collect(), ..found })
}

impl Demands {
    fn rule(&self) -> Option<TrafficRule> {
        self.rule.as_deref().map(crate::values::rule)
    }
}

fn read(site: &Site, jobs: Jobs, demands: &Demands, reader: &mut Reader) -> Result<Vec<Job>> {
    let jobs = match jobs {
        Jobs::Table(table) => reader.jobs(table.into(), &site.setting)?,
        Jobs::Arrays { questions, sizes, ids } => {
            let (questions, sizes) = (questions.read(reader)?, sizes.map(Array::lengths).transpose()?);
            let job = |row| {
                let query = questions.query(row);
                let size = sizes.as_ref().map(|sizes| sizes.point(row)).map(|sides| Size::new(sides.x, sides.y));
                let job = set(Job::new(query.start, query.goal), query.depart, Job::departing);
                set(set(job, size, Job::with_size), ids.as_ref().and_then(|ids| ids.get(row)), Job::with_id)
            };
            (0..questions.count).map(job).collect()
        }
    };
    first_jobs(jobs, demands.robots).map_err(Failure::input)
}

/// `site` for robots that keep to `rule`. They keep off its agents in the same way, unless the scene has its own rule.
fn keeping_off_agents(site: Site, rule: Option<TrafficRule>, loading: &Loading, work: &Work) -> Result<Site> {
    let has_agents = || site.planner.scene().obstacles().iter().any(|each| matches!(each.shape(), Shape::Agent(_)));
    if rule != Some(TrafficRule::Classic) || loading.rule.is_some() || !has_agents() {
        return Ok(site);
    }
    let planner = site.prepared_anew(with_classic_agents(site.planner.scene().clone()), work)?;
    Ok(Site { planner, ..site })
}

fn failure(error: &Error) -> Failure {
    match error {
        Error::Stopped(cause) => (*cause).into(),
        _ => Failure::new(Class::QueryError, format_args!("{error}{}", fleet_flag(error))),
    }
}
