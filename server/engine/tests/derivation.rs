//! Answers as refutation tiles, attempts that fail, and steps by hand.

mod definite;

use std::fmt::Write;

use expect_test::{Expect, expect};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::Index;
use tilelp_engine::{
    Cancellation, Choice, Derivation, Derived, Method, Obstacle, Origin, Pasted, Program, Stop,
    Verdict, derive, derive_by_hand,
};
use tilelp_tiles::{Checked, Error, System, Tuple};

use definite::{atom, load, patient, program, read, seeded, show, show_bindings};

const PAPER: &str = "p(f(X1), X2) :- q(X1), r(X1, X2).  r(a, a).";
const SUM: &str = "sum(0, X, X).\n% @tile step\nsum(s(X), Y, s(Z)) :- sum(X, Y, Z).";

fn run(program: &Program, goal: &str, answers: usize) -> Derived {
    derive(program, &read(goal), &patient(answers), &Cancellation::default())
}

fn by_hand(program: &Program, goal: &str, choices: &[Choice]) -> Result<Derivation, Obstacle> {
    derive_by_hand(program, read(goal).root(), choices, &patient(3), &Cancellation::default())
}

fn candidates(program: &Program, derivation: &Derivation, subgoal: usize) -> String {
    let found =
        derivation.candidates(program, subgoal, &patient(3), &Cancellation::default()).unwrap();
    let line = |it: &tilelp_engine::Candidate| match &it.missing {
        None => format!("  {} fits\n", it.tile.rule.name()),
        Some(missing) => {
            let [top, left] = [&missing.initial, &missing.trigger].map(|it| it.arrow().unwrap());
            format!(
                "  {}: no pullback of {top} and {left}: {}\n",
                it.tile.rule.name(),
                missing.reason
            )
        }
    };
    found.iter().map(line).collect()
}

fn rows(derivation: &Derivation) -> String {
    let line = |(at, row): (usize, &tilelp_engine::Row)| {
        let mark = if row.tile.origin == Origin::Opaque { "?" } else { "" };
        let (unifier, left) =
            (show_bindings(&derivation.unifier(at)), show(derivation.subgoals(at + 1).iter()));
        format!("  {}{mark} {{{unifier}}} {left}", row.tile.rule.name()).trim_end().to_owned()
            + "\n"
    };
    derivation.rows().iter().enumerate().map(line).collect()
}

