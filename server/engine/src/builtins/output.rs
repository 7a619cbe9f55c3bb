//! Writing. A goal's output is captured, and reaches no stream.

use rustc_hash::FxHashMap;
use tilelp_syntax::{NodeId, Printer, Shape, Span, Specifier, Subterm, Term, TermBuilder};

use super::form::{Form, MOST_TEXT, check_length};
use super::{Arguments, Builtin, deterministic, format, library, private};
use crate::Stop;
use crate::arithmetic::Number;
use crate::errors::Interrupt;
use crate::machine::Machine;
use crate::store::{Cell, Exporter, MOST_NODES};
use crate::symbols::Atom;

pub(super) const OUTPUT: &[Builtin] = &[
    deterministic("write", 1, "Writes a term without quotes.", |m, x| write(m, x[0], Style::WRITE)),
    deterministic("writeq", 1, "Writes a term so that it reads back.", |m, x| {
        write(m, x[0], Style::WRITEQ)
    }),
    deterministic("print", 1, "Writes a term, like writeq/1.", |m, x| {
        write(m, x[0], Style::WRITEQ)
    }),
    deterministic("nl", 0, "Writes a line break.", |m, _| {
        Ok(m.output.push("\n").map(|()| true)?)
    }),
    library("writeln", 1, "Writes a term without quotes, and a line break."),
    library("write_canonical", 1, "Writes a term with quotes, and without operators."),
    library("write_term", 2, "Writes a term as the options say, such as quoted(true)."),
    library("portray_clause", 1, "Writes a clause as source text."),
    library("put_char", 1, "Writes a character."),
    library("put_code", 1, "Writes the character with a code."),
    library("tab", 1, "Writes so many spaces."),
    library("format", 1, "Writes a text with ~ directives."),
    library("format", 2, "Writes a text with arguments in place of its ~ directives."),
    library(
        "format",
        3,
        "Like format/2, to a stream or to atom(A), string(S), codes(Cs) or chars(Cs).",
    ),
    library(
        "with_output_to",
        2,
        "Runs a goal once, writing to atom(A), string(S), codes(Cs) or chars(Cs).",
    )
    .calling(&[(1, 0)]),
    library("write", 2, "Like write/1, to user_output or user_error."),
    library("writeq", 2, "Like writeq/1, to user_output or user_error."),
    library("writeln", 2, "Like writeln/1, to user_output or user_error."),
    library("write_term", 3, "Like write_term/2, to user_output or user_error."),
    library("put_char", 2, "Like put_char/1, to user_output or user_error."),
    library("put_code", 2, "Like put_code/1, to user_output or user_error."),
    library("print", 2, "Like print/1, to user_output or user_error."),
    library("write_canonical", 2, "Like write_canonical/1, to user_output or user_error."),
    library("tab", 2, "Like tab/1, to user_output or user_error."),
    library("nl", 1, "Like nl/0, to user_output or user_error."),
    library("current_output", 1, "The stream that output goes to."),
    library("flush_output", 0, "Succeeds: captured output needs no flush."),
    library("flush_output", 1, "Succeeds: captured output needs no flush."),
    private("$format", 2, format::format),
    private("$format_goals", 4, format::goals),
    private("$write", 2, write_with),
    private("$redirect", 1, |m, x| {
        m.output.redirections.push((x[0] == Cell::TRUE).then(Buffer::default));
        Ok(true)
    }),
    private("$end_redirection", 1, |m, x| {
        let text = m.output.redirections.pop().flatten().unwrap_or_default().text;
        m.output.captured -= text.len();
        m.unify_text(x[0], &text, Form::String)
    }),
    private("$variable_name", 2, |m, x| {
        let name = m.new_atom("$VAR")?.as_functor().name;
        let term = m.store.compound(name, &[x[0]]);
        Ok(m.store.unify(x[1], term))
    }),
];

const MOST_BYTES: usize = 64 << 10;

#[derive(Debug, Default)]
struct Buffer {
    text: String,
    column: usize,
}

/// What a goal has written, up to a limit.
#[derive(Debug, Default)]
pub(crate) struct Output {
    shown: Buffer,
    is_cut: bool,
    /// Where output goes instead, innermost last: to a term, or with none back to the user.
    redirections: Vec<Option<Buffer>>,
    captured: usize,
}

impl Output {
    pub(super) fn push(&mut self, text: &str) -> Result<(), Stop> {
        if let Some(Some(buffer)) = self.redirections.last_mut() {
            check_length(buffer.text.len() + text.len())?;
            buffer.text.push_str(text);
            buffer.column = column_after(buffer.column, text);
            self.captured += text.len();
        } else if !self.is_cut {
            let kept = text.floor_char_boundary(MOST_BYTES - self.shown.text.len());
            self.shown.text.push_str(&text[..kept]);
            self.shown.column = column_after(self.shown.column, text);
            self.is_cut = kept < text.len();
        }
        Ok(())
    }

    pub(super) fn column(&self) -> usize {
        self.redirections.last().and_then(Option::as_ref).unwrap_or(&self.shown).column
    }

