//! The clauses that wait for their guards. `library/guards.pl` drives them.
//!
//! A clause goes on as soon as it can. Where another order might end otherwise, the search is
//! doubted, and run again with a choice at each such clause: to go on, or to defer. And what looks
//! at a goal's success while a clause of that goal waits, as a cut does, settles nothing.

use rustc_hash::FxHashSet;
use tilelp_syntax::Printer;

use super::{Projection, System};
use crate::errors::Interrupt;
use crate::machine::Machine;
use crate::store::{Attribute, Cell, Root, Store};
use crate::symbols::{Atom, ClauseId, Functor};
use crate::{Encoding, Stop};

/// What a search learns of its guards, which backtracking does not undo.
#[derive(Default)]
pub(crate) struct Guards {
    /// Whether a clause that can go on may also defer.
    pub(crate) reorders: bool,
    /// Whether the search retraces one whose verdict is known, and so may cut as it likes.
    pub(crate) retraces: bool,
    /// Whether it yields each branch that ends for a guard or a token.
    pub(crate) is_observed: bool,
    /// The choices to defer that have not been taken: still to come, or cut away.
    pub(crate) deferrals: i64,
    /// The predicates of which a guarded clause has gone on, while it is observed.
    pub(crate) gone_on: FxHashSet<Functor>,
    has_asked: bool,
    pub(crate) has_taken: bool,
    /// The clauses that were committed to as they waited, and have never woken.
    unwoken: FxHashSet<usize>,
    commitments: usize,
}

/// A guard, as `Program` has taken it apart for a call.
#[derive(Clone, Copy)]
pub(crate) struct Ask {
    clause: Cell,
    pub(crate) head: Cell,
    mode: Cell,
    locals: Cell,
    /// Its equalities, its tokens and its tests.
    parts: [Cell; 3],
}

impl Ask {
    pub(crate) fn read(store: &Store, ask: Cell) -> Option<Self> {
        let parts: [Cell; 9] = store.arguments(ask).try_into().ok()?;
        let [clause, head, mode, locals, parts @ .., _, _] = parts.map(|it| store.resolve(it));
        Some(Self { clause, head, mode, locals, parts })
    }

    pub(crate) fn clause(self) -> ClauseId {
        ClauseId(self.clause.index() as u32)
    }

    fn tokens(self) -> Option<Cell> {
        Some(self.parts[1]).filter(|&it| it != Cell::NIL)
    }

    fn consumes(self) -> bool {
        self.mode == Cell::atom(Atom::CONSUME)
    }
}

/// A clause that has had to wait: `'$waiting'(Ask, Body, Deferred, Bags, Tallies, Commitment, Gone)`.
#[derive(Clone, Copy)]
pub(crate) struct Waiting {
    cell: Cell,
    pub(crate) ask: Ask,
    /// The epoch in which it could have gone on, and deferred.
    deferred: Option<usize>,
    /// How many calls of `findall/3` it is inside.
    bags: usize,
    /// How many calls that count or compare answers had begun. It is inside those that still run.
    tallies: usize,
    /// Its number among [`Guards::unwoken`], or a variable.
    commitment: Cell,
    /// A variable while it waits.
    gone: Cell,
}

impl Waiting {
    fn read(store: &Store, cell: Cell) -> Option<Self> {
        let [ask, _, deferred, bags, tallies, commitment, gone] =
            store.matches(cell, Atom::WAITING)?.map(|it| store.resolve(it));
        let (cell, ask) = (store.resolve(cell), Ask::read(store, ask)?);
        let deferred = deferred.is_integer().then(|| deferred.index());
        Some(Self {
            cell,
            ask,
            deferred,
            bags: bags.index(),
            tallies: tallies.index(),
            commitment,
            gone,
        })
    }

    fn waits(&self) -> bool {
        self.gone.is_variable()
    }
}

impl Store {
    /// A root that holds a count, or is still `[]`.
    pub(super) fn count(&self, root: Root) -> usize {
        Some(self.root(root)).filter(|it| it.is_integer()).map_or(0, Cell::index)
    }

    /// An epoch lasts while no token is told, asked or changed.
    pub(super) fn begin_epoch(&mut self) {
        self.set_root(Root::Epoch, Cell::count(self.count(Root::Epoch) + 1));
    }

    /// The clauses of a list, which has the newest first.
    fn clauses(&self, list: Cell) -> impl Iterator<Item = Waiting> {
        let pair = |cell| self.matches::<2>(cell, Atom::LIST);
        let pairs = std::iter::successors(pair(list), move |&[_, rest]| pair(rest));
        pairs.filter_map(|[first, _]| Waiting::read(self, first))
    }

