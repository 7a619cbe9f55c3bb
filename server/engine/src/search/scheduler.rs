//! Gives the methods their turns. Steps decide, never the clock, so results repeat.
//!
//! Depth-first search runs alone at first, and its result always wins, so that a goal that Prolog
//! finishes gets Prolog's answers, order and duplicates.

use rustc_hash::FxHashSet;

use super::provers::provers;
use super::resolution::{FairSearch, Resolution};
use super::{Query, Search, Solution, Turn, trace};
use crate::program::cuts;
use crate::store::Record;
use crate::verdict::Proof;
use crate::{Answer, Answers, Call, Method, Outcome, Refusal, Rest, Stop, Verdict};

/// How many steps each part of the schedule gets.
#[derive(Clone, Copy)]
pub(crate) struct Effort {
    /// For depth-first search, before any other method starts.
    alone: u64,
    /// For each other method's first turn.
    turn: u64,
    /// For depth-first search to find an answer itself, once another method has.
    patience: u64,
    rounds: u32,
}

impl Effort {
    pub(crate) const FULL: Self =
        Self { alone: 1 << 20, turn: 1 << 18, patience: 1 << 24, rounds: u32::MAX };
    /// For the many small questions behind an explanation.
    pub(crate) const GLANCE: Self = Self { alone: 1 << 15, turn: 1 << 16, patience: 0, rounds: 2 };
    /// Depth-first search alone, for as long as it would run alone in full.
    pub(crate) const BRIEF_PROLOG: Self = Self { rounds: 0, ..Self::FULL };
    /// The depth-first search with which a glance starts.
    pub(crate) const PROLOG_GLANCE: Self = Self { rounds: 0, ..Self::GLANCE };
    /// A few steps of depth-first search.
    pub(crate) const PEEK: Self = Self { alone: 1 << 11, ..Self::BRIEF_PROLOG };
}

pub(crate) struct Scheduler<'a> {
    query: &'a Query<'a>,
    wanted: usize,
    effort: Effort,
    on_answer: &'a mut dyn FnMut(&Answer),

    /// Until it ends, runs out of memory or is proved to loop.
    prolog: Option<Resolution<'a>>,
    others: Vec<Box<dyn Search + 'a>>,
    output: String,
    tells_constraints: bool,
    steps: u64,

    found: Vec<Answer>,
    /// Answers of other methods, while depth-first search may yet find them in its own order.
    held: Vec<Solution>,
    /// The variants of those found, and of those held.
    shown: FxHashSet<Record>,
    waiting: FxHashSet<Record>,
    /// The other method that has given every answer.
    exhausted: Option<Method>,
    /// Why depth-first search was dropped.
    dropped: Option<Stop>,
}

/// What ends the schedule.
struct Ending {
    method: Method,
    rest: Rest,
    proof: Proof,
}

impl Ending {
    fn new(method: Method, rest: Rest) -> Self {
        Self { method, rest, proof: Proof::Exhaustion }
    }
}

impl<'a> Scheduler<'a> {
    pub(crate) fn new(
        query: &'a Query<'a>,
        wanted: usize,
        effort: Effort,
        on_answer: &'a mut dyn FnMut(&Answer),
    ) -> Self {
        Self {
            query,
            wanted: wanted.max(1),
            effort,
            on_answer,
            prolog: Some(Resolution::depth_first(query)),
            others: Vec::new(),
            output: String::new(),
            tells_constraints: false,
            steps: 0,
            found: Vec::new(),
            held: Vec::new(),
            shown: FxHashSet::default(),
            waiting: FxHashSet::default(),
            exhausted: None,
            dropped: None,
        }
    }

    /// Gives the outcome, and about how many steps it took.
    pub(crate) fn run(mut self) -> (Outcome, u64) {
        let Ending { method, rest, proof } = match self.rounds() {
            Err(ending) => ending,
            Ok(stop) if stop == Stop::Cancelled => {
                Ending::new(Method::DepthFirst, Rest::Unknown(stop))
            }
            Ok(stop) => (self.release().err())
                .unwrap_or_else(|| Ending::new(Method::DepthFirst, Rest::Unknown(stop))),
        };
        self.drop_prolog();
        let prolog_ends = method == Method::DepthFirst
            && !matches!(rest, Rest::Unknown(_))
            && self.found.iter().all(|it| it.method.is_depth_first());
        let method = match self.found.last() {
            Some(last) if method == Method::DepthFirst => last.method,
            _ => method,
        };
        let verdict = match rest {
            rest if !self.found.is_empty() => Verdict::Answers(Answers { found: self.found, rest }),
            Rest::Error(thrown) => Verdict::Error(thrown),
            Rest::Unknown(stop) => Verdict::Unknown(stop),
            Rest::Nothing => Verdict::NoAnswer(Refusal(proof)),
            Rest::NotAsked => unreachable!("at least one answer is asked for"),
        };
        let Self { output, tells_constraints, .. } = self;
        (Outcome { verdict, method, output, prolog_ends, tells_constraints }, self.steps)
    }

