//! Names the pullback that does not exist. The tile calculus confirms each one.

use tilelp_syntax::{Shape, Term, quote};
use tilelp_tiles::{Arrow, Symbol, TupleBuilder};

use super::scene::Scene;
use crate::store::Cell;
use crate::symbols::Atom;

/// Past this many nodes, an arrow tells a reader nothing.
const READABLE: usize = 40;

impl Scene<'_> {
    /// For two tuples of terms that share no variable and do not unify.
    pub(super) fn missing_pullback(&mut self, left: &[Cell], right: &[Cell]) -> Option<String> {
        if let (&[left], &[right]) = (left, right) {
            let [left, right] = self.clashing_symbols(left, right);
            return describe(&self.arrow(&[left])?, &self.arrow(&[right])?);
        }
        describe(&self.arrow(left)?, &self.arrow(right)?)
    }

    /// For two terms that one variable cannot both be.
    pub(super) fn missing_equaliser(&mut self, first: Cell, second: Cell) -> Option<String> {
        let pair = self.clashing_symbols(first, second);
        describe(&self.arrow(&pair)?, &Arrow::dup(1))
    }

    /// Just the two symbols at which the terms clash, if they do: the rest is beside the point.
    fn clashing_symbols(&mut self, left: Cell, right: Cell) -> [Cell; 2] {
        match self.store.tentatively(|store| store.conflict(left, right)) {
            Some(pair) if !pair.0.is_variable() && !pair.1.is_variable() => <[Cell; 2]>::from(pair)
                .map(|term| match self.store.functor(term) {
                    Some(functor) if term.is_compound() => self.store.skeleton(functor),
                    _ => term,
                }),
            _ => [left, right],
        }
    }

    fn arrow(&mut self, terms: &[Cell]) -> Option<Arrow> {
        let tuple = self.store.compound(Atom::TUPLE, terms);
        arrow_of(&self.export(tuple, &[]))
    }
}

fn describe(left: &Arrow, right: &Arrow) -> Option<String> {
    let show = |arrow: &Arrow| match arrow.to_string() {
        text if text.contains(" ; ") => format!("({text})"),
        text => text,
    };
    left.pullback(right).err()?;
    Some(format!("The pullback of {} and {} does not exist.", show(left), show(right)))
}

/// The arrow for the arguments of a term.
pub(crate) fn arrow_of(tuple: &Term) -> Option<Arrow> {
    if tuple.root().descendants().nth(READABLE).is_some() {
        return None;
    }
    let (mut builder, mut built) = (TupleBuilder::new(tuple.variables().len()), Vec::new());
    for node in tuple.nodes() {
        let arguments: Vec<_> = node.arguments().iter().map(|it| built[it.id().index()]).collect();
        if node.id() == tuple.root().id() {
            return builder.tuple(&arguments).ok()?.arrow().ok();
        }
        let name = match node.shape() {
            Shape::Variable(variable) => {
                built.push(builder.variable(variable.index()).ok()?);
                continue;
            }
            Shape::Compound(name, _) => quote(name).into_owned(),
            _ => node.to_string(),
        };
        built.push(builder.apply(Symbol::function(name, arguments.len()), &arguments).ok()?);
    }
    None
}
