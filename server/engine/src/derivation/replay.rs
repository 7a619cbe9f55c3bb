//! Takes the machine's moves again in the tile calculus, which unifies for itself.

use tilelp_syntax::Term;
use tilelp_tiles::{Node, NodeId, Symbol, SymbolKind, Tuple};

use super::moves::Move;
use super::signature::GUARD;
use super::tile_system::{Source, TileSystem, fact, name, opaque, variable_call};
use super::translate::VARIABLE_CALL;
use super::{Choice, Derivation, Obstacle, ProgramTile};

/// When a subgoal's turn comes.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Turn {
    /// The move at this position made it wait.
    Waiting(usize),
    /// It comes of the clause that woke at this move, and so before all that woke earlier.
    Since(usize),
}

/// A derivation of these moves that is `as_wanted`.
///
/// A step binds only the variables of its own subgoal, but propagation binds any. Where that
/// matters, each constraint stays among the subgoals, and has a second step at the end.
pub(super) fn replay(
    system: &mut TileSystem<'_>,
    goal: &Term,
    moves: &[Move],
    as_wanted: &dyn Fn(&Derivation) -> bool,
) -> Result<Derivation, Obstacle> {
    let mut attempt = |keeps_constraints| {
        let derivation = Derivation::start(system, goal.root())?;
        let turns = vec![Turn::Since(0); derivation.steps.resolvent().roots().len()];
        let derivation = Replay { system, derivation, turns }.run(moves, keeps_constraints)?;
        as_wanted(&derivation).then_some(derivation).ok_or(Obstacle::NotReplayed)
    };
    match attempt(false) {
        Err(_) if moves.iter().any(|it| matches!(it, Move::Exit(_, Some(_)))) => attempt(true),
        first => first,
    }
}

struct Replay<'a, 'p> {
    system: &'a mut TileSystem<'p>,
    derivation: Derivation,
    /// One for each subgoal that is left.
    turns: Vec<Turn>,
}

impl Replay<'_, '_> {
    fn run(mut self, moves: &[Move], keeps_constraints: bool) -> Result<Derivation, Obstacle> {
        let mut kept = Vec::new();
        for (number, next) in moves.iter().enumerate() {
            if let &Move::Wakes(since) = next {
                let at = self.waiting(since)?;
                self.turns[at] = Turn::Since(number);
                continue;
            }
            let at = self.enter(Some(next))?.ok_or(Obstacle::NotReplayed)?;
            let goals = self.derivation.steps.resolvent();
            let subgoal = goals.roots()[at];
            let taken = match next {
                Move::Waits => {
                    self.turns[at] = Turn::Waiting(number);
                    continue;
                }
                Move::Asked(_, taken) => Some(taken),
                _ => None,
            };
            let taken = taken.map(|it| self.system.tokens(it)).transpose()?;
            let store = self.derivation.store.after(self.system, goals, subgoal, taken)?;
            let (position, mut tile) = tile(self.system, goals, subgoal, next)?;
            if let (true, Move::Exit(_, Some(finally))) = (keeps_constraints, next) {
                let (shape, arguments) = (goals.split(subgoal).1, tile.rule.arguments());
                tile = opaque(name(&shape), &shape, arguments.clone(), arguments.then(&shape)?)?;
                self.turns[at] = Turn::Waiting(number);
                kept.push((number, finally));
            }
            self.take(at, position.map(|tile| Choice { subgoal: at, tile }), tile, &store)?;
        }
        let is_over = self.enter(None)?.is_none() && self.turns.len() == kept.len();
        for (number, finally) in kept.into_iter().filter(|_| is_over) {
            let (at, goals) = (self.waiting(number)?, self.derivation.steps.resolvent());
            let tile = exit(self.system, goals, goals.roots()[at], finally)?;
            self.take(at, None, tile, &self.derivation.store.clone())?;
        }
        let waiting = (0..self.turns.len()).find(|&at| self.derivation.is_guarded(at));
        self.derivation.stop = self.enter(None)?.or(waiting);
        Ok(self.derivation.finish(self.system))
    }

    fn waiting(&self, since: usize) -> Result<usize, Obstacle> {
        self.turns.iter().position(|&it| it == Turn::Waiting(since)).ok_or(Obstacle::NotReplayed)
    }

