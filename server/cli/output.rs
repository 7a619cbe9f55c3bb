//! Standard output, with colour only where it is wanted.

use std::borrow::Cow;
use std::io::{self, BufWriter, Stdout, Write};

use anstream::AutoStream;
use anstyle::{AnsiColor, Style};
use serde::Serialize;
use tilelp_ide::{Block, Diagnostic, Goal, Ink, Line};

use crate::excerpt;
use crate::json::Written;

pub(crate) const STRONG: Style = Style::new().bold();
pub(crate) const FAINT: Style = Style::new().dimmed();
pub(crate) const GOOD: Style = AnsiColor::Green.on_default();
pub(crate) const BAD: Style = AnsiColor::Red.on_default();
pub(crate) const UNSURE: Style = AnsiColor::Yellow.on_default();

/// What stands before the lines under a goal, so that they line up with it.
pub(crate) const INDENT: &str = "   ";

pub(crate) struct Output {
    stream: BufWriter<AutoStream<Stdout>>,
    json: bool,
}

impl Output {
    pub(crate) fn new(json: bool) -> Self {
        let stream = if json { AutoStream::always_ansi } else { AutoStream::auto };
        Self { stream: BufWriter::new(stream(io::stdout())), json }
    }

    pub(crate) fn is_json(&self) -> bool {
        self.json
    }

    pub(crate) fn json(&mut self, value: &impl Serialize) -> io::Result<()> {
        serde_json::to_writer(&mut self.stream, value)?;
        writeln!(self.stream)
    }

    pub(crate) fn written(&mut self, Written(json): &Written) -> io::Result<()> {
        writeln!(self.stream, "{json}")
    }

    /// Prints a file as it is, past the stream that strips colours and would strip more.
    pub(crate) fn bytes(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.flush()?;
        io::stdout().write_all(bytes)
    }

    /// Prints the lines of a page, and an empty line after them.
    pub(crate) fn page(&mut self, prefix: &str, lines: &[Line]) -> io::Result<()> {
        for line in lines {
            self.text(Style::new(), if line.is_empty() { "" } else { prefix })?;
            line.iter().try_for_each(|piece| self.text(style(piece.ink), &piece.text))?;
            self.newline()?;
        }
        self.newline()?;
        self.flush()
    }

    /// Prints text that may come from a program, without a line ending.
    pub(crate) fn text(&mut self, style: Style, text: &str) -> io::Result<()> {
        write!(self.stream, "{style}{}{style:#}", printable(text))
    }

    /// Prints each line of `text` after `prefix`.
    pub(crate) fn lines(&mut self, style: Style, prefix: &str, text: &str) -> io::Result<()> {
        text.lines().try_for_each(|line| {
            self.text(style, format!("{prefix}{line}").trim_end())?;
            self.newline()
        })
    }

    pub(crate) fn newline(&mut self) -> io::Result<()> {
        writeln!(self.stream)
    }

    pub(crate) fn goal(&mut self, goal: &Goal) -> io::Result<()> {
        self.lines(STRONG, "", &format!("?- {}.", goal.text()))
    }

    /// Prints each block, and an empty line after it.
    pub(crate) fn blocks(&mut self, prefix: &str, blocks: &[Block]) -> io::Result<()> {
        blocks.iter().filter_map(Block::text).try_for_each(|text| {
            self.lines(Style::new(), prefix, text)?;
            self.newline()
        })
    }

    /// Prints each with its excerpts, and an empty line after it.
    pub(crate) fn diagnostics(&mut self, diagnostics: &[Diagnostic]) -> io::Result<()> {
        diagnostics.iter().try_for_each(|it| writeln!(self.stream, "{}\n", excerpt::render(it)))
    }

    pub(crate) fn flush(&mut self) -> io::Result<()> {
        self.stream.flush()
    }
}

fn style(ink: Ink) -> Style {
    match ink {
        Ink::Heading | Ink::Name => STRONG,
        Ink::Arrow => AnsiColor::Cyan.on_default(),
        Ink::Frame | Ink::Faint => FAINT,
        Ink::Missing => BAD,
        Ink::Good => GOOD,
        _ => Style::new(),
    }
}

/// A program must not drive the terminal, so its control characters are shown, not sent.
pub(crate) fn printable(text: &str) -> Cow<'_, str> {
    let drives = |c: char| c.is_control() && !matches!(c, '\n' | '\t');
    if !text.contains(drives) {
        return text.into();
    }
    text.chars()
        .map(|c| if drives(c) { c.escape_default().to_string() } else { c.into() })
        .collect()
}
