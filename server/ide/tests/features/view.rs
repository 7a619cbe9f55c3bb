//! The tile view, as its user reads it and chooses in it.

use expect_test::expect;
use tilelp_ide::{Cancellation, Format, Ink, Reaction, Snapshot, View, ViewState};

use crate::fixture::{patient, snapshot};

const PAPER: &str = "p(f(X1), X2) :- q(X1), r(X1, X2).\nr(a, a).\n";
const COUNT: &str = "n(0).\nn(s(N)) :- n(N).\n";

struct Screen {
    snapshot: Snapshot,
    offset: u32,
    view: View,
}

impl Screen {
    fn at(fixture: &str) -> Self {
        Self::resume(fixture, &ViewState::default())
    }

    fn resume(fixture: &str, state: &ViewState) -> Self {
        let (snapshot, offset) =
            (snapshot(&fixture.replace("$0", "")), fixture.find("$0").unwrap() as u32);
        let view = snapshot.view(offset, state, &patient(), &Cancellation::default()).unwrap();
        Self { snapshot, offset, view }
    }

    fn reaction(&self, id: &str) -> Option<&Reaction> {
        self.view.choices.iter().find(|it| it.id == id).map(|it| &it.reaction)
    }

    fn choose(mut self, ids: &[&str]) -> Self {
        for id in ids {
            let Some(Reaction::Show(state)) = self.reaction(id) else {
                panic!("{id} in\n{}", self.text())
            };
            self.view = self
                .snapshot
                .view(self.offset, state, &patient(), &Cancellation::default())
                .unwrap();
        }
        self
    }

    /// The text that a jump selects.
    fn target(&self, id: &str) -> String {
        let Some(Reaction::Jump(span)) = self.reaction(id) else { panic!("{id} is no jump") };
        self.snapshot.document().text().byte_slice(span.range()).to_string()
    }

    /// Whatever is drawn as a choice is one, in both renderings.
    fn text(&self) -> String {
        let (lines, html) = (self.view.lines(), self.view.html());
        for id in lines.iter().flatten().filter_map(|piece| piece.action.as_ref()) {
            assert!(
                self.reaction(id).is_some() && html.contains(&format!("data-action=\"{id}\"")),
                "{id}"
            );
        }
        lines
            .iter()
            .map(|line| line.iter().map(|it| &*it.text).collect::<String>() + "\n")
            .collect()
    }
}

