//! What is marked in a file. Each code has a module here, and a section in `docs/diagnostics.md`.

mod constraint;
mod discontiguous;
#[cfg(test)]
mod documentation;
pub(crate) mod equiv_claim;
pub(crate) mod failed_test;
mod findings;
mod full_stop;
mod goal_error;
mod import;
mod looping;
mod no_answer;
mod pinned_answer;
pub(crate) mod setting;
mod singleton;
mod style_check;
mod suspects;
pub(crate) mod syntax;
pub(crate) mod tile_claim;
mod tile_name;
mod undefined_export;
mod undefined_predicate;

use tilelp_engine::{Cancellation, Limits};

pub(crate) use suspects::Suspicion;

use self::suspects::Suspects;
use crate::{Action, Analysis, Place, Snapshot, Solution, UnitTest, allowed};

/// A mistake, and where it is.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Diagnostic {
    /// What is marked.
    pub place: Place,
    /// How sure it is to be a mistake.
    pub severity: Severity,
    /// Its kind.
    pub code: Code,
    /// One sentence; any further lines give the theory behind it.
    pub message: String,
    /// The other places that bear on it.
    pub related: Vec<Related>,
}

/// A place that bears on a diagnostic.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Related {
    /// Where it is.
    pub place: Place,
    /// What it has to do with the mistake.
    pub message: String,
}

/// How sure a diagnostic is to mark a mistake.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display)]
#[strum(serialize_all = "kebab-case")]
#[non_exhaustive]
pub enum Severity {
    /// Something cannot be read, or does not do what it is there for.
    Error,
    /// The program may work all the same.
    Warning,
    /// Nothing is wrong, but something is not checked.
    Hint,
}

/// A kind of diagnostic. It displays as tools know it, such as `no-answer`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display, strum::VariantArray)]
#[strum(serialize_all = "kebab-case")]
#[non_exhaustive]
pub enum Code {
    /// Text that cannot be read.
    Syntax,
    /// A file or a library that was not read whole.
    Import,
    /// A declaration of tokens or guards, or a guard, that means nothing.
    Constraint,
    /// A goal that is proved never to succeed.
    NoAnswer,
    /// A goal that raises an error.
    GoalError,
    /// Pinned answers that do not hold.
    PinnedAnswer,
    /// A call of a predicate that nothing defines.
    UndefinedPredicate,
    /// An export that nothing defines.
    UndefinedExport,
    /// A variable that appears only once.
    Singleton,
    /// A clause that stands apart from the others of its predicate.
    Discontiguous,
    /// A full stop that was meant as a comma.
    FullStop,
    /// A call that no clause's head can match.
    NoMatchingHead,
    /// A clause that can never succeed.
    DeadClause,
    /// A goal on which Prolog never ends.
    Loop,
    /// A claim about a border that the tile does not have.
    TileClaim,
    /// A tile's name that is not its own, or that names nothing.
    TileName,
    /// A claim of equivalence that is refuted, or cannot be read.
    EquivClaim,
    /// A plunit test that does not do what its options expect.
    FailedTest,
    /// A comment or a project setting that turns off no code.
    Setting,
}

impl Diagnostic {
    fn new(severity: Severity, code: Code, place: Place, message: impl Into<String>) -> Self {
        Self { place, severity, code, message: message.into(), related: Vec::new() }
    }

    fn with_related(self, related: impl IntoIterator<Item = Related>) -> Self {
        Self { related: related.into_iter().collect(), ..self }
    }
}

impl Related {
    pub(crate) fn new(place: Place, message: impl Into<String>) -> Self {
        Self { place, message: message.into() }
    }
}

impl Snapshot {
    /// All that an editor would mark once every goal was solved. `adjust` turns a goal's own
    /// limits into those to use. A mistake in the project's settings has its place there.
    pub fn check(&self, adjust: impl Fn(Limits) -> Limits) -> Vec<Diagnostic> {
        let never = Cancellation::default();
        let mut analysis = Analysis::new(self.clone(), None);
        for goal in self.goals() {
            analysis.record_solution(goal.solve(&adjust(goal.limits()), &never, &mut |_| {}));
        }
        analysis.record_findings(self.findings(&never));
        analysis.record_claims(self.equiv_claims(&adjust(Limits::default()), &never));
        analysis.record_tests(self.unit_tests(&adjust(Limits::default()), &never));
        [self.allowed().settings_mistakes.clone(), analysis.own_diagnostics()].concat()
    }

