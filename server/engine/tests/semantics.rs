//! The four semantics of a predicate, and the four equivalences of goals.

mod definite;

use expect_test::{Expect, expect};
use proptest::prelude::*;
use tilelp_engine::{
    Bound, Cancellation, Comparison, Equivalence, Extent, Listing, Obstacle, Program, Semantics,
    Stop, equiv, semantics,
};
use tilelp_syntax::Indicator;

use definite::{atom, load, patient, program, read, seeded, show, show_bindings, term};

const SUM: &str = "
    sum(0, X, X).  sum(s(X), Y, s(Z)) :- sum(X, Y, Z).
    nat(0).  nat(s(X)) :- nat(X).
    even(0).  even(s(s(X))) :- even(X).";

fn bound(entries: usize) -> Bound {
    let mut bound = Bound::default();
    (bound.steps, bound.entries) = (8, entries);
    bound
}

fn list(text: &str, name: &str, arity: usize, entries: usize) -> Result<Semantics, Obstacle> {
    semantics(
        &load(text),
        &Indicator::new(name, arity),
        bound(entries),
        &patient(1),
        &Cancellation::default(),
    )
}

#[track_caller]
fn check_semantics(text: &str, name: &str, arity: usize, entries: usize, expected: &Expect) {
    let Semantics { model, correct, computed, resolvents, .. } =
        list(text, name, arity, entries).unwrap();
    let line = |listing: Listing| {
        let entries = listing.entries.iter().map(|it| match show(it.subgoals()) {
            none if none.is_empty() => format!("{}. ", it.atom()),
            subgoals => format!("{} :- {subgoals}. ", it.atom()),
        });
        format!("{}({:?})\n", entries.collect::<String>(), listing.extent)
    };
    expected.assert_eq(&[model, correct, computed, resolvents].map(line).concat());
}

fn compare(program: &Program, left: &str, right: &str) -> [Equivalence; 4] {
    let goals = [read(left), read(right)];
    let goals = goals.each_ref().map(|it| it.root());
    let Comparison { ground, correct, computed, bisimilar, .. } =
        equiv(program, goals, bound(4), &patient(1), &Cancellation::default()).unwrap();
    [ground, correct, computed, bisimilar]
}

#[track_caller]
fn check_equiv(text: &str, left: &str, right: &str, expected: &Expect) {
    let line = |(sign, verdict)| match verdict {
        Equivalence::Equivalent(reason) => format!("{sign} by {reason:?}\n"),
        Equivalence::Unknown(extent) => format!("{sign} unknown: {extent}\n"),
        Equivalence::Different(it) => {
            let (bindings, subgoals) = (show_bindings(&it.bindings), show(it.subgoals.iter()));
            format!("not {sign}: {:?} has {{{bindings}}} [{subgoals}]\n", it.side)
        }
    };
    let verdicts = ["∼₁", "∼₂", "∼₃", "≅"].into_iter().zip(compare(&load(text), left, right));
    expected.assert_eq(&verdicts.map(line).collect::<String>());
}

