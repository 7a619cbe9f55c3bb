//! The tile system of a program: the tiles that there are for each subgoal.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use smol_str::SmolStr;
use tilelp_syntax::{Indicator, ItemKind, LIST, Subterm, Term};
use tilelp_tiles::{Node, NodeId, Rule, Sort, Symbol, SymbolKind, Tuple, TupleBuilder};

use super::signature::GUARD;
use super::translate::{Translation, VARIABLE_CALL, tile_name};
use super::unfolding::{is_equality, pure_library};
use super::{Obstacle, Signature};
use crate::builtins::Implementation;
use crate::limits::Watch;
use crate::program::{Procedure, Program};
use crate::search::{Effort, Query, Scheduler};
use crate::store::unnamed;
use crate::symbols::ClauseId;
use crate::{Answer, Limits, Verdict};

/// The most subterms of a goal that is written out for the machine.
const RUNNABLE: usize = 1 << 20;

/// A tile of the program, and where it comes from.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ProgramTile {
    /// Its name and its borders.
    pub rule: Rule,
    /// What it stands for.
    pub origin: Origin,
    /// The names of the clause's variables.
    pub variables: Arc<[SmolStr]>,
}

/// What a [`ProgramTile`] stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Origin {
    /// The clause at this position among the file's items.
    Clause(usize),
    /// A definite clause of the library, such as `append/3#1`, or the fact `X = X`.
    Library,
    /// A branch of a control construct, or an answer of a built-in predicate.
    Opaque,
}

/// Where the tiles for a subgoal come from.
pub(crate) enum Source<'p> {
    Clauses(Indicator, &'p Procedure),
    /// Equality, failure and disjunction, which mean in logic what they do in Prolog.
    Logical(Vec<ProgramTile>),
    /// A cut, a conditional or a guard.
    Branches(Vec<ProgramTile>),
    /// Only running the subgoal tells.
    Machine,
}

pub(crate) struct TileSystem<'p> {
    pub(crate) program: &'p Program,
    pub(crate) signature: Signature,
    pub(crate) limits: Limits,
    pub(crate) watch: Watch,
    clauses: FxHashMap<ClauseId, ProgramTile>,
}

impl<'p> TileSystem<'p> {
    pub(crate) fn new(program: &'p Program, limits: &Limits, watch: Watch) -> Self {
        let (signature, clauses) = Default::default();
        Self { program, signature, limits: *limits, watch, clauses }
    }

    /// A goal as a tuple over all the variables of its term.
    pub(crate) fn goal(&mut self, goal: Subterm<'_>) -> Result<Tuple, Obstacle> {
        if let Some(notation) = goal.term().notation() {
            return Err(crate::Stop::Unsupported(notation.to_string()).into());
        }
        let mut translation = Translation::new(self.program, goal.term(), &mut self.signature);
        Ok(translation.tuple([goal], Sort::Goal)?)
    }

    /// The arguments of a term, in canonical form.
    pub(crate) fn arguments(&mut self, term: Subterm<'_>) -> Result<Tuple, Obstacle> {
        self.terms(term.arguments().iter(), term.term())
    }

    /// The values of an answer, without its constraints, in canonical form.
    pub(crate) fn values(&mut self, answer: &Answer) -> Result<Tuple, Obstacle> {
        self.terms(answer.bindings().map(|(_, value)| value), &answer.values)
    }

    /// Each member of a list, as a goal in canonical form.
    pub(super) fn tokens(&mut self, list: &Term) -> Result<Vec<Tuple>, Obstacle> {
        let members = list.root().operands(LIST).filter(|it| it.callable().is_some());
        members.map(|token| Ok(self.goal(token)?.canonical())).collect()
    }

