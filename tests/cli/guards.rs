//! Tokens and guards, as the commands show them.

use expect_test::expect;
use serde_json::json;

use crate::folder::Folder;

fn folder(mode: &str) -> Folder {
    Folder::new(format!(
        ":- guards({mode}).\n:- token([coin/0, cup/1]).\nserve(D) :- coin | brew(D), cup(D).\nbrew(tea).\n"
    ))
}

/// The lines of some output from the first that has `start` to the next that has `end`.
fn excerpt(text: &str, start: &str, end: &str) -> String {
    let lines = text.lines().skip_while(|it| !it.contains(start));
    lines.take_while(|it| !it.contains(end)).map(|it| format!("{it}\n")).collect()
}

#[test]
fn the_vending_machine_gives_its_pinned_answers() {
    let (status, report) =
        Folder::new(include_str!("../../examples/vending.tlp")).json(&["test", "a.tlp"]);
    let statuses: Vec<_> =
        report["tests"].as_array().unwrap().iter().map(|it| &it["status"]).collect();
    assert_eq!((status, statuses), (0, vec![&json!("passed"); 7]), "{report:#}");
}

#[test]
fn each_encoding_has_its_own_tile() {
    let tile = |mode| excerpt(&folder(mode).run(&["tiles", "a.tlp"]).stdout, "c1 ·", "a.tlp:4");
    expect![[r#"
           c1 · a call of serve/1 takes the shape serve(D), waits for coin, tells cup(D) and becomes brew(D)

                 (serve, coin)
              p ◀───────────── t
           id │       c1       │ (id₁, cup(D))
              p ◀───────────── t
             (brew, cup(D) ; coin)

           initial   (serve(_), coin)            (serve, coin)
           trigger   none needed                 id
           effect    (⟨D⟩, cup(D))               (id₁, cup(D))
           final     (brew(D), cup(D) ; coin)    (brew, cup(D) ; coin)

           In the central encoding, the guard is part of the initial configuration, and stays in the final one; the tell is an effect, which the store must agree to.

           the tile of a store C, where c is the least that C needs to entail cup(D), and c ; C ≠ ff

                        C
                  · ◀─────── ·
           cup(D) │   tell   │ c
                  · ◀─────── ·
                       C′

           c1 · a call of serve/1 takes the shape serve(D), waits for coin, tells cup(D) and becomes brew(D)

                  serve
              p ◀─────── t
           id │    c1    │ (id₁, coin)
              p ◀─────── t
             (brew, cup(D))

           initial   serve(_)             serve
           trigger   none needed          id
           effect    (⟨D⟩, coin)          (id₁, coin)
           final     (brew(D), cup(D))    (brew, cup(D))

           In the ask encoding, the guard is an effect, which the store must entail; the tell is part of the final configuration, which is discarded if it is inconsistent.

           the tile of a store C, where C ; coin = C

                      C
                · ◀─────── ·
           coin │    ask   │ id
                · ◀─────── ·
                      C

           c1 · a call of serve/1 takes the shape serve(D), waits for coin, tells cup(D) and becomes brew(D)

                  serve
              p ◀─────── t
           id │    c1    │ (id₁, coin)
              p ◀─────── t
             (brew, cup(D))

           initial   serve(_)             serve
           trigger   none needed          id
           effect    (⟨D⟩, coin)          (id₁, coin)
           final     (brew(D), cup(D))    (brew, cup(D))

           In the consume encoding, the guard is an effect, which takes its tokens from the store; the tell is part of the final configuration, which is discarded if it is inconsistent.

           the tile of a store C, where C′ ; coin = C

                      C
                · ◀─────── ·
           coin │  consume │ id
                · ◀─────── ·
                     C′

    "#]].assert_eq(["central", "ask", "consume"].map(tile).concat().replace("\n   ", "\n").trim_start());
}

#[test]
fn json_borders_gain_their_constraints() {
    let (_, report) = folder("central").json(&["tiles", "a.tlp"]);
    let tile = &report["tiles"][0];
    let borders = ["initial", "effect", "final"].map(|side| &tile[side]["constraints"]);
    assert_eq!(json!(borders), json!([["coin"], ["cup(D)"], ["cup(D)", "coin"]]));
    assert_eq!(
        (&tile["encoding"], &tile["store"]["trigger"]),
        (&json!("central"), &json!("cup(D)"))
    );
    assert_eq!(tile["final"]["terms"], json!(["brew(D) ∧ cup(D)"]));
}

#[test]
fn a_derivation_shows_the_store_and_the_clause_that_waits() {
    let derive = |goal| folder("consume").run(&["derive", "a.tlp", "--goal", goal]).stdout;
    expect![[r#"
        ?- serve(D), coin.

        Answer 1, the last: D = tea, cup(tea)

        A refutation of 5 steps and 16 cells. Its opaque steps are
        unchecked.

           p ◀─ serve(D) ∧ coin ───────────────── t
        id │  1 c1                                │ binds nothing
           p ◀─ (coin | brew(D), cup(D)) ∧ coin ─ t
        id │  2 coin (opaque, unchecked)          │ binds nothing
           │  store coin                          │
           p ◀─ (coin | brew(D), cup(D)) ──────── t
        id │  3 ask (opaque, unchecked)           │ binds nothing
           │  store empty                         │
           p ◀─ brew(D) ∧ cup(D) ──────────────── t
        id │  4 c2                                │ D = tea
           p ◀─ cup(tea) ──────────────────────── ε
        id │  5 cup (opaque, unchecked)           │ binds nothing
           │  store cup(tea)                      │
           p ◀─ □ ─────────────────────────────── ε

        Causal forest

        1 c1  serve(D)
        ↳ 3 ask  (coin | brew(D), cup(D))
        ├─ 4 c2  brew(D)
        └─ 5 cup  cup(tea)
        2 coin  coin

        Steps on different branches may be taken in any order.

        ?- serve(D).

        No answer: serve(D) still waits for its guard coin (line 3):
        nothing in the store entails it

        A partial pasting of 1 step and 1 cell, checked.

           p ◀─ serve(D) ─────────────────────────────────────── t
        id │  1 c1                                               │ binds nothing
           p ◀─ (coin | brew(D), cup(D)) ─────────────────────── t
        id ┆  no tile of the store for (coin | brew(D), cup(D))  ┆ ?
           p ◀─ ? ────────────────────────────────────────────── ?

        Causal forest

        1 c1  serve(D)

        Steps on different branches may be taken in any order.

        error[no-answer]: serve(D) still waits for its guard coin (line 3): nothing in the store entails it
          ╭▸ --goal:1:1
          │
        1 │ serve(D)
          │ ━━━━━━━━
          │
          ⸬  a.tlp:3:13
          │
        3 │ serve(D) :- coin | brew(D), cup(D).
          ╰╴            ──── serve(D) waits for this guard

    "#]].assert_eq(&["serve(D), coin", "serve(D)"].map(derive).concat());
}

#[test]
fn a_derivation_follows_what_propagation_binds() {
    let folder =
        Folder::new(":- use_module(library(clpfd)).\nnext(X, Y) :- Y #= X + 1, dif(X, 0).\n");
    let (_, report) = folder.json(&["derive", "a.tlp", "--goal", "next(A, B), A = 2"]);
    let derivation = &report["derivations"][0];
    let stores = derivation["steps"]
        .as_array()
        .unwrap()
        .iter()
        .map(|it| format!("{} {}\n", it["tile"], it["store"]));
    assert_eq!(derivation["stopped"], json!(null));
    expect![[r##"
        "c1" null
        "#=" ["B#=A+1"]
        "dif" ["B#=A+1","dif(A,0)"]
        "=" ["B#=2+1"]
        "#=" null
        "dif" null
    "##]]
    .assert_eq(&stores.collect::<String>());
}

#[test]
fn semantics_refuses_a_guard() {
    let ran = Folder::new(":- guards(ask).\np(X) :- X = a | true.\nq(a).\n% @equiv p(X) ~ q(X).\n")
        .run(&["test", "a.tlp"]);
    assert!(ran.stdout.contains("a guard"), "{}", ran.stdout);
}
