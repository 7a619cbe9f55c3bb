//! The work that a constraint system may do before it hands control back.

/// A number of steps left.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Budget {
    steps: u64,
}

/// A [`Budget`] ran out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Exhausted;

impl Budget {
    /// A budget of so many steps.
    pub const fn new(steps: u64) -> Self {
        Self { steps }
    }

    /// The steps not yet spent.
    pub const fn left(&self) -> u64 {
        self.steps
    }

    /// Takes `steps`, or else all that is left.
    #[inline]
    pub fn spend(&mut self, steps: u64) -> Result<(), Exhausted> {
        let enough = self.steps >= steps;
        self.steps = self.steps.saturating_sub(steps);
        if enough { Ok(()) } else { Err(Exhausted) }
    }
}
