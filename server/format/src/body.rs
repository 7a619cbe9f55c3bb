//! Lays out control constructs: one goal a line, and each branch beside its operator.

use pretty::DocAllocator;
use tilelp_syntax::Subterm;

use crate::cursor::{Cursor, Doc, Gap, INDENT, Laid};
use crate::operands::Operands;
use crate::term::Form;

/// What a term stands as.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    /// An argument, or a goal to ask: it stays on one line if it fits.
    Data,
    /// A part of a rule's body: its branches never share a line.
    Goal,
}

impl<'a> Cursor<'a> {
    /// A term, with any brackets that group it.
    pub(crate) fn lay_out(&mut self, term: Subterm<'_>, role: Role) -> Laid<'a> {
        self.inside(|cursor| {
            if cursor.position() < term.span().start {
                cursor.enclosed(term, role, Gap::Margin(1), Gap::Edge)
            } else if cursor.is_at(term, is_conjunction) {
                Ok(cursor.conjunction(term, role, cursor.written_rows(term))?.align().group())
            } else {
                cursor.plain(term, role)
            }
        })
    }

    /// The curly brackets around `term`. Those of a grammar rule stand apart from their goals.
    pub(crate) fn braces(&mut self, term: Subterm<'_>, role: Role) -> Laid<'a> {
        match role {
            Role::Goal => self.enclosed(term, role, Gap::Space, Gap::Line),
            Role::Data => self.enclosed(term, role, Gap::Margin(1), Gap::Edge),
        }
    }

    /// What follows a rule's neck.
    pub(crate) fn body(&mut self, body: Subterm<'_>, may_be_guarded: bool) -> Laid<'a> {
        if may_be_guarded
            && self.is_at(body, is_branching)
            && let Some([guard, rest]) = body.matches("|")
        {
            let guard = self.goals(guard, Role::Goal)? + self.take_after(Gap::Space)?;
            Ok(guard + self.gap(Gap::Break) + self.inside(|cursor| cursor.body(rest, true))?)
        } else if self.is_at(body, is_branching) {
            // Without brackets, the first branch would look like goals that come before the rest.
            let (arena, branches) =
                (self.arena, self.branches(body, Role::Goal, self.arena.nil())?);
            Ok((arena.text("(   ") + branches + arena.hardline() + ")").align())
        } else {
            self.goals(body, Role::Goal)
        }
    }

    /// Whether `term` starts at the next token, and is written with such an infix operator.
    pub(crate) fn is_at(&self, term: Subterm<'_>, is_such: impl Fn(Subterm<'_>) -> bool) -> bool {
        is_such(term) && self.position() == term.span().start && self.form(term) == Form::Infix
    }

    fn enclosed(&mut self, term: Subterm<'_>, role: Role, margin: Gap, edge: Gap) -> Laid<'a> {
        let opening = self.take()?;
        let (inside, edge) = if self.is_at(term, is_branching) {
            let width = INDENT as usize - 1;
            let margin =
                if margin == Gap::Space { Gap::Padding(width) } else { Gap::Margin(width) };
            (self.branches(term, role, self.gap(margin))?, edge)
        } else if self.is_at(term, is_conjunction) {
            let between = self.written_rows(term);
            ((self.gap(margin) + self.conjunction(term, role, between)?).nest(2), edge)
        } else {
            let gap = if margin == Gap::Space { Gap::Space } else { Gap::Tight };
            ((self.gap(gap) + self.lay_out(term, role)?).nest(1), gap)
        };
        Ok((opening + inside + self.take_after(edge)?).align().group())
    }

    /// The operands of `;` and `->`, the first after `margin`.
    fn branches(&mut self, term: Subterm<'_>, role: Role, margin: Doc<'a>) -> Laid<'a> {
        let mut branches = Operands::new(term, is_branching);
        let first = branches.next(self)?;
        let mut doc = (margin + self.goals(first, role)?).nest(INDENT);
        while branches.remain() {
            doc += self.take_after(line_for(role))?;
            let padding = (INDENT as usize).saturating_sub(self.last().len()).max(1);
            let (gap, branch) = (self.gap(Gap::Padding(padding)), branches.next(self)?);
            doc += (gap + self.goals(branch, role)?).nest(INDENT);
        }
        Ok(doc)
    }

    /// A body or a branch, whose goals stand at its own indentation.
    fn goals(&mut self, term: Subterm<'_>, role: Role) -> Laid<'a> {
        if self.is_at(term, is_conjunction) {
            self.conjunction(term, role, line_for(role))
        } else {
            self.lay_out(term, role)
        }
    }

    fn conjunction(&mut self, term: Subterm<'_>, role: Role, between: Gap) -> Laid<'a> {
        let mut goals = Operands::new(term, is_conjunction);
        let mut doc = self.arena.nil();
        loop {
            let goal = goals.next(self)?;
            doc += self.lay_out(goal, role)?;
            if !goals.remain() {
                return Ok(doc);
            }
            doc += self.take_after(Gap::Tight)?;
            doc += self.gap(between);
        }
    }

    /// Goals that the author put under each other stay so.
    fn written_rows(&self, conjunction: Subterm<'_>) -> Gap {
        let [first, rest] = [0, 1].map(|index| conjunction.arguments().at(index).span());
        if self.is_broken(first.end, rest.start) { Gap::Break } else { Gap::Line }
    }
}

fn line_for(role: Role) -> Gap {
    match role {
        Role::Data => Gap::Line,
        Role::Goal => Gap::Break,
    }
}

pub(crate) fn is_conjunction(term: Subterm<'_>) -> bool {
    term.matches::<2>(",").is_some()
}

pub(crate) fn is_branching(term: Subterm<'_>) -> bool {
    [";", "|", "->", "*->"].iter().any(|name| term.matches::<2>(name).is_some())
}
