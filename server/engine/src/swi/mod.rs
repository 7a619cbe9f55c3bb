//! The names that SWI-Prolog 9 knows. One that tilelp lacks is unsupported, and no mistake.

use std::sync::LazyLock;

use rustc_hash::FxHashSet;
use tilelp_syntax::Indicator;

pub(crate) fn has_predicate(predicate: &Indicator) -> bool {
    // `call/N` past the eighth is in no list.
    matches!((&*predicate.name, predicate.arity), ("call", 1..))
        || predicate.name.starts_with('$')
        || is_listed('p', &predicate.name, predicate.arity)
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

pub(crate) fn has_function(function: &Indicator) -> bool {
    is_listed('f', &function.name, function.arity)
}

fn is_listed(kind: char, name: &str, arity: usize) -> bool {
    static NAMES: LazyLock<FxHashSet<&str>> =
        LazyLock::new(|| include_str!("names.txt").lines().collect());
    NAMES.contains(format!("{kind} {name}/{arity}").as_str())
}
