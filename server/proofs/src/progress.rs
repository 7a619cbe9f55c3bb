//! What a search reports after a turn, and the budget of steps that bounds the turn.

/// The state of a search after a turn.
#[derive(Clone, Debug)]
#[must_use]
pub enum Progress<T> {
    /// The goal has no answer, and this is the checked proof.
    Proved(T),
    /// The method has nothing left to try. This says nothing about the goal.
    Exhausted,
    /// The steps ran out, or `stop` held. Another turn goes on from here.
    Paused,
}

/// Why a piece of work was left unfinished.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Halt {
    OutOfSteps,
    Stopped,
    /// It passed a limit on memory or on the size of numbers, so more steps would not help.
    TooLarge,
}

/// About a tenth of a millisecond.
const STEPS_BETWEEN_POLLS: u64 = 4096;

/// The steps left in a turn. One step is roughly 30 ns of work.
pub(crate) struct Budget<'a> {
    left: u64,
    until_poll: u64,
    stop: &'a dyn Fn() -> bool,
}

impl<'a> Budget<'a> {
    pub(crate) fn new(steps: u64, stop: &'a dyn Fn() -> bool) -> Self {
        Self { left: steps, until_poll: 0, stop }
    }

    #[cfg(test)]
    pub(crate) fn unlimited() -> Self {
        Self::new(u64::MAX, &|| false)
    }

    pub(crate) fn spend(&mut self, steps: usize) -> Result<(), Halt> {
        let steps = steps as u64;
        self.left = self.left.checked_sub(steps).ok_or(Halt::OutOfSteps)?;
        self.until_poll = self.until_poll.saturating_sub(steps);
        if self.until_poll == 0 {
            if (self.stop)() {
                return Err(Halt::Stopped);
            }
            self.until_poll = STEPS_BETWEEN_POLLS;
        }
        Ok(())
    }
}

/// Refuses a `count` above its `limit`.
pub(crate) fn within(count: usize, limit: usize) -> Result<usize, Halt> {
    if count <= limit { Ok(count) } else { Err(Halt::TooLarge) }
}
