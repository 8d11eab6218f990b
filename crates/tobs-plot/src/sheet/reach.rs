//! The region that the robot can have reached, as it grows in an animated SVG.

use svg::Node;
use svg::node::element::{Group, LinearGradient, Stop};
use tobs::Number;

use super::Sheet;
use super::animation::{animation, shift};
use super::legend::Key;
use super::markup::{Outline, px};
use super::panel::Panel;
use crate::Error;
use crate::palette::{FRONT, PAPER, REACHED};
use crate::plane::{Xy, xy};

const MOST_FACES: usize = 1500;

/// Fills each face of the map with a gradient whose edge is the front, and slides that gradient across it.
///
/// The arrival time is linear on a face, so this shows the front exactly.
pub(super) fn draw(sheet: &mut Sheet, panel: &Panel) -> Result<Group, Error> {
    let (content, projection, mut group) = (panel.content, &panel.projection, Group::new());
    let Some(map) = content.picture.reach else { return Ok(group) };
    let Some(faces) = content.faces(map, projection.view(), MOST_FACES)? else {
        sheet.note(Some("Left out: the region that the robot can have reached, which has too many faces.".to_owned()));
        return Ok(group);
    };
    sheet.keys.insert(Key::Reached);
    let travel = |duration: Number| projection.length(duration * content.stage.speed);
    for (index, face) in faces.iter().enumerate() {
        let (corner, [east, north]) = (face.rings()[0][0], face.heading().map(f64::from));
        let (down, square) =
            (if content.stage.row_0_on_top { north } else { -north }, (east * east + north * north).max(1.0));
        let ahead = |pixels: f64| xy(east * pixels / square, down * pixels / square);
        let lead = travel(content.span.from - face.time_at(corner));
        let [tail, front] =
            [-26.0, 1.0].map(|pixels| projection.point(corner).moved(ahead(lead + pixels).x, ahead(lead + pixels).y));
        let stop = |offset: f64, colour| Stop::new().set("offset", offset).set("stop-color", colour);
        let slide = [(0.0, shift(Xy::default())), (1.0, shift(ahead(travel(content.span.length()))))];
        let gradient = LinearGradient::new().set("id", format!("front-{index}")).set("gradientUnits", "userSpaceOnUse");
        let gradient =
            gradient.set("x1", px(tail.x)).set("y1", px(tail.y)).set("x2", px(front.x)).set("y2", px(front.y));
        let gradient = gradient.add(stop(0.0, REACHED)).add(stop(0.94, FRONT)).add(stop(1.0, PAPER));
        group.append(gradient.add(animation("gradientTransform", slide)));

        let (mut outline, paint) = (Outline::default(), format!("url(#front-{index})"));
        face.rings().iter().for_each(|ring| outline.ring(ring.iter().map(|&point| projection.point(point))));
        let width = if content.stage.is_grid { projection.scale } else { 0.8 };
        let path = outline.filled(&paint).set("stroke", paint).set("stroke-width", px(width));
        group.append(path.set("stroke-linejoin", "round").set("stroke-linecap", "round"));
    }
    Ok(group)
}
