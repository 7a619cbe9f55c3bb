//! Lexemes, names, and what is salvaged from broken items.

use tilelp_syntax::{LexemeClass, Operators, fragments, lexemes, read_term};

#[test]
fn comments_are_lexemes_too() {
    let text = "% @tile t\np('a b', X) /* c\n */ :- 0'a. %?- q.";
    let all = lexemes(text);
    let written: Vec<_> = all.iter().map(|it| &text[it.span.range()]).collect();
    assert_eq!(written.join("|"), "% @tile t|p|(|'a b'|,|X|)|/* c\n */|:-|0'a|.|%?-|q|.");
    assert_eq!(all.iter().filter(|it| it.class == LexemeClass::Comment).count(), 2);
    assert_eq!(all[3].name(text).as_deref(), Some("a b"));
}

#[test]
fn a_name_is_found_wherever_it_is_written() {
    for (text, expected) in [
        ("f(f)", Some(0..1)),
        ("- a", Some(0..1)),
        ("'it''s'(a)", Some(0..7)),
        ("((is)) /* is */ % is\n is b", Some(22..24)),
        ("[a] = b", Some(4..5)),
        ("[a]", None),
        ("{a}", None),
    ] {
        let term = read_term(text, &Operators::default()).unwrap();
        assert_eq!(term.root().name_span(text).map(|it| it.range()), expected, "{text}");
    }
}

#[test]
fn the_goals_of_a_broken_clause_are_read_one_by_one() {
    let read = |text| {
        let all = fragments(text, &Operators::default()).into_iter();
        all.map(|it| format!("{}{}", it.term, if it.is_guess { "?" } else { "" }))
            .collect::<Vec<_>>()
    };
    assert_eq!(
        read("p(X) :- q(X) r(X), (X is (1+2)*3 ; s(a b))."),
        ["p(X)", "q(X)", "r(X)", "X is (1+2)*3"]
    );
    assert_eq!(read("p :- q(a, [b, "), ["p", "q(a,[b,_])?"]);
}
