//! On random guarded programs, `central` and `ask` agree, and each mode agrees with the reference.

use std::collections::BTreeSet;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;
use tilelp_engine::{Rest, Verdict};

use super::reference::{Clause, Constraint, Goal, Program, Token, Value};
use crate::fixture::{limits, outcome, program};

const CASES: usize = 400;
const MOST_CALLS: usize = 5;
const PREDICATES: usize = 3;

fn token() -> impl Strategy<Value = Token> {
    prop_oneof![2 => (0..3_u8).prop_map(Token::Plain), 1 => (0..2_u8).prop_map(|it| Token::Holding(Value::Constant(it)))]
}

fn constraint() -> impl Strategy<Value = Constraint> {
    prop_oneof![
        6 => token().prop_map(Constraint::Token),
        1 => Just(Constraint::Held),
        1 => (0..2_u8).prop_map(Constraint::Equal),
        1 => (0..2_u8).prop_map(Constraint::Differ),
    ]
}

/// It may call the predicates from `first` on.
fn goal(first: usize) -> impl Strategy<Value = Goal> {
    (constraint(), 0..2 * PREDICATES + 1).prop_map(move |(tell, callee)| {
        if (first..PREDICATES).contains(&callee) { Goal::Call(callee) } else { Goal::Tell(tell) }
    })
}

fn case() -> impl Strategy<Value = (Program, Vec<(Goal, usize)>)> {
    let predicate = |number: usize| {
        let parts =
            (vec(constraint(), 0..3), proptest::bool::weighted(0.15), vec(goal(number + 1), 0..3));
        vec(parts.prop_map(|(guard, picks, body)| Clause { guard, picks, body }), 1..3)
    };
    let predicates: Vec<_> = (0..PREDICATES).map(predicate).collect();
    let system = (vec((vec(token(), 1..3), token()), 0..4), vec(vec(token(), 2..4), 0..2));
    let program = (system, predicates).prop_map(|((entailments, inconsistent), predicates)| {
        Program { entailments, inconsistent, predicates }
    });
    (program, vec((goal(0), 0..2_usize), 2..7)).prop_filter(
        "has too many orders",
        |(program, goals)| {
            goals.iter().map(|&(goal, _)| calls(program, goal)).sum::<usize>() <= MOST_CALLS
        },
    )
}

/// The most calls that a goal comes to.
fn calls(program: &Program, goal: Goal) -> usize {
    let Goal::Call(predicate) = goal else { return 0 };
    let inner = |clause: &Clause| clause.body.iter().map(|&it| calls(program, it)).sum::<usize>();
    1 + program.predicates[predicate].iter().map(inner).max().unwrap_or(0)
}

/// As an answer with these `values` names it.
fn write_value(value: Value, values: [Value; 2]) -> String {
    match value {
        Value::Constant(it) => it.to_string(),
        _ if value != values[0] && matches!(values[0], Value::Variable(_)) => "_B".into(),
        Value::Variable(_) => "_A".into(),
    }
}

fn write_token(token: &Token, values: [Value; 2]) -> String {
    match *token {
        Token::Plain(it) => format!("t{it}"),
        Token::Holding(it) => format!("has({})", write_value(it, values)),
    }
}

fn write_ground(token: &Token) -> String {
    write_token(token, [Value::Constant(0); 2])
}

fn write_goal(goal: Goal, variable: &str) -> String {
    match goal {
        Goal::Call(predicate) => format!("p{predicate}({variable})"),
        Goal::Tell(Constraint::Token(token)) => write_ground(&token),
        Goal::Tell(Constraint::Held) => format!("has({variable})"),
        Goal::Tell(Constraint::Equal(it)) => format!("{variable} = {it}"),
        Goal::Tell(Constraint::Differ(it)) => format!("dif({variable}, {it})"),
    }
}

