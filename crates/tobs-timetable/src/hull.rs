//! Closed boxes in space and time.

use tobs_geom::{Block, FOREVER, Point, Rect, Span, Window};

/// A closed box in space and time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Hull {
    /// Where it is.
    pub rect: Rect,
    /// When it is there.
    pub time: Span,
}

impl Hull {
    /// The hull of nothing. It meets no other, and leaves any other as it is when joined to it.
    pub const EMPTY: Hull = Hull {
        rect: Rect { lo: Point::new(FOREVER + 1, FOREVER + 1), hi: Point::new(-FOREVER - 1, -FOREVER - 1) },
        time: Span { lo: FOREVER + 1, hi: -FOREVER - 1 },
    };

    /// `rect` during `window`.
    #[inline]
    pub const fn during(rect: Rect, window: Window) -> Hull {
        Hull { rect, time: Span { lo: window.appear, hi: window.disappear } }
    }

    /// The hull of a block and all its windows.
    #[inline]
    pub fn of(block: Block<'_>) -> Hull {
        match (block.windows.first(), block.windows.last()) {
            (Some(first), Some(last)) => Hull { rect: block.rect, time: Span { lo: first.appear, hi: last.disappear } },
            _ => Hull::EMPTY,
        }
    }

    /// The smallest hull that holds both.
    #[inline]
    pub fn join(self, other: Hull) -> Hull {
        let time = Span { lo: self.time.lo.min(other.time.lo), hi: self.time.hi.max(other.time.hi) };
        Hull { rect: self.rect.hull(other.rect), time }
    }

    /// Whether the two overlap or touch.
    #[inline]
    pub fn meets(self, other: Hull) -> bool {
        let (a, b) = (self.rect, other.rect);
        let in_place = (a.lo.x <= b.hi.x) & (b.lo.x <= a.hi.x) & (a.lo.y <= b.hi.y) & (b.lo.y <= a.hi.y);
        in_place & (self.time.lo <= other.time.hi) & (other.time.lo <= self.time.hi)
    }
}
