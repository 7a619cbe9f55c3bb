//! Claims, the actions that write them, rename, lenses, and go to implementation.

use expect_test::expect;
use tilelp_ide::{ActionKind, Cancellation, PinStatus, RenameError, Span, TextEdit};

use crate::codebase::workspace;
use crate::fixture::{EVERYWHERE, analyse, at_cursor, quote, snapshot};

const STEP: &str = "sum(s(X), Y, s(Z)) :- sum(X, Y, Z).";

fn holds(claim: &str, clause: &str) -> bool {
    let claims = snapshot(&format!("% @tile t\n%   {claim}\n{clause}\nother(k).")).tile_claims();
    assert_eq!(claims.len(), 1);
    claims[0].status == PinStatus::Passed
}

fn apply(text: &str, edits: &[TextEdit]) -> String {
    let mut text = text.replace("$0", "");
    edits.iter().rev().for_each(|edit| text.replace_range(edit.span.range(), &edit.text));
    text
}

/// The text after the action of this kind, which leaves no claim that fails.
fn after(kind: ActionKind, fixture: &str) -> String {
    let (analysis, offset) = at_cursor(fixture);
    let actions = analysis.actions(Span::new(offset, offset), &Cancellation::default());
    let text = apply(fixture, &actions.iter().find(|it| it.kind == kind).unwrap().edits);
    let claims = snapshot(&text).tile_claims();
    assert!(!claims.is_empty() && claims.iter().all(|it| it.status == PinStatus::Passed), "{text}");
    text
}

#[test]
fn a_claim_holds_up_to_the_axioms_as_an_arrow_or_as_terms() {
    for claim in [
        "effect: s * id * s",
        "effect: s ⊗ id₁ ⊗ s",
        "effect: (swap * id) ; (id * s * s) ; (swap * id)",
        "effect: s * id * s * (k ; drop)",
        "effect: s(X), Y, s(Z)",
        "effect: ⟨s(X),Y,s( Z )⟩",
        "final: (sum * empty) ; and",
        "final: □ ∧ sum(X, Y, Z), true",
        "initial: sum(A, _, C)",
        "trigger: id",
        "trigger: none",
    ] {
        assert!(holds(claim, STEP), "{claim}");
    }
    assert!(holds("final: (a, b), c", "p :- a, (b, c)."));
    assert!(holds("effect: <>", "p :- a."));
}

#[test]
fn any_other_claim_fails() {
    for claim in [
        "effect: s * s * id",
        "effect: s(Y), X, s(Z)",
        "effect: s * id",
        "effect: (",
        "effect:",
        "final: sum(X, Y, Y)",
        "final: sum",
        "initial: sum(A, A, C)",
        "trigger: sum",
        "efect: s * id * s",
    ] {
        let clause = if claim == "final: sum" { "sum(X, Y, Z) :- sum(Y, X, Z)." } else { STEP };
        assert!(!holds(claim, clause), "{claim}");
    }
}

