//! A constraint system that a program declares for itself: tokens, the entailments between them,
//! and the sets of them that cannot hold.
//!
//! The store is a multiset, so that a guard can consume from it. Entailment and consistency read
//! it as a set.

mod closure;
mod substitution;
mod terms;

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

pub use terms::{Node, Symbol, Term, Terms};

use crate::{Budget, ConstraintSystem, Exhausted, Rejection, Truth};
use closure::{Closure, Rules, Supply};

/// Tokens that together entail another. They share their variables.
#[derive(Clone, Debug)]
pub struct Entailment {
    /// What the store must entail.
    pub premises: Vec<Term>,
    /// What it then entails too; none for premises that cannot hold together.
    pub conclusion: Option<Term>,
}

/// The premises of an [`Entailment`] without a conclusion, as the store entails them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Clash {
    /// Its position among those that were declared.
    pub entailment: usize,
    /// The tokens that cannot hold together.
    pub tokens: Vec<Term>,
}

/// One way in which the store entails a guard.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Match {
    /// The guard's tokens, with values for its variables.
    pub tokens: Vec<Term>,
    /// The tokens of the store that a consuming guard takes, sorted.
    pub taken: Vec<Term>,
}

/// The ways in which the store entails a guard.
#[derive(Clone, Debug)]
pub struct Matches {
    /// Those with older tokens come first.
    pub found: Vec<Match>,
    /// Whether it is proved that there are no others.
    pub is_complete: bool,
}

/// A store of tokens, which can be taken back to an earlier state.
#[derive(Debug)]
pub struct TokenStore {
    /// Every token, and every part of one.
    pub terms: Terms,
    rules: Rules,
    held: BTreeMap<(Symbol, Term), Holding>,
    /// What each change replaced.
    trail: Vec<(Term, Option<Holding>)>,
    /// What the store entails. It is kept only while the store grows.
    closure: Option<Closure>,
    clash: Option<Clash>,
}

#[derive(Clone, Copy, Debug)]
struct Holding {
    count: usize,
    /// The length of the trail when the first of them was told.
    since: usize,
}

impl TokenStore {
    /// An empty store. The `entailments` are over `terms`, and no token in them is a variable.
    pub fn new(terms: Terms, entailments: Vec<Entailment>) -> Self {
        let rules = Rules::new(entailments, &terms);
        Self { terms, rules, held: BTreeMap::new(), trail: Vec::new(), closure: None, clash: None }
    }

    /// A state for [`Self::undo`] to come back to.
    pub fn mark(&self) -> usize {
        self.trail.len()
    }

    /// Takes back every change since `mark`.
    pub fn undo(&mut self, mark: usize) {
        for (token, holding) in self.trail.split_off(mark.min(self.mark())).into_iter().rev() {
            self.closure = None;
            self.replace(token, holding);
        }
    }

    /// Each token with its count, oldest first.
    pub fn tokens(&self) -> Vec<(Term, usize)> {
        oldest_first(self.held.iter())
    }

    /// Whether it holds no token.
    pub fn is_empty(&self) -> bool {
        self.held.is_empty()
    }

    /// Whether some tokens are declared not to hold together.
    pub fn may_clash(&self) -> bool {
        self.rules.may_clash()
    }

    /// Why the last tell was rejected, or the store was last found inconsistent.
    pub fn clash(&self) -> Option<&Clash> {
        self.clash.as_ref()
    }

    /// Adds a token without variables, and leaves consistency to the caller.
    pub fn add(&mut self, token: Term) {
        self.set_count(token, self.count(token) + 1);
    }

    /// Removes what a [`Match`] takes.
    pub fn take(&mut self, tokens: &[Term]) {
        for &token in tokens {
            self.set_count(token, self.count(token).saturating_sub(1));
        }
    }

    /// Puts other terms for some constants, throughout the store. It finishes whatever the budget.
    pub fn rewrite(&mut self, mut replacements: FxHashMap<Term, Term>, budget: &mut Budget) {
        for (token, count) in self.tokens() {
            _ = budget.spend(1);
            let new = self.terms.rewrite(token, &mut replacements);
            if new != token {
                self.set_count(token, 0);
                self.set_count(new, self.count(new) + count);
            }
        }
    }

    /// The instances of `guard` that the store entails. None takes anything.
    pub fn matches(&mut self, guard: &[Term], budget: &mut Budget) -> Matches {
        if guard.iter().all(|&token| self.count(token) > 0) {
            return Matches::only(guard, Vec::new());
        }
        self.saturated(budget, |closure, terms, budget| closure.matches(guard, None, terms, budget))
    }

    /// The ways to pay for `guard`. Each of its tokens is paid with itself if the store has it, and
    /// otherwise with tokens that entail it, none of which could be left out.
    pub fn payments(&mut self, guard: &[Term], budget: &mut Budget) -> Matches {
        let mut exact = guard.to_vec();
        exact.sort_unstable();
        if exact.chunk_by(Term::eq).all(|same| same.len() <= self.count(same[0])) {
            return Matches::only(guard, exact);
        }
        let symbols = self.rules.sources(guard, &self.terms);
        let held =
            symbols.iter().flat_map(|&it| self.held.range((it, Term::MIN)..=(it, Term::MAX)));
        let (held, mut closure) = (oldest_first(held), Closure::default());
        held.iter().for_each(|&(token, _)| closure.assume(token, vec![token], &self.terms));
        let supply = Supply { counts: held.into_iter().collect(), symbols };
        closure.saturate(&self.rules, Some(&supply), &mut self.terms, budget);
        let mut matches = closure.matches(guard, Some(&supply), &mut self.terms, budget);
        matches.is_complete &= keep_cheapest(&mut matches.found, budget).is_ok();
        matches
    }

