//! The table of built-in predicates, which feeds the compiler, the machine and hover.
//!
//! A name that starts with `$` is private to the library.

mod apply;
mod collections;
mod control;
mod coroutines;
mod database;
mod finite_domains;
mod form;
mod format;
mod grammar;
mod guards;
mod lists;
#[cfg(test)]
mod manual;
mod output;
mod solutions;
mod terms;
mod text;

use std::sync::LazyLock;

use rustc_hash::FxHashMap;
use tilelp_syntax::Indicator;

pub(crate) use lists::proper;
pub(crate) use output::Output;

use crate::arithmetic::Comparison;
use crate::derivation::UNFOLDING;
use crate::errors::Interrupt;
use crate::machine::{Machine, Next, TABLING};
use crate::store::Cell;
use crate::store::kinds::Kinds;
use crate::symbols::Scope;

/// The most arguments of a predicate that is written in Rust.
pub(crate) const MOST_INLINE: usize = 4;

/// In [`Builtin::goals`], in place of a number of arguments: the goal is a grammar body.
pub(crate) const GRAMMAR_BODY: usize = usize::MAX;

/// A call's arguments, resolved, and then padding.
pub(crate) type Arguments = [Cell; MOST_INLINE];

type Run = fn(&mut Machine<'_>, &Arguments) -> Result<bool, Interrupt>;
type Steer = for<'p> fn(&mut Machine<'p>, &Arguments) -> Result<Next<'p>, Interrupt>;

#[derive(Debug)]
pub(crate) struct Builtin {
    pub(crate) name: &'static str,
    pub(crate) arity: usize,
    pub(crate) summary: &'static str,
    pub(crate) implementation: Implementation,
    /// The position of each argument that it calls, and how many arguments it adds.
    pub(crate) goals: &'static [(usize, usize)],
    /// Whether it is a relation: binding its arguments further never adds an answer.
    pub(crate) is_logical: bool,
    /// Whether it uses state that backtracking does not restore, so that the order of calls matters.
    is_stateful: bool,
}

#[derive(Debug)]
pub(crate) enum Implementation {
    // These have instructions of their own.
    True,
    Fail,
    Unify,
    Is,
    Compare(Comparison),
    /// `call/N`.
    Call,
    Deterministic(Deterministic),
    /// Rust that says what the machine does next.
    Control(Steer),
    /// Clauses in `library/`.
    Library,
}

/// Rust that succeeds at most once, and runs without a frame.
#[derive(Debug)]
pub(crate) struct Deterministic {
    pub(crate) run: Run,
    /// Whether it leaves no trace, so that an if-then-else on it needs no choice point.
    pub(crate) is_test: bool,
    /// For a type test, the kinds of term that pass it.
    pub(crate) kinds: Option<Kinds>,
}

const TOPICS: &[(&str, &[Builtin])] = &[
    ("Control", control::CONTROL),
    ("Terms", terms::TERMS),
    ("Constraints on terms", coroutines::COROUTINES),
    ("Arithmetic", ARITHMETIC),
    ("Finite domains", finite_domains::FINITE_DOMAINS),
    ("All solutions", solutions::SOLUTIONS),
    ("Clauses and global variables", database::DATABASE),
    ("Atoms and strings", text::TEXT),
    ("Output", output::OUTPUT),
    ("Lists", lists::LISTS),
    ("Closures and lambdas", apply::APPLY),
    ("Pairs", collections::PAIRS),
    ("Ordered sets", collections::ORDSETS),
    ("Association lists", collections::ASSOC),
    ("Grammars", grammar::GRAMMAR),
    ("Errors", ERRORS),
    ("Random numbers", RANDOM),
    ("Guards", guards::GUARDS),
    ("Tabling", TABLING),
    ("Unfolding", UNFOLDING),
];

const ARITHMETIC: &[Builtin] = {
    const fn compare(name: &'static str, summary: &'static str, comparison: Comparison) -> Builtin {
        row(name, 2, summary, Implementation::Compare(comparison)).logical()
    }
    &[
        row(
            "is",
            2,
            "Evaluates the right side, and unifies the left with its value.",
            Implementation::Is,
        )
        .logical(),
        compare("<", "The left side evaluates to less than the right.", Comparison::Less),
        compare("=<", "The left side evaluates to at most the right.", Comparison::AtMost),
        compare("=:=", "Both sides evaluate to equal numbers.", Comparison::Equal),
        compare("=\\=", "The sides evaluate to different numbers.", Comparison::Unequal),
        compare(">=", "The left side evaluates to at least the right.", Comparison::AtLeast),
        compare(">", "The left side evaluates to more than the right.", Comparison::Greater),
        library("between", 3, "Each integer from a lower bound to an upper, which may be inf.")
            .logical(),
        library("succ", 2, "A natural number and the next one.").logical(),
        library("plus", 3, "The third number is the sum of the others; any two give the third.")
            .logical(),
        library("divmod", 4, "Two integers, their quotient rounded down, and the remainder.")
            .logical(),
    ]
};

const ERRORS: &[Builtin] = &[
    library("must_be", 2, "Raises an error unless a term is of a type, such as positive_integer."),
    library("is_of_type", 2, "A term is of a type."),
    library("type_error", 2, "Raises a type error."),
    library("domain_error", 2, "Raises a domain error."),
    library("existence_error", 2, "Raises an existence error."),
    library("permission_error", 3, "Raises a permission error."),
    library("instantiation_error", 1, "Raises an instantiation error."),
    library("uninstantiation_error", 1, "Raises the error for a term that should be unbound."),
    library("representation_error", 1, "Raises a representation error."),
    library("resource_error", 1, "Raises a resource error."),
    library("assertion", 1, "Raises an error unless a goal succeeds; binds nothing.")
        .calling(&[(0, 0)]),
];

