//! The rectangles that a map was built among.

use tobs_geom as geom;

use super::{ArrivalMap, legend};
use crate::pieces::{Copies, Excerpt, Part};
use crate::{Error, Piece, Window};

impl ArrivalMap {
    /// The rectangles that it was built among, as from [`Planner::pieces`](crate::Planner::pieces).
    ///
    /// It costs what the whole schedule costs.
    pub fn pieces(&self) -> Result<Vec<Piece>, Error> {
        let (rules, mut pieces) = (&self.rules()?.rules, Vec::new());
        let copies = Copies::for_rules(rules.iter().map(|(_, rule)| rule));
        self.for_each_part(|obstacle, part| {
            for piece in part.pieces(obstacle, copies) {
                if pieces.len().is_multiple_of(1024) {
                    self.budget.check(size_of_val(&pieces[..]))?;
                }
                pieces.push(piece);
            }
            Ok(true)
        })?;
        Ok(pieces)
    }

    /// The same for a part of the schedule, as from [`Planner::pieces_during`](crate::Planner::pieces_during).
    pub fn pieces_during(&self, time: impl Into<Window>, most: usize) -> Result<Option<Vec<Piece>>, Error> {
        let mut excerpt = Excerpt { time: time.into(), room: most, pieces: Vec::new(), budget: &self.budget };
        let is_whole = self.for_each_part(|obstacle, part| Ok(excerpt.add(obstacle, part)?))?;
        Ok(is_whole.then_some(excerpt.pieces))
    }

    /// Hands each block to `take` with the place of its obstacle, while that answers true. Returns whether it always did.
    fn for_each_part(&self, mut take: impl FnMut(usize, Part<'_>) -> Result<bool, Error>) -> Result<bool, Error> {
        let (units, mut rules) = (&self.legend.units, self.rules()?.rules.iter().peekable());
        for geom::Block { id, rect, windows } in self.map.scene()?.blocks() {
            let legend::Owner { obstacle, is_cover } = legend::owner(&self.map, id)?;
            let windows: Vec<Window> = windows.iter().map(|&window| units.window(window)).collect();
            let part = match rules.next_if(|(block, _)| *block == id) {
                Some((_, rule)) => Part::Folded(rule.clone()),
                None => Part::Listed { rect: units.rect(rect), windows: &windows, is_cover },
            };
            if !take(obstacle, part)? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
