//! Tells what a run of tokens is: a clause, a directive, a goal, or broken.

use super::mistake::Mistakes;
use super::recovery::Damaged;
use super::window::{Kind, Token, Window};
use super::{Context, precedence};
use crate::{Broken, Clause, Goal, ItemKind, Role, Shape, Span, Subterm, SyntaxError, Term};

/// The tokens of one item, without asides. There is at least one.
#[derive(Clone, Copy)]
pub(super) struct Statement<'a> {
    pub(super) window: &'a Window,
    pub(super) tokens: &'a [Token],
}

impl Statement<'_> {
    /// Where it is in the window.
    pub(super) fn span(self) -> Span {
        self.tokens[0].span.cover(self.tokens[self.tokens.len() - 1].span)
    }

    /// Its term, with the `:-` or `?-` that starts it but without a `%?-`.
    pub(super) fn term(self, context: &Context) -> Result<Term, SyntaxError> {
        let mistakes = Mistakes { window: self.window, operators: &context.operators };
        let (first, last) = (self.tokens[0], self.tokens[self.tokens.len() - 1]);
        let is_commented = first.kind == Kind::GoalMark;
        let has_stop = last.kind == Kind::FullStop;
        let run =
            &self.tokens[usize::from(is_commented)..self.tokens.len() - usize::from(has_stop)];
        match *run {
            [] if is_commented => return Err(mistakes.missing_term_after(first)),
            [] => return Err(mistakes.missing_term_before(last)),
            [neck] if self.window.is_any(neck, &[":-", "?-"]) => {
                return Err(mistakes.missing_term_after(neck));
            }
            _ => {}
        }
        let term = precedence::read(self.window, run, context, first.span.start)?;
        if has_stop { Ok(term) } else { Err(mistakes.missing_full_stop(last)) }
    }

    /// The item that it is, given its [`term`](Self::term), as yet without pinned answers.
    pub(super) fn classify(
        self,
        term: Result<Term, SyntaxError>,
        context: &mut Context,
    ) -> ItemKind {
        let origin = self.tokens[0].span.start;
        let term = match term {
            Ok(term) => term,
            Err(error) => return self.broken(error.relative_to(origin), context),
        };
        let is = |name| term.root().matches::<1>(name).is_some();
        let kind = if self.tokens[0].kind == Kind::GoalMark {
            ItemKind::Goal(Goal { term, pinned: None })
        } else if is("?-") {
            ItemKind::Goal(Goal { term: term.into_operand(), pinned: None })
        } else if is(":-") {
            ItemKind::Directive(term.into_operand())
        } else {
            let clause = Clause { term, tile_name: context.tile_name.take() };
            return match check_head(&clause) {
                Ok(()) => ItemKind::Clause(clause),
                Err(error) => ItemKind::Broken(Broken { error, role: Role::Clause(None) }),
            };
        };
        if let ItemKind::Goal(Goal { term, .. }) | ItemKind::Directive(term) = &kind {
            context.obey(term.root());
        }
        kind
    }

    fn broken(self, error: SyntaxError, context: &mut Context) -> ItemKind {
        let first = self.tokens[0];
        let run = match self.tokens {
            [run @ .., last] if last.kind == Kind::FullStop => run,
            run => run,
        };
        let damaged = Damaged::new(self.window, &context.operators, run);
        let role = if first.kind == Kind::GoalMark {
            Role::Goal
        } else if damaged.may_hide_clause() {
            Role::Clause(None)
        } else if self.window.is_any(first, &["?-"]) {
            Role::Goal
        } else if self.window.is_any(first, &[":-"]) {
            Role::Directive
        } else {
            Role::Clause(damaged.predicate_name())
        };
        if matches!(role, Role::Clause(_)) {
            context.tile_name = None;
        }
        ItemKind::Broken(Broken { error, role })
    }
}

/// No clause can define these.
fn is_control(head: Subterm<'_>) -> bool {
    matches!(
        head.callable().map(|(name, arguments)| (name, arguments.len())),
        Some(("," | ";" | "|" | "->" | "*->", 2) | ("\\+", 1) | ("!", 0))
    )
}

fn check_head(clause: &Clause) -> Result<(), SyntaxError> {
    let head = clause.subject().unqualified();
    let found = match head.shape() {
        _ if is_control(head) => "goals; is the full stop before them meant as a comma?",
        Shape::Atom(_) | Shape::Compound(..) => return Ok(()),
        Shape::Variable(_) => "a variable; a name starts in lower case",
        Shape::Integer(_) | Shape::BigInteger(_) | Shape::Float(_) => "a number",
        Shape::String(_) => "a string",
        Shape::Nil => "an empty list",
    };
    let message = format!("expected a predicate's name as the head of a clause, but found {found}");
    Err(SyntaxError::new(head.span(), message))
}
