//! Finds the moves that lead to an answer, or to a dead end. The machine keeps no proof while it
//! searches, so `library/derivation.pl` searches again.

use tilelp_syntax::Term;
use tilelp_tiles::{Error, MAX_STEPS, Tuple};

use super::Obstacle;
use super::tile_system::TileSystem;
use crate::machine::{Event, Machine};
use crate::search::Query;
use crate::store::{Cell, Exporter, Goals};
use crate::symbols::{ClauseId, Scope};
use crate::{Answer, Method};

/// The machine's steps in a search's first turn, and in all of a search for a dead end.
const TURN: u64 = 1 << 16;
const DEAD_END: u64 = 1 << 21;

/// The bounds within which to look for a dead end, where Prolog's search does not end.
const SHALLOW: [usize; 2] = [8, 64];

/// What is done to the next subgoal: the leftmost, but for those that wait or have just woken.
pub(super) enum Move {
    Clause(ClauseId),
    Branch(usize),
    Equal,
    /// It was run whole, and became the first term. The constraints that it left made it the second.
    Exit(Term, Option<Term>),
    /// The store entailed its guard, which became the first term, and took the list of tokens.
    Asked(Term, Term),
    Waits,
    /// The subgoal that the move at this position made wait is next.
    Wakes(usize),
}

type Moves = Result<Vec<Move>, Obstacle>;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Answer,
    Stuck,
    Bound,
}

/// What the interpreter yields.
struct Sighting {
    kind: Kind,
    values: Cell,
    length: usize,
    moves: Cell,
}

/// One run of the interpreter.
struct Run<'a>(Machine<'a>);

impl<'a> Run<'a> {
    fn new(query: &Query<'a>, bound: Option<usize>, failures: &str) -> Self {
        let atom = |name| Cell::atom(query.program.symbols.atom(name, Scope::System));
        let steps = bound.map_or_else(|| atom("none"), Cell::count);
        let mut machine = query.machine("$derive", Goals::Placed, &[steps, atom(failures)]);
        // Without a bound, the order of the search is Prolog's.
        machine.state.may_change = bound.is_none();
        machine.guards.retraces = true;
        Self(machine)
    }

    /// The next sighting, or else why the turn has ended.
    fn next(&mut self, until: u64) -> Result<Sighting, Event> {
        let event = match self.0.run(until) {
            Event::Yield(event) => event,
            end => return Err(end),
        };
        let store = &self.0.store;
        let [kind, values, length, moves] =
            [0, 1, 2, 3].map(|at| store.resolve(store.arguments(event)[at]));
        let kind = match &*self.0.symbols().text(kind.as_functor().name) {
            "answer" => Kind::Answer,
            "stuck" => Kind::Stuck,
            _ => Kind::Bound,
        };
        Ok(Sighting { kind, values, length: length.index(), moves })
    }

    fn export(&self, term: Cell) -> Term {
        Exporter::new(&self.0.store, self.0.symbols()).export(term)
    }

    fn moves(&mut self, sighting: &Sighting) -> Moves {
        if sighting.length > MAX_STEPS {
            return Err(Error::TooLong.into());
        }
        let (backwards, _) = self.0.store.elements(sighting.moves);
        let store = &self.0.store;
        let read = |cell| {
            let cell = store.resolve(cell);
            let name = store.functor(cell).map(|it| self.0.symbols().text(it.name));
            match (name.as_deref(), store.arguments(cell)) {
                (None, _) => Move::Clause(ClauseId(cell.index() as u32)),
                (Some("branch"), &[index]) => Move::Branch(store.resolve(index).index()),
                (Some("wakes"), &[index]) => Move::Wakes(store.resolve(index).index()),
                (Some("waits"), _) => Move::Waits,
                (Some("asked"), &[guard, taken]) => {
                    Move::Asked(self.export(guard), self.export(taken))
                }
                (_, &[goal, ref later @ ..]) => {
                    Move::Exit(self.export(goal), later.first().map(|&it| self.export(it)))
                }
                _ => Move::Equal,
            }
        };
        Ok(backwards.into_iter().rev().map(read).collect())
    }
}

/// Depth-first search, or iterative deepening if it has a bound.
struct Search<'a> {
    run: Run<'a>,
    bound: Option<usize>,
    is_partial: bool,
    /// The machine's steps in all earlier iterations.
    spent: u64,
}

