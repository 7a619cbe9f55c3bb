//! Tokens and guards.

mod encodings;
mod reference;

use expect_test::{Expect, expect};
use tilelp_engine::{Cancellation, Program, Rest, Verdict, explain, findings};
use tilelp_syntax::{Printer, SourceFile};

use crate::fixture::{goal, limits, outcome, program, render};

/// A goal's answers with their constraints, or why it has none.
fn describe(text: &str, program: &Program, asked: &str) -> String {
    let printer = Printer::new(program.source().operators());
    match outcome(program, asked, &limits()).verdict {
        Verdict::Answers(answers) => {
            let found = answers.found.iter().map(|answer| {
                let values =
                    answer.bindings().map(|(name, it)| format!("{name} = {}", printer.print(it)));
                let parts: Vec<_> =
                    values.chain(answer.constraints().map(|it| printer.print(it))).collect();
                if parts.is_empty() { "true".into() } else { parts.join(", ") }
            });
            let rest = (!matches!(answers.rest, Rest::Nothing)).then(|| "…".into());
            found.chain(rest).collect::<Vec<_>>().join(" ; ")
        }
        Verdict::NoAnswer(refusal) => {
            let (goal, never) = (goal(program, asked), Cancellation::default());
            let explanation = explain(program, &goal, &refusal, &limits(), &never);
            format!("no answer: {}", render(text, &explanation.sentence))
        }
        Verdict::Error(thrown) => format!("error: {}", thrown.message),
        Verdict::Unknown(stop) => format!("unknown: {stop}"),
    }
}

#[track_caller]
fn check(text: &str, goals: &[&str], expected: Expect) {
    let program = program(text);
    assert_eq!(program.constraint_mistakes(), []);
    let lines =
        goals.iter().map(|goal| format!("?- {goal}.\n{}\n", describe(text, &program, goal)));
    expected.assert_eq(&lines.collect::<String>());
}

