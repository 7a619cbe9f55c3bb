//! From the heap to the terms of `tilelp_syntax`, which can be printed.

use rustc_hash::FxHashMap;
use smol_str::SmolStr;
use tilelp_syntax::{NodeId, Span, Term, TermBuilder, Variable};

use super::{Cell, Store, View};
use crate::arithmetic::Number;
use crate::symbols::{Atom, Symbols};

/// About the most nodes of an exported term. Past that, `…` stands for each compound subterm.
pub(crate) const MOST_NODES: usize = 1 << 22;
/// How many more the arguments of the root share, since each may be printed by itself.
const SPARE_NODES: usize = 1 << 18;

/// Exports terms, keeping their sharing, so that the result is no larger than the heap.
pub(crate) struct Exporter<'a> {
    store: &'a Store,
    symbols: &'a Symbols,
    /// Names the variable at an address; the rest are `_A`, `_B`, ….
    name: &'a dyn Fn(usize) -> Option<SmolStr>,
    unnamed: usize,
    /// The addresses of arguments to export as `_`.
    erased: &'a [usize],
    builder: TermBuilder,
    exported: FxHashMap<Cell, NodeId>,
    /// The variables so far, if each occurrence of one is to be a node.
    variables: Option<FxHashMap<Cell, Variable>>,
}

enum Task {
    Visit(Cell),
    Erase,
    Build(Cell),
}

impl<'a> Exporter<'a> {
    pub(crate) fn new(store: &'a Store, symbols: &'a Symbols) -> Self {
        Self {
            store,
            symbols,
            name: &|_| None,
            unnamed: 0,
            erased: &[],
            builder: TermBuilder::default(),
            exported: FxHashMap::default(),
            variables: None,
        }
    }

    pub(crate) fn naming(self, name: &'a dyn Fn(usize) -> Option<SmolStr>) -> Self {
        Self { name, ..self }
    }

    pub(crate) fn erasing(self, erased: &'a [usize]) -> Self {
        Self { erased, ..self }
    }

    /// Gives each occurrence of a variable a node of its own, as the reader does.
    pub(crate) fn with_every_occurrence(self) -> Self {
        Self { variables: Some(FxHashMap::default()), ..self }
    }

    pub(crate) fn export(self, term: Cell) -> Term {
        self.export_or_cut(term).unwrap_or_else(|cut| cut)
    }

    /// The term, as an error if it was cut.
    pub(crate) fn export_or_cut(mut self, term: Cell) -> Result<Term, Term> {
        let mut tasks = vec![Task::Visit(term)];
        let mut done: Vec<NodeId> = Vec::new();
        let (mut room, mut depth, mut is_cut) = (MOST_NODES, 0, false);
        let spare = SPARE_NODES / self.store.arguments(term).len().max(1);
        while let Some(task) = tasks.pop() {
            let (cell, node) = match task {
                Task::Visit(cell) => {
                    let cell = self.store.resolve(cell);
                    if let Some(&node) = self.exported.get(&cell) {
                        done.push(node);
                        continue;
                    }
                    let Some(node) = self.leaf(cell) else {
                        let arity = self.store.argument_addresses(cell).len();
                        room = if depth == 1 { room.max(spare) } else { room };
                        if arity > room {
                            is_cut = true;
                            done.push(self.builder.atom("…", Span::default()));
                            continue;
                        }
                        (room, depth) = (room - arity, depth + 1);
                        tasks.push(Task::Build(cell));
                        tasks.extend(self.store.argument_addresses(cell).rev().map(|address| {
                            let is_erased = self.erased.contains(&address);
                            if is_erased {
                                Task::Erase
                            } else {
                                Task::Visit(self.store.at(address))
                            }
                        }));
                        continue;
                    };
                    (cell, node)
                }
                Task::Erase => {
                    let variable = self.builder.declare("_");
                    done.push(self.builder.variable(variable, Span::default()));
                    continue;
                }
                Task::Build(cell) => {
                    depth -= 1;
                    let functor = self.store.key(cell).as_functor();
                    let first = done.len() - functor.arity as usize;
                    let name = self.symbols.text(functor.name);
                    let node = self.builder.compound(name, &done[first..], Span::default());
                    done.truncate(first);
                    (cell, node)
                }
            };
            if cell.is_pointer() && !(cell.is_variable() && self.variables.is_some()) {
                self.exported.insert(cell, node);
            }
            done.push(node);
        }
        let term = self.builder.finish(done[0]);
        if is_cut { Err(term) } else { Ok(term) }
    }

    fn leaf(&mut self, cell: Cell) -> Option<NodeId> {
        let span = Span::default();
        Some(match self.store.view(cell) {
            View::Variable => {
                let variable = self.variable(cell);
                self.builder.variable(variable, span)
            }
            View::Atom(Atom::NIL) => self.builder.nil(span),
            View::Atom(atom) => self.builder.atom(self.symbols.text(atom), span),
            View::Number(Number::Small(value)) => self.builder.integer(value, span),
            View::Number(Number::Big(value)) => self.builder.big_integer(value, span),
            View::Number(Number::Float(value)) => self.builder.float(value, span),
            View::String(text) => self.builder.string(text, span),
            View::Compound(_) => return None,
        })
    }

    fn variable(&mut self, cell: Cell) -> Variable {
        if let Some(&known) = self.variables.as_ref().and_then(|it| it.get(&cell)) {
            return known;
        }
        let name = (self.name)(cell.index()).unwrap_or_else(|| self.next_name());
        let variable = self.builder.declare(name);
        if let Some(variables) = &mut self.variables {
            variables.insert(cell, variable);
        }
        variable
    }

    fn next_name(&mut self) -> SmolStr {
        self.unnamed += 1;
        unnamed(self.unnamed - 1)
    }
}

/// `_A`, `_B`, …, as in an [`Answer`](crate::Answer).
pub(crate) fn unnamed(index: usize) -> SmolStr {
    let (round, letter) = (index / 26, char::from(b'A' + (index % 26) as u8));
    if round == 0 { format!("_{letter}") } else { format!("_{letter}{round}") }.into()
}