#[track_caller]
fn check(text: &str, goal: &str, answers: usize, expected: &Expect) {
    let (program, mut shown) = (load(text), String::new());
    let derived = run(&program, goal, answers);
    for pasted in derived.refutations.iter().chain(&derived.attempt) {
        let Pasted { derivation, pasting, .. } = pasted.as_ref().unwrap();
        let pasting = pasting.as_ref().unwrap();
        let (effect, r#final) = (pasting.tile.effect(), pasting.tile.r#final());
        writeln!(shown, "{:?}: {effect} | {final}", pasting.checked).unwrap();
        shown += &rows(derivation);
        if !derivation.is_refutation() {
            shown += &candidates(&program, derivation, 0);
        }
        let causal = derivation.paste(System::Causal, &patient(1), &Cancellation::default());
        assert_eq!(causal.unwrap().checked, pasting.checked);
    }
    expected.assert_eq(&shown);
}

#[test]
fn the_refutation_of_the_paper() {
    check(
        &format!("{PAPER} q(a)."),
        "p(A, B)",
        5,
        &expect![[r#"
        Entailed: (a ; f) ⊗ a | □
          c1 {A = f(X1_1)} q(X1_1), r(X1_1,B)
          c3 {X1_1 = a} r(a,B)
          c2 {B = a}
    "#]],
    );
}

#[test]
fn the_incomplete_derivation_of_the_paper() {
    check(
        &format!("{PAPER} q(b)."),
        "p(A, B)",
        5,
        &expect![[r#"
        Entailed: (b ; f) ⊗ id₁ | (b ⊗ id₁) ; r
          c1 {A = f(X1_1)} q(X1_1), r(X1_1,B)
          c3 {X1_1 = b} r(b,B)
          c2: no pullback of b ⊗ id₁ and a ⊗ a: b/0 clashes with a/0 on wire 1
    "#]],
    );
}

#[test]
fn each_answer_has_its_own_refutation() {
    check(
        SUM,
        "sum(X, Y, s(Z))",
        2,
        &expect![[r#"
        Entailed: ∇₁ ; (0 ⊗ s ⊗ id₁) | □ ⊗ !₁
          c1 {X = 0, Y = s(Z)}
        Entailed: (0 ; s) ⊗ ∇₁ | □ ⊗ !₁
          step {X = s(X_1)} sum(X_1,Y,Z)
          c1 {X_1 = 0, Z = Y}
    "#]],
    );
    check(
        "p(X). p(_) :- true.",
        "p(_), true",
        5,
        &expect![[r#"
        Entailed: id₁ | □ ⊗ !₁
          c1 {}
        Entailed: id₁ | □ ⊗ !₁
          c2 {}
    "#]],
    );
    check(
        "",
        "true",
        5,
        &expect![[r#"
        Entailed: id₀ | □
    "#]],
    );
}

#[test]
fn equality_and_the_pure_library_are_clauses() {
    check(
        "",
        r#"X = [1.5, "s"], reverse(X, [Y|_]), member(Y, X)"#,
        1,
        &expect![[r#"
        Entailed: (("s" ⊗ []) ; (1.5 ⊗ [|]) ; [|]) ⊗ "s" ⊗ ((1.5 ⊗ []) ; [|]) | □
          = {X = [1.5,"s"]} reverse([1.5,"s"],[Y|_1]), member(Y,[1.5,"s"])
          reverse/2#1 {} '$reverse'([1.5,"s"],[],[Y|_1],[Y|_1]), member(Y,[1.5,"s"])
          '$reverse'/4#2 {} '$reverse'(["s"],[1.5],[Y|_1],_1), member(Y,[1.5,"s"])
          '$reverse'/4#2 {_1 = [_2|Bound_4]} '$reverse'([],["s",1.5],[Y,_2|Bound_4],Bound_4), member(Y,[1.5,"s"])
          '$reverse'/4#1 {Y = "s", _2 = 1.5, Bound_4 = []} member("s",[1.5,"s"])
          member/2#2 {} member("s",["s"])
          member/2#1 {}
    "#]],
    );
    check(
        "X = X :- q.  q.",
        "a = A",
        1,
        &expect![[r#"
        Entailed: a | □
          c1 {A = a} q
          c2 {}
    "#]],
    );
}

#[test]
fn an_answer_behind_an_endless_branch_is_derived() {
    let text = "path(X, Z) :- path(X, Y), edge(Y, Z).  path(X, X).  edge(a, b).  edge(b, c).";
    let derived = run(&load(text), "path(a, c)", 1);
    assert_ne!(derived.outcome.method, Method::DepthFirst);
    let expected = expect![[r#"
        Entailed: id₀ | □
          c1 {} path(a,Y_1), edge(Y_1,c)
          c1 {} path(a,Y_2), edge(Y_2,Y_1), edge(Y_1,c)
          c2 {Y_2 = a} edge(a,Y_1), edge(Y_1,c)
          c3 {Y_1 = b} edge(b,c)
          c4 {}
    "#]];
    check(text, "path(a, c)", 1, &expected);
    check(&format!(":- table path/2.\n{text}"), "path(a, c)", 1, &expected);
}

#[test]
fn control_and_built_ins_are_opaque_steps() {
    let text = "
        max(X, Y, X) :- X >= Y, !.
        max(_, Y, Y).
        sign(X, S) :- ( X < 0 -> S = neg ; \\+ X =:= 0, ( fail ; S = pos ) ).";
    check(
        text,
        "max(2, 1, M), N is M + 1, sign(N, S)",
        5,
        &expect![[r#"
        GivenOpaqueCells: 2 ⊗ 3 ⊗ pos | □
          c1 {M = 2} 2>=1, !, N is 2+1, sign(N,S)
          >=? {} !, N is 2+1, sign(N,S)
          !? {} N is 2+1, sign(N,S)
          is? {N = 3} sign(3,S)
          c3 {} (3<0->S=neg;\+3=:=0,(fail;S=pos))
          else? {} \+3=:=0, (fail;S=pos)
          \+? {} (fail;S=pos)
          right? {} S=pos
          = {S = pos}
    "#]],
    );
    check(
        text,
        "max(2, 1, M), M < 2",
        5,
        &expect![[r#"
        GivenOpaqueCells: 2 | (2 ⊗ 2) ; <
          c1 {M = 2} 2>=1, !, 2<2
          >=? {} !, 2<2
          !? {} 2<2
    "#]],
    );
}

#[test]
fn a_dynamic_predicate_is_opaque_once_the_goal_changes_it() {
    let program = load(":- dynamic p/1.  p(a).");
    let pasted = run(&program, "p(X), asserta(p(b)), p(Y)", 1).refutations.remove(0).unwrap();
    let expected = expect![[r#"
        c1 {X = a} asserta(p(b)), p(Y)
        asserta? {} p(Y)
        p? {Y = b}
    "#]];
    expected.assert_eq(&rows(&pasted.derivation).replace("  ", ""));
}

#[test]
fn a_variable_may_be_called() {
    check(
        "run(G) :- G.  q(a).",
        "run(q(X)), run(true), run((Y = X, true)), call(q, Z)",
        5,
        &expect![[r#"
            GivenOpaqueCells: a ⊗ a ⊗ a | □
              c1 {} call(q(X)), run(true), run((Y=X,true)), call(q,Z)
              call? {} q(X), run(true), run((Y=X,true)), call(q,Z)
              c2 {X = a} run(true), run((Y=a,true)), call(q,Z)
              c1 {} call(true), run((Y=a,true)), call(q,Z)
              call? {} run((Y=a,true)), call(q,Z)
              c1 {} call((Y=a,true)), call(q,Z)
              call? {Y = a} call(q,Z)
              call? {Z = a}
        "#]],
    );
}

#[test]
fn an_attempt_at_a_goal_that_loops_stays_near_the_root() {
    check(
        "p(X) :- p(X).  p(X) :- q(X), r(X).  q(a).  r(b).",
        "p(a)",
        1,
        &expect![[r#"
        Entailed: id₀ | a ; r
          c1 {} p(a)
          c1 {} p(a)
          c1 {} p(a)
          c1 {} p(a)
          c1 {} p(a)
          c2 {} q(a), r(a)
          c3 {} r(a)
          c4: no pullback of a and b: a/0 clashes with b/0 on wire 1
    "#]],
    );
    let attempt = run(&load("p :- p."), "p", 1).attempt.unwrap().unwrap();
    assert_eq!(show(attempt.derivation.subgoals(8).iter()), "p");
}

#[test]
fn steps_are_taken_by_hand_on_any_subgoal() {
    let (program, goal) = (load(SUM), "sum(A, B, s(0)), sum(s(A), 0, C), between(1, 9, N)");
    let choices = [(1, 1), (2, 2), (0, 0)].map(|(subgoal, tile)| Choice { subgoal, tile });
    let start = by_hand(&program, goal, &[]).unwrap();
    let end = by_hand(&program, goal, &choices).unwrap();
    let shown = [candidates(&program, &start, 1), candidates(&program, &start, 2), rows(&end)];
    expect![[r#"
          c1: no pullback of s ⊗ 0 ⊗ id₁ and 0 ⊗ ∇₁: s/1 clashes with 0/0 on wire 1
          step fits
          between fits
          between fits
          between fits
          step {C = s(Z_1)} sum(A,B,s(0)), sum(A,0,Z_1), between(1,9,N)
          between? {N = 3} sum(A,B,s(0)), sum(A,0,Z_1)
          c1 {A = 0, B = s(0)} sum(0,0,Z_1)
        A = 0, B = s(0), C = s(Z_1), N = 3"#]]
    .assert_eq(&(shown.concat() + &show_bindings(&end.effect())));
    assert_eq!(end.rows()[0].tile.origin, Origin::Clause(1));

    let refusal = |subgoal, tile| by_hand(&program, goal, &[Choice { subgoal, tile }]).unwrap_err();
    assert_eq!(
        [refusal(3, 0), refusal(0, 2)],
        [Obstacle::NoSuchChoice(0), Obstacle::NoSuchChoice(0)]
    );
    assert!(matches!(refusal(1, 0), Obstacle::Calculus(Error::NoPullback(_))));
    assert!(matches!(by_hand(&program, "X is Y", &choices[2..]), Err(Obstacle::Error(_))));
}

#[test]
fn past_a_limit_there_are_steps_alone_or_a_reason() {
    let program = load(
        "
        double(0, X, X).
        double(s(N), X, Z) :- double(N, f(X, X), Z).
        count(0).
        count(N) :- N > 0, M is N - 1, count(M).",
    );
    let goal = format!("double({}0{}, a, _)", "s(".repeat(40), ")".repeat(40));
    let pasted = run(&program, &goal, 1).refutations.remove(0).unwrap();
    assert_eq!(pasted.derivation.rows().len(), 41);
    assert!(matches!(pasted.pasting, Err(Obstacle::Calculus(Error::TooLarge))));

    let long = run(&program, "count(4000)", 1).refutations.remove(0);
    assert_eq!(long.unwrap_err(), Obstacle::Calculus(Error::TooLong));
}

#[test]
fn cancellation_is_obeyed() {
    let (program, cancelled) = (load(SUM), Cancellation::default());
    let (goal, choices) = (read("sum(X, Y, Z)"), [Choice { subgoal: 0, tile: 0 }]);
    let derivation =
        derive_by_hand(&program, goal.root(), &choices, &patient(1), &cancelled).unwrap();
    cancelled.cancel();
    let refusals = [
        derive_by_hand(&program, goal.root(), &choices, &patient(1), &cancelled).unwrap_err(),
        derivation.paste(System::Plain, &patient(1), &cancelled).unwrap_err(),
    ];
    assert!(refusals.iter().all(|it| *it == Obstacle::Stopped(Stop::Cancelled)));
    assert!(derive(&program, &goal, &patient(1), &cancelled).refutations.is_empty());
}

/// The effects of all the refutation tiles, by trying every tile on the leftmost subgoal.
fn effects(program: &Program, goal: &str, choices: &mut Vec<Choice>, found: &mut Vec<Tuple>) {
    let derivation = by_hand(program, goal, choices).unwrap();
    if derivation.is_refutation() {
        return found.push(derivation.calculus().effect());
    }
    let candidates =
        derivation.candidates(program, 0, &patient(1), &Cancellation::default()).unwrap();
    for (tile, _) in candidates.iter().enumerate().filter(|(_, it)| it.missing.is_none()) {
        choices.push(Choice { subgoal: 0, tile });
        effects(program, goal, choices, found);
        choices.pop();
    }
}

fn goal() -> impl Strategy<Value = String> {
    vec(atom(&["p", "p", "q"]), 1..3).prop_map(|it| it.join(", "))
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn the_answers_are_the_effects_of_the_refutation_tiles(text in program(false), goal in goal()) {
        let (program, mut expected) = (load(&text), Vec::new());
        effects(&program, &goal, &mut Vec::new(), &mut expected);
        expected.truncate(6);
        let derived = run(&program, &goal, 6);
        let answers = match &derived.outcome.verdict {
            Verdict::Answers(answers) => &answers.found[..],
            _ => &[],
        };
        prop_assert_eq!([answers.len(), derived.refutations.len()], [expected.len(); 2]);
        for ((answer, pasted), expected) in answers.iter().zip(derived.refutations).zip(expected) {
            let Pasted { derivation, pasting, .. } = pasted.unwrap();
            let pasting = pasting.unwrap();
            let effect = pasting.proof.tile().unwrap().effect().tuple();
            prop_assert_eq!((pasting.checked, &effect), (Checked::Entailed, &expected));
            let name = |it: usize| format!("_{}", char::from(b'A' + it as u8)).into();
            let values = derivation.signature().terms(&effect.canonical(), name);
            prop_assert_eq!(show(values.iter()), show(answer.bindings().map(|it| it.1)));
        }
        if let Some(attempt) = derived.attempt {
            let Pasted { derivation, pasting, .. } = attempt.unwrap();
            prop_assert!(pasting.is_ok() && !candidates(&program, &derivation, 0).contains("fits"));
        }
    }

    #[test]
    fn every_linear_order_of_a_causal_forest_gives_the_same_answer(
        text in program(false),
        goal in goal(),
        picks in vec(any::<Index>(), 32),
    ) {
        let program = load(&text);
        for pasted in run(&program, &goal, 3).refutations {
            let leftmost = pasted.unwrap().derivation;
            let (forest, mut choices) = (leftmost.calculus().forest(), Vec::new());
            // The step for each subgoal that is left.
            let mut open: Vec<usize> = forest.roots().collect();
            for pick in &picks[..leftmost.rows().len()] {
                let subgoal = pick.index(open.len());
                let step = open[subgoal];
                open.splice(subgoal..=subgoal, forest.children(step));
                choices.push(Choice { subgoal, ..leftmost.rows()[step].choice.unwrap() });
            }
            let shuffled = by_hand(&program, &goal, &choices).unwrap();
            let [first, second] = [leftmost, shuffled]
                .map(|it| it.paste(System::Causal, &patient(1), &Cancellation::default()).unwrap().tile);
            prop_assert_eq!(first, second);
        }
    }
}
