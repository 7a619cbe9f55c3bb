//! Lays out one clause, directive or goal, and makes sure that it means what it did.

use pretty::Arena;
use tilelp_syntax::{Operators, Shape, Subterm, Term, read_term};

use crate::Untouched;
use crate::body::{is_branching, is_conjunction};
use crate::cursor::{Cursor, Gap, INDENT, Laid};
use crate::term::Form;

const WIDTH: usize = 80;
/// The layout follows the author's line breaks, so one pass may give the next more to follow.
const PASSES: usize = 4;

/// The item that is `written`, with `\n` for its line breaks. Formatting it again changes nothing.
pub(crate) fn format(written: &str, operators: &Operators) -> Result<String, Untouched> {
    let original = read_term(written, operators).map_err(|_| Untouched::Unreadable)?;
    let (mut text, mut term) = (written.to_owned(), original);
    for _ in 0..PASSES {
        let next = render(&text, &term, operators)?;
        if next == text {
            return Ok(text);
        }
        let again = read_term(&next, operators).ok().filter(|again| is_same(&term, again));
        (text, term) = (next, again.ok_or(Untouched::Fragile)?);
    }
    Err(Untouched::Fragile)
}

fn render(text: &str, term: &Term, operators: &Operators) -> Result<String, Untouched> {
    let arena = Arena::new();
    let mut cursor = Cursor::new(&arena, text, operators);
    let doc = cursor.sentence(term.root(), text)? + cursor.full_stop()?;
    cursor.is_done().then(|| doc.pretty(WIDTH).to_string()).ok_or(Untouched::Fragile)
}

impl<'a> Cursor<'a> {
    fn sentence(&mut self, term: Subterm<'_>, text: &str) -> Laid<'a> {
        let is_bare = self.position() == term.span().start;
        match term
            .callable()
            .filter(|_| is_bare)
            .map(|(name, parts)| (name, parts, self.form(term)))
        {
            Some((":-" | "?-", parts, Form::Prefix)) => {
                Ok(self.take()? + self.gap(Gap::Space) + self.term(parts.at(0))?)
            }
            Some((neck @ (":-" | "-->" | "=>"), parts, Form::Infix)) => {
                let (head, body) =
                    (self.term(parts.at(0))? + self.take_after(Gap::Space)?, parts.at(1));
                let is_one_goal = !is_conjunction(body) && !is_branching(body);
                let is_one_line = !text.contains(['\r', '\n']);
                let gap = self.gap(if is_one_goal && is_one_line { Gap::Line } else { Gap::Break });
                Ok(head + (gap + self.body(body, neck != "-->")?).nest(INDENT).group())
            }
            _ => self.term(term),
        }
    }

    fn full_stop(&mut self) -> Laid<'a> {
        let stands_alone = |c: char| c.is_alphanumeric() || ")]}'\"`!_".contains(c);
        let is_tight = self.last().ends_with(stands_alone) || !self.is_apart(0);
        Ok(self.take_after(if is_tight { Gap::Tight } else { Gap::Space })?.nest(INDENT))
    }
}

/// Whether two terms differ in nothing but their places.
fn is_same(one: &Term, other: &Term) -> bool {
    let is_alike = |(a, b): (Subterm<'_>, Subterm<'_>)| match (a.shape(), b.shape()) {
        (Shape::Variable(a), Shape::Variable(b)) => a == b,
        (Shape::Atom(a), Shape::Atom(b)) | (Shape::String(a), Shape::String(b)) => a == b,
        (Shape::Nil, Shape::Nil) => true,
        (Shape::Integer(a), Shape::Integer(b)) => a == b,
        (Shape::BigInteger(a), Shape::BigInteger(b)) => a == b,
        (Shape::Float(a), Shape::Float(b)) => a.to_bits() == b.to_bits(),
        (Shape::Compound(f, a), Shape::Compound(g, b)) => f == g && a.len() == b.len(),
        _ => false,
    };
    one.root().descendants().zip(other.root().descendants()).all(is_alike)
}
