//! The Horn clauses that stand in for built-in predicates.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::built_ins::Sort;
use crate::horn::{
    Atom, ClauseBuilder, Kind, Label, NodeId, Predicate, PredicateId, Program, Symbol, SymbolId,
    Terms,
};
use crate::progress::{Budget, Halt};

/// A relation that built-in predicates are modelled with.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Relation {
    Equal,
    SameLength,
    Sort(Sort),
}

/// A program under construction, which gains symbols and models as they are needed.
pub(super) struct Assembly {
    pub(super) program: Program,
    symbols: IndexSet<Symbol, FxBuildHasher>,
    relations: FxHashMap<Relation, PredicateId>,
    /// The type tests in use. Their facts wait until every symbol is known.
    type_tests: Vec<(PredicateId, &'static [Kind])>,
}

impl Assembly {
    pub(super) fn new() -> Self {
        Self {
            program: Program::new([].into()),
            symbols: IndexSet::default(),
            relations: FxHashMap::default(),
            type_tests: Vec::new(),
        }
    }

    pub(super) fn symbol(&mut self, symbol: Symbol) -> SymbolId {
        SymbolId::new(self.symbols.insert_full(symbol).0)
    }

    pub(super) fn relation(&mut self, relation: Relation) -> PredicateId {
        if let Some(&predicate) = self.relations.get(&relation) {
            return predicate;
        }
        let predicate = match relation {
            Relation::Equal => self.equality(),
            Relation::SameLength => self.lists("sorting", 2),
            Relation::Sort(Sort::List) => self.lists("is_list/1", 1),
            Relation::Sort(Sort::Of(test, kinds)) => {
                for &kind in kinds.iter().filter(|&&kind| kind != Kind::Nil) {
                    self.symbol(Symbol(Label::Other(kind)));
                }
                if kinds.contains(&Kind::Nil) {
                    self.symbol(Symbol::NIL);
                }
                let predicate = self.program.declare(Predicate::auxiliary(test, 1));
                self.type_tests.push((predicate, kinds));
                predicate
            }
        };
        self.relations.insert(relation, predicate);
        predicate
    }

    /// Adds the fact `predicate([], …, [])`.
    pub(super) fn add_empty_lists(&mut self, predicate: PredicateId) {
        let mut terms = ClauseBuilder::default();
        let nil = terms.apply(self.symbol(Symbol::NIL), Terms::new());
        let arguments = vec![nil; self.program.predicate(predicate).arity];
        self.program.add(terms.finish(Atom::new(predicate, arguments), Vec::new()));
    }

    /// The list `[first|rest]`.
    pub(super) fn cons(
        &mut self,
        terms: &mut ClauseBuilder,
        first: NodeId,
        rest: NodeId,
    ) -> NodeId {
        terms.apply(self.symbol(Symbol::CONS), [first, rest].into())
    }

    pub(super) fn finish(mut self, budget: &mut Budget<'_>) -> Result<Program, Halt> {
        for (predicate, kinds) in self.type_tests {
            for (index, symbol) in self.symbols.iter().enumerate() {
                budget.spend(1)?;
                if kinds.contains(&symbol.kind()) {
                    budget.spend(8 + symbol.arity())?;
                    let mut terms = ClauseBuilder::default();
                    let arguments = (0..symbol.arity()).map(|_| terms.variable()).collect();
                    let term = terms.apply(SymbolId::new(index), arguments);
                    self.program.add(terms.finish(Atom::new(predicate, [term]), Vec::new()));
                }
            }
        }
        Ok(Program { symbols: self.symbols.into_iter().collect(), ..self.program })
    }

    fn equality(&mut self) -> PredicateId {
        let predicate = self.program.declare(Predicate::auxiliary("=/2", 2));
        let mut terms = ClauseBuilder::default();
        let head = Atom::new(predicate, [terms.variable(); 2]);
        self.program.add(terms.finish(head, Vec::new()));
        predicate
    }

    /// A predicate whose arguments are lists of one length.
    fn lists(&mut self, description: &'static str, arity: usize) -> PredicateId {
        let predicate = self.program.declare(Predicate::auxiliary(description, arity));
        let mut terms = ClauseBuilder::default();
        let (mut lists, mut rests) = (Vec::new(), Vec::new());
        for _ in 0..arity {
            let (first, rest) = (terms.variable(), terms.variable());
            lists.push(self.cons(&mut terms, first, rest));
            rests.push(rest);
        }
        let body = vec![Atom::new(predicate, rests)];
        self.program.add(terms.finish(Atom::new(predicate, lists), body));
        self.add_empty_lists(predicate);
        predicate
    }
}
