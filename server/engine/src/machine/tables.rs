//! Tabling: each call is solved once, up to the names of its variables.
//!
//! This is SLG resolution for definite programs with local scheduling (Chen and Warren, "Tabled
//! evaluation with delaying for general logic programs"). A call whose table is incomplete saves
//! its continuation as a consumer, and fails. A group of tables is complete when no consumer has
//! an answer left to take, and none waits on an older table. `library/tabling.pl` drives it.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::stacks::FrameId;
use super::{Machine, Next};
use crate::Stop;
use crate::builtins::{Arguments, Builtin, control, private};
use crate::compile::Code;
use crate::errors::Interrupt;
use crate::store::{Cell, Record};
use crate::symbols::Atom;

pub(crate) const TABLING: &[Builtin] = &[
    private("$table", 4, |m, x| m.find_table(x)),
    private("$add_answer", 2, |m, x| m.add_answer(x[0].index(), x[1])),
    private("$next_work", 2, |m, x| Ok(m.next_work(x[0], x[1]))),
    private("$close_table", 0, |m, _| Ok(m.tables.close())),
    private("$answer_count", 2, |m, x| Ok(m.count_if_complete(x[0].index(), x[1]))),
    private("$answer", 3, |m, x| Ok(m.unify_answer(x[0].index(), x[1].index(), x[2]))),
    control("$detach", 0, "", |m, _| Ok(m.detach())),
    control("$suspend", 2, "", |m, x| m.suspend(x[0].index(), x[1])),
    control("$resume", 2, "", |m, x| Ok(m.resume_consumer(x[0].index(), x[1].index()))),
    control("$untabled", 1, "", |m, x| Ok(m.call_untabled(x[0]))),
];

/// What a table or a consumer takes beside its terms, roughly.
const OVERHEAD: usize = 128;

#[derive(Default)]
pub(super) struct Tables<'p> {
    by_call: FxHashMap<Record, usize>,
    tables: Vec<Table>,
    consumers: Vec<Consumer<'p>>,
    /// The tables that may get more answers, oldest first.
    incomplete: Vec<usize>,
    /// The calls whose clauses are being run, outermost first.
    generators: Vec<Generator>,
    /// The consumers that may have answers to take.
    work: Vec<usize>,
}

#[derive(Default)]
struct Table {
    answers: IndexSet<Record, FxBuildHasher>,
    consumers: Vec<usize>,
    is_complete: bool,
}

struct Consumer<'p> {
    table: usize,
    taken: usize,
    is_queued: bool,
    /// Each frame's code and number of slots, oldest first.
    frames: Box<[(Code<'p>, usize)]>,
    /// The call's variables, and then the frames' slots.
    terms: Record,
}

struct Generator {
    table: usize,
    /// The oldest incomplete table that it depends on.
    depends_on: usize,
    /// How much work, and how many choices, there were when it began.
    work: usize,
    height: usize,
}

impl Tables<'_> {
    /// Ends the newest generator, and completes its tables unless they wait on an older one.
    fn close(&mut self) -> bool {
        let Some(generator) = self.generators.pop() else { return false };
        match self.generators.last_mut() {
            Some(outer) if generator.depends_on < generator.table => {
                outer.depends_on = outer.depends_on.min(generator.depends_on);
            }
            _ => {
                while let Some(table) = self.incomplete.pop_if(|table| *table >= generator.table) {
                    self.tables[table].is_complete = true;
                }
            }
        }
        true
    }

    /// Forgets the tables whose generators an exception has unwound.
    pub(super) fn abandon_above(&mut self, height: usize) {
        while let Some(generator) = self.generators.pop_if(|it| it.height > height) {
            self.work.truncate(generator.work);
            self.incomplete.retain(|&table| table < generator.table);
            self.by_call.retain(|_, &mut it| it < generator.table || self.tables[it].is_complete);
        }
    }
}

impl<'p> Machine<'p> {
    pub(crate) fn is_filling_table(&self) -> bool {
        !self.tables.generators.is_empty()
    }

    /// A table keeps no constraints.
    fn record_for_table(&mut self, terms: &[Cell]) -> Result<Record, Stop> {
        if self.store.is_constrained() {
            let all = self.store.list(terms);
            if !self.project(all)?.is_empty() {
                return Err(Stop::Unsupported("tabling with constraints".into()));
            }
        }
        self.store.variant(terms)
    }