impl<'a> Search<'a> {
    fn new(query: &Query<'a>, bound: Option<usize>, spent: u64) -> Self {
        Self { run: Run::new(query, bound, "quiet"), bound, is_partial: false, spent }
    }

    fn next_answer(&mut self, query: &Query<'a>, until: u64) -> Result<Sighting, Event> {
        loop {
            match (self.run.next(until.saturating_sub(self.spent)), self.bound) {
                (Ok(sighting), _) if sighting.kind == Kind::Bound => self.is_partial = true,
                (Err(Event::Failed), Some(bound)) if self.is_partial => {
                    // A tree that grows slowly is deepened fast.
                    let steps = self.run.0.steps();
                    let more = if steps < self.spent { bound / 2 } else { 0 };
                    *self = Self::new(query, Some(bound + 1 + more), self.spent + steps);
                }
                (other, _) => return other,
            }
        }
    }
}

/// The moves to each answer, whose values are given as a canonical tuple.
pub(super) fn to_answers(
    query: &Query<'_>,
    system: &mut TileSystem<'_>,
    answers: &[(&Answer, Tuple)],
) -> Vec<Moves> {
    let mut searches = vec![Search::new(query, None, 0)];
    // Prolog's search takes a tabled call in one opaque step, so the other gets the first turn.
    let has_tables = query.program.has_tables();
    if (has_tables || answers.iter().any(|(it, _)| !it.method.is_depth_first()))
        && !crate::program::cuts(query.goal)
    {
        searches.insert(usize::from(!has_tables), Search::new(query, Some(1), 0));
    }
    if answers.iter().any(|(it, _)| it.method == Method::Reordering) {
        let mut search = Search::new(query, None, 0);
        search.run.0.guards.reorders = true;
        searches.push(search);
    }
    let mut found: Vec<Option<Moves>> = answers.iter().map(|_| None).collect();
    let (mut missing, mut obstacle) = (answers.len(), Obstacle::NotReplayed);
    let mut until = if has_tables { DEAD_END } else { TURN };
    while missing > 0 && !searches.is_empty() {
        searches.retain_mut(|search| {
            while missing > 0 {
                let next = query.watch.check().map_err(Event::Stopped);
                let sighting = match next.and_then(|()| search.next_answer(query, until)) {
                    Ok(sighting) => sighting,
                    Err(Event::Paused) => return true,
                    Err(Event::Stopped(stop)) => {
                        obstacle = stop.into();
                        break;
                    }
                    Err(_) => break,
                };
                let values = system.arguments(search.run.export(sighting.values).root());
                // An answer that Prolog gives twice has two derivations, and only it tells them apart.
                let may_give = |it: &Answer| {
                    search.run.0.guards.reorders == (it.method == Method::Reordering)
                        && (has_tables || search.bound.is_none() || it.method != Method::DepthFirst)
                };
                let waiting = answers.iter().zip(&mut found).find(|((answer, wanted), moves)| {
                    moves.is_none() && may_give(answer) && values.as_ref() == Ok(wanted)
                });
                if let Some((_, moves)) = waiting {
                    *moves = Some(search.run.moves(&sighting));
                    missing -= 1;
                }
            }
            false
        });
        until = until.saturating_mul(2);
    }
    found.into_iter().map(|it| it.unwrap_or_else(|| Err(obstacle.clone()))).collect()
}

/// The moves to the first of the deepest subgoals to which nothing applies. If Prolog's search does
/// not end, it looks only near the root, and may find nothing but the start of an endless branch.
pub(super) fn to_dead_end(query: &Query<'_>, prolog_ends: bool) -> Moves {
    let bounds = if prolog_ends { vec![None] } else { SHALLOW.map(Some).to_vec() };
    let mut endless = None;
    for bound in bounds {
        let (mut run, mut deepest) = (Run::new(query, bound, "loud"), None);
        while let Ok(sighting) = run.next(DEAD_END) {
            let is_deeper = deepest.as_ref().is_none_or(|it: &Vec<_>| it.len() < sighting.length);
            match sighting.kind {
                Kind::Stuck if is_deeper && sighting.length <= MAX_STEPS => {
                    deepest = Some(run.moves(&sighting)?);
                    query.watch.check()?;
                }
                Kind::Bound if endless.is_none() => endless = Some(run.moves(&sighting)),
                _ => {}
            }
        }
        if let Some(moves) = deepest {
            return Ok(moves);
        }
        query.watch.check()?;
    }
    endless.unwrap_or(Err(Error::TooLong.into()))
}
