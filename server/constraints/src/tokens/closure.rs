//! All that some tokens entail, by semi-naive forward chaining.
//!
//! For a guard that consumes, each fact also carries the tokens of the store that it costs.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::substitution::Substitution;
use super::{Clash, Entailment, Match, Matches, Symbol, Term, Terms};
use crate::{Budget, Exhausted};

/// How much deeper than the deepest token of the store a fact may be. It ends the closure of a
/// declaration such as `entails(nat(X), nat(s(X)))`, and leaves the rest unsettled.
const GROWTH: usize = 256;

/// The declared entailments, indexed.
#[derive(Debug)]
pub(super) struct Rules {
    all: Vec<Entailment>,
    /// Each premise with this symbol: the position of its entailment, and its own.
    by_premise: FxHashMap<Symbol, Vec<(usize, usize)>>,
    by_conclusion: FxHashMap<Option<Symbol>, Vec<usize>>,
}

impl Rules {
    pub(super) fn new(all: Vec<Entailment>, terms: &Terms) -> Self {
        let (mut by_premise, mut by_conclusion) = (FxHashMap::default(), FxHashMap::default());
        for (rule, Entailment { premises, conclusion }) in all.iter().enumerate() {
            let conclusion = conclusion.map(|it| terms.symbol(it));
            by_conclusion.entry(conclusion).or_insert_with(Vec::new).push(rule);
            for (position, &premise) in premises.iter().enumerate() {
                let users = by_premise.entry(terms.symbol(premise)).or_insert_with(Vec::new);
                users.push((rule, position));
            }
        }
        Self { all, by_premise, by_conclusion }
    }

    pub(super) fn may_clash(&self) -> bool {
        self.by_conclusion.contains_key(&None)
    }

    /// The symbols of the tokens that may help to entail `guard`.
    pub(super) fn sources(&self, guard: &[Term], terms: &Terms) -> FxHashSet<Symbol> {
        let (mut pending, mut found) = (guard.to_vec(), FxHashSet::default());
        while let Some(symbol) = pending.pop().map(|it| terms.symbol(it)) {
            if found.insert(symbol) {
                let rules = self.by_conclusion.get(&Some(symbol)).into_iter().flatten();
                pending.extend(rules.flat_map(|&it| &self.all[it].premises));
            }
        }
        found
    }
}

/// What a consuming guard can be paid with.
pub(super) struct Supply {
    pub(super) counts: FxHashMap<Term, usize>,
    /// No other facts bear on it.
    pub(super) symbols: FxHashSet<Symbol>,
}

