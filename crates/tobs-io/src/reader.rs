//! The reader, through which every file is read.

use std::path::{Path, PathBuf};

use tobs::{Budget, Number, Obstacle, Point, Query, Rect, Scene, Shape, Size, Source, TrafficRule, Waypoint};
use tobs_fleet::Job;

use crate::context::Context;
use crate::departure::{DEADLINE, DEPARTURE, Departures};
use crate::error::{Error, Result, Warning, quoted};
use crate::formats::{self, Contents, Document, Kind, MapRole, PathFile, Request, Row, Trips, Unknown};
use crate::input::{Input, STANDARD_INPUT};
use crate::limits::Limits;
use crate::schedule_spans::ScheduleSpans;
use crate::syntax::names::ColumnChoice;
use crate::syntax::table::Content;
use crate::syntax::time::{Spelling, Time};

/// Reads the files of one job, and remembers their warnings and how they spell times.
///
/// Time and memory are linear in the input. A scene is read as it is written; a planner checks what it means, and its
/// errors carry the file and line of the obstacle.
///
/// ```
/// use tobs_io::{Input, Reader};
///
/// let error = Reader::new().scene(Input::bytes("hall.json", r#"{"sped": 2}"#)).unwrap_err();
/// assert_eq!(error.to_string(), r#"hall.json: line 1: unknown key "sped"; did you mean "speed"?"#);
/// ```
#[derive(Clone, Debug, Default)]
pub struct Reader {
    context: Context,
    /// The first ROS map that was read.
    ros_map: Option<String>,
    /// Whether the scene was a grid scene as its file gave it.
    was_grid: bool,
    rule: Option<TrafficRule>,
    /// The first file that held the routes of agents.
    plan: Option<String>,
    /// Whether the jobs or the plan of a fleet were read. Its robots may have their own sizes, and are never points.
    has_fleet: bool,
    /// The departures of the queries or the path that were read. Without any, the scene's own trip counts.
    departures: Option<Departures>,
    /// The warnings about lines of a stream that the caller has not yet taken.
    request_warnings: Vec<Warning>,
}

impl Reader {
    /// A reader with the default limits and no budget.
    pub fn new() -> Reader {
        Reader::default()
    }

    /// Sets the largest inputs that it accepts.
    pub fn with_limits(mut self, limits: Limits) -> Reader {
        self.context.limits = limits;
        self
    }

    /// Stops reading when `budget` runs out.
    pub fn with_budget(mut self, budget: Budget) -> Reader {
        self.context.budget = budget;
        self
    }

    /// Sets what the unknown pixels of a ROS map are.
    pub fn with_unknown(mut self, unknown: Unknown) -> Reader {
        self.context.unknown = unknown;
        self
    }

    /// Reads each agent of a plan as one [`Agent`](tobs::Agent), which the robot avoids under `rule`.
    ///
    /// Without this, each stay on a cell is an obstacle of its own, under the safe rule. That is far slower.
    pub fn with_rule(mut self, rule: TrafficRule) -> Reader {
        self.rule = Some(rule);
        self
    }

    /// Says which fields the columns and GeoJSON properties with certain names hold, in every file that has them.
    pub fn with_columns(mut self, choices: impl IntoIterator<Item = ColumnChoice>) -> Reader {
        self.context.choices.extend(choices);
        self
    }

    /// Announces the time that will be given to [`departure`](Reader::departure), so that tables are read to match it.
    ///
    /// If it is a clock time or a date, numbers under a title such as `start (min)` are converted to seconds. If it is
    /// a date, a column `date` is joined to the clock times beside it even if all rows are of one day.
    pub fn with_departure(mut self, time: Time) -> Reader {
        self.context.times.announced = time.spelling;
        self
    }

    /// Goes on from a scene that another reader has read, and whose times have this `spelling`.
    pub fn with_scene_spelling(mut self, spelling: Spelling) -> Reader {
        if !spelling.is_number() {
            self.context.times.begin_with(spelling, &Source::new("the scene"));
        }
        self
    }

    /// Reads a scene in any format.
    pub fn scene(&mut self, input: Input) -> Result<Scene> {
        let scene = self.any_scene(input, None)?;
        self.was_grid = scene.is_grid();
        Ok(scene)
    }

