//! Small guarded programs, and what they mean: every order of every step is tried.

use std::collections::BTreeSet;

/// A variable of the goal, or a constant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Value {
    Variable(usize),
    Constant(u8),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Token {
    Plain(u8),
    Holding(Value),
}

/// What a goal or a guard says of its one variable.
#[derive(Clone, Copy, Debug)]
pub(super) enum Constraint {
    Token(Token),
    /// The token that holds the variable.
    Held,
    Equal(u8),
    Differ(u8),
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Goal {
    Tell(Constraint),
    Call(usize),
}

#[derive(Clone, Debug)]
pub(super) struct Clause {
    pub(super) guard: Vec<Constraint>,
    /// Whether the guard also asks for any token that holds a value, which the body gives its variable.
    pub(super) picks: bool,
    pub(super) body: Vec<Goal>,
}

#[derive(Clone, Debug)]
pub(super) struct Program {
    pub(super) entailments: Vec<(Vec<Token>, Token)>,
    pub(super) inconsistent: Vec<Vec<Token>>,
    /// Each calls only those after it.
    pub(super) predicates: Vec<Vec<Clause>>,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct State {
    values: [Value; 2],
    tokens: Vec<Token>,
    differences: BTreeSet<(usize, u8)>,
    /// Each predicate, clause and variable.
    waiting: Vec<(usize, usize, usize)>,
}

impl State {
    fn unify(&mut self, left: Value, right: Value) -> bool {
        let (old, new) = match (left.min(right), left.max(right)) {
            (Value::Variable(_), Value::Variable(_)) => (left.max(right), left.min(right)),
            (variable @ Value::Variable(_), constant) => (variable, constant),
            _ => return left == right,
        };
        self.values.iter_mut().filter(|it| **it == old).for_each(|it| *it = new);
        let held = self.tokens.iter_mut().filter(|it| **it == Token::Holding(old));
        held.for_each(|it| *it = Token::Holding(new));
        true
    }
}

impl Program {
    /// The values of the two variables, and the tokens left, in each answer.
    pub(super) fn answers(
        &self,
        goals: &[(Goal, usize)],
        consumes: bool,
    ) -> BTreeSet<([Value; 2], Vec<Token>)> {
        let (tokens, differences, waiting) = Default::default();
        let start = State { values: [0, 1].map(Value::Variable), tokens, differences, waiting };
        let (mut pending, mut seen) = (self.run(start, goals), BTreeSet::new());
        while let Some(mut state) = pending.pop() {
            state.waiting.sort_unstable();
            state.tokens.sort_unstable();
            state.tokens.dedup_by(|left, right| !consumes && left == right);
            if seen.insert(state.clone()) {
                pending.extend(
                    (0..state.waiting.len()).flat_map(|at| self.wake(&state, at, consumes)),
                );
            }
        }
        seen.into_iter()
            .filter(|it| it.waiting.is_empty())
            .map(|it| (it.values, it.tokens))
            .collect()
    }

    fn run(&self, mut state: State, goals: &[(Goal, usize)]) -> Vec<State> {
        let Some((&(goal, variable), rest)) = goals.split_first() else {
            return self.is_consistent(&state).then_some(state).into_iter().collect();
        };
        let value = state.values[variable];
        match goal {
            Goal::Tell(Constraint::Token(token)) => state.tokens.push(token),
            Goal::Tell(Constraint::Held) => state.tokens.push(Token::Holding(value)),
            Goal::Tell(Constraint::Differ(it)) => _ = state.differences.insert((variable, it)),
            Goal::Tell(Constraint::Equal(it)) if state.unify(value, Value::Constant(it)) => {}
            Goal::Tell(Constraint::Equal(_)) => return Vec::new(),
            Goal::Call(predicate) => {
                let choose = |clause| {
                    let mut state = state.clone();
                    state.waiting.push((predicate, clause, variable));
                    self.run(state, rest)
                };
                return (0..self.predicates[predicate].len()).flat_map(choose).collect();
            }
        }
        self.run(state, rest)
    }

    fn wake(&self, state: &State, at: usize, consumes: bool) -> Vec<State> {
        let mut state = state.clone();
        let (predicate, clause, variable) = state.waiting.remove(at);
        let (clause, value) = (&self.predicates[predicate][clause], state.values[variable]);
        let ask = |state: &mut State, token| {
            let held = state.tokens.iter().position(|&it| it == token);
            if consumes {
                held.map(|at| state.tokens.remove(at)).is_some()
            } else {
                self.closure(state).contains(&token)
            }
        };
        let is_entailed = clause.guard.iter().all(|&constraint| match constraint {
            Constraint::Token(token) => ask(&mut state, token),
            Constraint::Held => ask(&mut state, Token::Holding(value)),
            Constraint::Equal(it) => value == Value::Constant(it),
            Constraint::Differ(it) => {
                let mut supposed = state.clone();
                !(supposed.unify(value, Value::Constant(it)) && self.is_consistent(&supposed))
            }
        });
        let pick = |token| {
            let (Token::Holding(held), mut state) = (token, state.clone()) else { return None };
            (ask(&mut state, token) && state.unify(value, held)).then_some(state)
        };
        let states = match (is_entailed, clause.picks) {
            (false, _) => Vec::new(),
            (true, false) => vec![state.clone()],
            (true, true) => self.closure(&state).into_iter().filter_map(pick).collect(),
        };
        let body: Vec<_> = clause.body.iter().map(|&goal| (goal, variable)).collect();
        states.into_iter().flat_map(|state| self.run(state, &body)).collect()
    }

    fn closure(&self, state: &State) -> BTreeSet<Token> {
        let mut all: BTreeSet<_> = state.tokens.iter().copied().collect();
        for (premises, conclusion) in
            self.entailments.iter().cycle().take(self.entailments.len().pow(2))
        {
            if premises.iter().all(|it| all.contains(it)) {
                all.insert(*conclusion);
            }
        }
        all
    }

    fn is_consistent(&self, state: &State) -> bool {
        let closure = self.closure(state);
        state
            .differences
            .iter()
            .all(|&(variable, it)| state.values[variable] != Value::Constant(it))
            && !self.inconsistent.iter().any(|set| set.iter().all(|it| closure.contains(it)))
    }
}
