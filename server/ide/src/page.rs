//! What the tile view shows, apart from how: the same page is drawn as text and as HTML, and its
//! figure as SVG and as LaTeX.

mod html;
mod latex;
mod mosaic;
mod svg;
mod text;

use tilelp_tiles::Arrow;
use unicode_width::UnicodeWidthStr;

pub use html::STYLE_SHEET;
pub(crate) use html::html;
pub(crate) use mosaic::Mosaic;
pub(crate) use text::{lines, table};

use crate::wording::shorten;

/// What a piece of text is, which decides its colour.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, strum::IntoStaticStr)]
#[strum(serialize_all = "lowercase")]
#[non_exhaustive]
pub enum Ink {
    /// Words.
    #[default]
    Plain,
    /// The title of a section.
    Heading,
    /// The name of a tile.
    Name,
    /// Terms.
    Term,
    /// An arrow.
    Arrow,
    /// The lines of a figure.
    Frame,
    /// A remark.
    Faint,
    /// What does not exist, or does not hold.
    Missing,
    /// What was checked.
    Good,
    /// Something that is there only to be chosen.
    Button,
}

/// Text of one kind, on one line.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Piece {
    /// It has no control characters.
    pub text: String,
    /// What it is.
    pub ink: Ink,
    /// The id of what choosing it does.
    pub action: Option<String>,
}

/// Pieces from left to right.
pub type Line = Vec<Piece>;

/// A kind of file that a figure can be written to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Format {
    /// A picture that follows the reader's colour scheme.
    Svg,
    /// A whole document, with `tikz-cd` diagrams.
    Latex,
}

impl Ink {
    pub(crate) fn on(self, text: impl AsRef<str>) -> Piece {
        let hidden = |c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}');
        let text = text.as_ref().replace(['\n', '\r', '\t'], " ").replace(hidden, "\u{fffd}");
        Piece { text, ink: self, action: None }
    }
}

impl Piece {
    pub(crate) fn doing(self, action: impl Into<Option<String>>) -> Self {
        Self { action: action.into(), ..self }
    }

    fn cut(&self, width: usize) -> Self {
        Self { text: shorten(&self.text, width), ..self.clone() }
    }

    fn width(&self) -> usize {
        self.text.width()
    }
}

fn width(line: &[Piece]) -> usize {
    line.iter().map(Piece::width).sum()
}

/// A section of a page.
#[derive(Clone, Debug)]
pub(crate) enum Part {
    Heading(String),
    /// Words that may be wrapped.
    Paragraph(Line),
    Buttons(Line),
    Table(Vec<Vec<Piece>>),
    /// Lines whose columns line up.
    Listing(Vec<Line>),
    Figure(Ladder),
    /// Two runs of parts, side by side where there is room.
    Beside(Vec<Part>, Vec<Part>),
}

impl Part {
    pub(crate) fn words(ink: Ink, text: impl AsRef<str>) -> Self {
        Self::Paragraph(vec![ink.on(text)])
    }
}

/// Tiles pasted from the top down. Horizontal arrows point left, and vertical ones up.
#[derive(Clone, Debug)]
pub(crate) struct Ladder {
    pub(crate) top: Rung,
    pub(crate) rows: Vec<Row>,
}

/// A configuration.
#[derive(Clone, Debug)]
pub(crate) struct Rung {
    /// The interfaces at its left and right ends.
    pub(crate) corners: [String; 2],
    pub(crate) label: Label,
}

/// One tile, without the configuration that it shares with the tile above.
#[derive(Clone, Debug)]
pub(crate) struct Row {
    /// What opens and closes it.
    pub(crate) handle: Option<Piece>,
    pub(crate) name: Line,
    pub(crate) trigger: Label,
    pub(crate) effect: Label,
    pub(crate) bottom: Rung,
    /// The tile does not exist.
    pub(crate) is_missing: bool,
    /// How it is pasted, if it is open and small enough.
    pub(crate) mosaic: Option<Mosaic>,
    pub(crate) details: Vec<Line>,
    /// The one of those that speaks of the store of constraints.
    store: Option<Line>,
}

/// A border in one notation and, where there is room, in another.
#[derive(Clone, Debug, Default)]
pub(crate) struct Label {
    pub(crate) main: Piece,
    pub(crate) note: Piece,
}

/// The most characters that are drawn of a configuration, and of an observation.
const RUNG_WIDTH: usize = 52;
const SIDE_WIDTH: usize = 36;

/// The same for either, in a file, which need not fit beside the text.
const EXPORTED_WIDTH: usize = 160;

impl Label {
    pub(crate) fn new(main: Piece, note: impl AsRef<str>) -> Self {
        let note = if note.as_ref() == main.text { "" } else { note.as_ref() };
        Self { main, note: Ink::Faint.on(note) }
    }

    fn cut(&self, width: usize) -> [Piece; 2] {
        [self.main.cut(width), self.note.cut(width)]
    }
}

impl Ladder {
    fn rungs(&self) -> impl Iterator<Item = &Rung> {
        std::iter::once(&self.top).chain(self.rows.iter().map(|row| &row.bottom))
    }

    /// The whole text of a file.
    pub(crate) fn export(&self, format: Format, title: &str) -> String {
        match format {
            Format::Svg => svg::document(self, title),
            Format::Latex => latex::document(self),
        }
    }
}

impl Rung {
    pub(crate) fn over(arrow: &Arrow, label: Label) -> Self {
        Self { corners: [arrow.target(), arrow.source()].map(ToString::to_string), label }
    }
}

impl Row {
    pub(crate) fn new(name: Line, trigger: Label, effect: Label, bottom: Rung) -> Self {
        let (handle, mosaic, details) = Default::default();
        Self {
            handle,
            name,
            trigger,
            effect,
            bottom,
            is_missing: false,
            mosaic,
            details,
            store: None,
        }
    }

    pub(crate) fn show_store(&mut self, store: Option<Line>) {
        self.details.extend(store.clone());
        self.store = store;
    }

    fn heading(&self) -> Line {
        let handle = self.handle.iter().flat_map(|it| [Ink::Plain.on("  "), it.clone()]);
        self.title().into_iter().chain(handle).collect()
    }

    fn title(&self) -> Line {
        self.name.iter().map(|it| it.cut(RUNG_WIDTH)).collect()
    }
}

/// Text for XML or HTML, in an element or between double quotes.
pub(crate) fn escape(text: &str) -> String {
    let text = text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    text.replace('"', "&quot;").replace(char::is_control, "\u{fffd}")
}
