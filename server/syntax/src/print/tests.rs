use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use super::*;
use crate::{LIST, NodeId, Shape, Span, Specifier, TermBuilder, read_term};

fn print(text: &str, style: impl Fn(Printer<'_>) -> Printer<'_>) -> String {
    let operators = Operators::default();
    style(Printer::new(&operators)).print(read_term(text, &operators).unwrap().root())
}

/// Each row is a term and what `writeq/1` prints for it in SWI-Prolog 9.0.4.
#[track_caller]
fn check(rows: &[(&str, &str)]) {
    for (text, expected) in rows {
        assert_eq!(print(text, |printer| printer), *expected, "for {text}");
    }
}

#[test]
fn operators_get_only_the_brackets_and_spaces_that_they_need() {
    check(&[
        ("(a :- b, c ; d -> e)", "a:-b,c;d->e"),
        ("(a - b) - (c - d)", "a-b-(c-d)"),
        ("f((a :- b), (c, d))", "f((a:-b),(c,d))"),
        ("a mod (b + c)", "a mod (b+c)"),
        ("f(x) is [a]", "f(x)is[a]"),
        (r"\+((a, b))", r"\+ (a,b)"),
        ("'|'(a, b)", "a|b"),
        ("-(-(a))", "- -a"),
    ]);
}

#[test]
fn a_minus_sign_is_kept_apart_from_a_number() {
    check(&[
        ("-(1)", "- 1"),
        ("-(-1)", "- -1"),
        ("1 - -1", "1- -1"),
        ("^(-1, 2)", "-1^2"),
        ("^(-(1), 2)", "(- 1)^2"),
    ]);
}

#[test]
fn an_operator_as_an_operand_gets_brackets() {
    check(&[
        ("/(=, 2)", "(=)/2"),
        ("-(-)", "- (-)"),
        ("f(:-, [-])", "f(:-,[-])"),
        ("-(',', a)", "(',')-a"),
    ]);
}

#[test]
fn lists_and_curly_terms() {
    check(&[
        ("[a, b | [c]]", "[a,b,c]"),
        ("[a | T]", "[a|T]"),
        ("'{}'((a, b))", "{a,b}"),
        ("'[|]'(a)", "'[|]'(a)"),
    ]);
}

#[test]
fn atoms_and_strings_are_quoted_when_they_must_be() {
    check(&[
        (
            "['é', 'É', '日本', '∧', 'a∧', '', '.', '/*', '[]', [], !]",
            "[é,'É',日本,∧,'a∧','','.','/*','[]',[],!]",
        ),
        (r"'it''s\n\\\e\xa0\'", r"'it\'s\n\\\x1B\\xA0\'"),
        (r#""it's \"so\"""#, r#""it's \"so\"""#),
    ]);
}

#[test]
fn every_character_that_goes_without_quotes_reads_back() {
    let atoms: Vec<String> = ('\0'..=char::MAX)
        .map(|c| if token::is_symbol(c) { format!("+{c}") } else { format!("{c}{c}") })
        .filter(|atom| token::is_bare(atom))
        .collect();
    assert!(atoms.len() > 100_000);
    let term = read_term(&format!("f({})", atoms.join(", ")), &Operators::default()).unwrap();
    assert!(term.root().arguments().iter().map(Tree::of).eq(atoms.into_iter().map(Tree::Atom)));
}

#[test]
fn floats_are_as_short_as_reads_back() {
    check(&[
        (
            "[0.10, -0.0, 1.0e14, 1.0e15, 1.0e-4, 1.5e-7]",
            "[0.1,-0.0,100000000000000.0,1.0e+15,0.0001,1.5e-7]",
        ),
        ("[1.0Inf, -1.0Inf, 1.5NaN]", "[1.0Inf,-1.0Inf,1.5NaN]"),
    ]);
}

#[test]
fn a_numbered_variable_stays_a_term() {
    assert_eq!(print("'$VAR'(1)", |printer| printer), "'$VAR'(1)");
}

#[test]
fn spaced_text_is_as_people_write_it() {
    let text = r"p([1, 2|T], N) :- X = f(a, b), N is M+1, (\+ q ; r -> s), Y is f(N) mod 2";
    assert_eq!(print(text, |printer| printer.spaced()), text);
}

#[test]
fn unquoted_text_is_as_write_prints_it() {
    assert_eq!(print(r#"'A b'('c\n', "d")"#, |printer| printer.unquoted()), "A b(c\n,d)");
}

#[test]
fn the_right_of_an_equation_gets_brackets() {
    for (text, expected) in [("a = b", "(a=b)"), ("a + b", "a+b"), ("(-)", "(-)")] {
        assert_eq!(print(text, |printer| printer.priority(699)), expected);
    }
}

#[test]
fn indicators_read_back() {
    let show = |name| Indicator::new(name, 2).to_string();
    assert_eq!(
        ["app", "hello world", "=", "#"].map(show),
        ["app/2", "'hello world'/2", "(=)/2", "(#)/2"]
    );
}

#[test]
fn a_limit_cuts_between_characters() {
    assert_eq!(print("f(é)", |printer| printer.limit(3)), "f(…");
    assert_eq!(print("f(é)", |printer| printer.limit(5)), "f(é)");
}

/// `name` applied `depth` times, with `arguments` made from the term so far and the atom `a`.
fn nested(name: &str, depth: usize, arguments: fn(NodeId, NodeId) -> [NodeId; 2]) -> Term {
    let mut builder = TermBuilder::default();
    let a = builder.atom("a", Span::default());
    let root = (0..depth)
        .fold(a, |inner, _| builder.compound(name, &arguments(inner, a), Span::default()));
    builder.finish(root)
}

#[test]
fn a_limit_stops_an_exponential_term() {
    let term = nested("+", 60, |inner, _| [inner, inner]);
    assert_eq!(Printer::new(&Operators::default()).limit(9).print(term.root()), "a+a+(a+a)…");
}

#[test]
fn terms_may_have_any_depth() {
    assert_eq!(nested("+", 500_000, |inner, a| [inner, a]).to_string().len(), 1_000_001);
    assert_eq!(nested(LIST, 500_000, |inner, a| [a, inner]).to_string().len(), 1_000_003);
}

/// A term that can be generated and compared. Floats are kept as their bits.
#[derive(Clone, Debug, PartialEq)]
enum Tree {
    Variable,
    Atom(String),
    Nil,
    Integer(i128),
    Float(u64),
    String(String),
    Compound(String, Vec<Tree>),
}

impl Tree {
    fn build(&self, builder: &mut TermBuilder) -> NodeId {
        let span = Span::default();
        match self {
            Self::Variable => {
                let variable = builder.declare("X");
                builder.variable(variable, span)
            }
            Self::Atom(name) => builder.atom(name, span),
            Self::Nil => builder.nil(span),
            Self::Integer(value) => builder.big_integer((*value).into(), span),
            Self::Float(bits) => builder.float(f64::from_bits(*bits), span),
            Self::String(text) => builder.string(text, span),
            Self::Compound(name, trees) => {
                let arguments: Vec<NodeId> = trees.iter().map(|tree| tree.build(builder)).collect();
                builder.compound(name, &arguments, span)
            }
        }
    }

    fn of(term: Subterm<'_>) -> Self {
        match term.shape() {
            Shape::Variable(_) => Self::Variable,
            Shape::Atom(name) => Self::Atom(name.into()),
            Shape::Nil => Self::Nil,
            Shape::Integer(value) => Self::Integer(value.into()),
            Shape::BigInteger(value) => Self::Integer(value.try_into().unwrap()),
            Shape::Float(value) => Self::Float(value.to_bits()),
            Shape::String(text) => Self::String(text.into()),
            Shape::Compound(name, arguments) => {
                Self::Compound(name.into(), arguments.iter().map(Self::of).collect())
            }
        }
    }
}

const USER_NAMES: [&str; 5] = ["likes", "#", "→", "a b", "@@"];
const NAMES: &[&str] = &[
    "-", "-", "+", r"\+", "=", ":-", "?-", ",", ";", "|", "->", "^", "**", "*", "mod", "is",
    "dynamic", ":", "$", "{}", LIST, LIST, "f", "!", ".", "[]", "$VAR",
];

fn tree() -> impl Strategy<Value = Tree> {
    let text = || prop::collection::vec(any::<char>(), 0..3).prop_map(String::from_iter);
    let name = prop_oneof![
        6 => select(NAMES).prop_map(String::from),
        3 => select(&USER_NAMES).prop_map(String::from),
        1 => text(),
    ];
    let leaf = prop_oneof![
        2 => Just(Tree::Atom("a".into())),
        3 => name.clone().prop_map(Tree::Atom),
        1 => Just(Tree::Variable),
        1 => Just(Tree::Nil),
        2 => prop_oneof![3 => -1..=1_i128, 1 => any::<i128>()].prop_map(Tree::Integer),
        1 => any::<f64>().prop_map(|value| Tree::Float(value.to_bits())),
        1 => text().prop_map(Tree::String),
    ];
    leaf.prop_recursive(4, 24, 2, move |inner| {
        let arguments = select(&[1, 1, 2, 2, 2, 3])
            .prop_flat_map(move |n| prop::collection::vec(inner.clone(), n));
        (name.clone(), arguments).prop_map(|(name, arguments)| Tree::Compound(name, arguments))
    })
}

fn definitions() -> impl Strategy<Value = [(u16, Specifier); 5]> {
    use Specifier::{Fx, Fy, Xf, Xfx, Xfy, Yf, Yfx};
    let definition = (select(&[0, 200, 500, 700, 1100]), select(&[Fx, Fy, Xfx, Xfy, Yfx, Xf, Yf]));
    prop::array::uniform5(definition)
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 5000,
        rng_seed: RngSeed::Fixed(1972),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn printed_terms_read_back(tree in tree(), definitions in definitions()) {
        let mut operators = Operators::default();
        for (name, (priority, specifier)) in USER_NAMES.into_iter().zip(definitions) {
            operators.define(priority, specifier, name);
        }
        let mut builder = TermBuilder::default();
        let root = tree.build(&mut builder);
        let term = builder.finish(root);
        let printer = Printer::new(&operators);
        for text in [printer, printer.spaced()].map(|printer| printer.print(term.root())) {
            let read = read_term(&text, &operators).map(|term| Tree::of(term.root()));
            prop_assert_eq!(read.as_ref(), Ok(&tree), "from {}", text);
        }
    }
}
