//! Variables and literals.

use std::ops::Not;

/// A variable of a [`Formula`](crate::Formula).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Var(pub(crate) u32);

impl Var {
    pub(crate) fn new(index: usize) -> Self {
        Self(index as u32)
    }

    /// Variables are numbered from 0, in the order they were added.
    pub fn index(self) -> usize {
        self.0 as usize
    }

    /// The literal that holds when this variable is true.
    pub fn positive(self) -> Lit {
        self.lit(true)
    }

    /// The literal that holds when this variable is false.
    pub fn negative(self) -> Lit {
        self.lit(false)
    }

    pub(crate) fn lit(self, value: bool) -> Lit {
        Lit(self.0 << 1 | u32::from(!value))
    }
}

/// A variable or its negation. Variable `v` has the literals `2v` and, negated, `2v + 1`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Lit(u32);

impl Lit {
    /// The variable this literal speaks of.
    pub fn var(self) -> Var {
        Var(self.0 >> 1)
    }

    /// Whether the literal holds when its variable is true.
    pub fn is_positive(self) -> bool {
        self.0 & 1 == 0
    }

    /// A position in tables with two entries per variable.
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }

    pub(crate) fn holds(self, values: &[bool]) -> bool {
        values[self.var().index()] == self.is_positive()
    }

    /// The same sign on the variable that `names` gives in place of this one.
    pub(crate) fn renamed(self, names: &[Var]) -> Lit {
        names[self.var().index()].lit(self.is_positive())
    }
}

impl Not for Lit {
    type Output = Lit;

    fn not(self) -> Lit {
        Lit(self.0 ^ 1)
    }
}
