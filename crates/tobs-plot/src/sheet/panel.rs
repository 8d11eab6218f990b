//! One framed view of the scene, layer by layer.

use svg::Node;
use svg::node::element::{ClipPath, Group};

use tobs::Number;

use super::close_up::Inset;
use super::markup::{Outline, rectangle, text};
use super::{Motion, Sheet, annotate, colours, legend, motion, obstacles, route};
use crate::Error;
use crate::content::{Content, Selection};
use crate::font::Font;
use crate::palette::{INK, MUTED, OUTSIDE, PAPER};
use crate::plane::{Projection, xy};

/// The most pieces that are drawn one by one, in the main panel and in a close-up.
const MOST_PIECES: [usize; 2] = [120_000, 5000];

pub(super) struct Panel<'a> {
    pub(super) content: &'a Content<'a>,
    pub(super) projection: Projection,
    pub(super) selection: Selection<'a>,
    /// The one moment that it shows, if not the whole schedule.
    pub(super) moment: Option<Number>,
    /// The close-ups of parts of this panel.
    pub(super) insets: &'a [Inset],
    /// What this panel is, if it is a close-up itself.
    pub(super) inset: Option<&'a Inset>,
}

impl<'a> Panel<'a> {
    pub(super) fn new(sheet: &Sheet<'a>, projection: Projection, insets: &'a [Inset]) -> Panel<'a> {
        let (content, moment) = (sheet.content, sheet.moment());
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

    pub(super) fn draw(&self, sheet: &mut Sheet) -> Result<(), Error> {
        let (frame, id) =
            (self.projection.frame, self.inset.map_or("frame".to_owned(), |inset| format!("frame-{}", inset.letter)));
        let place = self.inset.map(|inset| format!("Close-up {}. ", inset.letter)).unwrap_or_default();
        sheet.note(self.selection.note().map(|note| place + &note));
        let mut layers = Group::new().set("clip-path", format!("url(#{id})"));
        match sheet.motion {
            Motion::Looping => layers.append(motion::reach(sheet, self)?),
            Motion::Still => layers.append(colours::draw(sheet, self)?),
        }
        let layers = layers.add(self.outside()).add(route::areas(self)).add(obstacles::draw(sheet, self));
        let layers = layers.add(route::line(sheet, self));
        self.content.picture.budget.check(0)?;

        sheet.add(ClipPath::new().set("id", id).add(rectangle(frame, "none")));
        sheet.add(layers);
        sheet.add(rectangle(frame, "none").set("stroke", MUTED));
        for inset in self.insets {
            let area = inset.area_in(&self.projection);
            sheet.add(rectangle(area, "none").set("stroke", PAPER).set("stroke-width", 4));
            sheet.add(rectangle(area, "none").set("stroke", INK).set("stroke-width", 1.5));
        }
        let signs = route::signs(sheet, self);
        sheet.add(signs);
        let labels = annotate::draw(sheet, self);
        sheet.add(labels);
        if let Some(inset) = self.inset {
            let height = frame.top - 11.0;
            let moment = inset.moment.map(|moment| format!(", {}", self.content.words.moment(moment)));
            let heading =
                Font::STRONG.fitted(&format!("Close-up {}{}", inset.letter, moment.unwrap_or_default()), 190.0);
            sheet.add(text(&heading, xy(frame.left, height), Font::STRONG, INK));
            sheet.add(legend::scale_bar(self.content, &self.projection, xy(frame.right, height)));
        }
        Ok(())
    }

    /// What the frame shows beyond the bounds.
    fn outside(&self) -> Group {
        let frame = self.projection.frame;
        let Some(bounds) = self.content.stage.bounds.map(|bounds| self.projection.rect(bounds)) else {
            return Group::new();
        };
        let inside = bounds.within(frame.grown(4.0));
        if inside.is_some_and(|inside| inside.width() > frame.width() - 1.5 && inside.height() > frame.height() - 1.5) {
            return Group::new();
        }
        let ring = Outline::of_areas([frame.grown(8.0)].into_iter().chain(inside));
        Group::new().add(ring.filled(OUTSIDE).set("fill-rule", "evenodd").set("stroke", MUTED))
    }
}
