//! Walks a project in the order in which Prolog loads it, and learns its modules.

use rustc_hash::FxHashMap;
use tilelp_syntax::{Clause, Indicator, ItemKind, LIST, Located, Shape, SourceFile, Subterm};

use super::census::asserted_head;
use super::modules::{ModuleId, Modules};
use super::project::{FileId, Loading, Manner, Project, Wanted};
use super::rename::{Head, head_of};
use super::specifications::{qualified_specifications, read_indicator, specifications};
use super::units;

/// An item of the project, as it comes to be loaded.
#[derive(Clone, Copy)]
pub(super) struct Placed<'a> {
    /// Its offset is the project's, and its index its own file's.
    pub(super) item: Located<'a>,
    pub(super) is_in_main: bool,
    pub(super) module: ModuleId,
    /// The file that holds it, or that includes the one which does.
    owner: FileId,
}

/// What a project lacks.
#[derive(Clone, Copy, Default)]
pub(super) struct Missing {
    /// Something that may define more predicates.
    pub(super) any: bool,
    /// A file that may add to the predicates that were read.
    pub(super) clauses: bool,
}

pub(super) struct Linker<'a> {
    project: &'a Project,
    pub(super) modules: Modules,
    pub(super) placed: Vec<Placed<'a>>,
    /// Each name that the main module imports, and the directive that does it.
    pub(super) imports: Vec<(Indicator, Placed<'a>)>,
    pub(super) missing: Missing,
    /// The files that have been begun, and the module that each declares.
    begun: FxHashMap<FileId, Option<ModuleId>>,
    including: Vec<FileId>,
    /// Whether one file has replaced another's clauses.
    pub(super) has_replaced: bool,
}

impl<'a> Linker<'a> {
    pub(super) fn walk(project: &'a Project) -> Self {
        let first = project.companion.unwrap_or(FileId::MAIN);
        let declared = declaration(&project.files[first.0].source);
        let mut linker = Self {
            project,
            modules: Modules::new(declared.map(|(name, _)| name)),
            placed: Vec::new(),
            imports: Vec::new(),
            missing: Missing::default(),
            begun: FxHashMap::default(),
            including: Vec::new(),
            has_replaced: false,
        };
        if first == FileId::MAIN {
            linker.load(first, ModuleId::MAIN);
        } else {
            linker.begun.insert(FileId::MAIN, None);
            linker.load(first, ModuleId::MAIN);
            linker.read(FileId::MAIN, FileId::MAIN, ModuleId::MAIN);
        }
        linker.claim_asserted();
        if linker.has_replaced {
            linker.drop_replaced();
        }
        linker
    }

    /// Loads a file once. Gives the module that it declares.
    fn load(&mut self, file: FileId, into: ModuleId) -> Option<ModuleId> {
        if let Some(&declared) = self.begun.get(&file) {
            return declared;
        }
        let declared = declaration(&self.project.files[file.0].source).map(|(name, exports)| {
            let module = self.modules.open(name);
            self.modules
                .get_mut(module)
                .exports
                .extend(specifications(exports).filter_map(read_indicator));
            module
        });
        self.begun.insert(file, declared);
        self.read(file, file, declared.unwrap_or(into));
        declared
    }

    fn read(&mut self, file: FileId, owner: FileId, module: ModuleId) {
        let project = self.project;
        self.including.push(file);
        self.modules.read_into(file, module);
        let mut previous = None;
        let units = units::units(&project.files[file.0].source);
        for item in project.files[file.0].source.items() {
            if units::is_inside(&units, item.index) && units::with_predicate(item).is_some() {
                continue;
            }
            let item = Located { offset: item.offset + project.files[file.0].offset, ..item };
            let placed = Placed { item, is_in_main: file == FileId::MAIN, module, owner };
            self.placed.push(placed);
            match &item.item.kind {
                ItemKind::Clause(clause) => {
                    let defined = self.defined_by(clause, module);
                    if let Some((home, predicate)) = defined.clone().filter(|_| defined != previous)
                    {
                        let defined = &mut self.modules.get_mut(home).defined;
                        let earlier = defined.get(&predicate).copied().flatten();
                        self.has_replaced |= earlier.is_some_and(|it| it != owner);
                        defined.insert_mut(predicate, Some(owner));
                    }
                    previous = defined;
                }
                ItemKind::Directive(term) => {
                    term.root().operands(",").for_each(|goal| self.directive(goal, file, placed));
                    previous = None;
                }
                _ => {}
            }
        }
        self.including.pop();
    }

    fn defined_by(&mut self, clause: &Clause, module: ModuleId) -> Option<(ModuleId, Indicator)> {
        let Head { module: written, predicate, .. } = head_of(clause)?;
        Some((written.map_or(module, |name| self.modules.open(name)), predicate))
    }

