//! Built-in predicates that meet guarded clauses.

use crate::fixture::check;

const PROGRAM: &str = ":- guards(ask).
:- token(go/0).
p(X) :- go | X = 1.
p(X) :- go | X = 2.";

#[test]
fn a_clause_that_still_waits_is_not_counted_as_an_answer() {
    let unknown =
        "unknown: a cut, a negation or findall/3 meets a clause that has to wait for its guard go";
    check(
        PROGRAM,
        &[
            ("aggregate_all(count, p(_), 0)", unknown),
            ("distinct(X, p(X)), go, X = 2", unknown),
            ("call_nth(p(X), N), go, N = 3", unknown),
            ("go, aggregate_all(count, p(_), N)", "N = 2, go"),
            ("p(2), aggregate_all(count, member(_, [a]), N), go", "N = 1, go"),
        ],
    );
}

#[test]
fn the_clauses_that_run_in_place_of_guarded_ones_stay_hidden() {
    check(
        PROGRAM,
        &[
            (
                "clause(p(_), (_ | _))",
                "unknown: clause/2 on a predicate with guards is not supported",
            ),
            (
                "'$ask'(ask(0, h, ask, [], [], [], [ground('$answer'(5, 5, 5))], true, _), _)",
                "existence_error: '$answer'/3 is not defined",
            ),
        ],
    );
}
