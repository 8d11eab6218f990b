//! When a query gives up on the quick tree and asks the sure one.
//!
//! Both indexes have a box tree, which is fastest on most input but has no good bound, and a layered tree, which has
//! one but is larger and is built only when needed. As in introsort, counting steps gives the best of both.

/// Steps that each query earns. On random scenes a query takes about half as many.
const WAGE: u64 = 16;

/// Steps in hand at first, so that a few hard queries build nothing.
const ADVANCE: u64 = 1 << 12;

/// Steps that one query may take once the layered tree is in use.
const RATION: u64 = 12;

/// The account of one series of queries. Their answers depend on that series alone, whatever other threads ask.
#[derive(Clone, Copy, Debug)]
pub struct Effort {
    steps: u64,
    /// What the next query may spend in the box tree.
    credit: u64,
    terms: Terms,
}

#[derive(Clone, Copy, Debug)]
enum Terms {
    /// What a query leaves is kept, and a wage is added.
    Saving,
    /// The savings have run out once, and each query gets the same.
    Rationed,
}

impl Default for Effort {
    fn default() -> Effort {
        Effort { steps: 0, credit: ADVANCE, terms: Terms::Saving }
    }
}

impl Effort {
    /// An account that sends every query straight to the layered tree.
    pub fn none() -> Effort {
        Effort { steps: 0, credit: 0, terms: Terms::Rationed }
    }

    /// The tree nodes that the queries have visited.
    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// Runs `quick`, which spends from its fuel and returns `None` if that runs out.
    #[inline]
    pub(crate) fn attempt<T>(&mut self, quick: impl FnOnce(&mut u64) -> Option<T>) -> Option<T> {
        let mut fuel = self.credit;
        let answer = quick(&mut fuel);
        self.steps += self.credit - fuel;
        match (self.terms, &answer) {
            (Terms::Saving, Some(_)) => self.credit = fuel + WAGE,
            (Terms::Saving, None) => (self.credit, self.terms) = (RATION, Terms::Rationed),
            (Terms::Rationed, _) => {}
        }
        answer
    }

    pub(crate) fn add(&mut self, steps: u64) {
        self.steps += steps;
    }
}