    /// A predicate that a module asserts, and does not import, is its own.
    fn claim_asserted(&mut self) {
        for placed in self.placed.iter().filter(|it| it.module != ModuleId::MAIN) {
            let ItemKind::Clause(clause) = &placed.item.kind else { continue };
            let module = self.modules.get_mut(placed.module);
            // One that names its module belongs there.
            let is_plain = |goal: &Subterm<'_>| {
                goal.descendants().take(3).all(|it| it.matches::<2>(":").is_none())
            };
            let goals =
                clause.term.nodes().filter(|it| asserted_head(*it).is_some()).filter(is_plain);
            for predicate in goals.filter_map(|it| asserted_head(it)?.indicator()) {
                if !module.imported.contains_key(&predicate) {
                    module.declare(predicate);
                }
            }
        }
    }

    /// Prolog keeps only the last file's clauses of a predicate, unless it is multifile.
    fn drop_replaced(&mut self) {
        let mut placed = std::mem::take(&mut self.placed);
        placed.retain(|it| {
            let ItemKind::Clause(clause) = &it.item.kind else { return true };
            self.defined_by(clause, it.module).is_none_or(|(home, predicate)| {
                let home = self.modules.get(home);
                home.multifile.contains(&predicate) || home.defined[&predicate] == Some(it.owner)
            })
        });
        self.placed = placed;
    }

    fn directive(&mut self, goal: Subterm<'a>, file: FileId, placed: Placed<'a>) {
        if let Some(loading) = Loading::of(goal) {
            return self.follow(loading, file, placed);
        }
        let Some((name, arguments)) = goal.callable().filter(|(_, it)| !it.is_empty()) else {
            return;
        };
        for (written, specification) in qualified_specifications(arguments.at(0)) {
            let home = |modules: &mut Modules| written.map_or(placed.module, |it| modules.open(it));
            match (name, read_indicator(specification)) {
                (
                    "dynamic" | "thread_local" | "discontiguous" | "multifile" | "table",
                    Some(predicate),
                ) => {
                    let home = home(&mut self.modules);
                    let home = self.modules.get_mut(home);
                    home.multifile.extend((name == "multifile").then(|| predicate.clone()));
                    home.declare(predicate);
                }
                ("meta_predicate", _) if let Some(predicate) = specification.indicator() => {
                    let modes = specification.arguments().iter().enumerate();
                    let positions =
                        modes.filter(|&(_, mode)| is_meta(mode)).map(|(at, _)| at).collect();
                    let home = home(&mut self.modules);
                    self.modules.get_mut(home).meta_arguments.insert(predicate, positions);
                }
                _ => {}
            }
        }
    }

    fn follow(&mut self, loading: Loading<'a>, importer: FileId, placed: Placed<'a>) {
        for (_, wanted) in loading.wanted() {
            let found = match &wanted {
                Wanted::File(path) => self.project.files[importer.0].found.get(path).copied(),
                Wanted::Library(_) => None,
            };
            match (found, loading.manner) {
                (None, manner) => {
                    self.missing.any = true;
                    self.missing.clauses |= matches!(
                        (wanted, manner),
                        (Wanted::File(_), Manner::Include | Manner::Consult)
                    );
                }
                // Once is enough for a cycle, and for what would otherwise grow exponentially.
                (Some(file), Manner::Include) => {
                    if self.including.contains(&file) || self.placed.len() > MOST_ITEMS {
                        self.missing = Missing { any: true, clauses: true };
                    } else {
                        self.read(file, placed.owner, placed.module);
                    }
                }
                (Some(file), _) => {
                    if let Some(from) = self.load(file, placed.module) {
                        self.import(from, loading, placed);
                    }
                }
            }
        }
        if loading.has_built_in() {
            self.modules.has_finite_domains |= loading.has_finite_domains();
            self.import(ModuleId::SYSTEM, loading, placed);
        }
    }

    fn import(&mut self, from: ModuleId, loading: Loading<'a>, placed: Placed<'a>) {
        let exports = &self.modules.get(from).exports;
        let except = loading.selection.and_then(|it| it.matches("except")).map(|[list]| list);
        let listed: Vec<_> = except.or(loading.selection).into_iter().flat_map(selected).collect();
        let names: Vec<_> = if loading.selection.is_some() && except.is_none() {
            listed
        } else {
            let kept = exports.iter().filter(|&export| listed.iter().all(|it| it.1 != *export));
            let kept: Vec<_> = kept.map(|it| (it.clone(), it.clone())).collect();
            kept.into_iter().chain(listed.into_iter().filter(|it| it.0 != it.1)).collect()
        };
        let module = self.modules.get_mut(placed.module);
        for (local, original) in names.into_iter().filter(|_| from != placed.module) {
            module.exports.extend((loading.manner == Manner::Reexport).then(|| local.clone()));
            self.imports.extend((placed.module == ModuleId::MAIN).then(|| (local.clone(), placed)));
            module.imported.entry(local).or_insert((from, original));
        }
    }
}

/// Past so many items, no file is included again.
const MOST_ITEMS: usize = 1 << 23;

/// The name and the export list of the module that a file starts by declaring.
pub(super) fn declaration(source: &SourceFile) -> Option<(&str, Subterm<'_>)> {
    let mut directives = source.items().map_while(|it| match &it.item.kind {
        ItemKind::Directive(term) => Some(term.root()),
        _ => None,
    });
    let [name, exports] = directives.find_map(|it| it.matches("module"))?;
    Some((name.callable()?.0, exports))
}

/// Each `name/1` or `name/1 as other` of an import list: its name here, and its name there.
fn selected(list: Subterm<'_>) -> impl Iterator<Item = (Indicator, Indicator)> {
    list.operands(LIST).filter_map(|entry| {
        let Some([original, local]) = entry.matches("as") else {
            return read_indicator(entry).map(|it| (it.clone(), it));
        };
        let original = read_indicator(original)?;
        Some((Indicator::new(local.callable()?.0, original.arity), original))
    })
}

fn is_meta(mode: Subterm<'_>) -> bool {
    matches!(mode.shape(), Shape::Integer(0..=9) | Shape::Atom(":" | "^" | "//"))
}
