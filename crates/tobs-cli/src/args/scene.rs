//! The scene, and the flags that change it.

use std::path::PathBuf;

use clap::ValueHint;
use tobs::{Budget, Error, Number, Planner, PlannerBuilder, Point, Scene, SceneError, Size, TrafficRule};
use tobs_front::{Loading, Style, remedial_flag, set};
use tobs_io::{ColumnChoice, Input, Reader, Time, parse_number, parse_point};

use super::values::{not_negative, positive, size};
use crate::failure::Failure;
use crate::terminal;

#[derive(clap::Args)]
#[command(next_help_heading = "Scene")]
pub(crate) struct SceneArgs {
    /// A JSON or YAML scene, a table, a Moving AI or ROS map, a MAPF plan or GeoJSON; - is standard input
    #[arg(value_name = "SCENE", value_hint = ValueHint::FilePath, help_heading = None)]
    pub(crate) file: PathBuf,
    /// Add the obstacles of another file (repeatable)
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    obstacles: Vec<PathBuf>,
    /// Say what a column or GeoJSON property holds, as in appear=Beginn; ignore=NAME leaves it unread (repeatable)
    #[arg(long = "column", value_name = "FIELD=NAME")]
    columns: Vec<ColumnChoice>,
    /// The robot's greatest speed [default: the scene's, or 1]
    #[arg(long, value_parser = positive, allow_hyphen_values = true)]
    speed: Option<Number>,
    /// The robot's width and height [default: the scene's, or a point]
    #[arg(long, value_name = "W,H", value_parser = size, allow_hyphen_values = true)]
    robot: Option<Size>,
    /// Keep this far from obstacles and bounds, along each axis [default: the scene's, or 0]
    #[arg(long, value_name = "D", value_parser = not_negative, allow_hyphen_values = true)]
    clearance: Option<Number>,
    /// When the robot leaves: a number, a clock time or a date with a time [default: the scene's, or 0]
    #[arg(long, value_name = "TIME", allow_hyphen_values = true)]
    depart: Option<Time>,
    /// Keep out of an area while its risk is above this
    #[arg(long, value_name = "P", value_parser = parse_number, allow_hyphen_values = true)]
    max_risk: Option<Number>,
    /// Plan around slanted shapes and moving boxes by covers that are at most this much larger
    #[arg(long, value_name = "SIZE", value_parser = positive, allow_hyphen_values = true)]
    cover: Option<Number>,
    /// What the unknown pixels of a ROS map are
    #[arg(long, value_name = "STATE", default_value = "blocked")]
    unknown: Unknown,
    /// Among agents on a grid: classic only forbids one cell at one step and swaps; safe keeps a step clear [default:
    /// safe, and for tobs fleet classic]
    #[arg(long, ignore_case = true)]
    rule: Option<Rule>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Rule {
    Classic,
    Safe,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Unknown {
    Blocked,
    Free,
}

impl SceneArgs {
    /// The scene with the flags applied, and the reader for the command's other files.
    pub(crate) fn read(&self, budget: &Budget) -> Result<(Scene, Reader), Failure> {
        self.read_for(None, budget)
    }

    /// The same for a trip with this `deadline`, whose spelling the files are read to match.
    pub(crate) fn read_for(&self, deadline: Option<Time>, budget: &Budget) -> Result<(Scene, Reader), Failure> {
        let (scene, reader) = self.load(deadline, budget)?;
        self.warn_of_idle_rule(&reader);
        Ok((scene, reader))
    }

    /// The same, for a command that has its own use for `--rule`.
    pub(crate) fn load(&self, deadline: Option<Time>, budget: &Budget) -> Result<(Scene, Reader), Failure> {
        Ok(self.loading(deadline).load(Input::file(&self.file), self.obstacles.iter().map(Input::file), budget)?)
    }

    pub(crate) fn warn_of_idle_rule(&self, reader: &Reader) {
        self.loading(None).idle_rule(reader).into_iter().for_each(terminal::warn);
    }

    pub(crate) fn rule(&self) -> Option<TrafficRule> {
        self.rule.map(|rule| match rule {
            Rule::Classic => TrafficRule::Classic,
            Rule::Safe => TrafficRule::Safe,
        })
    }

    fn loading(&self, deadline: Option<Time>) -> Loading {
        let unknown = match self.unknown {
            Unknown::Blocked => tobs_io::Unknown::Blocked,
            Unknown::Free => tobs_io::Unknown::Free,
        };
        let SceneArgs { speed, robot, clearance, depart, .. } = *self;
        let (columns, rule) = (self.columns.clone(), self.rule());
        Loading { columns, unknown, rule, speed, robot, clearance, bounds: None, depart, deadline }
    }

    /// Whether one of its files is standard input.
    pub(crate) fn reads_standard_input(&self) -> bool {
        self.obstacles.iter().chain([&self.file]).any(|file| file == "-")
    }

    /// Whether a flag is given that turns obstacles into others.
    pub(crate) fn resolves_obstacles(&self) -> bool {
        self.cover.is_some() || self.max_risk.is_some()
    }

    /// Whether a flag is given that makes the scene differ from its file.
    pub(crate) fn changes_scene(&self) -> bool {
        let changes_robot = self.speed.is_some() || self.robot.is_some() || self.depart.is_some();
        changes_robot
            || self.clearance.is_some()
            || self.resolves_obstacles()
            || !self.obstacles.is_empty()
            || !self.columns.is_empty()
            || self.rule.is_some()
            || matches!(self.unknown, Unknown::Free)
    }

    /// Prints what `reader` has to warn of, and hands `scene` to the planner that `builder` describes.
    pub(crate) fn prepare(&self, scene: Scene, reader: &Reader, builder: PlannerBuilder) -> Result<Site, Failure> {
        reader.warnings(&scene).iter().for_each(terminal::warn);
        let style = Style { spelling: reader.spelling(), rows_run_down: scene.is_grid() };
        let builder = set(set(builder, self.cover, PlannerBuilder::cover), self.max_risk, PlannerBuilder::max_risk);
        let assumes_rule = self.rule.is_none() && reader.has_read_agents();
        let planner = builder.build(scene).map_err(|error| self.failure(error))?;
        Ok(Site { planner: Box::leak(Box::new(planner)), style, assumes_rule })
    }

    /// The scene's file, as messages call it.
    pub(crate) fn name(&self) -> String {
        if self.file == *"-" { "standard input".to_owned() } else { self.file.display().to_string() }
    }

    /// `error` with the name of the file, and the flag that mends it.
    pub(crate) fn failure(&self, error: Error) -> Failure {
        let (file, flag) = (self.name(), remedial_flag(&error));
        match error {
            Error::Stopped(cause) => Failure::Stopped(cause),
            Error::Scene(SceneError::Obstacle { ref name, .. }) if name.source().is_some() => {
                Failure::input(format!("{error}{flag}"))
            }
            _ => Failure::input(format!("{file}: {error}{flag}")),
        }
    }
}

/// A prepared scene, and the way to speak of it.
#[derive(Clone, Copy)]
pub(crate) struct Site {
    /// It is never dropped: the process ends sooner if it leaves its memory to the system.
    pub(crate) planner: &'static Planner,
    pub(crate) style: Style,
    /// Whether a plan was read without `--rule`.
    assumes_rule: bool,
}

impl Site {
    /// What text output says about a rule that the user did not choose.
    pub(crate) fn rule_note(self) -> Option<&'static str> {
        self.assumes_rule.then_some(
            "The rule is safe: the robot keeps a step clear of each agent. MAPF benchmarks use --rule classic.",
        )
    }

    /// Prints the planner's warnings. Queries can add to them, so this comes after the last.
    pub(crate) fn warn(self) {
        self.planner.warnings().iter().for_each(terminal::warn);
    }
}

/// One question, where it is not the scene's own.
#[derive(clap::Args)]
#[command(next_help_heading = None)]
pub(crate) struct TripArgs {
    /// The start [default: the scene's]
    #[arg(long, value_name = "X,Y", value_parser = parse_point, allow_hyphen_values = true)]
    pub(crate) from: Option<Point>,
    /// The goal [default: the scene's]
    #[arg(long, value_name = "X,Y", value_parser = parse_point, allow_hyphen_values = true)]
    pub(crate) to: Option<Point>,
    /// Count only an arrival from which the robot can rest on the goal for ever
    #[arg(long)]
    pub(crate) stay: bool,
}

impl TripArgs {
    pub(crate) fn apply(&self, scene: Scene) -> Scene {
        let scene = set(set(scene, self.from, Scene::with_start), self.to, Scene::with_goal);
        set(scene, self.stay.then_some(true), Scene::with_stay)
    }
}
