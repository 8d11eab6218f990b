//! Cuts along the axes and the diagonals, and the regions that they bound.
//!
//! Regions are counted in [`Slots`], so a line belongs to exactly one side of a cut and every point lies in one leaf.

use tobs_geom::{Axis, MAX_COORDINATE, Point, Rect, Slots, Span, Tick};

/// A function of x and y that a cut compares with a threshold. It sets the direction of the cut's line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    X,
    Y,
    /// x + y
    Sum,
    /// x − y
    Difference,
}

impl Form {
    pub(crate) const ALL: [Form; 4] = [Form::X, Form::Y, Form::Sum, Form::Difference];

    pub(crate) fn of(axis: Axis) -> Form {
        Form::ALL[axis as usize]
    }

    /// Its coefficients of x and y.
    pub(crate) const fn normal(self) -> Point {
        match self {
            Form::X => Point::new(1, 0),
            Form::Y => Point::new(0, 1),
            Form::Sum => Point::new(1, 1),
            Form::Difference => Point::new(1, -1),
        }
    }
}

/// A line that parts the plane. A point is *above* it if the slot of its value on a form is at least a threshold.
///
/// It is packed as in the file: four times the threshold, plus the form.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Cut(pub(crate) i64);

impl Cut {
    pub(crate) const fn new(form: Form, threshold: i64) -> Cut {
        Cut(threshold << 2 | form as i64)
    }

    pub(crate) const fn form(self) -> Form {
        Form::ALL[(self.0 & 3) as usize]
    }

    pub(crate) const fn threshold(self) -> i64 {
        self.0 >> 2
    }
}

/// A point's slot on each of the four forms, packed as a [`Cut`] is, so that testing a cut costs one comparison.
pub(crate) struct PreparedPoint([i64; 4]);

impl PreparedPoint {
    #[inline]
    pub(crate) fn new(Point { x, y }: Point) -> PreparedPoint {
        // The slot is twice the value, and packing multiplies it by 4. Adding 3 sets both low bits, so that the form
        // which a cut keeps there cannot change the result of the comparison.
        PreparedPoint([8 * x + 3, 8 * y + 3, 8 * (x + y) + 3, 8 * (x - y) + 3])
    }

    #[inline]
    pub(crate) fn is_above(&self, cut: Cut) -> bool {
        self.0[(cut.0 & 3) as usize] >= cut.0
    }
}

/// Every point that a map answers for.
pub(crate) const PLANE: Rect =
    Rect { lo: Point::new(-MAX_COORDINATE, -MAX_COORDINATE), hi: Point::new(MAX_COORDINATE, MAX_COORDINATE) };

/// Every slot that any form takes on [`PLANE`].
pub(crate) const EVERY_SLOT: Slots = Slots::closed(Span { lo: -2 * MAX_COORDINATE, hi: 2 * MAX_COORDINATE });

/// The slots that `a` and `b` share, which may be none.
#[inline]
pub(crate) fn common(a: Slots, b: Slots) -> Slots {
    Slots { start: a.start.max(b.start), end: a.end.min(b.end) }
}

#[inline]
pub(crate) fn is_empty(slots: Slots) -> bool {
    slots.start >= slots.end
}

/// Whether `outer` has every slot of `inner`.
#[inline]
pub(crate) fn holds(outer: Slots, inner: Slots) -> bool {
    outer.start <= inner.start && inner.end <= outer.end
}

/// A rectangle given by its slots on x and y, so that each side may be open or closed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct SlotRect(pub(crate) [Slots; 2]);

impl SlotRect {
    pub(crate) fn closed(rect: Rect) -> SlotRect {
        SlotRect(Axis::BOTH.map(|axis| Slots::closed(rect.span(axis))))
    }

    #[inline]
    pub(crate) fn closure(self) -> Rect {
        Rect::on(Axis::X, self.0[0].closure(), self.0[1].closure())
    }

    #[inline]
    pub(crate) fn common(self, other: SlotRect) -> SlotRect {
        SlotRect([common(self.0[0], other.0[0]), common(self.0[1], other.0[1])])
    }

