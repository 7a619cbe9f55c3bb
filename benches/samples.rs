//! Large programs of two shapes. Each has one goal, which rests on a fact in its middle.

use std::fmt::Write;

pub(crate) struct Sample {
    pub(crate) text: String,
    /// It binds `R`.
    pub(crate) goal: String,
    /// The line of that fact, from 0, and the column of its first argument, which is `key`.
    pub(crate) fact: (u32, u32),
}

/// What a shape is called, and its program of so many clauses.
pub(crate) type Shape = (&'static str, fn(usize) -> Sample);

pub(crate) const SHAPES: [Shape; 2] =
    [("many predicates", many_predicates), ("one predicate", one_predicate)];

fn many_predicates(clauses: usize) -> Sample {
    let (mut text, groups) = (String::new(), clauses / 5);
    for group in 0..groups {
        let (key, other) =
            (if group == groups / 2 { "key".into() } else { format!("a{group}") }, group / 2);
        _ = write!(
            text,
            "% The stock of shop {group}.\n\
             item_{group}({key}, 1).\nitem_{group}(b{group}, 2).\n\n\
             size_{group}([], 0).\n\
             size_{group}([_|Rest], N) :-\n    size_{group}(Rest, M),\n    N is M + 1.\n\n\
             order_{group}(Item, N) :-\n    item_{group}(Item, Count),\n    size_{other}([Item, Count], N).\n\n"
        );
    }
    Sample::new(text, &format!("order_{}(key, R)", groups / 2))
}

fn one_predicate(clauses: usize) -> Sample {
    let mut text = String::from("two_steps(From, To) :- edge(From, Via), edge(Via, To).\n");
    for node in 0..clauses {
        let from = if node == clauses / 2 { "key".into() } else { format!("n{node}") };
        _ = writeln!(text, "edge({from}, n{}).", node * 7919 % (clauses / 5));
    }
    Sample::new(text, "two_steps(key, R)")
}

impl Sample {
    fn new(text: String, goal: &str) -> Self {
        let found = (0..)
            .zip(text.lines())
            .find_map(|(number, line)| Some((number, line.find("(key,")? as u32 + 1)));
        let fact = found.expect("each shape has the fact");
        Self { text: format!("{text}%?- {goal}.\n"), goal: goal.into(), fact }
    }
}
