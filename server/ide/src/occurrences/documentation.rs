//! The heads in PlDoc comments, such as `%! name(+A, -B) is det.` and `%% name(-A)// is det.`

use tilelp_engine::{Namespaces, Usage};
use tilelp_syntax::{Indicator, LexemeClass, Span, lexemes};

use super::{File, Occurrence};

const DETERMINISMS: [&str; 6] = ["det", "semidet", "nondet", "multi", "failure", "undefined"];

/// Those between the items that touch `span`.
pub(super) fn heads(file: File<'_>, span: Span, namespaces: &Namespaces<'_>) -> Vec<Occurrence> {
    let (document, mut found) = (&file.member.document, Vec::new());
    for (next, gap) in file.gaps(span) {
        for (offset, text) in declarations(&document.slice(gap)) {
            let Some((indicator, name, whole)) = read(&text) else { continue };
            found.push(Occurrence {
                predicate: namespaces.of_item(next).resolve(&indicator),
                usage: Usage::Documentation,
                name: name.shifted(gap.start + offset),
                span: whole.shifted(gap.start + offset),
                item: None,
                is_guess: false,
            });
        }
    }
    found
}

/// Whether a line of a comment is marked as a head.
pub(crate) fn is_declaration(line: &str) -> bool {
    ["%!", "%% ", "%%\t"].iter().any(|mark| line.starts_with(mark))
}

/// Each head's lines with their marks blanked, and where they start.
pub(crate) fn declarations(comments: &str) -> Vec<(u32, String)> {
    let (mut found, mut offset, mut depth) = (Vec::<(u32, String)>::new(), 0, 0);
    for line in comments.split_inclusive(['\n', '\r']) {
        let is_marked = is_declaration(line);
        let text = if is_marked { format!("  {}", &line[2..]) } else { line.into() };
        match found.last_mut().filter(|_| depth > 0) {
            Some((_, head)) if is_marked || line == "\n" => head.push_str(&text),
            _ if is_marked => {
                found.push((offset, text));
                depth = 0;
            }
            _ => depth = 0,
        }
        if is_marked {
            depth += line.matches('(').count() as isize - line.matches(')').count() as isize;
        }
        offset += line.len() as u32;
    }
    found
}

/// The predicate, its name and its whole head. Modes such as `?List:list` are no terms under the
/// file's operators, so only the commas are counted.
pub(crate) fn read(text: &str) -> Option<(Indicator, Span, Span)> {
    let tokens = lexemes(text);
    let written = |index: usize| tokens.get(index).map_or("", |it| &text[it.span.range()]);
    let first = if written(1) == ":" { 2 } else { 0 };
    let name = *tokens.get(first)?;
    let (mut last, mut arity) = (first, 0);
    if text[name.span.end as usize..].starts_with('(') {
        let mut depth = 0;
        arity = usize::from(written(first + 2) != ")");
        last = (first + 1..tokens.len()).find(|&index| {
            depth += i32::from(tokens[index].class == LexemeClass::Open);
            depth -= i32::from(tokens[index].class == LexemeClass::Close);
            arity += usize::from(depth == 1 && written(index) == ",");
            depth == 0
        })?;
    }
    let is_nonterminal = written(last + 1).starts_with("//");
    // After anything else, the line is prose.
    let ends = matches!(written(last + 1), "" | ".")
        || is_nonterminal
        || written(last + 1) == "is" && (last > first || DETERMINISMS.contains(&written(last + 2)));
    let is_word = name.name(text)?.starts_with(char::is_alphabetic) || last > first;
    let indicator = Indicator::new(name.name(text)?, arity + if is_nonterminal { 2 } else { 0 });
    (ends && is_word).then(|| (indicator, name.span, name.span.cover(tokens[last].span)))
}
