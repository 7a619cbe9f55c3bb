//! Runs random programs through every method, and compares each with a naive interpreter.

mod reference;

use std::collections::BTreeSet;
use std::time::Duration;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use tilelp_syntax::{Printer, SourceFile, Subterm, Term};

use super::provers::provers;
use super::resolution::{FairSearch, Resolution};
use super::{Query, Search, Solution, Turn, named_variables, trace};
use crate::explain::arrow_of;
use crate::limits::Watch;
use crate::verdict::Proof;
use crate::{Cancellation, Limits, Method, Program, Refusal, Verdict, explain, solve};

const STEPS: u64 = 20_000;
const MOST_ANSWERS: usize = 40;

fn term(variables: &'static [&'static str]) -> impl Strategy<Value = String> {
    let leaf = prop_oneof![
        3 => prop::sample::select(variables),
        2 => prop::sample::select(&["a", "b", "[]", "1"][..]),
    ];
    leaf.prop_map(String::from).prop_recursive(2, 6, 2, |inner| {
        prop_oneof![
            inner.clone().prop_map(|it| format!("f({it})")),
            (inner.clone(), inner).prop_map(|(head, tail)| format!("[{head}|{tail}]")),
        ]
    })
}

fn call() -> impl Strategy<Value = String> {
    let term = || term(&["X", "Y", "Z", "_"]);
    prop_oneof![
        term().prop_map(|it| format!("p({it})")),
        (term(), term()).prop_map(|(left, right)| format!("q({left}, {right})")),
    ]
}

fn test(operator: &'static str) -> impl Strategy<Value = String> {
    (term(&["X", "Y", "Z"]), term(&["X", "Y", "Z"]))
        .prop_map(move |(a, b)| format!("{operator}({a}, {b})"))
}

/// Which constraints a case may have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Constraints {
    None,
    /// What waits is `=` or `dif`, which the naive interpreter can wake in any order.
    Confluent,
    /// What waits may also be a call or a test.
    Any,
}

fn constraint(constraints: Constraints) -> impl Strategy<Value = String> {
    let any = u32::from(constraints == Constraints::Any);
    let variable = || prop::sample::select(&["X", "Y", "Z"][..]);
    let goal = || {
        prop_oneof![
            2 => test("="),
            1 => test("dif"),
            3 * any => call(),
            any => variable().prop_map(|it| format!("var({it})")),
            any => test("\\="),
        ]
    };
    let condition = prop_oneof![
        variable().prop_map(|it| format!("nonvar({it})")),
        term(&["X", "Y", "Z"]).prop_map(|it| format!("ground({it})")),
        test("?="),
    ];
    let condition = condition.prop_recursive(1, 3, 2, |inner| {
        (inner.clone(), prop::sample::select(&[",", ";"][..]), inner)
            .prop_map(|(a, operator, b)| format!("({a} {operator} {b})"))
    });
    prop_oneof![
        2 => test("dif"),
        1 => (variable(), goal()).prop_map(|(it, goal)| format!("freeze({it}, {goal})")),
        1 => (condition, goal()).prop_map(|(it, goal)| format!("when({it}, {goal})")),
    ]
}

fn body(is_pure: bool, constraints: Constraints) -> impl Strategy<Value = String> {
    let impure = u32::from(!is_pure);
    let leaf = prop_oneof![
        8 * u32::from(constraints != Constraints::None) => constraint(constraints),
        8 => call(),
        2 => test("="),
        impure => test("\\="),
        impure => test("=="),
        2 * impure => Just("!".to_owned()),
        impure => Just("var(X)".to_owned()),
    ];
    leaf.prop_recursive(3, 8, 2, move |inner| {
        let pair = || (inner.clone(), inner.clone());
        prop_oneof![
            4 => pair().prop_map(|(a, b)| format!("({a}, {b})")),
            1 => pair().prop_map(|(a, b)| format!("({a} ; {b})")),
            impure => (pair(), inner.clone()).prop_map(|((a, b), c)| format!("({a} -> {b} ; {c})")),
            impure => (pair(), inner.clone()).prop_map(|((a, b), c)| format!("({a} *-> {b} ; {c})")),
            impure => inner.clone().prop_map(|it| format!("\\+ ({it})")),
            impure => inner.clone().prop_map(|it| format!("call(({it}))")),
        ]
    })
}

/// A program and a goal.
fn case(constraints: Constraints) -> impl Strategy<Value = (String, String)> {
    any::<bool>().prop_flat_map(move |is_pure| {
        let clause = (call(), prop::option::weighted(0.6, body(is_pure, constraints))).prop_map(
            |(head, body)| body.map_or(format!("{head}.\n"), |it| format!("{head} :- {it}.\n")),
        );
        let clauses = prop::collection::vec(clause, 1..7);
        (
            clauses.prop_map(|it| it.concat() + "p(none).\nq(none, none).\n"),
            body(is_pure, constraints),
        )
    })
}

/// What one method makes of a goal within its steps.
#[derive(Debug)]
struct Report {
    method: Method,
    /// The values of each answer.
    answers: Vec<String>,
    /// The same with its constraints.
    in_full: Vec<String>,
    is_complete: bool,
}

fn report(mut search: Box<dyn Search + '_>) -> Report {
    let mut report = Report {
        method: search.method(),
        answers: Vec::new(),
        in_full: Vec::new(),
        is_complete: false,
    };
    while report.answers.len() < MOST_ANSWERS {
        match search.advance(STEPS) {
            Turn::Found(Solution { answer, .. }) => {
                report.answers.push(print(answer.bindings().map(|(_, value)| value)));
                report.in_full.push(print(answer.values.root().arguments().iter()));
            }
            turn => {
                report.is_complete = matches!(turn, Turn::Exhausted | Turn::Refuted(_));
                break;
            }
        }
    }
    report
}