impl Supply {
    fn covers(&self, cost: &[Term]) -> bool {
        cost.chunk_by(Term::eq).all(|same| same.len() <= self.counts[&same[0]])
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Fact {
    /// It holds for every value of its variables.
    token: Term,
    /// Sorted.
    cost: Vec<Term>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Key {
    Any,
    /// Facts with variables, which no argument's key has.
    Open,
    Argument(usize, Term),
}

#[derive(Debug, Default)]
pub(super) struct Closure {
    facts: IndexSet<Fact, FxBuildHasher>,
    index: FxHashMap<(Symbol, Key), Vec<usize>>,
    /// How many facts have had their consequences drawn.
    done: usize,
    deepest: usize,
    is_cut: bool,
    clash: Option<Clash>,
}

/// Facts for the first of some tokens, and the unifier of the two.
#[derive(Clone)]
struct Join {
    facts: Vec<usize>,
    unifier: Substitution,
}

impl Closure {
    pub(super) fn clash(&self) -> Option<&Clash> {
        self.clash.as_ref()
    }

    pub(super) fn is_complete(&self) -> bool {
        !self.is_cut && self.done == self.facts.len()
    }

    /// Adds a token of the store.
    pub(super) fn assume(&mut self, token: Term, cost: Vec<Term>, terms: &Terms) {
        self.deepest = self.deepest.max(terms.depth(token));
        self.insert(Fact { token, cost }, terms);
    }

    fn insert(&mut self, fact: Fact, terms: &Terms) {
        let token = fact.token;
        let (position, true) = self.facts.insert_full(fact) else { return };
        let mut file =
            |key| self.index.entry((terms.symbol(token), key)).or_default().push(position);
        file(Key::Any);
        if terms.is_closed(token) {
            terms
                .arguments(token)
                .iter()
                .enumerate()
                .for_each(|(at, &it)| file(Key::Argument(at, it)));
        } else {
            file(Key::Open);
        }
    }

    /// Draws consequences, with up to half of the budget: the rest is for reading them.
    pub(super) fn saturate(
        &mut self,
        rules: &Rules,
        supply: Option<&Supply>,
        terms: &mut Terms,
        budget: &mut Budget,
    ) {
        let kept = budget.left() / 2;
        let mut share = Budget::new(budget.left() - kept);
        while self.done < self.facts.len() && self.draw(rules, supply, terms, &mut share).is_ok() {
            self.done += 1;
        }
        *budget = Budget::new(kept + share.left());
    }

    /// Draws what follows from the next fact.
    fn draw(
        &mut self,
        rules: &Rules,
        supply: Option<&Supply>,
        terms: &mut Terms,
        budget: &mut Budget,
    ) -> Result<(), Exhausted> {
        let symbol = terms.symbol(self.facts[self.done].token);
        for &(rule, position) in rules.by_premise.get(&symbol).into_iter().flatten() {
            let Entailment { premises, conclusion } = &rules.all[rule];
            let is_wanted =
                |it: &Supply| conclusion.is_some_and(|own| it.symbols.contains(&terms.symbol(own)));
            if !supply.is_none_or(is_wanted) {
                continue;
            }
            let (mut order, mut joins) = (premises.clone(), Vec::new());
            order.swap(0, position);
            let start = Join::start(premises.iter().chain(conclusion), terms);
            if let Some(first) = self.extend(&start, order[0], self.done, terms, budget)? {
                self.join(first, &order, terms, budget, &mut joins)?;
            }
            for Join { facts, unifier } in joins {
                let Some(conclusion) = *conclusion else {
                    let tokens = unifier.apply(premises, terms, budget)?;
                    self.clash.get_or_insert(Clash { entailment: rule, tokens });
                    break;
                };
                let token = unifier.apply(&[conclusion], terms, budget)?[0];
                let cost = self.shared_cost(facts);
                if terms.depth(token) > self.deepest + terms.depth(conclusion) + GROWTH {
                    self.is_cut = true;
                } else if supply.is_none_or(|it| it.covers(&cost)) {
                    self.insert(Fact { token, cost }, terms);
                }
            }
        }
        Ok(())
    }

    /// The instances of `guard` among the facts, which `supply` covers if there is one.
    pub(super) fn matches(
        &self,
        guard: &[Term],
        supply: Option<&Supply>,
        terms: &mut Terms,
        budget: &mut Budget,
    ) -> Matches {
        let (mut joins, mut found) = (Vec::new(), IndexSet::<_, FxBuildHasher>::default());
        let joined = self.join(Join::start(guard, terms), guard, terms, budget, &mut joins);
        let mut is_complete = self.is_complete() && joined.is_ok();
        for Join { facts, unifier } in joins {
            let taken = self.total_cost(&facts);
            if supply.is_none_or(|it| it.covers(&taken)) {
                let tokens = unifier.apply(guard, terms, budget);
                is_complete &= tokens.is_ok();
                found.extend(tokens.map(|tokens| Match { tokens, taken }));
            }
        }
        Matches { found: found.into_iter().collect(), is_complete }
    }

    /// Finds facts for the rest of `tokens`, in every way.
    fn join(
        &self,
        start: Join,
        tokens: &[Term],
        terms: &Terms,
        budget: &mut Budget,
        found: &mut Vec<Join>,
    ) -> Result<(), Exhausted> {
        let mut pending = vec![start];
        while let Some(join) = pending.pop() {
            let Some(&token) = tokens.get(join.facts.len()) else {
                found.push(join);
                continue;
            };
            for fact in self.candidates(token, &join.unifier, terms).rev() {
                pending.extend(self.extend(&join, token, fact, terms, budget)?);
            }
        }
        Ok(())
    }

    fn candidates(
        &self,
        token: Term,
        unifier: &Substitution,
        terms: &Terms,
    ) -> impl DoubleEndedIterator<Item = usize> {
        let filed =
            |key| self.index.get(&(terms.symbol(token), key)).map_or(&[][..], Vec::as_slice);
        let values = terms.arguments(token).iter().map(|&it| unifier.resolve((it, 0), terms).0);
        let known = values.enumerate().filter(|&(_, value)| terms.is_closed(value));
        let shortest = known.map(|(at, it)| filed(Key::Argument(at, it))).min_by_key(|it| it.len());
        let lists = shortest.map_or_else(|| [filed(Key::Any), &[]], |it| [it, filed(Key::Open)]);
        lists.into_iter().flatten().copied()
    }

    fn extend(
        &self,
        join: &Join,
        token: Term,
        fact: usize,
        terms: &Terms,
        budget: &mut Budget,
    ) -> Result<Option<Join>, Exhausted> {
        budget.spend(join.facts.len() as u64)?;
        let (mut join, known) = (join.clone(), self.facts[fact].token);
        let offset = join.unifier.extend([&known], terms);
        join.facts.push(fact);
        Ok(join.unifier.unify((token, 0), (known, offset), terms, budget)?.then_some(join))
    }

    /// What facts cost if each is paid for with tokens of its own.
    fn total_cost(&self, facts: &[usize]) -> Vec<Term> {
        let mut cost: Vec<_> = facts.iter().flat_map(|&it| &self.facts[it].cost).copied().collect();
        cost.sort_unstable();
        cost
    }

    /// What the premises of an entailment cost. A token may serve several, but not the same twice.
    fn shared_cost(&self, mut facts: Vec<usize>) -> Vec<Term> {
        facts.sort_unstable_by_key(|&it| self.facts[it].token);
        let mut needs = Vec::new();
        for same in facts.chunk_by(|&a, &b| self.facts[a].token == self.facts[b].token) {
            for run in self.total_cost(same).chunk_by(Term::eq) {
                needs.extend(run.iter().copied().zip(0_usize..));
            }
        }
        needs.sort_unstable();
        needs.dedup();
        needs.into_iter().map(|(token, _)| token).collect()
    }
}

impl Join {
    fn start<'a>(tokens: impl IntoIterator<Item = &'a Term>, terms: &Terms) -> Self {
        let mut unifier = Substitution::default();
        unifier.extend(tokens, terms);
        Self { facts: Vec::new(), unifier }
    }
}
