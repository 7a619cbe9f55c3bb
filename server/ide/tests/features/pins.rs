use tilelp_ide::PinStatus;

use crate::fixture::{CLIMB, FAR, snapshot, solve};

fn status(goal: &str, pinned: &str) -> PinStatus {
    let program = "c(red).\nc(green).\nnat(0).\nnat(s(N)) :- nat(N).\n\
                   l(X) :- l(X).\nl(a).\nl(b).\n";
    let snapshot = snapshot(&format!("{program}{CLIMB}?- {goal}.\n{pinned}\n"));
    solve(&snapshot.goals().next().unwrap()).pin().expect("nothing is pinned")
}

#[track_caller]
fn holds(goal: &str, pinned: &str) {
    assert_eq!(status(goal, pinned), PinStatus::Passed);
}

#[track_caller]
fn fails(goal: &str, pinned: &str, why: &str) {
    assert_eq!(status(goal, pinned), PinStatus::Failed(why.into()));
}

#[test]
fn answers_are_compared_in_order() {
    holds("c(X)", "%@ X = red ;\n%@ X = green.");
    holds("c(X)", "%@ X = 'red' ; X = green ; false.");
    holds("c(X)", "   X = red\n;  X = green.");
    fails("c(X)", "%@ X = green ; X = red.", "answer 1 is X = red, not X = green");
    fails("c(X)", "%@ X = red.", "the answer X = green is not pinned");
    fails("c(X)", "%@ X = red ; X = green ; X = red.", "the goal does not give X = red");
}

#[test]
fn true_and_false() {
    holds("c(red)", "%@ true.");
    holds("c(_)", "%@ true ; true.");
    holds("c(blue)", "%@ false.");
    fails("c(red)", "%@ false.", "the answer true is not pinned");
    fails("c(blue)", "%@ true.", "the goal does not give true");
    fails("c(X)", "%@ true ; true.", "answer 1 is X = red, not true");
}

#[test]
fn variables_may_be_renamed_but_not_merged_or_split() {
    holds("X = f(_, _)", "%@ X = f(_G1, _G2).");
    holds("X = f(Y), Z = Y", "%@ Z = Y, X = f(Z).");
    holds("X = Y", "%@ X = _A, Y = _A.");
    holds("X = a, Y = a", "%@ X = Y, Y = a.");
    fails("X = f(_, _)", "%@ X = f(_A, _A).", "answer 1 is X = f(_, _), not X = f(_A, _A)");
    fails("X = f(Y)", "%@ X = f(_).", "answer 1 is X = f(Y), not X = f(_)");
    fails("X = Y", "%@ true.", "answer 1 is X = Y, not true");
    fails("X = f(a)", "%@ X = f(X).", "answer 1 is X = f(a), not X = f(X)");
    fails("X = 1", "%@ X = 1.0.", "answer 1 is X = 1, not X = 1.0");
}

#[test]
fn a_hidden_variable_counts_only_when_it_is_given_a_value() {
    holds("_A = 1, X = f(Y, Y), _B = Y", "%@ X = f(_A, _A), Y = _A.");
    holds("_A = 1", "%@ _A = 1.");
    assert!(matches!(status("_A = 1", "%@ _A = 2."), PinStatus::Failed(_)));
}

#[test]
fn an_ellipsis_leaves_the_rest_unchecked() {
    for end in ["...", "... .", "....", "…"] {
        holds("nat(N)", &format!("%@ N = 0 ; N = s(0) ; {end}"));
    }
    holds("L = [1, 2, 3]", "%@ L = [1|...].");
    fails("nat(N)", "%@ N = s(0) ; ...", "answer 1 is N = 0, not N = s(0)");
}

#[test]
fn more_answers_than_the_default_are_checked() {
    let upto = |last| (1..=last).map(|n| format!("X = {n}")).collect::<Vec<_>>().join(" ; ");
    holds("between(1, 30, X)", &format!("%@ {}.", upto(30)));
    fails("between(1, 31, X)", &format!("%@ {}.", upto(30)), "the answer X = 31 is not pinned");
}

