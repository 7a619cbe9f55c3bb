//! The whole account of a goal: its answers, or the reasoning that shows that it has none.

use tilelp_engine::Countermodel;

use crate::solution::End;
use crate::wording::counted;
use crate::{Answer, Block, MOST_ANSWERS, PinStatus, Solution};

/// The most bytes of one value.
const VALUE_BYTES: usize = 600;

/// The most lines of output or of a model.
const LINES: usize = 40;

/// The most entries of one table of a model.
const ENTRIES: usize = 16;

/// The most bytes of output.
const OUTPUT_BYTES: usize = 4000;

impl Solution {
    /// Sentences on the answers that may have no solution, and on those that Prolog would not find.
    pub fn remark(&self) -> Option<String> {
        remarks(self.answers()).reduce(|first, second| format!("{first}\n{second}"))
    }

    pub(crate) fn why_prolog_loops(&self) -> Option<String> {
        let why = self.goal().snapshot().render(&self.facts().cycle.as_ref()?.sentence);
        Some(format!("Prolog never ends on this goal: {why}"))
    }

    /// All that is known of the goal, for people.
    pub fn account(&self) -> Vec<Block> {
        let facts = self.facts();
        let snapshot = self.goal().snapshot();
        let mut blocks = match &facts.end {
            _ if facts.answers.is_empty() => Vec::new(),
            End::Complete => answers(&facts.answers, true, ", and no more"),
            End::NotAsked => answers(&facts.answers, false, "; there may be more"),
            _ => answers(&facts.answers, false, ""),
        };
        let then = |first: &str, later: &str, what: &str| {
            Block::Prose(format!(
                "{}: {what}",
                if facts.answers.is_empty() { first } else { later }
            ))
        };
        blocks.extend(self.error().map(|it| then("Error", "Then an error", &it.message)));
        blocks.extend(
            self.stop().map(|it| then("Unknown", "Whether there are more is unknown", &it)),
        );
        if let End::NoAnswer(refusal, why) = &facts.end {
            let sentence = snapshot.render(&why.sentence);
            blocks.push(Block::Prose(format!("No answer: {sentence}")));
            let steps = why.account.iter().map(|step| snapshot.render(step));
            let steps = steps.filter(|step| *step != sentence);
            blocks.extend(steps.map(|step| Block::Prose(format!("• {step}"))));
            blocks.extend(why.pullback.clone().map(Block::Prose));
            blocks.extend(refusal.countermodel().into_iter().flat_map(countermodel));
            let by_size = |argument| Block::Prose(format!("Proof by term sizes: {argument}."));
            blocks.extend(refusal.size_argument().map(by_size));
        }
        blocks.extend(self.why_prolog_loops().map(Block::Prose));
        if !facts.output.is_empty() {
            let shown = &facts.output[..facts.output.floor_char_boundary(OUTPUT_BYTES)];
            let cut = (shown.len() < facts.output.len()).then_some("…");
            blocks.push(Block::Prose("Output:".into()));
            blocks.push(Block::Figure(first_lines(shown.lines().chain(cut))));
        }
        blocks.extend(self.pin().map(|status| {
            Block::Prose(match status {
                PinStatus::Passed => "The pinned answers hold.".into(),
                PinStatus::Failed(why) => format!("The pinned answers do not hold: {why}."),
                PinStatus::Unknown(why) => format!("The pinned answers are unchecked: {why}."),
            })
        }));
        blocks
    }
}

/// How many answers there are, with `remark` after the number, and then the answers.
pub(crate) fn answers(answers: &[Answer], complete: bool, remark: &str) -> Vec<Block> {
    let lines = answers.iter().enumerate().map(|(index, answer)| {
        let end = if complete && index + 1 == answers.len() { "." } else { " ;" };
        answer.top_level(VALUE_BYTES).text + end
    });
    let mut blocks = vec![
        Block::Prose(format!("Found {}{remark}.", counted(answers.len(), "answer"))),
        Block::Code(first(lines.chain((!complete).then(|| "…".into())), MOST_ANSWERS, "\n")),
    ];
    blocks.extend(remarks(answers).map(Block::Prose));
    blocks
}

