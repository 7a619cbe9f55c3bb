//! Grammar rules and `=>` rules, as the plain clauses that they stand for.
//!
//! Each part of a translation has the span of the text that it comes from.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;
use tilelp_syntax::{
    Clause, LIST, Neck, NodeId, Shape, Span, Subterm, Term, TermBuilder, Variable,
};

use crate::control::Control;

/// The fact, or the term `Head :- Body`, that a grammar rule stands for.
///
/// There is none for any other clause, or for a rule with a number or an open list as a part.
/// The rule's variables come first in [`Term::variables`]; the new ones are `S0`, `S1`, … and `S`.
pub fn translate_grammar_rule(rule: &Clause) -> Option<Term> {
    let body = rule.body().filter(|_| rule.neck() == Neck::Grammar)?;
    let (head, pushback) = split(rule.head());
    let mut it = Translator::new(&rule.term);
    let span = body.span();

    // Leading terminals go in the head, where the index sees them.
    let (first, rest) = split(body);
    let is_leading = pushback.is_none() && is_terminal(first);
    let start = (!is_leading || rest.is_some()).then(|| it.position());
    let end = it.declare("S".into());
    let start = start.unwrap_or(end);
    let (input, goals) = match rest {
        None if is_leading => (it.terminals(first, end)?, None),
        Some(rest) if is_leading => (it.terminals(first, start)?, Some(it.body(rest, start, end)?)),
        _ => {
            let goals = match pushback {
                None => it.body(body, start, end)?,
                Some(list) => {
                    let middle = it.position();
                    let both = [it.body(body, start, middle)?, it.consume(list, end, middle)?];
                    it.builder.compound(",", &both, span)
                }
            };
            (it.builder.variable(start, head.span()), Some(goals))
        }
    };
    let output = it.builder.variable(end, head.span());
    let head = it.extend(head, [input, output])?;
    let whole = rule.term.root().span();
    let root = goals.map_or(head, |goals| it.builder.compound(":-", &[head, goals], whole));
    Some(it.builder.finish(root))
}

/// The term `Head :- Body` for a `=>` rule. The last rule raises the error that none matches.
pub(super) fn translate_single_sided(rule: &Clause, is_last: bool) -> Option<Term> {
    let body = rule.body().filter(|_| rule.neck() == Neck::SingleSided)?;
    let (pattern, guard) = split(rule.head());
    let (name, arguments) = pattern.callable()?;
    let (mut it, span) = (Translator::new(&rule.term), pattern.span());
    let given: Vec<_> = (1..=arguments.len()).map(|at| it.declare(format!("Arg{at}"))).collect();
    let call = |it: &mut Translator<'_>| {
        let arguments: Vec<_> = given.iter().map(|&one| it.builder.variable(one, span)).collect();
        match arguments[..] {
            [] => it.builder.atom(name, span),
            _ => it.builder.compound(name, &arguments, span),
        }
    };
    let head = call(&mut it);
    let mut goals = it.matching(arguments.iter().zip(given.iter().copied()));
    goals.extend(guard.map(|guard| it.copy(guard)));
    let goals = if is_last {
        let branch = [it.conjunction(goals, span), it.copy(body)];
        let culprit = [it.builder.atom("matching_rule", span), call(&mut it)];
        let context = it.builder.declare("_");
        let builder = &mut it.builder;
        let parts =
            [builder.compound("existence_error", &culprit, span), builder.variable(context, span)];
        let ball = builder.compound("error", &parts, span);
        let branches =
            [builder.compound("->", &branch, span), builder.compound("throw", &[ball], span)];
        builder.compound(";", &branches, span)
    } else {
        goals.extend([it.builder.atom("!", span), it.copy(body)]);
        it.conjunction(goals, span)
    };
    let root = it.builder.compound(":-", &[head, goals], rule.term.root().span());
    Some(it.builder.finish(root))
}

fn split(term: Subterm<'_>) -> (Subterm<'_>, Option<Subterm<'_>>) {
    term.matches(",").map_or((term, None), |[first, rest]| (first, Some(rest)))
}