#[test]
fn tokens_are_told_entailed_and_clash() {
    check(
        ":- token([coin/0, note/0, gold/0, hot/0, cold/0, fire/0, before/2, opens/1, master/0]).
         :- entails(gold, note), entails(note, coin), entails(fire, hot), entails(master, opens(_)).
         :- entails([before(X, Y), before(Y, Z)], before(X, Z)).
         :- inconsistent([hot, cold]).
         :- inconsistent([before(X, X)]).
         :- guards(ask).
         tea :- coin | true.
         later(X, Y) :- before(X, Z) | Y = Z.
         enter(Door) :- opens(Door) | true.",
        &[
            "coin, coin, hot",
            "tea, gold",
            "fire, cold",
            "( hot ; true ), cold",
            "before(a, b), before(b, c), later(a, Y)",
            "before(a, b), later(a, Y), Y = c, before(b, c)",
            "before(A, B), before(B, C), A = C",
            "enter(a), opens(D), D = a",
            "master, enter(a), enter(D)",
        ],
        expect![[r#"
            ?- coin, coin, hot.
            coin, hot
            ?- tea, gold.
            gold
            ?- fire, cold.
            no answer: hot and cold cannot hold together (line 4)
            ?- ( hot ; true ), cold.
            cold
            ?- before(a, b), before(b, c), later(a, Y).
            Y = b, before(a,b), before(b,c) ; Y = c, before(a,b), before(b,c)
            ?- before(a, b), later(a, Y), Y = c, before(b, c).
            Y = c, before(a,b), before(b,c)
            ?- before(A, B), before(B, C), A = C.
            no answer: before(A, A) cannot hold (line 5)
            ?- enter(a), opens(D), D = a.
            D = a, opens(a)
            ?- master, enter(a), enter(D).
            D = _A, master
        "#]],
    );
}

#[test]
fn a_bar_is_a_disjunction_until_the_directive() {
    check(
        "p(X) :- X = 1 | X = 2.
         :- guards(ask).
         q(X) :- X = 1 | true.
         r(X) :- true | ( X = 1 | X = 2 ).",
        &["p(X)", "q(X)", "q(X), p(X)", "r(X)"],
        expect![[r#"
            ?- p(X).
            X = 1 ; X = 2
            ?- q(X).
            no answer: q(X) still waits for its guard X = 1 (line 3): nothing in the store entails it
            ?- q(X), p(X).
            X = 1
            ?- r(X).
            X = 1 ; X = 2
        "#]],
    );
}

#[test]
fn guards_ask_finite_domains() {
    check(
        ":- use_module(library(clpfd)).
         :- guards(central).
         big(X) :- X #> 10 | true.
         max(X, Y, Z) :- X #>= Y | Z = X.
         max(X, Y, Z) :- X #< Y | Z = Y.
         next(X, Y) :- Z #= X + 1, Z #> 3 | Y = Z.
         even(X) :- X #= 2 * _ | true.
         same(X, Y) :- X = Y | true.
         apart(Xs) :- all_different(Xs) | true.",
        &[
            "big(X), X #> 20",
            "big(X), X #> 5",
            "big(X)",
            "big(3)",
            "max(A, B, C), A in 5..6, B in 1..2",
            "max(A, B, C), A #< B",
            "next(X, Y), X = 3",
            "even(X), X = 4",
            "even(X), X in 1..9",
            "X #>= Y, Y #>= X, X in 1..3, same(X, Y), X = 1",
            "apart([X, Y]), X in 1..2, Y in 3..4",
        ],
        expect![[r#"
            ?- big(X), X #> 20.
            X = _A, _A in 21..sup
            ?- big(X), X #> 5.
            no answer: big(X) still waits for its guard X #> 10 (line 3): the store has only X in 6..sup
            ?- big(X).
            no answer: big(X) still waits for its guard X #> 10 (line 3): nothing in the store entails it
            ?- big(3).
            no answer: the guard X #> 10 (line 3) can never hold for big(3)
            ?- max(A, B, C), A in 5..6, B in 1..2.
            A = _A, B = _B, C = _A, _A in 5..6, _B in 1..2
            ?- max(A, B, C), A #< B.
            A = _A, B = _B, C = _B, _A#=<_B+ -1
            ?- next(X, Y), X = 3.
            X = 3, Y = 4
            ?- even(X), X = 4.
            X = 4
            ?- even(X), X in 1..9.
            unknown: whether the store entails the guard X #= 2*_ is not settled
            ?- X #>= Y, Y #>= X, X in 1..3, same(X, Y), X = 1.
            X = 1, Y = 1
            ?- apart([X, Y]), X in 1..2, Y in 3..4.
            X = _A, Y = _B, _A in 1..2, _B in 3..4
        "#]],
    );
}

#[test]
fn guards_ask_terms_and_tests() {
    check(
        ":- guards(ask).
         sum(Xs, S, T) :- Xs = [] | T = S.
         sum(Xs, S, T) :- Xs = [X|Rest], Next is S + X | sum(Rest, Next, T).
         other(X) :- dif(X, a) | write(woke).
         sign(X, S) :- X > 0 | !, S = plus.
         sign(_, other).
         twice(X, Y) :- X = f(Z), Y = g(Z) | true.",
        &[
            "sum(Xs, 0, T), Xs = [1, B|Ys], Ys = [], B = 2",
            "sum(_, 0, _)",
            "other(X), dif(X, a)",
            "other(X), X = a",
            "sign(1, S)",
            "sign(X, S), X = -1",
            "twice(f(_), g(_))",
            "twice(f(A), g(B)), A = B",
            "sum([1, 2], 0, T), T = 0",
        ],
        expect![[r#"
            ?- sum(Xs, 0, T), Xs = [1, B|Ys], Ys = [], B = 2.
            Xs = [1,2], T = 3, B = 2, Ys = []
            ?- sum(_, 0, _).
            no answer: sum(_A, 0, _B) still waits for its guard Xs = [] (line 2): nothing in the store entails it
            ?- other(X), dif(X, a).
            X = _A, dif(_A,a)
            ?- other(X), X = a.
            no answer: the guard dif(X, a) (line 4) can never hold for other(a)
            ?- sign(1, S).
            S = plus
            ?- sign(X, S), X = -1.
            X = -1, S = other
            ?- twice(f(_), g(_)).
            no answer: twice(f(_A), g(_B)) still waits for its guard X = f(Z), Y = g(Z) (line 7): nothing in the store entails it
            ?- twice(f(A), g(B)), A = B.
            A = _A, B = _A
            ?- sum([1, 2], 0, T), T = 0.
            no answer: every branch of its search fails
        "#]],
    );
}

const SHOP: &str = ":- guards(consume).
    :- token([coin/0, note/0, count/1, hot/0, cold/0]).
    :- entails(note, coin).
    :- inconsistent([hot, cold]).
    tea :- coin | true.
    borrow :- coin | coin.
    change :- note | true.
    ticket(T) :- count(N) | T = N, M is N + 1, count(M).
    heat :- true | hot.
    use(hot) :- hot | true.
    use(cold) :- cold | true.
    times(N, Goal) :- ( N =:= 0 -> true ; call(Goal), M is N - 1, times(M, Goal) ).";

#[test]
fn a_guard_consumes_its_tokens() {
    check(
        SHOP,
        &[
            "coin, tea, tea",
            "coin, coin, tea, tea",
            "tea, tea, coin, coin, coin",
            "note, coin, tea",
            "note, tea",
            "hot, use(hot), cold",
            "times(30, coin), times(31, tea)",
            "times(300, tea), times(300, coin)",
        ],
        expect![[r#"
            ?- coin, tea, tea.
            no answer: tea still waits for its guard coin (line 5): the store has nothing left that entails it
            ?- coin, coin, tea, tea.
            true
            ?- tea, tea, coin, coin, coin.
            coin
            ?- note, coin, tea.
            note
            ?- note, tea.
            true
            ?- hot, use(hot), cold.
            cold
            ?- times(30, coin), times(31, tea).
            no answer: tea still waits for its guard coin (line 5): the store has nothing left that entails it
            ?- times(300, tea), times(300, coin).
            true
        "#]],
    );
}

#[test]
fn consumers_that_compete_go_on_in_every_order() {
    check(
        SHOP,
        &[
            "coin, tea, borrow",
            "tea, borrow, coin",
            "note, tea, change, coin",
            "count(0), ticket(A), ticket(B)",
            "heat, cold, use(cold), use(hot)",
        ],
        expect![[r#"
            ?- coin, tea, borrow.
            true
            ?- tea, borrow, coin.
            true
            ?- note, tea, change, coin.
            true
            ?- count(0), ticket(A), ticket(B).
            A = 0, B = 1, count(2) ; A = 1, B = 0, count(2)
            ?- heat, cold, use(cold), use(hot).
            true
        "#]],
    );
}

#[test]
fn what_commits_to_a_waiting_clause_settles_nothing() {
    check(
        SHOP,
        &[
            "\\+ tea",
            "\\+ \\+ tea",
            "findall(x, tea, L), coin",
            "( tea -> true ; true )",
            "( tea -> coin ; true )",
            "coin, once(tea), borrow",
            "\\+ \\+ (tea, coin)",
            "coin, findall(x, tea, L)",
            "catch(tea, _, true), coin",
        ],
        expect![[r#"
            ?- \+ tea.
            unknown: a cut, a negation or findall/3 meets a clause that has to wait for its guard coin
            ?- \+ \+ tea.
            unknown: a cut, a negation or findall/3 meets a clause that has to wait for its guard coin
            ?- findall(x, tea, L), coin.
            unknown: a cut, a negation or findall/3 meets a clause that has to wait for its guard coin
            ?- ( tea -> true ; true ).
            unknown: a cut, a negation or findall/3 meets a clause that has to wait for its guard coin
            ?- ( tea -> coin ; true ).
            true ; …
            ?- coin, once(tea), borrow.
            unknown: the order in which guarded clauses go on is not settled
            ?- \+ \+ (tea, coin).
            true
            ?- coin, findall(x, tea, L).
            L = [x], coin
            ?- catch(tea, _, true), coin.
            true
        "#]],
    );
}

#[test]
fn the_other_methods_stay_sound() {
    check(
        ":- guards(consume).
         :- token([coin/0, nat/1]).
         :- entails(nat(X), nat(s(X))).
         :- table paid/0.
         paid :- coin | true.
         left(X) :- left(X).
         left(X) :- X = a | true.
         has(X) :- nat(X) | true.",
        &["coin, paid", "left(X), X = b", "nat(0), has(s(s(0)))", "nat(0), has(a)"],
        expect![[r#"
            ?- coin, paid.
            unknown: tabling with tokens or waiting guards is not supported
            ?- left(X), X = b.
            no answer: it is false in a model of the program with 2 elements
            ?- nat(0), has(s(s(0))).
            true ; …
            ?- nat(0), has(a).
            unknown: whether the store entails the guard nat(X) is not settled
        "#]],
    );
}

#[test]
fn a_guard_is_no_dead_goal() {
    let text = ":- guards(ask). :- token(coin/0).
        tea(X) :- coin, X > 0, nonvar(X) | true.
        order(X) :- tea(X).
        never(X) :- X = a | X = b.";
    let found = findings(&program(text), &Cancellation::default());
    let heads: Vec<_> = found.iter().map(|it| &text[it.span.range()]).collect();
    assert_eq!(heads, ["never(X)"]);
}

#[test]
fn bad_declarations_and_guards_are_placed() {
    let text = ":- token([coin, p/0, dif/2, 3, ok/0]).
        :- entails(note, ok).  :- entails(ok/0, ok).  :- entails([], ok).
        :- inconsistent([ok|_]).  :- inconsistent(ok, ok).
        :- guards(eager).
        p :- q, var(_), ( ok ; ok ) | true.
        q.";
    let program = program(text);
    let mistakes = program.constraint_mistakes().into_iter();
    let lines = mistakes.map(|it| format!("{} ← {}\n", &text[it.span.range()], it.message));
    let verdicts = ["p", "q, fail"].map(|goal| describe(text, &program, goal) + "\n");
    expect![[r#"
        coin ← a token is declared with its arity, as coin/0
        p/0 ← p/0 is a predicate of the program, so it is no token
        dif/2 ← dif/2 is built in, so it is no token
        3 ← a token is declared as Name/Arity
        note ← note/0 is not a token: declare it with :- token(note/0)
        ok/0 ← write the token ok/0 as a term here, without its arity
        [] ← at least one token is needed here
        _ ← a token is an atom or a compound term
        inconsistent(ok, ok) ← this declaration is written inconsistent([Token, …])
        eager ← the mode of guards is central, ask or consume
        q ← a guard holds only constraints and tests, and q/0 is neither
        var(_) ← a guard must stay true as the store grows, and var/1 may not
        ok ; ok ← a guard is a conjunction: write a clause for each case
        unknown: a guard that is not a constraint or a test is not supported
        unknown: a declaration of constraints has a mistake
    "#]]
    .assert_eq(&lines.chain(verdicts).collect::<String>());
}

#[test]
fn a_program_may_define_the_names_of_the_declarations() {
    check(
        "guards(x).  :- guards(x).  p :- fail | true.",
        &["p"],
        expect![[r#"
        ?- p.
        true
    "#]],
    );
}

#[test]
fn a_later_version_reads_its_guards_afresh() {
    let before = program("p(X) :- X = 1 | true.");
    assert_eq!(describe("", &before, "p(2)"), "true");
    let text = ":- guards(ask). p(X) :- X = 1 | true.";
    assert!(
        describe(text, &before.update(SourceFile::from(text)), "p(2)").starts_with("no answer")
    );
}
