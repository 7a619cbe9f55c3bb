//! Frames, which say what to do on success, and choices, which say what to do on failure.

use super::Machine;
use super::asserted::Rule;
use crate::compile::{Code, Instruction, Register};
use crate::program::Clauses;
use crate::store::{Cell, Goals, Mark};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct FrameId(pub(super) u32);

impl FrameId {
    pub(super) const ROOT: Self = Self(0);

    #[inline(always)]
    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy)]
pub(super) struct Frame<'p> {
    pub(super) code: Code<'p>,
    pub(super) parent: FrameId,
    /// Its part of the slots.
    pub(super) start: u32,
    pub(super) end: u32,
}

impl Frame<'_> {
    /// The end of every continuation. It is its own parent, and is never popped.
    pub(super) const ROOT: Self = {
        static FAIL: [Instruction; 1] = [Instruction::Fail];
        Self { code: &FAIL, parent: FrameId::ROOT, start: 0, end: 0 }
    };
}

#[derive(Clone, Copy)]
pub(super) struct Choice<'p> {
    pub(super) alternative: Alternative<'p>,
    pub(super) mark: Mark,
    frame: FrameId,
    /// The newest frame that it keeps alive.
    top: FrameId,
    /// Where its part of the saved registers starts.
    pub(super) start: u32,
}

#[derive(Clone, Copy)]
pub(super) enum Alternative<'p> {
    /// The clauses still to try.
    Clauses(Clauses<'p>),
    /// The clauses still to give as terms.
    Reflect(Clauses<'p>, Goals),
    /// The asserted clauses still to try, which the database keeps.
    Stored,
    /// The asserted clauses still to try, once they are compiled.
    Asserted(&'p [Rule]),
    /// The other branch of a disjunction.
    Branch(Code<'p>),
    /// None on failure; a `catch/3` resumes here on an exception.
    Catch,
    /// None: a soft cut took it.
    Spent,
}

impl<'p> Machine<'p> {
    #[inline(always)]
    pub(super) fn save_frame(&mut self, code: Code<'p>, registers: &[Register]) {
        let start = self.slots.len();
        self.slots.extend(registers.iter().map(|&register| self.registers[register]));
        self.push_frame(code, start);
    }

    /// Makes a frame of the slots from `start` up.
    #[inline(always)]
    pub(super) fn push_frame(&mut self, code: Code<'p>, start: usize) {
        let (start, end) = (start as u32, self.slots.len() as u32);
        let parent = std::mem::replace(&mut self.frame, FrameId(self.frames.len() as u32));
        self.frames.push(Frame { code, parent, start, end });
    }

    #[inline(always)]
    pub(super) fn pop_frame(&mut self) -> Code<'p> {
        self.store.fuel -= 1;
        let frame = self.frames[self.frame.index()];
        self.registers.load(&self.slots[frame.start as usize..frame.end as usize]);
        self.frame = frame.parent;
        self.trim_frames();
        frame.code
    }

    /// Frees the frames that neither the continuation nor a choice needs.
    #[inline(always)]
    fn trim_frames(&mut self) {
        let protected = self.choices.last().map_or(0, |choice| choice.top.index());
        self.keep_frames(protected.max(self.frame.index()));
    }

    #[inline(always)]
    fn keep_frames(&mut self, top: usize) {
        self.slots.truncate(self.frames[top].end as usize);
        self.frames.truncate(top + 1);
    }

    /// The continuation, from its newest frame.
    pub(super) fn continuation(&self) -> impl Iterator<Item = &Frame<'p>> {
        std::iter::successors(Some(self.frame), |id| Some(self.frames[id.index()].parent))
            .take_while(|&id| id != FrameId::ROOT)
            .map(|id| &self.frames[id.index()])
    }

    /// Pushes a choice that gives back the first `arity` registers.
    #[inline(always)]
    pub(super) fn save_arguments(&mut self, alternative: Alternative<'p>, arity: usize) {
        self.save_choice(alternative, (0..arity).map(|index| Register(index as u16)));
    }

    #[inline(always)]
    pub(super) fn save_choice(
        &mut self,
        alternative: Alternative<'p>,
        registers: impl Iterator<Item = Register>,
    ) {
        let start = self.saved.len() as u32;
        self.saved.extend(registers.map(|register| self.registers[register]));
        let (mark, top) = (self.store.mark(), FrameId(self.frames.len() as u32 - 1));
        self.choices.push(Choice { alternative, mark, frame: self.frame, top, start });
    }

    /// Goes back to the state of the newest choice, and leaves that choice in place.
    #[inline(always)]
    pub(super) fn restore(&mut self) -> Option<Alternative<'p>> {
        let choice = *self.choices.last()?;
        self.store.undo(choice.mark);
        self.registers.load(&self.saved[choice.start as usize..]);
        self.frame = choice.frame;
        self.keep_frames(choice.top.index());
        Some(choice.alternative)
    }

    /// Replaces the newest choice's alternative, or drops the choice if there is none.
    #[inline(always)]
    pub(super) fn retry(&mut self, alternative: Option<Alternative<'p>>) {
        match (alternative, self.choices.last_mut()) {
            (Some(alternative), Some(choice)) => choice.alternative = alternative,
            _ => self.drop_choices(self.choices.len() - 1),
        }
    }

    pub(crate) fn height(&self) -> Cell {
        Cell::height(self.choices.len())
    }

    #[inline(always)]
    pub(crate) fn cut(&mut self, height: usize) {
        self.commit_above(height);
        self.discard(height);
    }

    #[inline(always)]
    fn commit_above(&mut self, height: usize) {
        if self.store.is_constrained()
            && let Some(choice) = self.choices.get(height)
        {
            self.note_cut(choice.mark.cells());
        }
    }

    /// Drops choices, without taking any goal to have succeeded.
    #[inline(always)]
    pub(super) fn discard(&mut self, height: usize) {
        if height < self.choices.len() {
            self.drop_choices(height);
            self.trim_frames();
        }
    }

    #[inline(always)]
    fn drop_choices(&mut self, height: usize) {
        self.saved.truncate(self.choices[height].start as usize);
        self.choices.truncate(height);
        self.store.commit(self.choices.last().map_or(Mark::default(), |choice| choice.mark));
    }

    pub(super) fn soft_cut(&mut self, height: usize) {
        self.commit_above(height);
        if height + 1 == self.choices.len() {
            self.discard(height);
        } else if let Some(choice) = self.choices.get_mut(height) {
            choice.alternative = Alternative::Spent;
        }
    }
}
