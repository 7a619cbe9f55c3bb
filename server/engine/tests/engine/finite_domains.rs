//! `library(clpfd)`: what its answers leave, its limits, and what is never claimed of it.

use std::time::Duration;

use tilelp_engine::{Cancellation, Limits, Stop, Verdict, solve};

use crate::fixture::{check, goal, limits, outcome, program};

const CLPFD: &str = ":- use_module(library(clpfd)).\n";

fn check_with_clpfd(text: &str, cases: &[(&str, &str)]) {
    check(&format!("{CLPFD}{text}"), cases);
}

fn stop_of(text: &str, query: &str, limits: &Limits) -> Stop {
    match outcome(&program(&format!("{CLPFD}{text}")), query, limits).verdict {
        Verdict::Unknown(stop) => stop,
        other => panic!("{query}: {other:?}"),
    }
}

#[test]
fn an_answer_shows_what_is_left() {
    check_with_clpfd(
        "",
        &[
            ("X #> 3", "X = _A, _A in 4..sup"),
            ("X #\\= 3", "X = _A, _A in inf..2\\/4..sup"),
            ("X #= X", "X = _A, _A in inf..sup"),
            ("X #= Y", "X = _A, Y = _A, _A in inf..sup"),
            ("X #> Y", "X = _A, Y = _B, _B#=<_A+ -1"),
            ("X #>= Y", "X = _A, Y = _B, _A#>=_B"),
            ("X #= Y + 1", "X = _A, Y = _B, _B+1#=_A"),
            ("X #= Y + Z", "X = _A, Y = _B, Z = _C, _B+_C#=_A"),
            ("X + Y #= 10", "X = _A, Y = _B, _A+_B#=10"),
            ("X #= Y * Z", "X = _A, Y = _B, Z = _C, _B*_C#=_A"),
            ("X #= Y mod 3", "X = _A, Y = _B, _A in 0..2, _B mod 3#=_A"),
            ("X #> 3 #<==> B", "X = _A, B = _B, _A#>=4#<==>_B, _B in 0..1"),
            ("X #= Y + Z, Z = 0", "X = _A, Y = _A, Z = 0, _A in inf..sup"),
            (
                "all_different([1, X, Y]), X #> 0",
                "X = _A, Y = _B, _A in 2..sup, all_different([1,_A,_B]), _B in inf..0\\/2..sup",
            ),
            ("zcompare(O, X, 0)", "O = _A, X = _B, zcompare(_A,_B,0)"),
        ],
    );
}

#[test]
fn a_copy_has_each_kind_of_constraint() {
    let copied = "copied(Goal, Xs, Count, Same) :-
        Xs = [_, _, _], Xs ins 1..3, call(Goal), copy_term(Xs, Ys),
        findall(Xs, label(Xs), All), length(All, Count), ( findall(Ys, label(Ys), All) -> Same = yes ; Same = no ).";
    for (constraint, count) in [
        ("_A * _B #> _C + 2", 10),
        ("(_A #= 1 #\\/ #\\ _B in 2..3 #==> _C #= 2)", 17),
        ("all_distinct([_A, _B, _C])", 6),
        ("element(_A, [3, _B, 1], _C)", 9),
        ("tuples_in([[_A, _B]], [[1, 2], [2, 1]])", 6),
        ("global_cardinality([_A, _B, _C], [1-2, 2-_, 3-_])", 6),
        ("lex_chain([[_A, _B], [_C, 1]])", 12),
        ("circuit([_A, _B, _C])", 2),
        ("serialized([_A, _B], [1, 2])", 12),
        ("cumulative([task(_A, 1, _, 1, a), task(_B, 2, _, 1, b)])", 12),
        ("(zcompare(_O, _A, _B), zcompare(_O, _B, _C))", 5),
    ] {
        let query =
            format!("findall(_N-_S, copied({constraint}, [_A, _B, _C], _N, _S), [Count-Same])");
        check_with_clpfd(copied, &[(&query, &format!("Count = {count}, Same = yes"))]);
    }
}

#[test]
fn an_answer_says_whether_its_constraints_are_known_to_have_a_solution() {
    let program = program(CLPFD);
    for (query, expected) in [
        ("X #> Y", true),
        ("[X, Y, Z] ins 1..3, all_different([X, Y, Z])", true),
        ("[X, Y, Z] ins 1..2, all_different([X, Y, Z])", false),
        ("X #> Y, Y #> X", false),
        ("X #> 0, X * X #= 2 * Y * Y", false),
    ] {
        let Verdict::Answers(answers) = outcome(&program, query, &limits()).verdict else {
            panic!("{query} has no answer");
        };
        assert_eq!(answers.found[0].is_satisfiable(), expected, "{query}");
    }
}

