//! When a query gives up on the quick tree and asks the sure one.
//!
//! Both indexes have a box tree, which is fastest on most input but has no good bound, and a layered tree, which has
//! one but is larger and is built only when needed. As in introsort, counting steps gives the best of both.

/// Steps that each query earns. On random scenes a query takes about half as many.
const WAGE: u64 = 32;

/// Steps in hand at first, so that a few hard queries build nothing.
const ADVANCE: u64 = 1 << 14;

/// Steps that one query may take once the layered tree is in use.
const RATION: u64 = 16;

/// The account of one series of queries. Their answers depend on that series alone, whatever other threads ask.
#[derive(Clone, Copy, Debug)]
pub struct Effort {
    steps: u64,
    /// `None` once it has run out.
    credit: Option<u64>,
}

impl Default for Effort {
    fn default() -> Effort {
        Effort { steps: 0, credit: Some(ADVANCE) }
    }
}

impl Effort {
    /// The tree nodes that the queries have visited.
    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// Runs `quick`, which spends from its fuel and returns `None` if that runs out.
    #[inline]
    pub(crate) fn attempt<T>(&mut self, quick: impl FnOnce(&mut u64) -> Option<T>) -> Option<T> {
        let allowed = self.credit.map_or(RATION, |credit| credit + WAGE);
        let mut fuel = allowed;
        let answer = quick(&mut fuel);
        self.steps += allowed - fuel;
        self.credit = self.credit.filter(|_| answer.is_some()).map(|_| fuel);
        answer
    }

    pub(crate) fn add(&mut self, steps: u64) {
        self.steps += steps;
    }
}
