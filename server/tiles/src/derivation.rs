//! Derivations, and the tiles that they paste.
//! Bruni, Montanari and Rossi, "Correspondence between (SLD-)derivations and tiles".

use rustc_hash::FxHashSet;

use crate::{
    Arrow, Checked, Composition, Error, Forest, Interface, MAX_PASTING, MAX_SIZE, MAX_STEPS,
    NodeId, Proof, Rejection, Rule, Step, Tile, Tuple, TupleBuilder, check,
};

/// Steps of resolution from a goal. It is a refutation when no subgoal is left.
#[derive(Clone, Debug)]
pub struct Derivation {
    goal: Tuple,
    steps: Vec<Step>,
    size: usize,
}

/// Which of its two tiles each clause contributes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum System {
    /// [`Rule::tile`]: configurations are conjunctions, and every trigger is `id`.
    Plain,
    /// [`Rule::causal_tile`]: each subgoal has its own wire, and the trigger is the causal forest.
    Causal,
}

impl Derivation {
    /// No steps from the conjunction of `goals`.
    ///
    /// # Errors
    /// If they are not goals over terms.
    pub fn new(goals: &Tuple) -> Result<Self, Error> {
        goals.source().must_be(&Interface::terms(goals.variables()))?;
        goals.target().must_be(&Interface::goals(goals.roots().len()))?;
        Ok(Self { goal: goals.subgoals(), steps: Vec::new(), size: 0 })
    }

    /// Takes one more step.
    ///
    /// # Errors
    /// As for [`Step::new`], or past [`MAX_STEPS`] steps, or [`MAX_SIZE`] subterms in all of them.
    pub fn resolve(&mut self, subgoal: usize, rule: &Rule) -> Result<&Step, Error> {
        let step = Step::new(self.resolvent(), subgoal, rule)?;
        let tuples = [step.resolvent(), &step.unifier().left, &step.unifier().right];
        let size = self.size + tuples.iter().map(|it| it.nodes().len()).sum::<usize>();
        if self.steps.len() == MAX_STEPS || size > MAX_SIZE {
            return Err(Error::TooLong);
        }
        self.size = size;
        self.steps.push(step);
        Ok(&self.steps[self.steps.len() - 1])
    }

    /// The subgoals that it starts from.
    pub fn goal(&self) -> &Tuple {
        &self.goal
    }

    /// Its steps, in order.
    pub fn steps(&self) -> &[Step] {
        &self.steps
    }

    /// The subgoals that are left.
    pub fn resolvent(&self) -> &Tuple {
        self.steps.last().map_or(&self.goal, Step::resolvent)
    }

    /// What the goal's variables have become, over the variables of the resolvent.
    pub fn effect(&self) -> Tuple {
        let mut builder = TupleBuilder::new(self.resolvent().variables());
        let last: Vec<NodeId> = builder.variables().collect();
        let first =
            self.steps.iter().rfold(last, |it, step| builder.insert(&step.unifier().left, &it));
        builder.extract(&first)
    }

    /// Which step caused which.
    pub fn forest(&self) -> Forest {
        Forest::of(self)
    }

    /// The tile that it is.
    ///
    /// # Errors
    /// If an arrow would pass a limit.
    pub fn tile(&self, system: System) -> Result<Tile, Error> {
        let (goal, effect, resolvent) = (&self.goal, &self.effect(), self.resolvent());
        match system {
            System::Plain => Tile::rewriting(goal, effect, resolvent),
            System::Causal => {
                let trigger = self.forest().trigger(self).arrow()?;
                Tile::new(goal.arrow()?, trigger, effect.arrow()?, resolvent.arrow()?)
            }
        }
    }

    /// Pastes that tile, one step a row. Gives nothing if `stop` comes to hold first.
    ///
    /// # Errors
    /// If the pasting would pass a limit.
    pub fn paste(&self, system: System, stop: &dyn Fn() -> bool) -> Result<Option<Proof>, Error> {
        let (mut rows, mut size) = (Vec::new(), 0);
        for step in &self.steps {
            if stop() {
                return Ok(None);
            }
            let row = match system {
                System::Plain => step.paste()?,
                System::Causal => step.row(step.rule().causal_tile()?)?,
            };
            size += row.size();
            if size > MAX_PASTING {
                return Err(Error::PastingTooLarge);
            }
            rows.push(row);
        }
        if rows.is_empty() {
            rows.push(Proof::vertical_identity(self.tile(system)?.initial));
        }
        Proof::compose(Composition::Vertical, rows).map(Some)
    }

    /// [`check()`]s `proof` against `claim`, given the clauses that this derivation uses.
    ///
    /// # Errors
    /// If the checker rejects it.
    pub fn check(
        &self,
        system: System,
        proof: &Proof,
        claim: &Tile,
        stop: &dyn Fn() -> bool,
    ) -> Result<Checked, Rejection> {
        let tile = if system == System::Plain { Rule::tile } else { Rule::causal_tile };
        let mut seen = FxHashSet::default();
        let rules = self.steps.iter().map(Step::rule);
        let clauses = rules.filter(|rule| !rule.is_opaque() && seen.insert(rule.address()));
        let clauses: Vec<_> = clauses.filter_map(|it| Some((it.name(), tile(it).ok()?))).collect();
        check(proof, claim, &clauses, stop)
    }
}

impl Tile {
    /// The tile from the conjunction of `goals` to that of `resolvent`.
    pub(crate) fn rewriting(
        goals: &Tuple,
        effect: &Tuple,
        resolvent: &Tuple,
    ) -> Result<Self, Error> {
        let trigger = Arrow::identity(Interface::goals(1));
        Self::new(
            goals.conjunction().arrow()?,
            trigger,
            effect.arrow()?,
            resolvent.conjunction().arrow()?,
        )
    }
}
