//! When a query gives up on the quick tree and asks the sure one.
//!
//! Both indexes have a box tree, which is fastest on most input but has no good bound, and a layered tree, which has
//! one but is larger and is built only when needed. As in introsort, counting steps gives the best of both.

/// Steps that each query earns. On random scenes of a million walls, a query takes fewer.
const WAGE: u64 = 16;

/// Steps in hand at first, so that a few hard queries build nothing.
const ADVANCE: u64 = 1 << 12;

/// Steps that one query may take once the savings have run out.
const RATION: u64 = 32;

/// The most queries of a kind that go straight to the layered tree before one tries the box tree again.
const LONGEST_PAUSE: u8 = 63;

/// Queries of like shape tend to be alike in cost, so they are told apart in this many kinds.
const KINDS: usize = 32;

/// The account of one series of queries. Their answers depend on that series alone, whatever other threads ask.
#[derive(Clone, Copy, Debug)]
pub struct Effort {
    steps: u64,
    terms: Terms,
}

#[derive(Clone, Copy, Debug)]
enum Terms {
    /// A query may spend all of this credit, and what it leaves is kept.
    Saving(u64),
    /// The savings have run out once.
    Rationed([Pause; KINDS]),
    Nothing,
}

/// Each failure of a kind of query doubles the number of them that then skip the box tree, and each success halves it.
#[derive(Clone, Copy, Debug, Default)]
struct Pause {
    length: u8,
    left: u8,
}

impl Default for Effort {
    fn default() -> Effort {
        Effort { steps: 0, terms: Terms::Saving(ADVANCE) }
    }
}

impl Effort {
    /// An account that sends every query straight to the layered tree.
    pub fn none() -> Effort {
        Effort { steps: 0, terms: Terms::Nothing }
    }

    /// The tree nodes that the queries have visited.
    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// Runs `quick`, which spends from its fuel and returns `None` if that runs out, unless its kind is paused.
    #[inline]
    pub(crate) fn attempt<T>(&mut self, kind: usize, quick: impl FnOnce(&mut u64) -> Option<T>) -> Option<T> {
        let allowed = match &mut self.terms {
            Terms::Saving(credit) => *credit,
            Terms::Rationed(pauses) if pauses[kind].left == 0 => RATION,
            Terms::Rationed(pauses) => {
                pauses[kind].left -= 1;
                return None;
            }
            Terms::Nothing => return None,
        };
        let mut fuel = allowed;
        let answer = quick(&mut fuel);
        self.steps += allowed - fuel;
        match (&mut self.terms, &answer) {
            (Terms::Saving(credit), Some(_)) => *credit = fuel + WAGE,
            (Terms::Rationed(pauses), Some(_)) => pauses[kind].length /= 2,
            (Terms::Rationed(pauses), None) => {
                let left = pauses[kind].length;
                pauses[kind] = Pause { length: (2 * left + 1).min(LONGEST_PAUSE), left };
            }
            _ => self.terms = Terms::Rationed([Pause::default(); KINDS]),
        }
        answer
    }

    pub(crate) fn add(&mut self, steps: u64) {
        self.steps += steps;
    }
}
