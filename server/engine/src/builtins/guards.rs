//! What `library/guards.pl` asks of the machine.

use tilelp_constraints::Truth;

use super::{Arguments, Builtin, private, test};
use crate::constraints::{Ask, Matched};
use crate::errors::Interrupt;
use crate::machine::Machine;
use crate::store::{Cell, Root};
use crate::symbols::Atom;

pub(super) const GUARDS: &[Builtin] = &[
    private("$add_token", 2, |m, x| {
        let is_consistent = m.tell_token(x[0])?;
        Ok(m.store.unify(x[1], truth(is_consistent)))
    }),
    private("$are_tokens_consistent", 0, |m, _| Ok(m.token_consistency()? != Truth::No)),
    private("$holds_tokens", 0, |m, _| Ok(m.holds_tokens()?)),
    private("$token_matches", 4, |m, x| {
        let Some(ask) = Ask::read(&m.store, x[0]) else { return Ok(false) };
        let matches = m.token_matches(ask, x[1], is_thorough(x[2]))?;
        Ok(m.store.unify(x[3], matches))
    }),
    private("$match", 4, match_sides),
    private("$are_unifiable", 1, |m, x| {
        let equations = m.store.elements(x[0]).0.into_iter();
        let pairs: Vec<_> =
            equations.filter_map(|it| m.store.arguments(it).try_into().ok()).collect();
        Ok(m.store.unifier(&pairs).is_some())
    }),
    private("$suppose", 0, |m, _| {
        m.store.set_root(Root::Supposing, Cell::TRUE);
        Ok(true)
    }),
    private("$is_known_satisfiable", 0, |m, _| Ok(m.is_satisfiable())),
    private("$unsettled", 1, |m, x| {
        Ok(Ask::read(&m.store, x[0]).map(|ask| m.doubt_entailment(ask)).is_some())
    }),
    private("$go_on", 2, |m, x| {
        let Some(ask) = Ask::read(&m.store, x[0]) else { return Ok(false) };
        m.go_on(ask, x[1])?;
        Ok(true)
    }),
    private("$enlist", 4, |m, x| {
        let clause = m.enlist(x[0], x[1], x[2] == Cell::TRUE)?;
        Ok(m.store.unify(x[3], clause))
    }),
    private("$delist", 1, |m, x| Ok(m.delist(x[0]))),
    private("$watch_guard", 1, |m, x| {
        m.store.watch_guard(x[0]);
        Ok(true)
    }),
    private("$has_woken", 2, |m, x| {
        m.has_woken(x[0], x[1]);
        Ok(true)
    }),
    private("$askers", 1, |m, x| {
        let askers = m.store.askers();
        Ok(m.store.unify(x[0], askers))
    }),
    test("$is_due", 2, "", |m, x| Ok(m.is_due(x[0], is_thorough(x[1])))),
    test("$reorders", 0, "", |m, _| Ok(m.guards.reorders)),
    test("$is_deferrable", 1, "", |m, x| {
        Ok(Ask::read(&m.store, x[0]).is_some_and(|ask| m.is_deferrable(ask)))
    }),
    test("$has_deferred_twin", 2, "", |m, x| {
        Ok(Ask::read(&m.store, x[0]).is_some_and(|ask| m.has_deferred_twin(ask, is_thorough(x[1]))))
    }),
    private("$count_deferrals", 1, |m, x| {
        m.guards.deferrals += x[0].as_integer();
        Ok(true)
    }),
    private("$note_stuck", 0, |m, _| {
        m.note_stuck();
        Ok(true)
    }),
    private("$note_clash", 0, |m, _| {
        m.note_clash();
        Ok(true)
    }),
    test("$is_observed", 0, "", |m, _| Ok(m.guards.is_observed && !m.store.supposes())),
    private("$keep_values", 1, |m, x| {
        m.store.set_root(Root::Values, x[0]);
        Ok(true)
    }),
];

fn truth(holds: bool) -> Cell {
    Cell::atom(if holds { Atom::TRUE } else { Atom::FALSE })
}

pub(super) fn is_thorough(effort: Cell) -> bool {
    effort == Cell::atom(Atom::THOROUGH)
}

/// `'$match'(Sides, Locals, Unbound, Finite)`, where `Finite` is a list of `Left-Right`.
fn match_sides(
    machine: &mut Machine<'_>,
    &[sides, given, unbound, integers, ..]: &Arguments,
) -> Result<bool, Interrupt> {
    let Ok(sides) = machine.store.arguments(sides).try_into() else { return Ok(false) };
    let Some(Matched { locals, finite }) = machine.match_terms(sides, given)? else {
        return Ok(false);
    };
    let store = &mut machine.store;
    let pairs: Vec<_> = finite.iter().map(|it| store.compound(Atom::MINUS, it)).collect();
    let (locals, pairs) = (store.list(&locals), store.list(&pairs));
    Ok(store.unify(unbound, locals) && store.unify(integers, pairs))
}
