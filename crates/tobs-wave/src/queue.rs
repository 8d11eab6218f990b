//! The event queue: a radix heap, since the wavefront never goes back in time.

use tobs_geom::Tick;

/// Keys are read as digits of this many bits. Each digit position has a row of buckets.
const DIGIT_BITS: u32 = 6;
const DIGITS: usize = 1 << DIGIT_BITS;
const ROWS: usize = u64::BITS.div_ceil(DIGIT_BITS) as usize;

/// An emptied bucket keeps its memory if it has room for no more entries than this.
const KEPT_CAPACITY: usize = 256;

#[derive(Clone, Copy)]
struct Entry<E> {
    /// The time since the queue's start.
    key: u64,
    event: E,
}

/// Events in order of time. The order among equal times is the same on every run.
pub(crate) struct Queue<E> {
    start: Tick,
    /// The events whose key is `floor`.
    due: Vec<Entry<E>>,
    /// No key in the queue is less than this.
    floor: u64,
    /// The bucket in row r and column d holds the keys that first differ from `floor` in digit r, and have d there.
    buckets: Vec<Vec<Entry<E>>>,
    /// For each row, one bit for each bucket that is not empty.
    filled: [u64; ROWS],
    len: usize,
    /// The greatest `len` so far.
    most: usize,
}

impl<E: Copy> Queue<E> {
    /// A queue for events from `start` on.
    pub(crate) fn new(start: Tick) -> Queue<E> {
        let buckets = vec![Vec::new(); ROWS * DIGITS];
        Queue { start, due: Vec::new(), floor: 0, buckets, filled: [0; ROWS], len: 0, most: 0 }
    }

    /// Adds an event, which is not before the last one taken.
    #[inline]
    pub(crate) fn push(&mut self, time: Tick, event: E) {
        self.len += 1;
        self.most = self.most.max(self.len);
        self.insert(Entry { key: (time - self.start) as u64, event });
    }

    #[inline]
    fn insert(&mut self, entry: Entry<E>) {
        if entry.key <= self.floor {
            debug_assert_eq!(entry.key, self.floor, "an event lies in the past");
            return self.due.push(entry);
        }
        let row = (entry.key ^ self.floor).ilog2() / DIGIT_BITS;
        let digit = (entry.key >> (row * DIGIT_BITS)) as usize % DIGITS;
        self.buckets[row as usize * DIGITS + digit].push(entry);
        self.filled[row as usize] |= 1 << digit;
    }

    /// Takes the earliest event.
    #[inline]
    pub(crate) fn pop(&mut self) -> Option<(Tick, E)> {
        if self.due.is_empty() {
            self.advance()?;
        }
        let Entry { key, event } = self.due.pop()?;
        self.len -= 1;
        Some((self.start + key as Tick, event))
    }

    /// Raises the floor to the least key, and sorts the entries of that key's bucket into `due` and lower rows.
    fn advance(&mut self) -> Option<()> {
        let row = self.filled.iter().position(|&filled| filled != 0)?;
        let index = row * DIGITS + self.filled[row].trailing_zeros() as usize;
        self.filled[row] &= self.filled[row] - 1;
        let mut bucket = std::mem::take(&mut self.buckets[index]);
        self.floor = bucket.iter().map(|entry| entry.key).min()?;
        for entry in bucket.drain(..) {
            self.insert(entry);
        }
        if bucket.capacity() <= KEPT_CAPACITY {
            self.buckets[index] = bucket;
        }
        Some(())
    }

    /// The memory that it held when it was fullest.
    pub(crate) fn bytes(&self) -> usize {
        self.most * size_of::<Entry<E>>()
    }
}
