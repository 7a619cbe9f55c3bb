//! Goals as they stand partway through a derivation, in the user's own names, and the questions
//! that can be asked of them.

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::{SmolStr, format_smolstr};
use tilelp_syntax::{Indicator, Printer, Span, Subterm, Term};

use crate::limits::Watch;
use crate::program::{Clause, Clauses, Program};
use crate::search::{Effort, Query, Scheduler, named_variables};
use crate::store::{Cell, Exporter, Record, Store};
use crate::symbols::{Atom, Scope};
use crate::{Answer, Limits, Outcome, Rest, Verdict};

/// The largest goal, in cells, that a question is asked of.
const LARGEST: usize = 1 << 20;
/// How many bytes of a term a sentence shows.
const SHOWN: usize = 80;
/// What a question costs beside its steps.
const OVERHEAD: u64 = 1 << 12;

/// A goal, and the text that it is an instance of.
#[derive(Clone, Copy)]
pub(super) struct Subgoal<'p> {
    pub(super) cell: Cell,
    pub(super) source: Subterm<'p>,
    /// None for a goal of the query.
    pub(super) clause: Option<&'p Clause>,
}

/// A copy of a clause, with new variables.
pub(super) struct Instance<'p> {
    pub(super) head: Cell,
    pub(super) body: Vec<Subgoal<'p>>,
    variables: Vec<(SmolStr, Cell)>,
}

pub(super) struct Scene<'p> {
    pub(super) program: &'p Program,
    pub(super) store: Store,
    pub(super) watch: &'p Watch,
    /// The variable that each name was last given to.
    names: FxHashMap<SmolStr, (Cell, usize)>,
    namings: usize,
    /// The steps left for questions. Past them, every answer is "unknown".
    steps: u64,
}

impl<'p> Scene<'p> {
    pub(super) fn new(program: &'p Program, watch: &'p Watch, steps: u64) -> Self {
        let store = Store::new(Limits::default().memory);
        Self { program, store, watch, names: FxHashMap::default(), namings: 0, steps }
    }

    pub(super) fn has_steps(&self) -> bool {
        self.steps > 0 && self.watch.check().is_ok()
    }

    /// Runs `attempt`, and takes back its bindings and its names.
    pub(super) fn tentatively<T>(&mut self, attempt: impl FnOnce(&mut Self) -> T) -> T {
        let (names, trial) = (self.names.clone(), self.store.begin_trial());
        let result = attempt(self);
        self.store.end_trial(trial);
        self.names = names;
        result
    }

    /// Runs `attempt`, and takes back its bindings and its names unless it gives something.
    pub(super) fn provisionally<T>(
        &mut self,
        attempt: impl FnOnce(&mut Self) -> Option<T>,
    ) -> Option<T> {
        let (names, trial) = (self.names.clone(), self.store.begin_trial());
        let result = attempt(self);
        if result.is_none() {
            self.store.end_trial(trial);
            self.names = names;
        }
        result
    }