    /// Adds the obstacles of a file in any format to `scene`, and takes nothing else from it.
    ///
    /// The rows of a table are cells if `scene` is a grid scene, so set its robot first. A ROS map is a keep-out
    /// mask, whose unknown pixels do not restrict.
    pub fn add_obstacles(&mut self, scene: &mut Scene, input: Input) -> Result<()> {
        scene.extend(self.any_scene(input, Some(scene))?.take_obstacles());
        Ok(())
    }

    /// Reads queries about `scene` from a `.scen` file or a table. [`Reader::trips`] reads stops and deadlines too.
    pub fn queries(&mut self, input: Input, scene: &Scene) -> Result<Vec<Row<Query>>> {
        let rows = self.read(input, |content, _, context| formats::queries(&content, scene, context))?;
        let departures = self.departures.get_or_insert_default();
        rows.iter().flat_map(|row| &row.value).for_each(|query| departures.add(query.depart));
        Ok(rows)
    }

    /// Reads trips in `scene` from a `.scen` file, or from a table that may have stops and deadlines.
    pub fn trips(&mut self, input: Input, scene: &Scene) -> Result<Trips> {
        let trips = self.read(input, |content, _, context| formats::trips(&content, scene, context))?;
        let departures = self.departures.get_or_insert_default();
        for trip in trips.rows.iter().flat_map(|row| &row.value) {
            match trip.deadline() {
                Some(deadline) => departures.add_deadline(deadline),
                None => departures.add(trip.query().depart),
            }
        }
        departures.doubt(&self.context.times).iter().for_each(|doubt| self.context.warn(doubt));
        Ok(trips)
    }

    /// Reads the jobs of a fleet in `scene`: a `.scen` file, a table, or the `agents` of libMultiRobotPlanning.
    pub fn jobs(&mut self, input: Input, scene: &Scene) -> Result<Vec<Job>> {
        let jobs = self.read(input, |content, _, context| formats::jobs(&content, scene, context))?;
        self.has_fleet = true;
        let departures = self.departures.get_or_insert_default();
        jobs.iter().for_each(|job| departures.add(job.depart));
        departures.doubt(&self.context.times).iter().for_each(|doubt| self.context.warn(doubt));
        Ok(jobs)
    }

    /// Reads a table of points.
    pub fn points(&mut self, input: Input) -> Result<Vec<Row<Point>>> {
        self.read(input, |content, _, context| formats::points(&content, context))
    }

    /// Reads a timed path as [`write_answer`](crate::write_answer) writes it, in any format. It has at least one point.
    pub fn path(&mut self, input: Input) -> Result<Vec<Waypoint>> {
        let path = self.read(input, |content, _, context| formats::path(&content, context))?;
        let departures = self.departures.get_or_insert_default();
        path.first().into_iter().chain(path.last()).for_each(|end| departures.add(Some(end.time)));
        Ok(path)
    }

    /// Reads the plan of a fleet, in any form in which tobs or a MAPF solver writes one; or else one [path](Reader::path).
    pub fn paths(&mut self, input: Input) -> Result<PathFile> {
        let file = self.read(input, |content, _, context| formats::paths(&content, context))?;
        self.has_fleet |= matches!(file, PathFile::Fleet(_));
        let paths = match &file {
            PathFile::Single(path) => vec![path],
            PathFile::Fleet(fleet) => fleet.robots.iter().map(|robot| &robot.waypoints).collect(),
        };
        let departures = self.departures.get_or_insert_default();
        let ends = paths.into_iter().flat_map(|path| path.first().into_iter().chain(path.last()));
        ends.for_each(|end| departures.add(Some(end.time)));
        Ok(file)
    }

