//! Atoms, strings, characters and codes, and the conversions between them.

use tilelp_syntax::{Shape, Subterm};

use super::form::Form::{self, Chars, Codes};
use super::form::check_length;
use super::lists::proper;
use super::terms::natural;
use super::{Arguments, Builtin, deterministic, library, private};
use crate::errors::{Error, Interrupt};
use crate::machine::Machine;
use crate::store::kinds::{ATOM, STRING};
use crate::store::{Cell, Record, Tag, View};
use crate::symbols::{Atom, Scope};

pub(super) const TEXT: &[Builtin] = &[
    deterministic("atom_codes", 2, "An atom and its character codes.", |m, x| {
        convert(m, x, Form::Atom, Codes)
    }),
    deterministic("atom_chars", 2, "An atom and its characters.", |m, x| {
        convert(m, x, Form::Atom, Chars)
    }),
    deterministic("atom_string", 2, "An atom and the string with its text.", |m, x| {
        convert(m, x, Form::Atom, Form::String)
    }),
    deterministic("name", 2, "An atom or a number, and its character codes.", |m, x| {
        convert(m, x, Form::NumberOrAtom, Codes)
    }),
    deterministic("number_codes", 2, "A number and the codes that write it.", |m, x| {
        convert(m, x, Form::Number, Codes)
    }),
    deterministic("number_chars", 2, "A number and the characters that write it.", |m, x| {
        convert(m, x, Form::Number, Chars)
    }),
    deterministic("string_chars", 2, "A string and its characters.", |m, x| {
        convert(m, x, Form::String, Chars)
    }),
    deterministic("string_codes", 2, "A string and its character codes.", |m, x| {
        convert(m, x, Form::String, Codes)
    }),
    deterministic("string_to_atom", 2, "A string and the atom with its text.", |m, x| {
        convert(m, x, Form::String, Form::Atom)
    }),
    deterministic("text_to_string", 2, "Any text, as a string.", |m, x| {
        let text = m.text(x[0])?;
        m.unify_text(x[1], &text, Form::String)
    }),
    deterministic("char_code", 2, "A character and its code.", char_code),
    deterministic("atom_number", 2, "An atom and the number that it reads as.", |m, x| {
        read_number(m, x[0], x[1], Form::Atom)
    }),
    deterministic("number_string", 2, "A number and a string that reads as it.", |m, x| {
        read_number(m, x[1], x[0], Form::String)
    }),
    deterministic("atom_length", 2, "How many characters an atom has.", |m, x| {
        let text = m.text(x[0])?;
        length(m, &text, x[1])
    }),
    deterministic("string_length", 2, "How many characters a text has.", |m, x| {
        let text = m.text(x[0])?;
        length(m, &text, x[1])
    }),
    deterministic("upcase_atom", 2, "An atom in upper case.", |m, x| {
        recase(m, x, upper, Form::Atom)
    }),
    deterministic("downcase_atom", 2, "An atom in lower case.", |m, x| {
        recase(m, x, lower, Form::Atom)
    }),
    deterministic("string_upper", 2, "A string in upper case.", |m, x| {
        recase(m, x, upper, Form::String)
    }),
    deterministic("string_lower", 2, "A string in lower case.", |m, x| {
        recase(m, x, lower, Form::String)
    }),
    library("atom_concat", 3, "The third atom is the first followed by the second."),
    library("string_concat", 3, "The third string is the first followed by the second."),
    library("sub_atom", 5, "Each part of an atom, with the lengths before, of and after it."),
    library("sub_string", 5, "Each part of a string, with the lengths before, of and after it."),
    deterministic("string_code", 3, "The code at a position of a text, from 1.", string_code),
    library("atomic_list_concat", 2, "The atom that joins the texts of a list."),
    deterministic(
        "atomic_list_concat",
        3,
        "Joins a list with a separator, or splits an atom at it.",
        join_or_split,
    ),
    library("atomics_to_string", 2, "The string that joins the texts of a list."),
    library("concat_atom", 2, "An old name of atomic_list_concat/2."),
    library("concat_atom", 3, "An old name of atomic_list_concat/3."),
    deterministic(
        "split_string",
        4,
        "Splits a text at separators, and strips padding from each part.",
        split_string,
    ),
    library("string_lines", 2, "A string and the list of its lines."),
    library("indent_lines", 3, "A string with a prefix on each line that is not blank."),
    library("indent_lines", 4, "A string with a prefix on each line that a closure accepts.")
        .calling(&[(0, 1)]),
    library("dedent_lines", 3, "A string without the margin that its lines have in common."),
    library(
        "interpolate_string",
        4,
        "A template with each {Name} replaced from a list of Name = Value.",
    ),
    library("normalize_space", 2, "Writes a text with one space between its words."),
    library("char_type", 2, "A character and each class that it is in, such as digit(Weight)."),
    library("code_type", 2, "A character code and each class that it is in."),
    library("term_to_atom", 2, "A term and an atom that reads as it."),
    library("term_string", 2, "A term and a string that reads as it."),
    library("atom_to_term", 3, "The term that a text reads as, and its Name = Variable pairs."),
    library("read_term_from_atom", 3, "The term that an atom reads as."),
    private("$as_text", 3, |m, x| {
        let (text, form) = (m.text(x[1])?, Form::named(m, x[0]));
        m.unify_text(x[2], &text, form)
    }),
    private("$concat", 4, |m, x| {
        let (text, form) =
            (format!("{}{}", m.atomic_text(x[1])?, m.atomic_text(x[2])?), Form::named(m, x[0]));
        m.unify_same_text(x[3], &text, form)
    }),
    private("$size", 3, |m, x| {
        let wanted = if x[0] == Cell::atom(Atom::ATOM) { "atom" } else { "string" };
        let text = m.atomic_text_as(x[1], wanted)?;
        length(m, &text, x[2])
    }),
    private("$lengths", 4, lengths),
    private("$slice", 4, slice),
    private("$occurrences", 3, occurrences),
    private("$read", 3, read),
    private("$character", 2, |m, x| {
        let code = m.character(x[0], "character")?;
        Ok(m.store.unify(x[1], Cell::count(code as usize)))
    }),
    private("$class", 3, class),
];

