//! Mistakes that show without a goal: a call that no head matches, and a clause that never succeeds.

use rustc_hash::FxHashMap;
use tilelp_syntax::{Indicator, Located, SourceFile, Span, Subterm};

use super::descent::Descent;
use super::scene::{Scene, Subgoal};
use super::{Cause, Related, Sentence};
use crate::control::Control;
use crate::limits::Watch;
use crate::program::{Clause, ItemCache, Program};
use crate::search::{Effort, Query, Scheduler, is_refutable};
use crate::{Call, Cancellation, Definition, Limits, Stop, Verdict};

/// For each prover, on each clause.
const PROOF_STEPS: u64 = 1 << 16;
/// How many clauses the provers read for each, so that a survey costs in step with the file.
const PROOF_CLAUSES: usize = 256;
/// For the questions behind each message.
const QUESTION_STEPS: u64 = 1 << 21;

/// A mistake in a clause.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Finding {
    /// What is wrong.
    pub kind: FindingKind,
    /// The call, or the head of the clause.
    pub span: Span,
    /// Why, in plain words.
    pub sentence: Sentence,
    /// At most five places that bear on it.
    pub related: Vec<Related>,
}

/// A kind of [`Finding`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FindingKind {
    /// No head matches a call, whatever its variables are.
    NoMatchingHead,
    /// A clause never succeeds, however it is called.
    DeadClause,
}

/// The proved mistakes in the file's rules, in order; past the default time limit, those so far.
pub fn findings(program: &Program, cancellation: &Cancellation) -> Vec<Finding> {
    Findings::default().update(program, cancellation)
}

/// The [`findings`] of one version after another. A rule is looked at again only when something
/// that its result rests on has changed.
#[derive(Default)]
pub struct Findings {
    unmatched: ItemCache<Kept>,
    dead: ItemCache<Kept>,
}

/// A finding, and the version of the main file that its places are in.
type Kept = (Finding, SourceFile);

impl Findings {
    /// Those of `program`. A cancelled survey goes on at the next call. One that runs out of time
    /// does not, or every later edit would take as long.
    pub fn update(&mut self, program: &Program, cancellation: &Cancellation) -> Vec<Finding> {
        // Nothing can be proved then, and what was found before may well hold again afterwards.
        if program.doubts_all() || cancellation.is_cancelled() {
            return Vec::new();
        }
        let (watch, source) =
            (&Watch::start(Limits::default().time, cancellation), program.source());
        // The cheap check covers the whole file before the dear one starts.
        let mut found = Vec::new();
        for (cache, kind) in [
            (&mut self.unmatched, FindingKind::NoMatchingHead),
            (&mut self.dead, FindingKind::DeadClause),
        ] {
            cache.update(program, |program, item| {
                let mut survey = Survey { program, watch, dead: FxHashMap::default() };
                let Some((clause, body)) = rule(program, item) else { return Some(Vec::new()) };
                let found = watch.check().ok().map(|()| survey.check(kind, clause, body))?;
                watch
                    .check()
                    .ok()
                    .map(|()| found.into_iter().map(|it| (it, source.clone())).collect())
            });
            if let Err(Stop::Time(_)) = watch.check() {
                cache.abandon();
            }
            for (_, (finding, earlier)) in cache.found() {
                let follow = |span| source.follow(earlier, span).unwrap_or(span);
                finding.sentence.relocate(&mut finding.related, &follow);
                finding.span = follow(finding.span);
                earlier.clone_from(source);
                found.push(finding.clone());
            }
        }
        found.sort_by_key(|finding| finding.span);
        found
    }
}

/// The clause that an item is, and its body, if it has one.
fn rule<'p>(program: &'p Program, item: Located<'_>) -> Option<(&'p Clause, Subterm<'p>)> {
    let clause = program.clause_of(item)?;
    Some((clause, clause.parts().1?))
}

/// The check of one rule.
struct Survey<'p> {
    program: &'p Program,
    watch: &'p Watch,
    /// Whether each predicate that was asked about never succeeds.
    dead: FxHashMap<Indicator, bool>,
}

impl<'p> Survey<'p> {
    fn check(&mut self, kind: FindingKind, clause: &'p Clause, body: Subterm<'p>) -> Vec<Finding> {
        let calls = self.program.calls(body);
        if calls
            .iter()
            .any(|it| fails_on_purpose(it) || self.program.may_become_dynamic(&it.predicate))
        {
            return Vec::new();
        }
        match kind {
            FindingKind::NoMatchingHead => self.unmatched_calls(clause),
            FindingKind::DeadClause => self.dead_clause(clause, body).into_iter().collect(),
        }
    }

