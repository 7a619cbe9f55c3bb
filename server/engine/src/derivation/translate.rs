//! Turns a clause into a tile: its head's arguments are the effect, and its body is the final
//! configuration.

use rustc_hash::FxHashMap;
use tilelp_syntax::{Clause, Indicator, Neck, Shape, Subterm, Term};
use tilelp_tiles::{Error, NodeId, Rule, Sort, Symbol, Tuple, TupleBuilder};

use super::Signature;
use crate::{Definition, Program};

/// The control construct that a variable is, where it stands as a goal.
pub(super) const VARIABLE_CALL: &str = "call";

/// A clause, taken apart, and the tile that it denotes.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Denotation<'a> {
    /// Its head, without its module and its guard.
    pub head: Subterm<'a>,
    /// The guard of a `=>` rule.
    pub guard: Option<Subterm<'a>>,
    /// Its tiles, or why it has none.
    pub rule: Result<Rule, String>,
    /// The control constructs and built-in predicates in its body, each once.
    pub opaque: Vec<String>,
}

/// The tile of a clause, which is the `number`th of its file, from 1. Its name is the one that
/// `% @tile` gives it, or else `c` and that number. Its symbols are added to `signature`.
pub fn denote<'a>(
    program: &Program,
    clause: &'a Clause,
    number: usize,
    signature: &mut Signature,
) -> Denotation<'a> {
    let head = clause.subject().unqualified();
    let guard = clause.head().matches(",").map(|[_, guard]| guard);
    let mut translation = Translation::new(program, &clause.term, signature);
    let rule = match (clause.neck(), head.indicator()) {
        (Neck::Grammar, _) => Err("tilelp does not draw the tile of a grammar rule".into()),
        (_, None) => Err("its head is not a predicate".into()),
        (neck, Some(predicate)) => {
            let guard = (neck == Neck::SingleSided).then_some(guard);
            let name = tile_name(clause, number);
            translation
                .rule(&name, &predicate, head, guard, clause.body())
                .map_err(|it| it.to_string())
        }
    };
    Denotation { head, guard, rule, opaque: translation.opaque }
}

/// The name of the tile of a clause, which is the `number`th of its file, from 1.
pub fn tile_name(clause: &Clause, number: usize) -> String {
    clause.tile_name.as_ref().map_or_else(|| format!("c{number}"), ToString::to_string)
}

/// Translates the parts of one term.
pub(crate) struct Translation<'a> {
    program: &'a Program,
    signature: &'a mut Signature,
    builder: TupleBuilder,
    /// An answer shares its parts, and may be exponentially larger as a tree.
    done: FxHashMap<tilelp_syntax::NodeId, NodeId>,
    opaque: Vec<String>,
}

impl<'a> Translation<'a> {
    pub(crate) fn new(program: &'a Program, term: &Term, signature: &'a mut Signature) -> Self {
        let builder = TupleBuilder::new(term.variables().len());
        Self { program, signature, builder, done: FxHashMap::default(), opaque: Vec::new() }
    }

