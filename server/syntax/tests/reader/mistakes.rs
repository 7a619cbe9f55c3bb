//! Syntax errors: their words, their places, and how little they damage.

use expect_test::expect;

use crate::outline::{check, outline};

#[test]
fn brackets() {
    check(
        "p(f(a).\np([a)).\np(a)).\np (a).\np(a,).\np([a|b,c]).",
        expect![[r#"
        broken clause of p: p«(»f(a).
            expected `)` to close this `(`
        broken clause of p: p([a«)»).
            expected `]` to close `[`, but found `)`
        broken clause of p: p(a)«)».
            `)` has no bracket to close
        broken clause of p: p« (»a).
            expected no space between `p` and `(`
        broken clause of p: p(a,«)».
            expected a term before `)`
        broken clause of p: p([a|b«,»c]).
            expected `]` after the list's tail, but found `,`
    "#]],
    );
}

#[test]
fn operators() {
    let text = "p :- a = b = c.\np :- a b.\np(a b).\np :- X <= 1.\np :- X != 1.\np :- X =-1.\n\
                p(table/1).\np :- a, , b.\np :- .\n?- .\n.";
    check(
        text,
        expect![[r#"
        broken clause of p: p :- a = b «=» c.
            operator clash: `=` cannot follow `=` here; add brackets
        broken clause of p: p :- a «b».
            expected `,`, a full stop or an operator before `b`
        broken clause of p: p(a «b»).
            expected `,`, `)` or an operator before `b`
        broken clause of p: p :- X «<=» 1.
            `<=` is not an operator; did you mean `=<`?
        broken clause of p: p :- X «!=» 1.
            `!=` is not an operator; did you mean `\=`?
        broken clause of p: p :- X «=-»1.
            `=-` is not an operator; declare it with op/3, or part its symbols with a space
        broken clause of p: p(«table»/1).
            `table` is a prefix operator; as an atom, write `(table)`
        broken clause of p: p :- a, «,» b.
            expected a term before `,`
        broken clause of p: p «:-» .
            expected a term after `:-`
        broken goal: «?-» .
            expected a term after `?-`
        broken clause of any: «.»
            expected a term before `.`
    "#]],
    );
}

#[test]
fn tokens() {
    check(
        "p('\\q').\np('\\xD800\\').\np(2'12).\np(1e999).\np(1r0).\np(“a”).\np(a²).",
        expect![[r#"
            broken clause of p: p('«\q»').
                `\q` is not an escape; write `\\` for a backslash
            broken clause of p: p('«\xD800»\').
                no character has this code
            broken clause of p: p(«2'12»).
                `2` is not a digit in base 2
            broken clause of p: p(«1e999»).
                this number is too large for a float
            broken clause of p: p(«1r0»).
                expected a denominator above zero
            broken clause of p: p(«“»a”).
                “ is a curly quote; write " instead
            broken clause of p: p(a«²»).
                the character U+00B2 may stand only in quotes
        "#]],
    );
}

#[test]
fn heads() {
    check(
        "X :- a.\n1.\nm:X.\n\"s\" --> a.\nParent(a).",
        expect![[r#"
        broken clause of any: «X» :- a.
            expected a predicate's name as the head of a clause, but found a variable; a name starts in lower case
        broken clause of any: «1».
            expected a predicate's name as the head of a clause, but found a number
        broken clause of any: m:«X».
            expected a predicate's name as the head of a clause, but found a variable; a name starts in lower case
        broken clause of any: «"s"» --> a.
            expected a predicate's name as the head of a clause, but found a string
        broken clause of any: «Parent»(a).
            `Parent` is a variable; expected a name in lower case before `(`
    "#]],
    );
}

#[test]
fn goals_after_a_full_stop_are_no_clause() {
    check(
        "p :- q.\n  r, s.\n!.",
        expect![[r#"
        clause :-(p,q)
        broken clause of any: «r, s».
            expected a predicate's name as the head of a clause, but found goals; is the full stop before them meant as a comma?
        broken clause of any: «!».
            expected a predicate's name as the head of a clause, but found goals; is the full stop before them meant as a comma?
    "#]],
    );
}

#[test]
fn a_missing_full_stop_damages_one_clause() {
    check(
        "p(a)\nq :- b,\n  c\n:- d\n?- e\nr :- f,\ns(X) :- g.\nt(a,\nu(b).\nv",
        expect![[r#"
            broken clause of p: p(a«)»
                expected a full stop after `)`
            broken clause of q: q :- b,⏎  «c»
                expected a full stop after `c`
            broken directive: :- «d»
                expected a full stop after `d`
            broken goal: ?- «e»
                expected a full stop after `e`
            broken clause of r: r :- f«,»
                expected a term after `,`
            clause :-(s(X),g)
            broken clause of t: t«(»a,
                expected `)` to close this `(`
            clause u(b)
            broken clause of v: «v»
                expected a full stop after `v`
        "#]],
    );
}

#[test]
fn an_unclosed_quote_damages_one_clause() {
    check(
        "p('a).\nq('b').\nr :- s(\"a),\n  t.\nu(\",\").",
        expect![[r#"
        broken clause of p: p(«'a).»
            expected a closing ' for this quote
        clause q(b)
        broken clause of r: r :- s(«"a),»⏎  t.
            expected a closing " for this quote
        clause u(",")
    "#]],
    );
}

#[test]
fn a_half_typed_commented_goal_damages_only_itself() {
    check(
        "%?- p('a\nq('b').\n%?- r(/*\ns.\n%?-\n%?- t\n%@ true.\nu.",
        expect![[r#"
        broken goal: %?- p(«'a»
            expected a closing ' for this quote
        clause q(b)
        broken goal: %?- r(«/*»
            expected `*/` to close this comment
        clause s
        broken goal: «%?-»
            expected a term after `%?-`
        broken goal: %?- «t»
            expected a full stop after `t`
        clause u
    "#]],
    );
}

#[test]
fn what_may_hide_a_clause_has_no_name() {
    check(
        "p(a).q(b).\np(a) q(b).\np :- a q :- b.\np('a). q(b).\nm:p(a b).\n?- p /* q.\nr.",
        expect![[r#"
        broken clause of any: p(a)«.»q(b).
            expected a space or a line break after the full stop
        broken clause of any: p(a) «q»(b).
            expected `,`, a full stop or an operator before `q`
        broken clause of any: p :- a «q» :- b.
            expected `,`, a full stop or an operator before `q`
        broken clause of any: p(«'a). q(b).»
            expected a closing ' for this quote
        broken clause of any: m:p(a «b»).
            expected `,`, `)` or an operator before `b`
        broken clause of any: ?- p «/*» q.⏎r.
            expected `*/` to close this comment
    "#]],
    );
}

#[test]
fn every_start_of_a_clause_leaves_the_next_rule_whole() {
    let clause = "sum(s(X), [Y|'a b'], \"c\") :- {X}, ( Y = 0'a -> true ; \\+ p(-1.5) ).";
    // After `:`, the next rule is a valid end of the clause, as it is for any Prolog.
    for end in (0..clause.len()).filter(|&end| !clause[..end].ends_with(':')) {
        let text = format!("first.\n{}\nnext('x', \"y\") :- z.\n", &clause[..end]);
        let outline = outline(&text);
        assert!(outline.starts_with("clause first\n"), "{outline}");
        assert!(outline.ends_with("clause :-(next(x,\"y\"),z)\n"), "{outline}");
    }
}