const RANDOM: &[Builtin] = &[
    library("random", 1, "A random float between 0 and 1.").stateful(),
    library("random", 3, "A random number from a lower bound up to, but not at, an upper.")
        .stateful(),
    library("random_between", 3, "A random integer from a lower bound to an upper.").stateful(),
    library("random_member", 2, "A random element of a list.").stateful(),
    library("random_select", 3, "A random element of a list, and the rest.").stateful(),
    library("random_permutation", 2, "A list in a random order.").stateful(),
    library("randseq", 3, "So many different integers from 1 to a bound, in a random order.")
        .stateful(),
    library("randset", 3, "So many different integers from 1 to a bound, sorted.").stateful(),
    library("maybe", 0, "Succeeds half of the time.").stateful(),
    library("maybe", 1, "Succeeds with a given probability.").stateful(),
    library("set_random", 1, "With seed(Integer), starts the random numbers again.").stateful(),
    private("$seed", 1, |m, x| {
        m.use_state()?;
        m.state.seed = x[0].index() as u64;
        Ok(true)
    }),
];

impl Builtin {
    pub(crate) fn all() -> impl Iterator<Item = &'static Self> {
        TOPICS.iter().flat_map(|topic| topic.1)
    }

    pub(crate) fn visible(name: &str, arity: usize, scope: Scope) -> Option<&'static Self> {
        static BY_NAME: LazyLock<FxHashMap<(&str, usize), &Builtin>> =
            LazyLock::new(|| Builtin::all().map(|it| ((it.name, it.arity), it)).collect());
        BY_NAME
            .get(&(name, arity))
            .copied()
            .filter(|_| scope == Scope::System || !name.starts_with('$'))
    }

    /// Those that a program has only if it imports `library(clpfd)`. Their names are too common to
    /// take unasked.
    pub(crate) fn of_finite_domains() -> impl Iterator<Item = Indicator> {
        let public = finite_domains::FINITE_DOMAINS.iter().filter(|it| !it.name.starts_with('$'));
        public.map(|it| Indicator::new(it.name, it.arity))
    }

    /// Whether a term may use state when it is evaluated, or called with more arguments or none.
    pub(crate) fn may_be_stateful(name: &str, arity: usize) -> bool {
        static WIDEST: LazyLock<FxHashMap<&str, usize>> = LazyLock::new(|| {
            let mut widest = FxHashMap::from_iter([("random_float", 0)]);
            for it in Builtin::all().filter(|it| it.is_stateful) {
                widest
                    .entry(it.name)
                    .and_modify(|most| *most = it.arity.max(*most))
                    .or_insert(it.arity);
            }
            widest
        });
        WIDEST.get(name).is_some_and(|&most| arity <= most)
    }

    pub(crate) fn is_library(&self) -> bool {
        matches!(self.implementation, Implementation::Library)
    }

    /// Whether it only looks at its arguments, so that it can run too early.
    pub(crate) fn needs_values(&self) -> bool {
        match &self.implementation {
            Implementation::Deterministic(it) => it.is_test,
            Implementation::Is | Implementation::Compare(_) => true,
            _ => self.name == "not",
        }
    }

    const fn logical(self) -> Self {
        Self { is_logical: true, ..self }
    }

    const fn stateful(self) -> Self {
        Self { is_stateful: true, ..self }
    }

    const fn calling(self, goals: &'static [(usize, usize)]) -> Self {
        Self { goals, ..self }
    }
}

const fn row(
    name: &'static str,
    arity: usize,
    summary: &'static str,
    implementation: Implementation,
) -> Builtin {
    Builtin {
        name,
        arity,
        summary,
        implementation,
        goals: &[],
        is_logical: false,
        is_stateful: false,
    }
}

const fn library(name: &'static str, arity: usize, summary: &'static str) -> Builtin {
    row(name, arity, summary, Implementation::Library)
}

const fn deterministic(
    name: &'static str,
    arity: usize,
    summary: &'static str,
    run: Run,
) -> Builtin {
    assert!(arity <= MOST_INLINE);
    row(
        name,
        arity,
        summary,
        Implementation::Deterministic(Deterministic { run, is_test: false, kinds: None }),
    )
}

pub(crate) const fn test(
    name: &'static str,
    arity: usize,
    summary: &'static str,
    run: Run,
) -> Builtin {
    assert!(arity <= MOST_INLINE);
    row(
        name,
        arity,
        summary,
        Implementation::Deterministic(Deterministic { run, is_test: true, kinds: None }),
    )
}

const fn type_test<const KINDS: Kinds>(name: &'static str, summary: &'static str) -> Builtin {
    let run: Run = |m, x| Ok(m.store.is_of(x[0], KINDS));
    let test = Deterministic { run, is_test: true, kinds: Some(KINDS) };
    row(name, 1, summary, Implementation::Deterministic(test))
}

pub(crate) const fn private(name: &'static str, arity: usize, run: Run) -> Builtin {
    deterministic(name, arity, "", run)
}

pub(crate) const fn control(
    name: &'static str,
    arity: usize,
    summary: &'static str,
    run: Steer,
) -> Builtin {
    assert!(arity <= MOST_INLINE);
    row(name, arity, summary, Implementation::Control(run))
}
