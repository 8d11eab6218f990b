//! The plan of a fleet as JSON, CSV, the lines of MAPF solvers, or a schedule of libMultiRobotPlanning.

use std::io::{self, Write};
use std::ops::Range;

use tobs::{Size, TrafficRule};
use tobs_fleet::Plan;
use tobs_fleet::internal::{Clock, Steps};

use super::answer::{Format, csv_text};
use super::record::Record;
use crate::syntax::json::json_string;

/// The most cells that a plan is written with, step by step: some gigabytes.
const MOST_CELLS: i128 = 1 << 30;

/// A form in which other programs read the plan of a fleet. A [`Reader`](crate::Reader) reads each of them back.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PlanFormat {
    /// One object with the figures, and with a line in `robots` for each job.
    Json,
    /// A row for each waypoint of each robot.
    Csv,
    /// A line `t:(x,y),(x,y),` for each step, from the first departure on. Only for a grid.
    Lines,
    /// The YAML that the solvers of libMultiRobotPlanning write. Only for a grid.
    Schedule,
}

impl PlanFormat {
    /// Whether it lists the cell of each robot at each step, and so cannot hold a plan in the plane.
    pub fn needs_grid(self) -> bool {
        matches!(self, PlanFormat::Lines | PlanFormat::Schedule)
    }

    /// Why it cannot hold `plan`, if it cannot.
    pub fn refusal(self, plan: &Plan) -> Option<&'static str> {
        self.needs_grid().then(|| Timeline::of(plan).err())?
    }
}

/// Writes `plan`. If the format [refuses](PlanFormat::refusal) it, the error is of the kind `InvalidInput`.
///
/// ```
/// use tobs::{Planner, Scene};
/// use tobs_fleet::{FleetPlanner, Job};
/// use tobs_io::{PlanFormat, write_plan};
///
/// let plan = FleetPlanner::new(&Planner::new(Scene::new())?).plan(&[Job::new((0, 0), (4, 0)).with_size((2, 1))])?;
/// let mut table = Vec::new();
/// write_plan(&mut table, PlanFormat::Csv, &plan)?;
/// assert!(table.ends_with(b"robot 1,0,0,0,2,1,,plane\nrobot 1,4,0,4,2,1,,plane\n"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn write_plan(mut out: impl Write, format: PlanFormat, plan: &Plan) -> io::Result<()> {
    let refused = |reason| io::Error::new(io::ErrorKind::InvalidInput, reason);
    match format {
        PlanFormat::Json => json(&mut out, plan)?,
        PlanFormat::Csv => csv(&mut out, plan)?,
        PlanFormat::Lines => lines(&mut out, Timeline::of(plan).map_err(refused)?)?,
        PlanFormat::Schedule => schedule(&mut out, Timeline::of(plan).map_err(refused)?, plan)?,
    }
    out.flush()
}

/// The word for `rule` in written plans and verdicts: `classic`, `safe`, or without one `plane`.
pub fn rule_name(rule: Option<TrafficRule>) -> &'static str {
    match rule {
        Some(TrafficRule::Classic) => "classic",
        Some(_) => "safe",
        None => "plane",
    }
}

