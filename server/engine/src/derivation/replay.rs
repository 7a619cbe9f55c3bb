//! Takes the machine's moves again in the tile calculus, which unifies for itself.

use tilelp_syntax::Term;
use tilelp_tiles::{Node, Symbol, SymbolKind, Tuple};

use super::moves::Move;
use super::tile_system::{Source, TileSystem, fact, variable_call};
use super::translate::VARIABLE_CALL;
use super::{Choice, Derivation, Obstacle, ProgramTile};

pub(super) fn replay(
    system: &mut TileSystem<'_>,
    goal: &Term,
    moves: &[Move],
) -> Result<Derivation, Obstacle> {
    let mut derivation = Derivation::start(system, goal.root())?;
    let mut moves = moves.iter().peekable();
    loop {
        system.watch.check()?;
        let goals = derivation.steps.resolvent();
        if let Some(tile) = enter_variable(system, goals, moves.peek().copied())? {
            derivation.take(0, None, tile)?;
        } else if let Some(next) = moves.next() {
            let (position, tile) = tile(system, goals, next)?;
            derivation.take(0, position.map(|tile| Choice { subgoal: 0, tile }), tile)?;
        } else {
            return Ok(derivation.finish(system));
        }
    }
}

/// The machine makes no move to see what a variable that is called stands for.
fn enter_variable(
    system: &mut TileSystem<'_>,
    goals: &Tuple,
    next: Option<&Move>,
) -> Result<Option<ProgramTile>, Obstacle> {
    let Some(&subgoal) = goals.roots().first() else { return Ok(None) };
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
    next: &Move,
) -> Result<(Option<usize>, ProgramTile), Obstacle> {
    let subgoal = *goals.roots().first().ok_or(Obstacle::NotReplayed)?;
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
        (Move::Exit(exit), _) => {
            let (_, shape) = goals.split(subgoal);
            let is_variable = shape.symbols().any(|it| it.kind() == SymbolKind::Control);
            let arguments = if is_variable {
                system.terms([exit.root()], exit)?
            } else {
                system.arguments(exit.root())?
            };
            Ok((None, fact(&shape, arguments)?))
        }
        _ => Err(Obstacle::NotReplayed),
    }
}
