//! Drawing a panel, layer by layer: colours, obstacles, the path, signs and labels.

use svg::Node;
use svg::node::element::{ClipPath, Group};

use super::markup::{Outline, rectangle, text};
use super::panel::Panel;
use super::{Motion, Sheet, annotate, colours, legend, movers, obstacles, reach, route, wavefront};
use crate::Error;
use crate::font::Font;
use crate::palette::{INK, MUTED, OUTSIDE, PAPER};
use crate::plane::xy;

pub(super) fn draw(sheet: &mut Sheet, panel: &Panel) -> Result<(), Error> {
    let (frame, id) =
        (panel.projection.frame, panel.inset.map_or("frame".to_owned(), |inset| format!("frame-{}", inset.letter)));
    let place = panel.inset.map(|inset| format!("Close-up {}. ", inset.letter)).unwrap_or_default();
    sheet.note(panel.selection.note().map(|note| place + &note));
    let mut layers = Group::new().set("clip-path", format!("url(#{id})"));
    match sheet.motion {
        Motion::Looping => layers.append(reach::draw(sheet, panel)?),
        Motion::Still => layers.append(colours::draw(sheet, panel)?),
    }
    let wavefront::Layers { ground, front, lines } = wavefront::draw(sheet, panel)?;
    let layers = ground.into_iter().chain(movers::ground(sheet, panel)?).fold(layers, Group::add);
    let layers = layers.add(outside(panel)).add(route::areas(panel)).add(obstacles::draw(sheet, panel));
    let layers = movers::draw(sheet, panel).into_iter().fold(layers, Group::add);
    let layers = front.into_iter().fold(layers.add(route::line(sheet, panel)), Group::add);
    panel.content.picture.budget.check(0)?;

    sheet.add(ClipPath::new().set("id", id).add(rectangle(frame, "none")));
    sheet.add(layers);
    sheet.add(rectangle(frame, "none").set("stroke", MUTED));
    for inset in panel.insets {
        let area = inset.area_in(&panel.projection);
        sheet.add(rectangle(area, "none").set("stroke", PAPER).set("stroke-width", 4));
        sheet.add(rectangle(area, "none").set("stroke", INK).set("stroke-width", 1.5));
    }
    let signs = route::signs(sheet, panel);
    sheet.add(signs);
    let labels = annotate::draw(sheet, panel, &lines);
    sheet.add(labels);
    if let Some(inset) = panel.inset {
        let height = frame.top - 11.0;
        let moment = inset.moment.map(|moment| format!(", {}", panel.content.words.moment(moment)));
        let heading = Font::STRONG.fitted(&format!("Close-up {}{}", inset.letter, moment.unwrap_or_default()), 190.0);
        sheet.add(text(&heading, xy(frame.left, height), Font::STRONG, INK));
        sheet.add(legend::scale_bar(panel.content, &panel.projection, xy(frame.right, height)));
    }
    Ok(())
}

/// The grey area beyond the scene's bounds, if the frame shows any.
fn outside(panel: &Panel) -> Group {
    let frame = panel.projection.frame;
    let Some(bounds) = panel.content.stage.bounds.map(|bounds| panel.projection.rect(bounds)) else {
        return Group::new();
    };
    let inside = bounds.within(frame.grown(4.0));
    if inside.is_some_and(|inside| inside.width() > frame.width() - 1.5 && inside.height() > frame.height() - 1.5) {
        return Group::new();
    }
    let ring = Outline::of_areas([frame.grown(8.0)].into_iter().chain(inside));
    Group::new().add(ring.filled(OUTSIDE).set("fill-rule", "evenodd").set("stroke", MUTED))
}