#[test]
fn the_fix_writes_every_wrong_border_in_its_own_notation() {
    let claims = "% @tile step\n%   effect: $0s(X), Y, Z\n%   final: dup\n%   trigger:\n";
    expect![[r#"
        % @tile step
        %   effect: ⟨s(X), Y, s(Z)⟩
        %   final: sum
        %   trigger: id
        sum(s(X), Y, s(Z)) :- sum(X, Y, Z)."#]]
    .assert_eq(&after(ActionKind::Fix, &format!("{claims}{STEP}")));
}

#[test]
fn an_action_writes_an_annotation_or_completes_it() {
    expect![[r#"
        % @tile p_2
        p(a, a).
          % @tile p_3
          %   trigger: id
          %   effect: f * id
          %   final: (dup * id) ; (q * r) ; and
          p(f(X), Y) :- q(X), r(X, Y)."#]]
    .assert_eq(&after(
        ActionKind::Annotate,
        "% @tile p_2\np(a, a).\n  p$0(f(X), Y) :- q(X), r(X, Y).",
    ));
    assert_eq!(
        after(ActionKind::Annotate, "% @tile $0t\r\n%   effect: a\r\np(a).\r\n"),
        "% @tile t\r\n%   effect: a\r\n%   trigger: id\r\n%   final: empty\r\np(a).\r\n"
    );
    for clause in
        ["a. $0id(dup, [1.5, \"s\"|_], 'a b') :- \\+ *, (! ; X), X.", "$0p(X), X > 0 => q."]
    {
        assert_eq!(after(ActionKind::Annotate, clause).matches("%   ").count(), 3);
    }
}

#[test]
fn text_that_only_looks_like_an_annotation_is_none() {
    let text = "a('\\\n% @equiv x').\n/*\n% @tile c1\n%   effect: b\n*/\nb.\n";
    let analysis = analyse(text);
    assert!(analysis.diagnostics().is_empty() && analysis.snapshot().tile_claims().is_empty());
}

#[test]
fn names_that_clash_or_name_nothing_are_marked() {
    let marks = analyse("a.\n% @tile c1\nb.\n% @tile x\n% @tile y\nc.\n% @tile z\n").diagnostics();
    let marks: Vec<_> =
        marks.iter().map(|it| format!("{}: {}", quote(&it.place), it.message)).collect();
    expect![[r#"
        2: c1: another tile is named c1 too
        4: x: x names nothing: the next clause is named again
        7: % @tile z: no clause follows this annotation"#]]
    .assert_eq(&marks.join("\n"));
}

#[test]
fn rename_refuses_a_name_that_is_taken_or_malformed() {
    let fixture = "% @tile ba$0se\na.\nb.\n% @tile last\nc.";
    let (analysis, offset) = at_cursor(fixture);
    let (codebase, snapshot) = (workspace("").0, analysis.snapshot());
    let rename = |name| codebase.rename(snapshot, offset, name).map(|all| all[0].edits.clone());
    assert!(apply(fixture, &rename("c1").unwrap()).starts_with("% @tile c1\na."));
    assert_eq!(rename("last"), Err(RenameError::TileTaken { name: "last".into(), line: 5 }));
    assert_eq!(rename("c2"), Err(RenameError::TileTaken { name: "c2".into(), line: 3 }));
    assert_eq!(
        [rename(""), rename("a\nb.")],
        [Err(RenameError::NotAWord), Err(RenameError::NotAWord)]
    );
    assert_eq!(codebase.rename(snapshot, 0, "x").unwrap_err(), RenameError::NoName);
}

#[test]
fn an_equivalence_is_ticked_marked_or_unknown() {
    let claims =
        ["p(X) ~1 q(X)", "p(X) ~ q(X)", "q('~') ~= q('~')", "q(X) ~ X is 1", "p(X)", "p( ~ q"];
    let claims = claims.map(|claim| format!("% @equiv {claim}.\n")).concat();
    let analysis = analyse(&format!("p(_). p(a). q(_).\n{claims}"));
    let document = analysis.snapshot().document();
    let hints = analysis.hints(EVERYWHERE).into_iter();
    let hints = hints.map(|it| format!("{}: {}", document.line(it.offset), it.label));
    let marks = analysis
        .diagnostics()
        .into_iter()
        .map(|it| format!("{}: {}", quote(&it.place), it.message));
    expect![[r#"
        2: ✓
        4: ✓
        5: unknown: it depends on (is)/2, which is not defined by definite clauses
        3: p(X) ~ q(X).: not equivalent: p(X) computes the answer X = a, and q(X) does not
        6: % @equiv p(X).: expected two goals with `~` between them
        7: (: expected `)` to close this `(`"#]]
    .assert_eq(&hints.chain(marks).collect::<Vec<_>>().join("\n"));
}

#[test]
fn implementations_are_the_clauses_that_can_be_pasted() {
    let heads = |call: &str| {
        let (analysis, offset) =
            at_cursor(&format!("p(a, _).\np(b, b).\np(X, f(X)).\nq :- {call}."));
        analysis.snapshot().implementations(offset).unwrap().iter().map(quote).collect::<Vec<_>>()
    };
    assert_eq!(heads("$0p(b, Y)"), ["2: p(b, b)", "3: p(X, f(X))"]);
    assert_eq!(heads("$0p(Y, Y)"), ["1: p(a, _)", "2: p(b, b)"]);
    assert_eq!(heads("\\+ $0p(c, c)"), [""; 0]);
    assert_eq!(heads("$0write(a)"), [""; 0]);
}

#[test]
fn lenses_name_tiles_and_lead_to_goals_and_claims() {
    let lenses = snapshot("a.\n% @equiv a ~ b.\n% @tile two\nb.\n?- a.").lenses();
    let titles: Vec<_> = lenses.iter().map(|it| it.title.as_str()).collect();
    assert_eq!(titles, ["tile c1", "compare", "tile two", "derivation"]);
}
