//! The causal forest, as an outline.

use std::ops::Range;

use tilelp_engine::Origin;
use tilelp_tiles::Visit;

use super::ladder::tile_name;
use crate::Derivation;
use crate::page::{Ink, Part};
use crate::wording::shorten;

/// The most branchings that are drawn to the left of a step.
const DEPTH: usize = 12;

/// The most characters of a subgoal.
const SUBGOAL_WIDTH: usize = 32;

/// The steps that are `shown`. Their names lead where those in the figure do.
pub(super) fn describe(derivation: &Derivation, shown: Range<usize>) -> Vec<Part> {
    if shown.is_empty() {
        return Vec::new();
    }
    let forest = derivation.steps.calculus().forest();
    let (mut lines, mut trunks) = (Vec::new(), Vec::new());
    for visit in forest.walk() {
        let Visit::Enter(step) = visit else {
            trunks.pop();
            continue;
        };
        // An only child is not indented, or a recursion would run off the page.
        let siblings = forest
            .parent(step)
            .map(|it| (forest.children(it).next(), forest.children(it).next_back()));
        let (twig, trunk) = match siblings {
            None => ("", ""),
            Some((first, last)) if first == last => ("↳ ", ""),
            Some((_, last)) if last == Some(step) => ("└─ ", "   "),
            Some(_) => ("├─ ", "│  "),
        };
        if shown.contains(&step) {
            let drawn: Vec<&str> =
                trunks.iter().copied().filter(|it: &&str| !it.is_empty()).collect();
            let hidden = drawn.len().saturating_sub(DEPTH);
            let margin =
                format!("{}{}{twig}", if hidden > 0 { "…" } else { "" }, drawn[hidden..].concat());
            let row = &derivation.steps.rows()[step];
            let link = matches!(row.tile.origin, Origin::Clause(_))
                .then(|| format!("step-{}-tile", step + 1));
            let subgoal = shorten(&derivation.show_subgoal(step, row.subgoal), SUBGOAL_WIDTH);
            lines.push(vec![
                Ink::Frame.on(margin),
                Ink::Faint.on(format!("{} ", step + 1)),
                tile_name(&row.tile, link),
                Ink::Term.on(format!("  {subgoal}")),
            ]);
        }
        trunks.push(trunk);
    }
    let legend = "Steps on different branches may be taken in any order.";
    vec![
        Part::Heading("Causal forest".into()),
        Part::Listing(lines),
        Part::words(Ink::Faint, legend),
    ]
}
