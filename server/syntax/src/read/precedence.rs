//! Groups a run of tokens into a term by the operators in force (ISO/IEC 13211-1, 6.3).
//!
//! This is a shunting yard with a stack of open brackets, so it does not recurse. Where the
//! standard and SWI-Prolog 9 differ, it follows SWI-Prolog.

mod extensions;

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::mistake::Mistakes;
use super::window::{Bracket, Kind, Token, Window};
use super::{Context, MAX_NESTING, literal};
use crate::{
    DoubleQuotes, Fixity, LIST, NodeId, Operator, Span, SyntaxError, Term, TermBuilder, Variable,
    quote,
};

type Result<T = ()> = std::result::Result<T, SyntaxError>;

/// Reads `tokens`, of which there is at least one and none is a full stop or an aside. The term's
/// spans count from `origin`, and an error's from the start of the window.
pub(super) fn read(
    window: &Window,
    tokens: &[Token],
    context: &Context,
    origin: u32,
) -> Result<Term> {
    let mut reader = Reader {
        window,
        context,
        mistakes: Mistakes { window, operators: &context.operators },
        tokens,
        next: 0,
        origin,
        builder: TermBuilder::default(),
        variables: FxHashMap::default(),
        last: None,
        pending: Vec::new(),
        groups: Vec::new(),
        elements: Vec::new(),
    };
    while let Some(token) = reader.take_if(|_| true) {
        reader.step(token)?;
    }
    if let Some(group) = reader.groups.last() {
        return Err(reader.mistakes.unclosed(group.opener, group.bracket));
    }
    let last = tokens[tokens.len() - 1];
    let root = reader.end_term()?.ok_or_else(|| reader.mistakes.missing_term_after(last))?;
    Ok(reader.builder.finish(root.id))
}

/// A finished term.
#[derive(Clone, Copy)]
struct Operand {
    id: NodeId,
    /// With the brackets that group it.
    span: Span,
    /// Its principal operator and that one's priority, unless it is in brackets.
    principal: Option<(Token, u16)>,
}

/// An operator that waits for its right operand.
struct Pending<'a> {
    token: Token,
    name: Cow<'a, str>,
    operator: Operator,
    /// None for a prefix operator.
    left: Option<Operand>,
}

/// An open bracket.
struct Group<'a> {
    opener: Token,
    bracket: Bracket,
    form: Form<'a>,
    /// Whether it is a list whose `|` has been read.
    has_tail: bool,
    /// Where its own entries start in `Reader::pending`.
    pending: usize,
    /// Where its own entries start in `Reader::elements`.
    elements: usize,
}

/// What stands before an open bracket and belongs to it.
enum Form<'a> {
    Plain,
    /// A functor, and where it starts.
    Arguments(Cow<'a, str>, u32),
    /// A dict's tag.
    Dict(Operand),
    /// The operand of a block operator.
    Block(Operand),
}

struct Reader<'a> {
    window: &'a Window,
    context: &'a Context,
    mistakes: Mistakes<'a>,
    tokens: &'a [Token],
    next: usize,
    origin: u32,
    builder: TermBuilder,
    variables: FxHashMap<&'a str, Variable>,
    /// The operand that was just read; without one, a term must come next.
    last: Option<Operand>,
    pending: Vec<Pending<'a>>,
    groups: Vec<Group<'a>>,
    /// The finished arguments and list elements of the open brackets.
    elements: Vec<Operand>,
}

impl<'a> Reader<'a> {
    fn step(&mut self, token: Token) -> Result {
        let group = self.groups.last();
        let in_list = group.is_some_and(|group| group.bracket == Bracket::Square);
        let in_arguments =
            group.is_some_and(|group| matches!(group.form, Form::Arguments(..) | Form::Dict(_)));
        match token.kind {
            Kind::Close(bracket) => self.close(token, bracket),
            Kind::Open(bracket) if self.block(token, bracket)? => Ok(()),
            Kind::Name if self.awaits_key() && self.text(token) == ":" => self.separate(token),
            Kind::Comma if self.awaits_key() => Err(self.mistakes.missing_value(token)),
            Kind::Name if self.dot(token)? => Ok(()),
            Kind::Comma if in_list || in_arguments => self.separate(token),
            Kind::Bar if in_list => self.separate(token),
            Kind::Comma | Kind::Bar => {
                let is_read = self.operator(token, self.text(token).into())?;
                if is_read { Ok(()) } else { Err(self.mistakes.missing_term_before(token)) }
            }
            Kind::Name => self.name(token, self.text(token).into()),
            Kind::QuotedName => self.name(token, self.literal(token, literal::unquote)?),
            _ => {
                self.mistakes.in_token(token).map_or(Ok(()), Err)?;
                self.expect_term(token)?;
                self.primary(token)
            }
        }
    }

