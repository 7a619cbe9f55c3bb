//! A pasting with its identities and permutations folded away.

use tilelp_tiles::{Composition, Label, Pasting, Proof, Role};

use super::{Ink, Line, Piece};
use crate::wording::shorten;

/// The most characters of a cell's name.
const NAME_WIDTH: usize = 24;

/// It nests no deeper than its proof, so it is safe to recurse over.
#[derive(Clone, Debug)]
pub(crate) enum Mosaic {
    Cell(Piece),
    Composite(Composition, Vec<Mosaic>),
}

impl Mosaic {
    /// What is left of `proof`, if anything. Choosing a clause's cell does `action`.
    pub(crate) fn fold(proof: &Proof, action: Option<&String>) -> Option<Self> {
        match proof.form() {
            _ if proof.role() != Role::Work => None,
            Pasting::Cell(label, _) => {
                let name = shorten(&label.to_string(), NAME_WIDTH);
                Some(Self::Cell(match label {
                    Label::Basic(_) => Ink::Arrow.on(name),
                    _ => Ink::Name.on(name).doing(action.cloned()),
                }))
            }
            Pasting::Composite(how, parts) => {
                let mut kept = Vec::new();
                for part in parts.iter().filter_map(|part| Self::fold(part, action)) {
                    match part {
                        Self::Composite(same, inner) if same == how => kept.extend(inner),
                        part => kept.push(part),
                    }
                }
                if kept.len() > 1 { Some(Self::Composite(how, kept)) } else { kept.pop() }
            }
        }
    }

    /// In the paper's notation: `c1 ∗ (R_f · D_a)`.
    pub(super) fn formula(&self) -> Line {
        let (how, parts) = match self {
            Self::Cell(name) => return vec![name.clone()],
            Self::Composite(how, parts) => (how, parts),
        };
        let operator = Ink::Plain.on(match how {
            Composition::Horizontal => " ∗ ",
            Composition::Vertical => " · ",
            Composition::Parallel => " ⊗ ",
        });
        let operands = parts.iter().map(|part| match part {
            Self::Cell(_) => part.formula(),
            _ => [vec![Ink::Plain.on("(")], part.formula(), vec![Ink::Plain.on(")")]].concat(),
        });
        operands.collect::<Vec<_>>().join(&operator)
    }
}
