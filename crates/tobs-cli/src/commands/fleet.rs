//! `tobs fleet`

use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::ValueHint;
use indicatif::ProgressBar;
use tobs::{Budget, Number, Planner, Scene, Stats, Stopped};
use tobs_fleet::{Error, FleetPlanner, Job, Plan, Progress};
use tobs_front::{Style, plan_text, set, with_fleet_rule};
use tobs_io::{PlanFormat, Reader, json_string, write_plan};
use tobs_plot::Picture;

use crate::args::{RobotCount, SceneArgs, ThreadArgs, fleet_failure, read_jobs};
use crate::failure::{Exit, Failure};
use crate::limits::{self, LimitArgs, WindDown};
use crate::output::OutputArgs;
use crate::picture::PlotArgs;
use crate::stats::{Stopwatch, seconds};
use crate::terminal;

const EXAMPLES: &str = "\
Examples:
  tobs fleet warehouse.json fleet.csv --plot fleet.html
  tobs fleet den520d.map den520d-random-1.scen --robots 500 --improve 10 --format plan -o plan.txt

Once there is a plan, Ctrl-C or a limit ends only its improvement: the best plan so far is written, with exit 0.";

/// The length of the bar on a terminal.
const BAR: usize = 1000;

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// The form of the plan [default: by the name of the -o file, or text]
    #[arg(long, ignore_case = true)]
    format: Option<Format>,
    /// In text, list the moves and waits of each robot
    #[arg(long)]
    path: bool,
    /// Take only the first N jobs
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    robots: Option<RobotCount>,
    /// Improve the first plan for this long; the result then differs from run to run. 0 gives the first plan [default: a
    /// fixed number of rounds]
    #[arg(long, value_name = "SECONDS", value_parser = time_to_improve, allow_negative_numbers = true)]
    improve: Option<Duration>,
    /// Print the time and cost of the first plan, other times and the peak memory to standard error
    #[arg(long)]
    stats: bool,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    threads: ThreadArgs,
    #[command(flatten)]
    scene: SceneArgs,
    /// A Moving AI .scen file, the agents of libMultiRobotPlanning, or a table with the columns from_x, from_y, to_x,
    /// to_y, and optionally id, depart, width, height [default: the agents in SCENE]
    #[arg(value_hint = ValueHint::FilePath, help_heading = None)]
    jobs: Option<PathBuf>,
    #[command(flatten)]
    picture: PlotArgs,
    #[command(flatten)]
    limits: LimitArgs,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    Text,
    Json,
    Csv,
    Plan,
    #[value(alias = "yaml")]
    Schedule,
}

impl Args {
    /// `None` for text, which is for people.
    fn format(&self) -> Option<PlanFormat> {
        match (self.format, self.output.extension().as_str()) {
            (Some(Format::Json), _) | (None, "json") => Some(PlanFormat::Json),
            (Some(Format::Csv), _) | (None, "csv") => Some(PlanFormat::Csv),
            (Some(Format::Plan), _) | (None, "plan") => Some(PlanFormat::Lines),
            (Some(Format::Schedule), _) | (None, "yaml" | "yml") => Some(PlanFormat::Schedule),
            (Some(Format::Text) | None, _) => None,
        }
    }

    fn jobs_file(&self) -> &Path {
        self.jobs.as_ref().unwrap_or(&self.scene.file)
    }

    fn read_jobs(&self, scene: &Scene, reader: &mut Reader) -> Result<Vec<Job>, Failure> {
        if self.jobs_file() == "-" && self.scene.reads_standard_input() {
            return Err(Failure::input("standard input can be read only once; give the jobs or the scene as a file"));
        }
        let jobs = read_jobs(self.jobs_file(), self.robots, scene, reader)?;
        let off_grid = jobs.iter().enumerate().find(|(_, job)| !job.is_on_grid(scene));
        match off_grid.map(|(index, job)| job.name(index)) {
            _ if !self.format().is_some_and(PlanFormat::needs_grid) => Ok(jobs),
            Some(_) if !scene.is_grid() => Err(no_steps("the scene is no grid")),
            Some(robot) => Err(no_steps(&format!("{robot:#}, with any clearance, does not fill just one cell"))),
            None if scene.speed() != Number::ONE => Err(no_steps("the speed is not 1")),
            None => Ok(jobs),
        }
    }
}

