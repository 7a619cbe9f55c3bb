//! From the text of an arrow to its tree. `⊗` binds tighter than `;`.

use std::ops::Range;

use super::{ParseError, Scope};
use crate::{Arrow, MAX_DEPTH, MAX_SIZE, Symbol};

pub(super) struct Expression {
    pub(super) shape: Shape,
    pub(super) span: Range<usize>,
    /// How many wires it gives.
    pub(super) wires: usize,
}

pub(super) enum Shape {
    Identity,
    /// What a name may mean: at least one arrow.
    OneOf(Vec<Arrow>),
    Sequence(Vec<Expression>),
    Parallel(Vec<Expression>),
}

pub(super) fn has_paper_signs(text: &str) -> bool {
    text.contains(|c| "⊗∇γ∧□".contains(c) || is_subscript(c))
}

pub(super) fn read(
    text: &str,
    scope: &Scope<'_>,
    is_paper: bool,
) -> Result<Expression, ParseError> {
    let mut reader = Reader { text, at: 0, scope, is_paper };
    let whole = reader.sequence(0)?;
    if reader.rest().is_empty() { Ok(whole) } else { Err(reader.expected("`;`, `*` or the end")) }
}

struct Reader<'a> {
    text: &'a str,
    at: usize,
    scope: &'a Scope<'a>,
    /// In the paper's notation, `dup` and its like are free to be the program's symbols.
    is_paper: bool,
}

impl<'a> Reader<'a> {
    /// The text from the next token on.
    fn rest(&mut self) -> &'a str {
        let rest = self.text[self.at..].trim_start();
        self.at = self.text.len() - rest.len();
        rest
    }

    fn eat(&mut self, tokens: &[char]) -> bool {
        let next = self.rest().chars().next().filter(|it| tokens.contains(it));
        self.at += next.map_or(0, char::len_utf8);
        next.is_some()
    }

    fn expected(&mut self, what: &str) -> ParseError {
        let length = token_length(self.rest());
        ParseError { span: self.at..self.at + length, message: format!("expected {what}") }
    }

    fn sequence(&mut self, depth: usize) -> Result<Expression, ParseError> {
        let mut layers = Vec::new();
        loop {
            let mut factors = vec![self.operand(depth)?];
            while self.eat(&['*', '⊗']) {
                factors.push(self.operand(depth)?);
            }
            let wires = factors.iter().map(|it| it.wires).fold(0, usize::saturating_add);
            layers.push(join(factors, Shape::Parallel, wires));
            if !self.eat(&[';']) {
                return Ok(join(layers, Shape::Sequence, wires));
            }
        }
    }

    fn operand(&mut self, depth: usize) -> Result<Expression, ParseError> {
        let (rest, start) = (self.rest(), self.at);
        if rest.is_empty() || rest.starts_with([')', ';', '⊗']) {
            return Err(self.expected("an arrow"));
        }
        if !self.eat(&['(']) {
            return self.name(&rest[..token_length(rest)]);
        }
        if depth == MAX_DEPTH {
            let message = format!("brackets nest more than {MAX_DEPTH} deep");
            return Err(ParseError { span: start..self.at, message });
        }
        let inner = self.sequence(depth + 1)?;
        if !self.eat(&[')']) {
            return Err(self.expected("`;`, `*` or `)`"));
        }
        Ok(Expression { span: start..self.at, ..inner })
    }

    fn name(&mut self, name: &str) -> Result<Expression, ParseError> {
        let start = self.at;
        self.at += name.len();
        let arity = self.text[self.at..].strip_prefix('/').and_then(|rest| {
            let digits = &rest[..prefix(rest, |c| c.is_ascii_digit())];
            Some((digits.parse::<usize>().ok()?, digits.len()))
        });
        self.at += arity.map_or(0, |(_, digits)| 1 + digits);
        let span = start..self.at;

        let unquoted = name.strip_prefix('\'').and_then(|it| it.strip_suffix('\''));
        let own = [Some(name), unquoted].into_iter().filter_map(|it| self.scope.get(it?)).flatten();
        let own = own.filter(|it| arity.is_none_or(|(arity, _)| it.arity() == arity));
        let mut own: Vec<Arrow> = own.map(|&it| Arrow::symbol(it.clone())).collect();

        let yields =
            |it: &Arrow| name == "!" || self.is_paper && name.is_ascii() && it.target().len() != 1;
        let notation =
            notation(name).filter(|it| arity.is_none() && (own.is_empty() || !yields(it)));
        let (shape, wires) = match notation {
            Some(arrow) if arrow.is_identity() => (Shape::Identity, arrow.target().len()),
            // The sorts tell `empty` and `and` from terms of those names.
            Some(arrow) if arrow.target().len() == 1 => {
                own.insert(0, arrow);
                (Shape::OneOf(own), 1)
            }
            Some(arrow) => (Shape::OneOf(vec![arrow.clone()]), arrow.target().len()),
            None if !own.is_empty() => (Shape::OneOf(own), 1),
            None => {
                let message = format!("there is no symbol {}", &self.text[span.clone()]);
                return Err(ParseError { span, message });
            }
        };
        Ok(Expression { shape, span, wires })
    }
}