    /// Reads one line of a stream, which messages call line `number` of standard input.
    ///
    /// A faulty line that has an `id` is a question whose value is the error. A faulty line changes nothing in the
    /// reader, and the reader does not grow with the number of lines.
    ///
    /// ```
    /// use tobs_io::{Reader, Request};
    ///
    /// let request = Reader::new().request(br#"{"remove": "door 3"}"#, 1)?;
    /// assert!(matches!(request, Request::Remove(id) if id == "door 3"));
    /// # Ok::<(), tobs_io::Error>(())
    /// ```
    pub fn request(&mut self, line: &[u8], number: usize) -> Result<Request> {
        let context = &mut self.context;
        if context.source.file() != STANDARD_INPUT {
            context.begin_file(STANDARD_INPUT);
        }
        let (checkpoint, known_warnings) = (context.checkpoint(), context.warnings.len());
        let request = formats::request(line, number, context);
        if matches!(request, Err(_) | Ok(Request::Ask(Row { value: Err(_), .. }))) {
            context.restore(checkpoint);
        }
        self.request_warnings.extend(context.warnings.drain(known_warnings..));
        request.map_err(|error| error.at_line(number).in_file(STANDARD_INPUT))
    }

    /// The warnings that [`request`](Reader::request) has raised since the last call. Each kind is raised only once.
    pub fn take_request_warnings(&mut self) -> Vec<Warning> {
        std::mem::take(&mut self.request_warnings)
    }

    /// The seconds of a departure that the user gave beside the files. Its spelling becomes that of the answers.
    ///
    /// It is refused if it is a clock time among dates, or a date among clock times.
    pub fn departure(&mut self, time: Time) -> Result<Number> {
        self.time_of_flag(DEPARTURE, time)
    }

    /// The same for a deadline. The robot then needs no departure that fits the schedule.
    pub fn deadline(&mut self, time: Time) -> Result<Number> {
        let seconds = self.time_of_flag(DEADLINE, time)?;
        self.departures.get_or_insert_default().add_deadline(seconds);
        Ok(seconds)
    }

    /// Notes when the robots leave, for [`warnings`](Reader::warnings). `None` is one that leaves as the scene says.
    ///
    /// After this call, even with no departures, the scene's own trip is no longer assumed.
    pub fn note_departures(&mut self, departures: impl IntoIterator<Item = Option<Number>>) {
        let noted = self.departures.get_or_insert_default();
        departures.into_iter().for_each(|depart| noted.add(depart));
    }

    fn time_of_flag(&mut self, flag: &str, time: Time) -> Result<Number> {
        self.context.begin_file(flag);
        let seconds = self.context.robot_moment(time).map_err(|error| error.in_file(flag))?;
        if !time.spelling.is_number() {
            self.context.times.spelling = time.spelling;
        }
        Ok(seconds)
    }

    /// Refuses to go without a departure once a date has been read, since the default would be the year 1970.
    pub fn require_departure(&self, depart: Option<Number>) -> Result<()> {
        if depart.is_none() && self.context.times.spelling.is_date() {
            let remedy = "give --depart, or \"depart\" in the file, as in 2026-12-21T08:00:00Z";
            return Err(Error::new("its times are dates, but no departure is given", remedy)
                .in_file(self.context.times.spelled_in()));
        }
        Ok(())
    }

    /// Whether a file so far held the routes of agents.
    pub fn has_read_agents(&self) -> bool {
        self.plan.is_some()
    }

    /// How the files so far, or the departure, spell their times.
    pub fn spelling(&self) -> Spelling {
        self.context.times.spelling
    }

    /// Every file on disk that has been read, the image of a ROS map too, so that a caller can avoid writing over one.
    pub fn files(&self) -> impl Iterator<Item = &Path> {
        self.context.files.iter().map(PathBuf::as_path)
    }

    /// The warnings so far, and those about `scene` as it will be planned.
    pub fn warnings(&self, scene: &Scene) -> Vec<Warning> {
        let mut warnings = self.context.warnings.clone();
        if let Some(file) = self.ros_map.as_ref().filter(|_| scene.robot().is_none() && !self.has_fleet) {
            let sizeless = "a ROS map does not give the robot's size, so the path is for a point; give --robot W,H";
            warnings.push(Warning::new(file, sizeless));
        }
        let is_like_the_agents = scene.robot() == Some(Size::CELL) && scene.speed() == Number::ONE;
        if let Some(file) =
            self.plan.as_ref().filter(|_| self.rule == Some(TrafficRule::Classic) && !is_like_the_agents)
        {
            let message = "the classic rule is made for a 1 by 1 robot of speed 1, and any other may overlap an agent \
                           between two steps; use --rule safe";
            warnings.push(Warning::new(file, message));
        }
        for name in self.context.choices.unmet() {
            let message = format!("no table or GeoJSON file has a column {}; check its spelling", quoted(name));
            warnings.push(Warning::new("--column", &message));
        }
        if let Some(departures) = self.departures_in(scene) {
            let spans = ScheduleSpans::default().with(scene.obstacles());
            warnings.extend(departures.warning(scene, &spans, &self.context.times));
        }
        warnings
    }

