//! One version of a program, read: what every feature starts from.

use std::path::Path;
use std::sync::{Arc, OnceLock};

use tilelp_engine::{Call, Program, Sentence};
use tilelp_syntax::{Annotations, Indicator, ItemKind, Located, SourceFile, Span};

use crate::allowed::Allowed;
use crate::annotations::BorderCheck;
use crate::derivation::LastDerived;
use crate::diagnostics::Related;
use crate::lineage::Lineage;
use crate::workspace::{Members, Workspace};
use crate::{Diagnostic, Document, Place, SETTINGS_FILE};

/// A document and the program in it. It never changes, and cloning it is cheap.
#[derive(Clone)]
pub struct Snapshot(Arc<Parts>);

struct Parts {
    workspace: Workspace,
    members: Members,
    program: Program,
    diagnostics: OnceLock<Vec<Diagnostic>>,
    allowed: OnceLock<Allowed>,
    last_derived: LastDerived,
    annotations: OnceLock<Annotations>,
    border_checks: OnceLock<Vec<BorderCheck>>,
    lineage: Arc<Lineage>,
}

impl Snapshot {
    /// Reads a document on its own: whatever it imports is missing.
    pub fn new(document: Document) -> Self {
        Self::open(document, Workspace::default())
    }

    /// Reads a document, and the files that it loads.
    pub fn open(document: Document, workspace: Workspace) -> Self {
        let members = Members::read(document, &workspace, &Members::default());
        Self::link(workspace, members)
    }

    pub(crate) fn link(workspace: Workspace, members: Members) -> Self {
        let program = Program::link(members.project());
        Self::from_parts(workspace, members, program, Arc::default())
    }

    /// Reads another version of the document, and the files that it loads as they are now,
    /// reusing what the two have in common.
    #[must_use]
    pub fn edited(&self, document: Document) -> Self {
        let members = Members::read(document, &self.0.workspace, self.members());
        let program = self.program().relink(members.project());
        Self::from_parts(self.0.workspace.clone(), members, program, Arc::clone(&self.0.lineage))
    }

    /// Whether a file that comes, goes or changes at `path` would change the program or its marks.
    pub fn depends_on(&self, path: &Path) -> bool {
        self.members().tried.contains_key(path) || path.ends_with(SETTINGS_FILE)
    }

    fn from_parts(
        workspace: Workspace,
        members: Members,
        program: Program,
        lineage: Arc<Lineage>,
    ) -> Self {
        let (diagnostics, last_derived, annotations, border_checks) = Default::default();
        Self(Arc::new(Parts {
            workspace,
            members,
            program,
            diagnostics,
            allowed: OnceLock::new(),
            last_derived,
            annotations,
            border_checks,
            lineage,
        }))
    }

    /// The document that was read.
    pub fn document(&self) -> &Document {
        &self.members().all[0].document
    }

    pub(crate) fn members(&self) -> &Members {
        &self.0.members
    }

    pub(crate) fn program(&self) -> &Program {
        &self.0.program
    }

    pub(crate) fn source(&self) -> &SourceFile {
        self.program().source()
    }

    pub(crate) fn lineage(&self) -> &Lineage {
        &self.0.lineage
    }

    pub(crate) fn cached_diagnostics(&self) -> &OnceLock<Vec<Diagnostic>> {
        &self.0.diagnostics
    }

    pub(crate) fn allowed(&self) -> &Allowed {
        self.0.allowed.get_or_init(|| Allowed::read(self))
    }

    /// The nearest settings above the document.
    pub(crate) fn settings(&self) -> Option<Document> {
        let files = self.0.workspace.files.as_ref()?;
        let path = files.path(self.document().name())?;
        path.ancestors().skip(1).find_map(|folder| files.read(&folder.join(SETTINGS_FILE)))
    }

    pub(crate) fn cached_border_checks(&self) -> &OnceLock<Vec<BorderCheck>> {
        &self.0.border_checks
    }

    pub(crate) fn last_derived(&self) -> &LastDerived {
        &self.0.last_derived
    }

    pub(crate) fn annotations(&self) -> &Annotations {
        self.0.annotations.get_or_init(|| {
            let text = (!self.document().is_refused()).then(|| self.document().text());
            text.map(|text| self.source().annotations(text)).unwrap_or_default()
        })
    }

    /// The file's predicates of this name, by arity.
    pub(crate) fn predicates_named(&self, name: &str) -> Vec<Indicator> {
        self.program().predicates_named(name).cloned().collect()
    }

    /// Where one of an item's spans is.
    pub(crate) fn place(&self, item: Located<'_>, span: Span) -> Place {
        self.locate(item.place(span))
    }

    /// Where a span of the program is, in whichever of its files.
    pub(crate) fn locate(&self, span: Span) -> Place {
        let member = self.members().at(span.start);
        member.document.place(Span::new(span.start - member.offset, span.end - member.offset))
    }

    /// The line of an offset of the program: `3`, or `3 of other.pl`.
    pub(crate) fn line(&self, offset: u32) -> String {
        let member = self.members().at(offset);
        let line = member.document.line(offset - member.offset);
        if member.offset == 0 {
            line.to_string()
        } else {
            format!("{line} of {}", member.document.file_name())
        }
    }

    /// The engine's words, with line numbers for its offsets.
    pub(crate) fn render(&self, sentence: &Sentence) -> String {
        sentence.render(|offset| self.line(offset))
    }

    /// The engine's spans, as places.
    pub(crate) fn related(&self, related: &[tilelp_engine::Related]) -> Vec<Related> {
        related.iter().map(|it| Related::new(self.locate(it.span), &it.message)).collect()
    }

    /// The calls in a clause or a goal.
    pub(crate) fn calls<'a>(&self, item: Located<'a>) -> Vec<Call<'a>> {
        match &item.item.kind {
            ItemKind::Clause(clause) => self.program().calls_in(clause),
            ItemKind::Goal(goal) => self.program().calls(goal.term.root()),
            _ => Vec::new(),
        }
    }

    /// The call whose name or operator the cursor touches.
    pub(crate) fn call_at<'a>(&self, item: Located<'a>, offset: u32) -> Option<Call<'a>> {
        let offset = offset.checked_sub(item.offset)?;
        let in_argument = |call: &Call<'_>| {
            call.term.arguments().iter().any(|it| it.span().range().contains(&(offset as usize)))
        };
        let touched = self.calls(item).into_iter().filter(|call| call.term.span().touches(offset));
        touched.filter(|call| !in_argument(call)).min_by_key(|call| call.term.span().range().len())
    }
}