fn write_program(source: &Program, mode: &str) -> String {
    let list = |tokens: &[Token]| tokens.iter().map(write_ground).collect::<Vec<_>>().join(", ");
    let mut text = format!(":- guards({mode}).\n:- token([t0/0, t1/0, t2/0, has/1]).\n");
    for (premises, conclusion) in &source.entailments {
        text += &format!(":- entails([{}], {}).\n", list(premises), write_ground(conclusion));
    }
    for set in &source.inconsistent {
        text += &format!(":- inconsistent([{}]).\n", list(set));
    }
    for (number, clauses) in source.predicates.iter().enumerate() {
        for Clause { guard, picks, body } in clauses {
            let [ask, give] = if *picks { ["has(Y)", "X = Y"] } else { ["true"; 2] };
            let guard: String =
                guard.iter().map(|&it| write_goal(Goal::Tell(it), "X") + ", ").collect();
            let body: String =
                body.iter().map(|&it| format!(", {}", write_goal(it, "X"))).collect();
            text += &format!("p{number}(X) :- {guard}{ask} | {give}{body}.\n");
        }
    }
    text
}

/// The values and then the sorted tokens of each answer, in order. It checks them against the reference.
fn answers(source: &Program, goals: &[(Goal, usize)], mode: &str) -> Vec<Vec<String>> {
    let text = write_program(source, mode);
    let asked: String =
        goals.iter().map(|&(it, at)| format!(", {}", write_goal(it, ["A", "B"][at]))).collect();
    let (asked, mut limits) = (format!("A = A, B = B{asked}"), limits());
    limits.answers = usize::MAX;
    let found = match outcome(&program(&text), &asked, &limits).verdict {
        Verdict::Answers(answers) if matches!(answers.rest, Rest::Nothing) => answers.found,
        Verdict::NoAnswer(_) => Vec::new(),
        other => panic!("{text}?- {asked}.\n{other:?}"),
    };
    let row = |values: Vec<String>, mut tokens: Vec<String>| {
        tokens.sort_unstable();
        [values, tokens].concat()
    };
    let found = found.iter().map(|answer| {
        let tokens = answer.constraints().filter(|it| it.matches::<2>("dif").is_none());
        row(
            answer.bindings().map(|it| it.1.to_string()).collect(),
            tokens.map(|it| it.to_string()).collect(),
        )
    });
    let found: Vec<_> = found.collect();
    let expected = source.answers(goals, mode == "consume").into_iter().map(|(values, tokens)| {
        let tokens = tokens.iter().map(|it| write_token(it, values)).collect();
        row(values.map(|it| write_value(it, values)).into(), tokens)
    });
    assert_eq!(
        found.iter().cloned().collect::<BTreeSet<_>>(),
        expected.collect(),
        "{text}?- {asked}."
    );
    found
}

/// Runs `check` on the seeded cases, a good share of which must have answers, and a good share none.
fn for_each_case(check: impl Fn(Program, &[(Goal, usize)]) -> Vec<Vec<String>>) {
    let (mut runner, strategy, mut answered) = (TestRunner::deterministic(), case(), 0);
    for _ in 0..CASES {
        let (source, goals) = strategy.new_tree(&mut runner).unwrap().current();
        answered += usize::from(!check(source, &goals).is_empty());
    }
    assert!((CASES / 5..4 * CASES / 5).contains(&answered), "{answered} have answers");
}

#[test]
fn central_and_ask_give_the_same_answers() {
    for_each_case(|source, goals| {
        let [central, ask] = ["central", "ask"].map(|mode| answers(&source, goals, mode));
        assert_eq!(central, ask, "{}", write_program(&source, "ask"));
        ask
    });
}

/// The reference pays only with the very tokens, and tells all that it can before it wakes a clause.
#[test]
fn consumers_give_the_answers_of_every_order() {
    for_each_case(|source, goals| {
        let source = Program { entailments: Vec::new(), inconsistent: Vec::new(), ..source };
        answers(&source, goals, "consume")
    });
}
