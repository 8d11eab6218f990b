//! When an obstacle exists.

use std::cmp::Reverse;

use crate::{FOREVER, Tick};

/// The time from `appear` (included) to `disappear` (excluded), or a single instant when the two are equal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Window {
    /// The first moment of it; `-FOREVER` if it has no beginning.
    pub appear: Tick,
    /// The first moment after it; [`FOREVER`] if it has no end.
    pub disappear: Tick,
}

impl Window {
    /// The window of a permanent obstacle.
    pub const ALWAYS: Window = Window { appear: -FOREVER, disappear: FOREVER };

    /// The window between two times, of which `appear` must not be the later.
    #[inline]
    pub const fn new(appear: Tick, disappear: Tick) -> Window {
        debug_assert!(appear <= disappear);
        Window { appear, disappear }
    }

    /// Whether it is a single instant.
    #[inline]
    pub const fn is_instant(self) -> bool {
        self.appear == self.disappear
    }

    /// Whether the obstacle exists at `time`.
    #[inline]
    pub const fn contains(self, time: Tick) -> bool {
        time == self.appear || self.appear < time && time < self.disappear
    }
}

/// Sorts and joins the windows from index `first` on, so that they cover the same times without overlap.
///
/// It serves any type of window: `ends` takes one apart, and `window` puts one together. An instant at the very end of a
/// window stays a window of its own, since no other form can hold it.
#[inline]
pub fn join_windows<W: Copy, T: Copy + Ord>(
    windows: &mut Vec<W>,
    first: usize,
    ends: impl Fn(W) -> [T; 2],
    window: impl Fn([T; 2]) -> W,
) {
    windows[first..].sort_unstable_by_key(|&window| (ends(window)[0], Reverse(ends(window)[1])));
    let mut kept = first;
    for index in first..windows.len() {
        let [appear, disappear] = ends(windows[index]);
        let joins =
            |&[began, ended]: &[T; 2]| appear == began || appear < ended || appear == ended && appear < disappear;
        match windows[first..kept].last().map(|&last| ends(last)).filter(joins) {
            Some([began, ended]) => windows[kept - 1] = window([began, ended.max(disappear)]),
            None => {
                windows[kept] = windows[index];
                kept += 1;
            }
        }
    }
    windows.truncate(kept);
}

/// [`join_windows`] for windows in ticks.
#[inline]
pub(crate) fn join_tail(windows: &mut Vec<Window>, first: usize) {
    if windows.len() > first + 1 {
        join_windows(windows, first, |window| [window.appear, window.disappear], |[a, d]| Window::new(a, d));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn joined(pairs: &[(Tick, Tick)]) -> Vec<(Tick, Tick)> {
        let mut windows = pairs.iter().map(|&(a, d)| Window::new(a, d)).collect();
        join_tail(&mut windows, 0);
        windows.iter().map(|w| (w.appear, w.disappear)).collect()
    }

    #[test]
    fn windows_that_meet_or_nest_become_one() {
        assert_eq!(joined(&[(6, 9), (0, 6), (2, 3), (11, 12)]), [(0, 9), (11, 12)]);
    }

    #[test]
    fn an_instant_stays_only_where_no_window_holds_it() {
        assert_eq!(joined(&[(0, 0), (0, 5), (3, 3), (5, 5), (5, 5), (7, 7)]), [(0, 5), (5, 5), (7, 7)]);
        assert_eq!(joined(&[(5, 5), (0, 5), (5, 8)]), [(0, 8)]);
    }
}
