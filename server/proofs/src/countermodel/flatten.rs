//! Flattens clauses until every argument is a variable, then splits them into clauses with few
//! variables each, as a clause with `k` variables has `size^k` instances.
//! Claessen and Sörensson, "New Techniques that Improve MACE-style Finite Model Finding".

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use crate::horn::{Clause, Node, NodeId, Program};
use crate::progress::{Budget, Halt, within};

/// The most flat literals in a program, and in one clause.
const MAX_LITERALS: usize = 60_000;
const MAX_CLAUSE_LITERALS: usize = 20_000;

/// A variable with more neighbours than this cannot be grounded even over two elements.
const MAX_NEIGHBOURS: usize = 22;

/// A relation applied to variables, or the negation of that.
pub(super) struct Literal {
    pub(super) positive: bool,
    /// A position in [`Flat::arities`].
    pub(super) relation: usize,
    pub(super) variables: Vec<usize>,
}

/// A disjunction, for all values of the variables `0..variables`.
pub(super) struct FlatClause {
    pub(super) variables: usize,
    pub(super) literals: Vec<Literal>,
}

/// The clauses of a program that have been flattened so far.
#[derive(Default)]
pub(super) struct Flat {
    /// The arity of each relation: the graph of each symbol, with its value last, then each
    /// predicate, then those that splitting brings in.
    pub(super) arities: Vec<usize>,
    pub(super) clauses: Vec<FlatClause>,
    flattened: usize,
    literals: usize,
}

impl Flat {
    /// Flattens the rest of the program.
    pub(super) fn extend(
        &mut self,
        program: &Program,
        budget: &mut Budget<'_>,
    ) -> Result<(), Halt> {
        if self.arities.is_empty() {
            self.arities.extend(program.symbols.iter().map(|symbol| symbol.arity() + 1));
            self.arities.extend(program.predicates.iter().map(|predicate| predicate.arity));
        }
        while let Some(clause) = program.clauses.get(self.flattened) {
            let literals = self.literals + clause.nodes.len() + clause.body.len() + 1;
            within(literals, MAX_LITERALS)?;
            within(clause.nodes.len() + clause.body.len(), MAX_CLAUSE_LITERALS)?;
            let mut splitter =
                Splitter { first_relation: self.arities.len(), ..Splitter::default() };
            splitter.flatten(clause, program.symbols.len(), budget)?;
            splitter.split(budget)?;
            self.arities.append(&mut splitter.arities);
            self.clauses.append(&mut splitter.clauses);
            self.literals = literals;
            self.flattened += 1;
        }
        Ok(())
    }
}

/// Eliminates variables one by one, the least connected first. The literals that mention a
/// variable move to a clause of their own, and a new relation over its neighbours joins the two.
#[derive(Default)]
struct Splitter {
    literals: Vec<Option<Literal>>,
    /// For each variable, the positions of the literals left that mention it.
    occurrences: Vec<BTreeSet<usize>>,
    /// For each ground node, a unary relation that holds of its value.
    ground: Vec<Option<usize>>,
    first_relation: usize,
    arities: Vec<usize>,
    clauses: Vec<FlatClause>,
}

impl Splitter {
    fn flatten(
        &mut self,
        clause: &Clause,
        first_predicate: usize,
        budget: &mut Budget<'_>,
    ) -> Result<(), Halt> {
        self.occurrences.resize(clause.nodes.len(), BTreeSet::new());
        for (value, node) in clause.nodes.iter().enumerate() {
            let Node::Apply(symbol, arguments) = node else {
                self.ground.push(None);
                continue;
            };
            budget.spend(8 * (1 + arguments.len()))?;
            if arguments.is_empty() {
                self.ground.push(Some(symbol.index()));
                continue;
            }
            let (mut variables, mut literals) = self.operands(arguments);
            variables.push(value);
            literals.push(Literal { positive: false, relation: symbol.index(), variables });
            if arguments.iter().all(|id| self.ground[id.index()].is_some()) {
                let relation = self.declare(1);
                literals.push(Literal { positive: true, relation, variables: vec![value] });
                self.emit(literals);
                self.ground.push(Some(relation));
            } else {
                literals.into_iter().for_each(|literal| self.insert(literal));
                self.ground.push(None);
            }
        }
        for (position, atom) in clause.atoms().enumerate() {
            budget.spend(8 * (1 + atom.arguments.len()))?;
            let (variables, mut literals) = self.operands(&atom.arguments);
            let relation = first_predicate + atom.predicate.index();
            literals.push(Literal { positive: position == clause.body.len(), relation, variables });
            literals.into_iter().for_each(|literal| self.insert(literal));
        }
        Ok(())
    }

