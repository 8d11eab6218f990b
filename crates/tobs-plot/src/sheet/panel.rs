//! One framed view of the scene, and what lies in it.

use svg::node::element::Group;
use tobs::{Number, Waypoint};

use super::close_up::Inset;
use super::markup::Outline;
use super::symbols;
use crate::content::{Content, Halt, Pause, Selection};
use crate::palette::PATH;
use crate::plane::{Area, Projection, Xy};

/// The most pieces that are drawn one by one, in the main panel and in a close-up.
const MOST_PIECES: [usize; 2] = [120_000, 5000];

/// The most stops that are drawn.
const MOST_HALTS: usize = 1000;

pub(super) struct Panel<'a> {
    pub(super) content: &'a Content<'a>,
    pub(super) projection: Projection,
    pub(super) selection: Selection<'a>,
    /// The one moment that it shows, if not the whole schedule.
    pub(super) moment: Option<Number>,
    /// The close-ups of parts of this panel.
    pub(super) insets: &'a [Inset],
    /// The close-up that this panel shows, unless it is the main panel.
    pub(super) inset: Option<&'a Inset>,
}

impl<'a> Panel<'a> {
    pub(super) fn new(
        content: &'a Content,
        moment: Option<Number>,
        projection: Projection,
        insets: &'a [Inset],
    ) -> Panel<'a> {
        let selection = Selection::new(content, &projection, MOST_PIECES[0], |_| 1);
        Panel { content, projection, selection, moment, insets, inset: None }
    }

    pub(super) fn close_up(content: &'a Content, inset: &'a Inset) -> Panel<'a> {
        let selection = Selection::new(content, &inset.projection, MOST_PIECES[1], |_| 1);
        Panel {
            content,
            projection: inset.projection,
            selection,
            moment: inset.moment,
            insets: &[],
            inset: Some(inset),
        }
    }

    /// The latest time of which it shows anything that happens.
    pub(super) fn last_time(&self) -> Number {
        self.moment.unwrap_or(self.content.span.until)
    }

    pub(super) fn places(&self, course: &[Waypoint]) -> Vec<Xy> {
        course.iter().map(|waypoint| self.projection.point(waypoint.at)).collect()
    }

    /// The waits in the frame, longest first.
    pub(super) fn pauses(&self) -> impl Iterator<Item = (Xy, Pause)> {
        let pauses = self.content.trip.longest_pauses().into_iter();
        pauses.filter_map(|pause| Some((self.projection.visible(pause.at)?, pause)))
    }

    /// The stops of the trip that are in the frame, in order.
    pub(super) fn halts(&self) -> impl Iterator<Item = (Xy, &Halt)> {
        let halts = self.content.trip.halts.iter().filter_map(|halt| Some((self.projection.visible(halt.at)?, halt)));
        halts.take(MOST_HALTS)
    }

    pub(super) fn robot(&self, at: Xy) -> Group {
        let (stage, length) = (&self.content.stage, |length| self.projection.length(length));
        let robot = symbols::robot(at, length(stage.robot.width), length(stage.robot.height));
        if !self.shows_clearance() {
            return robot;
        }
        let margin = Area::around(at, length(stage.footprint().width), length(stage.footprint().height));
        robot.add(Outline::of_areas([margin]).stroked(PATH, 1.0))
    }

    /// Whether the clearance is wide enough to be seen.
    pub(super) fn shows_clearance(&self) -> bool {
        self.projection.length(self.content.stage.clearance) >= 1.5 && self.content.trip.waypoints.len() <= 2000
    }

    /// Whether the path gets a band as wide as the robot. On a grid it does not, since that robot is always one cell
    /// wide.
    pub(super) fn shows_robot_width(&self) -> bool {
        let Content { stage, trip, .. } = self.content;
        let is_wide = self.projection.length(stage.robot.width.min(stage.robot.height)) >= 8.0;
        is_wide && !stage.is_grid && trip.waypoints.len() <= 2000
    }

    /// Where the robot is at `time`, if it is in the frame.
    pub(super) fn robot_place(&self, time: Number) -> Option<Xy> {
        self.projection.visible(self.content.trip.course_until(time).last()?.at)
    }
}