    fn count(&self, token: Term) -> usize {
        self.held.get(&(self.terms.symbol(token), token)).map_or(0, |it| it.count)
    }

    fn set_count(&mut self, token: Term, count: usize) {
        let held = self.held.get(&(self.terms.symbol(token), token));
        let since = held.map_or(self.mark(), |it| it.since);
        let earlier = self.replace(token, (count > 0).then_some(Holding { count, since }));
        self.trail.push((token, earlier));
        match &mut self.closure {
            Some(closure) if count > 0 => closure.assume(token, Vec::new(), &self.terms),
            closure => *closure = None,
        }
    }

    fn replace(&mut self, token: Term, holding: Option<Holding>) -> Option<Holding> {
        let key = (self.terms.symbol(token), token);
        match holding {
            Some(holding) => self.held.insert(key, holding),
            None => self.held.remove(&key),
        }
    }

    fn take_closure(&mut self) -> Closure {
        self.closure.take().unwrap_or_else(|| {
            let mut closure = Closure::default();
            for (token, _) in self.tokens() {
                closure.assume(token, Vec::new(), &self.terms);
            }
            closure
        })
    }

    fn saturated<T>(
        &mut self,
        budget: &mut Budget,
        read: impl FnOnce(&Closure, &mut Terms, &mut Budget) -> T,
    ) -> T {
        let mut closure = self.take_closure();
        closure.saturate(&self.rules, None, &mut self.terms, budget);
        let result = read(&closure, &mut self.terms, budget);
        self.closure = Some(closure);
        result
    }
}

impl ConstraintSystem for TokenStore {
    type Constraint = Term;

    /// Checks the token against the store, and adds it only if they are consistent.
    fn tell(&mut self, &token: &Term, budget: &mut Budget) -> Result<(), Rejection> {
        if self.may_clash() && self.count(token) == 0 {
            let mut joined = self.take_closure();
            joined.assume(token, Vec::new(), &self.terms);
            joined.saturate(&self.rules, None, &mut self.terms, budget);
            if let Some(clash) = joined.clash() {
                self.clash = Some(clash.clone());
                return Err(Rejection::Inconsistent);
            }
            self.closure = Some(joined);
        }
        self.add(token);
        Ok(())
    }

    fn is_consistent(&mut self, budget: &mut Budget) -> Truth {
        if !self.may_clash() {
            return Truth::Yes;
        }
        let is_complete;
        (self.clash, is_complete) = self
            .saturated(budget, |closure, _, _| (closure.clash().cloned(), closure.is_complete()));
        !truth(self.clash.is_some(), is_complete)
    }

    fn entails(&mut self, &token: &Term, budget: &mut Budget) -> Truth {
        let Matches { found, is_complete } = self.matches(&[token], budget);
        truth(!found.is_empty(), is_complete)
    }
}

impl Matches {
    fn only(guard: &[Term], taken: Vec<Term>) -> Self {
        Self { found: vec![Match { tokens: guard.to_vec(), taken }], is_complete: true }
    }
}

fn truth(is_found: bool, is_complete: bool) -> Truth {
    if is_found || is_complete { is_found.into() } else { Truth::Unsettled }
}

fn oldest_first<'a>(
    held: impl Iterator<Item = (&'a (Symbol, Term), &'a Holding)>,
) -> Vec<(Term, usize)> {
    let mut held: Vec<_> = held.collect();
    held.sort_unstable_by_key(|(_, holding)| holding.since);
    held.into_iter().map(|(&(_, token), holding)| (token, holding.count)).collect()
}

/// Drops each payment for which another pays for the same tokens more exactly, or with less.
fn keep_cheapest(found: &mut Vec<Match>, budget: &mut Budget) -> Result<(), Exhausted> {
    let shared = |left: &[Term], right: &[Term]| -> usize {
        let count = |tokens: &[Term], token| tokens.iter().filter(|&&it| it == token).count();
        left.chunk_by(Term::eq).map(|same| same.len().min(count(right, same[0]))).sum()
    };
    let is_cheaper = |one: &Match, other: &Match| {
        shared(&one.taken, &one.tokens) > shared(&other.taken, &other.tokens)
            || one.taken != other.taken && shared(&one.taken, &other.taken) == one.taken.len()
    };
    let mut rivals: FxHashMap<&[Term], Vec<&Match>> = FxHashMap::default();
    found.iter().for_each(|it| rivals.entry(&it.tokens).or_default().push(it));
    let mut dear = FxHashSet::default();
    for payment in found.iter() {
        let rivals = &rivals[&*payment.tokens];
        budget.spend(rivals.len() as u64)?;
        if rivals.iter().any(|rival| is_cheaper(rival, payment)) {
            dear.insert(payment.clone());
        }
    }
    found.retain(|it| !dear.contains(it));
    Ok(())
}
