//! How a predicate is called and what it is for, as completion, signature help and hover say it.

use std::cell::OnceCell;

use rustc_hash::FxHashMap;
use tilelp_engine::{Catalogue, Description, predicate_of};
use tilelp_syntax::{Clause, Fixity, Indicator, Item, ItemKind, Neck, Operators, Shape, quote};

use crate::directives::{module_of, specification};
use crate::workspace::Member;
use crate::{Block, Snapshot, pldoc};

/// The most clauses whose heads are searched for the names of arguments.
const HEADS: usize = 8;

/// The most arguments that are named. A declaration may give a predicate any arity.
const MOST_PARAMETERS: usize = 256;

/// A predicate, function or directive, described.
#[derive(Clone, Debug)]
pub(crate) struct Synopsis {
    pub(crate) predicate: Indicator,
    pub(crate) is_nonterminal: bool,
    /// Each argument that is written, with its mode and type if they are known.
    pub(crate) parameters: Vec<String>,
    /// The ways to call it that its comment gives.
    pub(crate) templates: Vec<String>,
    pub(crate) text: Vec<Block>,
}

impl Synopsis {
    /// One that says no more than how many arguments there are.
    pub(crate) fn bare(predicate: Indicator, is_nonterminal: bool) -> Self {
        let written = predicate.arity.saturating_sub(if is_nonterminal { 2 } else { 0 });
        let parameters = (1..=written.min(MOST_PARAMETERS)).map(|it| format!("Arg{it}")).collect();
        Self { predicate, is_nonterminal, parameters, templates: Vec::new(), text: Vec::new() }
    }

    /// `name/2`, or `name//0`.
    pub(crate) fn label(&self) -> String {
        specification(&self.predicate, self.is_nonterminal)
    }

    /// `name(+A, -B)`, and the bytes of each argument in that.
    pub(crate) fn call(&self) -> (String, Vec<std::ops::Range<usize>>) {
        let (mut text, mut ranges) = (quote(&self.predicate.name).into_owned(), Vec::new());
        for parameter in &self.parameters {
            text += if ranges.is_empty() { "(" } else { ", " };
            ranges.push(text.len()..text.len() + parameter.len());
            text += parameter;
        }
        text += if ranges.is_empty() { "" } else { ")" };
        text += if self.is_nonterminal { "//" } else { "" };
        (text, ranges)
    }

    /// The same, but as an operator if it is one.
    pub(crate) fn template(&self, operators: &Operators) -> String {
        let name = &self.predicate.name;
        match &self.parameters[..] {
            [left, right] if operators.get(name, Fixity::Infix).is_some() => {
                format!("{left} {name} {right}")
            }
            [operand] if operators.get(name, Fixity::Prefix).is_some() => {
                format!("{name} {operand}")
            }
            _ => self.call().0,
        }
    }

    /// A variable for each argument.
    pub(crate) fn variables(&self) -> Vec<String> {
        let variable = |parameter: &String| {
            let mut words = parameter.split(|c: char| !c.is_alphanumeric() && c != '_');
            words.find(|it| it.starts_with(char::is_uppercase)).unwrap_or("_").to_owned()
        };
        self.parameters.iter().map(variable).collect()
    }

    /// What its comment says.
    pub(crate) fn documentation(&self) -> Vec<Block> {
        let templates =
            (!self.templates.is_empty()).then(|| Block::Code(self.templates.join("\n")));
        templates.into_iter().chain(self.text.iter().cloned()).collect()
    }
}

impl From<&Description> for Synopsis {
    fn from(description: &Description) -> Self {
        Self {
            predicate: Indicator::new(description.name, description.arity),
            is_nonterminal: description.is_nonterminal,
            parameters: description.parameters.iter().map(ToString::to_string).collect(),
            templates: Vec::new(),
            text: vec![Block::Prose(description.summary.into())],
        }
    }
}

/// Describes the predicates of one file, which it reads when first asked.
pub(crate) struct Manual<'a> {
    file: &'a Member,
    comments: OnceCell<FxHashMap<Indicator, pldoc::Comment>>,
    clauses: OnceCell<FxHashMap<Indicator, Vec<&'a Clause>>>,
}

impl<'a> Manual<'a> {
    pub(crate) fn new(file: &'a Member) -> Self {
        Self { file, comments: OnceCell::new(), clauses: OnceCell::new() }
    }

    /// Describes a predicate from its comment and its clauses.
    pub(crate) fn describe(&self, predicate: &Indicator) -> Synopsis {
        let clauses = self.clauses.get_or_init(|| {
            let mut all = FxHashMap::<_, Vec<_>>::default();
            for item in self.file.source.items() {
                let ItemKind::Clause(clause) = &item.item.kind else { continue };
                let first = predicate_of(clause).map(|it| all.entry(it).or_default());
                first.filter(|it| it.len() < HEADS).into_iter().for_each(|it| it.push(clause));
            }
            all
        });
        self.describe_with(predicate, clauses.get(predicate).map_or(&[], Vec::as_slice))
    }