    /// Copies `head` and `body`, which are parts of one term.
    pub(super) fn copy(
        &mut self,
        head: Subterm<'p>,
        body: Option<Subterm<'p>>,
        clause: Option<&'p Clause>,
    ) -> Instance<'p> {
        let named = named_variables(head.term());
        let terms = [head].into_iter().chain(named.iter().map(|&(_, node)| node)).chain(body);
        let record = Record::import(&terms.collect::<Vec<_>>(), &self.program.symbols, Scope::User);
        let base = self.store.instantiate_all(&record);
        let body = body.map(|source| Subgoal {
            cell: self.store.at(base + 1 + named.len()),
            source,
            clause,
        });
        Instance {
            head: self.store.at(base),
            body: body.map_or(Vec::new(), |body| self.conjuncts(body)),
            variables: (base + 1..)
                .zip(named)
                .map(|(at, (name, _))| (name, self.store.at(at)))
                .collect(),
        }
    }

    pub(super) fn copy_clause(&mut self, clause: &'p Clause) -> Instance<'p> {
        let (head, body) = clause.parts();
        self.copy(head, body, Some(clause))
    }

    /// From now on, calls the instance's unbound variables by their names in its text.
    pub(super) fn adopt_names(&mut self, instance: &Instance<'_>) {
        for (name, variable) in instance.variables.iter().rev() {
            if self.store.resolve(*variable).is_variable() {
                self.namings += 1;
                self.names.insert(name.clone(), (*variable, self.namings));
            }
        }
    }

    /// Gives each variable of `term` that has no name the first that `instances` have for it, with a
    /// number if another variable of the term has that name.
    pub(super) fn name_apart(&mut self, term: Cell, instances: &[Instance<'_>]) {
        let mut unnamed: FxHashSet<_> = self.store.variables(term).into_iter().collect();
        let mut taken = FxHashSet::default();
        for (name, &(variable, _)) in &self.names {
            if unnamed.contains(&self.store.resolve(variable)) {
                taken.insert(name.clone());
            }
        }
        for name in &taken {
            unnamed.remove(&self.store.resolve(self.names[name].0));
        }
        for (name, variable) in instances.iter().flat_map(|it| &it.variables) {
            if unnamed.remove(&self.store.resolve(*variable)) {
                let numbered = (2..).map(|number| format_smolstr!("{name}_{number}"));
                let free =
                    [name.clone()].into_iter().chain(numbered).find(|it| taken.insert(it.clone()));
                self.namings += 1;
                self.names.extend(free.map(|name| (name, (*variable, self.namings))));
            }
        }
    }

    /// The part of `goal` at an argument's position.
    pub(super) fn part(&self, goal: Subgoal<'p>, position: usize) -> Subgoal<'p> {
        let cell = self.store.arguments(goal.cell)[position];
        Subgoal { cell, source: goal.source.arguments().at(position), ..goal }
    }

    pub(super) fn conjuncts(&self, goal: Subgoal<'p>) -> Vec<Subgoal<'p>> {
        let (mut found, mut pending) = (Vec::new(), vec![goal]);
        while let Some(goal) = pending.pop() {
            if goal.source.matches::<2>(",").is_some() {
                pending.extend([self.part(goal, 1), self.part(goal, 0)]);
            } else {
                found.push(goal);
            }
        }
        found
    }

    pub(super) fn conjunction(&mut self, goals: &[Subgoal<'_>]) -> Cell {
        let cells = goals.iter().rev().map(|goal| goal.cell);
        cells
            .reduce(|rest, first| self.store.compound(Atom::COMMA, &[first, rest]))
            .unwrap_or(Cell::TRUE)
    }

    pub(super) fn indicator(&self, term: Cell) -> Option<Indicator> {
        self.store.functor(term).map(|it| self.program.symbols.indicator(it))
    }

    /// The clauses of the file that a call may use; none for a built-in.
    pub(super) fn clauses(&self, call: Cell) -> Option<Clauses<'p>> {
        Some(self.program.own_procedure(&self.indicator(call)?)?.clauses())
    }

    /// The first `most` clauses whose heads unify with a call.
    pub(super) fn matching(&mut self, call: Cell, most: usize) -> Vec<&'p Clause> {
        let program = self.program;
        let Some(procedure) = self.indicator(call).and_then(|it| program.own_procedure(&it)) else {
            return Vec::new();
        };
        let arguments = self.store.arguments(call);
        let candidates = procedure.candidates(|at| arguments[at], &self.store, &program.symbols);
        let matches = |clause: &&Clause| {
            let head = Record::import(&[clause.parts().0], &program.symbols, Scope::User);
            self.store.tentatively(|store| {
                let [head] = store.instantiate(&head);
                store.unify(head, call)
            })
        };
        candidates.iter().map(AsRef::as_ref).filter(matches).take(most).collect()
    }

    pub(super) fn place(&self, goal: Subgoal<'_>) -> Option<Span> {
        self.program.place(goal.clause?, goal.source.span())
    }

    pub(super) fn place_of_head(&self, clause: &Clause) -> Option<Span> {
        self.program.place(clause, clause.parts().0.span())
    }

    /// A term, without the arguments at the `erased` addresses.
    pub(super) fn export(&self, term: Cell, erased: &[usize]) -> Term {
        let mut names = FxHashMap::default();
        for (name, &(variable, when)) in &self.names {
            let variable = self.store.resolve(variable);
            if variable.is_variable() {
                let latest = names.entry(variable.index()).or_insert((when, name));
                *latest = (when, name).max(*latest);
            }
        }
        let name =
            |address| Some(names.get(&address).map_or("_".into(), |&(_, name)| name.clone()));
        Exporter::new(&self.store, &self.program.symbols).naming(&name).erasing(erased).export(term)
    }

    pub(super) fn show(&self, term: Cell) -> String {
        self.print(self.export(term, &[]).root())
    }

    pub(super) fn print(&self, term: Subterm<'_>) -> String {
        Printer::new(self.program.source().operators()).spaced().limit(SHOWN).print(term)
    }

    /// The named variables of a term that are still unbound.
    pub(super) fn unbound_names(&self, term: Cell) -> Vec<String> {
        let names = self.export(term, &[]);
        names
            .variables()
            .iter()
            .filter(|name| !name.starts_with('_'))
            .map(|it| it.to_string())
            .collect()
    }

    pub(super) fn is_monotone(&self, goal: Cell) -> bool {
        self.program.is_monotone(self.export(goal, &[]).root())
    }

    /// Looks briefly for `most` values of `template` under `goal`. Gives the steps that it took.
    pub(super) fn ask(
        &mut self,
        goal: Cell,
        template: Cell,
        most: usize,
        erased: &[usize],
    ) -> Option<(Outcome, u64)> {
        self.ask_with(Effort::GLANCE, goal, template, most, erased)
    }

    /// Whether Prolog soon comes to a constraint when it runs `goal`.
    pub(super) fn tells_constraints(&mut self, goal: Cell) -> bool {
        let outcome = self.ask_with(Effort::PROLOG_GLANCE, goal, Cell::NIL, 1, &[]);
        outcome.is_some_and(|(it, _)| it.tells_constraints)
    }

    fn ask_with(
        &mut self,
        effort: Effort,
        goal: Cell,
        template: Cell,
        most: usize,
        erased: &[usize],
    ) -> Option<(Outcome, u64)> {
        if !self.has_steps() {
            return None;
        }
        let size = self.store.record_within(&[goal], LARGEST).map_or(LARGEST, |it| it.len());
        self.steps = self.steps.saturating_sub(OVERHEAD + 16 * size as u64);
        if size >= LARGEST {
            return None;
        }
        let pair = self.store.compound(Atom::TUPLE, &[goal, template]);
        let pair = self.export(pair, erased);
        let [goal, template] = [0, 1].map(|position| pair.root().arguments().at(position));
        let (program, watch, memory) = (self.program, self.watch, Limits::default().memory);
        let query =
            Query { program, goal, wanted: vec![("Value".into(), template)], memory, watch };
        let (outcome, steps) = Scheduler::new(&query, most, effort, &mut |_| {}).run();
        self.steps = self.steps.saturating_sub(steps);
        Some((outcome, steps))
    }

    /// Whether `goal`, less the `erased` arguments, is proved to have no answer.
    pub(super) fn refutes(&mut self, goal: Cell, erased: &[usize]) -> bool {
        self.ask(goal, Cell::NIL, 1, erased)
            .is_some_and(|(it, _)| matches!(it.verdict, Verdict::NoAnswer(_)))
    }

    /// Up to `most` values of `template` under `goal`, and whether they are all.
    pub(super) fn values(
        &mut self,
        goal: Cell,
        template: Cell,
        most: usize,
    ) -> (Vec<Answer>, bool) {
        match self.ask(goal, template, most, &[]).map(|(outcome, _)| outcome.verdict) {
            Some(Verdict::Answers(answers)) => {
                (answers.found, matches!(answers.rest, Rest::Nothing))
            }
            Some(Verdict::NoAnswer(_)) => (Vec::new(), true),
            _ => (Vec::new(), false),
        }
    }

    /// The value in one of those answers, unless it is under constraints or as a tree very large.
    pub(super) fn import(&mut self, answer: &Answer) -> Option<Cell> {
        let (_, value) = answer.bindings().next()?;
        let is_plain = answer.constraints().next().is_none() && answer.is_satisfiable();
        (is_plain && value.descendants().nth(LARGEST).is_none()).then(|| {
            let [cell] = self.store.instantiate(&Record::import(
                &[value],
                &self.program.symbols,
                Scope::User,
            ));
            cell
        })
    }

    /// Binds the variables of `goal` as its first answer does. Gives whether that was the only one.
    pub(super) fn take_first_answer(&mut self, goal: Cell) -> Option<bool> {
        let variables = self.store.variables(goal);
        let template = self.store.list(&variables);
        let (answers, is_all) = self.values(goal, template, 2);
        let value = self.import(answers.first()?)?;
        self.store.unify(template, value).then_some(is_all && answers.len() == 1)
    }
}