fn json(out: &mut impl Write, plan: &Plan) -> io::Result<()> {
    write!(
        out,
        r#"{{"status": "ok", "rule": "{}", "sum_of_costs": {}, "#,
        rule_name(plan.rule()),
        plan.sum_of_costs()
    )?;
    write!(out, r#""makespan": {}, "lower_bound": {}, "#, plan.makespan(), plan.lower_bound())?;
    if plan.cut_short().is_some() {
        write!(out, r#""cut_short": true, "#)?;
    }
    write!(out, r#""robots": ["#)?;
    for (index, robot) in plan.robots().iter().enumerate() {
        let row = Record::path("fleet", robot.path()).with_id(robot.name().id()).to_row(Format::Json, true);
        let (comma, Size { width, height }) = (if index == 0 { "" } else { "," }, robot.size());
        let entries = row.strip_suffix('}').unwrap_or(&row);
        write!(out, "{comma}\n{entries}, \"width\": {width}, \"height\": {height}}}")?;
    }
    writeln!(out, "\n]}}")
}

fn csv(out: &mut impl Write, plan: &Plan) -> io::Result<()> {
    writeln!(out, "id,x,y,t,width,height,waits_for,rule")?;
    let rule = rule_name(plan.rule());
    for robot in plan.robots() {
        let (name, Size { width, height }) = (robot.name().to_string(), robot.size());
        let (id, mut waits) = (csv_text(&name), robot.path().waits().iter().peekable());
        for point in robot.path().waypoints() {
            let cause = waits.next_if(|wait| wait.from == point.time).and_then(|wait| wait.obstacle.as_ref());
            let cause = cause.map(ToString::to_string).unwrap_or_default();
            let (at, time) = (point.at, point.time);
            writeln!(out, "{id},{},{},{time},{width},{height},{},{rule}", at.x, at.y, csv_text(&cause))?;
        }
    }
    Ok(())
}

/// A plan in cells and steps.
struct Timeline {
    /// From the first departure to the last arrival.
    span: Range<i64>,
    robots: Vec<Steps>,
}

impl Timeline {
    /// Fails with the reason why the steps of `plan` cannot be listed.
    fn of(plan: &Plan) -> Result<Timeline, &'static str> {
        if plan.rule().is_none() && !plan.robots().is_empty() {
            return Err("the plan is in the plane");
        }
        let steps = plan.robots().iter().map(|robot| Steps::of(robot.path().waypoints(), Clock::PLAIN));
        let robots: Vec<Steps> = steps
            .collect::<Option<_>>()
            .ok_or("its steps are not at whole times, for its speed or its first departure")?;
        let first = robots.iter().map(|robot| *robot.span().start()).min().unwrap_or(0);
        let end = robots.iter().map(|robot| robot.span().end() + 1).max().unwrap_or(0);
        if first < 0 {
            Err("the plan begins before step 0")
        } else if i128::from(end - first) * robots.len() as i128 > MOST_CELLS {
            Err("the plan has too many steps to list them all")
        } else {
            Ok(Timeline { span: first..end, robots })
        }
    }
}

fn lines(out: &mut impl Write, Timeline { span, robots }: Timeline) -> io::Result<()> {
    // Most robots of a long plan stand still, so the text of each one's cell is kept.
    let mut shown: Vec<([i64; 2], Vec<u8>)> = vec![Default::default(); robots.len()];
    let mut line = Vec::new();
    for step in span {
        line.clear();
        for (robot, (last, text)) in robots.iter().zip(&mut shown) {
            let cell = robot.cell_at(step);
            if text.is_empty() || *last != cell {
                text.clear();
                write!(text, "({},{}),", cell[0], cell[1])?;
                *last = cell;
            }
            line.extend_from_slice(text);
        }
        write!(out, "{step}:")?;
        line.push(b'\n');
        out.write_all(&line)?;
    }
    Ok(())
}

fn schedule(out: &mut impl Write, Timeline { span, robots }: Timeline, plan: &Plan) -> io::Result<()> {
    writeln!(out, "statistics:\n  cost: {}\n  makespan: {}", plan.sum_of_costs(), plan.makespan())?;
    writeln!(out, "schedule:{}", if plan.robots().is_empty() { " {}" } else { "" })?;
    for (index, (robot, steps)) in plan.robots().iter().zip(robots).enumerate() {
        match robot.name().id() {
            Some(id) => writeln!(out, "  {}:", yaml_key(id))?,
            None => writeln!(out, "  agent{index}:")?,
        }
        for step in span.start..=*steps.span().end() {
            let [x, y] = steps.cell_at(step);
            writeln!(out, "    - x: {x}\n      y: {y}\n      t: {step}")?;
        }
    }
    Ok(())
}

/// `id` as it is if it looks like `agent7`, which no YAML reader takes for anything but text; else in quotes.
fn yaml_key(id: &str) -> String {
    let stem = id.trim_end_matches(|c: char| c.is_ascii_digit());
    let is_plain = stem.len() < id.len() && stem.len() > 1 && stem.chars().all(|c| c.is_ascii_alphabetic());
    if is_plain { id.to_owned() } else { json_string(id) }
}
