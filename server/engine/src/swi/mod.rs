//! The names that SWI-Prolog 9 knows. One that tilelp lacks is unsupported, and no mistake.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;
use tilelp_syntax::Indicator;

pub(crate) fn has_predicate(predicate: &Indicator) -> bool {
    // `call/N` past the eighth is in no list.
    matches!((&*predicate.name, predicate.arity), ("call", 1..))
        || predicate.name.starts_with('$')
        || is_system(predicate)
        || listed('l', predicate).is_some()
        || is_of_finite_domains(predicate)
}

/// The exports of `library(clpfd)` and `library(clpz)` that are not built in.
fn is_of_finite_domains(predicate: &Indicator) -> bool {
    predicate.name.starts_with("fdset_")
        || matches!(
            (&*predicate.name, predicate.arity),
            ("automaton", 3 | 8)
                | ("#=" | "#<", 3)
                | ("empty_fdset" | "is_fdset", 1)
                | (
                    "clpz_t"
                        | "empty_interval"
                        | "fd_set"
                        | "in_set"
                        | "list_to_fdset"
                        | "nvalue"
                        | "range_to_fdset",
                    2
                )
        )
}

/// Whether a predicate is there without any library.
pub(crate) fn is_system(predicate: &Indicator) -> bool {
    listed('p', predicate).is_some()
}

/// A character for each argument of a meta-predicate, as it is declared, with `/` for `//`.
pub(crate) fn modes(predicate: &Indicator) -> &'static str {
    listed('p', predicate).or_else(|| listed('l', predicate)).unwrap_or_default()
}

pub(crate) fn has_function(function: &Indicator) -> bool {
    listed('f', function).is_some()
}

/// The modes on the line of a name, if it has a line.
fn listed(kind: char, Indicator { name, arity }: &Indicator) -> Option<&'static str> {
    static NAMES: LazyLock<FxHashMap<&str, &str>> = LazyLock::new(|| {
        let lines = include_str!("names.txt").lines();
        lines.map(|line| line.split_once('\t').unwrap_or((line, ""))).collect()
    });
    NAMES.get(format!("{kind} {name}/{arity}").as_str()).copied()
}
