//! Running grammar rules, and the nonterminals of `dcg/basics` and `dcg/high_order`.

use super::{Arguments, Builtin, GRAMMAR_BODY, library, private};
use crate::machine::Machine;
use crate::store::{Cell, Tag};
use crate::symbols::Atom;

pub(super) const GRAMMAR: &[Builtin] = &[
    library("phrase", 2, "A grammar body describes a whole list.").calling(&[(0, GRAMMAR_BODY)]),
    library("phrase", 3, "A grammar body describes a list up to a rest.")
        .calling(&[(0, GRAMMAR_BODY)]),
    nonterminal("eos", 0, "The end of the input."),
    nonterminal("eol", 0, "A line break, or the end of the input."),
    nonterminal("remainder", 1, "All the rest of the input."),
    nonterminal("string", 1, "Any codes, the fewest first."),
    nonterminal("string_without", 2, "All codes up to one of some codes, or the end."),
    nonterminal("blank", 0, "One code of white space."),
    nonterminal("blanks", 0, "All the white space that comes next."),
    nonterminal("blanks_to_nl", 0, "White space up to a line break, or the end."),
    nonterminal("white", 0, "One space or tab."),
    nonterminal("whites", 0, "All the spaces and tabs that come next."),
    nonterminal("nonblank", 1, "One visible code."),
    nonterminal("nonblanks", 1, "All the visible codes that come next."),
    nonterminal("alpha_to_lower", 1, "A letter, given in lower case."),
    nonterminal("digit", 1, "The code of one digit."),
    nonterminal("digits", 1, "The codes of all the digits that come next."),
    nonterminal("integer", 1, "An integer, with or without a sign."),
    nonterminal("float", 1, "A float."),
    nonterminal("number", 1, "An integer or a float."),
    nonterminal("xdigit", 1, "The value of one hexadecimal digit."),
    nonterminal("xdigits", 1, "The values of all the hexadecimal digits that come next."),
    nonterminal("xinteger", 1, "A hexadecimal integer."),
    nonterminal("atom", 1, "Generates the codes of an atom."),
    nonterminal("prolog_var_name", 1, "The name of a variable."),
    nonterminal("sequence", 2, "A list of elements.").calling(&[(0, 3)]),
    nonterminal("sequence", 3, "A list of elements with separators.")
        .calling(&[(0, 3), (1, GRAMMAR_BODY)]),
    nonterminal("sequence", 5, "A start, elements with separators, and an end.").calling(&[
        (0, GRAMMAR_BODY),
        (1, 3),
        (2, GRAMMAR_BODY),
        (3, GRAMMAR_BODY),
    ]),
    nonterminal("optional", 2, "The first body if it matches, or else the second.")
        .calling(&[(0, GRAMMAR_BODY), (1, GRAMMAR_BODY)]),
    nonterminal("foreach", 2, "Generates an element for each answer of a goal.")
        .calling(&[(0, 0), (1, GRAMMAR_BODY)]),
    nonterminal("foreach", 3, "Like foreach//2, with separators.").calling(&[
        (0, 0),
        (1, GRAMMAR_BODY),
        (2, GRAMMAR_BODY),
    ]),
    private("$unfold_phrase", 2, |m, x| {
        Ok(unfold_phrase(m, x).is_some_and(|it| m.store.unify(x[1], it)))
    }),
];

/// The call that `phrase/2,3` would make of one of the file's nonterminals, for interpreters.
fn unfold_phrase(machine: &mut Machine<'_>, &[goal, ..]: &Arguments) -> Option<Cell> {
    let store = &machine.store;
    let whole = store.matches(goal, Atom::PHRASE).map(|[body, list]| [body, list, Cell::NIL]);
    let [body, list, rest] = whole.or_else(|| store.matches(goal, Atom::PHRASE))?;
    let (own, symbols) = (store.functor(body)?, machine.symbols());
    machine.program.builtin(&symbols.indicator(store.functor(goal)?))?;
    let is_input = |it: Cell| it == Cell::NIL || matches!(it.tag(), Tag::List | Tag::Variable);
    let is_plain =
        !own.is_control() && !matches!(&*symbols.text(own.name), "{}" | "[]" | "[|]" | ":");
    if !is_plain || ![list, rest].into_iter().all(|it| is_input(store.resolve(it))) {
        return None;
    }
    let arguments = [store.arguments(body), &[list, rest]].concat();
    let call = machine.store.compound(own.name, &arguments);
    machine.interpretable(call).map(|_| call)
}

const fn nonterminal(name: &'static str, arity: usize, summary: &'static str) -> Builtin {
    library(name, arity + 2, summary)
}
