//! How much of each small square of a frame is covered, for obstacles that are too many to be drawn one by one.

use crate::plane::{Area, xy};

/// The squares along the longer side of a frame.
const SQUARES: f64 = 256.0;

pub(crate) struct Shade {
    frame: Area,
    pub(crate) side: f64,
    columns: usize,
    /// A table of differences: the covered share of a square is the sum of the entries above it and to its left, its
    /// own included. So adding an area costs O(1).
    differences: Vec<f64>,
}

impl Shade {
    /// The number of tones, from faint to solid.
    pub(crate) const TONES: u8 = 8;

    pub(crate) fn new(frame: Area) -> Shade {
        let side = frame.width().max(frame.height()) / SQUARES;
        let [columns, rows] = [frame.width(), frame.height()].map(|length| (length / side).ceil() as usize + 2);
        Shade { frame, side, columns, differences: vec![0.0; columns * rows] }
    }

    pub(crate) fn add(&mut self, area: Area) {
        let Some(Area { left, top, right, bottom }) = area.within(self.frame) else { return };
        for (x, y, sign) in [(left, top, 1.0), (right, top, -1.0), (left, bottom, -1.0), (right, bottom, 1.0)] {
            let (x, y) = ((x - self.frame.left) / self.side, (y - self.frame.top) / self.side);
            for (row, height) in [(y as usize, 1.0 - y.fract()), (y as usize + 1, y.fract())] {
                for (column, width) in [(x as usize, 1.0 - x.fract()), (x as usize + 1, x.fract())] {
                    self.differences[row * self.columns + column] += sign * width * height;
                }
            }
        }
    }

    /// The tone of each square, row by row; 0 where nothing is to be seen.
    pub(crate) fn tones(&self) -> Vec<Vec<u8>> {
        let mut cover = vec![0.0; self.columns];
        let row = |differences: &[f64]| {
            let mut sum = 0.0;
            let tone = |(cover, difference): (&mut f64, &f64)| {
                sum += difference;
                *cover += sum;
                (cover.min(1.0) * f64::from(Shade::TONES)).round() as u8
            };
            cover.iter_mut().zip(differences).map(tone).collect()
        };
        self.differences.chunks(self.columns).map(row).collect()
    }

    /// Each run of squares in a row that have one tone.
    pub(crate) fn runs(&self) -> Vec<(Area, u8)> {
        let mut runs = Vec::new();
        for (row, tones) in self.tones().iter().enumerate() {
            let mut corner = xy(self.frame.left, self.frame.top + row as f64 * self.side);
            for run in tones.chunk_by(|a, b| a == b) {
                let area = Area::sized(corner, run.len() as f64 * self.side, self.side);
                runs.extend((run[0] > 0).then_some((area, run[0])));
                corner.x = area.right;
            }
        }
        runs
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_tone_is_the_share_of_its_square_that_is_covered() {
        let mut shade = Shade::new(Area::sized(xy(10.0, 10.0), 512.0, 256.0));
        shade.add(Area::sized(xy(13.0, 10.0), 5.0, 2.0));
        let (half, full) = (Area::sized(xy(12.0, 10.0), 2.0, 2.0), Area::sized(xy(14.0, 10.0), 4.0, 2.0));
        assert_eq!(shade.runs(), [(half, Shade::TONES / 2), (full, Shade::TONES)]);
    }
}