    /// `'$table'(Goal, Table, Variables, IsNew)`
    fn find_table(
        &mut self,
        &[goal, table, variables, is_new, ..]: &Arguments,
    ) -> Result<bool, Interrupt> {
        let call = self.record_for_table(&[goal])?;
        let (bytes, tables) = (call.bytes(), &mut self.tables);
        let fresh = tables.tables.len();
        let found = *tables.by_call.entry(call).or_insert(fresh);
        if found == fresh {
            self.retained += bytes + OVERHEAD;
            tables.tables.push(Table::default());
            tables.incomplete.push(fresh);
            let (work, height) = (tables.work.len(), self.choices.len());
            tables.generators.push(Generator { table: fresh, depends_on: fresh, work, height });
        }
        let unbound = self.store.variables(goal);
        let tuple = self.store.compound(Atom::TUPLE, &unbound);
        Ok(self.store.unify(table, Cell::count(found))
            && self.store.unify(variables, tuple)
            && self
                .store
                .unify(is_new, Cell::atom(if found == fresh { Atom::TRUE } else { Atom::FALSE })))
    }

    fn add_answer(&mut self, table: usize, variables: Cell) -> Result<bool, Interrupt> {
        let answer = self.record_for_table(&[variables])?;
        let (bytes, Tables { tables, consumers, work, .. }) = (answer.bytes(), &mut self.tables);
        if tables[table].answers.insert(answer) {
            self.retained += bytes + OVERHEAD / 4;
            for &waiting in &tables[table].consumers {
                if !std::mem::replace(&mut consumers[waiting].is_queued, true) {
                    work.push(waiting);
                }
            }
            self.store.charge(tables[table].consumers.len());
        }
        Ok(true)
    }

    /// Finds a consumer, for the newest generator, and an answer that it has not taken.
    fn next_work(&mut self, consumer: Cell, answer: Cell) -> bool {
        let Tables { tables, consumers, generators, work, .. } = &mut self.tables;
        let first = generators.last().map_or(0, |generator| generator.work);
        while let Some(&found) = work[first..].last() {
            let it = &mut consumers[found];
            if it.taken < tables[it.table].answers.len() {
                it.taken += 1;
                return self.store.unify(consumer, Cell::count(found))
                    && self.store.unify(answer, Cell::count(it.taken));
            }
            it.is_queued = false;
            work.pop();
        }
        false
    }

    fn count_if_complete(&mut self, table: usize, count: Cell) -> bool {
        let table = &self.tables.tables[table];
        table.is_complete && self.store.unify(count, Cell::count(table.answers.len()))
    }

    /// Answers are numbered from 1.
    fn unify_answer(&mut self, table: usize, number: usize, variables: Cell) -> bool {
        let [answer] = self.store.instantiate(&self.tables.tables[table].answers[number - 1]);
        self.store.unify(variables, answer)
    }

    /// Ends the continuation with the calling clause, so that consumers save no more than that.
    fn detach(&mut self) -> Next<'p> {
        self.frames[self.frame.index()].parent = FrameId::ROOT;
        Next::Proceed
    }

    fn suspend(&mut self, table: usize, variables: Cell) -> Result<Next<'p>, Interrupt> {
        let mut continuation: Vec<_> = self.continuation().copied().collect();
        continuation.reverse();
        let mut cells = vec![variables];
        let frames = continuation.iter().map(|frame| {
            cells.extend_from_slice(&self.slots[frame.start as usize..frame.end as usize]);
            (frame.code, (frame.end - frame.start) as usize)
        });
        let frames: Box<[_]> = frames.collect();
        let mut terms = self.record_for_table(&cells)?;
        if terms.holds_height() {
            let what =
                "a cut, a negation or a findall around the recursive call of a tabled predicate";
            return Err(Stop::Unsupported(what.into()).into());
        }
        self.retained += terms.bytes() + size_of_val(&*frames) + OVERHEAD;
        let tables = &mut self.tables;
        if let Some(generator) = tables.generators.last_mut() {
            generator.depends_on = generator.depends_on.min(table);
        }
        tables.tables[table].consumers.push(tables.consumers.len());
        tables.work.push(tables.consumers.len());
        tables.consumers.push(Consumer { table, taken: 0, is_queued: true, frames, terms });
        Ok(Next::Fail)
    }

    fn resume_consumer(&mut self, consumer: usize, answer: usize) -> Next<'p> {
        let Consumer { table, terms, frames, .. } = &self.tables.consumers[consumer];
        let (table, frames, base) = (*table, frames.clone(), self.store.instantiate_all(terms));
        self.frame = FrameId::ROOT;
        let mut address = base + 1;
        for (code, count) in frames {
            let start = self.slots.len();
            self.slots.extend_from_slice(self.store.slice(address..address + count));
            self.push_frame(code, start);
            address += count;
        }
        if self.unify_answer(table, answer, self.store.at(base)) {
            Next::Proceed
        } else {
            Next::Fail
        }
    }

    fn call_untabled(&mut self, goal: Cell) -> Next<'p> {
        let predicate = self.store.functor(goal).map(|it| self.symbols().indicator(it));
        self.load_arguments(goal);
        predicate.and_then(|it| self.program.own_procedure(&it)).map_or(Next::Fail, Next::Enter)
    }
}