#[test]
fn errors_are_compared_by_kind() {
    holds("X is a", "%@ type_error.");
    holds("X is a", "   error(type_error(evaluable, a/0), (is)/2).");
    holds("X is a", "%@ ERROR: Arithmetic: evaluable `a/0' does not exist");
    holds("X = 1 ; X is _", "%@ X = 1 ; instantiation_error.");
    fails("X is a", "%@ instantiation_error.", "the goal raises type_error");
    fails("X = 1 ; X is a", "%@ X = 1.", "the goal raises type_error after 1 answer");
    fails("X is a", "%@ false.", "the goal raises type_error");
    fails("a = b", "%@ type_error.", "the goal raises no error");
}

#[test]
fn answers_that_prolog_would_miss_may_come_in_any_order() {
    holds("l(X)", "%@ X = a ; X = b.");
    holds("l(X)", "%@ X = b ; X = a.");
    fails("l(X)", "%@ X = a.", "the answer X = b is not pinned");
}

#[test]
fn a_loop_can_be_expected() {
    holds("l(a)", "%@ loops.");
    fails("c(blue)", "%@ loops.", "the goal ends");
}

#[test]
fn an_unknown_verdict_never_fails() {
    for pinned in ["%@ true.", "%@ false.", "%@ type_error.", "%@ loops.", "%@ X in 1..3."] {
        assert!(matches!(status(FAR, pinned), PinStatus::Unknown(_)), "{pinned}");
    }
}

#[test]
fn nonsense_does_not_pass() {
    fails("c(red)", "%@ Z = 1.", "cannot read the pinned answers: Z is not a variable of the goal");
    for pinned in ["%@ 42.", "%@ X = (.", "%@ false ; X = red."] {
        let PinStatus::Failed(why) = status("c(X)", pinned) else { panic!("{pinned}") };
        assert!(why.starts_with("cannot read the pinned answers: "), "{why}");
    }
}

#[test]
fn constraints_are_compared_in_any_order() {
    holds("dif(X, a), dif(X, Y)", "%@ dif(Y, X), dif(a, X).");
    holds("dif(X, a), dif(X, a)", "%@ dif(X, a).");
    holds(
        "X = f(Y), freeze(Y, c(_Z)), dif(_Z, a)",
        "%@ X = f(Y), dif(_B, a), freeze(Y, user:c(_B)).",
    );
    holds("dif(X, a)", "   dif:dif(X, a).");
    fails("dif(X, a)", "%@ true.", "answer 1 is dif(X, a), not true");
    fails("dif(X, a), Y = Y", "%@ dif(Y, a).", "answer 1 is dif(X, a), not dif(Y, a)");
    fails("X = X", "%@ dif(X, a).", "answer 1 is true, not dif(X, a)");
    assert!(matches!(status("dif([X, Y], [a, b])", "%@ dif(X-Y, a-b)."), PinStatus::Unknown(_)));
}

#[test]
fn double_quotes_are_a_string_or_what_the_flag_says() {
    let in_chars = |goal: &str| {
        let snapshot = snapshot(&format!(":- set_prolog_flag(double_quotes, chars).\n?- {goal}"));
        solve(&snapshot.goals().next().unwrap()).pin().unwrap()
    };
    assert_eq!(in_chars("atom_chars(ab, X).\n   X = \"ab\"."), PinStatus::Passed);
    assert_eq!(in_chars("atom_string(ab, X).\n%@ X = \"ab\"."), PinStatus::Passed);
    assert!(matches!(in_chars("atom_chars(ac, X).\n   X = \"ab\"."), PinStatus::Failed(_)));
    fails("atom_chars(ab, X)", "%@ X = \"ab\".", "answer 1 is X = [a, b], not X = \"ab\"");
}