    fn unmatched_calls(&self, clause: &'p Clause) -> Vec<Finding> {
        let mut scene = Scene::new(self.program, self.watch, 0);
        let instance = scene.copy_clause(clause);
        scene.adopt_names(&instance);
        let (mut found, mut pending) = (Vec::new(), instance.body);
        while let Some(goal) = pending.pop().filter(|_| self.watch.check().is_ok()) {
            match Control::of(goal.source) {
                // To ask whether something is absent is no mistake.
                Some(Control::Not(_)) => {}
                Some(Control::If { otherwise: Some(_), .. }) => {
                    pending.extend([scene.part(scene.part(goal, 0), 1), scene.part(goal, 1)]);
                }
                Some(_) => pending
                    .extend((0..goal.source.arguments().len()).map(|at| scene.part(goal, at))),
                None if self.is_closed(goal) && scene.matching(goal.cell, 1).is_empty() => {
                    // The finding stands on the call, so its sentence need not give the line.
                    let explanation =
                        scene.no_head(Subgoal { clause: None, ..goal }).after(Descent::default());
                    found.extend(scene.place(goal).map(|span| Finding {
                        kind: FindingKind::NoMatchingHead,
                        span,
                        sentence: explanation.sentence,
                        related: explanation.related,
                    }));
                }
                None => {}
            }
        }
        found
    }

    /// Whether the goal's predicate has clauses, and can have no others.
    fn is_closed(&self, goal: Subgoal<'_>) -> bool {
        goal.source.indicator().is_some_and(|it| {
            self.program.definition(&it) == Definition::Static
                && self.program.doubt(&it).is_none()
                && self.program.own_procedure(&it).is_some_and(|own| !own.is_empty())
        })
    }

    fn dead_clause(&mut self, clause: &'p Clause, body: Subterm<'p>) -> Option<Finding> {
        let (program, predicate) = (self.program, clause.parts().0.indicator()?);
        if !self.is_dead(body) || !self.unmatched_calls(clause).is_empty() {
            return None;
        }
        // One that only calls a dead predicate is not the one to fix.
        for call in program.calls(body) {
            let is_apart =
                call.predicate != predicate && !program.reaches(&call.predicate, &predicate);
            if is_apart && self.is_dead_predicate(&call.predicate) {
                return None;
            }
        }
        let (mut scene, mut descent) =
            (Scene::new(program, self.watch, QUESTION_STEPS), Descent::default());
        // A loop that writes or tests as it goes, like a prompt's, may be meant to run for ever.
        if !program.is_monotone(body) && scene.recurses(clause, &predicate) {
            return None;
        }
        let instance = scene.copy_clause(clause);
        scene.adopt_names(&instance);
        // A caller might bind the variable, so that a test runs too early is not why all calls fail.
        let reason = (!program.may_depend_on_state(body)
            && !program.may_reach_guards(body)
            && clause.guard().is_none())
        .then(|| scene.descend(instance.body, &mut descent))
        .flatten()
        .filter(|it| it.cause != Cause::TooEarly);
        let (sentence, related) = match reason.map(|it| it.after(descent)) {
            Some(explanation) => (explanation.sentence, explanation.related),
            None => (Sentence::new("its goals have no answer in common"), Vec::new()),
        };
        Some(Finding {
            kind: FindingKind::DeadClause,
            span: scene.place_of_head(clause)?,
            sentence,
            related,
        })
    }

    fn is_dead_predicate(&mut self, predicate: &Indicator) -> bool {
        if let Some(&known) = self.dead.get(predicate) {
            return known;
        }
        let is_dead = self.program.own_procedure(predicate).is_some_and(|own| {
            own.clauses()
                .iter()
                .all(|clause| clause.parts().1.is_some_and(|body| self.is_dead(body)))
        });
        *self.dead.entry(predicate.clone()).or_insert(is_dead)
    }

    /// Only the provers may say so: Prolog can fail on a body that succeeds once its head is bound.
    fn is_dead(&self, goal: Subterm<'p>) -> bool {
        let (program, watch, memory) = (self.program, self.watch, Limits::default().memory);
        let query = Query { program, goal, wanted: Vec::new(), memory, watch };
        let (peek, _) = Scheduler::new(&query, 1, Effort::PEEK, &mut |_| {}).run();
        !matches!(peek.verdict, Verdict::Answers(_))
            && is_refutable(&query, PROOF_STEPS, PROOF_CLAUSES)
    }
}

/// Whether a call says outright that it will not succeed.
fn fails_on_purpose(Call { predicate: Indicator { name, arity }, .. }: &Call<'_>) -> bool {
    matches!((&**name, arity), ("fail" | "false" | "halt" | "abort", 0) | ("throw" | "halt", 1))
        || name.ends_with("_error")
}
