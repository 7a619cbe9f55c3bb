use crate::fixture::{at_cursor, quote};

fn target(fixture: &str) -> String {
    let (analysis, offset) = at_cursor(fixture);
    analysis.snapshot().definition(offset).map_or("none".into(), |place| quote(&place))
}

#[test]
fn a_call_goes_to_the_first_clause_of_its_arity() {
    assert_eq!(target("p :- $0q(1).\nq.\nq(a).\nq(b)."), "3: q(a)");
    assert_eq!(target("q(a).\n?- \\+ (true ; q$0(b))."), "1: q(a)");
    assert_eq!(target("q(a).\n%?- $0q(b)."), "1: q(a)");
}

#[test]
fn a_closure_and_a_nonterminal_have_more_arguments() {
    assert_eq!(target("q.\nq(a, b).\np :- call($0q, 1, 2)."), "2: q(a, b)");
    assert_eq!(target("s --> $0t.\nt.\nt --> []."), "3: t");
}

#[test]
fn a_head_and_an_indicator_go_there_too() {
    assert_eq!(target("q(a).\n$0q(b)."), "1: q(a)");
    assert_eq!(target(":- dynamic $0q/1.\nq(a)."), "2: q(a)");
}

#[test]
fn a_predicate_without_clauses_goes_to_its_declaration() {
    assert_eq!(target(":- dynamic r/0, q/1.\np :- $0q(a)."), "1: q/1");
}

#[test]
fn a_variable_goes_to_its_first_occurrence() {
    let (analysis, offset) = at_cursor("p(Y, X) :- q(Y, $0X).");
    assert_eq!(analysis.snapshot().definition(offset).unwrap().span.range(), 5..6);
}

#[test]
fn data_and_built_ins_have_no_definition() {
    assert_eq!(target("a.\np :- q($0a).\nq(_)."), "none");
    assert_eq!(target("p :- $0true."), "none");
}
