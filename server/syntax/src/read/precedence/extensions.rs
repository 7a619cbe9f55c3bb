//! SWI-Prolog's additions to the standard's terms: dicts, their functional notation,
//! quasi-quotations, rational numbers and block operators.

use super::{Bracket, Form, Kind, Operand, Pending, Reader, Result, Token, literal};
use crate::{Fixity, Notation, Operator, Span, Specifier, SyntaxError};

const DOT: Operator = Operator { priority: 100, specifier: Specifier::Yfx };

impl Reader<'_> {
    /// Opens a dict, if the operand that was just read is its tag.
    pub(super) fn dict_after(&mut self, tag: Token) -> Result {
        let opens = |next: Token| next.kind == Kind::Open(Bracket::Curly) && tag.adjoins(next);
        let Some(opener) = self.take_if(opens) else { return Ok(()) };
        let tag = self.last.take().expect("the tag was just read");
        self.open(opener, Bracket::Curly, Form::Dict(tag))
    }

    /// Whether the innermost bracket is a dict in which a key comes next, or is being read.
    pub(super) fn awaits_key(&self) -> bool {
        self.groups.last().is_some_and(|group| {
            matches!(group.form, Form::Dict(_))
                && (self.elements.len() - group.elements).is_multiple_of(2)
        })
    }

    /// Ends the dict whose keys and values are the elements from `first` on, and then `last`.
    pub(super) fn dict(
        &mut self,
        tag: Operand,
        first: usize,
        last: Option<Operand>,
        closer: Token,
    ) -> Result {
        let parts = [tag].into_iter().chain(self.elements.drain(first..)).chain(last);
        let parts: Vec<_> = parts.map(|part| part.id).collect();
        if parts.len().is_multiple_of(2) {
            return Err(self.mistakes.missing_value(closer));
        }
        self.builder.note(Notation::Dict);
        self.add(tag.span.cover(closer.span), |builder, span| {
            builder.compound("dict", &parts, span)
        })
    }

    /// Reads the dot of `Dict.key`, if this is one. After any other term than a variable, a dict
    /// or a key, it is far more likely a full stop that lacks its space.
    pub(super) fn dot(&mut self, token: Token) -> Result<bool> {
        if self.text(token) != "." || self.last.is_none() {
            return Ok(false);
        }
        let before = self.tokens[self.next - 2].kind;
        let follows_dict = before == Kind::Variable
            || (before == Kind::Close(Bracket::Curly) && self.builder.holds(Notation::Dict))
            || self.follows_dot();
        if !follows_dict || !self.tokens.get(self.next).is_some_and(|&key| token.adjoins(key)) {
            return Ok(false);
        }
        let left = self.reduce(DOT.left())?;
        self.builder.note(Notation::Dict);
        self.pending.push(Pending { token, name: ".".into(), operator: DOT, left });
        Ok(true)
    }

    /// Whether the last operator in the innermost bracket is the dot of `Dict.key`.
    pub(super) fn follows_dot(&self) -> bool {
        let own = &self.pending[self.groups.last().map_or(0, |group| group.pending)..];
        own.last().is_some_and(|top| top.name == "." && top.operator == DOT)
    }

    /// Opens the block of `Term[…]` or `Term {…}`, if `[]` or `{}` is a postfix operator.
    pub(super) fn block(&mut self, opener: Token, bracket: Bracket) -> Result<bool> {
        if self.last.is_none() || bracket == Bracket::Round {
            return Ok(false);
        }
        let name = String::from_iter(bracket.pair());
        let Some(operator) = self.context.operators.get(&name, Fixity::Postfix) else {
            return Ok(false);
        };
        let Some(left) = self.reduce(operator.left())? else { return Ok(false) };
        self.open(opener, bracket, Form::Block(left)).map(|()| true)
    }

    /// Applies the block that was just read to the operand before it.
    pub(super) fn apply_block(&mut self, bracket: Bracket, left: Operand) -> Result {
        let block = self.last.expect("the block was just read");
        let name = String::from_iter(bracket.pair());
        self.add(left.span.cover(block.span), |builder, span| {
            builder.compound(name, &[block.id, left.id], span)
        })
    }

    pub(super) fn quasi_quotation(&mut self, token: Token) -> Result {
        let text = self.text(token);
        self.builder.note(Notation::QuasiQuotation);
        self.add(token.span, |builder, span| {
            let text = builder.string(text, span);
            builder.compound("quasi_quotation", &[text], span)
        })
    }

    /// Reads a rational number, which spans `span` with its sign.
    pub(super) fn rational(&mut self, token: Token, sign: i8, span: Span) -> Result {
        let (above, below) = self.text(token).split_once('r').expect("the grammar has an `r`");
        let (above, below) = (literal::integer(above)? * sign, literal::integer(below)?);
        if below.is_zero() {
            return Err(SyntaxError::new(token.span, "expected a denominator above zero"));
        }
        self.builder.note(Notation::Rational);
        self.add(span, |builder, span| {
            let parts = [above, below].map(|part| builder.big_integer(part, span));
            builder.compound("rdiv", &parts, span)
        })
    }
}
