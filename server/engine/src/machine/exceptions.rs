//! `catch/3` and `throw/1`.
//!
//! A catch is a choice that saves its catcher and two variables. `Caught` is bound when an
//! exception resumes there. `Left` is bound while the goal has exited with choices to come back to.

use smallvec::SmallVec;

use super::stacks::Alternative;
use super::{Event, Machine, Next};
use crate::builtins::Arguments;
use crate::compile::Code;
use crate::store::Cell;

/// How many frames to search for a goal of the file, when the library raises an error.
const NEAREST: usize = 16;

impl<'p> Machine<'p> {
    /// `'$catch'(Catcher, Caught, Left, Height)`
    pub(crate) fn enter_catch(
        &mut self,
        &[catcher, caught, left, height, ..]: &Arguments,
    ) -> Next<'p> {
        self.store.unify(height, self.height());
        self.registers.load(&[catcher, caught, left, Cell::count(self.bags.len())]);
        self.save_arguments(Alternative::Catch, 4);
        Next::Proceed
    }

    pub(crate) fn leave_catch(&mut self, left: Cell, height: usize) {
        if self.choices.len() == height + 1 {
            self.discard(height);
        } else {
            self.store.unify(left, Cell::TRUE);
        }
    }

    /// Resumes at the newest catch that takes `ball`, which was thrown just before `rest`.
    pub(super) fn unwind(&mut self, ball: Cell, rest: Code<'p>) -> Option<Event> {
        let callers = self.continuation().take(NEAREST).map(|frame| frame.code);
        let sites: SmallVec<[Code<'p>; 1 + NEAREST]> = [rest].into_iter().chain(callers).collect();
        let record = match self.preserve(ball) {
            Ok(record) => record,
            Err(stop) => return Some(Event::Stopped(stop)),
        };
        // A catch that was left before an active one began stays left when that one is restored.
        let mut below = self.choices.len();
        while let Some(height) = self.active_catch(below) {
            below = height;
            self.discard(height + 1);
            self.restore();
            let [catcher, caught, _, bags, ..] = self.registers.0;
            let ball = self.store.restore(&record);
            if self.store.unify(catcher, ball) {
                self.store.unify(caught, Cell::TRUE);
                self.discard(height);
                self.close_bags(bags.index());
                self.tables.abandon_above(height);
                self.next = Next::Proceed;
                return None;
            }
        }
        self.discard(0);
        self.next = Next::Fail;
        let place = sites.into_iter().find_map(|code| self.program.place_before(code));
        let ball = self.store.restore(&record);
        Some(Event::Threw(ball, place))
    }

    fn active_catch(&self, below: usize) -> Option<usize> {
        self.choices[..below].iter().rposition(|choice| {
            matches!(choice.alternative, Alternative::Catch)
                && self.store.resolve(self.saved[choice.start as usize + 2]).is_variable()
        })
    }
}
