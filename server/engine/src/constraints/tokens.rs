//! The program's own constraint system, on the machine's terms.
//!
//! The store knows a variable by a number, as a constant that is rewritten when the variable is
//! bound. Backtracking restores only a mark, and the store goes back to it when it is next used.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use tilelp_constraints::tokens::{Entailment, Matches, Node, Symbol, Term, Terms, TokenStore};
use tilelp_constraints::{Budget, ConstraintSystem, Truth};
use tilelp_syntax::Span;

use super::{Projection, System};
use crate::errors::Interrupt;
use crate::machine::Machine;
use crate::store::{Attribute, Cell, Record, Root, Store};
use crate::symbols::{Atom, Functor, Scope};
use crate::{Encoding, Stop};

/// The steps for one tell or one ask. What they do not show is unsettled.
const STEPS: u64 = 1 << 21;
/// What a term of the store takes, roughly.
const TERM_BYTES: usize = 96;

pub(crate) struct Tokens {
    store: TokenStore,
    leaves: Leaves,
}

/// What each symbol of the store stands for.
#[derive(Default)]
struct Leaves(IndexSet<Leaf, FxBuildHasher>);

#[derive(PartialEq, Eq, Hash)]
enum Leaf {
    Functor(Functor),
    /// A number or a string.
    Constant(Record),
    /// A variable of some token, by the number in its attribute.
    Variable(usize),
    /// Any other variable that a guard may not bind, by its address while the guard is asked.
    Bystander(usize),
}

impl Leaves {
    fn node(&mut self, leaf: Leaf, arguments: Box<[Term]>) -> Node {
        Node::Apply(Symbol(self.0.insert_full(leaf).0 as u32), arguments)
    }

    /// The terms for some cells. Only the variables that `is_local` picks stay variables.
    fn read(
        &mut self,
        roots: &[Cell],
        is_local: impl Fn(Cell) -> bool,
        heap: &mut Store,
        terms: &mut Terms,
    ) -> Result<Vec<Term>, Stop> {
        let (mut pending, mut done, mut locals) = (roots.to_vec(), FxHashMap::default(), 0..);
        while let Some(cell) = pending.last().map(|&it| heap.resolve(it)) {
            heap.charge(8);
            if done.contains_key(&cell) {
                pending.pop();
                continue;
            }
            let (waiting, parts) = (pending.len(), heap.arguments(cell).iter());
            let parts = parts.map(|&it| heap.resolve(it));
            pending.extend(parts.clone().filter(|it| !done.contains_key(it)));
            if pending.len() > waiting {
                continue;
            }
            let arguments = parts.map(|it| done[&it]).collect();
            let node = match (heap.functor(cell), heap.attribute(cell, Attribute::Token)) {
                (Some(functor), _) => self.node(Leaf::Functor(functor), arguments),
                (_, Some(number)) => self.node(Leaf::Variable(number.index()), arguments),
                _ if !cell.is_variable() => {
                    self.node(Leaf::Constant(heap.record(&[cell])?), arguments)
                }
                _ if is_local(cell) => Node::Variable(locals.next().unwrap_or_default()),
                _ => self.node(Leaf::Bystander(cell.index()), arguments),
            };
            done.insert(cell, terms.add(node));
        }
        Ok(roots.iter().map(|&it| done[&heap.resolve(it)]).collect())
    }
}

impl Tokens {
    fn new(machine: &mut Machine<'_>) -> Result<Self, Stop> {
        let (mut leaves, mut terms, mut entailments) =
            (Leaves::default(), Terms::default(), vec![]);
        for rule in &machine.program.constraints().rules {
            let tokens: Vec<_> = rule.premises().chain(rule.conclusion()).collect();
            let record = Record::import(&tokens, machine.symbols(), Scope::User);
            let base = machine.store.instantiate_all(&record);
            let cells = machine.store.slice(base..base + tokens.len()).to_vec();
            let mut premises = leaves.read(&cells, |_| true, &mut machine.store, &mut terms)?;
            let conclusion = premises.pop_if(|_| rule.conclusion().is_some());
            entailments.push(Entailment { premises, conclusion });
        }
        Ok(Self { store: TokenStore::new(terms, entailments), leaves })
    }

    /// The terms for some cells, whose variables belong to the store from now on.
    fn adopt(&mut self, cells: &[Cell], heap: &mut Store) -> Result<Vec<Term>, Stop> {
        let all = heap.list(cells);
        for variable in heap.variables(all) {
            if heap.attribute(variable, Attribute::Token).is_none() {
                let older = heap.root(Root::TokenVariables);
                let number = numbered(heap).next().map_or(0, |(newest, _)| newest + 1);
                heap.set_attribute(variable, Attribute::Token, Cell::count(number));
                let all = heap.compound(Atom::TUPLE, &[Cell::count(number), variable, older]);
                heap.set_root(Root::TokenVariables, all);
            }
        }
        self.leaves.read(cells, |_| false, heap, &mut self.store.terms)
    }

