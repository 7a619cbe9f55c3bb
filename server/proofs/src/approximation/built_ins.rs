//! What is known of each built-in predicate: a condition that every one of its answers meets,
//! and goes on meeting however its variables are bound later.

use crate::horn::Kind;

/// The predicates that overwrite a part of a term, so that a variable has no one value.
pub(super) const DESTRUCTIVE: &[&str] = &[
    "setarg",
    "nb_setarg",
    "nb_linkarg",
    "b_set_dict",
    "nb_set_dict",
    "nb_link_dict",
    "add_nb_set",
    "nb_rb_insert",
    "nb_rb_set_node_value",
    "ht_put",
    "ht_put_new",
    "ht_update",
    "ht_del",
];

/// The predicates that can redefine a static predicate, or change what unification means.
pub(super) const REDEFINING: &[&str] = &[
    "abolish",
    "consult",
    "dynamic",
    "ensure_loaded",
    "load_files",
    "redefine_system_predicate",
    "set_prolog_flag",
    "wrap_predicate",
];

/// A set of terms.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Sort {
    List,
    /// The terms of these kinds, and the type test that they pass.
    Of(&'static str, &'static [Kind]),
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Meaning {
    Fails,
    /// The argument at each of these positions is of the sort beside it.
    Sorts(&'static [(usize, Sort)]),
    /// The two arguments are equal.
    Equal,
    /// The two arguments are not the same term.
    Different,
    /// The two arguments are lists of one length.
    SameLength,
    /// The argument at this position holds as a goal.
    CallsArgument(usize),
    /// The first argument or the third holds as a goal.
    Catches,
    /// The third argument is a list of instances of the first for which the second holds.
    Collects {
        may_be_empty: bool,
    },
}

const LIST: Sort = Sort::List;
const ATOM: Sort = Sort::Of("atom/1", &[Kind::Atom]);
const INTEGER: Sort = Sort::Of("integer/1", &[Kind::Integer]);
const FLOAT: Sort = Sort::Of("float/1", &[Kind::Float]);
const NUMBER: Sort = Sort::Of("number/1", &[Kind::Integer, Kind::Float]);
const STRING: Sort = Sort::Of("string/1", &[Kind::String]);
const COMPOUND: Sort = Sort::Of("compound/1", &[Kind::Compound]);
const CALLABLE: Sort = Sort::Of("callable/1", &[Kind::Atom, Kind::Compound]);
const ATOMIC: Sort =
    Sort::Of("atomic/1", &[Kind::Atom, Kind::Nil, Kind::Integer, Kind::Float, Kind::String]);

/// The meaning of `name/arity`, unless it may do anything, which includes calling other goals.
pub(super) fn meaning(name: &str, arity: usize) -> Option<Meaning> {
    use Meaning::{CallsArgument, Catches, Collects, Different, Equal, Fails, SameLength, Sorts};
    Some(match (name, arity) {
        // Control.
        ("true" | "otherwise" | "repeat", 0) => Sorts(&[]),
        ("fail" | "false" | "halt" | "abort", 0) | ("throw" | "halt", 1) => Fails,
        ("instantiation_error", 1) | ("permission_error", 3) => Fails,
        ("type_error" | "domain_error" | "existence_error", 2) => Fails,
        ("once" | "time", 1) => CallsArgument(0),
        ("^", 2) => CallsArgument(1),
        ("catch" | "catch_with_backtrace", 3) => Catches,
        ("findall", 3) => Collects { may_be_empty: true },
        ("bagof" | "setof", 3) => Collects { may_be_empty: false },

        // Unification and comparison.
        ("=" | "==" | "unify_with_occurs_check", 2) => Equal,
        ("\\=" | "\\==" | "dif" | "@<" | "@>", 2) => Different,
        ("@=<" | "@>=", 2) => Sorts(&[]),
        ("compare", 3) => Sorts(&[(0, ATOM)]),

        // Type tests.
        ("var" | "nonvar" | "ground", 1) => Sorts(&[]),
        ("atom", 1) => Sorts(&[(0, ATOM)]),
        ("integer", 1) => Sorts(&[(0, INTEGER)]),
        ("float", 1) => Sorts(&[(0, FLOAT)]),
        ("number" | "rational", 1) => Sorts(&[(0, NUMBER)]),
        ("string", 1) => Sorts(&[(0, STRING)]),
        ("atomic", 1) => Sorts(&[(0, ATOMIC)]),
        ("compound", 1) => Sorts(&[(0, COMPOUND)]),
        ("callable", 1) => Sorts(&[(0, CALLABLE)]),
        ("is_list", 1) => Sorts(&[(0, LIST)]),

        // Arithmetic.
        ("is", 2) => Sorts(&[(0, NUMBER)]),
        ("<" | ">" | "=<" | ">=" | "=:=" | "=\\=", 2) => Sorts(&[]),
        ("succ", 2) => Sorts(&[(0, INTEGER), (1, INTEGER)]),
        ("plus", 3) => Sorts(&[(0, NUMBER), (1, NUMBER), (2, NUMBER)]),
        ("between", 3) => Sorts(&[(0, INTEGER), (2, INTEGER)]),

        // Terms, text and lists.
        ("functor", 3) => Sorts(&[(1, ATOMIC), (2, INTEGER)]),
        ("arg", 3) => Sorts(&[(0, INTEGER), (1, COMPOUND)]),
        ("=..", 2) => Sorts(&[(1, LIST)]),
        ("atom_length" | "string_length", 2) => Sorts(&[(1, INTEGER)]),
        ("atom_number", 2) => Sorts(&[(1, NUMBER)]),
        ("number_codes" | "number_chars", 2) => Sorts(&[(0, NUMBER)]),
        ("length", 2) => Sorts(&[(0, LIST), (1, INTEGER)]),
        ("sort", 2) => Sorts(&[(0, LIST), (1, LIST)]),
        ("msort" | "keysort", 2) => SameLength,

        _ => return None,
    })
}
