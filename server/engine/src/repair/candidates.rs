//! The edits that mend the slips which people often make.

use std::collections::BTreeSet;

use ropey::Rope;
use tilelp_syntax::{ItemKind, LIST, Located, Printer, Shape, Span, Subterm, Term, quote};

use super::Fix;
use crate::arithmetic::Function;
use crate::builtins::Builtin;
use crate::control::Control;
use crate::{Definition, Program};

/// How many nodes of one item are looked at.
const MOST_NODES: usize = 2000;
/// The most arguments of a call in which swaps are tried.
const MOST_SWAPPED: usize = 5;
/// How many goals a test is tried after.
const FURTHEST_MOVE: usize = 8;

pub(super) struct Candidates<'a> {
    program: &'a Program,
    text: &'a Rope,
    /// Every name in the file or built in, with its arity.
    names: BTreeSet<(usize, &'a str)>,
    /// The offset of the item in hand.
    offset: u32,
    fixes: Vec<Fix>,
}

impl<'a> Candidates<'a> {
    pub(super) fn new(program: &'a Program, text: &'a Rope) -> Self {
        let written = program.terms().flat_map(Term::nodes).filter_map(Subterm::callable);
        let built_in =
            Builtin::all().filter(|it| !it.name.starts_with('$')).map(|it| (it.arity, it.name));
        let names =
            written.map(|(name, arguments)| (arguments.len(), name)).chain(built_in).collect();
        Self { program, text, names, offset: 0, fixes: Vec::new() }
    }

    /// The likeliest kinds of slip first, and within a kind the order of `suspects`.
    pub(super) fn over(mut self, suspects: &[Located<'_>]) -> Vec<Fix> {
        let anywhere =
            [Self::near_name, Self::bar_for_comma, Self::other_quotes, Self::other_operator];
        for mend in anywhere {
            for (offset, term, _) in suspects.iter().filter_map(|it| parts(*it)) {
                self.offset = offset;
                term.descendants().take(MOST_NODES).for_each(|node| mend(&mut self, node));
            }
        }
        for mend in [Self::later_test, Self::swapped_arguments] {
            for (offset, _, body) in suspects.iter().filter_map(|it| parts(*it)) {
                self.offset = offset;
                body.into_iter().for_each(|body| mend(&mut self, body));
            }
        }
        self.fixes
    }

    fn near_name(&mut self, node: Subterm<'_>) {
        let Some((name, arguments)) = node.callable() else { return };
        let written = quote(name);
        if !self.source(node.span()).starts_with(&*written) {
            return;
        }
        let span = Span::new(node.span().start, node.span().start + written.len() as u32);
        let is_near = |other: &&str| super::is_near_miss(name, other);
        let same_arity = self.names.range((arguments.len(), "")..(arguments.len() + 1, ""));
        for other in same_arity.map(|&(_, other)| other).filter(is_near).take(4).collect::<Vec<_>>()
        {
            self.offer(
                format!("Change {written} to {}", quote(other)),
                [(span, quote(other).into())],
            );
        }
    }

    /// `[H, T]` for `[H|T]`.
    fn bar_for_comma(&mut self, node: Subterm<'_>) {
        if let Some([head, tail]) = node.matches(LIST)
            && let Some([last, end]) = tail.matches(LIST)
            && matches!((last.shape(), end.shape()), (Shape::Variable(_), Shape::Nil))
        {
            let gap = Span::new(head.span().end, last.span().start);
            if self.source(gap).trim() == "," {
                self.offer(
                    format!("Change [{head}, {last}] to [{head}|{last}]"),
                    [(gap, "|".into())],
                );
            }
        }
    }

    /// A string for an atom.
    fn other_quotes(&mut self, node: Subterm<'_>) {
        if let Shape::String(text) = node.shape() {
            self.offer(
                format!("Change the string {node} to the atom {}", quote(text)),
                [(node.span(), quote(text).into())],
            );
        }
    }

    /// `=` for `is`, and `is` for `=` or `=:=`.
    fn other_operator(&mut self, node: Subterm<'_>) {
        let is_sum = |term: Subterm<'_>| {
            term.callable().is_some_and(|(name, it)| {
                !it.is_empty() && Function::named(name, it.len()).is_some()
            })
        };
        let (old, new, [left, right]) = match (node.matches("="), node.matches("is")) {
            (Some(sides @ [left, _]), _) if is_sum(left) => ("=", "=:=", sides),
            (Some(sides @ [_, right]), _) if is_sum(right) => ("=", "is", sides),
            (_, Some(sides @ [left, _])) if is_sum(left) => ("is", "=:=", sides),
            (_, Some(sides @ [_, right])) if !is_sum(right) => ("is", "=", sides),
            _ => return,
        };
        let gap = Span::new(left.span().end, right.span().start);
        let between = self.source(gap);
        if let Some((before, after)) = between.split_once(old) {
            let title = format!("Change {old} to {new} in {}", self.excerpt(node));
            self.offer(
                title,
                [(gap, format!("{} {new} {}", before.trim_end(), after.trim_start()))],
            );
        }
    }

