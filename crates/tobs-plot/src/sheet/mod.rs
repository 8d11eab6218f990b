//! The SVG: a heading, the scene with its close-ups, a timeline, a legend and notes, from top to bottom.
//!
//! The *sheet* is the whole SVG. A *panel* is one framed view of the scene on it: the main one, or a *close-up* (an
//! `Inset`) that enlarges a part of that. A *sign* is a small symbol on the path, such as the start or a wait.

mod animation;
mod annotate;
mod axes;
mod close_up;
mod colours;
mod density;
mod labels;
mod layers;
mod legend;
mod markup;
mod movers;
mod obstacles;
mod panel;
mod progress;
mod reach;
mod route;
mod symbols;
mod timeline;
mod wavefront;

use std::collections::BTreeSet;

use svg::node::element::{Definitions, Title};
use svg::{Document, Node};
use tobs::Number;

use self::legend::Key;
use self::markup::{px, rectangle, text};
use self::panel::Panel;
use crate::Error;
use crate::content::Content;
use crate::font::{FAMILIES, Font};
use crate::palette::{INK, MUTED, PAPER};
use crate::plane::{Area, Projection, xy};

const MARGIN: f64 = 24.0;
/// The least width and height of the scene's frame.
const LEAST_SIDE: f64 = 150.0;

/// Whether the SVG is a still picture or an animation.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Motion {
    Still,
    Looping,
}

/// A picture while it is drawn.
struct Sheet<'a> {
    content: &'a Content<'a>,
    motion: Motion,
    width: f64,
    /// The y down to which it has been filled.
    bottom: f64,
    nodes: Vec<Box<dyn Node>>,
    /// The kinds of thing drawn so far, which the legend has to explain.
    keys: BTreeSet<Key>,
    /// The same for the tints of large crowds.
    tones: Vec<density::Tones>,
    notes: Vec<String>,
}

pub(crate) fn draw(content: &Content, motion: Motion) -> Result<String, Error> {
    let (left, most) = (MARGIN + axes::gutter(content), f64::from(content.picture.width));
    let (width, height) = frame_size(content, (most - left - MARGIN).max(LEAST_SIDE), 0.72 * most);
    let project = |left, top| {
        Projection::new(content.view, Area::sized(xy(left, top), width, height), content.stage.row_0_on_top)
    };
    let close_ups = if motion == Motion::Still { close_up::choose(content, &project(0.0, 0.0)) } else { Vec::new() };
    let used = left + width + close_up::column_width(&close_ups) + MARGIN;

    let (keys, notes) = (BTreeSet::new(), content.notes());
    let mut sheet = Sheet {
        content,
        motion,
        width: used.max(0.72 * most).ceil(),
        bottom: MARGIN,
        nodes: Vec::new(),
        keys,
        tones: Vec::new(),
        notes,
    };
    sheet.heading();
    let projection = project((left + (sheet.width - used) / 2.0).round(), sheet.bottom);
    let insets = close_up::arrange(close_ups, content, projection.frame);
    let moment = sheet.moment();
    layers::draw(&mut sheet, &Panel::new(content, moment, projection, &insets))?;
    for inset in &insets {
        layers::draw(&mut sheet, &Panel::close_up(content, inset))?;
    }
    sheet.bottom = insets.iter().map(|inset| inset.projection.frame.bottom).fold(projection.frame.bottom, f64::max);
    axes::draw(&mut sheet, &projection);
    if content.is_map() {
        colours::bar(&mut sheet);
    }
    for tones in std::mem::take(&mut sheet.tones) {
        tones.explain(&mut sheet);
        sheet.bottom += 8.0;
    }
    match content.robots() {
        Some(robots) => progress::draw(&mut sheet, robots),
        None => timeline::draw(&mut sheet),
    }
    legend::draw(&mut sheet, &projection);
    Ok(sheet.finish())
}

/// The width and height of the largest frame with the view's proportions that fits the given room.
fn frame_size(content: &Content, most_width: f64, most_height: f64) -> (f64, f64) {
    let room = Projection::new(content.view, Area::sized(xy(0.0, 0.0), most_width, most_height), false);
    let view = room.rect(content.view);
    (view.width().max(LEAST_SIDE).round(), view.height().max(LEAST_SIDE).round())
}

impl Sheet<'_> {
    fn add(&mut self, node: impl Into<Box<dyn Node>>) {
        self.nodes.push(node.into());
    }

    fn note(&mut self, note: Option<String>) {
        self.notes.extend(note.filter(|note| !self.notes.contains(note)));
    }

    /// Takes the next `height` pixels of the sheet, and returns their area between the margins.
    fn row(&mut self, height: f64) -> Area {
        self.bottom += height;
        Area { left: MARGIN, top: self.bottom - height, right: self.width - MARGIN, bottom: self.bottom }
    }

    fn paragraph(&mut self, words: &str, font: Font, colour: &str) {
        for line in font.wrapped(words, self.width - 2.0 * MARGIN) {
            let row = self.row((1.4 * font.size).round());
            self.add(text(&line, xy(row.left, row.centre().y), font, colour));
        }
    }

    fn heading(&mut self) {
        self.bottom -= 6.0;
        self.paragraph(&self.content.title().unwrap_or_default(), Font::TITLE, INK);
        self.paragraph(&self.content.caption(), Font::CAPTION, MUTED);
        if let Some(moment) = self.moment() {
            self.paragraph(&format!("{}.", self.content.state(moment)), Font::CAPTION, INK);
        }
        self.bottom += 14.0;
    }

    /// The one moment that a still picture shows, if it does not show the whole schedule.
    fn moment(&self) -> Option<Number> {
        self.content.moment.filter(|_| self.motion == Motion::Still)
    }

    fn finish(mut self) -> String {
        for note in std::mem::take(&mut self.notes) {
            self.paragraph(&note, Font::SMALL, MUTED);
        }
        let (width, height) = (px(self.width), (self.bottom + MARGIN - 10.0).ceil());
        let document = Document::new()
            .set("width", width)
            .set("height", height)
            .set("viewBox", (0, 0, width, height))
            .set("font-family", FAMILIES)
            .set("role", "img")
            .add(Title::new(self.content.caption()))
            .add(symbols::patterns().into_iter().fold(Definitions::new(), Definitions::add))
            .add(rectangle(Area::sized(xy(0.0, 0.0), width, height), PAPER));
        format!("{}\n", self.nodes.into_iter().fold(document, Document::add))
    }
}
