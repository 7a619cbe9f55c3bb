//! Dialects, the operators of libraries, and SWI-Prolog's own notations.

use expect_test::expect;
use ropey::Rope;
use tilelp_syntax::{Dialect, DoubleQuotes, Edit, ItemKind, Notation, SourceFile};

use crate::outline::{canonical, check};

fn read(file: &SourceFile, text: &str) -> Option<String> {
    file.read_term(text).ok().map(|term| canonical(term.root()))
}

#[test]
fn edits_keep_the_dialect() {
    let mut dialect = SourceFile::from(":- op(700, xfx, to).").exported_to(&Dialect::default());
    dialect.double_quotes = DoubleQuotes::Chars;
    let text = Rope::from("a to \"b\".");
    let empty = SourceFile::parse_with(&Rope::new(), &dialect);
    // The second edit does not fit, so the file is read afresh.
    for new_end in [9, 1] {
        let file = empty.edit(&text, Edit { start: 0, old_end: 0, new_end });
        let ItemKind::Clause(clause) = &file.get(0).item.kind else { panic!("{file:?}") };
        assert_eq!(canonical(clause.term.root()), "to(a,[b|[]])");
        assert_eq!(file.dialect(), &dialect);
    }
}

#[test]
fn a_module_passes_on_only_what_it_exports() {
    let body = ":- op(1, fx, own), op(1, fx, user:global), set_prolog_flag(double_quotes, atom).
                :- use_module(library(record)), reexport(library(clpb)).";
    let gained = |text: &str| {
        let dialect = SourceFile::from(text).exported_to(&Dialect::default());
        assert_eq!(dialect.double_quotes, DoubleQuotes::String);
        ["listed", "own", "global", "record", "~"].map(|name| dialect.operators.contains(name))
    };
    assert_eq!(gained(body), [false, true, true, true, true]);
    let module = format!(":- module(m, [op(1, fx, listed)]).\n{body}");
    assert_eq!(gained(&module), [true, false, true, false, true]);
}

#[test]
fn a_library_brings_the_operators_that_are_imported() {
    for (directive, expected) in [
        ("use_module(library(clpfd))", [true, true]),
        ("use_module([library(lists), library(clp/clpfd)])", [true, true]),
        ("ensure_loaded(library(clpz))", [true, true]),
        ("use_module(library(clpfd), [label/1])", [false, false]),
        ("use_module(library(clpfd), [op(_, _, _)])", [true, true]),
        ("use_module(library(clpfd), [op(_, _, #=)])", [true, false]),
        ("use_module(library(clpfd), except([op(_, _, #=)]))", [false, true]),
        ("use_module(clpfd)", [false, false]),
    ] {
        let file = SourceFile::from(&*format!(":- {directive}."));
        let reads = ["X #= 1", "X in 1..2"].map(|text| read(&file, text).is_some());
        assert_eq!(reads, expected, "{directive}");
    }
}

#[test]
fn notations_are_read_as_marked_stand_ins() {
    let file = SourceFile::default();
    for (text, expected, notation) in [
        ("#{}", "dict(#)", Some(Notation::Dict)),
        (r"t{a: \+ b, table: 1}", r"dict(t,a,\+(b),table,1)", Some(Notation::Dict)),
        ("X = D.put(a, 1).table", "=(X,'.'('.'(D,put(a,1)),table))", Some(Notation::Dict)),
        ("_{a: 1}.a + 1", "+('.'(dict(_,a,1),a),1)", Some(Notation::Dict)),
        ("{|a||b. '|}", r#"quasi_quotation("{|a||b. '|}")"#, Some(Notation::QuasiQuotation)),
        ("-1r3", "rdiv(-1,3)", Some(Notation::Rational)),
        ("dict(a) - -{b}", "-(dict(a),-({}(b)))", None),
    ] {
        let term = file.read_term(text).unwrap();
        assert_eq!((&*canonical(term.root()), term.notation()), (expected, notation));
    }
}

#[test]
fn mistakes_in_notations() {
    check(
        "p(a{b}).\np(_{a, b: 1}).\np(_{a: 1,}).\np({|a|).\nq.",
        expect![[r#"
        broken clause of p: p(a{b«}»).
            expected `key: value` in a dict, but found `}`
        broken clause of p: p(_{a«,» b: 1}).
            expected `key: value` in a dict, but found `,`
        broken clause of p: p(_{a: 1,«}»).
            expected a term before `}`
        broken clause of p: p(«{|»a|).
            expected `||` and then `|}` to close this quasi-quotation
        clause q
    "#]],
    );
}

#[test]
fn block_operators() {
    let file = SourceFile::from(":- op(100, yf, []), op(100, yf, {}).");
    assert_eq!(
        read(&file, "X[1][] + f(x){a}").unwrap(),
        "+('[]'([],'[]'([1|[]],X)),{}({}(a),f(x)))"
    );
    assert_eq!(read(&SourceFile::from(":- op(100, yf, [km])."), "X[1]"), None);
}

#[test]
fn curly_quotes_have_a_fix() {
    for (text, expected) in [
        ("p(“Hi. Bye”, ‘a’).", "p(\"Hi. Bye\", ‘a’)."),
        ("p(‘it's Bo’s’).", "p('it''s Bo’s')."),
        ("p(„a“).", "p(\"a\")."),
        ("p('a’).", "p('a')."),
        ("p(‘a').", "p('a')."),
        ("p(‘a).", "p('a)."),
    ] {
        let mut text = format!("first.\n{text}");
        let file = SourceFile::from(&*text);
        let ItemKind::Broken(broken) = &file.get(1).item.kind else { panic!("{text}") };
        let fix = broken.error.fix.as_ref().unwrap();
        text.replace_range(file.get(1).place(fix.span).range(), &fix.text);
        assert_eq!(text, format!("first.\n{expected}"));
    }
}