    /// Some parts of `whole`, in canonical form.
    pub(super) fn terms<'t>(
        &mut self,
        parts: impl IntoIterator<Item = Subterm<'t>>,
        whole: &Term,
    ) -> Result<Tuple, Obstacle> {
        let mut translation = Translation::new(self.program, whole, &mut self.signature);
        Ok(translation.tuple(parts, Sort::Term)?.canonical())
    }

    pub(crate) fn source(&self, goals: &Tuple, subgoal: NodeId) -> Result<Source<'p>, Obstacle> {
        let Node::Apply(symbol, _) = goals.get(subgoal) else { return Ok(Source::Machine) };
        if symbol.kind() == SymbolKind::Control {
            return branches(&goals.split(subgoal).1);
        }
        let Some(predicate) = self.signature.indicator(symbol) else { return Ok(Source::Machine) };
        let own = self.program.own_procedure(&predicate);
        if let Some(procedure) = own.or_else(|| pure_library(self.program, &predicate)) {
            return Ok(Source::Clauses(predicate, procedure));
        }
        Ok(match self.program.builtin(&predicate) {
            Some(builtin) if is_equality(builtin) => {
                let builder = TupleBuilder::new(1);
                let both = builder.tuple(&[builder.variable(0)?; 2])?;
                let rule = Rule::clause(symbol.name(), symbol.clone(), both, empty_goal(1)?)?;
                Source::Logical(vec![ProgramTile {
                    rule,
                    origin: Origin::Library,
                    variables: ["X".into()].into(),
                }])
            }
            Some(builtin) if matches!(builtin.implementation, Implementation::Fail) => {
                Source::Logical(Vec::new())
            }
            _ => Source::Machine,
        })
    }

    /// Every tile for a subgoal, whether it can be pasted there or not.
    pub(crate) fn tiles(
        &mut self,
        goals: &Tuple,
        subgoal: NodeId,
    ) -> Result<Vec<ProgramTile>, Obstacle> {
        self.watch.check()?;
        match self.source(goals, subgoal)? {
            Source::Clauses(predicate, procedure) => {
                (0..procedure.len()).map(|at| self.clause(&predicate, procedure, at)).collect()
            }
            Source::Logical(tiles) | Source::Branches(tiles) => Ok(tiles),
            Source::Machine => {
                let (arguments, shape) = goals.split(subgoal);
                let goal = goals.select(&[subgoal]);
                match self.solve(&arguments, &goal, self.limits.answers, Effort::FULL)? {
                    Verdict::Answers(answers) => {
                        (answers.found.iter()).map(|it| fact(&shape, self.values(it)?)).collect()
                    }
                    Verdict::NoAnswer(_) => Ok(Vec::new()),
                    Verdict::Error(thrown) => Err(Obstacle::Error(thrown.message)),
                    Verdict::Unknown(stop) => Err(stop.into()),
                }
            }
        }
    }

    /// The tile of the clause at `position` in a procedure.
    pub(super) fn clause(
        &mut self,
        predicate: &Indicator,
        procedure: &Procedure,
        position: usize,
    ) -> Result<ProgramTile, Obstacle> {
        let clause = &procedure.clauses()[position];
        if let Some(known) = self.clauses.get(&clause.id) {
            return Ok(known.clone());
        }
        self.watch.check()?;
        let item = self.program.clause_item(predicate, position);
        let (name, origin) = match item.map(|it| (it.index, &it.item.kind)) {
            Some((index, ItemKind::Clause(own))) => (
                tile_name(own, self.program.source().clauses_before(index) + 1),
                Origin::Clause(index),
            ),
            _ => (format!("{predicate}#{}", position + 1), Origin::Library),
        };
        let (head, body) = clause.parts();
        let mut translation = Translation::new(self.program, head.term(), &mut self.signature);
        let rule = match clause.guard().and(body.and_then(|it| it.matches(",").or(it.matches("|"))))
        {
            Some(parts) => translation.guarded_rule(&name, predicate, head, parts)?,
            None => translation.rule(&name, predicate, head, None, body)?,
        };
        let tile = ProgramTile { rule, origin, variables: head.term().variables().into() };
        self.clauses.insert(clause.id, tile.clone());
        Ok(tile)
    }

    /// Runs the conjunction of `goals` for the values of `wanted`, which has the same variables.
    pub(crate) fn solve(
        &self,
        wanted: &Tuple,
        goals: &Tuple,
        answers: usize,
        effort: Effort,
    ) -> Result<Verdict, Obstacle> {
        let mut builder = TupleBuilder::new(goals.variables());
        let variables: Vec<_> = builder.variables().collect();
        let (mut roots, goals) =
            (builder.instance(wanted, &variables)?, builder.instance(goals, &variables)?);
        let mut backwards = goals.into_iter().rev();
        let last = backwards.next().map_or_else(|| builder.apply(Symbol::empty_goal(), &[]), Ok)?;
        roots.push(
            backwards
                .try_fold(last, |rest, it| builder.apply(Symbol::conjunction(), &[it, rest]))?,
        );
        let tuple = builder.tuple(&roots)?;
        if written_size(&tuple) > RUNNABLE {
            return Err(tilelp_tiles::Error::TooLarge.into());
        }
        let (terms, last) = (self.signature.terms(&tuple, unnamed), roots.len() - 1);
        let query = Query {
            program: self.program,
            goal: terms.at(last),
            wanted: terms.iter().take(last).map(|it| (SmolStr::default(), it)).collect(),
            memory: self.limits.memory,
            watch: &self.watch,
        };
        Ok(Scheduler::new(&query, answers, effort, &mut |_| {}).run().0.verdict)
    }
}

