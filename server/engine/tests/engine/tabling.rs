//! `:- table`.

use crate::fixture::check;

const GRAPH: &str = "edge(1, 2). edge(2, 3). edge(3, 1). edge(4, 1).";

#[test]
fn every_shape_of_recursion_ends() {
    for body in ["path(X, Y), edge(Y, Z)", "edge(X, Y), path(Y, Z)", "path(X, Y), path(Y, Z)"] {
        let text =
            format!(":- table path/2. path(X, Z) :- {body}. path(X, Y) :- edge(X, Y). {GRAPH}");
        check(
            &text,
            &[
                ("findall(_Y, path(4, _Y), _L), msort(_L, S)", "S = [1,2,3]"),
                ("path(1, _), findall(x, path(_, _), _L), length(_L, N), !", "N = 12"),
                ("path(1, 4)", "no answer"),
            ],
        );
    }
}

#[test]
fn tables_that_wait_on_each_other_complete_together() {
    let text = ":- table a/1, b/1. a(X) :- b(Y), Y < 5, X is Y + 1. a(0). b(X) :- a(X).";
    check(text, &[("a(5), findall(_X, b(_X), _L), msort(_L, S)", "S = [0,1,2,3,4,5]")]);
}

#[test]
fn each_call_is_solved_once() {
    let text = ":- table fib/2. fib(0, 0) :- !. fib(1, 1) :- !.
                fib(N, F) :- A is N - 1, B is N - 2, fib(A, X), fib(B, Y), F is X + Y.";
    check(text, &[("fib(100, F)", "F = 354224848179261915075")]);
}

#[test]
fn negation_works_on_a_complete_table_and_is_refused_inside_a_cycle() {
    let text = format!(
        ":- table path/2, apart/1, liar/0. path(X, Z) :- path(X, Y), edge(Y, Z). path(X, Y) :- edge(X, Y).
         apart(X) :- edge(X, _), \\+ path(1, X). liar :- \\+ liar. {GRAPH}"
    );
    let refusal = "unknown: a cut, a negation or a findall around the recursive call of a tabled predicate is not supported";
    check(&text, &[("apart(X)", "X = 4"), ("liar", refusal)]);
}

#[test]
fn an_exception_leaves_no_half_filled_table() {
    let text = ":- table t/1. t(1). t(_) :- throw(up).";
    check(text, &[("catch(t(_), A, true), catch(t(_), B, true)", "A = up, B = up")]);
}