    /// The cells for some terms, with a new variable for each that is free.
    fn write(&self, roots: &[Term], heap: &mut Store) -> Vec<Cell> {
        let (mut pending, mut done) = (roots.to_vec(), FxHashMap::<Term, Cell>::default());
        let mut variables: Option<FxHashMap<_, _>> = None;
        while let Some(&term) = pending.last() {
            heap.charge(8);
            if done.contains_key(&term) {
                pending.pop();
                continue;
            }
            let (waiting, parts) = (pending.len(), self.store.terms.arguments(term));
            pending.extend(parts.iter().filter(|it| !done.contains_key(it)));
            if pending.len() > waiting {
                continue;
            }
            let cell = match self.store.terms.get(term) {
                Node::Variable(_) => heap.push_variable(),
                Node::Apply(symbol, _) => match &self.leaves.0[symbol.0 as usize] {
                    Leaf::Functor(functor) if parts.is_empty() => Cell::atom(functor.name),
                    Leaf::Functor(functor) => {
                        let arguments: Vec<_> = parts.iter().map(|it| done[it]).collect();
                        heap.compound(functor.name, &arguments)
                    }
                    Leaf::Constant(record) => heap.instantiate::<1>(record)[0],
                    Leaf::Variable(number) => {
                        variables.get_or_insert_with(|| numbered(heap).collect())[number]
                    }
                    Leaf::Bystander(address) => Cell::variable(*address),
                },
            };
            done.insert(term, cell);
        }
        roots.iter().map(|it| done[it]).collect()
    }
}

/// The variables that tokens have held, newest first, with their numbers.
fn numbered(heap: &Store) -> impl Iterator<Item = (usize, Cell)> {
    let entry = |cell| heap.matches::<3>(cell, Atom::TUPLE);
    std::iter::successors(entry(heap.root(Root::TokenVariables)), move |&[.., older]| entry(older))
        .map(|[number, variable, _]| (number.index(), variable))
}

/// The ways in which the store entails the tokens of a guard.
pub(super) struct Replies {
    /// Each is `Instances-Taken`.
    pub(super) found: Vec<Cell>,
    pub(super) is_complete: bool,
    /// Whether a store that had grown might give other replies.
    pub(super) is_open: bool,
}

