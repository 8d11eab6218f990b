//! The obstacles of the page.

use std::collections::BTreeMap;

use serde::Serialize;
use tobs::Piece;

use super::coder::{Coder, JsonNumber, MOST_WINDOWS, bytes};
use crate::content::{Selection, Shade, is_permanent};
use crate::plane::{Area, Projection, longer_side, xy};

const MOST_BYTES: usize = 5_000_000;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Obstacles {
    pieces: Vec<CodedPiece>,
    ids: BTreeMap<usize, String>,
    covered: Vec<usize>,
    true_lines: Vec<Vec<[JsonNumber; 2]>>,
    /// The width of a wall, in the scene's units.
    pen: f64,
    shades: Option<Shades>,
}

/// The obstacle, the rectangle, and the windows unless it is permanent. It is an array, since there can be many.
#[derive(Serialize)]
struct CodedPiece(
    usize,
    [JsonNumber; 4],
    #[serde(skip_serializing_if = "Option::is_none")] Option<Vec<[JsonNumber; 2]>>,
);

#[derive(Serialize)]
struct Shades {
    side: f64,
    tones: u8,
    permanent: Vec<String>,
    timed: Vec<String>,
}

impl Obstacles {
    pub(super) fn new(coder: &Coder, notes: &mut Vec<String>) -> Obstacles {
        let (content, size) = (coder.content, coder.content.view.size());
        let scale = 1000.0 / longer_side(content.view).to_f64();
        let frame = Area::sized(xy(0.0, 0.0), size.width.to_f64() * scale, size.height.to_f64() * scale);
        let code = |piece: &Piece| {
            CodedPiece(
                piece.obstacle,
                coder.rect(piece.rect),
                (!is_permanent(piece)).then(|| coder.windows(&piece.windows)),
            )
        };
        let cost = |piece: &Piece| {
            1 + bytes(&code(piece)) + content.stage.id(piece.obstacle).map_or(0, |id| 12 + 2 * id.len())
        };
        let selection = Selection::new(content, &Projection::new(content.view, frame, true), MOST_BYTES, cost);
        notes.extend(selection.note());
        if selection.shown.iter().any(|shown| shown.piece.windows.len() > MOST_WINDOWS) {
            notes.push(
                "Left out: of very long schedules, the windows beyond the slider and gaps too short to see.".to_owned(),
            );
        }
        let digits = |shade: &Shade| {
            shade.tones().iter().map(|row| row.iter().map(|tone| char::from(b'0' + tone)).collect()).collect()
        };
        let firsts = selection.obstacles().map(|pieces| pieces[0].piece);
        Obstacles {
            pieces: selection.shown.iter().map(|shown| code(shown.piece)).collect(),
            ids: firsts.clone().filter_map(|piece| Some((piece.obstacle, content.stage.id(piece.obstacle)?))).collect(),
            covered: firsts.filter(|piece| piece.is_cover).map(|piece| piece.obstacle).collect(),
            true_lines: selection.true_lines(content).map(|line| coder.line(&line)).collect(),
            pen: selection.pen / scale,
            shades: selection.note().map(|_| Shades {
                side: selection.timed_shade.side / scale,
                tones: Shade::TONES,
                permanent: digits(&selection.permanent_shade),
                timed: digits(&selection.timed_shade),
            }),
        }
    }
}