    /// Those that take no search to find.
    fn plain_diagnostics(&self) -> &[Diagnostic] {
        self.cached_diagnostics().get_or_init(|| {
            let suspects = Suspects::of(self, &mut self.lineage().suspicions.lock());
            let mut found = self.syntax_errors();
            found.extend(import::check(self));
            found.extend(constraint::check(self));
            found.extend(undefined_predicate::in_clauses(self, &suspects.undefined));
            found.extend(undefined_export::check(self));
            found.extend(self.slips(&suspects));
            found.extend(self.allowed().comment_mistakes.iter().cloned());
            found.extend(tile_name::check(self));
            found.extend(self.tile_claims().into_iter().filter_map(|it| it.diagnostic));
            found
        })
    }

    /// The warnings about how clauses are written.
    fn slips(&self, suspects: &Suspects<'_>) -> Vec<Diagnostic> {
        let mut stops = full_stop::check(self, &suspects.loose_facts);
        stops.retain(|it| !self.allows(it));
        let explained: Vec<_> =
            stops.iter().filter_map(|it| full_stop::explained(self, it)).collect();
        let stands_alone = |mark: &Diagnostic| {
            let start = mark.place.span.start;
            let next = explained.get(explained.partition_point(|it| it.end <= start));
            next.is_none_or(|it| start < it.start)
        };
        let singletons = singleton::check(self, &suspects.singletons);
        let others = singletons.into_iter().chain(discontiguous::check(self, &suspects.strays));
        others.filter(stands_alone).chain(stops).collect()
    }

    /// The edits that mend what one of its diagnostics marks, and then the one that allows it.
    pub(crate) fn fixes(&self, mark: &Diagnostic) -> Vec<Action> {
        let Some(item) = self.item_marked(mark).filter(|_| mark.code != Code::Setting) else {
            return Vec::from_iter(allowed::respell(self, mark));
        };
        let mut fixes = match mark.code {
            Code::Syntax => Vec::from_iter(full_stop::fix_before(self, item, mark)),
            Code::UndefinedPredicate => undefined_predicate::fixes::fixes(self, item, mark),
            Code::UndefinedExport => undefined_export::fixes(self, mark).unwrap_or_default(),
            Code::Singleton => singleton::fixes(self, item, mark),
            Code::Discontiguous => discontiguous::fixes(self, item, mark),
            Code::FullStop => vec![full_stop::fix(mark)],
            _ => Vec::new(),
        };
        fixes.extend(
            allowed::allow(self, item, mark).filter(|_| mark.severity == Severity::Warning),
        );
        fixes
    }
}

impl Solution {
    /// The marks on this goal and on its pinned answers.
    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        let mut found = undefined_predicate::in_goal(self);
        // An error that the goal's own call raised is marked once, on that call.
        if found.iter().all(|it| it.severity != Severity::Error) {
            found.extend(goal_error::check(self));
        }
        found.extend(no_answer::check(self));
        found.extend(looping::check(self));
        found.extend(pinned_answer::check(self));
        found.retain(|it| !self.goal().snapshot().allows(it));
        found
    }
}

impl Analysis {
    /// All that is known to be wrong so far, in the order of the text.
    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        let mistakes = self.snapshot().allowed().settings_mistakes.iter();
        let relayed = mistakes.map(|it| setting::relayed(self.snapshot(), it));
        relayed.chain(self.own_diagnostics()).collect()
    }

    fn own_diagnostics(&self) -> Vec<Diagnostic> {
        let mut found = self.snapshot().plain_diagnostics().to_vec();
        found.extend(findings::not_yet_told(self).cloned());
        found.extend(self.solutions().flat_map(Solution::diagnostics));
        found.extend(self.claims().iter().filter_map(|it| it.diagnostic.clone()));
        found.extend(self.tests().iter().filter_map(UnitTest::diagnostic));
        found.retain(|it| !self.snapshot().allows(it));
        found.sort_by_key(|diagnostic| diagnostic.place.span.start);
        found
    }
}