pub(crate) fn run(args: &Args) -> Result<Exit, Failure> {
    let mut stopwatch = Stopwatch::start();
    let budget = args.limits.enforce()?;
    // A plan whose improvement was cut short has spent the budget, and is still to be drawn.
    let plot = args.picture.plot(&args.scene.file, &Budget::unlimited())?;
    let destinations = args.output.destinations()?.with("--plot", args.picture.file())?;
    destinations.spare([&*args.scene.file, args.jobs_file()])?;
    let (scene, mut reader) = args.scene.load(None, &budget)?;
    let jobs = args.read_jobs(&scene, &mut reader)?;
    let scene = if args.scene.rule().is_none() { with_fleet_rule(scene, &jobs) } else { scene };
    destinations.spare(reader.files())?;
    stopwatch.lap("reading");

    args.threads.start(jobs.len())?;
    let site = args.scene.prepare(scene, &reader, Planner::builder().budget(budget.clone()))?;
    plot.iter().try_for_each(|plot| plot.check_moment(site.style.spelling))?;
    let draw = |picture| plot.as_ref().map_or(Ok(()), |plot| plot.draw(picture, site.style.spelling)?.save());
    stopwatch.lap("preparing");

    let plan = match plan(args, site.planner, &jobs, &budget) {
        Ok(plan) => plan,
        Err(error) => {
            let exit = no_plan(args, &error, site.style)?;
            return draw(Picture::of_scene(site.planner).with_failed_fleet(&jobs, &error)).map(|()| exit);
        }
    };
    stopwatch.lap("searching");

    site.warn();
    if args.scene.rule().is_some() && plan.rule().is_none() && !reader.has_read_agents() {
        terminal::warn("--rule applies only on a grid; these robots move in the plane, and never overlap");
    }
    match args.format() {
        Some(format) => {
            format.refusal(&plan).map_or(Ok(()), |cause| Err(no_steps(cause)))?;
            args.output.save(|out| write_plan(out, format, &plan))?;
        }
        None => args.output.save(|out| write!(out, "{}", plan_text(&plan, args.path, site.style)))?,
    }
    if plot.is_some() {
        draw(Picture::of_scene(site.planner).with_fleet(&plan))?;
    }
    stopwatch.lap("writing");
    if args.stats {
        stopwatch.report_after(figures(&plan), &Stats::default());
    }
    Ok(Exit::Done)
}

/// Plans with progress on a terminal. `budget` may be spent afterwards, though there is a plan.
fn plan(args: &Args, planner: &Planner, jobs: &[Job], budget: &Budget) -> Result<Plan, Error> {
    let (bar, wind_down) = (terminal::stages(BAR, "finding a first plan"), WindDown::new(budget));
    let listener = |progress: Progress| {
        if progress.sum_of_costs.is_some() {
            wind_down.has_answer();
        }
        show(&bar, progress, jobs.len(), args.improve);
    };
    let fleet = set(FleetPlanner::new(planner).progress(&listener), args.scene.rule(), FleetPlanner::rule);
    let plan = set(fleet, args.improve, FleetPlanner::improve).plan(jobs)?;
    drop(bar);
    limits::decide();
    if let Some(cause) = wind_down.finish(plan.cut_short()) {
        let cause = if cause == Stopped::Cancelled { "interrupted".to_owned() } else { cause.to_string() };
        terminal::warn(format_args!("{cause} during improvement, so this is the best plan so far"));
    }
    Ok(plan)
}

fn show(bar: &ProgressBar, progress: Progress, robots: usize, improve: Option<Duration>) {
    if bar.is_hidden() {
        return;
    }
    let Some(cost) = progress.sum_of_costs else {
        return bar.set_position((BAR * progress.placed / robots.max(1)) as u64);
    };
    let (cost, bound) = (cost.to_f64(), progress.lower_bound.to_f64());
    let done = improve.map_or(1.0, |time| progress.elapsed.div_duration_f64(time));
    bar.set_position((BAR as f64 * done.min(1.0)) as u64);
    bar.set_message(format!("cost {cost:.1}, lower bound {bound:.1}, {} rounds; Ctrl-C keeps it", progress.rounds));
}

/// Says why there is no plan. That is an answer, unless the input is at fault or a limit was reached.
fn no_plan(args: &Args, error: &Error, style: Style) -> Result<Exit, Failure> {
    let status = match error {
        Error::Unreachable { .. } | Error::NoPlanExists(_) => "unreachable",
        Error::NoPlanFound(_) => "not_found",
        _ => return Err(fleet_failure(error, args.jobs_file(), style)),
    };
    limits::decide();
    terminal::note(terminal::Plain(error.describe(|time| style.time(time))));
    // A file keeps the plan that it has.
    if args.format() == Some(PlanFormat::Json) && args.output.is_stdout() {
        let reason = json_string(&error.to_string());
        args.output.save(|out| writeln!(out, r#"{{"status": "{status}", "reason": {reason}, "robots": []}}"#))?;
    }
    Ok(Exit::No)
}

fn no_steps(cause: &str) -> Failure {
    Failure::input(format!("this format lists the cells of each step, but {cause}; give --format json or csv"))
}

fn figures(plan: &Plan) -> [(&'static str, String); 6] {
    [
        ("robots", plan.robots().len().to_string()),
        ("lower bound", plan.lower_bound().to_string()),
        ("first sum of costs", plan.first_cost().to_string()),
        ("sum of costs", plan.sum_of_costs().to_string()),
        ("rounds", plan.rounds().to_string()),
        ("time to first plan", seconds(plan.first_time())),
    ]
}

fn time_to_improve(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.trim().trim_end_matches('s').parse().ok().filter(|&seconds: &f64| seconds >= 0.0);
    let time = seconds.map(|seconds| Duration::try_from_secs_f64(seconds.abs()).unwrap_or(Duration::MAX));
    time.ok_or("expected a number of seconds, such as 10, or 0 for the first plan")
}