    fn describe_with(&self, predicate: &Indicator, clauses: &[&Clause]) -> Synopsis {
        let comments = self.comments.get_or_init(|| pldoc::comments(self.file));
        let pldoc::Comment { templates, parameters, text } =
            comments.get(predicate).cloned().unwrap_or_default();
        let is_nonterminal = match &parameters {
            Some(parameters) => parameters.len() < predicate.arity,
            None => clauses.first().is_some_and(|it| it.neck() == Neck::Grammar),
        };
        let mut synopsis = Synopsis::bare(predicate.clone(), is_nonterminal);
        for position in 0..synopsis.parameters.len() {
            let mut names = clauses.iter().filter_map(|it| variable_at(it, position));
            if let Some(name) = names.find(|&name| synopsis.parameters.iter().all(|it| it != name))
            {
                synopsis.parameters[position] = name.into();
            }
        }
        Synopsis {
            parameters: parameters.unwrap_or(synopsis.parameters),
            templates,
            text,
            ..synopsis
        }
    }
}

/// The name of the variable that an argument of a head is.
fn variable_at(clause: &Clause, position: usize) -> Option<&str> {
    let argument = clause.subject().unqualified().arguments().iter().nth(position)?;
    let Shape::Variable(variable) = argument.shape() else { return None };
    let name = clause.term.variables()[variable.index()].trim_start_matches('_');
    name.starts_with(char::is_uppercase).then_some(name)
}

/// Describes the predicates that a document sees.
pub(crate) struct Manuals<'a> {
    snapshot: &'a Snapshot,
    /// One for each file of the program, with the module that it declares.
    files: Vec<(Manual<'a>, Option<&'a str>)>,
}

impl<'a> Manuals<'a> {
    pub(crate) fn new(snapshot: &'a Snapshot) -> Self {
        let describe = |it: &'a Member| (Manual::new(it), module_of(&it.source).map(|it| it.0));
        Self { snapshot, files: snapshot.members().all.iter().map(describe).collect() }
    }

    /// A predicate of the program, by the name that the document has for it.
    pub(crate) fn own(&self, predicate: &Indicator) -> Synopsis {
        let program = self.snapshot.program();
        let first = program.clauses(predicate).next();
        let offset = self.snapshot.members().at(first.map_or(0, |it| it.offset)).offset;
        let holder = &self.files[self.files.partition_point(|it| it.0.file.offset < offset)].0;
        // An import under another name has one clause, which stands at its directive.
        let is_alias =
            first.is_some_and(|it| offset == 0 && it.index >= self.snapshot.source().len());
        let imported = first.filter(|_| is_alias).and_then(|it| self.imported(predicate, &it));
        imported.unwrap_or_else(|| {
            let clauses =
                program.clauses(predicate).take(HEADS).filter_map(|it| match &it.item.kind {
                    ItemKind::Clause(clause) => Some(clause),
                    _ => None,
                });
            let mut synopsis =
                holder.describe_with(&written(predicate), &clauses.collect::<Vec<_>>());
            synopsis.predicate = predicate.clone();
            synopsis
        })
    }

    fn imported(&self, predicate: &Indicator, alias: &Item) -> Option<Synopsis> {
        let ItemKind::Clause(clause) = &alias.kind else { return None };
        let (module, name) = clause.body()?.callable()?.0.split_once(':')?;
        let (manual, _) = self.files[1..].iter().find(|it| it.1 == Some(module))?;
        let original = manual.describe(&Indicator::new(name, predicate.arity));
        Some(Synopsis { predicate: predicate.clone(), ..original })
    }

    /// The predicates of this name, own or else built in, by arity.
    pub(crate) fn named(&self, name: &str) -> Vec<Synopsis> {
        let own = self.snapshot.predicates_named(name);
        let built_in = Catalogue::Predicates.all().filter(|it| it.name == name);
        let built_in = built_in.filter(|it| own.iter().all(|own| own.arity != it.arity));
        let mut all: Vec<_> =
            own.iter().map(|it| self.own(it)).chain(built_in.map(Synopsis::from)).collect();
        all.sort_by_key(|it| it.predicate.arity);
        all
    }
}

/// A predicate of another module is linked as `module:name`.
fn written(predicate: &Indicator) -> Indicator {
    let name = predicate.name.split_once(':').map_or(&*predicate.name, |(_, name)| name);
    Indicator::new(name, predicate.arity)
}
