//! What to draw.

use tobs::replay::Replay;
use tobs::{Answer, ArrivalMap, Budget, Number, Path, Planner, Query, Rect, Unreachable, Violation, Waypoint};
use tobs_io::Spelling;

use crate::Mark;
use crate::content::{Fleet, Source, Trip};

/// A picture of a scene or of an arrival map, with at most one trip or one fleet on it.
///
/// Grids are drawn with row 0 on top, and everything else with y upward. Drawing takes O(n log n) time in the number
/// of pieces; a map is also asked about as many points as the picture has pixels.
///
/// ```
/// use tobs::{Obstacle, Planner, Scene, Waypoint};
/// use tobs_plot::Picture;
///
/// let planner = Planner::new(Scene::new().with_obstacles([Obstacle::rect((2, -1), (3, 1)).during(0, 9)]))?;
/// let path = [Waypoint::new((0, 0), 0), Waypoint::new((5, 0), 5)];
/// let violation = planner.check(&path)?;
///
/// let picture = Picture::of_scene(&planner).with_checked_path(&path, violation.as_ref()).with_title("Too early");
/// assert!(picture.svg()?.contains("collides with obstacle 1"));
/// assert!(picture.html()?.starts_with("<!doctype html>"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Picture<'a> {
    pub(crate) source: Source<'a>,
    pub(crate) reach: Option<&'a ArrivalMap>,
    pub(crate) wavefront: Option<&'a Replay>,
    pub(crate) trip: Trip,
    pub(crate) fleet: Option<Fleet>,
    pub(crate) moment: Option<Number>,
    pub(crate) view: Option<Rect>,
    pub(crate) spelling: Spelling,
    pub(crate) is_in_metres: bool,
    pub(crate) title: Option<String>,
    pub(crate) caption: Option<String>,
    pub(crate) marks: Vec<Mark>,
    pub(crate) width: u32,
    pub(crate) budget: Budget,
}

impl<'a> Picture<'a> {
    /// The obstacles as `planner` sees them, and the scene's own start and goal.
    pub fn of_scene(planner: &'a Planner) -> Picture<'a> {
        let scene = planner.scene();
        Picture::new(Source::Planner(planner), Trip::between(scene.start(), scene.goal()))
    }

    /// The arrival times of `map` as colour, with isochrones and faces, under its obstacles.
    pub fn of_map(map: &'a ArrivalMap) -> Picture<'a> {
        Picture::new(Source::Map(map), Trip::between(Some(map.start()), None)).with_reach(map)
    }

    fn new(source: Source<'a>, trip: Trip) -> Picture<'a> {
        Picture {
            source,
            reach: None,
            wavefront: None,
            trip,
            fleet: None,
            moment: None,
            view: None,
            spelling: Spelling::default(),
            is_in_metres: false,
            title: None,
            caption: None,
            marks: Vec::new(),
            width: 1000,
            budget: Budget::unlimited(),
        }
    }

    /// Shows a fastest path, with its times, its stops, and each wait and its cause.
    pub fn with_path(mut self, path: &Path) -> Picture<'a> {
        self.trip = Trip::fastest(path);
        self
    }

    /// Shows the answer to a trip: its path, its stops, all its goals and its deadline, or else where it fails.
    ///
    /// `why` is what [`Planner::explain`] said of the leg that fails.
    ///
    /// ```
    /// use tobs::{Planner, Scene, Trip};
    /// use tobs_plot::Picture;
    ///
    /// let (planner, trip) = (Planner::new(Scene::new())?, Trip::new((0, 0), (9, 0)).via((4, 3), 30));
    /// let svg = Picture::of_scene(&planner).with_trip(&trip, &planner.fastest_trip(&trip)?, None).svg()?;
    /// assert!(svg.contains("dwell 30, t = 7 to 37"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn with_trip(mut self, trip: &tobs::Trip, answer: &Answer, why: Option<&Unreachable>) -> Picture<'a> {
        self.trip = Trip::answered(trip, answer, why);
        self
    }

    /// Shows any timed path, and what [`Planner::check`] said of it.
    pub fn with_checked_path(mut self, path: &[Waypoint], violation: Option<&Violation>) -> Picture<'a> {
        self.trip = Trip::checked(path, violation);
        self
    }

    /// Shows a trip that cannot be made, and what [`Planner::explain`] said of it.
    pub fn with_unreachable(mut self, query: Query, why: Option<&Unreachable>) -> Picture<'a> {
        self.trip = Trip::unreachable(query, why);
        self
    }

    /// Shows the region that the robot can have reached, on the page, in the animation, and at one moment.
    pub fn with_reach(mut self, map: &'a ArrivalMap) -> Picture<'a> {
        self.reach = Some(map);
        self
    }

    /// Shows the paper's wavefront as it spreads: its wavelets, stop points, releases and labelled corners.
    ///
    /// It lasts until the picture's path arrives, or without one until the view is swept. Finding where each wavelet
    /// is the true front takes O(n²) time in their number.
    ///
    /// ```
    /// use tobs::{Obstacle, Planner, Scene};
    /// use tobs_plot::Picture;
    ///
    /// let planner = Planner::new(Scene::new().with_obstacles([Obstacle::wall((-9, 2), (9, 2)).during(0, 7)]))?;
    /// let replay = planner.replay((0, 0))?;
    /// assert!(Picture::of_scene(&planner).with_wavefront(&replay).at(8).svg()?.contains("segment wavelet: beam"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn with_wavefront(mut self, replay: &'a Replay) -> Picture<'a> {
        self.wavefront = Some(replay);
        self.trip.start = Some(replay.start.at);
        self
    }

    /// Gives the scale in metres. A scene that was read from a ROS map has that anyway.
    pub fn in_metres(mut self) -> Picture<'a> {
        self.is_in_metres = true;
        self
    }

    /// Shows one moment in place of the whole schedule. The page opens at that moment.
    pub fn at(mut self, time: impl Into<Number>) -> Picture<'a> {
        self.moment = Some(time.into());
        self
    }

    /// Shows only this part of the plane.
    pub fn with_view(mut self, view: Rect) -> Picture<'a> {
        self.view = Some(view);
        self
    }

    /// Writes times as numbers, clock times or dates.
    pub fn with_spelling(mut self, spelling: Spelling) -> Picture<'a> {
        self.spelling = spelling;
        self
    }

    /// Sets the heading.
    pub fn with_title(mut self, title: impl Into<String>) -> Picture<'a> {
        self.title = Some(title.into());
        self
    }

    /// Replaces the sentence that sums up the trip or the map.
    pub fn with_caption(mut self, caption: impl Into<String>) -> Picture<'a> {
        self.caption = Some(caption.into());
        self
    }

    /// Adds notes of one's own. The page does not show them.
    pub fn with_marks(mut self, marks: impl IntoIterator<Item = Mark>) -> Picture<'a> {
        self.marks.extend(marks);
        self
    }

    /// Sets the most pixels that an SVG takes across, from 400 to 2000; text keeps its size. The default is 1000.
    ///
    /// Close-ups, where a scene gets them, come on top of that.
    pub fn with_width(mut self, pixels: u32) -> Picture<'a> {
        self.width = pixels.clamp(400, 2000);
        self
    }

    /// Stops drawing when `budget` runs out.
    pub fn with_budget(mut self, budget: Budget) -> Picture<'a> {
        self.budget = budget;
        self
    }
}