    #[inline]
    pub(crate) fn is_empty(self) -> bool {
        is_empty(self.0[0]) | is_empty(self.0[1])
    }

    /// The range of slots that `form` takes on this rectangle.
    #[inline]
    pub(crate) fn range(self, form: Form) -> Slots {
        let [x, y] = self.0;
        match form {
            Form::X => x,
            Form::Y => y,
            Form::Sum => sum(x, y),
            Form::Difference => sum(x, negated(y)),
        }
    }
}

/// The slots of the negatives of the values in `slots`.
#[inline]
pub(crate) fn negated(slots: Slots) -> Slots {
    Slots { start: 1 - slots.end, end: 1 - slots.start }
}

/// The slots of the values in `slots`, each made larger by `shift`.
pub(crate) fn shifted(slots: Slots, shift: Tick) -> Slots {
    Slots { start: slots.start + 2 * shift, end: slots.end + 2 * shift }
}

/// The slots of all sums of a value in `a` and one in `b`. An end is open if either term's is.
#[inline]
fn sum(a: Slots, b: Slots) -> Slots {
    Slots { start: a.start + b.start - (a.start & b.start & 1), end: a.end + b.end - ((a.end | b.end) & 1) }
}

/// A cell of the subdivision: a range of slots on each form.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Region([Slots; 4]);

impl Region {
    pub(crate) fn of(area: SlotRect) -> Region {
        Region([area.0[0], area.0[1], EVERY_SLOT, EVERY_SLOT])
    }

    #[inline]
    pub(crate) fn on(&self, form: Form) -> Slots {
        self.0[form as usize]
    }

    /// The rectangle around it.
    #[inline]
    pub(crate) fn area(&self) -> SlotRect {
        SlotRect([self.0[0], self.0[1]])
    }

    /// The slots that `form` can take within both this region and `area`.
    #[inline]
    pub(crate) fn range_within(&self, area: SlotRect, form: Form) -> Slots {
        common(self.on(form), area.range(form))
    }

    /// The part in `area`.
    pub(crate) fn within(mut self, area: SlotRect) -> Region {
        [self.0[0], self.0[1]] = self.area().common(area).0;
        self
    }

    /// The part on one side of `cut`.
    pub(crate) fn side(mut self, cut: Cut, above: bool) -> Region {
        let slots = &mut self.0[cut.form() as usize];
        if above {
            slots.start = slots.start.max(cut.threshold());
        } else {
            slots.end = slots.end.min(cut.threshold());
        }
        self
    }

    /// The same region, with its ranges on x and y shrunk to what its diagonal sides allow.
    pub(crate) fn tightened(self) -> Region {
        let [x, y, rising, falling] = self.0;
        if self.is_empty() || [rising, falling] == [EVERY_SLOT; 2] {
            return self;
        }
        let halved = |twice: Slots| Slots::closed(Span { lo: twice.start >> 2, hi: (twice.end + 2) >> 2 });
        let xs = [sum(rising, negated(y)), sum(falling, y), halved(sum(rising, falling))];
        let ys = [sum(rising, negated(x)), sum(x, negated(falling)), halved(sum(rising, negated(falling)))];
        Region([xs.into_iter().fold(x, common), ys.into_iter().fold(y, common), rising, falling])
    }

    /// Whether some form has no slot left. If so the region is empty; but an empty region may still give `false`.
    pub(crate) fn is_empty(&self) -> bool {
        self.area().is_empty() || Form::ALL.into_iter().any(|form| is_empty(self.range_within(self.area(), form)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_sum_is_open_where_either_term_is() {
        let span = Span::new(1, 3);
        let (closed, open) = (Slots::closed(span), Slots::open(span));
        assert_eq!(sum(closed, closed), Slots::closed(Span::new(2, 6)));
        assert_eq!(sum(closed, open), Slots::open(Span::new(2, 6)));
        assert_eq!(sum(open, open), Slots::open(Span::new(2, 6)));
        assert_eq!(sum(open, negated(open)), Slots::open(Span::new(-2, 2)));
    }
}