fn is_terminal(term: Subterm<'_>) -> bool {
    matches!(term.shape(), Shape::Nil | Shape::String(_)) || term.matches::<2>(LIST).is_some()
}

pub(super) struct Translator<'t> {
    pub(super) builder: TermBuilder,
    variables: Vec<Variable>,
    names: FxHashSet<&'t str>,
    positions: usize,
}

enum Task<'t> {
    /// Translates a part that leads from one position in the input to another.
    Part(Subterm<'t>, Variable, Variable),
    /// Makes two positions the same.
    Stay(Span, Variable, Variable),
    /// Joins so many of the last goals.
    Join(&'t str, usize, Span),
}

impl<'t> Translator<'t> {
    pub(super) fn new(term: &'t Term) -> Self {
        let mut builder = TermBuilder::default();
        let variables = term.variables().iter().map(|it| builder.declare(it.clone())).collect();
        let names = term.variables().iter().map(|it| it.as_str()).collect();
        Self { builder, variables, names, positions: 0 }
    }

    pub(super) fn declare(&mut self, mut name: String) -> Variable {
        while self.names.contains(name.as_str()) {
            name.push('_');
        }
        self.builder.declare(name)
    }

    fn position(&mut self) -> Variable {
        self.positions += 1;
        self.declare(format!("S{}", self.positions - 1))
    }

    fn body(&mut self, body: Subterm<'t>, from: Variable, to: Variable) -> Option<NodeId> {
        let (mut tasks, mut goals) = (vec![Task::Part(body, from, to)], Vec::new());
        while let Some(task) = tasks.pop() {
            let goal = match task {
                Task::Part(part, from, to) => match self.plan(part, from, to, &mut tasks) {
                    Some(leaf) => self.leaf(leaf, from, to, &mut tasks)?,
                    None => continue,
                },
                Task::Stay(span, from, to) => {
                    let sides = [from, to].map(|it| self.builder.variable(it, span));
                    self.builder.compound("=", &sides, span)
                }
                Task::Join(name, arity, span) => {
                    let parts = goals.split_off(goals.len() - arity);
                    self.builder.compound(name, &parts, span)
                }
            };
            goals.push(goal);
        }
        goals.pop()
    }

    /// Adds the tasks for a control construct, or gives back a part that holds no other.
    fn plan(
        &mut self,
        part: Subterm<'t>,
        from: Variable,
        to: Variable,
        tasks: &mut Vec<Task<'t>>,
    ) -> Option<Subterm<'t>> {
        let span = part.span();
        match part.callable().filter(|_| Control::of(part).is_some()) {
            Some(("\\+", inner)) => tasks.extend([
                Task::Join(",", 2, span),
                Task::Stay(span, from, to),
                Task::Join("\\+", 1, span),
                Task::Part(inner.at(0), from, self.builder.declare("_")),
            ]),
            Some((name, sides)) if sides.len() == 2 => {
                let is_choice = matches!(name, ";" | "|");
                let middle = (!is_choice).then(|| self.position());
                tasks.extend([
                    Task::Join(if is_choice { ";" } else { name }, 2, span),
                    Task::Part(sides.at(1), middle.unwrap_or(from), to),
                    Task::Part(sides.at(0), from, middle.unwrap_or(to)),
                ]);
            }
            _ => return Some(part),
        }
        None
    }

    fn leaf(
        &mut self,
        part: Subterm<'t>,
        from: Variable,
        to: Variable,
        tasks: &mut Vec<Task<'t>>,
    ) -> Option<NodeId> {
        let span = part.span();
        if is_terminal(part) {
            return self.consume(part, from, to);
        }
        if let Some([goal]) = part.matches("{}").or(part.matches::<0>("!").map(|_| [part])) {
            tasks.extend([Task::Join(",", 2, span), Task::Stay(span, from, to)]);
            return Some(self.copy(goal));
        }
        let ends = [from, to].map(|it| self.builder.variable(it, span));
        if part.matches::<0>("{}").is_some() {
            Some(self.builder.compound("=", &ends, span))
        } else if matches!(part.shape(), Shape::Variable(_)) || part.matches::<2>(":").is_some() {
            let body = self.copy(part);
            Some(self.builder.compound("phrase", &[body, ends[0], ends[1]], span))
        } else {
            self.extend(part, ends)
        }
    }

    /// `From = [Terminals… | To]`
    fn consume(&mut self, list: Subterm<'t>, from: Variable, to: Variable) -> Option<NodeId> {
        let sides = [self.builder.variable(from, list.span()), self.terminals(list, to)?];
        Some(self.builder.compound("=", &sides, list.span()))
    }

    /// `[Terminals… | Rest]`
    fn terminals(&mut self, mut list: Subterm<'t>, rest: Variable) -> Option<NodeId> {
        let (span, mut elements) = (list.span(), Vec::new());
        if let Shape::String(text) = list.shape() {
            elements.extend(text.chars().map(|it| self.builder.integer(it as i64, span)));
        } else {
            while !matches!(list.shape(), Shape::Nil) {
                let [element, tail] = list.matches(LIST)?;
                elements.push(self.copy(element));
                list = tail;
            }
        }
        let rest = self.builder.variable(rest, span);
        Some(
            elements.iter().rfold(rest, |tail, &it| self.builder.compound(LIST, &[it, tail], span)),
        )
    }

    fn extend(&mut self, nonterminal: Subterm<'t>, ends: [NodeId; 2]) -> Option<NodeId> {
        let (name, arguments) = nonterminal.callable()?;
        let arguments: Vec<_> = arguments.iter().map(|it| self.copy(it)).chain(ends).collect();
        Some(self.builder.compound(name, &arguments, nonterminal.span()))
    }

    /// The goals that match each pattern with a value, and bind no variable of the values.
    fn matching(&mut self, pairs: impl Iterator<Item = (Subterm<'t>, Variable)>) -> Vec<NodeId> {
        let mut pending: VecDeque<_> = pairs.collect();
        let (mut goals, mut seen) = (Vec::new(), FxHashSet::default());
        while let Some((pattern, value)) = pending.pop_front() {
            let span = pattern.span();
            let (test, shape) = match pattern.shape() {
                Shape::Variable(it) if seen.insert(it) => ("=", self.copy(pattern)),
                Shape::Compound(name, arguments) => {
                    let value = self.builder.variable(value, span);
                    goals.push(self.builder.compound("nonvar", &[value], span));
                    let mut parts = Vec::new();
                    for argument in arguments.iter() {
                        let part = self.builder.declare("_");
                        parts.push(self.builder.variable(part, argument.span()));
                        pending.push_back((argument, part));
                    }
                    ("=", self.builder.compound(name, &parts, span))
                }
                _ => ("==", self.copy(pattern)),
            };
            let value = self.builder.variable(value, span);
            goals.push(self.builder.compound(test, &[value, shape], span));
        }
        goals
    }

    pub(super) fn conjunction(&mut self, goals: Vec<NodeId>, span: Span) -> NodeId {
        let joined = goals
            .into_iter()
            .rev()
            .reduce(|rest, first| self.builder.compound(",", &[first, rest], span));
        joined.unwrap_or_else(|| self.builder.atom("true", span))
    }

    pub(super) fn copy(&mut self, term: Subterm<'t>) -> NodeId {
        let (builder, mut done) = (&mut self.builder, Vec::new());
        for part in term.descendants().collect::<Vec<_>>().into_iter().rev() {
            let span = part.span();
            let node = match part.shape() {
                Shape::Variable(it) => builder.variable(self.variables[it.index()], span),
                Shape::Compound(name, arguments) => {
                    let parts: Vec<_> = done.drain(done.len() - arguments.len()..).rev().collect();
                    builder.compound(name, &parts, span)
                }
                _ => builder.constant(part, span),
            };
            done.push(node);
        }
        done[0]
    }
}
