//! The tile of a clause that asks or tells constraints, in each of the paper's encodings.
//! Bruni, Montanari and Rossi, "Tiles and constraints".

use tilelp_engine::{Encoding, Program};
use tilelp_syntax::{Clause, Located, Neck, Subterm};

use super::Borders;

/// A clause's constraints, and its tile with them apart from its goals.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Encoded {
    /// How it is read; [`Encoding::Ask`] where no mode is declared.
    pub encoding: Encoding,
    /// What it asks of the store.
    pub guard: Vec<String>,
    /// What it tells the store.
    pub tell: Vec<String>,
    /// Its tile, whose final arrow has only the other goals of its body.
    pub borders: Borders,
}

/// A family of tiles by which a store `C` meets the clauses.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct StoreTile {
    /// What it does: `tell`, `ask` or `consume`.
    pub name: &'static str,
    /// Its initial configuration, trigger, effect and final configuration.
    pub borders: [String; 4],
    /// For which stores there is such a tile.
    pub condition: String,
}

/// The goals of a clause, by what they do.
pub(super) struct Roles<'t> {
    pub(super) encoding: Encoding,
    pub(super) guard: Vec<Subterm<'t>>,
    pub(super) tell: Vec<Subterm<'t>>,
    pub(super) others: Vec<Subterm<'t>>,
}

impl<'t> Roles<'t> {
    /// `clause` is the item's, without its guard. There are none if it neither asks nor tells.
    pub(super) fn of(program: &Program, item: Located<'t>, clause: &'t Clause) -> Option<Self> {
        let body = clause.body().filter(|_| clause.neck() == Neck::Rule)?;
        let guard = program.guarded(item).map(|it| it.guard);
        // Without a guard, an equation keeps the tile that the fact `X = X` gives it.
        let tells = |goal: &Subterm<'_>| {
            goal.indicator().is_some_and(|it| program.is_constraint(&it))
                || guard.is_some() && goal.matches::<2>("=").is_some()
        };
        let (tell, others): (Vec<_>, _) = goals(body).partition(tells);
        let encoding = program.encoding_at(item).unwrap_or(Encoding::Ask);
        (guard.is_some() || !tell.is_empty()).then(|| Self {
            encoding,
            guard: guard.into_iter().flat_map(goals).collect(),
            tell,
            others,
        })
    }
}

fn goals(conjunction: Subterm<'_>) -> impl Iterator<Item = Subterm<'_>> {
    conjunction.operands(",").filter(|goal| goal.matches::<0>("true").is_none())
}

impl Encoded {
    pub(super) fn new(
        encoding: Encoding,
        [guard, tell]: [Vec<String>; 2],
        mut borders: Borders,
    ) -> Self {
        let (asked, told) = (guard.clone(), tell.clone());
        [borders.initial.constraints, borders.effect.constraints, borders.r#final.constraints] =
            match encoding {
                Encoding::Central => [asked, told, [&*tell, &guard].concat()],
                Encoding::Ask | Encoding::Consume => [Vec::new(), asked, told],
            };
        Self { encoding, guard, tell, borders }
    }

    /// Puts its constraints on the same sides of another tile.
    pub(super) fn mark(&self, other: &mut Borders) {
        other.initial.constraints.clone_from(&self.borders.initial.constraints);
        other.effect.constraints.clone_from(&self.borders.effect.constraints);
        other.r#final.constraints.clone_from(&self.borders.r#final.constraints);
    }

    /// The store's tiles that its effect meets, if that has a constraint.
    pub fn store_tile(&self) -> Option<StoreTile> {
        let c = self.borders.effect.constraints.join(" ; ");
        let (name, effect, r#final, condition) = match self.encoding {
            Encoding::Central => {
                let condition =
                    format!("c is the least that C needs to entail {c}, and c ; C ≠ ff");
                ("tell", "c", "C′", condition)
            }
            Encoding::Ask => ("ask", "id", "C", format!("C ; {c} = C")),
            Encoding::Consume => ("consume", "id", "C′", format!("C′ ; {c} = C")),
        };
        let borders = ["C", &c, effect, r#final].map(String::from);
        (!c.is_empty()).then_some(StoreTile { name, borders, condition })
    }

    /// Where its encoding puts the guard and the tell, in a sentence.
    pub(crate) fn summary(&self) -> String {
        let (guard, tell) = match self.encoding {
            Encoding::Central => (
                "the guard is part of the initial configuration, and stays in the final one",
                "the tell is an effect, which the store must agree to",
            ),
            Encoding::Ask | Encoding::Consume => (
                if self.encoding == Encoding::Ask {
                    "the guard is an effect, which the store must entail"
                } else {
                    "the guard is an effect, which takes its tokens from the store"
                },
                "the tell is part of the final configuration, which is discarded if it is inconsistent",
            ),
        };
        let parts = [(&self.guard, guard), (&self.tell, tell)].into_iter();
        let parts: Vec<_> = parts.filter(|it| !it.0.is_empty()).map(|it| it.1).collect();
        let parts = if parts.is_empty() { "it asks nothing".into() } else { parts.join("; ") };
        format!("In the {} encoding, {parts}.", self.encoding)
    }
}