/// Relates a term of one form to its text in another.
fn convert(
    machine: &mut Machine<'_>,
    &[term, other, ..]: &Arguments,
    own: Form,
    form: Form,
) -> Result<bool, Interrupt> {
    if term.is_variable() || own == Form::Number && machine.store.is_ground(other) {
        let text = machine.text(other)?;
        return machine.unify_text(term, &text, own);
    }
    if own == Form::Number && !matches!(machine.store.view(term), View::Number(_)) {
        return Err(machine.reject("number", term));
    }
    let takes_lists = own == Form::String || form == Form::String;
    let text =
        if takes_lists { machine.text(term)? } else { machine.atomic_text_as(term, "atom")? };
    // Any form of the same text will do.
    if machine.store.is_ground(other)
        && let Ok(given) = machine.text(other)
    {
        return Ok(given == text);
    }
    machine.unify_text(other, &text, form)
}

fn char_code(
    machine: &mut Machine<'_>,
    &[character, code, ..]: &Arguments,
) -> Result<bool, Interrupt> {
    if character.is_variable() {
        if !code.is_integer() {
            return Err(machine.reject("integer", code));
        }
        let found = machine.character(code, "character_code")?;
        return machine.unify_text(character, found.encode_utf8(&mut [0; 4]), Form::Atom);
    }
    if character.tag() != Tag::Atom {
        return Err(machine.reject("character", character));
    }
    let found = machine.character(character, "character")?;
    Ok(machine.store.unify(code, Cell::count(found as usize)))
}

fn read_number(
    machine: &mut Machine<'_>,
    source: Cell,
    number: Cell,
    form: Form,
) -> Result<bool, Interrupt> {
    if source.is_variable() {
        if !matches!(machine.store.view(number), View::Number(_)) {
            return Err(machine.reject("number", number));
        }
        let text = machine.atomic_text(number)?;
        return machine.unify_text(source, &text, form);
    }
    if form == Form::Atom && !machine.store.is_of(source, ATOM | STRING) {
        return Err(machine.reject("atom", source));
    }
    let text = machine.text(source)?;
    let found = machine.parse_number(&text)?;
    Ok(found.is_some_and(|found| machine.store.unify(number, found)))
}

fn length(machine: &mut Machine<'_>, text: &str, length: Cell) -> Result<bool, Interrupt> {
    if !length.is_variable() && !length.is_integer() {
        return Err(machine.reject("integer", length));
    }
    Ok(machine.store.unify(length, Cell::count(text.chars().count())))
}

/// A character whose other case is several characters stays as it is.
fn only(mut changed: impl ExactSizeIterator<Item = char>) -> Option<char> {
    (changed.len() == 1).then(|| changed.next())?
}

fn upper(character: char) -> char {
    if character.is_ascii() {
        return character.to_ascii_uppercase();
    }
    only(character.to_uppercase()).unwrap_or(character)
}

fn lower(character: char) -> char {
    if character.is_ascii() {
        return character.to_ascii_lowercase();
    }
    only(character.to_lowercase()).unwrap_or(character)
}

fn recase(
    machine: &mut Machine<'_>,
    &[source, result, ..]: &Arguments,
    change: fn(char) -> char,
    form: Form,
) -> Result<bool, Interrupt> {
    let text: String = machine.atomic_text(source)?.chars().map(change).collect();
    machine.unify_same_text(result, &text, form)
}

