//! Arrows are read in both spellings, and mistakes are placed.

use expect_test::expect;
use proptest::prelude::*;
use tilelp_tiles::{Arrow, Interface, Sort, Symbol, parse_arrow};

use crate::generate::{goal, seeded, tall_term, tuple};

fn symbols() -> Vec<Symbol> {
    let functions = [
        ("a", 0),
        ("s", 1),
        ("f", 1),
        ("f", 2),
        ("*", 2),
        ("-", 1),
        ("-", 2),
        ("[|]", 2),
        ("[]", 0),
        ("-1", 0),
        ("1.5e+30", 0),
        ("'it\\'s ; (odd)'", 0),
        ("\"a b\"", 0),
        ("dup", 1),
        ("id", 0),
        ("empty", 0),
        ("é", 0),
        ("q", 1),
    ];
    let others = [
        Symbol::predicate("q", 1),
        Symbol::control("!", []),
        Symbol::control(";", [Sort::Goal; 2]),
    ];
    functions.into_iter().map(|(name, arity)| Symbol::function(name, arity)).chain(others).collect()
}

fn read(text: &str, target: &Interface) -> String {
    match parse_arrow(text, &symbols(), target) {
        Ok(arrows) => {
            arrows.iter().map(|it| it.tuple().to_string()).collect::<Vec<_>>().join(" or ")
        }
        Err(error) => format!("at «{}»: {error}", &text[error.span.clone()]),
    }
}

#[test]
fn the_wires_that_are_wanted_decide_sorts_and_arities() {
    let (terms, goals) = (Interface::terms, Interface::goals);
    let cases = [
        ("s * id * s", terms(3)),
        ("s*id*s", terms(3)),
        ("(∇₁ ⊗ !₂) ; γ₁,₁ ; f", terms(1)),
        ("dup2 ; id * swap1_2 ; drop * id3", terms(3)),
        ("f", terms(1)),
        ("f/2 * -/1", terms(2)),
        ("a * [] ; [|] ; q", goals(1)),
        ("q * id ; and", goals(1)),
        ("! * empty * '!' ; ';' * id ; ∧", goals(1)),
        ("empty", terms(1)),
        ("dup ⊗ *", terms(2)),
        ("", terms(0)),
        ("s * ", terms(1)),
        ("(s ; s", terms(1)),
        ("s s", terms(1)),
        ("a ; g ; s", terms(1)),
        ("f/3", terms(1)),
        ("a * a ; s", terms(1)),
        ("a * s ; and", goals(1)),
        ("drop99999999999999999999999", terms(0)),
        ("'open", terms(1)),
    ];
    let lines = cases.map(|(text, target)| format!("{text}  →  {}\n", read(text, &target)));
    expect![[r#"
        s * id * s  →  ⟨s(x₁), x₂, s(x₃)⟩
        s*id*s  →  ⟨s(x₁), x₂, s(x₃)⟩
        (∇₁ ⊗ !₂) ; γ₁,₁ ; f  →  ⟨f(x₁, x₁)⟩
        dup2 ; id * swap1_2 ; drop * id3  →  ⟨x₁, x₂, x₂⟩
        f  →  ⟨f(x₁)⟩ or ⟨f(x₁, x₂)⟩
        f/2 * -/1  →  ⟨f(x₁, x₂), -(x₃)⟩
        a * [] ; [|] ; q  →  ⟨q([|](a, []))⟩
        q * id ; and  →  ⟨q(x₁) ∧ x₂⟩
        ! * empty * '!' ; ';' * id ; ∧  →  ⟨;(!, □) ∧ !⟩
        empty  →  ⟨empty⟩
        dup ⊗ *  →  ⟨dup(x₁), *(x₂, x₃)⟩
          →  at «»: expected an arrow
        s *   →  at «»: expected an arrow
        (s ; s  →  at «»: expected `;`, `*` or `)`
        s s  →  at «s»: expected `;`, `*` or the end
        a ; g ; s  →  at «g»: there is no symbol g
        f/3  →  at «f/3»: there is no symbol f/3
        a * a ; s  →  at «a * a»: this gives 2 wires, in a place for 1 wire
        a * s ; and  →  at «a»: this gives t, in a place for p
        drop99999999999999999999999  →  at «drop99999999999999999999999»: there is no symbol drop99999999999999999999999
        'open  →  at «'open»: there is no symbol 'open
    "#]].assert_eq(&lines.concat());
}

#[track_caller]
fn reads_back<'a>(arrow: &Arrow, symbols: impl Iterator<Item = &'a Symbol> + Clone) {
    for text in [arrow.to_string(), arrow.ascii().to_string()] {
        let readings = parse_arrow(&text, symbols.clone(), arrow.target());
        assert!(readings.as_ref().is_ok_and(|it| it.contains(arrow)), "{text}: {readings:?}");
    }
}

#[test]
fn awkward_names_read_back() {
    let symbols = symbols();
    for symbol in &symbols {
        reads_back(&Arrow::symbol(symbol.clone()), symbols.iter());
        reads_back(
            &Arrow::par([Arrow::symbol(symbol.clone()), Arrow::id(1)]).unwrap(),
            symbols.iter(),
        );
    }
}

#[test]
fn long_texts_are_read_and_deep_or_vague_ones_are_refused() {
    let one = Interface::terms(1);
    assert!(parse_arrow(&["s"; 20_000].join(" ; "), &symbols(), &one).is_ok());
    let nested = |depth| format!("{}s{}", "(s ; ".repeat(depth), ")".repeat(depth));
    assert!(parse_arrow(&nested(256), &symbols(), &one).is_ok());
    assert_eq!(read(&nested(100_000), &one), "at «(»: brackets nest more than 256 deep");
    assert!(read(&["f"; 50].join(" * "), &Interface::terms(50)).contains("too many ways"));
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn printed_arrows_read_back(term in tall_term(3), goal in goal(3)) {
        // Each arity gets a name of its own, as it mostly has in a program.
        let tuple = tuple(3, &[term, goal].map(|it| it.renamed(&|f| format!("{}{}", f.name(), f.arity()))));
        reads_back(&tuple.arrow().unwrap(), tuple.symbols().collect::<Vec<_>>().into_iter());
    }
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn any_text_is_read_or_refused_at_a_place(text in "([-afs*;()/'\"\\\\!γ∇₁2_,é ]|id|dup|and){0,12}") {
        if let Err(error) = parse_arrow(&text, &symbols(), &Interface::terms(1)) {
            prop_assert!(text.get(error.span).is_some());
        }
    }
}