impl Machine<'_> {
    fn with_tokens<T>(
        &mut self,
        action: impl FnOnce(&mut Tokens, &mut Store, &mut Budget) -> Result<T, Stop>,
    ) -> Result<T, Stop> {
        let mut tokens = match self.tokens.take() {
            Some(tokens) => tokens,
            None => Box::new(Tokens::new(self)?),
        };
        let (terms, mut budget) = (tokens.store.terms.count(), Budget::new(STEPS));
        tokens.store.undo(self.store.count(Root::Tokens));
        let result = action(&mut tokens, &mut self.store, &mut budget);
        self.store.set_root(Root::Tokens, Cell::count(tokens.store.mark()));
        self.store.charge(2 * (STEPS - budget.left()) as usize);
        let added = tokens.store.terms.count() - terms;
        self.tokens = Some(tokens);
        self.retain(added * TERM_BYTES)?;
        self.check_overrun()?;
        result
    }

    /// Tells a token. Gives whether the store may still be consistent.
    pub(crate) fn tell_token(&mut self, token: Cell) -> Result<bool, Stop> {
        self.outside_tables()?;
        self.store.begin_epoch();
        let encoding = self.program.constraints().encoding();
        self.with_tokens(|tokens, heap, budget| {
            let token = tokens.adopt(&[token], heap)?[0];
            Ok(match encoding {
                // The tell is an effect, which the store must agree to before the step is taken.
                Encoding::Central => tokens.store.tell(&token, budget).is_ok(),
                // The tell is part of the next state, which is discarded if it is inconsistent.
                Encoding::Ask | Encoding::Consume => {
                    tokens.store.add(token);
                    tokens.store.is_consistent(budget) != Truth::No
                }
            })
        })
    }

    pub(crate) fn token_consistency(&mut self) -> Result<Truth, Stop> {
        self.with_tokens(|tokens, _, budget| Ok(tokens.store.is_consistent(budget)))
    }

    pub(super) fn ask_tokens(
        &mut self,
        guard: &[Cell],
        is_local: impl Fn(Cell) -> bool,
        consumes: bool,
    ) -> Result<Replies, Stop> {
        self.outside_tables()?;
        self.with_tokens(|tokens, heap, budget| {
            let mut guard = tokens.leaves.read(guard, is_local, heap, &mut tokens.store.terms)?;
            let ask = if consumes { TokenStore::payments } else { TokenStore::matches };
            let Matches { found, is_complete } = ask(&mut tokens.store, &guard, budget);
            guard.sort_unstable();
            let is_open = guard.iter().any(|&it| !tokens.store.terms.is_closed(it))
                || consumes && found.iter().any(|it| it.taken != guard);
            let replies = found.iter().map(|reply| {
                let sides = [&reply.tokens, &reply.taken].map(|terms| {
                    let cells = tokens.write(terms, heap);
                    heap.list(&cells)
                });
                heap.compound(Atom::MINUS, &sides)
            });
            Ok(Replies { found: replies.collect(), is_complete, is_open })
        })
    }

    pub(super) fn take_tokens(&mut self, taken: &[Cell]) -> Result<(), Stop> {
        self.with_tokens(|tokens, heap, _| {
            let taken = tokens.adopt(taken, heap)?;
            tokens.store.take(&taken);
            Ok(())
        })
    }

    pub(crate) fn holds_tokens(&mut self) -> Result<bool, Stop> {
        self.with_tokens(|tokens, _, _| Ok(!tokens.store.is_empty()))
    }

    /// The tokens of the store, oldest first. They repeat only where a guard may consume them.
    pub(crate) fn held_tokens(&mut self) -> Result<Vec<Cell>, Stop> {
        if self.tokens.is_none() {
            return Ok(Vec::new());
        }
        let counts = self.program.constraints().encoding() == Encoding::Consume;
        self.with_tokens(|tokens, heap, _| {
            let held = tokens.store.tokens().into_iter();
            let held = held.flat_map(|(it, n)| std::iter::repeat_n(it, if counts { n } else { 1 }));
            Ok(tokens.write(&held.collect::<Vec<_>>(), heap))
        })
    }

    /// The tokens that have just been found not to hold together, and the declaration that says so.
    pub(crate) fn token_clash(&mut self) -> Option<(Vec<Cell>, Span)> {
        let tokens = self.tokens.as_ref()?;
        let clash = tokens.store.clash()?;
        let place = self.program.constraints().rules[clash.entailment].place(self.program);
        Some((tokens.write(&clash.tokens, &mut self.store), place))
    }
}

pub(super) struct TokenSystem;

impl System for TokenSystem {
    fn attribute(&self) -> Option<Attribute> {
        Some(Attribute::Token)
    }

    fn bound(
        &self,
        machine: &mut Machine<'_>,
        number: Cell,
        value: Cell,
    ) -> Result<bool, Interrupt> {
        machine.with_tokens(|tokens, heap, budget| {
            let old = tokens.leaves.node(Leaf::Variable(number.index()), Box::default());
            let change = (tokens.store.terms.add(old), tokens.adopt(&[value], heap)?[0]);
            tokens.store.rewrite(FxHashMap::from_iter([change]), budget);
            Ok(())
        })?;
        machine.store.begin_epoch();
        machine.store.schedule(Cell::atom(Atom::TOKENS_CHANGED));
        Ok(true)
    }

    /// A copy of a variable is in no token, but a table must not take it for a plain one.
    fn project(
        &self,
        _: &mut Machine<'_>,
        _: Cell,
        projection: &mut Projection,
    ) -> Result<(), Stop> {
        projection.add_as(Cell::NIL, Cell::TRUE);
        Ok(())
    }

    fn project_rest(
        &self,
        machine: &mut Machine<'_>,
        projection: &mut Projection,
    ) -> Result<(), Stop> {
        machine.held_tokens()?.into_iter().for_each(|token| projection.add_as(token, token));
        Ok(())
    }

    /// The store takes its variables for distinct constants, which finite domains may not allow.
    fn is_satisfiable(&self, machine: &mut Machine<'_>) -> Result<bool, Stop> {
        if machine.tokens.as_ref().is_none_or(|it| !it.store.may_clash()) {
            return Ok(true);
        }
        Ok(!machine.store.has_finite_token() && machine.token_consistency()? == Truth::Yes)
    }
}

impl Store {
    /// Whether a variable that tokens have held ranges over a finite domain.
    pub(super) fn has_finite_token(&self) -> bool {
        numbered(self).any(|(_, variable)| self.attribute(variable, Attribute::Domain).is_some())
    }
}
