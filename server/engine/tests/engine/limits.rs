//! Large terms, long runs, and the budgets that end them.

use std::time::Duration;

use tilelp_engine::{Cancellation, Limits, Rest, Stop, Verdict, solve};

use crate::fixture::{check, goal, limits, outcome, program, show};

const TOWERS: &str = "
    tower(0, z) :- !.
    tower(N, s(T)) :- M is N - 1, tower(M, T).
    doubled(0, T, T) :- !.
    doubled(N, T, Out) :- M is N - 1, doubled(M, f(T, T), Out).";

fn with_memory(bytes: usize) -> Limits {
    let mut limits = limits();
    limits.memory = bytes;
    limits
}

#[test]
fn a_deep_term_is_compared_copied_asserted_and_printed() {
    let goal =
        "tower(1000000, T), tower(1000000, _U), T == _U, T = _U, findall(T, true, [_V]), T @=< _V,
         assertz(p(T)), p(_V), copy_term(T-_, _V-_), write(T)";
    check(TOWERS, &[(goal, &format!("T = {}…", "s(".repeat(30)))]);
}

#[test]
fn shared_subterms_are_visited_once() {
    let goal = "doubled(60, _X, T), doubled(60, _Y, _U), T = _U, T == _U, _W = g(_Z), _Z = T";
    check(TOWERS, &[(goal, &format!("T = {}…", "f(".repeat(30)))]);
}

#[test]
fn a_clause_too_large_to_compile_keeps_its_meaning() {
    let chain: String = (0..5000).map(|n| format!("next(X{n}, X{}), ", n + 1)).collect();
    let wide = vec!["X"; 3000].join(", ");
    let text = format!(
        "next(A, B) :- B is A + 1.
         long(X0, Out) :- {chain} member(Out, [X5000, no]), !.
         long(_, never).
         wide(X, [{wide}])."
    );
    check(&text, &[("long(0, N)", "N = 5000"), ("wide(a, _L), length(_L, N)", "N = 3000")]);
}

#[test]
fn garbage_is_collected_and_what_is_live_survives() {
    let text = "
        churn(0, Kept, Kept) :- !.
        churn(N, Kept, Out) :-
            length(Junk, 20), ( Junk = [a|_] -> true ; true ), M is N - 1,
            ( N mod 20000 =:= 0 -> F is N / 40000.0, churn(M, [F|Kept], Out) ; churn(M, Kept, Out) ).";
    let program = program(text);
    let goal = "member(K, [\"a\", 1e10]), churn(60000, [K], L)";
    assert_eq!(
        show(&program, &outcome(&program, goal, &with_memory(8 << 20))),
        "K = \"a\", L = [0.5,1.0,1.5,\"a\"] ; K = 10000000000.0, L = [0.5,1.0,1.5,10000000000.0]"
    );
}

#[test]
fn endless_growth_names_the_memory_limit() {
    let program = program("grow(N, L) :- M is N + 1, M > 0, !, grow(M, [M|L]).\ngrow(_, _).");
    for goal in [
        "catch(grow(0, []), _, true)",
        "findall(x, repeat, _)",
        "functor(_, f, 100000000000)",
        "catch((repeat, assertz(p(x)), fail), _, true)",
        "between(1, inf, N), atom_concat(a, N, _), N < 0",
    ] {
        let shown = show(&program, &outcome(&program, goal, &with_memory(8 << 20)));
        assert_eq!(shown, "unknown: needs more than 8 MiB of memory", "{goal}");
    }
}

#[test]
fn a_huge_integer_is_refused_at_once() {
    for huge in ["9 ** (9 ** 12)", "2 ^ (2 ^ 100)", "1 << (1 << 40)", "1 >> -(1 << 70)"] {
        let goal = format!("catch(_ is {huge}, _, true)");
        check("", &[(&goal, "unknown: an integer of over 2097152 bits is not supported")]);
    }
}

#[test]
fn a_time_out_is_never_no_answer() {
    let program = program(&format!(
        "climb(N, N). climb(N, Top) :- M is N + 1, climb(M, Top). {TOWERS}
        sum(0, 1) :- !. sum(N, E + E) :- M is N - 1, sum(M, E)."
    ));
    let mut limits = limits();
    limits.time = Duration::from_millis(200);
    for goal in ["climb(0, 100000000000)", "sum(60, E), _ is E"] {
        let verdict = outcome(&program, goal, &limits).verdict;
        assert!(matches!(verdict, Verdict::Unknown(Stop::Time(_))), "{goal}: {verdict:?}");
    }
}

#[test]
fn an_answer_is_seen_before_the_search_ends_and_can_cancel_it() {
    let program = program("p(1). p(X) :- between(1, inf, X), X < 0.");
    let cancellation = Cancellation::default();
    let outcome = solve(&program, &goal(&program, "p(X)"), &limits(), &cancellation, &mut |_| {
        cancellation.cancel()
    });
    let Verdict::Answers(answers) = outcome.verdict else { panic!("{outcome:?}") };
    assert!(matches!((answers.found.len(), answers.rest), (1, Rest::Unknown(Stop::Cancelled))));
}

#[test]
fn output_is_captured_and_cut() {
    let program = program("");
    assert_eq!(
        outcome(&program, "write('a b'), nl, writeq('a b')", &limits()).output,
        "a b\n'a b'"
    );
    let output = outcome(&program, "forall(between(1, 40000, _), write(é))", &limits()).output;
    assert_eq!(output, "é".repeat(32768) + "… (cut at 64 KiB)");
}

#[test]
fn a_copy_of_a_term_that_is_huge_as_a_tree_is_right() {
    for (goal, expected) in [
        ("copy_term(_T-_X, _U-a), doubled(60, a, _V), _U == _V, var(_X)", "true"),
        ("findall(_T, true, [_U]), _U \\== _T, term_variables(_U, [_X]), _U == _T", "true"),
        ("assertz(p(_T, 1.5, \"s\")), p(_U, F, S), _U = _T", "F = 1.5, S = \"s\""),
        ("catch(throw(_T), _U, true), _U = _T", "true"),
        // The two sides share different parts of one tree.
        ("doubled(59, _Y, _L), doubled(59, _Y, _R), f(_L, _R) =@= _T", "true"),
        ("doubled(59, _, _L), doubled(59, _, _R), f(_L, _R) \\=@= _T", "true"),
        ("term_to_atom(_T, _)", "unknown: a text of over 16 MiB is not supported"),
    ] {
        check(TOWERS, &[(&format!("doubled(60, _X, _T), {goal}"), expected)]);
    }
}

#[test]
fn what_returns_and_built_ins_build_counts_as_memory() {
    let program = program(&format!(
        "wide(0, z) :- !. wide(N, T) :- M is N - 1, wide(M, U), T = f({}).
         again :- {}true.",
        vec!["U"; 500].join(", "),
        "nb_getval(k, _), ".repeat(50),
    ));
    for goal in ["wide(20000, _)", "numlist(1, 100000, L), nb_setval(k, L), again"] {
        let shown = show(&program, &outcome(&program, goal, &with_memory(8 << 20)));
        assert_eq!(shown, "unknown: needs more than 8 MiB of memory", "{goal}");
    }
}
