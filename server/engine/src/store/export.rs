//! From the heap to the terms of `tilelp_syntax`, which can be printed.

use rustc_hash::FxHashMap;
use smol_str::SmolStr;
use tilelp_syntax::{NodeId, Span, Term, TermBuilder};

use super::{Cell, Store, View};
use crate::arithmetic::Number;
use crate::symbols::{Atom, Symbols};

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
        }
    }

    pub(crate) fn naming(self, name: &'a dyn Fn(usize) -> Option<SmolStr>) -> Self {
        Self { name, ..self }
    }

    pub(crate) fn erasing(self, erased: &'a [usize]) -> Self {
        Self { erased, ..self }
    }

    pub(crate) fn export(mut self, term: Cell) -> Term {
        let mut tasks = vec![Task::Visit(term)];
        let mut done: Vec<NodeId> = Vec::new();
        while let Some(task) = tasks.pop() {
            let (cell, node) = match task {
                Task::Visit(cell) => {
                    let cell = self.store.resolve(cell);
                    if let Some(&node) = self.exported.get(&cell) {
                        done.push(node);
                        continue;
                    }
                    let Some(node) = self.leaf(cell) else {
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
                    let functor = self.store.key(cell).as_functor();
                    let first = done.len() - functor.arity as usize;
                    let name = self.symbols.text(functor.name);
                    let node = self.builder.compound(name, &done[first..], Span::default());
                    done.truncate(first);
                    (cell, node)
                }
            };
            if cell.is_pointer() {
                self.exported.insert(cell, node);
            }
            done.push(node);
        }
        self.builder.finish(done[0])
    }

    fn leaf(&mut self, cell: Cell) -> Option<NodeId> {
        let span = Span::default();
        Some(match self.store.view(cell) {
            View::Variable => {
                let name = (self.name)(cell.index()).unwrap_or_else(|| self.next_name());
                let variable = self.builder.declare(name);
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

    fn next_name(&mut self) -> SmolStr {
        let (round, letter) = (self.unnamed / 26, char::from(b'A' + (self.unnamed % 26) as u8));
        self.unnamed += 1;
        if round == 0 { format!("_{letter}") } else { format!("_{letter}{round}") }.into()
    }
}
