//! Reads terms in prefix form, with lists, so that a test can be written as a clause.

use std::iter::Peekable;
use std::vec::IntoIter;

use tilelp_tiles::{NodeId, Rule, Sort, Symbol, Tile, Tuple, TupleBuilder};

/// The tuple of the terms in `text`, over its variables by first occurrence.
pub(crate) fn terms(text: &str) -> Tuple {
    let mut reader = Reader::new(text);
    let roots = reader.row(Sort::Term);
    reader.builder.tuple(&roots).unwrap()
}

/// The tile of a clause. The control constructs are `;`, `->`, `\+` and `!`; `and` is `∧`.
pub(crate) fn clause(text: &str) -> Tile {
    rule("c", text).tile().unwrap()
}

/// The tuple of the goals in `text`.
pub(crate) fn goals(text: &str) -> Tuple {
    let mut reader = Reader::new(text);
    let roots = reader.row(Sort::Goal);
    reader.builder.tuple(&roots).unwrap()
}

pub(crate) fn rule(label: &str, text: &str) -> Rule {
    let mut reader = Reader::new(text);
    let name = reader.tokens.next().unwrap();
    let arguments = reader.arguments(Sort::Term);
    let goals = if reader.eat(":-") { reader.row(Sort::Goal) } else { Vec::new() };
    let builder = &mut reader.builder;
    let body = conjunction(builder, &goals);
    let predicate = Symbol::predicate(name, arguments.len());
    let (arguments, body) = (builder.tuple(&arguments).unwrap(), builder.tuple(&[body]).unwrap());
    let tile = Tile::clause(predicate.clone(), &arguments, &body).unwrap();
    let rule = Rule::clause(label, predicate, arguments, body).unwrap();
    assert_eq!(rule.tile().unwrap(), tile);
    rule
}

pub(crate) fn conjunction(builder: &mut TupleBuilder, goals: &[NodeId]) -> NodeId {
    let and = |rest, first| builder.apply(Symbol::conjunction(), &[first, rest]).unwrap();
    let body = goals.iter().copied().rev().reduce(and);
    body.unwrap_or_else(|| builder.apply(Symbol::empty_goal(), &[]).unwrap())
}

struct Reader<'a> {
    tokens: Peekable<IntoIter<&'a str>>,
    variables: Vec<&'a str>,
    builder: TupleBuilder,
}

impl<'a> Reader<'a> {
    fn new(text: &'a str) -> Self {
        let punctuation = ['(', ')', '[', ']', ',', '|', ' '];
        let tokens: Vec<&str> = text
            .split_inclusive(punctuation)
            .flat_map(|piece| {
                <[_; 2]>::from(piece.split_at(piece.trim_end_matches(punctuation).len()))
            })
            .filter(|token| !token.trim().is_empty())
            .collect();
        let mut variables = Vec::new();
        for &token in &tokens {
            if token.starts_with(char::is_uppercase) && !variables.contains(&token) {
                variables.push(token);
            }
        }
        let builder = TupleBuilder::new(variables.len());
        Self { tokens: tokens.into_iter().peekable(), variables, builder }
    }

    fn eat(&mut self, token: &str) -> bool {
        self.tokens.next_if_eq(&token).is_some()
    }

    fn row(&mut self, sort: Sort) -> Vec<NodeId> {
        let mut row = vec![self.term(sort)];
        while self.eat(",") {
            row.push(self.term(sort));
        }
        row
    }

    fn arguments(&mut self, sort: Sort) -> Vec<NodeId> {
        if !self.eat("(") {
            return Vec::new();
        }
        let arguments = self.row(sort);
        assert!(self.eat(")"));
        arguments
    }

    fn term(&mut self, sort: Sort) -> NodeId {
        let name = self.tokens.next().unwrap();
        if let Some(index) = self.variables.iter().position(|&variable| variable == name) {
            return self.builder.variable(index).unwrap();
        }
        if name == "[" {
            return self.list();
        }
        let is_control = matches!(name, ";" | "->" | r"\+" | "!" | "and");
        let arguments = self.arguments(if is_control { sort } else { Sort::Term });
        let symbol = match sort {
            Sort::Term => Symbol::function(name, arguments.len()),
            Sort::Goal if name == "and" => Symbol::conjunction(),
            Sort::Goal if is_control => Symbol::control(name, vec![sort; arguments.len()]),
            Sort::Goal => Symbol::predicate(name, arguments.len()),
        };
        self.builder.apply(symbol, &arguments).unwrap()
    }

    fn list(&mut self) -> NodeId {
        let elements =
            if self.tokens.peek() == Some(&"]") { Vec::new() } else { self.row(Sort::Term) };
        let tail = if self.eat("|") {
            self.term(Sort::Term)
        } else {
            self.builder.apply(Symbol::function("[]", 0), &[]).unwrap()
        };
        assert!(self.eat("]"));
        elements.into_iter().rfold(tail, |tail, head| {
            self.builder.apply(Symbol::function("[|]", 2), &[head, tail]).unwrap()
        })
    }
}
