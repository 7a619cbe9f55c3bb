//! What the layout looks like.

use expect_test::{Expect, expect};
use ropey::Rope;
use tilelp_format::{Untouched, format};
use tilelp_syntax::SourceFile;

use crate::laws::checked;

fn check(text: &str, expected: Expect) {
    expected.assert_eq(&checked(text));
}

fn untouched(text: &str) -> Vec<Untouched> {
    let text = Rope::from(text);
    format(&SourceFile::parse(&text), &text).untouched.into_iter().map(|(_, why)| why).collect()
}

#[test]
fn a_body_has_one_goal_a_line() {
    check(
        "\n\np( X,[ H | T ] ):-q(X),!,r(H,T).  q(a). q(b).\nr(X,Y):-q(X-Y).",
        expect![[r#"
        p(X, [H|T]) :-
            q(X),
            !,
            r(H, T).

        q(a).
        q(b).
        r(X, Y) :- q(X-Y).
    "#]],
    );
}

#[test]
fn branches_stand_beside_their_operators() {
    check(
        "p(X):-(X>0->a,b;X<0*->c;\\+d,\\+ (e,f)).\np(_):-a;b,c.",
        expect![[r#"
        p(X) :-
            (   X > 0
            ->  a,
                b
            ;   X < 0
            *-> c
            ;   \+ d,
                \+ (e, f)
            ).
        p(_) :-
            (   a
            ;   b,
                c
            ).
    "#]],
    );
}

#[test]
fn grammar_rules_guards_and_single_sided_rules() {
    check(
        "g,[a]-->[a],{X=1,Y=X},(\"b\"|[]).\nbig(X):-X>10|true.\nm(X),X>0=>a,b.",
        expect![[r#"
        g, [a] -->
            [a],
            { X = 1, Y = X },
            (   "b"
            |   []
            ).

        big(X) :-
            X > 10 |
            true.

        m(X), X > 0 =>
            a,
            b.
    "#]],
    );
}

#[test]
fn a_long_term_has_its_parts_under_each_other() {
    let exports = ":-module(family,[grandparent_of/2,sibling_of/2,cousin_of/2,ancestor_of/2,op(700,xfx,=>>)]).\n";
    let rule = "p(L):-findall(X-Y,(member(X,[first,second,third]),member(Y,[fourth,fifth,sixth]),(X@<Y;X==Y)),L).\n";
    let numbers: Vec<_> = (1000..1020).map(|number| number.to_string()).collect();
    check(
        &format!("{exports}{rule}n([{}|_]).", numbers.join(",")),
        expect![[r#"
        :- module(family,
                  [ grandparent_of/2,
                    sibling_of/2,
                    cousin_of/2,
                    ancestor_of/2,
                    op(700, xfx, =>>)
                  ]).

        p(L) :-
            findall(X-Y,
                    ( member(X, [first, second, third]),
                      member(Y, [fourth, fifth, sixth]),
                      (X @< Y ; X == Y)
                    ),
                    L).

        n([ 1000, 1001, 1002, 1003, 1004, 1005, 1006, 1007, 1008, 1009, 1010, 1011,
            1012, 1013, 1014, 1015, 1016, 1017, 1018, 1019
          | _
          ]).
    "#]],
    );
}

#[test]
fn the_authors_rows_and_tight_operators_stay() {
    check(
        ":- dynamic\n a/1,\n b/2.\nboard([1,2,\n3,4]).\n?- M is N -1,P=K-V.",
        expect![[r#"
        :- dynamic
            a/1,
            b/2.

        board([ 1, 2,
                3, 4
              ]).

        ?- M is N - 1, P = K-V.
    "#]],
    );
}

#[test]
fn comments_stay_beside_their_goals() {
    let text =
        "% @tile t\np :- ( % if\n a\n% else\n; b ),     % why\n\n/* so */ c( /* in */ d). % end\n";
    check(
        text,
        expect![[r#"
        % @tile t
        p :-
            (   % if
                a
            % else
            ;   b
            ),     % why

            /* so */
            c( /* in */ d). % end
    "#]],
    );
}

#[test]
fn tokens_keep_their_spelling_and_never_run_together() {
    check(
        "x([0xFF,0' ,1_000,'a','b\nc',- 1,-1,-(1),a- -1,{}(a),[a|[b]],_{k:1}.k]):-X== + .",
        expect![[r#"
        x([ 0xFF,
            0' ,
            1_000,
            'a',
            'b
        c',
            - 1,
            -1,
            -(1),
            a - -1,
            {}(a),
            [a|[b]],
            _{k:1}.k
          ]) :-
            X == + .
    "#]],
    );
}

#[test]
fn pinned_answers_and_commented_goals_stay() {
    check(
        "?-p(X,Y).\n   X=a\n;  false.\n%?-  p(X,Y).\n%@ false.",
        expect![[r#"
        ?- p(X, Y).
           X=a
        ;  false.
        %?-  p(X,Y).
        %@ false.
    "#]],
    );
}

#[test]
fn a_broken_clause_stays_with_the_one_that_it_runs_into() {
    let text = "a:-b,c.\n  d( :-  e.\nf:-g,h\ni:-j,k.\nl:-m,n.\n";
    check(
        text,
        expect![[r#"
        a :-
            b,
            c.
          d( :-  e.
        f:-g,h
        i:-j,k.

        l :-
            m,
            n.
    "#]],
    );
    assert_eq!(untouched(text), [Untouched::Unreadable; 3]);
}

#[test]
fn an_unclosed_comment_gains_no_line_break() {
    assert_eq!(checked("p /* q."), "p /* q.");
}

#[test]
fn mixed_line_endings_become_line_feeds() {
    assert_eq!(checked("?- \r a.\nb c.\n d.\r\n"), "?- a.\nb c.\nd.\n");
}

#[test]
fn length_costs_no_stack_and_depth_is_refused() {
    let long = |separator| vec!["a"; 50_000].join(separator);
    assert_eq!(untouched(&format!("p([{}],{}):-{}.", long(","), long("+"), long(","))), []);
    assert_eq!(untouched(&format!("p({}a).", "- ".repeat(50_000))), [Untouched::TooDeep]);
}
