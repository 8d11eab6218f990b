//! The one way in.

use std::path::{Path, PathBuf};

use tobs::{Budget, Number, Point, Query, Scene, Source, Waypoint};

use crate::context::Context;
use crate::error::{Error, Result, Warning};
use crate::formats::{self, Document, Kind, Request, Row, Unknown};
use crate::input::{Input, STANDARD_INPUT};
use crate::limits::Limits;
use crate::syntax::text;
use crate::syntax::time::{Spelling, Time};

/// What messages call a departure that comes from no file.
const DEPARTURE: &str = "--depart";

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

    /// Reads a scene in any format.
    pub fn scene(&mut self, input: Input) -> Result<Scene> {
        let scene = self.any_scene(input, false)?;
        self.was_grid = scene.is_grid();
        Ok(scene)
    }

    /// Adds the obstacles of a file in any format to `scene`, and takes nothing else from it.
    ///
    /// The rows of a table are cells if `scene` is a grid scene, so set its robot first.
    pub fn add_obstacles(&mut self, scene: &mut Scene, input: Input) -> Result<()> {
        scene.extend(self.any_scene(input, scene.is_grid())?.take_obstacles());
        Ok(())
    }

    /// Reads queries about `scene` from a `.scen` file or a table.
    pub fn queries(&mut self, input: Input, scene: &Scene) -> Result<Vec<Row<Query>>> {
        self.read(input, |text, _, context| formats::queries(&text, scene, context))
    }

    /// Reads a table of points.
    pub fn points(&mut self, input: Input) -> Result<Vec<Row<Point>>> {
        self.read(input, |text, _, context| formats::points(&text, context))
    }

    /// Reads a timed path as [`write_answer`](crate::write_answer) writes it, in any format. It has at least one point.
    pub fn path(&mut self, input: Input) -> Result<Vec<Waypoint>> {
        self.read(input, |text, _, context| formats::path(&text, context))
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
            context.source = Source::new(STANDARD_INPUT);
        }
        let (spelling, known_warnings) = (context.spelling, context.warnings.len());
        let request = formats::request(line, number, context);
        let warnings = context.warnings.split_off(known_warnings);
        if matches!(request, Err(_) | Ok(Request::Ask(Row { value: Err(_), .. }))) {
            context.spelling = spelling;
            if spelling.is_number() {
                context.spelled_in.clear();
            }
        } else {
            self.request_warnings.extend(warnings);
        }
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
        self.context.source = Source::new(DEPARTURE);
        let seconds = self.context.moment(time).map_err(|error| error.in_file(DEPARTURE))?;
        if !time.spelling.is_number() {
            self.context.spelling = time.spelling;
        }
        Ok(seconds)
    }

    /// Refuses to go without a departure once a date has been read, since the default would be the year 1970.
    pub fn require_departure(&self, depart: Option<Number>) -> Result<()> {
        if depart.is_none() && self.context.spelling.is_date() {
            let remedy = "give --depart, or \"depart\" in the file, as in 2026-12-21T08:00:00Z";
            return Err(
                Error::new("its times are dates, but no departure is given", remedy).in_file(&self.context.spelled_in)
            );
        }
        Ok(())
    }

    /// How the files so far, or the departure, spell their times.
    pub fn spelling(&self) -> Spelling {
        self.context.spelling
    }

    /// Every file on disk that has been read, the image of a ROS map too, so that a caller can avoid writing over one.
    pub fn files(&self) -> impl Iterator<Item = &Path> {
        self.context.files.iter().map(PathBuf::as_path)
    }

    /// The warnings so far, and those about `scene` as it will be planned.
    pub fn warnings(&self, scene: &Scene) -> Vec<Warning> {
        let mut warnings = self.context.warnings.clone();
        if let Some(file) = self.ros_map.as_ref().filter(|_| scene.robot().is_none()) {
            let sizeless = "a ROS map does not give the robot's size, so the path is for a point; give --robot W,H";
            warnings.push(Warning::new(file, sizeless));
        }
        if self.context.spelled_in == DEPARTURE && is_over_at_departure(scene) {
            let mismatch =
                "the windows are plain numbers, and all lie before it; check that both count the same seconds";
            warnings.push(Warning::new(DEPARTURE, mismatch));
        }
        warnings
    }

    fn any_scene(&mut self, input: Input, on_grid: bool) -> Result<Scene> {
        let left_grid = self.was_grid && !on_grid;
        let (scene, kind) = self.read(input, |text, input, context| {
            let document = Document::detect(text, input, context)?;
            let scene = document.scene(input, on_grid, context)?;
            Ok((scene, document.kind))
        })?;
        let is_cells = |obstacle: &tobs::Obstacle| matches!(obstacle.shape(), tobs::Shape::Cells(_));
        if kind == Kind::RosMap {
            self.ros_map.get_or_insert_with(|| self.context.source.file().to_owned());
        } else if kind == Kind::Table && left_grid && !scene.obstacles().iter().all(is_cells) {
            self.context.warn("the robot is not 1 by 1, so rows are walls or boxes; for cells, add a kind column");
        }
        Ok(scene)
    }

    fn read<T>(
        &mut self,
        mut input: Input,
        parse: impl FnOnce(String, &mut Input, &mut Context) -> Result<T>,
    ) -> Result<T> {
        let context = &mut self.context;
        context.source = Source::new(&input.name);
        let text = input.take_bytes(context).and_then(|bytes| text::decode(bytes, context));
        text.and_then(|text| parse(text, &mut input, context)).map_err(|error| error.in_file(&input.name))
    }
}

/// Whether `scene` has a schedule, and the last change in it comes before the departure.
fn is_over_at_departure(scene: &Scene) -> bool {
    let changes = scene.obstacles().iter().flat_map(|obstacle| {
        let ends =
            obstacle.windows().unwrap_or_default().iter().flat_map(|window| [window.appear(), window.disappear()]);
        ends.flatten().chain(obstacle.repeat().map(|repeat| repeat.until))
    });
    changes.max().zip(scene.depart()).is_some_and(|(last, depart)| last < depart)
}
