//! Tiles, and the tile that a clause denotes.
//! Bruni, Montanari and Rossi, "From logic programs to a logic of tiles".

use crate::{Arrow, Composition, Error, Interface, Symbol, Tuple};

/// A square of arrows whose corners fit. `==` compares the borders up to the axioms.
///
/// ```text
///             initial
///           ◀─────────
///          ▲          ▲
///  trigger │          │ effect
///           ◀─────────
///              final
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tile {
    pub(crate) initial: Arrow,
    pub(crate) trigger: Arrow,
    pub(crate) effect: Arrow,
    pub(crate) r#final: Arrow,
}

impl Tile {
    /// The tile with these borders.
    ///
    /// # Errors
    /// If two borders differ about the interface at their corner.
    pub fn new(
        initial: Arrow,
        trigger: Arrow,
        effect: Arrow,
        r#final: Arrow,
    ) -> Result<Self, Error> {
        trigger.target().must_be(initial.target())?;
        effect.target().must_be(initial.source())?;
        r#final.target().must_be(trigger.source())?;
        r#final.source().must_be(effect.source())?;
        Ok(Self { initial, trigger, effect, r#final })
    }

    /// The tile of the clause `predicate(arguments) :- body`. Both tuples are over all the
    /// variables of the clause, and the body of a fact is `⟨□⟩`.
    ///
    /// # Errors
    /// If the arguments do not fit the predicate, the body is not one goal, or an arrow would pass
    /// [`MAX_SIZE`](crate::MAX_SIZE).
    pub fn clause(predicate: Symbol, arguments: &Tuple, body: &Tuple) -> Result<Self, Error> {
        let trigger = Arrow::identity(Interface::goals(1));
        Self::new(Arrow::symbol(predicate), trigger, arguments.arrow()?, body.arrow()?)
    }

    /// `1ʰ`, which leaves a configuration as it is: the unit of vertical composition.
    pub fn vertical_identity(configuration: Arrow) -> Self {
        let trigger = Arrow::identity(configuration.target().clone());
        let effect = Arrow::identity(configuration.source().clone());
        Self { initial: configuration.clone(), trigger, effect, r#final: configuration }
    }

    /// `1ᵥ`, which passes an observation on: the unit of horizontal composition.
    pub fn horizontal_identity(observation: Arrow) -> Self {
        Self::vertical_identity(observation).transposed()
    }

    /// The composite of `tiles`. None give the identity of `ε`.
    ///
    /// # Errors
    /// If two neighbours differ about their common border, or an arrow passes a limit.
    pub fn compose(how: Composition, tiles: &[Self]) -> Result<Self, Error> {
        let (Some(first), Some(last)) = (tiles.first(), tiles.last()) else {
            return Ok(Self::vertical_identity(Arrow::id(0)));
        };
        let each = |border: fn(&Self) -> &Arrow| tiles.iter().map(border).cloned();
        match how {
            Composition::Horizontal => {
                if let Some(at) = tiles.windows(2).position(|it| it[0].effect != it[1].trigger) {
                    return Err(Error::Border(at + 1));
                }
                // Arrows point to the left, so the rightmost comes first.
                let initial = Arrow::seq(each(Self::initial).rev())?;
                let r#final = Arrow::seq(each(Self::r#final).rev())?;
                Self::new(initial, first.trigger.clone(), last.effect.clone(), r#final)
            }
            Composition::Vertical => {
                let row: Vec<Self> = tiles.iter().cloned().map(Self::transposed).collect();
                Self::compose(Composition::Horizontal, &row).map(Self::transposed)
            }
            Composition::Parallel => Self::new(
                Arrow::par(each(Self::initial))?,
                Arrow::par(each(Self::trigger))?,
                Arrow::par(each(Self::effect))?,
                Arrow::par(each(Self::r#final))?,
            ),
        }
    }

    /// The same tile, with each border written as [`Tuple::arrow`] writes it.
    ///
    /// # Errors
    /// If an arrow would pass a limit.
    pub fn shortened(&self) -> Result<Self, Error> {
        let [initial, trigger, effect, r#final] = self.borders().map(|it| it.tuple().arrow());
        Self::new(initial?, trigger?, effect?, r#final?)
    }

    /// Its initial configuration, trigger, effect and final configuration.
    pub fn borders(&self) -> [&Arrow; 4] {
        [&self.initial, &self.trigger, &self.effect, &self.r#final]
    }

    /// Its reflection in the diagonal.
    pub(crate) fn transposed(self) -> Self {
        let Self { initial, trigger, effect, r#final } = self;
        Self { initial: trigger, trigger: initial, effect: r#final, r#final: effect }
    }

    /// The configuration that it rewrites: a clause's predicate.
    pub fn initial(&self) -> &Arrow {
        &self.initial
    }

    /// What it needs from its context: for a clause, nothing.
    pub fn trigger(&self) -> &Arrow {
        &self.trigger
    }

    /// The substitution that it makes: the arguments of a clause's head.
    pub fn effect(&self) -> &Arrow {
        &self.effect
    }

    /// The configuration that it leaves: a clause's body.
    pub fn r#final(&self) -> &Arrow {
        &self.r#final
    }
}
