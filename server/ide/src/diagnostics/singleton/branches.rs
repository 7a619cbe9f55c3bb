//! Finds the occurrences of variables that share a binding with no other, on any path of a clause.

use rustc_hash::FxHashMap;
use tilelp_syntax::{Clause, Neck, Shape, Span, Subterm};

/// An occurrence that nothing binds before it, and whose binding nothing sees.
#[derive(Clone, Copy, Debug)]
pub(super) struct Lone {
    pub(super) span: Span,
    /// Where the innermost `\+` around it ends.
    pub(super) negation: Option<u32>,
}

/// Each variable of a part of a clause, by its index, with its lone occurrences in that part.
type Variables = FxHashMap<usize, Vec<Lone>>;

enum Task<'t> {
    Visit {
        goal: Subterm<'t>,
        negation: Option<u32>,
    },
    /// Joins the last two parts. In a sequence, the second starts at this offset.
    Join {
        sequence: Option<u32>,
    },
}

/// Nothing, unless the body has a disjunction or a negation.
pub(super) fn lone_occurrences(clause: &Clause) -> Variables {
    let branches = |it: Subterm<'_>| matches!(it.callable(), Some((";" | "|" | "\\+", _)));
    let Some(body) = clause.body().filter(|_| clause.term.nodes().any(branches)) else {
        return Variables::default();
    };
    let is_grammar = clause.neck() == Neck::Grammar;
    let mut parts = vec![variables(clause.head(), None)];
    let mut tasks = vec![
        Task::Join { sequence: Some(body.span().start) },
        Task::Visit { goal: body, negation: None },
    ];
    while let Some(task) = tasks.pop() {
        let (goal, negation) = match task {
            Task::Visit { goal, negation } => (goal, negation),
            Task::Join { sequence } => {
                let (second, first) = (parts.pop(), parts.pop());
                parts.extend(first.zip(second).map(|(a, b)| join(a, b, sequence)));
                continue;
            }
        };
        let arguments = goal.arguments();
        let visit = |index| Task::Visit { goal: arguments.at(index), negation };
        match (goal.callable().map_or("", |it| it.0), arguments.len(), is_grammar) {
            ("," | "->" | "*->", 2, _) => {
                let sequence = Some(arguments.at(1).span().start);
                tasks.extend([Task::Join { sequence }, visit(1), visit(0)]);
            }
            (";", 2, _) | ("|", 2, true) => {
                tasks.extend([Task::Join { sequence: None }, visit(1), visit(0)]);
            }
            ("\\+", 1, _) => {
                tasks.push(Task::Visit { goal: arguments.at(0), negation: Some(goal.span().end) });
            }
            ("{}", 1, true) => tasks.push(visit(0)),
            _ => parts.push(variables(goal, negation)),
        }
    }
    parts.pop().unwrap_or_default()
}

fn variables(goal: Subterm<'_>, negation: Option<u32>) -> Variables {
    let mut found = Variables::default();
    for term in goal.descendants() {
        if let Shape::Variable(variable) = term.shape() {
            let lone = || vec![Lone { span: term.span(), negation }];
            found.entry(variable.index()).and_modify(Vec::clear).or_insert_with(lone);
        }
    }
    found
}

/// The smaller part is moved into the larger, so that a long body costs `n log n`.
fn join(first: Variables, second: Variables, sequence: Option<u32>) -> Variables {
    let is_first_larger = first.len() >= second.len();
    let (mut larger, smaller) = if is_first_larger { (first, second) } else { (second, first) };
    for (variable, mut theirs) in smaller {
        let Some(ours) = larger.get_mut(&variable) else {
            larger.insert(variable, theirs);
            continue;
        };
        let keeps_ours = sequence.map_or(ours.len() >= theirs.len(), |_| is_first_larger);
        if !keeps_ours {
            std::mem::swap(ours, &mut theirs);
        }
        match sequence {
            Some(start) => ours.retain(|it| it.negation.is_some_and(|end| end <= start)),
            None => ours.append(&mut theirs),
        }
    }
    larger
}
