//! Clauses as the rules of a tile system.
//! Bruni, Montanari and Rossi, "From logic programs to a logic of tiles" and "Concurrency and
//! causality".

use std::sync::{Arc, OnceLock};

use smol_str::SmolStr;

use crate::{Arrow, Error, Interface, Label, Proof, Symbol, Tile, Tuple};

/// A named way to rewrite one subgoal. Cloning is cheap.
#[derive(Clone, Debug)]
pub struct Rule(Arc<Inner>);

#[derive(Debug)]
struct Inner {
    name: SmolStr,
    is_opaque: bool,
    shape: Tuple,
    arguments: Tuple,
    body: Tuple,
    subgoals: Tuple,
    tile: OnceLock<Result<Tile, Error>>,
}

impl Rule {
    /// The rule of the clause `predicate(arguments) :- body`, as for [`Tile::clause`].
    ///
    /// # Errors
    /// If the arguments do not fit the predicate, or the body is not one goal over their variables.
    pub fn clause(
        name: impl Into<SmolStr>,
        predicate: Symbol,
        arguments: Tuple,
        body: Tuple,
    ) -> Result<Self, Error> {
        Self::new(name.into(), false, Arrow::symbol(predicate).tuple(), arguments, body)
    }

    /// A rule that is no clause, for the subgoals that [`Tuple::split`] gives this `shape`.
    ///
    /// # Errors
    /// As for [`Rule::clause`].
    pub fn opaque(
        name: impl Into<SmolStr>,
        shape: Tuple,
        arguments: Tuple,
        body: Tuple,
    ) -> Result<Self, Error> {
        Self::new(name.into(), true, shape, arguments, body)
    }

    fn new(
        name: SmolStr,
        is_opaque: bool,
        shape: Tuple,
        arguments: Tuple,
        body: Tuple,
    ) -> Result<Self, Error> {
        shape.target().must_be(&Interface::goals(1))?;
        body.target().must_be(&Interface::goals(1))?;
        arguments.target().must_be(shape.source())?;
        body.source().must_be(arguments.source())?;
        let (subgoals, tile) = (body.subgoals(), OnceLock::new());
        Ok(Self(Arc::new(Inner { name, is_opaque, shape, arguments, body, subgoals, tile })))
    }

    /// Its name.
    pub fn name(&self) -> &str {
        &self.0.name
    }

    /// Whether it is no clause, and so outside the paper's theorems.
    pub fn is_opaque(&self) -> bool {
        self.0.is_opaque
    }

    /// The arguments of its head.
    pub fn arguments(&self) -> &Tuple {
        &self.0.arguments
    }

    /// The goals of its body.
    pub fn subgoals(&self) -> &Tuple {
        &self.0.subgoals
    }

    /// Its tile `T_c`.
    ///
    /// # Errors
    /// If an arrow would pass a limit.
    pub fn tile(&self) -> Result<Tile, Error> {
        let Inner { shape, arguments, body, tile, .. } = &*self.0;
        let trigger = Arrow::identity(Interface::goals(1));
        tile.get_or_init(|| Tile::new(shape.arrow()?, trigger, arguments.arrow()?, body.arrow()?))
            .clone()
    }

    /// Its causal tile `C_c`: the trigger is its name, and each goal of the body has its own wire.
    ///
    /// # Errors
    /// If an arrow would pass a limit.
    pub fn causal_tile(&self) -> Result<Tile, Error> {
        let Tile { initial, effect, .. } = self.tile()?;
        Tile::new(initial, Arrow::symbol(self.symbol()), effect, self.subgoals().arrow()?)
    }

    pub(crate) fn shape(&self) -> &Tuple {
        &self.0.shape
    }

    /// Its name as an observation.
    pub(crate) fn symbol(&self) -> Symbol {
        Symbol::clause(self.name(), self.subgoals().roots().len())
    }

    /// The cell of one of its two tiles.
    pub(crate) fn cell(&self, tile: Tile) -> Proof {
        let label = if self.is_opaque() { Label::Opaque } else { Label::Clause };
        Proof::cell(label(self.0.name.clone()), tile)
    }

    /// What tells it from rules that are not its clones.
    pub(crate) fn address(&self) -> usize {
        Arc::as_ptr(&self.0).addr()
    }
}