fn print<'t>(values: impl Iterator<Item = Subterm<'t>>) -> String {
    let operators = Default::default();
    let printer = Printer::new(&operators).limit(2000);
    values.map(|it| printer.print(it) + " ").collect()
}

fn limits() -> Limits {
    Limits { time: Duration::from_secs(300), ..Limits::default() }
}

fn config(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(2001), failure_persistence: None, ..Config::default() }
}

fn check_every_method(program: &Program, goal: &Term, constraints: Constraints) {
    let (limits, cancellation) = (limits(), Cancellation::default());
    let watch = &Watch::start(limits.time, &cancellation);
    let query = Query {
        program,
        goal: goal.root(),
        wanted: named_variables(goal),
        memory: limits.memory,
        watch,
    };
    let prolog = report(Box::new(Resolution::depth_first(&query)));

    let (expected, has_ended) = match constraints {
        Constraints::Any => (Vec::new(), false),
        _ => reference::run(program.source(), goal, MOST_ANSWERS),
    };
    let expected: Vec<_> = expected.iter().map(|it| print(it.root().arguments().iter())).collect();
    assert!(prolog.answers.starts_with(&expected), "{prolog:?} against {expected:?}");
    if has_ended {
        assert!(
            prolog.is_complete && prolog.answers == expected,
            "{prolog:?} against {expected:?}"
        );
    }
    if prolog.is_complete {
        assert!(trace::first_cycle(&query, STEPS).is_none());
    }
    if prolog.is_complete && prolog.answers.is_empty() {
        let explanation =
            explain(program, goal, &Refusal(Proof::Exhaustion), &limits, &cancellation);
        assert!(
            explanation.related.len() <= 5 && explanation.account.contains(&explanation.sentence)
        );
    }

    let mut searches = provers(&query, usize::MAX);
    if !crate::program::cuts(goal.root()) {
        searches.push(Box::new(Resolution::tabled(&query)));
        searches.push(Box::new(FairSearch::new(&query)));
    }
    let reports: Vec<_> = searches.into_iter().map(report).chain([prolog]).collect();
    for complete in reports.iter().filter(|it| it.is_complete) {
        let all: BTreeSet<_> = complete.in_full.iter().collect();
        for other in &reports {
            let missed = other.in_full.iter().find(|it| !all.contains(it));
            assert_eq!(missed, None, "{} misses an answer of {}", complete.method, other.method);
        }
    }
}

fn check_case(text: &str, goal: &str, constraints: Constraints) {
    let program = Program::new(SourceFile::from(text));
    check_every_method(&program, &program.source().read_term(goal).unwrap(), constraints);
}

proptest! {
    #![proptest_config(config(1000))]

    #[test]
    fn no_method_denies_an_answer_that_another_finds((text, goal) in case(Constraints::None)) {
        check_case(&text, &goal, Constraints::None);
    }

    #[test]
    fn constraints_wake_as_the_naive_interpreter_has_it((text, goal) in case(Constraints::Confluent)) {
        check_case(&text, &goal, Constraints::Confluent);
    }

    #[test]
    fn the_methods_agree_whatever_waits((text, goal) in case(Constraints::Any)) {
        check_case(&text, &goal, Constraints::Any);
    }

    #[test]
    fn a_copy_and_its_residual_goals_allow_what_the_original_does(
        told in prop::collection::vec(prop_oneof![3 => constraint(Constraints::Confluent), 1 => test("=")], 1..5),
        values in prop::collection::vec(term(&["U", "V"]), 3),
    ) {
        let program = Program::new(SourceFile::default());
        let allows = |copy: &str| {
            let text = format!("{}, T = t(X, Y, Z), {copy}, C = t({})", told.join(", "), values.join(", "));
            let goal = program.source().read_term(&text).unwrap();
            match solve(&program, &goal, &limits(), &Cancellation::default(), &mut |_| {}).verdict {
                Verdict::Answers(_) => true,
                Verdict::NoAnswer(_) => false,
                other => panic!("{text}: {other:?}"),
            }
        };
        let copies = ["copy_term(T, C)", "findall(T, true, [C])", "copy_term(T, C, Gs), maplist(call, Gs)"];
        prop_assert_eq!(copies.map(allows), [allows("C = T"); 3]);
    }

    #[test]
    fn pullbacks_agree_with_the_machines_unification(
        call in prop::collection::vec(term(&["X", "Y"]), 3),
        head in prop::collection::vec(term(&["U", "V"]), 3),
    ) {
        let [call, head] = [call, head].map(|it| format!("t({})", it.join(", ")));
        let program = Program::new(SourceFile::from(format!("{head}.").as_str()));
        let read = |text: &str| program.source().read_term(text).unwrap();
        let [left, right] = [&call, &head].map(|it| arrow_of(&read(it)).unwrap());
        let verdict = solve(&program, &read(&call), &limits(), &Cancellation::default(), &mut |_| {}).verdict;
        match (left.pullback(&right), verdict) {
            (Err(_), Verdict::NoAnswer(_)) => {}
            // Both number their variables by first occurrence, and the call's come first.
            (Ok(pullback), Verdict::Answers(answers)) => {
                prop_assert_eq!(pullback.left.arrow().unwrap(), arrow_of(&answers.found[0].values).unwrap());
            }
            (pullback, verdict) => panic!("{pullback:?} against {verdict:?}"),
        }
    }
}
