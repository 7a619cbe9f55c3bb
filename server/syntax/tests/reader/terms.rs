//! Terms. What each one reads as was confirmed with SWI-Prolog 9.

use tilelp_syntax::{Operators, Shape, SourceFile, read_term};

use crate::outline::canonical;

#[track_caller]
fn check_after(declarations: &str, cases: &[(&str, &str)]) {
    let file = SourceFile::from(declarations);
    for (text, expected) in cases {
        let read = file.read_term(text).map(|term| canonical(term.root()));
        assert_eq!(read.as_deref(), Ok(*expected), "reading {text}");
    }
}

#[track_caller]
fn check(cases: &[(&str, &str)]) {
    check_after("", cases);
}

#[test]
fn operators_group_by_priority_and_type() {
    check(&[
        ("1 - 2 - 3 * 4", "-(-(1,2),*(3,4))"),
        ("a:b:c", ":(a,:(b,c))"),
        ("a :- b, c ; d -> e", ":-(a,;(','(b,c),->(d,e)))"),
        (r"\+ a, b", r"','(\+(a),b)"),
        ("dynamic a, b", "dynamic(','(a,b))"),
        ("-a^2", "-(^(a,2))"),
        ("(a | b)", "'|'(a,b)"),
        ("a is(b)", "is(a,b)"),
        ("- (a, b)", "-(','(a,b))"),
        ("-(a, b)", "-(a,b)"),
    ]);
}

#[test]
fn a_minus_joins_only_a_number_that_it_touches() {
    check(&[
        ("-1^2", "^(-1,2)"),
        ("- 1", "-(1)"),
        ("-(1)", "-(1)"),
        ("a -1", "-(a,1)"),
        ("a- -1", "-(a,-1)"),
        ("+1", "+(1)"),
        ("-0'a", "-97"),
        ("-0.0", "-0.0"),
    ]);
    let least = read_term("-9223372036854775808", &Operators::default()).unwrap();
    assert!(matches!(least.root().shape(), Shape::Integer(i64::MIN)));
}

#[test]
fn an_operator_without_operands_is_an_atom() {
    check(&[
        ("- = -", "=(-,-)"),
        ("[- | -]", "[-|-]"),
        ("f(:-, ;)", "f(:-,;)"),
        ("- - -", "-(-(-))"),
        ("- mod 2", "mod(-,2)"),
        (r"\+ mod", r"\+(mod)"),
        ("a = dynamic", "=(a,dynamic)"),
        ("'-' - 1", "-(-,1)"),
    ]);
}

#[test]
fn brackets() {
    check(&[
        ("f(a :- b, c | d)", "f(:-(a,b),'|'(c,d))"),
        ("[a, b | T]", "[a|[b|T]]"),
        ("{a, b}", "{}(','(a,b))"),
        ("{}(a)", "{}(a)"),
        ("f( )", "f()"),
        ("[ ] - '[]' - { }", "-(-([],'[]'),{})"),
    ]);
}

#[test]
fn numbers() {
    check(&[
        ("f(0b101, 0o17, 0xff, 36'zz)", "f(5,15,255,1295)"),
        ("f(1_000, 1 000, 1_\n 000)", "f(1000,1000,1000)"),
        (r"f(0'a, 0'', 0''', 0' , 0'\n, 0'\x41\, 0'%, 0'é)", "f(97,39,39,32,10,65,37,233)"),
        ("f(1e3, 1.5E-1, 1.0Inf, -1.0Inf, 1.5NaN)", "f(1000.0,0.15,inf,-inf,NaN)"),
        ("0x10000000000000000", "18446744073709551616"),
    ]);
    let long = "1234567890".repeat(501);
    check(&[(&long, &long)]);
}

#[test]
fn quotes() {
    check(&[
        (r#""a""b\t\x41\\101\\u00e9\U0001F600\s""#, r#""a\"b\tAAé😀 ""#),
        ("'a\\\n  b\\c \n c'", "abc"),
        ("\"a\nb\"", r#""a\nb""#),
        ("`ab`", "[97|[98|[]]]"),
    ]);
}

#[test]
fn double_quotes_follow_their_flag() {
    for (flag, expected) in [("codes", "[97|[]]"), ("chars", "[a|[]]"), ("atom", "a")] {
        check_after(&format!(":- set_prolog_flag(double_quotes, {flag})."), &[("\"a\"", expected)]);
    }
}

#[test]
fn declared_operators() {
    check_after(
        ":- module(m, [p/1, op(700, xfx, ===>)]).
         :- op(200, xf, [km, user:miles]), op(300, fy, 'not!').
         ?- op(0, yfx, mod).",
        &[("a ===> 1 + 2 km", "===>(a,+(1,km(2)))"), ("'not!' 2 miles", "'not!'(miles(2))")],
    );
    assert!(SourceFile::from("?- op(0, yfx, mod).").read_term("1 mod 2").is_err());
}

#[test]
fn ill_formed_declarations_do_nothing() {
    let text = ":- op(1201, xfx, a), op(1, xyz, a), op(1, xfx, ','), op(1, xfx, '|'), op(_, _, _).";
    assert_eq!(SourceFile::from(text).operators(), &Operators::default());
}

#[test]
fn variables_are_numbered_by_first_occurrence() {
    let term = read_term("[B, _, A | B] = _", &Operators::default()).unwrap();
    assert_eq!(term.variables(), ["B", "_", "A", "_"]);
}

#[test]
fn a_span_leaves_out_the_brackets_that_group_it() {
    let text = " (a, -1) = [f(X), (b)].";
    let term = read_term(text, &Operators::default()).unwrap();
    let spans: Vec<_> = term.root().descendants().map(|part| &text[part.span().range()]).collect();
    let whole = "(a, -1) = [f(X), (b)]";
    assert_eq!(spans, [whole, "a, -1", "a", "-1", "[f(X), (b)]", "f(X)", "X", "(b)]", "b", "]"]);
}

#[test]
fn exactly_one_term_is_read() {
    let message = |text| read_term(text, &Operators::default()).unwrap_err().message;
    assert_eq!(message(" % nothing"), "expected a term");
    assert_eq!(message("a. b."), "expected nothing after the full stop");
}