    /// `list` with a clause in front, in place of those there that have gone on.
    fn prepend(&mut self, clause: Cell, mut list: Cell) -> Cell {
        while let Some([first, rest]) = self.matches(list, Atom::LIST)
            && Waiting::read(self, first).is_some_and(|it| !it.waits())
        {
            list = rest;
        }
        self.compound(Atom::LIST, &[clause, list])
    }

    fn still_waiting(&mut self, list: Cell) -> Vec<Waiting> {
        let mut all: Vec<_> = self.clauses(list).collect();
        self.charge(2 * all.len());
        all.retain(Waiting::waits);
        all.reverse();
        all
    }

    /// The clauses that wait, oldest first.
    pub(crate) fn waiting_clauses(&mut self) -> Vec<Waiting> {
        self.still_waiting(self.root(Root::Waiting))
    }

    /// The list of the clauses that wait for tokens or have deferred, oldest first.
    pub(crate) fn askers(&mut self) -> Cell {
        let askers = self.still_waiting(self.root(Root::Askers));
        self.list(&askers.iter().map(|it| it.cell).collect::<Vec<_>>())
    }

    /// Has each clause that waits for a variable ask again, as more is known of it.
    pub(super) fn alert_guards(&mut self, variable: Cell) {
        if let Some(list) = self.attribute(variable, Attribute::Guards) {
            self.set_attribute(variable, Attribute::Guards, Cell::NIL);
            self.reconsider(list);
        }
    }

    fn reconsider(&mut self, list: Cell) {
        let mut seen = FxHashSet::default();
        for clause in self.still_waiting(list).into_iter().filter(|it| seen.insert(it.cell)) {
            let goal = self.compound(Atom::RECONSIDER, &[clause.cell]);
            self.schedule(goal);
        }
    }

    /// Puts a clause that still waits on the variables of its guard.
    pub(crate) fn watch_guard(&mut self, clause: Cell) {
        let Some(Waiting { ask, .. }) = Waiting::read(self, clause).filter(Waiting::waits) else {
            return;
        };
        let (locals, guard) = (self.addresses(ask.locals), self.list(&ask.parts));
        for variable in self.variables(guard) {
            if !locals.contains(&variable.index()) {
                let others = self.attribute(variable, Attribute::Guards).unwrap_or(Cell::NIL);
                let all = self.prepend(clause, others);
                self.set_attribute(variable, Attribute::Guards, all);
            }
        }
    }

    /// The addresses of the variables in a list.
    pub(super) fn addresses(&mut self, list: Cell) -> FxHashSet<usize> {
        let cells = self.elements(list).0.into_iter().map(|it| self.resolve(it));
        cells.filter(|it| it.is_variable()).map(Cell::index).collect()
    }

    /// Whether bindings are only supposed, to see what the store makes of them.
    pub(crate) fn supposes(&self) -> bool {
        self.root(Root::Supposing) != Cell::NIL
    }
}