    /// That of the [`warnings`](Reader::warnings) which holds the departures against the `spans` of `scene`, whose
    /// obstacles it does not read. This is no part of the stable API.
    #[doc(hidden)]
    pub fn departure_warning(&self, scene: &Scene, spans: &ScheduleSpans) -> Option<Warning> {
        self.departures_in(scene)?.warning(scene, spans, &self.context.times)
    }

    /// The departures that are to be held against the schedule of `scene`, if there are any.
    fn departures_in(&self, scene: &Scene) -> Option<Departures> {
        self.departures.unwrap_or_else(|| Departures::of(scene)).completed(scene, &self.context.times)
    }

    /// Reads a scene, or with `target` the obstacles that are to be added to that one.
    fn any_scene(&mut self, input: Input, target: Option<&Scene>) -> Result<Scene> {
        let on_grid = target.is_some_and(Scene::is_grid);
        self.context.map_role = match target {
            None => MapRole::Floor,
            Some(_) if self.ros_map.is_some() => MapRole::Mask,
            Some(_) => MapRole::PresumedMask,
        };
        let (Contents { mut scene, routes }, kind) = self.read(input, |content, input, context| {
            let document = Document::detect(content, input, context)?;
            let scene = document.scene(input, on_grid, context)?;
            Ok((scene, document.kind))
        })?;
        let is_plain_row = |obstacle: &Obstacle| matches!(obstacle.shape(), Shape::Wall(_) | Shape::Box(_));
        if kind == Kind::RosMap {
            self.ros_map.get_or_insert_with(|| self.context.source.file().to_owned());
        } else if kind == Kind::Table && self.was_grid && !on_grid && scene.obstacles().iter().any(is_plain_row) {
            self.context.warn("the robot is not 1 by 1, so rows are walls or boxes; for cells, add a kind column");
        }
        if matches!(kind, Kind::Plan | Kind::MultiRobot) || !routes.is_empty() {
            formats::check_agents(target.unwrap_or(&scene), &routes, &mut self.context);
            for route in routes {
                let file = self.context.source.file();
                self.plan.get_or_insert_with(|| file.to_owned());
                route.add_to(&mut scene, self.rule, &self.context).map_err(|error| error.in_file(file))?;
            }
        } else if let Some(bounds) = target.and_then(Scene::bounds).filter(|&bounds| lies_outside(&scene, bounds)) {
            let remedy = "check that both files have the same origin and unit";
            self.context.warn(&format!("all its obstacles lie outside the scene's bounds {bounds}; {remedy}"));
        }
        Ok(scene)
    }

    fn read<T>(
        &mut self,
        mut input: Input,
        parse: impl FnOnce(Content, &mut Input, &mut Context) -> Result<T>,
    ) -> Result<T> {
        let context = &mut self.context;
        context.begin_file(&input.name);
        let content = input.take_bytes(context).and_then(|bytes| Content::decode(bytes, context));
        content.and_then(|content| parse(content, &mut input, context)).map_err(|error| error.in_file(&input.name))
    }
}

/// Whether `scene` has obstacles, and none of them touches `bounds`.
fn lies_outside(scene: &Scene, bounds: Rect) -> bool {
    let is_apart = |extent: Rect| {
        let (low, high) = (extent.min(), extent.max());
        high.x < bounds.min().x || high.y < bounds.min().y || low.x > bounds.max().x || low.y > bounds.max().y
    };
    let mut extents = scene.obstacles().iter().filter_map(|obstacle| obstacle.shape().extent()).peekable();
    extents.peek().is_some() && extents.all(is_apart)
}
