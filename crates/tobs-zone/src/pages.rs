//! The portals of a cell that outlives many of its neighbours, listed one stretch of time after another.
//!
//! A corridor beside a door that cycles for years has millions of portals. A *page* holds those of a few cycles.

use std::collections::BTreeMap;
use std::sync::{Mutex, MutexGuard, PoisonError};

use tobs_geom::Slots;

use crate::portal::Portal;

/// What a cell knows of its portals.
pub(crate) enum Portals {
    All(Box<[Portal]>),
    /// For the first slot of each page that has been made, its place in [`Pages`].
    Paged(Box<Mutex<BTreeMap<i64, usize>>>),
}

/// The portals of a cell during some time.
#[derive(Clone, Copy)]
pub(crate) struct Page<'a> {
    pub(crate) portals: &'a [Portal],
    /// The first slot of the next page, unless this is the last.
    pub(crate) next: Option<i64>,
}

struct Stored {
    portals: Box<[Portal]>,
    next: Option<i64>,
}

/// The pages of all cells.
#[derive(Default)]
pub(crate) struct Pages(boxcar::Vec<Stored>);

impl Portals {
    pub(crate) fn paged() -> Portals {
        Portals::Paged(Box::default())
    }
}

impl Pages {
    /// The page that holds `slot`, if it has been made.
    pub(crate) fn find<'a>(&'a self, portals: &'a Portals, slot: i64) -> Option<Page<'a>> {
        match portals {
            Portals::All(portals) => Some(Page { portals, next: None }),
            Portals::Paged(places) => {
                let page = self.get(*lock(places).range(..=slot).next_back()?.1);
                page.next.is_none_or(|next| slot < next).then_some(page)
            }
        }
    }

    /// Keeps the page for `time`, which is a part of `all_time`.
    pub(crate) fn add(&self, portals: &Portals, time: Slots, all_time: Slots, listed: &[Portal]) -> Page<'_> {
        let place = self.0.push(Stored { portals: listed.into(), next: (time.end < all_time.end).then_some(time.end) });
        if let Portals::Paged(places) = portals {
            lock(places).insert(time.start, place);
        }
        self.get(place)
    }

    fn get(&self, place: usize) -> Page<'_> {
        Page { portals: &self.0[place].portals, next: self.0[place].next }
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
