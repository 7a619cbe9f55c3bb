//! Salvages the head and the goals of an item that has a syntax error.

use super::window::NECKS;
use super::{Lexeme, LexemeClass, lexemes, read_term};
use crate::{Fixity, Operators, Span, Term};

/// What stands between the goals of a body.
const CONNECTIVES: &[&str] = &[",", "|", ";", "->", "*->", "\\+", ".", "%?-"];

/// A part of a broken item that reads as a term by itself.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Fragment {
    /// Where it is in the item. The term's spans count from its start.
    pub span: Span,
    /// What it reads as.
    pub term: Term,
    /// Whether it starts a clause.
    pub is_head: bool,
    /// Whether it is a part of a grammar rule, outside braces.
    pub is_grammar: bool,
    /// Whether brackets had to be closed, so that its last arguments are a guess. Its term then
    /// reaches past its span.
    pub is_guess: bool,
}

/// The fragments of the text of a broken item, in order.
pub fn fragments(text: &str, operators: &Operators) -> Vec<Fragment> {
    let mut tokens = lexemes(text);
    tokens.retain(|it| it.class != LexemeClass::Comment);
    let written = |token: &Lexeme| &text[token.span.range()];
    let is_rule = tokens.iter().any(|it| written(it) == "-->");
    let (mut found, mut start, mut braces) = (Vec::new(), 0, 0_usize);
    while let Some(first) = tokens.get(start) {
        let (length, closers) = measure(&tokens[start..], text, operators);
        match written(first) {
            "{" => braces += 1,
            "}" => braces = braces.saturating_sub(1),
            _ => {}
        }
        if let Some(last) = tokens[start..start + length].last() {
            let span = first.span.cover(last.span);
            let read =
                |gap| read_term(&format!("{}{gap}{closers}", &text[span.range()]), operators);
            let is_guess = !closers.is_empty();
            let term = read("").ok().or_else(|| is_guess.then(|| read(" _").ok())?);
            let (is_head, is_grammar) = (start == 0, is_rule && braces == 0);
            found.extend(term.map(|term| Fragment { span, term, is_head, is_grammar, is_guess }));
        }
        start += length.max(1);
    }
    found
}

/// How many of the tokens make one head or goal, and the brackets that they leave open.
fn measure(tokens: &[Lexeme], text: &str, operators: &Operators) -> (usize, String) {
    let (mut open, mut follows_operand) = (Vec::new(), false);
    let length = tokens.iter().enumerate().position(|(index, token)| {
        let written = &text[token.span.range()];
        let is_operator = |fixity| operators.get(written, fixity).is_some();
        let is_word = matches!(token.class, LexemeClass::Name | LexemeClass::Variable);
        let ends = match written {
            "." => true,
            "(" | "{" if index == 0 => true,
            _ if NECKS.contains(&written) => true,
            _ if !open.is_empty() => false,
            _ if token.class == LexemeClass::Close || CONNECTIVES.contains(&written) => true,
            // A comma is missing.
            _ => {
                is_word
                    && follows_operand
                    && !is_operator(Fixity::Infix)
                    && !is_operator(Fixity::Postfix)
            }
        };
        match written {
            _ if ends => {}
            "(" => open.push(')'),
            "[" => open.push(']'),
            "{" => open.push('}'),
            _ if token.class == LexemeClass::Close => _ = open.pop(),
            _ => {}
        }
        follows_operand = !is_operator(Fixity::Infix) && !is_operator(Fixity::Prefix);
        ends
    });
    (length.unwrap_or(tokens.len()), open.iter().rev().collect())
}
