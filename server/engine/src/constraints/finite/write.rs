//! The solver's domains and constraints as terms.

use rustc_hash::FxHashMap;
use tilelp_constraints::finite::{Constraint, Domain, Global, Int, Node, Variable};

use super::vocabulary::{UNION, Word};
use super::{Handle, Projection};
use crate::Stop;
use crate::arithmetic::Number;
use crate::machine::Machine;
use crate::store::Cell;
use crate::symbols::Scope;

/// The terms that stand for the open variables of a residue.
type Names = FxHashMap<Variable, Cell>;

impl Machine<'_> {
    #[inline]
    pub(super) fn write_bound(&mut self, bound: &Int) -> Cell {
        match bound {
            Int::Small(value) => self.store.number(&Number::Small(*value)),
            Int::Big(value) => self.store.number(&Number::Big((**value).clone())),
            Int::Inf => self.write_named(Word::Inf.name(), &[]),
            Int::Sup => self.write_named(Word::Sup.name(), &[]),
        }
    }

    pub(super) fn write_domain(&mut self, domain: &Domain) -> Cell {
        let parts = domain.intervals().map(|(low, high)| {
            let bounds = [self.write_bound(&low), self.write_bound(&high)];
            let is_point = low == high && domain.value().is_none();
            if is_point { bounds[0] } else { self.write_named(Word::Range.name(), &bounds) }
        });
        let parts: Vec<_> = parts.collect();
        self.store.charge(8 * parts.len());
        parts[1..]
            .iter()
            .fold(parts[0], |left, &right| self.write_named(UNION.name(), &[left, right]))
    }

    /// Adds the constraints that are connected with a variable, unless they have been added.
    pub(super) fn write_residue(
        &mut self,
        variable: Variable,
        projection: &mut Projection,
    ) -> Result<(), Stop> {
        let variable = self.finite.solver.representative(variable);
        if !projection.is_new(Cell::count(variable.index())) {
            return Ok(());
        }
        let mut names = Names::default();
        for constraint in self.finite.solver.residue(&[variable]) {
            let goal = match &constraint {
                Constraint::Formula(nodes) if self.is_domain_of_order(nodes) => continue,
                Constraint::Formula(nodes) => self.write_formula(nodes, &mut names),
                Constraint::Global(global, scope) => self.write_global(global, scope, &mut names),
            };
            projection.add(&mut self.store, goal);
            self.store.reserve(16)?;
            self.check_overrun()?;
        }
        for variable in names.keys() {
            projection.is_new(Cell::count(variable.index()));
        }
        Ok(())
    }

    fn is_domain_of_order(&self, nodes: &[Node]) -> bool {
        let [Node::Variable(variable), Node::In(_)] = nodes else { return false };
        let handle = self.store.anchored(variable.index()).and_then(|it| self.handle(it));
        handle.is_some_and(|it| it.is_order)
    }

    fn write_formula(&mut self, nodes: &[Node], names: &mut Names) -> Cell {
        let mut stack = Vec::new();
        for node in nodes {
            let operands = stack.split_off(stack.len() - node.arity());
            stack.push(match node {
                Node::Integer(value) => self.write_bound(value),
                &Node::Variable(variable) => {
                    self.write_unknown(Handle { variable, is_order: false }, names)
                }
                Node::In(domain) => {
                    let domain = self.write_domain(domain);
                    self.write_named(Word::In.name(), &[operands[0], domain])
                }
                _ => self.write_named(Word::Operation(node.clone()).name(), &operands),
            });
        }
        stack[0]
    }

    fn write_global(&mut self, global: &Global, scope: &[Variable], names: &mut Names) -> Cell {
        let terms = scope.iter().enumerate().map(|(index, &variable)| {
            let is_order = index == 0 && matches!(global, Global::Order);
            self.write_unknown(Handle { variable, is_order }, names)
        });
        let terms: Vec<_> = terms.collect();
        self.store.charge(4 * terms.len());
        let (name, arguments) = match global {
            Global::AllDifferent => ("all_different", vec![self.store.list(&terms)]),
            Global::AllDistinct => ("all_distinct", vec![self.store.list(&terms)]),
            Global::Circuit => ("circuit", vec![self.store.list(&terms)]),
            Global::Order => ("zcompare", terms),
            Global::Element => ("element", vec![terms[0], self.store.list(&terms[2..]), terms[1]]),
            Global::Table(rows) => {
                let rows: Vec<_> = rows.iter().map(|it| self.write_integers(it)).collect();
                let tuple = self.store.list(&terms);
                ("tuples_in", vec![self.store.list(&[tuple]), self.store.list(&rows)])
            }
            Global::Cardinality(keys) => {
                let pairs = keys.iter().zip(&terms).map(|(key, &count)| {
                    let key = self.write_bound(key);
                    self.write_named("-", &[key, count])
                });
                let pairs: Vec<_> = pairs.collect();
                (
                    "global_cardinality",
                    vec![self.store.list(&terms[keys.len()..]), self.store.list(&pairs)],
                )
            }
            Global::Lexicographic => {
                let (left, right) = terms.split_at(terms.len() / 2);
                let lists = [self.store.list(left), self.store.list(right)];
                ("lex_chain", vec![self.store.list(&lists)])
            }
            Global::Serialized(durations) => {
                ("serialized", vec![self.store.list(&terms), self.write_integers(durations)])
            }
            Global::Cumulative(limit) => {
                let tasks = terms.chunks(4).map(|task| {
                    let name = self.store.new_variable();
                    self.write_named("task", &[task, &[name]].concat())
                });
                let (tasks, limit): (Vec<_>, _) = (tasks.collect(), self.write_bound(limit));
                let option = self.write_named("limit", &[limit]);
                ("cumulative", vec![self.store.list(&tasks), self.store.list(&[option])])
            }
        };
        self.write_named(name, &arguments)
    }

    /// A variable that the solver made for itself gets a new name.
    fn write_unknown(&mut self, handle: Handle, names: &mut Names) -> Cell {
        let term = self.term_for(handle);
        term.filter(|it| !it.is_variable()).unwrap_or_else(|| {
            *names
                .entry(handle.variable)
                .or_insert_with(|| term.unwrap_or_else(|| self.store.new_variable()))
        })
    }

    fn write_integers(&mut self, integers: &[Int]) -> Cell {
        let cells: Vec<_> = integers.iter().map(|it| self.write_bound(it)).collect();
        self.store.charge(2 * cells.len());
        self.store.list(&cells)
    }

    pub(super) fn write_named(&mut self, name: &str, arguments: &[Cell]) -> Cell {
        let name = self.symbols().atom(name, Scope::User);
        if arguments.is_empty() { Cell::atom(name) } else { self.store.compound(name, arguments) }
    }
}
