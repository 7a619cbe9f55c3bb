//! What the language has besides predicates: arithmetic functions, directives and control.

use tilelp_engine::Catalogue;
use tilelp_syntax::{ItemKind, Located, Subterm};

use crate::half_typed::EVALUATORS;
use crate::synopsis::Synopsis;
use crate::{Block, Snapshot};

/// The one whose name the cursor is on.
pub(super) fn describe(snapshot: &Snapshot, item: Located<'_>, offset: u32) -> Option<Vec<Block>> {
    let chain = touched(item, offset)?;
    let (&term, outer) = chain.split_last()?;
    let text = snapshot.document().slice(item.place(item.span));
    term.name_span(&text).filter(|it| it.touches(offset - item.offset))?;

    let is_in = |catalogue: Catalogue, it: &Subterm<'_>| {
        it.indicator().is_some_and(|it| catalogue.get(&it).is_some())
    };
    let is_conjunction = |it: &Subterm<'_>| it.matches::<2>(",").is_some();
    let evaluator = outer.iter().rposition(|it| !is_in(Catalogue::Functions, it)).filter(|&at| {
        let Some((name, arguments)) = chain[at].callable() else { return false };
        let is_result = name == "is" && arguments.at(0).id() == chain[at + 1].id();
        EVALUATORS.contains(&name) && arguments.len() == 2 && !is_result
    });
    let below_neck =
        outer.get(usize::from(matches!(item.kind, ItemKind::Clause(_)))..).unwrap_or_default();
    let catalogue = match item.kind {
        _ if evaluator.is_some() => Catalogue::Functions,
        ItemKind::Directive(_) if outer.iter().all(is_conjunction) => Catalogue::Directives,
        _ if below_neck.iter().all(|it| is_conjunction(it) || is_in(Catalogue::Control, it)) => {
            Catalogue::Control
        }
        _ => return None,
    };
    let indicator = term.indicator()?;
    let declaration =
        || Catalogue::Predicates.get(&indicator).filter(|_| catalogue == Catalogue::Directives);
    let synopsis = Synopsis::from(catalogue.get(&indicator).or_else(declaration)?);
    Some([vec![Block::Code(synopsis.template(&item.operators))], synopsis.text].concat())
}

/// The subterms of an item that the cursor touches, from the whole term inwards.
fn touched(item: Located<'_>, offset: u32) -> Option<Vec<Subterm<'_>>> {
    let offset = offset.checked_sub(item.offset)?;
    let term = match &item.item.kind {
        ItemKind::Clause(clause) => &clause.term,
        ItemKind::Goal(goal) => &goal.term,
        ItemKind::Directive(term) => term,
        _ => return None,
    };
    let inwards = std::iter::successors(Some(term.root()), |outer| {
        outer.arguments().iter().rev().find(|inner| inner.span().touches(offset))
    });
    Some(inwards.collect())
}