#[test]
fn the_library_must_be_imported_and_has_two_names() {
    check("", &[("sum([1], =, 1)", "existence_error: sum/3 is not defined")]);
    check(":- use_module(library(clpz)).", &[("#X #= #Y + 1, Y = 2", "X = 3, Y = 2")]);
    check_with_clpfd(
        "sum(_, _, own).",
        &[
            ("sum(a, b, X)", "X = own"),
            ("scalar_product([2], [X], #=, 6)", "X = 3"),
            ("automaton([], [], [])", "unknown: automaton/3 is not supported"),
        ],
    );
}

#[test]
fn a_goal_with_an_answer_is_never_refused() {
    check_with_clpfd(
        "down(0). down(N) :- N #> 0, M #= N - 1, down(M).
         late(X) :- late(X). late(X) :- X #> 2, X #< 4.
         two(X) :- X #= 1 + 1.
         up(X, X). up(X, Z) :- Y #> X, up(Y, Z).",
        &[
            ("once((down(N), N #> 40))", "N = 41"),
            ("two(X), X = 2", "X = 2"),
            ("once((up(0, Z), Z = 5))", "Z = 5"),
            ("down(3), 2 #= 1 + 1", "true"),
            ("down(-1)", "no answer"),
        ],
    );
    let program = program(&format!("{CLPFD}late(X) :- late(X). late(X) :- X #> 2, X #< 4."));
    let mut limits = limits();
    limits.answers = 1;
    assert!(matches!(outcome(&program, "late(3)", &limits).verdict, Verdict::Answers(_)));
}

const CREEPING: &str = "[X, Y] ins 0..1000000000000000000, X #> max(Y, Z), Y #> max(X, Z)";

#[test]
fn propagation_that_never_settles_is_stopped() {
    let mut limits = limits();
    limits.time = Duration::from_millis(100);
    assert_eq!(stop_of("", CREEPING, &limits), Stop::Time(limits.time));

    let (program, cancellation) = (program(CLPFD), Cancellation::default());
    let (query, limits) = (goal(&program, CREEPING), crate::fixture::limits());
    std::thread::scope(|scope| {
        let solving = scope.spawn(|| solve(&program, &query, &limits, &cancellation, &mut |_| {}));
        std::thread::sleep(Duration::from_millis(100));
        cancellation.cancel();
        assert!(matches!(solving.join().unwrap().verdict, Verdict::Unknown(Stop::Cancelled)));
    });
}

#[test]
fn a_long_propagation_gives_way_to_other_methods() {
    check_with_clpfd(
        "never(s(X)) :- never(X).",
        &[
            ("[X, Y] ins 0..1000000000000000000, X #> Y, Y #> X", "no answer"),
            (&format!("{CREEPING}, never(_)"), "no answer"),
        ],
    );
}

#[test]
fn a_choice_made_during_a_pause_loses_no_propagation() {
    let query = "[X, Y] ins 0..20000, freeze(B, member(_, [1, 2])),
        B #<==> X #> max(Y, Z), B #<==> Y #> max(X, Z), B = 1";
    check_with_clpfd("", &[(query, "no answer")]);
}

#[test]
fn size_is_limited() {
    let mut limits = limits();
    limits.memory = 4 << 20;
    let text = "grow(X) :- X #\\= _, ( fd_var(X) -> grow(X) ; true ).
        shared(0, X, X) :- !. shared(N, X, E + E) :- M is N - 1, shared(M, X, E).";
    for query in ["grow(_)", "shared(60, _, E), E #= 0"] {
        assert!(matches!(stop_of(text, query, &limits), Stop::Memory(_)), "{query}");
    }
    let too_large = "unknown: a constraint on an integer of over a million bits is not supported";
    check_with_clpfd(
        "",
        &[("X #= 9 ^ 9 ^ 9", too_large), ("X in 1..9, X #= 9 ^ Y, Y = 999999999", "no answer")],
    );
}

#[test]
fn long_terms_and_chains_cost_their_length() {
    check_with_clpfd(
        "size([], 0). size([_|T], N) :- N #> 0, N #= M + 1, size(T, M).
         nest([], 0). nest([X|Xs], X - E) :- nest(Xs, E).",
        &[
            ("length(_L, 3000), size(_L, N)", "N = 3000"),
            ("length(_L, 20000), _L ins 0..1, sum(_L, #=, 20000), last(_L, X)", "X = 1"),
            ("length(_L, 20000), nest(_L, _E), X #= _E, _L ins 1..1", "X = 0"),
        ],
    );
}
