//! The open list of the baselines.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

const BUCKETS: u32 = 64;

/// A priority queue whose least key never falls. Near keys cost O(1), and the last in is the first out.
///
/// That order breaks ties towards the deepest node, which is what makes A* fast on open ground.
pub(super) struct Queue<T> {
    least: u32,
    /// The items with the next `BUCKETS` keys, in a ring.
    near: [Vec<T>; BUCKETS as usize],
    /// A bit for each bucket that holds something.
    filled: u64,
    far: BinaryHeap<Reverse<(u32, T)>>,
}

impl<T: Copy + Ord> Queue<T> {
    pub(super) fn new() -> Queue<T> {
        Queue { least: 0, near: std::array::from_fn(|_| Vec::new()), filled: 0, far: BinaryHeap::new() }
    }

    /// Forgets everything, and starts from one item.
    pub(super) fn restart(&mut self, key: u32, item: T) {
        self.near.iter_mut().for_each(Vec::clear);
        self.far.clear();
        (self.least, self.filled) = (key, 0);
        self.push(key, item);
    }

    #[inline]
    pub(super) fn push(&mut self, key: u32, item: T) {
        if key - self.least < BUCKETS {
            self.near[(key % BUCKETS) as usize].push(item);
            self.filled |= 1 << (key % BUCKETS);
        } else {
            self.far.push(Reverse((key, item)));
        }
    }

    /// The least key, and an item that has it.
    #[inline]
    pub(super) fn pop(&mut self) -> Option<(u32, T)> {
        loop {
            let bucket = self.least % BUCKETS;
            if let Some(item) = self.near[bucket as usize].pop() {
                return Some((self.least, item));
            }
            self.filled &= !(1 << bucket);
            self.least = match self.filled {
                0 => self.far.peek()?.0.0,
                filled => self.least + filled.rotate_right(bucket).trailing_zeros(),
            };
            while let Some(&Reverse((key, item))) = self.far.peek().filter(|next| next.0.0 - self.least < BUCKETS) {
                self.far.pop();
                self.push(key, item);
            }
        }
    }
}