    /// Moves a test or a negation past the goals that follow it, keeping the layout between them.
    fn later_test(&mut self, body: Subterm<'_>) {
        let goals: Vec<_> = body.operands(",").take(MOST_NODES).collect();
        for (position, &test) in goals.iter().enumerate() {
            let is_test = matches!(Control::of(test), Some(Control::Not(_)))
                || test
                    .indicator()
                    .and_then(|it| self.program.builtin(&it))
                    .is_some_and(Builtin::needs_values);
            for last in (position + 1..goals.len()).take(if is_test { FURTHEST_MOVE } else { 0 }) {
                let moved = goals[position + 1..=last].iter().chain([&test]);
                let edits = goals[position..=last].iter().zip(moved);
                let edits: Vec<_> =
                    edits.map(|(old, new)| (old.span(), self.operand(*new))).collect();
                self.offer(format!("Move {} later", self.excerpt(test)), edits);
            }
        }
    }

    fn swapped_arguments(&mut self, body: Subterm<'_>) {
        for call in self.program.calls(body).into_iter().take(MOST_NODES) {
            let arguments: Vec<_> = call.term.arguments().iter().collect();
            let is_relation = match self.program.definition(&call.predicate) {
                Definition::BuiltIn { .. } => {
                    self.program.builtin(&call.predicate).is_some_and(Builtin::is_library)
                }
                definition => definition == Definition::Static,
            };
            for second in
                (1..arguments.len()).filter(|_| is_relation && arguments.len() <= MOST_SWAPPED)
            {
                for first in 0..second {
                    let (left, right) = (arguments[first], arguments[second]);
                    let title = format!(
                        "Swap {} and {} in the call of {}",
                        self.excerpt(left),
                        self.excerpt(right),
                        call.predicate
                    );
                    self.offer(
                        title,
                        [(left.span(), self.operand(right)), (right.span(), self.operand(left))],
                    );
                }
            }
        }
    }

    fn offer(&mut self, title: String, edits: impl IntoIterator<Item = (Span, String)>) {
        let edits =
            edits.into_iter().map(|(span, text)| (span.shifted(self.offset), text)).collect();
        self.fixes.push(Fix { title, edits });
    }

    /// Nothing for a span that the reader made up, as inside a list of codes.
    fn source(&self, span: Span) -> String {
        let range = span.shifted(self.offset).range();
        let slice = (range.start <= range.end).then(|| self.text.get_byte_slice(range));
        slice.flatten().map_or(String::new(), String::from)
    }

    /// A term's text, with the brackets that it needs wherever it is moved to.
    fn operand(&self, term: Subterm<'_>) -> String {
        let text = self.source(term.span());
        let binds_loosely = matches!(
            Control::of(term),
            Some(Control::And(..) | Control::Or(..) | Control::If { .. })
        );
        if binds_loosely { format!("({text})") } else { text }
    }

    fn excerpt(&self, term: Subterm<'_>) -> String {
        Printer::new(self.program.source().operators()).spaced().limit(40).print(term)
    }
}

/// An item's offset, its whole term, and its body.
fn parts(item: Located<'_>) -> Option<(u32, Subterm<'_>, Option<Subterm<'_>>)> {
    match &item.item.kind {
        ItemKind::Clause(clause) => Some((item.offset, clause.term.root(), clause.body())),
        ItemKind::Goal(goal) => Some((item.offset, goal.term.root(), Some(goal.term.root()))),
        _ => None,
    }
}
