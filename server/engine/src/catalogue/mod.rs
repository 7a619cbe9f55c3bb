//! What is built in, described for those who write programs.
//!
//! A line of the lists beside this file is a template, as in PlDoc. It is followed by a summary,
//! unless the table of built-ins has one. A line `% name` starts the predicates that other systems
//! have only after importing `library(name)`.

use std::sync::LazyLock;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use tilelp_syntax::Indicator;

use crate::builtins::{Builtin, GRAMMAR_BODY};

/// A built-in predicate, arithmetic function, directive or control construct.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Description {
    /// Its name.
    pub name: &'static str,
    /// How many arguments it has, with the two that a nonterminal hides.
    pub arity: usize,
    /// The mode and the name of each argument that is written, such as `+List`.
    pub parameters: Vec<&'static str>,
    /// Whether it is meant for grammar rules.
    pub is_nonterminal: bool,
    /// What it does, in one line.
    pub summary: &'static str,
    /// The library that other systems must import to have it.
    pub library: Option<&'static str>,
    goals: &'static [(usize, usize)],
}

/// How an argument is called.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Calling {
    /// With so many more arguments.
    Closure(usize),
    /// As the body of a grammar rule.
    Grammar,
}

impl Description {
    /// How the argument at `position` is called, if it is.
    pub fn calling(&self, position: usize) -> Option<Calling> {
        let &(_, extra) = self.goals.iter().find(|goal| goal.0 == position)?;
        Some(if extra == GRAMMAR_BODY { Calling::Grammar } else { Calling::Closure(extra) })
    }
}

/// A list of [`Description`]s.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Catalogue {
    /// The built-in predicates, and those of the built-in libraries.
    Predicates,
    /// The functions of `is/2`.
    Functions,
    /// The directives that are not predicates too.
    Directives,
    /// The control constructs, but for the comma.
    Control,
}

type List = IndexMap<Indicator, Description, FxBuildHasher>;

const TEMPLATES: &str = include_str!("predicates.txt");

impl Catalogue {
    /// Each entry.
    pub fn all(self) -> impl Iterator<Item = &'static Description> {
        self.list().values()
    }

    /// The entry for a name and an arity.
    pub fn get(self, indicator: &Indicator) -> Option<&'static Description> {
        self.list().get(indicator)
    }

    /// The `name` of each `library(name)` that is built in.
    pub fn libraries() -> impl Iterator<Item = &'static str> {
        crate::library::names()
    }

    fn list(self) -> &'static List {
        static PREDICATES: LazyLock<List> = LazyLock::new(predicates);
        static FUNCTIONS: LazyLock<List> = LazyLock::new(|| read(include_str!("functions.txt")));
        static DIRECTIVES: LazyLock<List> = LazyLock::new(|| read(include_str!("directives.txt")));
        static CONTROL: LazyLock<List> = LazyLock::new(|| read(include_str!("control.txt")));
        match self {
            Self::Predicates => &PREDICATES,
            Self::Functions => &FUNCTIONS,
            Self::Directives => &DIRECTIVES,
            Self::Control => &CONTROL,
        }
    }
}

fn predicates() -> List {
    let mut templates = read(TEMPLATES);
    let described = Builtin::all().filter(|it| !it.name.starts_with('$')).map(|builtin| {
        let &Builtin { name, arity, summary, goals, .. } = builtin;
        let indicator = Indicator::new(name, arity);
        let template = templates.swap_remove(&indicator).unwrap_or_else(|| Description {
            parameters: vec!["_"; arity],
            ..Description::default()
        });
        (indicator, Description { name, arity, summary, goals, ..template })
    });
    described.collect()
}

fn read(text: &'static str) -> List {
    let (mut list, mut library) = (List::default(), None);
    for line in text.lines().filter(|line| !line.is_empty()) {
        if let Some(name) = line.strip_prefix("% ") {
            library = Some(name);
            continue;
        }
        let (template, summary) = line.split_once(" | ").unwrap_or((line, ""));
        let is_nonterminal = template.ends_with("//");
        let template = template.trim_end_matches("//").trim_end_matches(')');
        let (name, parameters) = match template.split_once('(') {
            Some((name, parameters)) => (name, parameters.split(", ").collect()),
            None => (template, Vec::new()),
        };
        let arity = parameters.len() + if is_nonterminal { 2 } else { 0 };
        list.insert(
            Indicator::new(name, arity),
            Description { name, arity, parameters, is_nonterminal, summary, library, goals: &[] },
        );
    }
    list
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::arithmetic::Function;

    #[test]
    fn each_template_is_of_a_built_in() {
        let templates = read(TEMPLATES).into_keys();
        let stale: Vec<_> =
            templates.filter(|it| Catalogue::Predicates.get(it).is_none()).collect();
        assert_eq!(stale, []);
    }

    #[test]
    fn each_function_is_described() {
        let described = Catalogue::Functions.all().map(|it| (it.name, it.arity));
        assert_eq!(described.collect::<BTreeSet<_>>(), Function::all().collect());
    }
}
