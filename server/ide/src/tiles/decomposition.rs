//! The ways to share a clause's head between the call and the effect.

use smol_str::{SmolStr, format_smolstr};
use tilelp_engine::Signature;
use tilelp_syntax::Printer;
use tilelp_tiles::{Rule, Tuple};

use super::{Border, Style};

/// A head with more subterms than this is not taken apart.
const HEAD_SIZE: usize = 1000;

/// Some or all of the decompositions of a head.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Decompositions {
    /// From the most general call, which is the clause's own tile, towards the head itself.
    pub found: Vec<Decomposition>,
    /// Whether there are no others.
    pub is_complete: bool,
}

/// A tile that the clause's entails. It has the same trigger and final configuration.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Decomposition {
    /// A call that has a part of the head already.
    pub initial: Border,
    /// What it still needs.
    pub effect: Border,
}

/// Up to `most` of them, for a clause with these `variables`.
pub(super) fn of(
    rule: &Rule,
    most: usize,
    variables: &[SmolStr],
    signature: &Signature,
    (style, printer): (Style, Printer<'_>),
) -> Decompositions {
    if most == 0 || rule.arguments().nodes().len() > HEAD_SIZE {
        return Decompositions::default();
    }
    let hole = |index: usize| match style {
        Style::Exact => format_smolstr!("_{}", index + 1),
        Style::Readable => {
            let low = |digit: u8| char::from_u32('₀' as u32 + u32::from(digit - b'0'));
            std::iter::once('x').chain((index + 1).to_string().bytes().filter_map(low)).collect()
        }
    };
    let print = |tuple: &Tuple, name: &dyn Fn(usize) -> SmolStr| {
        signature.terms(tuple, name).iter().map(|it| printer.print(it)).collect()
    };
    let all = rule.decompositions(most);
    let found = all.found.iter().filter_map(|decomposition| {
        let tile = decomposition.tile().ok()?;
        let (call, effect) = (tile.initial().clone(), tile.effect().clone());
        let values = print(decomposition.observation(), &|index| variables[index].clone());
        Some(Decomposition {
            initial: Border::new(print(&call.tuple(), &hole), call),
            effect: Border::new(values, effect),
        })
    });
    let found: Vec<_> = found.collect();
    Decompositions { is_complete: all.is_complete && found.len() == all.found.len(), found }
}
