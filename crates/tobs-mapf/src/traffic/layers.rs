//! Traffic as three bitmaps for each step.

use tobs_geom::Axis;

use crate::floor::{FOREVER, Step, Steps};
use crate::grid::{Cell, Edge, Grid};
use crate::problem::Problem;
use crate::route::Route;

/// The bitmaps of a layer.
#[derive(Clone, Copy)]
pub(super) enum Plane {
    /// The cells that nothing holds.
    Cells,
    /// The cells whose edge to the next higher cell along the axis is there, and is not in use until the next step.
    Edges(Axis),
}

impl Plane {
    const COUNT: usize = 3;

    fn index(self) -> usize {
        match self {
            Plane::Cells => 0,
            Plane::Edges(Axis::X) => 1,
            Plane::Edges(Axis::Y) => 2,
        }
    }
}

/// A layer for each step. The last one stands for all later steps too.
pub(super) struct Layers<'a> {
    pub(super) problem: &'a Problem,
    words: Vec<u64>,
    /// The step of the last layer.
    pub(super) last: Step,
    /// No search may go past this step, so that the layers stay within their memory.
    pub(super) most_steps: Step,
}

impl<'a> Layers<'a> {
    pub(super) fn bytes_a_step(grid: &Grid) -> usize {
        Plane::COUNT * grid.words() * size_of::<u64>()
    }

    pub(super) fn new(problem: &'a Problem, most_steps: Step) -> Layers<'a> {
        let grid = &problem.grid;
        let words = [&grid.open[..], grid.edges(Axis::X), grid.edges(Axis::Y)].concat();
        let mut layers = Layers { problem, words, last: 0, most_steps };
        layers.deepen(problem.settled);
        for (&cell, closures) in &problem.closed_cells {
            closures.iter().for_each(|&steps| layers.flip(Plane::Cells, cell, steps));
        }
        for (edge, closures) in &problem.closed_edges {
            closures.iter().for_each(|&steps| layers.flip(Plane::Edges(edge.axis), edge.low, steps));
        }
        layers
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.words[..])
    }

    pub(super) fn plane(&self, plane: Plane, step: Step) -> &[u64] {
        &self.words[self.offset(plane, step.min(self.last))..][..self.problem.grid.words()]
    }

    /// Whether a robot may set out from `cell` to its neighbour `next` at `step`, as far as the edge goes.
    pub(super) fn is_edge_open(&self, cell: Cell, next: Cell, step: Step) -> bool {
        let Edge { low, axis } = Edge::between(cell, next);
        low.is_in(self.plane(Plane::Edges(axis), step))
    }

    /// The first step from which nothing holds `cell` again, if that is after `earliest`; else `earliest`.
    pub(super) fn free_from(&self, cell: Cell, earliest: Step) -> Step {
        match (earliest.min(self.last)..=self.last).rev().find(|&step| !cell.is_in(self.plane(Plane::Cells, step))) {
            Some(step) if step == self.last => FOREVER,
            Some(step) => step + 1,
            None => earliest,
        }
    }

    /// Draws a route, or erases one that is drawn. One operation does both, since no two things hold the same bit.
    pub(super) fn toggle(&mut self, route: &Route) {
        self.deepen(route.last_move().max(self.problem.settled) + 2);
        for stay in route.stays() {
            self.flip(Plane::Cells, stay.cell, self.problem.held(stay.steps));
            if let (Some(next), 0) = (stay.next, self.problem.margin) {
                let (Edge { low, axis }, step) = (Edge::between(stay.cell, next), stay.steps.last);
                self.flip(Plane::Edges(axis), low, Steps { first: step, last: step });
            }
        }
    }

    fn offset(&self, plane: Plane, step: Step) -> usize {
        (step as usize * Plane::COUNT + plane.index()) * self.problem.grid.words()
    }

    fn flip(&mut self, plane: Plane, cell: Cell, steps: Steps) {
        for step in steps.first..steps.last.min(self.last) + 1 {
            let word = self.offset(plane, step) + cell.word();
            self.words[word] ^= cell.bit();
        }
    }

    /// Copies the last layer until there is one for `step`.
    fn deepen(&mut self, step: Step) {
        while self.last < step {
            self.words.extend_from_within(self.offset(Plane::Cells, self.last)..);
            self.last += 1;
        }
    }
}
