//! Grammar rules: their translation, and its places in the rule.

use tilelp_engine::{Cancellation, Verdict, explain, translate_grammar_rule};
use tilelp_syntax::{ItemKind, SourceFile, Span};

use crate::fixture::{check, goal, limits, outcome, program};

fn translation(rule: &str) -> Option<String> {
    let source = SourceFile::from(rule);
    let ItemKind::Clause(clause) = &source.get(0).item.kind else { panic!("{rule}") };
    translate_grammar_rule(clause).map(|term| term.to_string())
}

fn at(text: &str, span: Span) -> &str {
    &text[span.range()]
}

#[test]
fn a_rule_becomes_a_clause_over_two_more_arguments() {
    for (rule, clause) in [
        ("s --> np, vp.", "s(S0,S):-np(S0,S1),vp(S1,S)"),
        ("noun(cat) --> [cat].", "noun(cat,[cat|S],S)"),
        ("a(S) --> \"a\", b(S), !.", "a(S,[97|S0],S_):-b(S,S0,S1),!,S1=S_"),
        ("peek, [X] --> [X].", "peek(S0,S):-S0=[X|S1],S=[X|S1]"),
    ] {
        assert_eq!(translation(rule).as_deref(), Some(clause));
    }
    for rule in ["a :- b.", "a --> 1.", "a --> [b|_]."] {
        assert_eq!(translation(rule), None);
    }
}

#[test]
fn an_error_and_a_reason_stand_on_the_part_of_the_rule() {
    let text = "s --> [a], missing.\nt --> [a], u(1).\nu(2) --> [].\n";
    let program = program(text);
    let Verdict::Error(thrown) = outcome(&program, "phrase(s, [a])", &limits()).verdict else {
        panic!()
    };
    assert_eq!(at(text, thrown.place.unwrap()), "missing");
    for asked in ["t([a], [])", "phrase(t, [a])"] {
        let Verdict::NoAnswer(refusal) = outcome(&program, asked, &limits()).verdict else {
            panic!()
        };
        let it = explain(
            &program,
            &goal(&program, asked),
            &refusal,
            &limits(),
            &Cancellation::default(),
        );
        let places: Vec<_> = it.related.iter().map(|it| at(text, it.span)).collect();
        assert!(places.contains(&"2"), "{asked}: {places:?}");
    }
}

#[test]
fn a_left_recursive_grammar_is_settled() {
    check(
        "sum --> sum, [+], [n]. sum --> [n].",
        &[
            ("sum([n, +], [])", "no answer"),
            ("phrase(sum, [n, +])", "no answer"),
            ("phrase(sum, [n, +, n])", "true"),
        ],
    );
}

#[test]
fn a_rule_may_have_any_length() {
    let text = format!("a --> [x]. s --> a{}.", ", a".repeat(20_000));
    check(&text, &[("phrase(s, _L), length(_L, N)", "N = 20001")]);
}