fn remarks(answers: &[Answer]) -> impl Iterator<Item = String> {
    unsettled(answers).into_iter().chain(missed_by_prolog(answers))
}

fn unsettled(answers: &[Answer]) -> Option<String> {
    let open = (1..).zip(answers).filter(|(_, answer)| !answer.is_satisfiable());
    let numbers: Vec<String> = open.map(|(number, _): (usize, _)| number.to_string()).collect();
    let which = match numbers.len() {
        0 => return None,
        1 if answers.len() == 1 => "this answer leaves".into(),
        1 => format!("answer {} leaves", numbers[0]),
        all if all == answers.len() => "these answers leave".into(),
        _ => format!("answers {} leave", first(numbers.into_iter(), ENTRIES, ", ")),
    };
    Some(format!("The constraints that {which} are not known to be satisfiable."))
}

fn missed_by_prolog(answers: &[Answer]) -> Option<String> {
    let first = answers.iter().position(|answer| !answer.prolog_finds_it())?;
    let which = match first {
        0 if answers.len() == 1 => "this answer".into(),
        0 => "these answers".into(),
        1 => "any answer after the first".into(),
        _ => format!("any answer after the first {first}"),
    };
    let method = answers[first].method().to_string().replace('-', " ");
    Some(format!("Prolog would not find {which}; {method} does."))
}

fn countermodel(model: &Countermodel) -> [Block; 2] {
    let size = model.size();
    let functions = model.functions().map(|(symbol, table)| {
        let entries = table.iter().enumerate().map(|(mut cell, value)| {
            let mut arguments = vec![0; symbol.arity()];
            for argument in arguments.iter_mut().rev() {
                (*argument, cell) = ((cell % size) as u8, cell / size);
            }
            format!("{} ↦ #{value}", application(&symbol.name(), &arguments))
        });
        first_entries(entries)
    });
    let relations = model.relations().iter().map(|relation| {
        let name = tilelp_syntax::quote(&relation.predicate().name);
        match first_entries(relation.tuples().map(|tuple| application(&name, &tuple))) {
            none if none.is_empty() => format!("never   {}", relation.predicate()),
            tuples => format!("holds   {tuples}"),
        }
    });
    let elements = match size {
        1 => "the one element #0".into(),
        2 => "#0 or #1".into(),
        _ => format!("one of #0 to #{}", size - 1),
    };
    let summary = format!(
        "Proof by a countermodel: read each term as {elements}, by the table below. \
         Then every clause is true and the goal is false."
    );
    [Block::Prose(summary), Block::Figure(first_lines(functions.chain(relations)))]
}

/// Elements are marked, to tell them from the numbers in the program.
fn application(name: &str, arguments: &[u8]) -> String {
    let arguments: Vec<_> = arguments.iter().map(|element| format!("#{element}")).collect();
    match (name, arguments.as_slice()) {
        (_, []) => name.into(),
        ("'[|]'" | tilelp_syntax::LIST, [head, tail]) => format!("[{head}|{tail}]"),
        _ => format!("{name}({})", arguments.join(", ")),
    }
}

fn first_entries(entries: impl Iterator<Item = String>) -> String {
    first(entries, ENTRIES, "   ")
}

fn first_lines(lines: impl Iterator<Item = impl AsRef<str>>) -> String {
    first(lines, LINES, "\n")
}

/// Joins at most `limit` of the parts, and marks the cut.
fn first(mut parts: impl Iterator<Item = impl AsRef<str>>, limit: usize, gap: &str) -> String {
    let mut shown: Vec<_> = parts.by_ref().take(limit).map(|it| it.as_ref().to_owned()).collect();
    shown.extend(parts.next().map(|_| "…".into()));
    shown.join(gap)
}
