//! A repeat or a track as the timetable sees it: asked in ticks, unfolded in the user's units, and answered in ticks.
//!
//! Each copy is rounded by itself, so a copy a year on is as exact as the first.

use std::sync::OnceLock;

use tobs_geom::{self as geom, Budget, FOREVER, MAX_TIME, Span, Tick};
use tobs_timetable::internal::{BoxTree, Ruler};
use tobs_timetable::{Folded, Hull, Request};

use crate::exact::Round;
use crate::pieces::{Rule, Slice, Unfolding, Wanted};
use crate::units::Units;
use crate::{Number, Window};

pub(crate) struct FoldedRule {
    pub(crate) rule: Rule,
    units: Units,
    hull: Hull,
    /// The legs of a track by their places. It is built when a place is asked about for a long time.
    legs: OnceLock<BoxTree>,
}

impl FoldedRule {
    /// `None` if the rule makes no pieces.
    pub(crate) fn new(rule: Rule, units: Units) -> Option<FoldedRule> {
        let Slice { rect, window, is_cover } = rule.hull()?;
        let hull = Hull::during(units.rect_ticks(rect, is_cover), units.window_ticks(window, true));
        Some(FoldedRule { rule, units, hull, legs: OnceLock::new() })
    }

    fn wanted(&self, request: Request) -> Wanted {
        Wanted {
            rect: self.units.rect_around(request.within.rect),
            time: self.units.window_around(request.within.time),
            shortest: if request.shortest > 0 { self.units.duration(request.shortest) } else { Number::ZERO },
            first_copies: request.first_copies,
            finest: self.units.tick_picos(),
        }
    }

    /// The legs of a track that come near `rect`, in order.
    fn legs_near(&self, rect: geom::Rect) -> Vec<u32> {
        let Rule::Track(track) = &self.rule else { return Vec::new() };
        let (time, mut legs) = (Span::new(0, 0), Vec::new());
        let hull = |leg: u32| Hull { rect: self.units.rect_ticks(track.swept(leg as usize), true), time };
        let tree = self.legs.get_or_init(|| BoxTree::new((0..track.leg_count() as u32).collect(), &hull));
        // This is a few passes over one track at most, and whoever takes the pieces checks the budget.
        let collected = tree.collect(Hull { rect, time }, &hull, &Budget::unlimited(), &mut legs);
        collected.expect("an unlimited budget does not end");
        legs.sort_unstable();
        legs
    }
}

impl Folded for FoldedRule {
    fn hull(&self) -> Hull {
        self.hull
    }

    fn keeps_to(&self, ruler: Ruler) -> bool {
        let (Rule::Repeat { recurrence, .. }, units) = (&self.rule, &self.units) else { return false };
        let exact = |time: Number| {
            let [down, up] = [Round::Down, Round::Up].map(|round| units.time_ticks(time, round));
            (down == up).then_some(down)
        };
        // Copies come from the first ones, so those must be exact. The times of a risk only cut them off.
        let is_step = |time: Number| {
            exact(time).is_some_and(|ticks| ticks.abs() < FOREVER && (ticks - ruler.epoch) % ruler.step == 0)
        };
        let ends = |windows: &[Window]| -> Vec<Number> {
            windows.iter().flat_map(|window| [window.appear(), window.disappear()]).flatten().collect()
        };
        let second = recurrence.windows.first().map(|first| first.appear + recurrence.repeat.every);
        // Copies that leave no gap are joined into one window, which ends with the repeat.
        let last = (recurrence.windows.len() > 1).then_some(recurrence.repeat.until);
        ends(&recurrence.windows).into_iter().chain(ends(&recurrence.only)).chain(second).all(is_step)
            && last.is_none_or(|until| ruler.is_on_step(units.time_ticks(until, Round::Nearest)))
    }

    fn count(&self, request: Request, most: usize) -> usize {
        self.rule.count(self.wanted(request), most)
    }

    fn unfold(&self, request: Request, visit: &mut dyn FnMut(geom::Rect, geom::Window) -> Tick) {
        let (units, mut until) = (&self.units, FOREVER);
        let is_one_rect = matches!(self.rule, Rule::Repeat { .. });
        let take = &mut |Slice { rect, window, is_cover }| {
            let rect = if is_one_rect { self.hull.rect } else { units.rect_ticks(rect, is_cover) };
            let window = units.window_ticks(window, is_cover);
            let latest =
                if window.appear < MAX_TIME && window.disappear > -MAX_TIME { visit(rect, window) } else { until };
            (latest < until).then(|| {
                until = latest;
                if latest < -MAX_TIME {
                    Number::NEG_INFINITY
                } else {
                    units.window_around(Span::new(latest, latest)).disappear
                }
            })
        };
        self.rule.unfold(
            &mut Unfolding { wanted: self.wanted(request), take },
            Some(&|| self.legs_near(request.within.rect)),
        );
    }
}