fn string_code(
    machine: &mut Machine<'_>,
    &[position, source, code, ..]: &Arguments,
) -> Result<bool, Interrupt> {
    let (text, position) = (machine.text(source)?, natural(machine, position)?);
    let found = position.checked_sub(1).and_then(|index| text.chars().nth(index));
    Ok(found.is_some_and(|it| machine.store.unify(code, Cell::count(it as usize))))
}

fn unify_parts<'t>(
    machine: &mut Machine<'_>,
    list: Cell,
    parts: impl Iterator<Item = &'t str>,
    form: Form,
) -> Result<bool, Interrupt> {
    let parts = parts.map(|it| machine.text_term(it, form)).collect::<Result<Vec<_>, _>>()?;
    machine.store.reserve(2 * parts.len())?;
    let parts = machine.store.list(&parts);
    Ok(machine.store.unify(list, parts))
}

fn join_or_split(
    machine: &mut Machine<'_>,
    &[list, separator, whole, ..]: &Arguments,
) -> Result<bool, Interrupt> {
    let glue = machine.atomic_text(separator)?;
    let (parts, tail) = machine.store.elements(list);
    let is_open =
        tail.is_variable() || parts.iter().any(|&it| machine.store.resolve(it).is_variable());
    if is_open && !whole.is_variable() {
        if glue.is_empty() {
            return Err(machine.raise(Error::Domain("non_empty_atom", separator)));
        }
        let text = machine.atomic_text(whole)?;
        return unify_parts(machine, list, text.split(&*glue), Form::Atom);
    }
    let mut text = String::new();
    for (index, part) in proper(machine, list)?.into_iter().enumerate() {
        text += if index == 0 { "" } else { &glue };
        text += &machine.atomic_text_as(part, "text")?;
        check_length(text.len())?;
    }
    machine.unify_same_text(whole, &text, Form::Atom)
}

fn split_string(
    machine: &mut Machine<'_>,
    &[source, separators, padding, list]: &Arguments,
) -> Result<bool, Interrupt> {
    let text = machine.text(source)?;
    let mut set =
        |term| machine.text(term).map(|it| it.chars().collect::<rustc_hash::FxHashSet<_>>());
    let (separators, padding) = (set(separators)?, set(padding)?);
    let is_padding = |it| padding.contains(&it);
    let mut rest = Some(text.trim_matches(is_padding));
    let parts = std::iter::from_fn(|| {
        // Padding goes first, so a run of separators that are also padding is one separator.
        let here = rest?.trim_start_matches(is_padding);
        let split = here.split_once(|it| separators.contains(&it));
        rest = split.map(|(_, after)| after);
        Some(split.map_or(here, |(part, _)| part).trim_end_matches(is_padding))
    });
    unify_parts(machine, list, parts, Form::String)
}

/// `'$lengths'(Total, Before, Length, After)` checks the three parts, and from any two gives the third.
fn lengths(machine: &mut Machine<'_>, [total, parts @ ..]: &Arguments) -> Result<bool, Interrupt> {
    let (mut rest, mut unknown, mut count) = (Some(total.index()), Cell::count(0), 0);
    for &part in parts {
        if part.is_variable() {
            (unknown, count) = (part, count + 1);
        } else {
            let length = natural(machine, part)?;
            rest = rest.and_then(|it| it.checked_sub(length));
        }
    }
    Ok(rest.is_some_and(|rest| count > 1 || machine.store.unify(unknown, Cell::count(rest))))
}

/// `'$slice'(Form, Text, Start-Length, Part)`
fn slice(
    machine: &mut Machine<'_>,
    &[form, source, range, part]: &Arguments,
) -> Result<bool, Interrupt> {
    let [start, length] =
        [0, 1].map(|at| machine.store.resolve(machine.store.arguments(range)[at]).index());
    let text = machine.atomic_text(source)?;
    let rest = &text[offset(&text, start)..];
    machine.unify_same_text(part, &rest[..offset(rest, length)], Form::named(machine, form))
}

/// How many bytes the first so many characters take.
fn offset(text: &str, characters: usize) -> usize {
    if text.get(..characters).is_some_and(str::is_ascii) {
        return characters;
    }
    text.char_indices().nth(characters).map_or(text.len(), |(at, _)| at)
}

