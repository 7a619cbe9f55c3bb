//! The modules of a workspace that a document could import, and the edit that does it.

use std::path::{Component, Path};

use tilelp_engine::read_indicator;
use tilelp_syntax::{Indicator, LIST, Span, quote};

use crate::directives::{directives, module_of, specification};
use crate::workspace::Member;
use crate::{Action, Analysis, Code, Codebase, Snapshot, TextEdit};

/// A module other than the document's own.
pub(crate) struct Module {
    pub(crate) file: Member,
    /// How a directive of the document names its file.
    pub(crate) path: String,
    /// With whether each is a nonterminal.
    pub(crate) exports: Vec<(Indicator, bool)>,
    /// Whether to import all of it would bring in a name that is taken.
    needs_list: bool,
}

impl Snapshot {
    /// None, for a document that is not a file.
    pub(crate) fn importable(&self, codebase: &Codebase) -> Vec<Module> {
        let path_of = |name: &str| codebase.workspace().files?.path(name);
        let Some(own) = path_of(self.document().name()) else { return Vec::new() };
        let modules = codebase.members().into_iter().filter_map(|file| {
            let entries = module_of(&file.source)?.2.operands(LIST);
            let exports = entries
                .filter_map(|it| Some((read_indicator(it)?, it.matches::<2>("//").is_some())));
            let exports: Vec<_> = exports.collect();
            let target = path_of(file.document.name()).filter(|it| *it != own)?;
            let needs_list =
                exports.iter().any(|it| self.predicates_named(&it.0.name).contains(&it.0));
            Some(Module { path: relative(own.parent()?, &target)?, file, exports, needs_list })
        });
        modules.collect()
    }

    /// The edit that imports one of a module's exports.
    pub(crate) fn import(&self, module: &Module, export: &(Indicator, bool)) -> TextEdit {
        let goal = if module.needs_list {
            format!("use_module({}, [{}])", module.path, specification(&export.0, export.1))
        } else {
            format!("use_module({})", module.path)
        };
        self.declare(&goal)
    }

    /// The edit that imports `library(name)`, unless the document does that already.
    pub(crate) fn import_library(&self, name: &str) -> Option<TextEdit> {
        let mut terms = directives(self.source()).flat_map(|(_, goal)| goal.descendants());
        let has_it =
            terms.any(|it| it.matches("library").is_some_and(|[it]| it.to_string() == name));
        (!has_it).then(|| self.declare(&format!("use_module(library({name}))")))
    }
}

impl Analysis {
    /// The imports that would define the undefined calls on the lines of `span`.
    pub fn imports(&self, span: Span, codebase: &Codebase) -> Vec<Action> {
        let (snapshot, mut marks) = (self.snapshot(), self.marks_on(span));
        marks.retain(|it| it.code == Code::UndefinedPredicate);
        let modules = if marks.is_empty() { Vec::new() } else { snapshot.importable(codebase) };
        let mut fixes = Vec::<Action>::new();
        for mark in &marks {
            let Some(call) =
                snapshot.item_marked(mark).and_then(|it| snapshot.call_marked(it, mark))
            else {
                continue;
            };
            for module in &modules {
                let Some(export) = module.exports.iter().find(|it| it.0 == call.predicate) else {
                    continue;
                };
                let title =
                    format!("Import {} from {}", specification(&export.0, export.1), module.path);
                if fixes.iter().all(|it| it.title != title) {
                    fixes.push(Action::fix(title, [snapshot.import(module, export)], mark));
                }
            }
        }
        fixes
    }
}

/// The way from a folder to a file, as a term. Only `.pl` goes without saying in other systems.
fn relative(folder: &Path, file: &Path) -> Option<String> {
    let is_usual = file.extension().is_some_and(|it| it == "pl");
    let file = if is_usual { file.with_extension("") } else { file.into() };
    let shared = folder.components().zip(file.components()).take_while(|(a, b)| a == b).count();
    let up = folder.components().skip(shared).map(|_| Some(".."));
    let down = file.components().skip(shared).map(|part| match part {
        Component::Normal(name) => name.to_str(),
        // No way leads to another drive.
        _ => None,
    });
    let parts = up.chain(down).collect::<Option<Vec<_>>>()?;
    let is_word = |part: &&str| part.starts_with(char::is_alphabetic) && quote(part) == *part;
    let path = parts.join("/");
    Some(if parts.iter().all(is_word) { path } else { quote(&path).into() })
}
