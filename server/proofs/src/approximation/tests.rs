use tilelp_syntax::Indicator;

use crate::ApproximationError;
use crate::fixture::{approximate, horn, is_proved};

const PROGRAM: &str = "
    nat(0).
    nat(s(N)) :- nat(N).
    colour(red).
    colour(green).
    sign(X, S) :- ( X < 0 -> S = minus ; X > 0 -> S = plus ; S = zero ).
    first(a) :- !.
    first(b).
    count([], 0).
    count([_|T], N) :- count(T, M), N is M + 1.
    climb(N, N).
    climb(N, Top) :- M is N + 1, climb(M, Top).
";

#[track_caller]
fn check_proved(goals: &[&str]) {
    for goal in goals {
        assert!(is_proved(PROGRAM, goal), "not proved: {goal}");
    }
}

/// Each goal has an answer in SWI-Prolog.
#[track_caller]
fn check_not_proved(goals: &[&str]) {
    for goal in goals {
        assert!(!is_proved(PROGRAM, goal), "false alarm: {goal}");
    }
}

#[test]
fn control_constructs_keep_what_their_branches_need() {
    check_proved(&[
        "nat(_), fail",
        "nat(X), throw(X)",
        "sign(_, unknown)",
        "first(c)",
        "(colour(X) ; nat(X)), X = blue",
        "(colour(X) *-> nat(X) ; fail)",
        "once(colour(blue))",
        "call(colour, blue)",
        "call(call, call(',', nat(X)), colour(X))",
        "catch(colour(X), _, X = none), X = blue",
    ]);
    check_not_proved(&[
        "first(b)",
        "sign(0, zero)",
        "\\+ colour(blue)",
        "\\+ \\+ X = a, X = b",
        "(fail -> fail ; true)",
        "G = colour(red), G",
        "G = colour, call(G, red)",
        "catch(throw(up), X, true), X = up",
        "forall(fail, fail)",
        "ignore(fail)",
        "user:colour(red)",
    ]);
}

#[test]
fn a_computed_number_is_no_other_term_but_may_be_any_number() {
    check_proved(&["count(_, s(_))", "count(_, two)", "X is 1 + 2, X = 1 + 2", "climb(0, top)"]);
    check_not_proved(&[
        "count(_, 7)",
        "climb(0, 100000000000)",
        "X is 1 - 1, nat(X)",
        "X is 1 / 2, X = 0.5",
        "X is 2 ** 70, X = 1180591620717411303424",
        "X is 3 * 4, integer(X)",
        "X is pi, float(X)",
        "X = 1 + 2, X > 2",
    ]);
}

#[test]
fn type_tests_admit_terms_that_the_program_never_mentions() {
    check_proved(&[
        "colour(X), number(X)",
        "nat(X), atom(X)",
        "colour(X), compound(X)",
        "length(L, _), nat(L)",
        "atom(X), string(X)",
        "msort([_|T], T)",
    ]);
    check_not_proved(&[
        "atom_concat(a, b, X), atom(X)",
        "atom_string(a, X), string(X), atomic(X)",
        "functor(X, f, 3), compound(X), callable(X)",
        "functor(X, s, 1), nat(X)",
        "X =.. [s, 0], nat(X)",
        "atomic([])",
        "var(X), X = a",
        "sort([a, a], [a])",
    ]);
}

#[test]
fn comparisons_of_terms() {
    check_proved(&["X = f(X)", "nat(X), X == red", "nat(X), s(X) \\= s(X)", "dif(a, a)"]);
    check_not_proved(&[
        "X \\== Y, X = Y",
        "a \\= b",
        "0.0 \\== -0.0",
        "f(_) \\== f(_)",
        "1 \\= 1.0",
    ]);
}

#[test]
fn collected_solutions_are_copies() {
    check_proved(&[
        "findall(X, colour(X), [_, blue|_])",
        "findall(X, colour(X), none)",
        "setof(X, Y^(colour(X), nat(Y)), [])",
    ]);
    check_not_proved(&[
        "findall(X, colour(X), [red, green]), X = blue",
        "findall(X, fail, [])",
        "findall(X, true, [a]), X = b",
        "bagof(X-Y, (X = a ; Y = b), [a-c, d-b])",
    ]);
}

#[test]
fn the_users_definition_replaces_a_built_in() {
    assert!(!is_proved("atom(f(_)).", "atom(f(x))"));
    assert!(!is_proved("X is X.", "a is a"));
    assert!(!is_proved("call(_, _). p(a).", "call(p, b)"));
    assert!(is_proved("atom(f(_)).", "atom(x)"));
}

#[test]
fn an_open_predicate_succeeds_with_anything() {
    assert!(!is_proved("open_fact(a).", "open_fact(b)"));
    assert!(is_proved("p(a).", "open_fact(X), p(f(X))"));
}

#[test]
fn changing_a_term_in_place_is_refused() {
    let refusal = |goal| approximate("set(T) :- nb_setarg(1, T, b).", goal).err();
    let direct = ApproximationError::Destructive(Indicator::new("nb_setarg", 3));
    assert_eq!(refusal("T = f(a), (set(T), fail ; T = f(b))"), Some(direct));
    for hidden in ["\\+ \\+ set(T)", "G = set(T), G", "maplist(set, [T])", "open_rule(T)"] {
        assert_eq!(refusal(hidden), Some(ApproximationError::MaybeDestructive), "{hidden}");
    }
    let in_goal = approximate("", "G = setarg(1, _, b), G").err();
    assert_eq!(in_goal, Some(ApproximationError::MaybeDestructive));
    assert_eq!(refusal("a = b"), None);
}

#[test]
fn disjunctions_are_not_multiplied_out() {
    let goal = "(X = a ; X = b), ".repeat(40) + "X = c";
    assert_eq!(horn("", &goal).0.clauses.len(), 82);
    assert!(is_proved("", &goal));
}

#[test]
fn only_what_the_goal_reaches_is_covered() {
    assert_eq!(horn(PROGRAM, "nat(_)").0.clauses.len(), 3);
}