impl Machine<'_> {
    /// A table would keep neither the tokens nor the clauses that wait.
    pub(super) fn outside_tables(&self) -> Result<(), Stop> {
        if self.is_filling_table() {
            return Err(Stop::Unsupported("tabling with tokens or waiting guards".into()));
        }
        Ok(())
    }

    /// Whether taking a token may let in another that clashed with it.
    fn takes_clashing(&self) -> bool {
        let system = self.program.constraints();
        system.encoding() == Encoding::Consume
            && system.rules.iter().any(|it| it.conclusion().is_none())
    }

    fn doubt_order(&mut self) {
        if !self.guards.reorders {
            self.doubt.get_or_insert(Stop::Order);
        }
    }

    fn guard_text(&self, ask: Ask) -> String {
        let printer = Printer::new(self.program.source().operators()).spaced().limit(80);
        let guard = self.program.clause(ask.clause()).and_then(|clause| clause.guard());
        guard.map(|it| printer.print(it)).unwrap_or_default()
    }

    /// Notes that the store may entail a guard, though that was not shown.
    pub(crate) fn doubt_entailment(&mut self, ask: Ask) {
        if matches!(self.doubt, None | Some(Stop::Order)) {
            self.doubt = Some(Stop::Entailment(self.guard_text(ask)));
        }
    }

    /// The list of the ways in which the store entails the tokens of a guard.
    pub(crate) fn token_matches(
        &mut self,
        ask: Ask,
        locals: Cell,
        is_thorough: bool,
    ) -> Result<Cell, Stop> {
        let (guard, locals) = (self.store.elements(ask.parts[1]).0, self.store.addresses(locals));
        if guard.iter().any(|&it| self.store.functor(it).is_none()) {
            return Ok(Cell::NIL);
        }
        let replies = self.ask_tokens(&guard, |it| locals.contains(&it.index()), ask.consumes())?;
        let has_choice = replies.is_open && !replies.found.is_empty();
        let is_missed = replies.found.is_empty() && is_thorough;
        // A variable over 1..2 is one of the tokens `p(1)` and `p(2)`, without being either.
        let is_finite = |store: &mut Store| {
            let variables = store.variables(ask.parts[1]);
            variables.into_iter().any(|it| store.attribute(it, Attribute::Domain).is_some())
                || store.has_finite_token()
        };
        if !replies.is_complete && (has_choice || is_missed)
            || is_missed && is_finite(&mut self.store) && self.holds_tokens()?
        {
            self.doubt_entailment(ask);
        }
        if has_choice {
            self.doubt_order();
        }
        Ok(self.store.list(&replies.found))
    }

    /// Lets a clause go on, with the tokens that its guard takes.
    pub(crate) fn go_on(&mut self, ask: Ask, taken: Cell) -> Result<(), Stop> {
        self.guards.has_asked = true;
        if self.guards.is_observed {
            self.guards.gone_on.extend(self.store.functor(ask.head));
        }
        if ask.tokens().is_none() {
            return Ok(());
        }
        self.store.begin_epoch();
        let taken = self.store.elements(taken).0;
        if taken.is_empty() {
            return Ok(());
        }
        self.guards.has_taken = true;
        self.take_tokens(&taken)
    }

    /// Makes a clause wait.
    pub(crate) fn enlist(&mut self, ask: Cell, body: Cell, defers: bool) -> Result<Cell, Stop> {
        self.outside_tables()?;
        self.guards.has_asked = true;
        let [bags, tallies] = [self.bags.len(), self.state.tallies.len()].map(Cell::count);
        let store = &mut self.store;
        let deferred = if defers { Cell::count(store.count(Root::Epoch)) } else { Cell::NIL };
        let [commitment, gone] = [(); 2].map(|()| store.push_variable());
        let parts = [ask, body, deferred, bags, tallies, commitment, gone];
        let clause = store.compound(Atom::WAITING, &parts);
        let is_asker = defers || Ask::read(store, ask).and_then(Ask::tokens).is_some();
        for root in [Root::Waiting].into_iter().chain(is_asker.then_some(Root::Askers)) {
            let all = store.prepend(clause, store.root(root));
            store.set_root(root, all);
        }
        Ok(clause)
    }

    pub(crate) fn delist(&mut self, clause: Cell) -> bool {
        let Some(clause) = Waiting::read(&self.store, clause) else { return false };
        if clause.commitment.is_integer() {
            self.guards.unwoken.remove(&clause.commitment.index());
        }
        self.store.unify(clause.gone, Cell::TRUE)
    }

    /// Notes that a clause which has woken leaves choices, if there are more than `before`.
    pub(crate) fn has_woken(&mut self, clause: Cell, before: Cell) {
        if self.height().index() > before.index() {
            let marker = self.store.compound(Atom::TUPLE, &[clause]);
            self.store.set_root(Root::Woken, marker);
        }
    }

    /// Whether to ask a clause's guard again. Tells only add to the store, so one that has deferred
    /// loses nothing by waiting for the end, unless they may clash.
    pub(crate) fn is_due(&self, clause: Cell, is_at_end: bool) -> bool {
        let is_ripe =
            |epoch| epoch != self.store.count(Root::Epoch) && (is_at_end || self.takes_clashing());
        !self.store.supposes()
            && Waiting::read(&self.store, clause)
                .is_some_and(|it| it.waits() && it.deferred.is_none_or(is_ripe))
    }

    /// Whether the search explores what comes of a clause going on later than it could.
    pub(crate) fn is_deferrable(&mut self, ask: Ask) -> bool {
        let has_choice = ask.tokens().is_some() && (ask.consumes() || ask.locals != Cell::NIL);
        if !self.guards.reorders || !(has_choice || self.takes_clashing()) {
            return false;
        }
        // A bag is filled from the store as it is.
        self.guards.deferrals += i64::from(!self.bags.is_empty());
        self.bags.is_empty()
    }

    pub(crate) fn has_deferred_twin(&mut self, ask: Ask, is_at_end: bool) -> bool {
        let (now, is_retried) = (self.store.count(Root::Epoch), is_at_end || self.takes_clashing());
        self.store.still_waiting(self.store.root(Root::Askers)).into_iter().any(|other| {
            other.deferred.is_some_and(|epoch| epoch == now || !is_retried)
                && other.ask.clause == ask.clause
                && self.store.identical(other.ask.head, ask.head)
        })
    }

    /// Notes that a branch ends with clauses waiting.
    pub(crate) fn note_stuck(&mut self) {
        if self.guards.has_taken && self.store.askers() != Cell::NIL {
            self.doubt_order();
        }
    }

    /// Notes that a branch ends with tokens that clash.
    pub(crate) fn note_clash(&mut self) {
        if self.guards.has_asked && self.takes_clashing() {
            self.doubt_order();
        }
    }

    /// Comes before a cut of the choices that were made once the heap had so many `cells`.
    #[cold]
    pub(crate) fn note_cut(&mut self, cells: usize) {
        let woken = self.store.root(Root::Woken);
        if woken.is_compound()
            && woken.index() >= cells
            && let Some(clause) = Waiting::read(&self.store, self.store.arguments(woken)[0])
        {
            self.doubt_commitment(clause.ask);
        }
        self.commit_to(|clause| clause.cell.index() >= cells);
    }

    /// Comes before the `findall/3` at this depth keeps an answer.
    pub(crate) fn note_collection(&mut self, bag: usize) {
        if self.store.is_constrained() {
            self.commit_to(|clause| clause.bags > bag);
        }
    }

    /// Comes before the tally with this number takes an answer.
    pub(crate) fn note_tally(&mut self, tally: usize) {
        if self.store.is_constrained() {
            self.commit_to(|clause| clause.tallies > tally);
        }
    }

    /// Takes the newest clauses, while they are `inside`, to have succeeded.
    fn commit_to(&mut self, inside: impl Fn(&Waiting) -> bool) {
        let clauses = self.store.clauses(self.store.root(Root::Waiting)).take_while(inside);
        let clauses: Vec<_> = clauses.collect();
        self.store.charge(2 * clauses.len());
        for clause in clauses.into_iter().filter(Waiting::waits) {
            self.doubt_commitment(clause.ask);
            if clause.commitment.is_variable() && !self.guards.retraces {
                self.guards.commitments += 1;
                self.store.unify(clause.commitment, Cell::count(self.guards.commitments));
            }
            let number = self.store.resolve(clause.commitment);
            self.guards.unwoken.extend(number.is_integer().then(|| number.index()));
        }
    }

    fn doubt_commitment(&mut self, ask: Ask) {
        if matches!(self.doubt, None | Some(Stop::Order)) && !self.guards.retraces {
            self.doubt = Some(Stop::Commitment(self.guard_text(ask)));
        }
    }
}