    // Operators

    fn name(&mut self, token: Token, name: Cow<'a, str>) -> Result {
        if self.last.is_none() {
            if let Some(opener) = self.take_arguments(token) {
                return self.open(opener, Bracket::Round, Form::Arguments(name, token.span.start));
            }
            if self.awaits_key() || self.follows_dot() {
                return self.atom(&name, token.span);
            }
            // Quotes that a name does not need keep it from being an operator.
            if token.kind == Kind::QuotedName && quote(&name) == name {
                return self.atom(&name, token.span).and_then(|()| self.dict_after(token));
            }
            let is_number = |next: Token| {
                matches!(
                    next.kind,
                    Kind::Integer | Kind::Float | Kind::Rational | Kind::CharacterCode
                )
            };
            if name == "-"
                && let Some(number) = self.take_if(|next| is_number(next) && token.adjoins(next))
            {
                return self.number(number, Some(token));
            }
            if let Some(operator) = self.context.operators.get(&name, Fixity::Prefix) {
                self.pending.push(Pending { token, name, operator, left: None });
                return Ok(());
            }
        }
        if self.operator(token, name.clone())? {
            return Ok(());
        }
        self.expect_term(token)?;
        self.atom(&name, token.span)?;
        self.dict_after(token)
    }

    /// Reads the token as an infix or a postfix operator, if it can be one here.
    fn operator(&mut self, token: Token, name: Cow<'a, str>) -> Result<bool> {
        for fixity in [Fixity::Infix, Fixity::Postfix] {
            let Some(operator) = self.context.operators.get(&name, fixity) else { continue };
            let Some(left) = self.reduce(operator.left())? else { continue };
            let applied = Pending { token, name, operator, left: Some(left) };
            match fixity {
                Fixity::Infix => self.pending.push(applied),
                _ => self.last = Some(self.apply(applied, None)?),
            }
            return Ok(true);
        }
        Ok(false)
    }

    /// Takes the term that ends here, as far back as operators of at most `priority` reach.
    fn reduce(&mut self, priority: u16) -> Result<Option<Operand>> {
        let Some(mut operand) = self.take_operand(priority)? else { return Ok(None) };
        while let Some(pending) = self.take_pending(|top| top.operator.priority <= priority) {
            operand = self.apply(pending, Some(operand))?;
        }
        Ok(Some(operand))
    }

    fn end_term(&mut self) -> Result<Option<Operand>> {
        self.reduce(u16::MAX)
    }

    /// The last operand. Without one, a last operator below `priority` turns out to have been an
    /// atom, as in `- = X`, or a postfix operator.
    fn take_operand(&mut self, priority: u16) -> Result<Option<Operand>> {
        if self.last.is_some() {
            return Ok(self.last.take());
        }
        let operators = &self.context.operators;
        let as_postfix = |top: &Pending<'_>| operators.get(&top.name, Fixity::Postfix);
        let Some(top) = self.take_pending(|top| {
            top.operator.priority < priority && (top.left.is_none() || as_postfix(top).is_some())
        }) else {
            return Ok(None);
        };
        match top.left.and(as_postfix(&top)) {
            Some(operator) => self.apply(Pending { operator, ..top }, None).map(Some),
            None => self.atom(&top.name, top.token.span).map(|()| self.last.take()),
        }
    }

