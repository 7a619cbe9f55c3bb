//! Prints arrows, in the paper's notation and in one that can be typed.

use std::fmt::{self, Write};

use crate::{Arrow, Form, Interface, Symbol, SymbolKind};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Notation {
    Paper,
    Ascii,
}

/// The paper's notation: `(∇₁ ⊗ id₁) ; (q ⊗ r) ; ∧`.
impl fmt::Display for Arrow {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // The paper writes a clause's trigger without an index.
        if self.is_identity() && *self.source() == Interface::goals(1) {
            return f.pad("id");
        }
        let mut text = String::new();
        Notation::Paper.arrow(self, &mut text)?;
        f.pad(&text)
    }
}

impl fmt::Debug for Arrow {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self} : {} → {}", self.source(), self.target())
    }
}

impl Arrow {
    /// The spelling that can be typed: `(dup * id) ; (q * r) ; and`.
    pub fn ascii(&self) -> impl fmt::Display {
        fmt::from_fn(|f| Notation::Ascii.arrow(self, f))
    }
}

impl Notation {
    fn pick<T>(self, paper: T, ascii: T) -> T {
        if self == Self::Paper { paper } else { ascii }
    }

    fn arrow(self, arrow: &Arrow, out: &mut impl Write) -> fmt::Result {
        if arrow.is_long_conjunction() {
            return self.indexed(self.pick("∧", "and"), &[arrow.source().len()], out);
        }
        match arrow.form() {
            Form::Identity(n) => self.indexed("id", &[n], out),
            Form::Duplicator(n) => self.indexed(self.pick("∇", "dup"), &[n], out),
            Form::Discharger(n) => self.indexed(self.pick("!", "drop"), &[n], out),
            Form::Symmetry(m, n) => self.indexed(self.pick("γ", "swap"), &[m, n], out),
            Form::Symbol(symbol) => self.symbol(symbol, out),
            Form::Sequence(layers) => self.joined(layers, " ; ", out),
            Form::Parallel(factors) => self.joined(factors, self.pick(" ⊗ ", " * "), out),
        }
    }

    fn joined(self, parts: &[Arrow], separator: &str, out: &mut impl Write) -> fmt::Result {
        for (index, part) in parts.iter().enumerate() {
            if index > 0 {
                out.write_str(separator)?;
            }
            if part.size() == 1 || part.is_long_conjunction() {
                self.arrow(part, out)?;
            } else {
                out.write_char('(')?;
                self.arrow(part, out)?;
                out.write_char(')')?;
            }
        }
        Ok(())
    }

    fn indexed(self, name: &str, indices: &[usize], out: &mut impl Write) -> fmt::Result {
        out.write_str(name)?;
        if self == Self::Ascii && indices.iter().all(|&index| index == 1) {
            return Ok(());
        }
        let spell = self.pick::<fn(usize) -> String>(subscript, |index| index.to_string());
        let indices: Vec<String> = indices.iter().copied().map(spell).collect();
        out.write_str(&indices.join(self.pick(",", "_")))
    }

    fn symbol(self, symbol: &Symbol, out: &mut impl Write) -> fmt::Result {
        match symbol.kind() {
            SymbolKind::Conjunction => out.write_str(self.pick("∧", "and")),
            SymbolKind::EmptyGoal => out.write_str(self.pick("□", "empty")),
            _ if self.reserves(symbol.name()) => write!(out, "'{}'", symbol.name()),
            _ => out.write_str(symbol.name()),
        }
    }

    /// Whether a program's symbol would be mistaken for a part of the notation.
    fn reserves(self, name: &str) -> bool {
        match self {
            Self::Paper => matches!(name, ";" | "⊗" | "id" | "∇" | "!" | "∧" | "□"),
            Self::Ascii => {
                let stem = name.trim_end_matches(|c: char| c.is_ascii_digit() || c == '_');
                matches!(stem, ";" | "*" | "id" | "dup" | "drop" | "swap" | "and" | "empty")
            }
        }
    }
}

/// Whether a symbol of this name needs quotes in an arrow, in either notation.
pub fn is_reserved(name: &str) -> bool {
    Notation::Paper.reserves(name) || Notation::Ascii.reserves(name)
}

pub(crate) fn subscript(number: usize) -> String {
    with_digits(number, ['₀', '₁', '₂', '₃', '₄', '₅', '₆', '₇', '₈', '₉'])
}

pub(crate) fn superscript(number: usize) -> String {
    with_digits(number, ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'])
}

fn with_digits(number: usize, digits: [char; 10]) -> String {
    number.to_string().bytes().map(|digit| digits[usize::from(digit - b'0')]).collect()
}
