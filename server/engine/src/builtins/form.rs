//! The forms in which a term holds text: getting the text out, and making such a term.

use smol_str::SmolStr;
use tilelp_syntax::Shape;

use super::lists::proper;
use super::output::Style;
use crate::Stop;
use crate::arithmetic::Number;
use crate::errors::{Error, Interrupt};
use crate::machine::Machine;
use crate::store::{Cell, Record, Tag, View};
use crate::symbols::{Atom, Scope};
use Form::{Chars, Codes};

/// The longest text that a goal may make.
pub(super) const MOST_TEXT: usize = 16 << 20;

pub(super) fn check_length(bytes: usize) -> Result<(), Stop> {
    if bytes > MOST_TEXT {
        return Err(Stop::Unsupported(format!("a text of over {} MiB", MOST_TEXT >> 20)));
    }
    Ok(())
}

/// A way for a term to hold text.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Form {
    Atom,
    String,
    Codes,
    Chars,
    Number,
    NumberOrAtom,
}

impl Form {
    pub(super) fn named(machine: &Machine<'_>, name: Cell) -> Self {
        match machine.store.resolve(name).as_functor().name {
            Atom::ATOM => Self::Atom,
            Atom::CODES => Codes,
            Atom::CHARS => Chars,
            _ => Self::String,
        }
    }
}

impl Machine<'_> {
    /// The text of an atom, a number or a string.
    pub(super) fn atomic_text(&mut self, term: Cell) -> Result<SmolStr, Interrupt> {
        self.atomic_text_as(term, "atomic")
    }

    /// The same, where an error asks for the type `wanted`.
    pub(super) fn atomic_text_as(
        &mut self,
        term: Cell,
        wanted: &str,
    ) -> Result<SmolStr, Interrupt> {
        let text = match self.store.view(term) {
            View::Atom(Atom::NIL) => {
                return Err(self.reject(if wanted == "atomic" { "atom" } else { wanted }, term));
            }
            View::Atom(atom) => self.name(atom).clone(),
            View::String(text) => text.into(),
            View::Number(Number::Small(value)) => smol_str::format_smolstr!("{value}"),
            View::Number(_) => self.print(term, Style::WRITE, MOST_TEXT)?.into(),
            View::Variable | View::Compound(_) => return Err(self.reject(wanted, term)),
        };
        self.store.charge(8 + text.len() / 2);
        self.check_overrun()?;
        Ok(text)
    }

    /// The text of one of those, or of a list of characters or codes.
    pub(super) fn text(&mut self, term: Cell) -> Result<SmolStr, Interrupt> {
        let term = self.store.resolve(term);
        if term != Cell::NIL && term.tag() != Tag::List {
            return self.atomic_text_as(term, "text");
        }
        let elements = proper(self, term)?;
        let is_chars =
            elements.first().is_some_and(|&it| self.store.resolve(it).tag() == Tag::Atom);
        let wanted = if is_chars { "character" } else { "character_code" };
        elements.into_iter().map(|it| self.character(it, wanted)).collect()
    }

    /// A character, given as itself or by its code.
    pub(super) fn character(&mut self, term: Cell, wanted: &str) -> Result<char, Interrupt> {
        let found = match self.store.view(term) {
            View::Number(Number::Small(code)) => u32::try_from(code).ok().and_then(char::from_u32),
            View::Atom(atom) => self.name(atom).parse().ok(),
            View::String(text) => text.parse().ok(),
            _ => None,
        };
        found.ok_or_else(|| self.reject(wanted, term))
    }

    pub(super) fn text_term(&mut self, text: &str, form: Form) -> Result<Cell, Interrupt> {
        check_length(text.len())?;
        self.store.reserve(if matches!(form, Codes | Chars) {
            2 * text.len()
        } else {
            2 + text.len() / 8
        })?;
        self.check_overrun()?;
        Ok(match form {
            Form::Atom => self.new_atom(text)?,
            Form::String => self.store.string(text),
            Codes => {
                let codes: Vec<_> = text.chars().map(|it| Cell::count(it as usize)).collect();
                self.store.list(&codes)
            }
            Chars => {
                let chars = text.chars().map(|it| {
                    self.check_overrun()?;
                    self.new_atom(it.encode_utf8(&mut [0; 4]))
                });
                let chars = chars.collect::<Result<Vec<_>, _>>()?;
                self.store.list(&chars)
            }
            Form::Number => match self.parse_number(text.trim_start())? {
                Some(number) => number,
                None => return Err(self.raise(Error::Syntax("illegal_number"))),
            },
            Form::NumberOrAtom => match self.parse_number(text)? {
                Some(number) => number,
                None => self.new_atom(text)?,
            },
        })
    }

    pub(super) fn unify_text(
        &mut self,
        term: Cell,
        text: &str,
        form: Form,
    ) -> Result<bool, Interrupt> {
        let made = self.text_term(text, form)?;
        Ok(self.store.unify(term, made))
    }

    /// Like `unify_text`, but an atomic term with that text will do, whatever its type.
    pub(super) fn unify_same_text(
        &mut self,
        term: Cell,
        text: &str,
        form: Form,
    ) -> Result<bool, Interrupt> {
        if self.store.resolve(term).is_variable() {
            self.unify_text(term, text, form)
        } else {
            Ok(self.atomic_text(term)? == text)
        }
    }

    pub(super) fn parse_number(&mut self, text: &str) -> Result<Option<Cell>, Interrupt> {
        if let Ok(value) = text.parse() {
            return Ok(Some(self.store.number(&Number::Small(value))));
        }
        let digits = text.strip_prefix(['+', '-']).unwrap_or(text);
        let is_plausible = digits.starts_with(|it: char| it.is_ascii_digit())
            && (digits.starts_with("0'") && digits.chars().count() <= 4
                || digits.ends_with(char::is_alphanumeric) && !digits.contains(['%', '/']));
        if !is_plausible {
            return Ok(None);
        }
        let Some(term) = self.parse(text.strip_prefix('+').unwrap_or(text))? else {
            return Ok(None);
        };
        let is_number = matches!(
            term.root().shape(),
            Shape::Integer(_) | Shape::BigInteger(_) | Shape::Float(_)
        );
        Ok(is_number.then(|| {
            self.store.instantiate::<1>(&Record::import(
                &[term.root()],
                self.symbols(),
                Scope::User,
            ))[0]
        }))
    }

    pub(super) fn parse(&mut self, text: &str) -> Result<Option<tilelp_syntax::Term>, Stop> {
        /// The reader cannot be interrupted.
        const MOST_READ: usize = 256 << 10;
        if text.len() > MOST_READ {
            return Err(Stop::Unsupported(format!(
                "reading a term of over {} KiB",
                MOST_READ >> 10
            )));
        }
        self.store.charge(1024 + 64 * text.len());
        self.check_overrun()?;
        let term = self.program.source().read_term(text).ok();
        match term.as_ref().and_then(|it| it.notation()) {
            Some(notation) => Err(Stop::Unsupported(notation.to_string())),
            None => Ok(term),
        }
    }
}
