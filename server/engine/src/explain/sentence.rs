//! Text that mentions lines of the file, which only the caller can count.

use tilelp_syntax::Span;

/// A phrase for people, without a capital or a full stop.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Sentence(Vec<Part>);

#[derive(Clone, Debug, PartialEq, Eq)]
enum Part {
    Text(String),
    /// The lines of these offsets, in brackets.
    Lines(Vec<u32>),
}

/// A place in the file that bears on a diagnostic.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Related {
    /// Where it is.
    pub span: Span,
    /// What happens there.
    pub message: String,
}

impl Sentence {
    /// The text, given the line, from 1, of each byte offset.
    pub fn render<Line: ToString>(&self, line_of: impl Fn(u32) -> Line) -> String {
        let render = |part: &Part| match part {
            Part::Text(text) => text.clone(),
            Part::Lines(offsets) => {
                let mut lines: Vec<_> = offsets.iter().map(|&it| line_of(it).to_string()).collect();
                lines.dedup();
                // `2 of a.pl, 3 of a.pl` says the file once.
                for at in 1..lines.len() {
                    if let Some((number, file)) = lines[at - 1].split_once(' ')
                        && lines[at].split_once(' ').is_some_and(|(_, next)| next == file)
                    {
                        lines[at - 1] = number.into();
                    }
                }
                match &lines[..] {
                    [] => String::new(),
                    [line] => format!(" (line {line})"),
                    _ => format!(" (lines {})", lines.join(", ")),
                }
            }
        };
        self.0.iter().map(render).collect()
    }

    /// Moves each place that it names, and those that are `related` to it.
    pub fn relocate(&mut self, related: &mut [Related], follow: &impl Fn(Span) -> Span) {
        related.iter_mut().for_each(|it| it.span = follow(it.span));
        for part in &mut self.0 {
            if let Part::Lines(offsets) = part {
                offsets.iter_mut().for_each(|it| *it = follow(Span::new(*it, *it)).start);
            }
        }
    }

    pub(crate) fn new(text: impl Into<String>) -> Self {
        Self::default().then(text)
    }

    pub(crate) fn then(mut self, text: impl Into<String>) -> Self {
        self.0.push(Part::Text(text.into()));
        self
    }

    pub(crate) fn at(mut self, places: impl IntoIterator<Item = Span>) -> Self {
        self.0.push(Part::Lines(places.into_iter().map(|span| span.start).collect()));
        self
    }

    pub(crate) fn join(mut self, other: Self) -> Self {
        self.0.extend(other.0);
        self
    }
}

impl Related {
    pub(crate) fn at(place: Option<Span>, message: impl Into<String>) -> Option<Self> {
        place.map(|span| Self { span, message: message.into() })
    }
}

/// `a`, `a or b`, `a, b or c`.
pub(super) fn listed(items: &[String], conjunction: &str) -> String {
    match items {
        [others @ .., last] if !others.is_empty() => {
            format!("{} {conjunction} {last}", others.join(", "))
        }
        _ => items.concat(),
    }
}
