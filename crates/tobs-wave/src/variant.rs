//! The paper's three algorithms.

/// Which of the engine's rules are switched on. All three give the same arrival; they differ in cost.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Variant {
    /// Every wavelet sweeps its whole region, and every stretch leaves its wall alone (Section 4.2).
    Naive,
    /// The stretches of a wall leave it together, as a comb (Section 5.1).
    Expanding,
    /// As `Expanding`, and a wavelet yields where another is earlier (Section 5.2).
    #[default]
    Narrowing,
}

impl Variant {
    /// All three, from the slowest to the fastest.
    pub const ALL: [Variant; 3] = [Variant::Naive, Variant::Expanding, Variant::Narrowing];

    pub(crate) fn expands(self) -> bool {
        self != Variant::Naive
    }

    pub(crate) fn narrows(self) -> bool {
        self == Variant::Narrowing
    }
}
