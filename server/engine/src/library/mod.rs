//! The built-in predicates that read best in Prolog, and the interpreters behind the other searches.
//!
//! A call in a clause here reaches only built-ins. But a goal that is passed as a term is the
//! program's to define, so the goals that these clauses pass on have private names.

use std::sync::{LazyLock, OnceLock};

use rustc_hash::FxHashMap;
use tilelp_syntax::SourceFile;

/// How many files there are.
pub(crate) const FILES: usize = TEXTS.len();

const TEXTS: &[&str] = &[
    include_str!("aggregate.pl"),
    include_str!("apply.pl"),
    include_str!("assoc.pl"),
    include_str!("attributes.pl"),
    include_str!("control.pl"),
    include_str!("coroutines.pl"),
    include_str!("database.pl"),
    include_str!("dcg_basics.pl"),
    include_str!("dcg_high_order.pl"),
    include_str!("derivation.pl"),
    include_str!("error.pl"),
    include_str!("finite_domains.pl"),
    include_str!("grammar.pl"),
    include_str!("guards.pl"),
    include_str!("labeling.pl"),
    include_str!("list_sets.pl"),
    include_str!("lists.pl"),
    include_str!("ordsets.pl"),
    include_str!("output.pl"),
    include_str!("pairs.pl"),
    include_str!("plunit.pl"),
    include_str!("random.pl"),
    include_str!("searches.pl"),
    include_str!("solutions.pl"),
    include_str!("strings.pl"),
    include_str!("tabling.pl"),
    include_str!("terms.pl"),
    include_str!("text.pl"),
    include_str!("trace.pl"),
    include_str!("yall.pl"),
];

/// Whether `library(name)` is built in.
pub(crate) fn provides(name: &str) -> bool {
    names().any(|it| it == name)
}

/// The libraries that are built in.
pub(crate) fn names() -> impl Iterator<Item = &'static str> {
    const NAMES: &str = "aggregate apply apply_macros assoc clp/clpfd clpfd clpz dcg/basics dcg/high_order debug dif error \
        gensym lists ordsets pairs plunit random solution_sequences strings tabling when yall";
    NAMES.split_whitespace()
}

/// A file, which is read on first use.
pub(crate) fn source(file: usize) -> &'static SourceFile {
    static SOURCES: [OnceLock<SourceFile>; FILES] = [const { OnceLock::new() }; FILES];
    SOURCES[file].get_or_init(|| SourceFile::from(TEXTS[file]))
}

/// The files in which a line starts with `name`, as each of its clauses does.
pub(crate) fn files_with(name: &str) -> &'static [usize] {
    static INDEX: LazyLock<FxHashMap<&str, Vec<usize>>> = LazyLock::new(|| {
        let mut index: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for (file, text) in TEXTS.iter().enumerate() {
            for name in text.lines().filter_map(|line| line.split(['(', ' ', '.']).next()) {
                let files = index.entry(name.trim_matches('\'')).or_default();
                if files.last() != Some(&file) {
                    files.push(file);
                }
            }
        }
        index
    });
    INDEX.get(name).map_or(&[], Vec::as_slice)
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use tilelp_syntax::{Clause, Indicator, ItemKind, SourceFile};

    use super::{FILES, files_with, source};
    use crate::builtins::Builtin;
    use crate::symbols::Scope;
    use crate::{Program, predicate_of};

    fn clauses() -> impl Iterator<Item = (usize, &'static Clause)> {
        (0..FILES).flat_map(|file| {
            source(file).items().filter_map(move |located| match &located.item.kind {
                ItemKind::Clause(clause) => Some((file, clause)),
                // It brings operators.
                ItemKind::Directive(term) if term.root().matches::<1>("use_module").is_some() => {
                    None
                }
                other => panic!("not a clause: {other:?}"),
            })
        })
    }

    fn defined() -> BTreeSet<Indicator> {
        clauses().map(|(_, clause)| predicate_of(clause).unwrap()).collect()
    }

    #[test]
    fn the_table_lists_exactly_the_public_predicates_of_the_library() {
        let public: BTreeSet<_> =
            defined().into_iter().filter(|it| !it.name.starts_with('$')).collect();
        let listed = Builtin::all().filter(|it| it.is_library());
        let listed: BTreeSet<_> = listed.map(|it| Indicator::new(it.name, it.arity)).collect();
        assert_eq!(public.symmetric_difference(&listed).collect::<Vec<_>>(), [] as [&Indicator; 0]);
    }

    #[test]
    fn each_predicate_is_in_one_file_that_the_index_knows() {
        let homes: BTreeSet<_> =
            clauses().map(|(file, it)| (predicate_of(it).unwrap(), file)).collect();
        assert_eq!(homes.len(), defined().len());
        for (predicate, file) in homes {
            assert!(files_with(&predicate.name).contains(&file), "{predicate}");
        }
    }

    #[test]
    fn every_call_is_defined_and_no_program_can_capture_it() {
        let (program, defined) = (Program::new(SourceFile::default()), defined());
        for call in clauses().flat_map(|(_, clause)| program.calls_in(clause)) {
            let Indicator { name, arity } = &call.predicate;
            let builtin = Builtin::visible(name, *arity, Scope::System);
            assert!(builtin.is_some() || defined.contains(&call.predicate), "{}", call.predicate);
            let passed = builtin.into_iter().flat_map(|it| it.goals);
            let passed = passed.filter_map(|goal| call.term.arguments().iter().nth(goal.0));
            for (name, _) in passed.filter_map(|goal| goal.callable()) {
                assert!(name.starts_with('$'), "{} passes on a public goal", call.term);
            }
        }
    }
}