/// The number of subterms of a tuple when nothing is shared.
pub(crate) fn written_size(tuple: &Tuple) -> usize {
    let sum = |sizes: &[usize], ids: &[NodeId], own| {
        ids.iter().map(|id| sizes[id.index()]).fold(own, usize::saturating_add)
    };
    let mut sizes = Vec::with_capacity(tuple.nodes().len());
    for node in tuple.nodes() {
        sizes.push(sum(&sizes, node.arguments(), 1));
    }
    sum(&sizes, tuple.roots(), 0)
}

/// The tiles of a control construct, which bind nothing and leave one of its branches.
fn branches<'p>(shape: &Tuple) -> Result<Source<'p>, Obstacle> {
    let conditional = |id| match shape.get(id) {
        Node::Apply(symbol, parts)
            if symbol.kind() == SymbolKind::Control && matches!(symbol.name(), "->" | "*->") =>
        {
            Some(parts)
        }
        _ => None,
    };
    let tiles = |branches: &[(&str, &[NodeId])]| {
        let tile = |&(name, goals): &(&str, &[NodeId])| {
            let mut builder = TupleBuilder::new(shape.variables());
            let variables: Vec<_> = builder.variables().collect();
            let body = match builder.instance(&shape.select(goals), &variables)?[..] {
                [] => builder.apply(Symbol::empty_goal(), &[])?,
                [only] => only,
                ref both => builder.apply(Symbol::conjunction(), both)?,
            };
            opaque(name, shape, Tuple::identity(variables.len()), builder.tuple(&[body])?)
        };
        branches.iter().map(tile).collect::<Result<Vec<_>, _>>()
    };
    let root = shape.roots()[0];
    Ok(match (name(shape), shape.get(root).arguments()) {
        ("!", _) => Source::Branches(tiles(&[("!", &[])])?),
        (";" | "|", &[left, right]) => match conditional(left) {
            Some(then) => Source::Branches(tiles(&[("then", then), ("else", &[right])])?),
            None => Source::Logical(tiles(&[("left", &[left]), ("right", &[right])])?),
        },
        (GUARD, &[_, body]) => Source::Branches(tiles(&[(GUARD, &[body])])?),
        ("->" | "*->", then) => Source::Branches(tiles(&[("then", then)])?),
        _ => Source::Machine,
    })
}

/// The opaque tile that ends a goal of this shape, and gives it these arguments.
pub(super) fn fact(shape: &Tuple, arguments: Tuple) -> Result<ProgramTile, Obstacle> {
    let body = empty_goal(arguments.variables())?;
    opaque(name(shape), shape, arguments, body)
}

/// The opaque tile that makes a goal of `term`, the value of a variable that is called.
pub(super) fn variable_call(
    shape: &Tuple,
    term: &Symbol,
    goal: Symbol,
) -> Result<ProgramTile, Obstacle> {
    let mut builder = TupleBuilder::new(term.arity());
    let variables: Vec<_> = builder.variables().collect();
    let (term, goal) = (builder.apply(term.clone(), &variables)?, builder.apply(goal, &variables)?);
    opaque(VARIABLE_CALL, shape, builder.tuple(&[term])?, builder.tuple(&[goal])?)
}

pub(super) fn opaque(
    name: &str,
    shape: &Tuple,
    arguments: Tuple,
    body: Tuple,
) -> Result<ProgramTile, Obstacle> {
    let variables = vec!["_".into(); arguments.variables()].into();
    let rule = Rule::opaque(name, shape.clone(), arguments, body)?;
    Ok(ProgramTile { rule, origin: Origin::Opaque, variables })
}

/// The name of the outermost symbol of a goal.
pub(crate) fn name(goal: &Tuple) -> &str {
    match goal.get(goal.roots()[0]) {
        Node::Apply(symbol, _) => symbol.name(),
        Node::Variable(_) => VARIABLE_CALL,
    }
}

fn empty_goal(variables: usize) -> Result<Tuple, Obstacle> {
    let mut builder = TupleBuilder::new(variables);
    let goal = builder.apply(Symbol::empty_goal(), &[])?;
    Ok(builder.tuple(&[goal])?)
}
