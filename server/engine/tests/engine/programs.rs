//! What a file defines, and when a failure in it proves nothing.

use tilelp_engine::Definition;
use tilelp_syntax::{Edit, Indicator};

use crate::fixture::{check, limits, outcome, program, show};

#[test]
fn a_definition_replaces_a_built_in_for_the_file_alone() {
    let text = "a < b. member(own, _). t(X, Y) :- X < Y.";
    check(
        text,
        &[
            ("t(X, Y)", "X = a, Y = b"),
            ("member(X, [1])", "X = own"),
            ("between(1, 2, N)", "N = 1 ; N = 2"),
        ],
    );
}

#[test]
fn what_is_missing_is_told_apart() {
    let program = program(":- dynamic seen/1.\np.\nhalf(X :- .\n");
    let definition = |name, arity| program.definition(&Indicator::new(name, arity));
    assert_eq!(definition("p", 0), Definition::Static);
    assert_eq!(definition("seen", 1), Definition::Dynamic);
    assert_eq!(definition("shell", 1), Definition::Unsupported);
    assert_eq!(definition("half", 1), Definition::Uncertain);
    assert_eq!(definition("p", 1), Definition::Undefined);
    check(
        "",
        &[
            ("nope", "existence_error: nope/0 is not defined"),
            ("shell(ls)", "unknown: shell/1 is not supported"),
        ],
    );
}

#[test]
fn a_failure_that_may_rest_on_a_broken_clause_is_unknown() {
    let doubt = "unknown: a clause with a syntax error may belong to q/1";
    check(
        "p(X) :- q(X).\nq(a).\nq(b c).\nr(a).\n",
        &[("p(b)", doubt), ("p(X)", &format!("X = a ; {doubt}")), ("r(b)", "no answer")],
    );
}

#[test]
fn a_failure_that_may_rest_on_what_was_not_loaded_or_run_is_unknown() {
    check(
        ":- use_module(other).",
        &[("p", "unknown: p/0 may be defined in a file that is not loaded")],
    );
    check(":- use_module(library(lists)).", &[("p", "existence_error: p/0 is not defined")]);
    check(
        ":- include(more).\np(a).",
        &[("p(b)", "unknown: a file that the program loads was not read")],
    );
    check(":- dynamic p/1.", &[("p(_)", "no answer")]);
    check(
        ":- dynamic p/1.\n:- initialization(setup).",
        &[("p(_)", "unknown: a directive may add clauses to p/1, and directives do not run")],
    );
}

#[test]
fn a_file_that_only_running_would_load_may_define_anything() {
    let texts =
        [":- initialization(consult(facts)).", "main :- ensure_loaded(facts).", "?- [facts]."];
    for text in texts {
        check(text, &[("p", "unknown: p/0 may be defined in a file that is not loaded")]);
    }
}

#[test]
fn a_flag_that_is_not_obeyed_leaves_failures_and_errors_unknown() {
    let unknown = "unknown: the flag prefer_rationals is not supported";
    let text = ":- set_prolog_flag(prefer_rationals, true).";
    check(text, &[("X is 1 / 3, \\+ float(X)", unknown), ("_ is 1 / 0.0", unknown)]);
}

#[test]
fn an_error_has_a_context() {
    check("", &[("catch(_ is 1 / 0, error(_, C), true)", "C = context(_A,_B)")]);
}

#[test]
fn no_program_can_name_the_machines_own_predicates() {
    check(
        "'$and'(_, _) :- fail.",
        &[("X = 1, true", "X = 1"), ("'$cut'(0)", "unknown: '$cut'/1 is not supported")],
    );
}

#[test]
fn an_edit_reaches_the_clauses_that_were_compiled_before_it() {
    let mut text = String::from("t(X) :- p(X), X > 1.\np(1).\np(2).\n");
    let mut current = program(&text);
    for (added, expected) in [("", "X = 2"), ("p(3).\n", "X = 2 ; X = 3"), ("1 > 1.\n", "X = 1")] {
        let end = text.len() as u32;
        text += added;
        let edit = Edit { start: end, old_end: end, new_end: text.len() as u32 };
        current = current.update(current.source().edit(&text.as_str().into(), edit));
        assert_eq!(show(&current, &outcome(&current, "t(X)", &limits())), expected);
    }
}
