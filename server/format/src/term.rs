//! Lays out a term as data: on one line if it fits, or else with its parts under each other.

use pretty::DocAllocator;
use tilelp_syntax::{Fixity, LIST, Subterm};

use crate::body::Role;
use crate::cursor::{Cursor, Gap, INDENT, Laid};
use crate::operands::Operands;

/// Operators from `=` up always stand between spaces. The author decides for those below, because
/// `Key-Value` and `N - 1` are both usual.
const SPACED_PRIORITY: u16 = 700;
/// The most bytes of an element that shares its line with others in a long sequence.
const SHORT: usize = 16;

/// How a term is written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Form {
    /// A constant, a variable, or a notation with rules of its own, such as a dict.
    Atomic,
    Compound,
    List,
    Curly,
    Prefix,
    Infix,
    Postfix,
}

impl<'a> Cursor<'a> {
    /// The form of the term that starts at the next token.
    pub(crate) fn form(&self, term: Subterm<'_>) -> Form {
        let Some((name, arguments)) = term.callable() else { return Form::Atomic };
        let Some(first) = arguments.iter().next().map(Subterm::span) else { return Form::Atomic };
        let operand_leads = first.start == term.span().start || self.peek() == "(";
        match (name, arguments.len()) {
            _ if first == term.span() => Form::Atomic,
            ("[]" | "{}" | ".", 2) => Form::Atomic,
            ("dict", _) if operand_leads && term.term().notation().is_some() => Form::Atomic,
            (_, 1) if operand_leads => Form::Postfix,
            (_, 2) if operand_leads => Form::Infix,
            (LIST, 2) if self.peek() == "[" => Form::List,
            ("{}", 1) if self.peek() == "{" && self.peek_at(1) != "}" => Form::Curly,
            _ if matches!(self.peek(), "[" | "{") => Form::Atomic,
            _ if self.is_at_functor() => Form::Compound,
            _ => Form::Prefix,
        }
    }

    pub(crate) fn term(&mut self, term: Subterm<'_>) -> Laid<'a> {
        self.lay_out(term, Role::Data)
    }

    /// A term that starts at the next token, and is no control construct.
    pub(crate) fn plain(&mut self, term: Subterm<'_>, role: Role) -> Laid<'a> {
        let operand = || term.arguments().at(0);
        match self.form(term) {
            Form::Atomic => self.as_written(term),
            Form::Compound => self.compound(term),
            Form::List => self.list(term),
            Form::Curly => self.braces(operand(), role),
            Form::Prefix => {
                let negates = term.matches::<1>("\\+").is_some();
                let operator = self.take()?;
                let (gap, role) = match () {
                    () if negates => (Gap::Space, role),
                    // Declarations are often listed under their keyword.
                    () if self.is_on_new_line() => (Gap::Break, Role::Data),
                    () => (self.written_spacing(), Role::Data),
                };
                Ok(operator + (self.gap(gap) + self.lay_out(operand(), role)?).nest(INDENT))
            }
            Form::Infix => self.chain(term),
            Form::Postfix => Ok(self.term(operand())? + self.take_after(self.written_spacing())?),
        }
    }

    fn written_spacing(&self) -> Gap {
        if self.is_apart(0) { Gap::Space } else { Gap::Tight }
    }

    fn as_written(&mut self, term: Subterm<'_>) -> Laid<'a> {
        let mut doc = self.take()?;
        let mut rest = self.arena.nil();
        while self.position() < term.span().end {
            let gap = match () {
                () if term.arguments().is_empty() => Gap::Tight,
                () if self.is_on_new_line() => Gap::Break,
                () => self.written_spacing(),
            };
            rest += self.take_after(gap)?;
        }
        doc += rest.align();
        Ok(doc)
    }

    fn compound(&mut self, term: Subterm<'_>) -> Laid<'a> {
        let opening = self.take()? + self.take()?;
        let arguments: Vec<_> = term.arguments().iter().collect();
        let between = |_: &Self, pair: [Subterm<'_>; 2]| {
            if pair.into_iter().all(is_short) { Gap::Fill } else { Gap::Line }
        };
        let inside = self.gap(Gap::Tight) + self.sequence(&arguments, between)?;
        Ok(opening + (inside + self.take_after(Gap::Tight)?).align().group())
    }

    fn list(&mut self, list: Subterm<'_>) -> Laid<'a> {
        let (mut elements, mut rest) = (Vec::new(), list);
        // A cell that is written out, as in `[a|[b]]`, ends before this list does.
        while let Some([head, tail]) = rest.matches(LIST)
            && rest.span().end == list.span().end
        {
            elements.push(head);
            rest = tail;
        }
        let has_rows = (elements.array_windows())
            .any(|[one, next]| self.is_broken(one.span().end, next.span().start));
        let are_short = elements.iter().all(|&it| is_short(it));
        let opening = self.take()?;
        let mut inside = self.gap(Gap::Margin(1));
        inside += self.sequence(&elements, |cursor, _| match (has_rows, are_short) {
            // Rows of short elements may be a board or a table.
            (true, true) if cursor.is_on_new_line() => Gap::Break,
            (_, true) => Gap::Fill,
            (true, false) => Gap::Break,
            (false, false) => Gap::Line,
        })?;
        let mut doc = opening + inside.nest(2);
        if self.peek() == "|" {
            doc += self.take_after(Gap::Edge)?;
            doc += (self.gap(Gap::Margin(1)) + self.term(rest)?).nest(2);
        }
        Ok((doc + self.take_after(Gap::Edge)?).align().group())
    }

    /// Terms with commas, and after each comma the gap that `between` gives for its neighbours.
    fn sequence(
        &mut self,
        terms: &[Subterm<'_>],
        between: impl Fn(&Self, [Subterm<'_>; 2]) -> Gap,
    ) -> Laid<'a> {
        let mut doc = self.arena.nil();
        for (index, &term) in terms.iter().enumerate() {
            if index > 0 {
                doc += self.take_after(Gap::Tight)?;
                doc += self.gap(between(self, [terms[index - 1], term]));
            }
            doc += self.term(term)?;
        }
        Ok(doc)
    }

    /// A run of infix operators of one priority, such as `a + b - c`.
    fn chain(&mut self, term: Subterm<'_>) -> Laid<'a> {
        let operators = self.operators;
        let priority =
            |term: Subterm<'_>| Some(operators.get(term.callable()?.0, Fixity::Infix)?.priority);
        let own = priority(term);
        let is_spaced = own.is_none_or(|own| own >= SPACED_PRIORITY);
        let mut operands = Operands::new(term, |inner| priority(inner) == own);
        let first = operands.next(self)?;
        let (first, mut doc) = (self.term(first)?, self.arena.nil());
        while operands.remain() {
            let is_word = self.peek().starts_with(|c: char| c.is_alphabetic() || c == '\'');
            let spaced = is_spaced || is_word || self.is_apart(0) || self.is_apart(1);
            doc += self.take_after(if spaced { Gap::Space } else { Gap::Tight })?;
            doc += self.gap(if spaced { Gap::Fill } else { Gap::Tight });
            let operand = operands.next(self)?;
            doc += self.term(operand)?;
        }
        Ok((first + doc.nest(if is_spaced { INDENT } else { 0 })).align())
    }
}

fn is_short(term: Subterm<'_>) -> bool {
    term.span().range().len() <= SHORT && term.arguments().is_empty()
}