    /// A variable for each argument, and the literals that define those of ground arguments.
    /// These are new in each place, or a constant would tie the whole clause together.
    fn operands(&mut self, arguments: &[NodeId]) -> (Vec<usize>, Vec<Literal>) {
        let mut fresh = FxHashMap::default();
        let mut literals = Vec::new();
        let variables = arguments.iter().map(|id| match self.ground[id.index()] {
            None => id.index(),
            Some(relation) => *fresh.entry(relation).or_insert_with(|| {
                let variable = self.occurrences.len();
                self.occurrences.push(BTreeSet::new());
                literals.push(Literal { positive: false, relation, variables: vec![variable] });
                variable
            }),
        });
        (variables.collect(), literals)
    }

    fn declare(&mut self, arity: usize) -> usize {
        self.arities.push(arity);
        self.first_relation + self.arities.len() - 1
    }

    fn split(&mut self, budget: &mut Budget<'_>) -> Result<(), Halt> {
        let mut degrees = vec![0; self.occurrences.len()];
        let mut queue = BTreeSet::new();
        for variable in (0..degrees.len()).filter(|&v| !self.occurrences[v].is_empty()) {
            degrees[variable] = self.neighbours(variable, budget)?.len();
            queue.insert((degrees[variable], variable));
        }
        while let Some((degree, variable)) = queue.pop_first() {
            if within(degree, MAX_NEIGHBOURS)? == queue.len() {
                break;
            }
            let neighbours = self.neighbours(variable, budget)?;
            budget.spend(15 + self.occurrences[variable].len())?;
            let positions = self.occurrences[variable].clone();
            let mut part: Vec<_> = positions.iter().filter_map(|&at| self.remove(at)).collect();

            // A neighbour that only this part mentions goes with it.
            let mut shared = neighbours.clone();
            shared.retain(|&neighbour| !self.occurrences[neighbour].is_empty());
            let relation = self.declare(shared.len());

            // Keeping the head's side positive leaves both parts Horn clauses.
            let has_head = part.iter().any(|literal| literal.positive);
            part.push(Literal { positive: !has_head, relation, variables: shared.clone() });
            self.insert(Literal { positive: has_head, relation, variables: shared.clone() });
            self.emit(part);
            for neighbour in neighbours {
                queue.remove(&(degrees[neighbour], neighbour));
            }
            for neighbour in shared {
                degrees[neighbour] = self.neighbours(neighbour, budget)?.len();
                queue.insert((degrees[neighbour], neighbour));
            }
        }
        let rest = self.literals.drain(..).flatten().collect();
        self.emit(rest);
        Ok(())
    }

    /// The variables that share a literal with `variable`, or enough to show they are too many.
    fn neighbours(&self, variable: usize, budget: &mut Budget<'_>) -> Result<Vec<usize>, Halt> {
        let mut neighbours = Vec::new();
        for literal in self.occurrences[variable].iter().flat_map(|&at| &self.literals[at]) {
            budget.spend(2)?;
            for &other in &literal.variables {
                if other != variable && !neighbours.contains(&other) {
                    neighbours.push(other);
                    if neighbours.len() > MAX_NEIGHBOURS {
                        return Ok(neighbours);
                    }
                }
            }
        }
        Ok(neighbours)
    }

    fn insert(&mut self, literal: Literal) {
        for &variable in &literal.variables {
            self.occurrences[variable].insert(self.literals.len());
        }
        self.literals.push(Some(literal));
    }

    fn remove(&mut self, position: usize) -> Option<Literal> {
        let literal = self.literals[position].take()?;
        for &variable in &literal.variables {
            self.occurrences[variable].remove(&position);
        }
        Some(literal)
    }

    fn emit(&mut self, mut literals: Vec<Literal>) {
        let mut numbers = FxHashMap::default();
        for variable in literals.iter_mut().flat_map(|literal| &mut literal.variables) {
            let next = numbers.len();
            *variable = *numbers.entry(*variable).or_insert(next);
        }
        self.clauses.push(FlatClause { variables: numbers.len(), literals });
    }
}
