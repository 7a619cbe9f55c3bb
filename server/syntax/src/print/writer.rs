//! Lays a term out as tokens, from a stack of what is still to be written.

use super::{Printer, token};
use crate::{Arguments, Fixity, LIST, Operator, Shape, Subterm};

/// The highest priority of an argument or a list element.
const ARGUMENT: u16 = 999;
/// From this priority up, a spaced printer sets operators apart: `X = Y`, but `M+1`.
const LOOSE: u16 = 700;

pub(super) fn write(printer: Printer<'_>, term: Subterm<'_>) -> String {
    let first = match printer.priority {
        priority @ ..ARGUMENT => Step::Operand(term, priority),
        priority => Step::Term(term, priority),
    };
    let mut writer = Writer { printer, text: String::new(), steps: vec![first], prefix: None };
    while let Some(step) = writer.steps.pop() {
        writer.take(step);
        if writer.text.len() > printer.limit {
            writer.text.truncate(writer.text.floor_char_boundary(printer.limit));
            writer.text.push('…');
            break;
        }
    }
    writer.text
}

/// [`Operator::left`] or [`Operator::right`].
type Side = fn(Operator) -> u16;

enum Step<'a> {
    /// A term, in brackets if it is above this priority.
    Term(Subterm<'a>, u16),
    /// The same beside an operator, where an atom that is an operator needs brackets too.
    Operand(Subterm<'a>, u16),
    /// The arguments from this index on, and the closing bracket.
    Arguments(Arguments<'a>, usize),
    /// What follows an element of a list.
    Tail(Subterm<'a>),
    Infix(&'a str, Operator),
    Postfix(&'a str),
    Close(&'static str),
}

struct Writer<'a> {
    printer: Printer<'a>,
    text: String,
    steps: Vec<Step<'a>>,
    /// The last token, if it is a prefix operator.
    prefix: Option<&'a str>,
}

impl<'a> Writer<'a> {
    fn take(&mut self, step: Step<'a>) {
        match step {
            Step::Term(term, priority) => self.term(term, priority),
            Step::Operand(term, priority) => {
                // The dot is SWI-Prolog's operator on dicts.
                if let Shape::Atom(name) = term.shape()
                    && (name == "." || self.printer.operators.contains(name))
                {
                    self.open("(", ")");
                }
                self.term(term, priority);
            }
            Step::Arguments(arguments, index) if index == arguments.len() => self.token(")"),
            Step::Arguments(arguments, index) => {
                if index > 0 {
                    self.comma();
                }
                self.steps.push(Step::Arguments(arguments, index + 1));
                self.steps.push(Step::Term(arguments.at(index), ARGUMENT));
            }
            Step::Tail(tail) => self.tail(tail),
            Step::Infix(name, operator) => self.infix(name, operator),
            Step::Postfix(name) => self.atom(name),
            Step::Close(bracket) => self.token(bracket),
        }
    }

    fn term(&mut self, term: Subterm<'a>, priority: u16) {
        match term.shape() {
            Shape::Variable(variable) => self.token(&term.term().variables()[variable.index()]),
            Shape::Atom(name) => self.atom(name),
            Shape::Nil => self.token("[]"),
            Shape::Integer(value) => self.token(&value.to_string()),
            Shape::BigInteger(value) => self.token(&value.to_string()),
            Shape::Float(value) => self.token(&token::float(value)),
            Shape::String(text) if self.printer.quoted => self.token(&token::enclose(text, '"')),
            Shape::String(text) => self.token(text),
            Shape::Compound(name, arguments) => self.compound(name, arguments, priority),
        }
    }

    fn compound(&mut self, name: &'a str, arguments: Arguments<'a>, priority: u16) {
        match (name, arguments.len()) {
            (LIST, 2) => {
                self.open("[", "]");
                self.element(arguments.at(0), arguments.at(1));
            }
            ("{}", 1) => {
                self.open("{", "}");
                self.steps.push(Step::Term(arguments.at(0), 1200));
            }
            _ => match self.operator(name, arguments.len()) {
                Some(operator) => {
                    if operator.priority > priority {
                        self.open("(", ")");
                    }
                    self.operation(name, operator, arguments);
                }
                None => {
                    self.atom(name);
                    self.token("(");
                    self.steps.push(Step::Arguments(arguments, 0));
                }
            },
        }
    }

    fn operator(&self, name: &str, arity: usize) -> Option<Operator> {
        let get = |fixity| self.printer.operators.get(name, fixity);
        match arity {
            // Readers differ on whether a name in quotes can act as an operator.
            _ if !token::is_bare(name) && !matches!((name, arity), ("," | "|", 2)) => None,
            1 => get(Fixity::Prefix).or_else(|| get(Fixity::Postfix)),
            2 => get(Fixity::Infix),
            _ => None,
        }
    }

    fn operation(&mut self, name: &'a str, operator: Operator, operands: Arguments<'a>) {
        let left = self.operand(operands.at(0), operator, Operator::left, Operator::right);
        let right = self.operand(
            operands.at(operands.len() - 1),
            operator,
            Operator::right,
            Operator::left,
        );
        match operator.specifier.fixity() {
            Fixity::Prefix => {
                self.atom(name);
                self.prefix = Some(name);
                if self.is_set_apart(name, operator) {
                    self.token(" ");
                }
                self.steps.push(right);
            }
            Fixity::Infix => self.steps.extend([right, Step::Infix(name, operator), left]),
            Fixity::Postfix => {
                self.steps.push(Step::Postfix(name));
                self.steps.push(left);
            }
        }
    }

    /// The step that writes `term` on one `side` of `parent`. Two operators of one priority that
    /// face each other with a `y` could group either way, so the inner one gets brackets.
    fn operand(&self, term: Subterm<'a>, parent: Operator, side: Side, facing: Side) -> Step<'a> {
        let inner = term.callable().and_then(|(name, own)| self.operator(name, own.len()));
        let ambiguous = inner.is_some_and(|inner| facing(inner) == parent.priority);
        Step::Operand(term, if ambiguous { parent.priority - 1 } else { side(parent) })
    }

    fn infix(&mut self, name: &str, operator: Operator) {
        if name == "," {
            return self.comma();
        }
        // A space on one side is matched on the other.
        if self.is_set_apart(name, operator) || self.needs_space(name) {
            self.text.extend([" ", name, " "]);
        } else {
            self.token(name);
        }
    }

    fn is_set_apart(&self, name: &str, operator: Operator) -> bool {
        self.printer.spaced
            && (operator.priority >= LOOSE || name.starts_with(token::is_alphanumeric))
    }

    fn element(&mut self, head: Subterm<'a>, tail: Subterm<'a>) {
        self.steps.extend([Step::Tail(tail), Step::Term(head, ARGUMENT)]);
    }

    fn tail(&mut self, list: Subterm<'a>) {
        if let Some([head, tail]) = list.matches(LIST) {
            self.comma();
            self.element(head, tail);
        } else if !matches!(list.shape(), Shape::Nil) {
            self.token("|");
            self.steps.push(Step::Term(list, ARGUMENT));
        }
    }

    fn open(&mut self, opening: &str, closing: &'static str) {
        self.token(opening);
        self.steps.push(Step::Close(closing));
    }

    fn comma(&mut self) {
        self.token(if self.printer.spaced { ", " } else { "," });
    }

    fn atom(&mut self, name: &str) {
        if self.printer.quoted { self.token(&token::quote(name)) } else { self.token(name) }
    }

    fn token(&mut self, token: &str) {
        if self.needs_space(token) {
            self.text.push(' ');
        }
        self.text.push_str(token);
        self.prefix = None;
    }

    fn needs_space(&self, token: &str) -> bool {
        let (Some(last), Some(next)) = (self.text.chars().next_back(), token.chars().next()) else {
            return false;
        };
        match (self.prefix, next) {
            // Without a space these would be a call, a dict and a negative number.
            (Some(_), '(' | '{') | (Some("-"), '0'..='9') => true,
            _ => token::run_together(last, next),
        }
    }
}
