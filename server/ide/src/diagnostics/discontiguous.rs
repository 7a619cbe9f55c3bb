//! `discontiguous`: a clause that stands apart from the earlier ones of its predicate.

use rustc_hash::FxHashSet;
use tilelp_engine::{Program, Wanted, predicate_of, read_indicator};
use tilelp_syntax::{
    Broken, Clause, Fixity, Indicator, ItemKind, Located, Neck, Role, SourceFile, Span,
};

use super::style_check::Switches;
use super::{Code, Diagnostic, Related, Severity};
use crate::directives::{directives, specification};
use crate::{Action, Snapshot, TextEdit};

/// The predicates that SWI-Prolog itself declares multifile.
const HOOKS: &str = "exception expand_answer expand_query file_search_path goal_expansion \
    library_directory message_hook message_property portray prolog_file_type prolog_load_file \
    resource term_expansion";

/// A clause that follows one of another predicate, and is not the first of its own.
#[derive(Clone, Debug)]
pub(crate) struct Stray {
    pub(super) predicate: Indicator,
}

pub(super) fn check(snapshot: &Snapshot, strays: &[(Located<'_>, Stray)]) -> Vec<Diagnostic> {
    let (source, program) = (snapshot.source(), snapshot.program());
    if strays.is_empty() || may_hide_declaration(snapshot) {
        return Vec::new();
    }
    let (switches, regions) = (Switches::read(source, "discontiguous"), Regions::read(source));
    let marks = strays.iter().filter_map(|&(item, Stray { ref predicate })| {
        let (first, before) = (program.first_clause(predicate)?, before(source, item)?);
        let region = regions.of(item);
        let is_exempt = region == Region::Conditional
            || matches!(region, Region::Unit(_)) && predicate.name == "test"
            || [first, before].iter().any(|&other| regions.of(other) != region);
        if is_exempt || !switches.is_on(item.index) {
            return None;
        }
        let name = specification(predicate, is_grammar_rule(item));
        let message = format!("the clauses of {name} are not together");
        let head = |item| Some(snapshot.place(item, clause_of(item)?.head().span()));
        let related = Related::new(head(first)?, format!("{name} starts here"));
        let mark = Diagnostic::new(Severity::Warning, Code::Discontiguous, head(item)?, message);
        Some(mark.with_related([related]))
    });
    marks.collect()
}

pub(super) fn stray(program: &Program, item: Located<'_>) -> Option<Stray> {
    let predicate = plain_predicate(item)?;
    let is_stray = plain_predicate(before(program.source(), item)?)? != predicate
        && program.first_clause(&predicate)?.index < item.index
        && !HOOKS.split_whitespace().any(|hook| hook == predicate.name);
    is_stray.then_some(Stray { predicate })
}

pub(super) fn clause_of(item: Located<'_>) -> Option<&Clause> {
    if let ItemKind::Clause(clause) = &item.item.kind { Some(clause) } else { None }
}

fn is_grammar_rule(item: Located<'_>) -> bool {
    clause_of(item).is_some_and(|it| it.neck() == Neck::Grammar)
}

/// The clause before an item.
pub(super) fn before<'a>(source: &'a SourceFile, item: Located<'_>) -> Option<Located<'a>> {
    source.nth_clause(source.clauses_before(item.index).checked_sub(1)?)
}

/// A clause's predicate, unless it is a rule of some other kind that a library turns into clauses.
fn plain_predicate(item: Located<'_>) -> Option<Indicator> {
    let predicate = predicate_of(clause_of(item)?)?;
    let operator = || item.operators.get(&predicate.name, Fixity::Infix);
    let is_neck = predicate.arity == 2
        && (predicate.name == ":=" || operator().is_some_and(|it| it.priority > 999));
    (!is_neck).then_some(predicate)
}

fn declares(text: &str) -> bool {
    text.contains("discontiguous") || text.contains("multifile")
}

/// The predicates whose clauses may stand apart.
pub(super) fn declared(snapshot: &Snapshot) -> FxHashSet<Indicator> {
    let goals = snapshot.members().all.iter().flat_map(|member| directives(&member.source));
    let goals = goals.map(|(_, goal)| goal).filter(|goal| {
        goal.descendants().take(3).any(|it| it.callable().is_some_and(|it| declares(it.0)))
    });
    goals.flat_map(|goal| goal.descendants().filter_map(read_indicator)).collect()
}

/// Whether there may be more of them than were read.
fn may_hide_declaration(snapshot: &Snapshot) -> bool {
    snapshot.program().has_name("term_expansion")
        || snapshot.members().all.iter().any(|member| {
            let mut missing = member.imports.iter().filter(|(_, found)| found.is_none());
            let hides_one = |item: Located<'_>| {
                matches!(
                    item.kind,
                    ItemKind::Broken(Broken { role: Role::Directive | Role::Clause(None), .. })
                ) && declares(&member.document.slice(item.place(item.span)))
            };
            missing.any(|(import, _)| matches!(import.wanted, Wanted::File(_)))
                || member.source.non_clauses().any(hides_one)
        })
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Region {
    File,
    /// A plunit unit, by its first item. Its predicates are its own.
    Unit(usize),
    /// Between `:- if` and `:- endif`, where a clause may never be loaded.
    Conditional,
}

/// The item at which each region starts.
struct Regions(Vec<(usize, Region)>);

impl Regions {
    fn read(source: &SourceFile) -> Self {
        let (mut starts, mut outer, mut depth) = (Vec::new(), Region::File, 0_usize);
        for (item, goal) in directives(source) {
            match goal.callable().map(|(name, _)| name) {
                Some("if") => depth += 1,
                Some("endif") => depth = depth.saturating_sub(1),
                Some("begin_tests") => outer = Region::Unit(item.index),
                Some("end_tests") => outer = Region::File,
                _ => continue,
            }
            starts.push((item.index, if depth > 0 { Region::Conditional } else { outer }));
        }
        Self(starts)
    }

    fn of(&self, item: Located<'_>) -> Region {
        let begun = &self.0[..self.0.partition_point(|it| it.0 < item.index)];
        begun.last().map_or(Region::File, |it| it.1)
    }
}

pub(super) fn fixes(snapshot: &Snapshot, item: Located<'_>, mark: &Diagnostic) -> Vec<Action> {
    let Some(predicate) = plain_predicate(item) else { return Vec::new() };
    let name = specification(&predicate, is_grammar_rule(item));
    let moved = gather(snapshot, item, &predicate)
        .map(|edits| Action::fix(format!("Move up to the other clauses of {name}"), edits, mark));
    let declared = snapshot.program().clauses(&predicate).next().map(|first| {
        let edit = snapshot.declare_above(first, &format!("discontiguous {name}"));
        Action::fix(format!("Declare {name} discontiguous"), [edit], mark)
    });
    moved.into_iter().chain(declared).collect()
}

/// Moves the run of clauses that starts at `item`, with its comments, to the end of the run before.
fn gather(snapshot: &Snapshot, item: Located<'_>, predicate: &Indicator) -> Option<[TextEdit; 2]> {
    let (source, document) = (snapshot.source(), snapshot.document());
    let home =
        snapshot.program().clauses(predicate).take_while(|it| it.index < item.index).last()?;
    let later = (item.index..source.len()).map(|index| source.get(index));
    let last = later.take_while(|&it| plain_predicate(it).as_ref() == Some(predicate)).last()?;
    let regions = Regions::read(source);
    // It must read there as it does here.
    let sets_flag = directives(source).any(|(directive, goal)| {
        (home.index..item.index).contains(&directive.index)
            && goal.matches::<2>("set_prolog_flag").is_some()
    });
    if sets_flag || home.operators != item.operators || regions.of(home) != regions.of(item) {
        return None;
    }
    let run = snapshot.with_comments(item).cover(snapshot.with_comments(last));
    let (at, ending) = (snapshot.with_comments(home).end, document.line_ending());
    let is_line_end = document.slice(Span::new(at, document.line_span(at).end)).trim().is_empty();
    let text = format!("{ending}{}{}", document.slice(run), if is_line_end { "" } else { &ending });
    let layout = document.slice(Span::new(at, run.start));
    let start = at + layout.trim_end().len() as u32;
    // What follows on its line must not join a comment on the line above.
    let rest = document.slice(Span::new(run.end, document.line_span(run.end).end));
    let removed = Span::new(if rest.trim().is_empty() { start } else { run.start }, run.end);
    Some([
        TextEdit { span: Span::new(at, at), text },
        TextEdit { span: removed, text: String::new() },
    ])
}
