//! Which norms to try on which form of the program, the cheapest and plainest first.

use rustc_hash::FxHashSet;

use super::norm::Norm;
use crate::horn::{Label, Node, Program, Symbol, SymbolId};
use crate::progress::{Budget, Halt};
use crate::specialisation::{by_calls, by_cases, by_parts};

const MAX_SPINES: usize = 4;
const MAX_COUNTS: usize = 6;

type Rewriting = fn(&Program, &mut Budget<'_>) -> Result<Program, Halt>;

pub(super) struct Attempt {
    /// What to make of the original program, unless it is that of the attempt before.
    pub(super) rewriting: Option<Rewriting>,
    pub(super) norms: Vec<Norm>,
}

pub(super) fn attempts(program: &Program, budget: &mut Budget<'_>) -> Result<Vec<Attempt>, Halt> {
    let spines = spines(program, budget)?;
    // The goal's own symbols come first.
    let symbols = program.symbols.iter().enumerate().take(MAX_COUNTS);
    let symbols = symbols.filter(|(_, symbol)| !matches!(symbol.0, Label::Other(_)));
    let counts: Vec<_> = symbols.map(|(index, _)| Norm::Count(SymbolId::new(index))).collect();

    let rounds: [(Option<Rewriting>, &[Norm]); 4] = [
        (None, &counts),
        (Some(by_calls), &counts),
        (Some(by_parts), &[]),
        (Some(|program, budget| by_cases(&by_calls(program, budget)?, budget)), &[]),
    ];
    let mut attempts = Vec::new();
    for (rewriting, counts) in rounds {
        attempts.push(Attempt { rewriting, norms: vec![Norm::Size] });
        let others = spines.iter().chain(counts);
        attempts.extend(others.map(|&norm| Attempt { rewriting: None, norms: vec![norm] }));
    }
    let pair = |&spine| Attempt { rewriting: None, norms: vec![Norm::Size, spine] };
    attempts.extend(spines.iter().map(pair));
    Ok(attempts)
}

/// The length of lists, and the arguments of other symbols that a clause passes on to a call.
fn spines(program: &Program, budget: &mut Budget<'_>) -> Result<Vec<Norm>, Halt> {
    let list = program.symbols.iter().position(|symbol| *symbol == Symbol::CONS).map(SymbolId::new);
    let mut spines = Vec::from_iter(list.map(|list| Norm::Spine(list, 1)));
    for clause in program.clauses.iter().filter(|clause| !clause.body.is_empty()) {
        let mut passed = FxHashSet::default();
        for &id in clause.body.iter().flat_map(|atom| &atom.arguments) {
            budget.spend(1)?;
            passed.insert(id);
        }
        for id in &clause.head.arguments {
            let Node::Apply(symbol, arguments) = &clause.nodes[id.index()] else { continue };
            for (position, argument) in arguments.iter().enumerate() {
                budget.spend(1)?;
                let spine = Norm::Spine(*symbol, position);
                if passed.contains(argument)
                    && spines.len() < MAX_SPINES
                    && !spines.contains(&spine)
                {
                    spines.push(spine);
                }
            }
        }
    }
    Ok(spines)
}
