//! The values that a goal's answers give to one of its variables.

use tilelp_syntax::{Printer, Shape};

use crate::analysis::Run;
use crate::wording::counted;
use crate::{Answer, Block, Hover};

/// The most bytes of one value.
const VALUE_BYTES: usize = 600;

/// Nothing, unless the cursor touches a named variable and there is an answer.
pub(super) fn describe(run: &Run, offset: u32) -> Option<Hover> {
    let (goal, item) = (run.goal(), run.goal().item()?);
    let (name, span) = goal.term().nodes().find_map(|node| {
        let Shape::Variable(variable) = node.shape() else { return None };
        let span = item.place(node.span());
        span.touches(offset).then(|| (&goal.term().variables()[variable.index()], span))
    })?;
    let printer = Printer::new(goal.operators()).spaced().limit(VALUE_BYTES);
    let value = |answer: &Answer| {
        let (_, value) = answer.values().find(|(it, _)| *it == name.as_str())?;
        Some(match value.shape() {
            _ if let Some(constrained) = answer.constraints_on(value, VALUE_BYTES) => {
                constrained.text
            }
            Shape::Variable(_) => format!("{} % unbound", printer.print(value)),
            _ => printer.print(value),
        })
    };
    let values: Vec<_> = run.answers().iter().map(value).collect::<Option<_>>()?;
    let answers = counted(values.len(), "answer");
    let heading = match (values.len(), run.solution().is_some_and(|it| it.is_complete())) {
        (0, _) => return None,
        (1, true) => format!("{name}, in the only answer:"),
        (_, true) => format!("{name}, in all {answers}:"),
        (_, false) => format!("{name}, in the {answers} found so far:"),
    };
    Some(Hover { span, blocks: vec![Block::Prose(heading), Block::Code(values.join("\n"))] })
}
