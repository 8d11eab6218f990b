//! Choosing, query by query, between an index's two trees.
//!
//! Both indexes have a box tree, which is fastest on most input but has no good worst-case bound, and a layered tree,
//! which has one but is larger and is built only when needed. (In `RangeMin` these are the k-d tree and the range
//! tree.) A query tries the box tree with a limited number of steps, its *fuel*, and asks the layered tree if that runs
//! out. As in introsort, this gives the speed of one and the bound of the other.

/// The steps that each query adds to the credit. On random scenes of a million walls, a query takes fewer.
const CREDIT_PER_QUERY: u64 = 16;

/// The credit at the start, so that a few hard queries do not cause the layered tree to be built.
const INITIAL_CREDIT: u64 = 1 << 12;

/// The steps that one query may take once the credit has run out.
const FIXED_ALLOWANCE: u64 = 32;

/// The most queries of a kind that go straight to the layered tree before one tries the box tree again.
const LONGEST_PAUSE: u8 = 63;

/// Queries of similar shape tend to cost the same, so the caller sorts them by shape into this many kinds.
const KINDS: usize = 32;

/// Counts the steps of one series of queries, and decides from them which tree answers the next.
///
/// The two trees may break ties differently. Each series has its own count, so its answers do not depend on what other
/// threads ask.
#[derive(Clone, Copy, Debug)]
pub struct Effort {
    steps: u64,
    allowance: Allowance,
}

/// How many steps a query may take in the box tree.
#[derive(Clone, Copy, Debug)]
enum Allowance {
    /// A query may spend all of this credit, and what it leaves is kept.
    Credit(u64),
    /// The credit has run out, and is never restored. A query gets [`FIXED_ALLOWANCE`] steps, unless its kind is
    /// paused.
    Fixed([Pause; KINDS]),
    Zero,
}

/// How many queries of one kind skip the box tree after one has run out of fuel there.
///
/// Each failure doubles the length of the next pause, and each success halves it.
#[derive(Clone, Copy, Debug, Default)]
struct Pause {
    length: u8,
    left: u8,
}

impl Default for Effort {
    fn default() -> Effort {
        Effort { steps: 0, allowance: Allowance::Credit(INITIAL_CREDIT) }
    }
}

impl Effort {
    /// An effort that sends every query straight to the layered tree.
    pub fn none() -> Effort {
        Effort { steps: 0, allowance: Allowance::Zero }
    }

    /// The tree nodes that the queries have visited.
    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// Runs `quick`, a search of the box tree that counts down its fuel and returns `None` if that runs out.
    ///
    /// `None` means that the layered tree must answer. While `kind` is paused, that is the result without a try.
    #[inline]
    pub(crate) fn attempt<T>(&mut self, kind: usize, quick: impl FnOnce(&mut u64) -> Option<T>) -> Option<T> {
        let allowed = match &mut self.allowance {
            Allowance::Credit(credit) => *credit,
            Allowance::Fixed(pauses) if pauses[kind].left == 0 => FIXED_ALLOWANCE,
            Allowance::Fixed(pauses) => {
                pauses[kind].left -= 1;
                return None;
            }
            Allowance::Zero => return None,
        };
        let mut fuel = allowed;
        let answer = quick(&mut fuel);
        self.steps += allowed - fuel;
        match (&mut self.allowance, &answer) {
            (Allowance::Credit(credit), Some(_)) => *credit = fuel + CREDIT_PER_QUERY,
            (Allowance::Fixed(pauses), Some(_)) => pauses[kind].length /= 2,
            (Allowance::Fixed(pauses), None) => {
                let left = pauses[kind].length;
                pauses[kind] = Pause { length: (2 * left + 1).min(LONGEST_PAUSE), left };
            }
            _ => self.allowance = Allowance::Fixed([Pause::default(); KINDS]),
        }
        answer
    }

    pub(crate) fn add(&mut self, steps: u64) {
        self.steps += steps;
    }
}