    /// The position of the next subgoal, which is no call of a variable.
    fn enter(&mut self, next: Option<&Move>) -> Result<Option<usize>, Obstacle> {
        loop {
            self.system.watch.check()?;
            let latest = self.turns.iter().enumerate().rev().max_by_key(|&(_, turn)| turn);
            let Some((at, Turn::Since(_))) = latest else { return Ok(None) };
            let goals = self.derivation.steps.resolvent();
            match enter_variable(self.system, goals, goals.roots()[at], next)? {
                Some(tile) => self.take(at, None, tile, &self.derivation.store.clone())?,
                None => return Ok(Some(at)),
            }
        }
    }

    fn take(
        &mut self,
        at: usize,
        choice: Option<Choice>,
        tile: ProgramTile,
        store: &super::store::Told,
    ) -> Result<(), Obstacle> {
        let turns = vec![self.turns[at]; tile.rule.subgoals().roots().len()];
        self.turns.splice(at..=at, turns);
        self.derivation.take(at, choice, tile, store)
    }
}

/// The machine makes no move to see what a variable that is called stands for.
fn enter_variable(
    system: &mut TileSystem<'_>,
    goals: &Tuple,
    subgoal: NodeId,
    next: Option<&Move>,
) -> Result<Option<ProgramTile>, Obstacle> {
    let Node::Apply(call, &[value]) = goals.get(subgoal) else { return Ok(None) };
    let Node::Apply(value, _) = goals.get(value) else { return Ok(None) };
    if call.kind() != SymbolKind::Control || call.name() != VARIABLE_CALL {
        return Ok(None);
    }
    let goal = match (system.signature.indicator(value), next) {
        (Some(it), _) if it.name == "true" && it.arity == 0 => Symbol::empty_goal(),
        (Some(it), Some(Move::Clause(_) | Move::Equal)) => system.signature.predicate(&it),
        _ => return Ok(None),
    };
    variable_call(&goals.split(subgoal).1, value, goal).map(Some)
}

/// The tile of a move, and its position among those for the subgoal, if it has one.
fn tile(
    system: &mut TileSystem<'_>,
    goals: &Tuple,
    subgoal: NodeId,
    next: &Move,
) -> Result<(Option<usize>, ProgramTile), Obstacle> {
    let pick =
        |tiles: Vec<_>, at| Ok((Some(at), tiles.into_iter().nth(at).ok_or(Obstacle::NotReplayed)?));
    match (next, system.source(goals, subgoal)?) {
        (Move::Clause(id), Source::Clauses(predicate, procedure)) => {
            let at = procedure
                .clauses()
                .iter()
                .position(|it| it.id == *id)
                .ok_or(Obstacle::NotReplayed)?;
            Ok((Some(at), system.clause(&predicate, procedure, at)?))
        }
        (Move::Equal, Source::Logical(tiles)) => pick(tiles, 0),
        (&Move::Branch(at), Source::Logical(tiles) | Source::Branches(tiles)) => pick(tiles, at),
        // A negation, which binds nothing.
        (Move::Branch(_), Source::Machine) => {
            let (_, shape) = goals.split(subgoal);
            Ok((Some(0), fact(&shape, Tuple::identity(shape.variables()))?))
        }
        (Move::Exit(goal, _), _) => Ok((None, exit(system, goals, subgoal, goal)?)),
        (Move::Asked(guard, _), _) => {
            let shape = goals.split(subgoal).1;
            let &[_, body] = shape.get(shape.roots()[0]).arguments() else {
                return Err(Obstacle::NotReplayed);
            };
            let guard = system.goal(guard.root())?;
            let asked = guard.split(guard.roots()[0]).0;
            let others = shape.variables().checked_sub(asked.roots().len());
            let arguments = asked.beside(&Tuple::identity(others.ok_or(Obstacle::NotReplayed)?));
            let body = arguments.then(&shape.select(&[body]))?;
            Ok((None, opaque(GUARD, &shape, arguments, body)?))
        }
        _ => Err(Obstacle::NotReplayed),
    }
}

/// The tile that ends a subgoal, which has been run whole and has become `goal`.
fn exit(
    system: &mut TileSystem<'_>,
    goals: &Tuple,
    subgoal: NodeId,
    goal: &Term,
) -> Result<ProgramTile, Obstacle> {
    let (_, shape) = goals.split(subgoal);
    let is_variable = shape.symbols().any(|it| it.kind() == SymbolKind::Control);
    let arguments = if is_variable {
        system.terms([goal.root()], goal)?
    } else {
        system.arguments(goal.root())?
    };
    fact(&shape, arguments)
}
