//! A snapshot together with the results that have come in so far.

use std::sync::Arc;

use tilelp_engine::Limits;
use tilelp_syntax::Span;

use crate::{Answer, Claim, Diagnostic, Goal, Snapshot, Solution, UnitTest};

/// What an editor shows of one version of a file. It computes nothing slow itself: its owner
/// solves the goals, wherever it likes, and records the results. Cloning is cheap.
#[derive(Clone)]
pub struct Analysis {
    snapshot: Snapshot,
    /// One for each goal, in the order of the text.
    runs: Arc<Vec<Run>>,
    searching: usize,
    findings: Option<Arc<[Diagnostic]>>,
    /// How each `% @equiv` fared, once that is known.
    claims: Option<Arc<[Claim]>>,
    /// Where the plunit tests are, and how they fared once that is known.
    test_spans: Arc<[Span]>,
    tests: Option<Arc<[UnitTest]>>,
}

/// How far the work on a goal has come.
#[derive(Clone)]
pub(crate) enum Run {
    Searching(Goal, Vec<Answer>),
    Solved(Solution),
}

impl Run {
    pub(crate) fn goal(&self) -> &Goal {
        match self {
            Self::Searching(goal, _) => goal,
            Self::Solved(solution) => solution.goal(),
        }
    }

    pub(crate) fn solution(&self) -> Option<&Solution> {
        match self {
            Self::Searching(..) => None,
            Self::Solved(solution) => Some(solution),
        }
    }

    pub(crate) fn answers(&self) -> &[Answer] {
        match self {
            Self::Searching(_, answers) => answers,
            Self::Solved(solution) => solution.answers(),
        }
    }

    /// The goal and its pinned answers.
    fn span(&self) -> Span {
        let span = self.goal().span().unwrap_or_default();
        self.goal().pinned_span().map_or(span, |pinned| span.cover(pinned))
    }
}

impl Analysis {
    /// Starts on a snapshot, with those results for an `earlier` version that still hold.
    pub fn new(snapshot: Snapshot, earlier: Option<&Self>) -> Self {
        let changes = earlier.map(|it| snapshot.program().changes_since(it.snapshot.program()));
        let kept = |goal: &Goal| earlier?.solution_of(goal)?.facts().after(changes.as_ref()?);
        let start = |goal: Goal| match kept(&goal) {
            Some(facts) => Run::Solved(Solution::new(goal, facts)),
            None => Run::Searching(goal, Vec::new()),
        };
        let runs: Vec<_> = snapshot.goals().map(start).collect();
        let searching = runs.iter().filter(|run| run.solution().is_none()).count();
        let claims = snapshot.annotations().equivalences.is_empty().then(Arc::default);
        let test_spans: Arc<[_]> = tilelp_engine::test_spans(snapshot.program()).into();
        let tests = test_spans.is_empty().then(Arc::default);
        Self {
            snapshot,
            runs: Arc::new(runs),
            searching,
            findings: None,
            claims,
            test_spans,
            tests,
        }
    }

    /// The version that is analysed.
    pub fn snapshot(&self) -> &Snapshot {
        &self.snapshot
    }

    /// The goals that have no solution yet.
    pub fn unsolved(&self) -> impl Iterator<Item = &Goal> {
        self.runs.iter().filter(|run| run.solution().is_none()).map(Run::goal)
    }

    /// Whether one of them, or a `% @equiv` or a test that is not checked yet, touches `span`.
    pub fn is_searching(&self, span: Span) -> bool {
        let mut claims = self.snapshot.annotations().equivalences.iter();
        self.runs_in(span).any(|run| run.solution().is_none())
            || self.tests.is_none() && self.test_spans.iter().any(|it| span.touches(it.end))
            || self.claims.is_none()
                && claims.any(|it| it.span.start <= span.end && span.start <= it.span.end)
    }

    /// Whether every solution, the findings, the claims and the tests have been recorded.
    pub fn is_finished(&self) -> bool {
        self.searching == 0 && self.findings.is_some() && self.has_claims_and_tests()
    }

    pub(crate) fn has_claims_and_tests(&self) -> bool {
        self.claims.is_some() && self.tests.is_some()
    }

    /// Notes the answers found so far for one of its goals, and tells whether any is new.
    pub fn record_answers(&mut self, goal: &Goal, answers: &[Answer]) -> bool {
        let Some(Run::Searching(_, known)) = self.run_mut(goal) else { return false };
        let new = answers.get(known.len()..).unwrap_or_default();
        known.extend_from_slice(new);
        !new.is_empty()
    }

    /// Notes the solution of one of its goals.
    pub fn record_solution(&mut self, solution: Solution) {
        if let Some(run @ Run::Searching(..)) = self.run_mut(solution.goal()) {
            *run = Run::Solved(solution);
            self.searching -= 1;
        }
    }

    /// Notes that the search for one of its goals, within `limits`, was stopped.
    pub fn record_stop(&mut self, goal: &Goal, limits: Limits) {
        let Some(Run::Searching(_, found)) = self.run_mut(goal) else { return };
        let solution = goal.stopped(std::mem::take(found), limits);
        self.record_solution(solution);
    }

    /// Notes that one of its goals is being solved again. Its answers show in the meantime.
    pub fn reopen(&mut self, goal: &Goal) {
        if let Some(run @ Run::Solved(_)) = self.run_mut(goal) {
            *run = Run::Searching(goal.clone(), run.answers().to_vec());
            self.searching += 1;
        }
    }

    /// Notes the result of [`Snapshot::findings`].
    pub fn record_findings(&mut self, findings: Vec<Diagnostic>) {
        self.findings = Some(findings.into());
    }

    /// Notes the result of [`Snapshot::equiv_claims`].
    pub fn record_claims(&mut self, claims: Vec<Claim>) {
        self.claims = Some(claims.into());
    }

    /// Notes the result of [`Snapshot::unit_tests`].
    pub fn record_tests(&mut self, tests: Vec<UnitTest>) {
        self.tests = Some(tests.into());
    }

    pub(crate) fn tests(&self) -> &[UnitTest] {
        self.tests.as_deref().unwrap_or_default()
    }

    pub(crate) fn claims(&self) -> &[Claim] {
        self.claims.as_deref().unwrap_or_default()
    }

    pub(crate) fn findings(&self) -> &[Diagnostic] {
        self.findings.as_deref().unwrap_or_default()
    }

    pub(crate) fn solutions(&self) -> impl Iterator<Item = &Solution> {
        self.runs.iter().filter_map(Run::solution)
    }

    /// The runs whose goals or pinned answers touch `span`.
    pub(crate) fn runs_in(&self, span: Span) -> impl Iterator<Item = &Run> {
        let first = self.runs.partition_point(|run| run.span().end < span.start);
        self.runs[first..].iter().take_while(move |run| run.span().start <= span.end)
    }

    fn run_mut(&mut self, goal: &Goal) -> Option<&mut Run> {
        let index = self.runs.binary_search_by_key(&goal.span(), |run| run.goal().span()).ok()?;
        Some(&mut Arc::make_mut(&mut self.runs)[index])
    }

    /// The solution here of a goal of a later version, if that is the same item.
    fn solution_of(&self, goal: &Goal) -> Option<&Solution> {
        let item = goal.item()?;
        let key = |run: &Run| run.goal().item().map(|it| it.key);
        let run = &self.runs[self.runs.binary_search_by_key(&Some(item.key), key).ok()?];
        run.solution()
            .filter(|_| run.goal().item().is_some_and(|it| Arc::ptr_eq(it.item, item.item)))
    }
}
