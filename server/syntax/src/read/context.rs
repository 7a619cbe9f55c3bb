//! What earlier text declares about how later text is read.

use smol_str::SmolStr;

use super::libraries;
use crate::{DoubleQuotes, Fixity, LIST, Operators, Shape, Specifier, Subterm};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Context {
    pub(crate) operators: Operators,
    pub(crate) double_quotes: DoubleQuotes,
    /// The name of a `% @tile` whose clause is still to come.
    pub(crate) tile_name: Option<SmolStr>,
}

impl Context {
    pub(crate) fn new(operators: Operators, double_quotes: DoubleQuotes) -> Self {
        Self { operators, double_quotes, tile_name: None }
    }

    /// Takes in the declarations of a directive or a goal. Those that are ill-formed do nothing.
    pub(crate) fn obey(&mut self, goals: Subterm<'_>) {
        for goal in goals.operands(",").map(Subterm::unqualified) {
            let Some((name, arguments)) = goal.callable() else { continue };
            match (name, arguments.len()) {
                ("set_prolog_flag", 2) => self.set_flag(arguments.at(0), arguments.at(1)),
                ("module", 2 | 3) => {
                    arguments.at(1).operands(LIST).for_each(|export| self.declare(export));
                }
                ("use_module" | "ensure_loaded" | "reexport" | "consult", 1 | 2) => {
                    self.import(arguments.at(0), arguments.iter().nth(1));
                }
                (LIST, 2) => self.import(goal, None),
                ("expects_dialect", 1) => {
                    if let Shape::Atom(dialect) = arguments.at(0).shape() {
                        self.import_library(&format!("dialect/{dialect}"), None);
                    }
                }
                _ => self.declare(goal),
            }
        }
    }

    /// Takes in only those declarations of a module's directive that reach its importers.
    pub(crate) fn obey_exports(&mut self, goals: Subterm<'_>) {
        let is_global = |names: Subterm<'_>| {
            matches!(names.matches(":").map(|[it, _]| it.shape()), Some(Shape::Atom("user")))
        };
        for goal in goals.operands(",") {
            if matches!(goal.callable(), Some(("module" | "reexport", _)))
                || goal.matches("op").is_some_and(|[_, _, names]| is_global(names))
            {
                self.obey(goal);
            }
        }
    }

    fn set_flag(&mut self, flag: Subterm<'_>, value: Subterm<'_>) {
        if let (Shape::Atom("double_quotes"), Shape::Atom(name)) = (flag.shape(), value.shape()) {
            self.double_quotes = DoubleQuotes::from_name(name).unwrap_or(self.double_quotes);
        }
    }

    fn import(&mut self, files: Subterm<'_>, imports: Option<Subterm<'_>>) {
        for path in files.unqualified().operands(LIST).filter_map(library_path) {
            self.import_library(&path, imports);
        }
    }

    fn import_library(&mut self, path: &str, imports: Option<Subterm<'_>>) {
        for (priority, specifier, name) in libraries::operators(path) {
            if imports.is_none_or(|imports| admits(imports, name)) {
                self.operators.define(priority, specifier, name);
            }
        }
        // An import list may also spell out an operator of a library that is not known.
        for import in imports.into_iter().flat_map(|imports| imports.operands(LIST)) {
            self.declare(import);
        }
    }

    fn declare(&mut self, declaration: Subterm<'_>) {
        let Some([priority, specifier, names]) = declaration.matches("op") else { return };
        let Shape::Integer(priority @ 0..=1200) = priority.shape() else { return };
        let Shape::Atom(specifier) = specifier.shape() else { return };
        let Some(specifier) = Specifier::from_name(specifier) else { return };
        let suits_bar = specifier.fixity() == Fixity::Infix && !(1..=1000).contains(&priority);
        let mut names: Vec<_> =
            names.unqualified().operands(LIST).map(Subterm::unqualified).collect();
        // The `[]` that ends a list is no name.
        if names.len() > 1 {
            names.pop();
        }
        for name in names {
            let name = match name.shape() {
                Shape::Atom(",") => continue,
                Shape::Atom("|") if !suits_bar => continue,
                Shape::Atom(name) => name,
                Shape::Nil if specifier.fixity() == Fixity::Postfix => "[]",
                _ => continue,
            };
            self.operators.define(priority as u16, specifier, name);
        }
    }
}

/// The `a/b` of `library(a/b)`.
fn library_path(file: Subterm<'_>) -> Option<String> {
    let [path] = file.unqualified().matches("library")?;
    let parts = path.operands("/").map(|part| match part.shape() {
        Shape::Atom(name) | Shape::String(name) => Some(name.trim_end_matches(".pl")),
        _ => None,
    });
    Some(parts.collect::<Option<Vec<_>>>()?.join("/"))
}

/// Whether an import list, or an `except(List)`, lets the operator `name` in.
fn admits(imports: Subterm<'_>, name: &str) -> bool {
    let names_it = |list: Subterm<'_>| {
        list.operands(LIST).filter_map(|import| import.matches("op")).any(|[_, _, pattern]| {
            matches!(pattern.shape(), Shape::Variable(_)) || pattern.matches::<0>(name).is_some()
        })
    };
    imports.matches("except").map_or_else(|| names_it(imports), |[list]| !names_it(list))
}
