//! `Module:Goal` at run time: it becomes a goal in the names of the whole program.
//! `program/rename.rs` does the same for goals that are written out.

use tilelp_syntax::quote;

use super::Machine;
use crate::Stop;
use crate::errors::Interrupt;
use crate::program::{Linked, ModuleId};
use crate::store::{Cell, Tag};
use crate::symbols::{Atom, Functor};

/// What a call in some module becomes: its name, and the arguments that stay in that module.
pub(super) type Renaming = (Atom, Box<[usize]>);

impl Machine<'_> {
    /// The innermost module before `term`, unless that is the main one or there is none; and
    /// what follows it.
    pub(crate) fn strip_module(
        &mut self,
        mut term: Cell,
    ) -> Result<(Option<Cell>, Cell), Interrupt> {
        let mut module = None;
        while let Some([name, inner]) = self.store.matches(term, Atom::COLON) {
            let name = self.store.resolve(name);
            if name.tag() != Tag::Atom {
                return Err(self.reject("module", name));
            }
            self.store.fuel -= 1;
            (module, term) = (Some(name), inner);
        }
        Ok((module.filter(|&it| self.module(it) != ModuleId::MAIN), self.store.resolve(term)))
    }

    /// A closure, which will get `extra` more arguments, without its module. The goals inside it
    /// keep the module, and so do the `extra` registers after the first where they are goals.
    pub(super) fn unqualify(&mut self, closure: Cell, extra: usize) -> Result<Cell, Interrupt> {
        let (module, goal) = self.strip_module(closure)?;
        let (Some(module), Some(own)) = (module, self.store.functor(goal)) else { return Ok(goal) };
        let mut arguments = self.store.arguments(goal).to_vec();
        let functor = own.name.with_arity(arguments.len() + extra);
        let (name, positions) = self.renaming(module, functor)?;
        for position in positions {
            let Some(&argument) = arguments.get(position) else {
                let register = position - own.arity as usize + 1;
                self.registers.0[register] = self.qualify(module, self.registers.0[register]);
                continue;
            };
            // The arrow of an if-then-else must stay directly under its semicolon.
            let is_arrow =
                |it: Functor| it.arity == 2 && matches!(it.name, Atom::IF | Atom::SOFT_IF);
            arguments[position] = match self.store.functor(argument) {
                Some(arrow) if is_arrow(arrow) && functor.is_control() => {
                    let sides =
                        [0, 1].map(|at| self.qualify(module, self.store.arguments(argument)[at]));
                    self.store.compound(arrow.name, &sides)
                }
                _ => self.qualify(module, argument),
            };
        }
        Ok(self.callable(name, &arguments))
    }

    /// A head without its module, under the name that its predicate has in the program.
    pub(crate) fn unqualify_head(&mut self, head: Cell) -> Result<Cell, Interrupt> {
        let (module, head) = self.strip_module(head)?;
        let (Some(module), Some(functor)) = (module, self.store.functor(head)) else {
            return Ok(head);
        };
        let (name, arguments) =
            (self.renaming(module, functor)?.0, self.store.arguments(head).to_vec());
        Ok(self.callable(name, &arguments))
    }

    pub(crate) fn qualify(&mut self, module: Cell, term: Cell) -> Cell {
        self.store.compound(Atom::COLON, &[module, term])
    }

    fn callable(&mut self, name: Atom, arguments: &[Cell]) -> Cell {
        if arguments.is_empty() { Cell::atom(name) } else { self.store.compound(name, arguments) }
    }

    fn module(&self, name: Cell) -> ModuleId {
        self.program.modules.named(&self.symbols().text(name.as_functor().name))
    }

    fn renaming(&mut self, module: Cell, functor: Functor) -> Result<Renaming, Stop> {
        let symbols = self.symbols();
        if let Some(known) = self.links.renamed.get(&(module, functor)) {
            return Ok(known.clone());
        }
        let renaming = if functor.is_control() {
            (functor.name, (0..functor.arity as usize).collect())
        } else if symbols.is_private(functor.name) {
            // The goals that `phrase/3` makes pass their module on to the nonterminal.
            let is_wrapper =
                matches!(&*symbols.text(functor.name), "$phrase" | "$call_nonterminal");
            (functor.name, is_wrapper.then_some(0).into_iter().collect())
        } else {
            let (id, predicate) = (self.module(module), symbols.indicator(functor));
            let Linked { name, mut qualified, builtin } = self.program.modules.link(id, &predicate);
            if id == ModuleId::SYSTEM && builtin.is_none() {
                let module = symbols.text(module.as_functor().name);
                return Err(Stop::Unsupported(format!("{}:{predicate}", quote(&module))));
            }
            qualified.extend(builtin.into_iter().flat_map(|it| it.goals).map(|&(at, _)| at));
            (self.new_atom(&name)?.as_functor().name, qualified.into())
        };
        Ok(self.links.renamed.entry((module, functor)).or_insert(renaming).clone())
    }
}