    /// The tuple of terms or of goals, over all the variables.
    pub(crate) fn tuple<'t>(
        &mut self,
        parts: impl IntoIterator<Item = Subterm<'t>>,
        sort: Sort,
    ) -> Result<Tuple, Error> {
        let roots = parts.into_iter().map(|it| self.translate(it, sort));
        let roots = roots.collect::<Result<Vec<_>, _>>()?;
        self.builder.tuple(&roots)
    }

    /// Only a `=>` rule has a `guard`, which may be empty.
    pub(super) fn rule(
        &mut self,
        name: &str,
        predicate: &Indicator,
        head: Subterm<'_>,
        guard: Option<Option<Subterm<'_>>>,
        body: Option<Subterm<'_>>,
    ) -> Result<Rule, Error> {
        let arguments = self.tuple(head.arguments().iter(), Sort::Term)?;
        let mut body = self.goals(body)?;
        if let Some(guard) = guard {
            let guard = self.goals(guard)?;
            let neck = self.control("=>", 2);
            body = self.builder.apply(neck, &[guard, body])?;
        }
        Rule::clause(
            name,
            self.signature.predicate(predicate),
            arguments,
            self.builder.tuple(&[body])?,
        )
    }

    /// The rule of a guarded clause, which leaves its body behind its guard.
    pub(super) fn guarded_rule(
        &mut self,
        name: &str,
        predicate: &Indicator,
        head: Subterm<'_>,
        [guard, body]: [Subterm<'_>; 2],
    ) -> Result<Rule, Error> {
        let arguments = self.tuple(head.arguments().iter(), Sort::Term)?;
        let parts = [self.goals(Some(guard))?, self.goals(Some(body))?];
        let body = self.builder.apply(self.signature.guard(), &parts)?;
        Rule::clause(
            name,
            self.signature.predicate(predicate),
            arguments,
            self.builder.tuple(&[body])?,
        )
    }

    fn goals(&mut self, goals: Option<Subterm<'_>>) -> Result<NodeId, Error> {
        match goals {
            Some(goals) => self.translate(goals, Sort::Goal),
            None => self.builder.apply(Symbol::empty_goal(), &[]),
        }
    }

    fn translate(&mut self, root: Subterm<'_>, sort: Sort) -> Result<NodeId, Error> {
        enum Task<'t> {
            Visit(Subterm<'t>, Sort),
            Apply(Subterm<'t>, Symbol),
        }
        let mut tasks = vec![Task::Visit(root, sort)];
        let mut built = Vec::new();
        while let Some(task) = tasks.pop() {
            match task {
                Task::Apply(term, symbol) => {
                    let (is_term, arity) = (symbol.sort() == Sort::Term, symbol.arity());
                    let arguments = built.split_off(built.len() - arity);
                    let node = self.builder.apply(symbol, &arguments)?;
                    self.done.extend(is_term.then_some((term.id(), node)));
                    built.push(node);
                }
                Task::Visit(goal, Sort::Goal) if goal.callable().is_none() => {
                    self.note_opaque("call/1".into());
                    tasks.push(Task::Apply(
                        goal,
                        self.signature.control(VARIABLE_CALL, Sort::Term, 1),
                    ));
                    tasks.push(Task::Visit(goal, Sort::Term));
                }
                Task::Visit(term, Sort::Term) if self.done.contains_key(&term.id()) => {
                    built.push(self.done[&term.id()]);
                }
                Task::Visit(term, sort) => {
                    if let Shape::Variable(variable) = term.shape() {
                        built.push(self.builder.variable(variable.index())?);
                        continue;
                    }
                    let symbol = self.symbol(term, sort);
                    let sort = symbol.source().sorts().next().unwrap_or(Sort::Term);
                    tasks.push(Task::Apply(term, symbol));
                    tasks.extend(term.arguments().iter().rev().map(|it| Task::Visit(it, sort)));
                }
            }
        }
        Ok(built[0])
    }

    fn symbol(&mut self, term: Subterm<'_>, sort: Sort) -> Symbol {
        let Some(indicator) = term.indicator().filter(|_| sort == Sort::Goal) else {
            return self.signature.function(term);
        };
        match (indicator.name.as_str(), indicator.arity) {
            (",", 2) => Symbol::conjunction(),
            ("true", 0) => Symbol::empty_goal(),
            (name @ (";" | "|" | "->" | "*->"), 2) => self.control(name, 2),
            ("\\+", 1) => self.control("\\+", 1),
            ("!", 0) => self.control("!", 0),
            _ => self.predicate(&indicator),
        }
    }

    fn predicate(&mut self, predicate: &Indicator) -> Symbol {
        let definition = self.program.definition(predicate);
        // Equality is pure: it is the predicate of the fact `X = X`.
        if matches!(definition, Definition::BuiltIn { .. } | Definition::Unsupported)
            && *predicate != Indicator::new("=", 2)
        {
            self.note_opaque(predicate.to_string());
        }
        self.signature.predicate(predicate)
    }

    fn control(&mut self, name: &str, goals: usize) -> Symbol {
        self.note_opaque(if goals == 0 { "the cut".into() } else { format!("({name})") });
        self.signature.control(name, Sort::Goal, goals)
    }

    fn note_opaque(&mut self, name: String) {
        if !self.opaque.contains(&name) {
            self.opaque.push(name);
        }
    }
}
