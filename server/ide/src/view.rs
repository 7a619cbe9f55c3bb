//! The tile view. A page is a function of the text, the cursor and a [`ViewState`], and whatever
//! can be chosen on it says what comes next. So no one has to keep anything.

mod clause;
mod comparison;
mod forest;
mod hand;
mod ladder;
mod refutation;
mod semantics;
mod state;

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};
use tilelp_engine::{Cancellation, Limits};
use tilelp_syntax::Span;

use state::Page;
pub use state::ViewState;

use crate::Snapshot;
use crate::page::{self, Format, Ink, Ladder, Line, Part, Piece};
use crate::wording::shorten;

/// The most characters of a title.
const TITLE_WIDTH: usize = 80;

/// One page of the tile view.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct View {
    /// What it shows, in one line.
    pub title: String,
    /// The clause, goal or claim that it shows.
    pub span: Span,
    /// The state in which to ask for it again.
    pub state: ViewState,
    /// What can be chosen on it.
    pub choices: Vec<Choice>,
    parts: Vec<Part>,
    /// It is shown in an editor, and not printed.
    is_live: bool,
    /// What is exported, and the stem of a name for the file.
    figure: Option<(Ladder, String)>,
}

/// Something that can be chosen.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Choice {
    /// It stays the same from one state to the next.
    pub id: String,
    /// What it does.
    pub title: String,
    /// What the client is to do.
    pub reaction: Reaction,
}

/// What follows a choice.
#[derive(Clone, Debug)]
pub enum Reaction {
    /// This part of the document is selected.
    Jump(Span),
    /// The view is asked for again, in this state.
    Show(ViewState),
    /// The view's figure is exported.
    Export(Format),
}

/// A figure as a file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Export {
    /// A name for it, with its extension.
    pub file_name: String,
    /// Its contents.
    pub text: String,
}

impl Snapshot {
    /// The page for the clause, goal or claim at `offset`. It may take as long as a goal.
    pub fn view(
        &self,
        offset: u32,
        state: &ViewState,
        limits: &Limits,
        cancellation: &Cancellation,
    ) -> Option<View> {
        let claim = self.equiv_annotation_at(offset);
        // A goal's mark and its indentation are as good as the goal.
        let item = self.annotated_item_at(offset).or_else(|| {
            let line = self.document().line_span(offset);
            self.source().item_at(line.start).or_else(|| self.source().item_at(line.end))
        });
        let span = claim.map(|it| it.span).or_else(|| item.map(|it| it.place(it.span)));
        let subject = span.map(|it| FxBuildHasher.hash_one(self.document().slice(it)) as u32);
        let state = state.at(subject);
        let mut view = View::new(span.unwrap_or(Span::new(offset, offset)), state.clone());
        let job = Job { snapshot: self, limits, cancellation };
        match (state.page, claim) {
            (Page::Equiv, _) => view.compare_texts(job, state.goals.as_ref()?),
            (_, Some(claim)) => view.compare_claim(job, claim),
            (Page::Semantics, _) => view.semantics(job, item?, offset)?,
            (page, _) => match self.goal_of(item?) {
                Some(goal) if page == Page::Hand => view.by_hand(job, &goal),
                Some(goal) => view.refutation(job, &goal),
                None => view.clause(self, item?)?,
            },
        }
        Some(view)
    }
}

/// What a page may search in, and for how long.
#[derive(Clone, Copy)]
struct Job<'a> {
    snapshot: &'a Snapshot,
    limits: &'a Limits,
    cancellation: &'a Cancellation,
}

impl View {
    /// The page as lines of text.
    pub fn lines(&self) -> Vec<Line> {
        page::lines(&self.parts)
    }

    /// The page as a fragment of HTML, for [`STYLE_SHEET`](crate::STYLE_SHEET).
    pub fn html(&self) -> String {
        let titles: FxHashMap<_, _> = self.choices.iter().map(|it| (&*it.id, &it.title)).collect();
        page::html(&self.parts, &|id| titles.get(id).copied().cloned().unwrap_or_default())
    }

    /// The tile or the derivation that it shows, if it shows one.
    pub fn export(&self, format: Format) -> Option<Export> {
        let (figure, stem) = self.figure.as_ref()?;
        let stem = stem.chars().take(40).map(|c| if c.is_alphanumeric() { c } else { '_' });
        let extension = if format == Format::Svg { "svg" } else { "tex" };
        let file_name = format!("{}.{extension}", String::from_iter(stem));
        Some(Export { file_name, text: figure.export(format, &self.title) })
    }

    fn new(span: Span, state: ViewState) -> Self {
        let (title, choices, parts) = Default::default();
        Self { title, span, state, choices, parts, is_live: true, figure: None }
    }

    /// A page for a terminal or a file, which has no buttons.
    fn still(span: Span) -> Self {
        Self { is_live: false, ..Self::new(span, ViewState::default()) }
    }

    fn buttons(&mut self, buttons: impl IntoIterator<Item = Piece>) {
        let buttons: Line = buttons.into_iter().collect();
        self.parts.extend((self.is_live && !buttons.is_empty()).then_some(Part::Buttons(buttons)));
    }

    fn entitle(&mut self, title: &str) {
        let title = title.split_whitespace().collect::<Vec<_>>().join(" ");
        self.title = Ink::Plain.on(shorten(&title, TITLE_WIDTH)).text;
        self.parts.push(Part::Heading(self.title.clone()));
    }

    fn say(&mut self, ink: Ink, words: impl AsRef<str>) {
        self.parts.push(Part::words(ink, words));
    }

    /// Adds a choice, and gives its id.
    fn offer(
        &mut self,
        id: impl Into<String>,
        title: impl Into<String>,
        reaction: Reaction,
    ) -> String {
        let id = id.into();
        self.choices.push(Choice { id: id.clone(), title: title.into(), reaction });
        id
    }

    /// Adds the choice of a state that differs from this one by `change`.
    fn offer_state(
        &mut self,
        id: &str,
        title: &str,
        change: impl FnOnce(&mut ViewState),
    ) -> String {
        let mut state = self.state.clone();
        change(&mut state);
        self.offer(id, title, Reaction::Show(state))
    }

    fn button(&mut self, id: &str, label: &str, change: impl FnOnce(&mut ViewState)) -> Piece {
        Ink::Button.on(label).doing(self.offer_state(id, label, change))
    }

    fn page_button(&mut self, id: &str, label: &str, page: Page) -> Piece {
        self.button(id, label, |state| state.turn_to(page))
    }

    /// Makes `figure` the one to export, and gives the buttons that do.
    fn exporting(&mut self, figure: &Ladder, stem: &str) -> [Piece; 2] {
        self.figure = Some((figure.clone(), stem.into()));
        [("svg", "SVG", Format::Svg), ("latex", "LaTeX", Format::Latex)].map(
            |(id, name, format)| {
                let id = self.offer(id, format!("Export as {name}"), Reaction::Export(format));
                Ink::Button.on(name).doing(id)
            },
        )
    }
}
