//! A diagnostic as people read it: with the lines that it is about.

use annotate_snippets::renderer::DecorStyle;
use annotate_snippets::{AnnotationKind, Element, Group, Level, Origin, Renderer, Snippet};
use tilelp_ide::{Diagnostic, Place, Severity, Span};

use crate::output::printable;

/// Places that are further apart than this get excerpts of their own. An excerpt holds all the
/// text between its places, so this keeps its cost apart from the size of the file.
const NEARBY_BYTES: u32 = 4096;

/// The longest excerpt. Past it, as on a very long line, only the places are given.
const EXCERPT_BYTES: usize = 4 * NEARBY_BYTES as usize;

const RENDERER: Renderer = Renderer::styled().decor_style(DecorStyle::Unicode);

struct Mark<'a> {
    place: &'a Place,
    kind: AnnotationKind,
    label: Option<&'a str>,
}

pub(crate) fn render(diagnostic: &Diagnostic) -> String {
    let main = Mark { place: &diagnostic.place, kind: AnnotationKind::Primary, label: None };
    let mut groups = vec![vec![main]];
    for related in &diagnostic.related {
        let (place, label) = (&related.place, Some(related.message.as_str()));
        let mark = Mark { place, kind: AnnotationKind::Context, label };
        match groups.iter_mut().find(|group| are_near(group[0].place, place)) {
            Some(group) => group.push(mark),
            None => groups.push(vec![mark]),
        }
    }
    let level = match diagnostic.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        _ => Level::NOTE.with_name("hint"),
    };
    // The code stands just before the message, so there is no need to say it twice.
    let lead = format!("{}: ", diagnostic.code).replace('-', " ");
    let mut lines = diagnostic.message.strip_prefix(&lead).unwrap_or(&diagnostic.message).lines();
    let report = level
        .primary_title(lines.next().unwrap_or_default())
        .id(diagnostic.code.to_string())
        .elements(groups.iter().flat_map(|marks| excerpt(marks)))
        .elements(lines.map(|line| Level::NOTE.message(printable(line))));
    RENDERER.render(&[report])
}

/// An error that has no place.
pub(crate) fn error(message: &str) -> String {
    RENDERER.render(&[Group::with_title(Level::ERROR.primary_title(message))])
}

/// A warning that has no excerpt.
pub(crate) fn warning(message: &str) -> String {
    RENDERER.render(&[Group::with_title(Level::WARNING.primary_title(message))])
}

fn are_near(one: &Place, other: &Place) -> bool {
    one.document.name() == other.document.name()
        && one.span.start.abs_diff(other.span.start) <= NEARBY_BYTES
}

/// The lines of one document that hold the marks.
fn excerpt<'a>(marks: &[Mark<'a>]) -> Vec<Element<'a>> {
    let document = &marks[0].place.document;
    let text = document.text();
    let clipped = |mark: &Mark<'_>| {
        let Span { start, end } = mark.place.span;
        let end = (end.min(start + NEARBY_BYTES) as usize).min(text.len_bytes());
        Span::new(start.min(end as u32), text.char_to_byte(text.byte_to_char(end)) as u32)
    };
    let all = marks.iter().map(clipped).fold(clipped(&marks[0]), Span::cover);
    let first = document.line(all.start);
    let start = text.line_to_byte(first - 1);
    let end = text.line_to_byte(document.line(all.end));
    if end - start > EXCERPT_BYTES {
        return marks.iter().flat_map(reference).collect();
    }
    // The renderer knows no line that ends in a carriage return alone.
    let source = text.byte_slice(start..end).to_string();
    let source = source.split("\r\n").map(|it| it.replace('\r', "\n")).collect::<Vec<_>>();
    let annotations = marks.iter().map(|mark| {
        let range = clipped(mark).range();
        mark.kind.span(range.start - start..range.end - start).label(mark.label)
    });
    let snippet = Snippet::source(source.join("\r\n")).path(document.name()).line_start(first);
    vec![snippet.annotations(annotations).into()]
}

fn reference<'a>(mark: &Mark<'a>) -> impl Iterator<Item = Element<'a>> + use<'a> {
    let Place { document, span, .. } = mark.place;
    let origin = Origin::path(document.name()).line(document.line(span.start));
    let origin = origin.char_column(document.column(span.start));
    let label = mark.label.map(|label| Level::NOTE.message(printable(label)).into());
    std::iter::once(origin.into()).chain(label)
}