    /// How many bytes of a text are worth making.
    pub(super) fn room(&self) -> usize {
        match self.redirections.last() {
            Some(Some(_)) => MOST_TEXT,
            _ if self.is_cut => 0,
            _ => MOST_BYTES,
        }
    }

    pub(crate) fn bytes(&self) -> usize {
        self.captured + size_of_val(self.redirections.as_slice())
    }

    pub(crate) fn finish(self) -> String {
        if self.is_cut {
            format!("{}… (cut at {} KiB)", self.shown.text, MOST_BYTES >> 10)
        } else {
            self.shown.text
        }
    }
}

pub(super) fn column_after(column: usize, text: &str) -> usize {
    text.chars().fold(column, |column, character| match character {
        '\n' | '\r' => 0,
        '\t' => (column | 7) + 1,
        _ => column + 1,
    })
}

/// The options of `write_term/2`.
#[derive(Clone, Copy)]
pub(super) struct Style {
    quoted: bool,
    numbervars: bool,
    ignore_ops: bool,
    spaced: bool,
}

impl Style {
    pub(super) const WRITE: Self =
        Self { quoted: false, numbervars: true, ignore_ops: false, spaced: false };
    pub(super) const WRITEQ: Self = Self { quoted: true, ..Self::WRITE };
    pub(super) const CANONICAL: Self = Self { ignore_ops: true, numbervars: false, ..Self::WRITEQ };
}

impl Machine<'_> {
    /// The text of a term, which is longer than `limit` bytes if it was cut.
    pub(super) fn print(&mut self, term: Cell, style: Style, limit: usize) -> Result<String, Stop> {
        let name = |address| Some(format!("_G{address}").into());
        let exporter = Exporter::new(&self.store, self.symbols()).naming(&name);
        let mut term = match exporter.export_or_cut(term) {
            Err(_) if limit > MOST_BYTES => {
                return Err(Stop::Unsupported(format!("the text of over {MOST_NODES} subterms")));
            }
            Ok(term) | Err(term) => term,
        };
        if style.numbervars && term.nodes().any(|it| variable_name(it).is_some()) {
            term = with_variable_names(&term);
        }
        let mut operators = self.program.source().operators().clone();
        for (name, _) in term.nodes().filter(|_| style.ignore_ops).filter_map(Subterm::callable) {
            for specifier in [Specifier::Fy, Specifier::Xfy, Specifier::Yf] {
                operators.define(0, specifier, name);
            }
        }
        let printer = Printer::new(&operators).limit(limit);
        let printer = if style.quoted { printer } else { printer.unquoted() };
        let text = if style.spaced { printer.spaced() } else { printer }.print(term.root());
        let digits = term.nodes().map(|it| match it.shape() {
            Shape::BigInteger(value) => Number::Big(value.clone()).words(),
            _ => 0,
        });
        let conversions: usize = digits.map(|words| words * words.isqrt()).sum();
        self.store.charge(16 * term.nodes().len() + text.len() + conversions);
        self.check_overrun()?;
        Ok(text)
    }
}

/// The name that `'$VAR'(N)` stands for.
fn variable_name(term: Subterm<'_>) -> Option<String> {
    let [number] = term.matches("$VAR")?;
    match number.shape() {
        Shape::Integer(number @ 0..) => {
            let (round, letter) = (number / 26, char::from(b'A' + (number % 26) as u8));
            Some(if round == 0 { letter.into() } else { format!("{letter}{round}") })
        }
        Shape::Atom("_") => Some("_".into()),
        _ => None,
    }
}

fn with_variable_names(term: &Term) -> Term {
    let (mut builder, span) = (TermBuilder::default(), Span::default());
    let (mut nodes, mut variables): (Vec<NodeId>, _) = (Vec::new(), FxHashMap::default());
    for node in term.nodes() {
        let mut variable = |name: String| {
            let it = *variables.entry(name).or_insert_with_key(|name| builder.declare(name));
            builder.variable(it, span)
        };
        nodes.push(match node.shape() {
            _ if let Some(name) = variable_name(node) => variable(name),
            Shape::Variable(it) => variable(term.variables()[it.index()].to_string()),
            Shape::Compound(name, arguments) => {
                let parts: Vec<_> = arguments.iter().map(|it| nodes[it.id().index()]).collect();
                builder.compound(name, &parts, span)
            }
            _ => builder.constant(node, span),
        });
    }
    builder.finish(nodes[term.root().id().index()])
}

fn write(machine: &mut Machine<'_>, term: Cell, style: Style) -> Result<bool, Interrupt> {
    let room = machine.output.room();
    if room > 0 {
        let text = machine.print(term, style, room)?;
        machine.output.push(&text)?;
    }
    Ok(true)
}

/// `'$write'(Term, '$tuple'(Quoted, NumberVars, IgnoreOps, Spaced))`
fn write_with(
    machine: &mut Machine<'_>,
    &[term, options, ..]: &Arguments,
) -> Result<bool, Interrupt> {
    let Some(options) = machine.store.matches(options, Atom::TUPLE) else { return Ok(false) };
    let [quoted, numbervars, ignore_ops, spaced] =
        options.map(|it| machine.store.resolve(it) == Cell::TRUE);
    write(machine, term, Style { quoted, numbervars, ignore_ops, spaced })
}