#[test]
fn the_borders_of_a_clause_lead_back_to_its_parts() {
    let screen = Screen::at(&format!("$0{PAPER}"));
    expect![[r#"
        c1 · a clause of p/2

        [Semantics] [SVG] [LaTeX]

        A call takes the shape p(f(X1), X2) and becomes q(X1), r(X1, X2).

           p ◀─ p ──────────────────────── t²
        id │  c1                           │ f ⊗ id₁
           p ◀─ (∇₁ ⊗ id₁) ; (q ⊗ r) ; ∧ ─ t²

        initial  p(_, _)            p
        trigger  none needed        id
        effect   ⟨f(X1), X2⟩        f ⊗ id₁
        final    q(X1) ∧ r(X1, X2)  (∇₁ ⊗ id₁) ; (q ⊗ r) ; ∧

        Decompositions of the head

        The more of the head a call has already, the less is left to
        observe.

        call          effect
        p(x₁, x₂)     ⟨f(X1), X2⟩  f ⊗ id₁
        p(f(x₁), x₂)  ⟨X1, X2⟩     id₂
    "#]]
    .assert_eq(&screen.text());
    let targets = ["initial", "effect", "final"].map(|id| screen.target(id));
    assert_eq!(targets, ["p(f(X1), X2)", "f(X1), X2", "q(X1), r(X1, X2)"]);
}

#[test]
fn a_refutation_has_a_row_for_each_step_which_opens_and_closes() {
    let screen = Screen::at(&format!("{PAPER}q(a).\n?- $0p(A, B)."));
    let closed = screen.text();
    assert_eq!([screen.target("step-2-tile"), screen.target("step-3-effect")], ["q(a).", "a, a"]);
    let screen = screen.choose(&["step-2"]);
    expect![[r#"
        ?- p(A, B).

        [Step by hand] [Semantics] [SVG] [LaTeX]

        Answer 1, the last: A = f(a), B = a

        A refutation of 3 steps and 12 cells, checked.

           p ◀─ p(A, B) ───────────────────────────────────── t²
        id │  1 c1  ▸ open                                    │ A = f(X1_1)
           p ◀─ q(X1_1) ∧ r(X1_1, B) ──────────────────────── t²
        id │  2 c3  ▾ close                                   │ X1_1 = a
           │  c3 ∗ D̂_a                                        │
           │           initial  trigger  effect  final        │
           │  c3   ×1  q        id       a       □            │
           │  D̂_a  ×1  ∇₁       a ⊗ id₁  a       a            │
           │  folded: 5 cells of identities and permutations  │
           p ◀─ r(a, B) ───────────────────────────────────── t
        id │  3 c2  ▸ open                                    │ B = a
           p ◀─ □ ─────────────────────────────────────────── ε

        ∗ pastes from left to right, · from the top down, and ⊗ in parallel.

        Causal forest

        1 c1  p(A, B)
        ├─ 2 c3  q(X1_1)
        └─ 3 c2  r(a, B)

        Steps on different branches may be taken in any order.
    "#]]
    .assert_eq(&screen.text());
    assert_eq!(screen.choose(&["step-2"]).text(), closed);
}

#[test]
fn a_missing_pullback_is_red() {
    let screen = Screen::at(&format!("{PAPER}q(b).\n?- $0p(A, B)."));
    let lines = screen.view.lines();
    let red: Vec<_> = lines.iter().flatten().filter(|it| it.ink == Ink::Missing).collect();
    assert!(red.iter().any(|it| it.text == "no pullback for r(b, B)"), "{}", screen.text());
    assert!(screen.view.export(Format::Svg).unwrap().text.contains("<path class=\"missing\""));
}

#[test]
fn steps_by_hand_go_in_any_order_and_back() {
    let screen =
        Screen::at(&format!("{PAPER}q(b).\nq(a).\n?- $0p(A, B).")).choose(&["hand", "take-1"]);
    let after_one = screen.text();
    let screen = screen.choose(&["subgoal-2", "take-1"]);
    expect![[r#"
        ?- p(A, B).

        [Undo the step] [Stop stepping] [SVG] [LaTeX]

        So far: A = f(a), B = a

        Choose a subgoal

        ●  q(a)

        Choose a tile

        paste  c4  ⟨a⟩
        ✗      c3  ⟨b⟩  no pullback: a/0 clashes with b/0 on wire 1

        A partial pasting of 2 steps and 15 cells, checked.

           p ◀─ p(A, B) ────────────── t²
        id │  1 c1  ▸ open             │ A = f(X1_1)
           p ◀─ q(X1_1) ∧ r(X1_1, B) ─ t²
        id │  2 c2  ▸ open             │ X1_1 = a, B = a
           p ◀─ q(a) ───────────────── ε

        Causal forest

        1 c1  p(A, B)
        ↳ 2 c2  r(X1_1, B)

        Steps on different branches may be taken in any order.
    "#]]
    .assert_eq(&screen.text());
    assert!(screen.reaction("take-1").is_none());
    let screen = screen.choose(&["take-2"]);
    assert!(screen.text().contains("Answer: A = f(a), B = a\n"));
    let screen = screen.choose(&["back", "back", "subgoal-1"]);
    assert_eq!(screen.text(), after_one);
    assert!(screen.choose(&["back", "back"]).text().contains("Answer 1"));
}

#[test]
fn a_state_outlives_an_edit_as_far_as_it_applies_and_stays_with_its_goal() {
    let goal = "?- $0p(A, B).";
    let screen = Screen::at(&format!("{PAPER}q(a).\n{goal}"))
        .choose(&["hand", "take-1", "take-1", "take-1"]);
    let edited = Screen::resume(&format!("{PAPER}\nq(b).\n{goal}"), &screen.view.state).text();
    assert!(
        edited.contains("pasting of 2 steps") && edited.contains("no pullback for r(b, B)"),
        "{edited}"
    );
    let elsewhere = Screen::resume(&format!("{PAPER}?- $0r(A, B)."), &screen.view.state);
    assert!(elsewhere.text().contains("Answer 1"));
}

#[test]
fn the_view_turns_through_answers() {
    let screen = Screen::at("c(r). c(g).\n?- $0c(X).").choose(&["next"]);
    assert!(screen.text().contains("X = g"));
    assert!(screen.choose(&["previous"]).text().contains("Answer 1: X = r"));
}

#[test]
fn a_long_derivation_is_paged_and_stays_narrow() {
    let facts: String = (0..230).map(|n| format!("a{n} :- a{}.\n", n + 1)).collect();
    let screen = Screen::at(&format!("{facts}a230.\n?- $0a0."));
    let text = screen.text();
    assert!(text.contains("Steps 1 to 200 of 231.") && text.contains("↳ 200 c200"));
    assert!(text.lines().all(|line| line.chars().count() <= 72));
    let text = screen.choose(&["later"]).text();
    assert!(text.contains("231 c231") && !text.contains("200 c200"));
}

#[test]
fn built_in_predicates_are_opaque_and_errors_are_told() {
    let text = Screen::at("?- $0X is 1 + 2.").text();
    assert!(text.contains("is (opaque, unchecked)") && !text.contains(", checked"), "{text}");
    assert!(Screen::at("?- $0_ is a.").text().contains("It raises an error"));
}

#[test]
fn semantics_and_comparisons_are_pages() {
    let screen = Screen::at(&format!("$0{COUNT}")).choose(&["semantics"]);
    let entries = |screen: &Screen| screen.text().lines().filter(|it| it.starts_with("n(")).count();
    let before = entries(&screen);
    let screen = screen.choose(&["further"]);
    assert!(before > 0 && entries(&screen) > before);
    assert!(screen.choose(&["back"]).view.title.starts_with("c1 "));
    expect![[r#"
        p(X) ~ q(X)

        ∼₁ ground answers: equivalent · each has all the answers of the
        other

        ∼₂ correct answers: equivalent · each has all the answers of the
        other

        ∼₃ computed answers: different · p(X) computes the answer X = a,
        and q(X) does not

        ≅ tile bisimilarity: different · p(X) can become □ with the effect
        X = a, and q(X) cannot match that
    "#]]
    .assert_eq(&Screen::at("p(_). p(a). q(_).\n% @equiv $0p(X) ~ q(X).").text());
}

#[test]
fn program_text_stays_text() {
    let program = "% @tile <b>\"&\n'<script>'('</svg>\\e').\n?- '<script>'(X).";
    for fixture in [format!("$0{program}"), program.replace("?- ", "?- $0")] {
        let view = Screen::at(&fixture).view;
        for markup in [view.html(), view.export(Format::Svg).unwrap().text] {
            assert!(markup.contains("&lt;b&gt;&quot;&amp;") && markup.contains("&lt;script&gt;"));
            assert!(
                !markup.contains("<b>") && !markup.contains("<script") && !markup.contains('\x1b')
            );
            assert_eq!(markup.matches("</svg>").count(), 1);
        }
    }
}