    fn take_pending(&mut self, wanted: impl FnOnce(&Pending<'a>) -> bool) -> Option<Pending<'a>> {
        let own = self.pending.len() > self.groups.last().map_or(0, |group| group.pending);
        self.pending.pop_if(|top| own && wanted(top))
    }

    fn apply(&mut self, pending: Pending<'a>, right: Option<Operand>) -> Result<Operand> {
        let Pending { token, name, operator, left } = pending;
        let mut span = token.span;
        for (operand, highest) in [(left, operator.left()), (right, operator.right())] {
            let Some(operand) = operand else { continue };
            if let Some((inner, _)) = operand.principal.filter(|&(_, own)| own > highest) {
                return Err(self.mistakes.clash(token, inner));
            }
            span = span.cover(operand.span);
        }
        let relative = self.relative(span);
        let id = match (left, right) {
            (Some(left), Some(right)) => {
                self.builder.compound(name, &[left.id, right.id], relative)
            }
            _ => {
                self.builder.compound(name, left.or(right).map(|only| only.id).as_slice(), relative)
            }
        };
        Ok(Operand { id, span, principal: Some((token, operator.priority)) })
    }

    // Brackets

    /// The `(` that makes `name` a functor.
    fn take_arguments(&mut self, name: Token) -> Option<Token> {
        self.take_if(|next| next.kind == Kind::Open(Bracket::Round) && name.adjoins(next))
    }

    fn open(&mut self, opener: Token, bracket: Bracket, form: Form<'a>) -> Result {
        if self.groups.len() == MAX_NESTING {
            return Err(self.mistakes.too_deep(opener));
        }
        let (pending, elements) = (self.pending.len(), self.elements.len());
        self.groups.push(Group { opener, bracket, form, has_tail: false, pending, elements });
        Ok(())
    }

    /// Ends an argument or a list element at a `,` or a `|`.
    fn separate(&mut self, separator: Token) -> Result {
        let element = self.end_term()?.ok_or_else(|| SyntaxError {
            // The name before it may be meant as a postfix operator.
            hinges_on_operators: self.tokens[self.next - 2].kind.is_name(),
            ..self.mistakes.missing_term_before(separator)
        })?;
        self.elements.push(element);
        let group = self.groups.last_mut().expect("separators stand in brackets");
        if group.has_tail {
            return Err(self.mistakes.after_tail(separator));
        }
        group.has_tail = separator.kind == Kind::Bar;
        Ok(())
    }

    fn close(&mut self, closer: Token, bracket: Bracket) -> Result {
        let innermost = self.groups.last().map(|group| group.bracket);
        if innermost != Some(bracket) {
            return Err(self.mistakes.mismatched(closer, innermost));
        }
        let content = self.end_term()?;
        let group = self.groups.pop().expect("the brackets match");
        let is_empty = self.tokens[self.next - 2].span == group.opener.span;
        let span = group.opener.span.cover(closer.span);
        let operand = if let Form::Block(operand) = group.form { Some(operand) } else { None };
        match (group.form, content, bracket) {
            (Form::Dict(tag), _, _) if content.is_some() || is_empty => {
                self.dict(tag, group.elements, content, closer)
            }
            (Form::Arguments(name, start), _, _) if content.is_some() || is_empty => {
                let arguments = self.elements.drain(group.elements..).chain(content);
                let arguments: Vec<_> = arguments.map(|argument| argument.id).collect();
                let span = Span::new(start, span.end);
                self.add(span, |builder, span| builder.compound(name, &arguments, span))
            }
            (_, Some(content), Bracket::Round) => self.add(span, |_, _| content.id),
            (_, Some(content), Bracket::Curly) => {
                self.add(span, |builder, span| builder.compound("{}", &[content.id], span))
            }
            (_, Some(content), Bracket::Square) => {
                let tail = if group.has_tail {
                    content.id
                } else {
                    self.elements.push(content);
                    self.builder.nil(self.relative(closer.span))
                };
                self.list(group.elements, tail, span)
            }
            (_, None, Bracket::Square | Bracket::Curly) if is_empty => {
                let name = if bracket == Bracket::Square { "[]" } else { "{}" };
                match operand.is_none().then(|| self.take_arguments(closer)).flatten() {
                    Some(opener) => {
                        self.open(opener, Bracket::Round, Form::Arguments(name.into(), span.start))
                    }
                    None if bracket == Bracket::Square => self.add(span, TermBuilder::nil),
                    None => self.atom(name, span),
                }
            }
            (_, None, _) => Err(self.mistakes.missing_term_before(closer)),
        }?;
        operand.map_or(Ok(()), |operand| self.apply_block(bracket, operand))
    }

    /// The list of the elements from `first` on. An inner cell spans from its element to the `]`.
    fn list(&mut self, first: usize, mut tail: NodeId, span: Span) -> Result {
        for index in (first..self.elements.len()).rev() {
            let element = self.elements[index];
            let start = if index == first { span.start } else { element.span.start };
            let cell = self.relative(Span::new(start, span.end));
            tail = self.builder.compound(LIST, &[element.id, tail], cell);
        }
        self.elements.truncate(first);
        self.add(span, |_, _| tail)
    }

    // Operands

    fn expect_term(&self, token: Token) -> Result {
        if self.last.is_none() {
            return Ok(());
        }
        let inside = self.groups.last().map(|group| group.bracket);
        Err(self.mistakes.missing_operator(&self.tokens[..self.next - 1], token, inside))
    }

    fn primary(&mut self, token: Token) -> Result {
        match token.kind {
            Kind::Open(bracket) => self.open(token, bracket, Form::Plain),
            Kind::Variable => {
                let name = self.text(token);
                let variable = match name {
                    "_" => self.builder.declare(name),
                    _ => *self.variables.entry(name).or_insert_with(|| self.builder.declare(name)),
                };
                self.add(token.span, |builder, span| builder.variable(variable, span))?;
                self.dict_after(token)
            }
            Kind::QuasiQuotation => self.quasi_quotation(token),
            Kind::String => self.quoted(token, self.context.double_quotes),
            Kind::BackQuoted => self.quoted(token, DoubleQuotes::Codes),
            _ => self.number(token, None),
        }
    }

    fn number(&mut self, token: Token, minus: Option<Token>) -> Result {
        let span = minus.map_or(token.span, |minus| minus.span.cover(token.span));
        let sign: i8 = if minus.is_some() { -1 } else { 1 };
        let small = match token.kind {
            Kind::Float => {
                let value = self.literal(token, literal::float)? * f64::from(sign);
                return self.add(span, |builder, span| builder.float(value, span));
            }
            Kind::Rational => return self.rational(token, sign, span),
            Kind::CharacterCode => Some(self.literal(token, literal::character_code)? as i64),
            _ => self.text(token).parse().ok(),
        };
        if let Some(value) = small {
            return self.add(span, |builder, span| builder.integer(value * i64::from(sign), span));
        }
        let value = self.literal(token, literal::integer)? * sign;
        self.add(span, |builder, span| builder.big_integer(value, span))
    }

    fn quoted(&mut self, token: Token, meaning: DoubleQuotes) -> Result {
        let text = self.literal(token, literal::unquote)?;
        self.add(token.span, |builder, span| match meaning {
            DoubleQuotes::String => builder.string(text, span),
            DoubleQuotes::Atom => builder.atom(text, span),
            DoubleQuotes::Codes | DoubleQuotes::Chars => {
                text.chars().rfold(builder.nil(span), |tail, character| {
                    let element = match meaning {
                        DoubleQuotes::Codes => builder.integer(character as i64, span),
                        _ => builder.atom(&*character.encode_utf8(&mut [0; 4]), span),
                    };
                    builder.compound(LIST, &[element, tail], span)
                })
            }
        })
    }

    fn atom(&mut self, name: &str, span: Span) -> Result {
        self.add(span, |builder, span| builder.atom(name, span))
    }

    /// Makes what `build` adds the last operand.
    fn add(&mut self, span: Span, build: impl FnOnce(&mut TermBuilder, Span) -> NodeId) -> Result {
        let relative = self.relative(span);
        self.last = Some(Operand { id: build(&mut self.builder, relative), span, principal: None });
        Ok(())
    }

    // Tokens

    fn take_if(&mut self, wanted: impl FnOnce(Token) -> bool) -> Option<Token> {
        let token = self.tokens.get(self.next).copied().filter(|&token| wanted(token))?;
        self.next += 1;
        Some(token)
    }

    fn text(&self, token: Token) -> &'a str {
        self.window.text_of(token)
    }

    fn literal<T>(&self, token: Token, value: impl FnOnce(&'a str) -> Result<T>) -> Result<T> {
        let place = |error: SyntaxError| SyntaxError {
            span: error.span.shifted(token.span.start),
            ..error
        };
        value(self.text(token)).map_err(place)
    }

    fn relative(&self, span: Span) -> Span {
        span.relative_to(self.origin)
    }
}
