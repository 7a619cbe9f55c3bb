//! `library(clpfd)`, which a program must import.

use tilelp_constraints::finite::{Connective, Global, Node, Relation};

use super::guards::is_thorough;
use super::{Arguments, Builtin, deterministic, library, private, proper};
use crate::constraints::Aspect;
use crate::errors::Interrupt;
use crate::machine::Machine;

macro_rules! comparison {
    ($name:literal, $relation:ident, $summary:literal) => {
        deterministic($name, 2, $summary, |m, x| m.tell_comparison(x[0], Relation::$relation, x[1]))
            .logical()
    };
}

macro_rules! connective {
    ($name:literal, $connective:ident, $summary:literal) => {
        deterministic($name, 2, $summary, |m, x| {
            m.tell_formula(Node::Connect(Connective::$connective), &x[..2])
        })
        .logical()
    };
}

macro_rules! aspect {
    ($name:literal, $aspect:ident, $summary:literal) => {
        deterministic($name, 2, $summary, |m, x| m.unify_aspect(Aspect::$aspect, x[0], x[1]))
    };
}

pub(super) const FINITE_DOMAINS: &[Builtin] = &[
    comparison!("#=", Equal, "Two integer expressions are equal; any part may be unknown."),
    comparison!("#\\=", Unequal, "Two integer expressions differ."),
    comparison!("#<", Less, "The left integer expression is less than the right."),
    comparison!("#=<", AtMost, "The left integer expression is at most the right."),
    comparison!("#>", Greater, "The left integer expression is more than the right."),
    comparison!("#>=", AtLeast, "The left integer expression is at least the right."),
    deterministic("in", 2, "An integer is in a domain, such as 1..5 \\/ 8..sup.", |m, x| {
        m.tell_membership(&x[..1], x[1])
    })
    .logical(),
    deterministic("ins", 2, "Each integer of a list is in a domain.", |m, x| {
        let terms = proper(m, x[0])?;
        m.tell_membership(&terms, x[1])
    })
    .logical(),
    deterministic("#\\", 1, "A constraint does not hold.", |m, x| {
        m.tell_formula(Node::Not, &x[..1])
    })
    .logical(),
    connective!("#/\\", And, "Both constraints hold."),
    connective!("#\\/", Or, "At least one of two constraints holds."),
    connective!("#\\", Xor, "Just one of two constraints holds."),
    connective!("#==>", Implies, "The right constraint holds if the left does."),
    connective!("#<==", ImpliedBy, "The left constraint holds if the right does."),
    connective!("#<==>", Equivalent, "Both constraints hold, or neither; a variable is 1 or 0."),
    library("label", 1, "Each way to give values to a list of variables with finite domains.")
        .logical(),
    library("labeling", 2, "Like label/1, with options such as ff, down, bisect and min(Cost).")
        .logical(),
    library("indomain", 1, "Each value of a variable with a finite domain, in rising order.")
        .logical(),
    deterministic("all_different", 1, "No two integers of a list are equal.", |m, x| {
        m.tell_global(Global::AllDifferent, &[], x[0])
    })
    .logical(),
    deterministic(
        "all_distinct",
        1,
        "Like all_different/1, but it removes every value that it can.",
        |m, x| m.tell_global(Global::AllDistinct, &[], x[0]),
    )
    .logical(),
    library("sum", 3, "The sum of a list stands in a relation, such as #=, to an expression.")
        .logical(),
    library("scalar_product", 4, "Like sum/3, with a coefficient for each element.").logical(),
    library("chain", 2, "Each integer of a list stands in a relation, such as #<, to the next.")
        .logical(),
    deterministic(
        "element",
        3,
        "A position from 1, a list of integers, and its element there.",
        |m, x| m.tell_global(Global::Element, &[x[0], x[2]], x[1]),
    )
    .logical(),
    deterministic("tuples_in", 2, "Each list of integers is a row of a table.", |m, x| {
        m.tell_tables(x[0], x[1])
    })
    .logical(),
    deterministic(
        "global_cardinality",
        2,
        "A list holds just the keys of Key-Count pairs, each so often.",
        |m, x| m.tell_cardinality(x[0], x[1]),
    )
    .logical(),
    library(
        "global_cardinality",
        3,
        "Like global_cardinality/2, with the option cost(Cost, Matrix).",
    )
    .logical(),
    library("lex_chain", 1, "Each list of integers is at most the next, as words are ordered.")
        .logical(),
    deterministic(
        "circuit",
        1,
        "A list gives each position's successor in one tour of them all.",
        |m, x| m.tell_global(Global::Circuit, &[], x[0]),
    )
    .logical(),
    deterministic(
        "serialized",
        2,
        "Tasks with these starts and durations do not overlap.",
        |m, x| m.tell_serialized(x[0], x[1]),
    )
    .logical(),
    library("cumulative", 1, "Like cumulative/2, with a limit of 1.").logical(),
    library(
        "cumulative",
        2,
        "Each task(Start, Duration, End, Use, Name) runs within [limit(Limit)].",
    )
    .logical(),
    library("disjoint2", 1, "No two rectangles, such as r(X, Width, Y, Height), overlap.")
        .logical(),
    deterministic(
        "zcompare",
        3,
        "Like compare/3 on integers, any of which may be unknown.",
        |m, x| m.tell_order(x[0], x[1], x[2]),
    )
    .logical(),
    library("transpose", 2, "The rows of a matrix, and its columns."),
    deterministic("fd_var", 1, "The term is a variable that has a domain.", |m, x| {
        Ok(m.has_domain(x[0]))
    }),
    aspect!("fd_inf", Min, "The least value that a variable has left, or inf."),
    aspect!("fd_sup", Max, "The greatest value that a variable has left, or sup."),
    aspect!("fd_size", Size, "How many values a variable has left, or sup."),
    aspect!("fd_dom", Domain, "The values that a variable has left, as a domain."),
    aspect!("fd_degree", Degree, "How many constraints wait on a variable."),
    private("$fd_ask", 3, ask),
    private("$fd_choose", 4, |m, x| Ok(m.choose_variable(*x))),
    private("$fd_cumulative", 2, |m, x| m.tell_cumulative(x[0], x[1])),
    private("$fd_finite", 1, |m, x| m.expect_finite(x[0])),
    private("$fd_lexicographic", 1, |m, x| m.tell_global(Global::Lexicographic, &[], x[0])),
    private("$fd_resume", 0, |m, _| m.resume_propagation()),
];

/// `'$fd_ask'(Constraint, Effort, Reply)`, where the effort is `quick` or `thorough`.
fn ask(
    machine: &mut Machine<'_>,
    &[constraint, effort, result, _]: &Arguments,
) -> Result<bool, Interrupt> {
    let reply = machine.ask_domains(constraint, is_thorough(effort))?;
    Ok(machine.store.unify(result, reply))
}