    /// Runs until an ending, which is the error, or until there is no more to spend.
    fn rounds(&mut self) -> Result<Stop, Ending> {
        let effort = self.effort;
        let (mut prolog_until, mut others_until, mut turn) = (effort.alone, 0, effort.turn);
        self.prolog_turn(prolog_until)?;
        let mut peak = 0;
        for round in 0..effort.rounds {
            if let Err(stop) = self.query.watch.check() {
                return Ok(stop);
            }
            if round == 0 {
                self.start_others();
            }
            // An infinite branch nearly always grows the stacks. A long search that does not is
            // most likely just long, and gives up only a small share of its steps.
            let earlier =
                std::mem::replace(&mut peak, self.prolog.as_ref().map_or(0, |it| it.machine.peak));
            let is_suspect = self.prolog.is_none() || peak > earlier + earlier / 4;
            let steps = if is_suspect { turn } else { (turn / 16).max(effort.turn / 4) };
            others_until += steps;
            self.steps += steps * self.others.len() as u64;
            self.other_turns(others_until)?;
            if self.prolog.is_none() || prolog_until >= effort.patience {
                self.release()?;
            }
            if self.prolog.is_none() && self.others.is_empty() {
                break;
            }
            (prolog_until, turn) = (prolog_until.saturating_mul(2), turn.saturating_mul(2));
            self.prolog_turn(prolog_until)?;
        }
        Ok(self
            .query
            .watch
            .check()
            .err()
            .or(self.dropped.take())
            .unwrap_or(Stop::Time(self.query.watch.limit())))
    }

    fn start_others(&mut self) {
        let query = self.query;
        if trace::first_cycle(query, self.effort.turn).is_some() {
            self.drop_prolog();
            self.dropped = Some(Stop::Loops);
        }
        let is_open = |call: Call<'_>| query.program.is_transparent(&call.predicate);
        if !cuts(query.goal)
            && query.program.calls(query.goal).into_iter().any(is_open)
            && !query.program.may_change_state(query.goal)
        {
            self.others.push(Box::new(Resolution::tabled(query)));
            self.others.push(Box::new(FairSearch::new(query)));
        }
        if self.found.is_empty() {
            self.others.extend(provers(query, usize::MAX));
        }
    }

    fn prolog_turn(&mut self, until: u64) -> Result<(), Ending> {
        while let Some(prolog) = &mut self.prolog {
            let rest = match prolog.advance(until) {
                Turn::Found(solution) => {
                    self.show(solution)?;
                    continue;
                }
                Turn::Stopped(stop @ (Stop::Memory(_) | Stop::Time(_))) => {
                    self.drop_prolog();
                    self.dropped = Some(stop);
                    break;
                }
                Turn::Stopped(stop) => Rest::Unknown(stop),
                Turn::Threw(thrown) => Rest::Error(thrown),
                Turn::Exhausted => Rest::Nothing,
                _ => break,
            };
            return Err(Ending::new(Method::DepthFirst, rest));
        }
        Ok(())
    }

    fn drop_prolog(&mut self) {
        if let Some(prolog) = self.prolog.take() {
            self.steps += prolog.machine.steps();
            self.tells_constraints = prolog.machine.store.is_constrained();
            self.output = prolog.output();
        }
    }

    fn other_turns(&mut self, until: u64) -> Result<(), Ending> {
        for mut search in std::mem::take(&mut self.others) {
            let method = search.method();
            let has_answers = !(self.found.is_empty() && self.held.is_empty());
            if self.exhausted.is_some()
                || has_answers && matches!(method, Method::Countermodel | Method::TermSize)
            {
                continue;
            }
            loop {
                match search.advance(until) {
                    Turn::Found(solution) if solution.variant.is_some() => {
                        self.hold(solution);
                        if self.held.len() < self.wanted {
                            continue;
                        }
                        self.others.push(search);
                    }
                    Turn::Paused => self.others.push(search),
                    Turn::Refuted(proof) => {
                        return Err(Ending { method, rest: Rest::Nothing, proof });
                    }
                    Turn::Exhausted if self.found.is_empty() && self.held.is_empty() => {
                        return Err(Ending::new(method, Rest::Nothing));
                    }
                    Turn::Exhausted => self.exhausted = Some(method),
                    // An error on a branch that Prolog has not reached says nothing of the goal.
                    _ => {}
                }
                break;
            }
        }
        Ok(())
    }

    fn hold(&mut self, solution: Solution) {
        let is_new = |it: &Record| !self.shown.contains(it) && self.waiting.insert(it.clone());
        if solution.variant.as_ref().is_some_and(is_new) {
            self.held.push(solution);
        }
    }

    fn release(&mut self) -> Result<(), Ending> {
        for solution in std::mem::take(&mut self.held) {
            self.show(solution)?;
        }
        self.exhausted.map_or(Ok(()), |method| Err(Ending::new(method, Rest::Nothing)))
    }

    fn show(&mut self, Solution { answer, variant }: Solution) -> Result<(), Ending> {
        let is_repeat = variant.is_some_and(|it| !self.shown.insert(it));
        // Prolog's own duplicates count, until another method's answers are among them.
        let is_prologs = |it: &Answer| it.method == Method::DepthFirst;
        if is_repeat && !(is_prologs(&answer) && self.found.last().is_none_or(is_prologs)) {
            return Ok(());
        }
        (self.on_answer)(&answer);
        self.found.push(answer);
        if self.found.len() < self.wanted {
            return Ok(());
        }
        let is_last = self.found.iter().all(is_prologs)
            && self.prolog.as_ref().is_some_and(|it| it.machine.is_at_last_answer());
        Err(Ending::new(Method::DepthFirst, if is_last { Rest::Nothing } else { Rest::NotAsked }))
    }
}