/// `'$occurrences'(Text, Part, Starts)` finds them all, by Knuth, Morris and Pratt's method.
fn occurrences(
    machine: &mut Machine<'_>,
    &[source, part, list, ..]: &Arguments,
) -> Result<bool, Interrupt> {
    let (text, part) = (machine.atomic_text(source)?, machine.atomic_text(part)?);
    let part: Vec<char> = part.chars().collect();
    // For each length of a prefix of the part, that of its longest proper border.
    let mut borders = vec![0; 2];
    let advance = |borders: &[usize], mut matched: usize, next: char| {
        while matched > 0 && part.get(matched) != Some(&next) {
            matched = borders[matched];
        }
        matched + usize::from(part.get(matched) == Some(&next))
    };
    for &next in part.iter().skip(1) {
        borders.push(advance(&borders, borders[borders.len() - 1], next));
    }
    let (mut starts, mut matched) = (Vec::from_iter(part.is_empty().then_some(Cell::count(0))), 0);
    for (end, next) in (1..).zip(text.chars()) {
        matched = advance(&borders, matched, next);
        starts.extend((matched == part.len()).then(|| Cell::count(end - matched)));
    }
    machine.store.reserve(2 * starts.len())?;
    let starts = machine.store.list(&starts);
    Ok(machine.store.unify(list, starts))
}

/// `'$read'(Text, Term, Bindings)`
fn read(
    machine: &mut Machine<'_>,
    &[source, result, bindings, ..]: &Arguments,
) -> Result<bool, Interrupt> {
    let text = machine.text(source)?;
    let Some(term) = machine.parse(&text)? else {
        return Err(machine.raise(Error::Syntax("not_a_term")));
    };
    let variables: Vec<_> = term.variables().iter().map(|_| machine.store.new_variable()).collect();
    // A record would intern the atoms for ever.
    let mut cells: Vec<Cell> = Vec::new();
    for node in term.nodes() {
        let built = |part: Subterm<'_>| cells[part.id().index()];
        cells.push(match node.shape() {
            Shape::Variable(variable) => variables[variable.index()],
            Shape::Atom(name) => machine.new_atom(name)?,
            Shape::Compound(name, arguments) => {
                let name = machine.new_atom(name)?.as_functor().name;
                machine.store.compound(name, &arguments.iter().map(built).collect::<Vec<_>>())
            }
            _ => machine.store.instantiate::<1>(&Record::import(
                &[node],
                machine.symbols(),
                Scope::User,
            ))[0],
        });
    }
    let mut pairs = Vec::new();
    for (name, &variable) in term.variables().iter().zip(&variables).filter(|it| it.0 != "_") {
        let name = machine.new_atom(name)?;
        pairs.push(machine.store.compound(Atom::EQUAL, &[name, variable]));
    }
    let pairs = machine.store.list(&pairs);
    Ok(machine.store.unify(result, cells[term.root().id().index()])
        && machine.store.unify(bindings, pairs))
}

/// `'$class'(Name, Code, Value)`: the code is in that class, and the class relates it to a value.
fn class(
    machine: &mut Machine<'_>,
    &[name, code, value, ..]: &Arguments,
) -> Result<bool, Interrupt> {
    let it = machine.character(code, "character")?;
    let when = |holds: bool| holds.then_some(it as u32);
    let found = match &*machine.symbols().text(name.as_functor().name) {
        "alnum" => when(it.is_alphanumeric()),
        "alpha" => when(it.is_alphabetic()),
        "csym" | "prolog_identifier_continue" => when(it.is_alphanumeric() || it == '_'),
        "csymf" => when(it.is_alphabetic() || it == '_'),
        "prolog_var_start" => when(it.is_uppercase() || it == '_'),
        "prolog_atom_start" => when(it.is_alphabetic() && !it.is_uppercase()),
        "prolog_symbol" => when(r"#$&*+-./:<=>?@\^~".contains(it)),
        "ascii" => when(it.is_ascii()),
        "white" => when(matches!(it, ' ' | '\t')),
        "space" => when(it.is_whitespace()),
        "cntrl" => when(it.is_control()),
        "graph" => when(!it.is_whitespace() && !it.is_control()),
        "print" => when(!it.is_control()),
        "punct" => when(!it.is_whitespace() && !it.is_control() && !it.is_alphanumeric()),
        "end_of_line" => when(matches!(it, '\n' | '\r')),
        "newline" => when(it == '\n'),
        "period" => when(matches!(it, '.' | '?' | '!')),
        "quote" => when(matches!(it, '\'' | '"' | '`')),
        "paren" => when("()[]{}".contains(it)),
        "digit" => it.to_digit(10),
        "xdigit" => it.to_digit(16),
        "upper" => it.is_uppercase().then(|| lower(it) as u32),
        "lower" => it.is_lowercase().then(|| upper(it) as u32),
        // A class names what its argument becomes: this character is the lower case of its value.
        "to_lower" => Some(upper(it) as u32),
        "to_upper" => Some(lower(it) as u32),
        _ => None,
    };
    Ok(found.is_some_and(|it| machine.store.unify(value, Cell::count(it as usize))))
}
