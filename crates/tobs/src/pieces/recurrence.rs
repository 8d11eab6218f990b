//! Windows that repeat, kept as the user wrote them.

use super::schedule::joined;
use super::unfolding::{Series, Slice, Unfolding, Wanted};
use crate::{Number, Repeat, Window};

#[derive(Debug)]
pub(crate) struct Recurrence {
    /// The first copies, which are finite.
    pub(crate) windows: Vec<Window>,
    pub(crate) repeat: Repeat,
    /// The copies count only within these, which are in order and apart: all time, or the times of a high risk.
    pub(crate) only: Vec<Window>,
    series: Vec<Series>,
}

impl Recurrence {
    pub(crate) fn new(windows: Vec<Window>, repeat: Repeat, only: Vec<Window>) -> Recurrence {
        let mut series: Vec<Series> = windows.iter().map(|&window| Series::of(window, repeat).joined(0)).collect();
        if let Some(unbroken) = unbroken(&windows, repeat) {
            // The copies within that time add nothing to it.
            let ends = |all: Series| {
                let begun = all.meeting(Window::new(Number::NEG_INFINITY, unbroken.appear));
                let outlasting = all.meeting(Window::new(unbroken.disappear, Number::INFINITY));
                [all.part(begun), all.part(outlasting)]
            };
            series = series.into_iter().flat_map(ends).chain([Series::once(unbroken)]).collect();
        }
        series.retain(|series| series.span().is_some());
        Recurrence { windows, repeat, only, series }
    }

    /// A window around all copies; `None` if there are plainly none.
    pub(crate) fn span(&self) -> Option<Window> {
        let spans = || self.series.iter().filter_map(|series| series.span());
        let appear = spans().map(|span| span.appear).min()?.max(self.only.first()?.appear);
        let disappear = spans().map(|span| span.disappear).max()?.min(self.only.last()?.disappear);
        (appear <= disappear).then(|| Window::new(appear, disappear))
    }

    /// About how many windows appear or disappear in the wanted time.
    pub(crate) fn count(&self, wanted: Wanted, most: usize) -> usize {
        let mut count = 0;
        for only in self.only_during(wanted.time) {
            let time = Window::new(wanted.time.appear.max(only.appear), wanted.time.disappear.min(only.disappear));
            let series = self.series.iter().map(|series| series.joined(wanted.finest));
            let lasting = series.filter(|series| series.copy(0).picos() >= wanted.shortest.picos());
            count += usize::from(time != wanted.time) + lasting.map(|series| series.changes(time)).sum::<usize>();
            if count >= most {
                break;
            }
        }
        count
    }

    /// Gives the wanted copies of `slice`, whose own window is not looked at.
    pub(crate) fn unfold(&self, slice: Slice, unfolding: &mut Unfolding) {
        for &only in self.only_during(unfolding.wanted.time) {
            if unfolding.is_past(only.appear) {
                return;
            }
            self.series.iter().for_each(|series| series.unfold(slice, only, unfolding));
        }
    }

    fn only_during(&self, time: Window) -> &[Window] {
        let later = &self.only[self.only.partition_point(|only| only.disappear < time.appear)..];
        &later[..later.partition_point(|only| only.appear <= time.disappear)]
    }
}

/// The time in which the copies of several windows leave no gap between them, if they fill a whole period.
fn unbroken(windows: &[Window], repeat: Repeat) -> Option<Window> {
    let every = repeat.every.picos();
    let begins =
        windows.iter().map(|window| window.appear).max().filter(|&last| windows.len() > 1 && last < repeat.until)?;
    let in_first_period =
        |window: &Window| window.delayed(window.appear.picos().rem_euclid(every) - window.appear.picos());
    let wrapped: Vec<Window> =
        windows.iter().map(in_first_period).flat_map(|window| [window, window.delayed(-every)]).collect();
    let fills = |window: &Window| window.appear <= Number::ZERO && repeat.every <= window.disappear;
    joined(&wrapped).iter().any(fills).then(|| Window::new(begins, repeat.until))
}
