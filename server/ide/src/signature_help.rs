//! Signature help: the arguments of the call that is being typed.

use std::ops::Range;

use tilelp_engine::Catalogue;

use crate::half_typed::{Expected, HalfTyped, Level};
use crate::synopsis::{Manuals, Synopsis};
use crate::{Block, Snapshot};

/// The predicates that the call around the cursor may be of.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SignatureHelp {
    /// One for each arity, from the least.
    pub signatures: Vec<Signature>,
    /// The index of the one that fits best.
    pub active: usize,
    /// The argument that the cursor is in, from 0.
    pub argument: usize,
}

/// One way to call a name.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Signature {
    /// Such as `length(?List, ?Length)`.
    pub label: String,
    /// The bytes of each argument in the label.
    pub parameters: Vec<Range<usize>>,
    /// What it is for.
    pub documentation: Vec<Block>,
}

impl Snapshot {
    /// For the innermost call around `offset` whose predicate is known.
    pub fn signature_help(&self, offset: u32) -> Option<SignatureHelp> {
        let (typed, manuals) = (HalfTyped::at(self, offset)?, Manuals::new(self));
        let mut calls = typed.levels.iter().rev().map(|level| (level, candidates(&manuals, level)));
        let (level, all) = calls.find(|(_, all)| !all.is_empty())?;
        let fitting = |least: usize| all.iter().position(|it| it.parameters.len() >= least);
        let extra = if let Expected::Goal(extra) = level.role { extra } else { 0 };
        let active = level
            .written
            .and_then(|it| fitting(it + extra))
            .or_else(|| fitting(level.argument + 1));
        let signatures = all.iter().map(|synopsis| {
            let (label, parameters) = synopsis.call();
            Signature { label, parameters, documentation: synopsis.text.clone() }
        });
        Some(SignatureHelp {
            signatures: signatures.collect(),
            active: active.unwrap_or(all.len() - 1),
            argument: level.argument,
        })
    }
}

fn candidates(manuals: &Manuals<'_>, level: &Level) -> Vec<Synopsis> {
    let Some(name) = level.functor.as_deref() else { return Vec::new() };
    let listed =
        |catalogue: Catalogue| catalogue.all().filter(|it| it.name == name).map(Synopsis::from);
    let mut all = match level.role {
        Expected::Expression => listed(Catalogue::Functions).collect(),
        Expected::Directive => listed(Catalogue::Directives).chain(manuals.named(name)).collect(),
        Expected::Head | Expected::Goal(_) | Expected::Nonterminal => manuals.named(name),
        _ => Vec::new(),
    };
    // `integer//1` and `integer/1` are not two ways to call one thing.
    let suits = |it: &Synopsis| it.is_nonterminal == (level.role == Expected::Nonterminal);
    if level.role != Expected::Head && all.iter().any(suits) {
        all.retain(suits);
    }
    all.retain(|it| !it.parameters.is_empty());
    all
}