fn join(
    mut parts: Vec<Expression>,
    shape: fn(Vec<Expression>) -> Shape,
    wires: usize,
) -> Expression {
    if parts.len() == 1 {
        return parts.remove(0);
    }
    Expression {
        span: parts[0].span.start..parts[parts.len() - 1].span.end,
        shape: shape(parts),
        wires,
    }
}

/// The wiring or the connective that `name` spells.
fn notation(name: &str) -> Option<Arrow> {
    let (stem, indices) = name.split_at(prefix(name, |c| !c.is_ascii_digit() && !is_subscript(c)));
    let digit =
        |c: char| if is_subscript(c) { Some(c as u32 - '₀' as u32) } else { c.to_digit(10) };
    let index = |text: &str| {
        let push = |n: usize, c| Some(10 * n + digit(c)? as usize).filter(|&n| n <= MAX_SIZE);
        text.chars().try_fold(0, push).filter(|_| !text.is_empty())
    };
    let indices: Vec<usize> = match indices {
        "" => Vec::new(),
        _ => indices.split([',', '_']).map(index).collect::<Option<_>>()?,
    };
    let one = indices.first().copied().unwrap_or(1);
    Some(match (stem, &indices[..]) {
        ("id", [] | [_]) => Arrow::id(one),
        ("dup" | "∇", [] | [_]) => Arrow::dup(one),
        ("drop" | "!", [] | [_]) => Arrow::drop(one),
        ("swap" | "γ", []) => Arrow::swap(1, 1),
        ("swap" | "γ", &[m, n]) => Arrow::swap(m, n),
        ("and" | "∧", []) => Arrow::conjunction(2),
        ("and" | "∧", &[n @ 2..=MOST_CONJUNCTS]) => Arrow::conjunction(n),
        ("empty" | "□", []) => Arrow::symbol(Symbol::empty_goal()),
        _ => return None,
    })
}

/// `∧ₙ` is spelt out in about four parts a goal.
const MOST_CONJUNCTS: usize = MAX_SIZE / 4;

fn token_length(text: &str) -> usize {
    let Some(first) = text.chars().next() else { return 0 };
    let after = &text[first.len_utf8()..];
    let is_graphic = |c| r"+-*/\^<>=~:.?@#&$".contains(c);
    if let Some(solo) = ["[|]", "[]", "{}"].into_iter().find(|it| text.starts_with(it)) {
        return solo.len();
    }
    first.len_utf8()
        + match first {
            '\'' | '"' => {
                let mut is_escaped = false;
                let open = prefix(after, |c| {
                    let goes_on = is_escaped || c != first;
                    is_escaped = !is_escaped && c == '\\';
                    goes_on
                });
                after.len().min(open + 1)
            }
            '-' | '0'..='9'
                if text.trim_start_matches('-').starts_with(|c: char| c.is_ascii_digit()) =>
            {
                let mut last = first;
                prefix(after, |c| {
                    let is_exponent = std::mem::replace(&mut last, c) == 'e';
                    c.is_ascii_alphanumeric() || c == '.' || is_exponent && "+-".contains(c)
                })
            }
            'γ' | '∇' | '!' | '∧' if !after.starts_with(char::is_alphabetic) => {
                prefix(after, |c| c.is_numeric() || c == ',' || c == '_')
            }
            _ if first.is_alphanumeric() => prefix(after, |c| c.is_alphanumeric() || c == '_'),
            _ if is_graphic(first) => {
                let run = prefix(after, is_graphic);
                let has_arity =
                    after[..run].ends_with('/') && after[run..].starts_with(char::is_numeric);
                run - usize::from(has_arity)
            }
            _ => 0,
        }
}

/// The length of the longest prefix whose characters are all `wanted`.
fn prefix(text: &str, mut wanted: impl FnMut(char) -> bool) -> usize {
    text.find(|c| !wanted(c)).unwrap_or(text.len())
}

fn is_subscript(c: char) -> bool {
    ('₀'..='₉').contains(&c)
}
