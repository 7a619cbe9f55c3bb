//! Says why a goal has no answer, in the user's own names, and finds mistakes that need no goal.

mod clash;
mod descent;
mod disagreement;
mod failed_test;
mod findings;
mod no_head;
mod pullback;
mod recursion;
mod scene;
mod sentence;
mod shrink;
mod waiting;

use tilelp_syntax::{Span, Term};

pub use findings::{Finding, FindingKind, Findings, findings};
#[cfg(test)]
pub(crate) use pullback::arrow_of;
pub use recursion::{Loop, find_loop};
pub use sentence::{Related, Sentence};

use crate::limits::Watch;
use crate::search::{Query, named_variables, trace};
use crate::verdict::Proof;
use crate::{Cancellation, Limits, Program, Refusal};
use descent::Descent;
use scene::Scene;

const MOST_RELATED: usize = 5;
/// The steps for all the questions behind one explanation.
const QUESTION_STEPS: u64 = 1 << 24;
/// How far Prolog's search is followed in search of its deepest failure.
const TRACE_STEPS: u64 = 1 << 22;

/// Why a goal has no answer.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Explanation {
    /// The kind of mistake.
    pub cause: Cause,
    /// The mistake, in plain words.
    pub sentence: Sentence,
    /// The same in the paper's words, where it is a unification that fails.
    pub pullback: Option<String>,
    /// At most five places, the likeliest to be at fault first.
    pub related: Vec<Related>,
    /// The steps from the goal to the mistake.
    pub account: Vec<Sentence>,
}

impl Explanation {
    /// Moves each place that it names.
    pub fn relocate(&mut self, follow: &impl Fn(Span) -> Span) {
        self.account.iter_mut().for_each(|step| step.relocate(&mut [], follow));
        self.sentence.relocate(&mut self.related, follow);
    }
}

/// A kind of failure.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cause {
    /// No head matches a call.
    NoHead,
    /// Subgoals disagree on a variable that they share.
    Disagreement,
    /// A term would have to contain itself.
    OccursCheck,
    /// A recursion has no way out.
    EndlessRecursion,
    /// A test or a negation fails.
    FailedTest,
    /// A test or a negation runs before its variables are bound.
    TooEarly,
    /// Constraints cannot all hold.
    Clash,
    /// A clause waits for its guard, a guard is false, or tokens clash.
    Guard,
    /// No single place stands out.
    Diffuse,
}

/// The cause of a failure, without the way to it.
struct Reason {
    cause: Cause,
    sentence: Sentence,
    pullback: Option<String>,
    related: Vec<Related>,
    /// Places to show only if there is room.
    lesser: Vec<Related>,
    /// Remarks for the account.
    notes: Vec<Sentence>,
}

impl Reason {
    fn new(cause: Cause, sentence: Sentence) -> Self {
        Self {
            cause,
            sentence,
            pullback: None,
            related: Vec::new(),
            lesser: Vec::new(),
            notes: Vec::new(),
        }
    }

    fn relate(&mut self, place: Option<Span>, message: impl Into<String>) {
        self.related.extend(Related::at(place, message));
    }

    fn after(self, descent: Descent) -> Explanation {
        let mut related: Vec<Related> = Vec::new();
        let places =
            self.related.into_iter().chain(descent.passed.into_iter().rev()).chain(self.lesser);
        for place in places {
            if related.len() < MOST_RELATED && related.iter().all(|it| it.span != place.span) {
                related.push(place);
            }
        }
        let account =
            descent.account.into_iter().chain([self.sentence.clone()]).chain(self.notes).collect();
        Explanation {
            cause: self.cause,
            sentence: self.sentence,
            pullback: self.pullback,
            related,
            account,
        }
    }
}

/// Explains the `refusal` that [`solve`](crate::solve) gave for `goal`.
///
/// When its steps or its time run out, the explanation is less exact, and still true.
pub fn explain(
    program: &Program,
    goal: &Term,
    refusal: &Refusal,
    limits: &Limits,
    cancellation: &Cancellation,
) -> Explanation {
    let watch = &Watch::start(limits.time, cancellation);
    let (is_guarded, memory) = (program.may_reach_guards(goal.root()), limits.memory);
    let query = Query { program, goal: goal.root(), wanted: named_variables(goal), memory, watch };
    if let Some(reason) = is_guarded.then(|| waiting::reason(&query, TRACE_STEPS)).flatten() {
        return reason.after(Descent::default());
    }
    // A part of such a goal, asked about alone, would not see what the others had done.
    if program.may_change_state(goal.root()) {
        return Reason::new(Cause::Diffuse, by_proof(&refusal.0)).after(Descent::default());
    }
    let (mut scene, mut descent) = (Scene::new(program, watch, QUESTION_STEPS), Descent::default());
    let instance = scene.copy(goal.root(), Some(goal.root()), None);
    scene.adopt_names(&instance);
    if !is_guarded && let Some(reason) = scene.descend(instance.body, &mut descent) {
        return reason.after(descent);
    }

    let (mut scene, mut descent) =
        (Scene::new(program, watch, QUESTION_STEPS / 4), Descent::default());
    let deepest = trace::deepest_failure(&query, TRACE_STEPS).and_then(|called| {
        let failure = scene.revisit(&called, goal)?;
        let step = format!("the deepest failure found is {} calls down", called.depth);
        descent.account.push(Sentence::new(step).at(scene.place(failure)));
        descent
            .passed
            .extend(Related::at(scene.place(failure), "the deepest failure found is here"));
        scene.leaf(failure)
    });
    match deepest {
        Some(reason) => reason.after(descent),
        None => Reason::new(Cause::Diffuse, by_proof(&refusal.0)).after(Descent::default()),
    }
}

fn by_proof(proof: &Proof) -> Sentence {
    Sentence::new(match proof {
        Proof::Exhaustion => "every branch of its search fails".into(),
        Proof::Countermodel(model) => {
            format!("it is false in a model of the program with {} elements", model.size())
        }
        Proof::TermSize(argument) => argument.to_string(),
    })
}
