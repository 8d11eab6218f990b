//! Arrays of 64-bit words that are read in place, from memory or from a file.

/// Stored words are missing, or are not what was written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the stored data is damaged")]
pub struct Damaged;

/// An array of words whose reads may fail. Nothing that reads through it trusts the values.
pub trait Words {
    /// The number of words.
    fn len(&self) -> usize;

    /// The `N` words from index `at` on. Reading past the end is [`Damaged`].
    fn read<const N: usize>(&self, at: usize) -> Result<[i64; N], Damaged>;

    /// Calls `look` with the words that [`Words::read`] would return. Words in memory can do so without a copy.
    #[inline]
    fn view<const N: usize, R>(&self, at: usize, look: impl FnOnce(&[i64; N]) -> R) -> Result<R, Damaged> {
        self.read(at).map(|words| look(&words))
    }

    /// Whether there are no words.
    fn is_empty(&self) -> bool {
        self.len() == 0
    }
}

impl Words for [i64] {
    #[inline]
    fn len(&self) -> usize {
        <[i64]>::len(self)
    }

    #[inline]
    fn read<const N: usize>(&self, at: usize) -> Result<[i64; N], Damaged> {
        self.view(at, |words| *words)
    }

    #[inline(always)]
    fn view<const N: usize, R>(&self, at: usize, look: impl FnOnce(&[i64; N]) -> R) -> Result<R, Damaged> {
        match self.get(at..).and_then(<[i64]>::first_chunk) {
            Some(words) => Ok(look(words)),
            None => Err(Damaged),
        }
    }
}

/// A consecutive part of other [`Words`].
#[derive(Debug)]
pub struct Section<'a, W: ?Sized> {
    whole: &'a W,
    start: usize,
    len: usize,
}

impl<'a, W: Words + ?Sized> Section<'a, W> {
    /// The `len` words of `whole` from index `start` on.
    pub fn new(whole: &'a W, start: usize, len: usize) -> Result<Self, Damaged> {
        let fits = start.checked_add(len).is_some_and(|end| end <= whole.len());
        fits.then_some(Section { whole, start, len }).ok_or(Damaged)
    }
}

impl<W: Words + ?Sized> Words for Section<'_, W> {
    #[inline]
    fn len(&self) -> usize {
        self.len
    }

    #[inline]
    fn read<const N: usize>(&self, at: usize) -> Result<[i64; N], Damaged> {
        if at.saturating_add(N) > self.len {
            return Err(Damaged);
        }
        self.whole.read(self.start + at)
    }
}