#[test]
fn the_four_semantics_differ() {
    check_semantics(
        "p(X).  p(a).  q(X).  r(b).",
        "p",
        1,
        9,
        &expect![[r#"
        p(a). p(b). (Complete)
        p(_A). p(a). p(b). (Complete)
        p(_A). p(a). (Complete)
        p(_A) :- p(_A). p(_A). p(a). (Complete)
    "#]],
    );
    check_semantics(
        "p(f(X1), X2) :- q(X1), r(X1, X2).  r(a, a).  q(b).",
        "p",
        2,
        9,
        &expect![[r#"
        (Complete)
        (Complete)
        (Complete)
        p(_A,_B) :- p(_A,_B). p(f(_A),_B) :- q(_A), r(_A,_B). p(f(b),_A) :- r(b,_A). p(f(a),a) :- q(a). (Complete)
    "#]],
    );
    check_semantics(
        "p(_, _).",
        "p",
        2,
        9,
        &expect![[r#"
        p(a,a). (Complete)
        p(_A,_B). p(a,_A). p(_A,a). p(_A,_A). p(a,a). (Complete)
        p(_A,_B). (Complete)
        p(_A,_B) :- p(_A,_B). p(_A,_B). (Complete)
    "#]],
    );
}

#[test]
fn an_infinite_set_is_cut_at_the_bound() {
    check_semantics(
        SUM,
        "sum",
        3,
        3,
        &expect![[r#"
        sum(0,0,0). sum(s(0),0,s(0)). sum(0,s(0),s(0)). (Entries)
        sum(0,_A,_A). sum(0,0,0). sum(s(0),_A,s(_A)). (Entries)
        sum(0,_A,_A). sum(s(0),_A,s(_A)). sum(s(s(0)),_A,s(s(_A))). (Entries)
        sum(_A,_B,_C) :- sum(_A,_B,_C). sum(0,_A,_A). sum(s(_A),_B,s(_C)) :- sum(_A,_B,_C). (Entries)
    "#]],
    );
}

#[test]
fn a_finite_set_is_complete_though_the_search_is_endless() {
    let text = "path(X, Z) :- path(X, Y), path(Y, Z).  path(a, b).  path(b, a).";
    let found = list(text, "path", 2, 4).unwrap();
    assert_eq!((found.model.entries.len(), found.model.extent), (4, Extent::Complete));
    assert_eq!(list(text, "path", 2, 3).unwrap().computed.extent, Extent::Entries);
    check_semantics(
        "p :- p.",
        "p",
        0,
        9,
        &expect![[r#"
        (Complete)
        (Complete)
        (Complete)
        p :- p. (Complete)
    "#]],
    );
}

#[test]
fn only_pure_predicates_have_these_semantics() {
    let refusal = |text| list(text, "p", 0, 5).err().map(|it| it.to_string()).unwrap_or_default();
    let texts = [
        "p :- q.  q :- !.",
        "p :- ( true ; 1 < 2 ).",
        "p :- \\+ p.",
        "p :- ( p -> p ; p ).",
        "p :- q.",
        "p.  p :- (.",
    ];
    expect![[r#"
        it depends on the cut, which is not defined by definite clauses
        it depends on (<)/2, which is not defined by definite clauses
        it depends on a negation, which is not defined by definite clauses
        it depends on a conditional, which is not defined by definite clauses
        q/0 is not defined
        a clause with a syntax error may belong to p/0
    "#]]
    .assert_eq(&texts.map(|it| refusal(it) + "\n").concat());
    assert_eq!(refusal("p :- ( X = a ; fail ), member(X, [a]).  other :- !."), "");
}

#[test]
fn the_example_of_the_paper_has_the_same_ground_instances_but_other_answers() {
    check_equiv(
        "p(X).  p(a).  q(X).",
        "p(X)",
        "q(X)",
        &expect![[r#"
        ∼₁ by Answers
        ∼₂ by Answers
        not ∼₃: Left has {X = a} []
        not ≅: Left has {X = a} []
    "#]],
    );
}

#[test]
fn ground_instances_are_over_the_symbols_of_the_file() {
    check_equiv(
        "p(_).  q(0).  q(s(_)).",
        "p(X)",
        "q(X)",
        &expect![[r#"
        ∼₁ by Answers
        not ∼₂: Left has {X = _A} []
        not ∼₃: Left has {X = _A} []
        not ≅: Right has {X = 0} []
    "#]],
    );
}

#[test]
fn goals_with_endless_answers_are_proved_equivalent_or_different() {
    check_equiv(
        SUM,
        "sum(X, 0, X)",
        "nat(X)",
        &expect![[r#"
        ∼₁ by Simulation(4)
        ∼₂ by Simulation(4)
        ∼₃ by Simulation(4)
        ≅ by Simulation(2)
    "#]],
    );
    check_equiv(
        SUM,
        "even(X)",
        "nat(X)",
        &expect![[r#"
        not ∼₁: Right has {X = s(0)} []
        not ∼₂: Right has {X = s(0)} []
        not ∼₃: Right has {X = s(0)} []
        not ≅: Left has {X = s(s(_A))} [even(_A)]
    "#]],
    );
    check_equiv(
        SUM,
        "sum(X, Y, Z)",
        "sum(Y, X, Z)",
        &expect![[r#"
        ∼₁ unknown: there are more than the bound
        not ∼₂: Left has {X = 0, Y = _A, Z = _A} []
        not ∼₃: Left has {X = 0, Y = _A, Z = _A} []
        not ≅: Left has {X = 0, Y = _A, Z = _A} []
    "#]],
    );
}

#[test]
fn what_needs_a_lemma_is_unknown() {
    check_equiv(
        &format!("{SUM} double(X) :- sum(Y, Y, X)."),
        "even(X)",
        "double(X)",
        &expect![[r#"
        ∼₁ unknown: there are more than the bound
        ∼₂ unknown: there are more than the bound
        ∼₃ unknown: there are more than the bound
        not ≅: Left has {X = s(s(_A))} [even(_A)]
    "#]],
    );
}

#[test]
fn bisimilarity_sees_branching_and_new_variables_but_not_success() {
    let late =
        "p(f(X)) :- ab(X).  ab(a).  ab(b).  q(f(X)) :- a(X).  q(f(X)) :- b(X).  a(a).  b(b).";
    check_equiv(
        late,
        "p(X)",
        "q(X)",
        &expect![[r#"
        ∼₁ by Answers
        ∼₂ by Answers
        ∼₃ by Answers
        not ≅: Right has {X = f(_A)} [a(_A)]
    "#]],
    );
    check_equiv(
        "p :- r(_).  q.  r(a).",
        "p",
        "q",
        &expect![[r#"
        ∼₁ by Answers
        ∼₂ by Answers
        ∼₃ by Answers
        not ≅: Left has {} [r(_A)]
    "#]],
    );
    check_equiv(
        "p :- r(X, Y), s(X, Y).  q :- s(Y, X), r(Y, X).  r(a, _).  s(_, b).",
        "p",
        "q",
        &expect![[r#"
            ∼₁ by Answers
            ∼₂ by Answers
            ∼₃ by Answers
            ≅ by Simulation(4)
        "#]],
    );
    check_equiv(
        "",
        "true",
        "fail",
        &expect![[r#"
        not ∼₁: Left has {} []
        not ∼₂: Left has {} []
        not ∼₃: Left has {} []
        ≅ by Simulation(1)
    "#]],
    );
}

#[test]
fn cancellation_is_obeyed() {
    let (program, cancelled) = (load(SUM), Cancellation::default());
    cancelled.cancel();
    let goal = read("nat(X)");
    let refusals = [
        semantics(&program, &Indicator::new("nat", 1), bound(5), &patient(1), &cancelled)
            .unwrap_err(),
        equiv(&program, [goal.root(); 2], bound(5), &patient(1), &cancelled).unwrap_err(),
    ];
    assert!(refusals.iter().all(|it| *it == Obstacle::Stopped(Stop::Cancelled)));
}

fn holds(verdict: &Equivalence) -> Option<bool> {
    match verdict {
        Equivalence::Equivalent(_) => Some(true),
        Equivalence::Different(_) => Some(false),
        Equivalence::Unknown(_) => None,
    }
}

/// A program and its copy with a twin for each predicate, which gets one clause more.
fn twins(recursive: bool) -> impl Strategy<Value = String> {
    let extra = prop_oneof![Just(String::new()), atom(&["p2", "q2", "r2"]).prop_map(|it| it + ".")];
    (program(recursive), extra).prop_map(|(text, extra)| {
        let twin = ["p", "q", "r"]
            .iter()
            .fold(text.clone(), |it, name| it.replace(name, &format!("{name}2")));
        // With every symbol in the file, a context brings in no new ground instances.
        format!("{text}{twin}{extra} symbols(a, b, f(_), g(_, _)).")
    })
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn equivalences_survive_conjunction_and_instantiation(
        text in twins(false),
        (x, y) in (term(), term()),
        beside in atom(&["r"]),
    ) {
        let program = load(&text);
        let verdicts = |goal: &dyn Fn(&str) -> String| compare(&program, &goal("q"), &goal("q2")).each_ref().map(holds);
        let bare = verdicts(&|name| format!("{name}(X, Y)"));
        let conjoined = verdicts(&|name| format!("{name}(X, Y), {beside}"));
        let instantiated = verdicts(&|name| format!("{name}({x}, {y})"));
        for at in (0..4).filter(|&at| bare[at] == Some(true)) {
            prop_assert!(conjoined[at] != Some(false) && instantiated[at] != Some(false));
        }
        // These sets of answers are finite, so they are decided.
        prop_assert!(bare[2] != Some(true) || instantiated[2] == Some(true));
        for verdicts in [bare, conjoined, instantiated] {
            prop_assert!(verdicts[..3].windows(2).all(|it| it != [Some(false), Some(true)]));
        }
    }

    /// The verdicts on recursive programs, against lists that rest on no simulation.
    #[test]
    fn equivalent_goals_have_the_same_answers(text in twins(true)) {
        let answers = |name, entries| {
            let listing = list(&text, name, 2, entries).unwrap().computed;
            let answers: Vec<_> = listing.entries.iter().map(|it| show(it.atom().arguments().iter())).collect();
            (answers, listing.extent == Extent::Complete)
        };
        let verdict = holds(&compare(&load(&text), "r(X, Y)", "r2(X, Y)")[2]);
        let ((own, own_are_all), (twin, twins_are_all)) = (answers("r", 12), answers("r2", 3));
        let has_extra = twin.iter().any(|it| !own.contains(it));
        prop_assert!(verdict != Some(true) || !has_extra);
        if own_are_all && twins_are_all {
            prop_assert_eq!(verdict, Some(!has_extra));
        }
    }
}
