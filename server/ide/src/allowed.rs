//! The diagnostics that are turned off, by a `% @allow` comment or by the project's `tilelp.toml`.

use std::ops::Range;

use serde::Deserialize;
use strum::VariantArray;
use tilelp_engine::is_near_miss;
use tilelp_syntax::{AllowAnnotation, Located, Span};
use toml::Spanned;

use crate::diagnostics::setting;
use crate::variables::pinned;
use crate::{Action, ActionKind, Code, Diagnostic, Document, Place, Snapshot, TextEdit};

/// The name of a project's settings. The nearest one above a file holds for it.
pub const SETTINGS_FILE: &str = "tilelp.toml";

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Settings {
    #[serde(default)]
    allow: Vec<Spanned<String>>,
}

/// What is turned off in one file.
#[derive(Default)]
pub(crate) struct Allowed {
    everywhere: Vec<Code>,
    /// By the index of the item, sorted.
    in_items: Vec<(usize, Code)>,
    pub(crate) comment_mistakes: Vec<Diagnostic>,
    /// Their places are in the settings.
    pub(crate) settings_mistakes: Vec<Diagnostic>,
}

impl Allowed {
    pub(crate) fn read(snapshot: &Snapshot) -> Self {
        let mut allowed = Self::default();
        if let Some(settings) = snapshot.settings() {
            allowed.read_settings(&settings);
        }
        snapshot.annotations().allowances.iter().for_each(|it| allowed.read_comment(snapshot, it));
        allowed.in_items.sort_by_key(|&(index, _)| index);
        allowed
    }

    fn read_settings(&mut self, document: &Document) {
        let place = |it: Range<usize>| document.place(Span::new(it.start as u32, it.end as u32));
        let names = match toml::from_str::<Settings>(&document.text().to_string()) {
            Ok(settings) => settings.allow,
            Err(error) => {
                let place = place(error.span().unwrap_or_default());
                let message = error.message().replace("field", "setting");
                let message = message.replace("a sequence", "a list, such as [\"singleton\"]");
                return self.settings_mistakes.push(setting::warning(place, message));
            }
        };
        for name in names {
            match code_named(name.get_ref(), place(name.span())) {
                Ok(code) => self.everywhere.push(code),
                Err(mistake) => self.settings_mistakes.push(*mistake),
            }
        }
    }

    fn read_comment(&mut self, snapshot: &Snapshot, comment: &AllowAnnotation) {
        let (document, item) = (snapshot.document(), subject(snapshot, comment.span));
        let mut warn = |message| {
            self.comment_mistakes.push(setting::warning(document.place(comment.span), message));
        };
        if comment.codes.is_empty() {
            warn("expected a code after this mark, such as singleton");
        } else if item.is_none() && !comment.is_for_file {
            warn("no clause follows this comment; @allow-file holds for the whole file");
        }
        for &span in &comment.codes {
            match code_named(&document.slice(span), document.place(span)) {
                Ok(code) if comment.is_for_file => self.everywhere.push(code),
                Ok(code) => self.in_items.extend(item.map(|item| (item.index, code))),
                Err(mistake) => self.comment_mistakes.push(*mistake),
            }
        }
    }
}

/// The item that a comment is in, or whose last line it ends; or else the next one.
fn subject(snapshot: &Snapshot, comment: Span) -> Option<Located<'_>> {
    let (source, document) = (snapshot.source(), snapshot.document());
    let begun = source.count_before(comment.start);
    let previous = begun.checked_sub(1).map(|index| source.get(index));
    let ends_here =
        |it: &Located<'_>| it.place(it.span).end > document.line_span(comment.start).start;
    let own = source.item_at(comment.start).or(previous.filter(ends_here));
    own.or_else(|| (begun < source.len()).then(|| source.get(begun)))
}

fn code_named(name: &str, place: Place) -> Result<Code, Box<Diagnostic>> {
    let message = match Code::VARIANTS.iter().find(|code| code.to_string() == name) {
        Some(&code) if can_be_allowed(code) => return Ok(code),
        Some(code) => format!("{code} cannot be turned off"),
        None => match near_code(name) {
            Some(near) => {
                format!("{name} is not the code of a diagnostic; is it meant to be {near}?")
            }
            None => format!("{name} is not the code of a diagnostic"),
        },
    };
    Err(setting::warning(place, message).into())
}

fn near_code(name: &str) -> Option<String> {
    let codes = Code::VARIANTS.iter().filter(|&&it| can_be_allowed(it)).map(Code::to_string);
    codes.into_iter().find(|code| is_near_miss(name, code) || code.split('-').any(|it| it == name))
}

/// Text that is not read may hide any other mistake.
fn can_be_allowed(code: Code) -> bool {
    !matches!(code, Code::Syntax | Code::Setting)
}

impl Snapshot {
    /// Whether a diagnostic is turned off.
    pub(crate) fn allows(&self, diagnostic: &Diagnostic) -> bool {
        let Allowed { everywhere, in_items, .. } = self.allowed();
        let in_item = || {
            let index = self.item_marked(diagnostic)?.index;
            let from = &in_items[in_items.partition_point(|it| it.0 < index)..];
            from.iter().take_while(|it| it.0 == index).find(|it| it.1 == diagnostic.code)
        };
        everywhere.contains(&diagnostic.code) || !in_items.is_empty() && in_item().is_some()
    }

    /// The item that a diagnostic is on, or on whose annotation or pinned answers it is.
    pub(crate) fn item_marked(&self, diagnostic: &Diagnostic) -> Option<Located<'_>> {
        let Place { document, span } = &diagnostic.place;
        if document.name() != self.document().name() {
            return None;
        }
        self.annotated_item_at(span.start).or_else(|| {
            let item = self.source().get(self.source().count_before(span.start).checked_sub(1)?);
            pinned(item)?.touches(span.start).then_some(item)
        })
    }
}

/// Writes the comment that turns a warning off for its item.
pub(crate) fn allow(snapshot: &Snapshot, item: Located<'_>, mark: &Diagnostic) -> Option<Action> {
    let (document, start) = (snapshot.document(), item.place(item.span).start);
    let indent = document.slice(Span::new(document.line_span(start).start, start));
    let text = format!("% @allow {}{}{indent}", mark.code, document.line_ending());
    (can_be_allowed(mark.code) && indent.trim().is_empty()).then(|| Action {
        title: format!("Allow {} here", mark.code),
        kind: ActionKind::Allow,
        edits: vec![TextEdit { span: Span::new(start, start), text }],
        resolves: Some(mark.clone()),
    })
}

/// Mends a misspelt code in a comment.
pub(crate) fn respell(snapshot: &Snapshot, mark: &Diagnostic) -> Option<Action> {
    let span = mark.place.span;
    let is_code = snapshot.annotations().allowances.iter().any(|it| it.codes.contains(&span));
    let name = snapshot.document().slice(span);
    let text = near_code(&name).filter(|_| is_code)?;
    Some(Action::fix(format!("Change {name} to {text}"), [TextEdit { span, text }], mark))
}