pub(super) struct GuardSystem;

impl System for GuardSystem {
    fn attribute(&self) -> Option<Attribute> {
        Some(Attribute::Guards)
    }

    fn bound(&self, machine: &mut Machine<'_>, list: Cell, value: Cell) -> Result<bool, Interrupt> {
        machine.store.reconsider(list);
        machine.store.alert_guards(value);
        Ok(true)
    }

    /// No clause waits for a copy of a variable, but a table must not take it for a plain one.
    fn project(
        &self,
        _: &mut Machine<'_>,
        _: Cell,
        projection: &mut Projection,
    ) -> Result<(), Stop> {
        projection.add_as(Cell::NIL, Cell::TRUE);
        Ok(())
    }

    /// A clause that waits for tokens bears on any call that tells one.
    fn project_rest(
        &self,
        machine: &mut Machine<'_>,
        projection: &mut Projection,
    ) -> Result<(), Stop> {
        let store = &machine.store;
        if store.clauses(store.root(Root::Askers)).any(|it| it.waits()) {
            projection.add_as(Cell::NIL, Cell::TRUE);
        }
        Ok(())
    }

    fn accepts(&self, machine: &mut Machine<'_>) -> Result<bool, Interrupt> {
        let waiting: Vec<_> = machine.store.waiting_clauses().iter().map(|it| it.cell).collect();
        if !waiting.is_empty() {
            let waiting = machine.store.list(&waiting);
            let goal = machine.store.compound(Atom::SETTLE, &[waiting]);
            machine.store.schedule(goal);
        } else if let Some(stop) = &machine.doubt
            && !machine.guards.unwoken.is_empty()
        {
            // This answer may rest on the success of a clause that never went on.
            return Err(stop.clone().into());
        }
        Ok(true)
    }
}
