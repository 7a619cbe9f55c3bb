//! The causal forest of a derivation.
//! Bruni, Montanari and Rossi, "Concurrency and causality".

use crate::{Derivation, Interface, NodeId, Tuple, TupleBuilder};

/// The steps of a derivation, by their positions, each under the step that made its subgoal.
///
/// It may be as deep as the derivation is long, so [`Forest::walk`] it, and do not recurse.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Forest {
    /// The step on each subgoal of the goal, if there is one yet.
    roots: Vec<Option<usize>>,
    /// The same for the body of each step.
    children: Vec<Vec<Option<usize>>>,
    parents: Vec<Option<usize>>,
}

/// An event in a walk over a [`Forest`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Visit {
    /// A step, before those that it causes.
    Enter(usize),
    /// The same step, after them.
    Leave(usize),
}

impl Forest {
    pub(crate) fn of(derivation: &Derivation) -> Self {
        let roots = vec![None; derivation.goal().roots().len()];
        let mut open: Vec<_> = (0..roots.len()).map(|at| (None::<usize>, at)).collect();
        let mut forest = Self { roots, children: Vec::new(), parents: Vec::new() };
        for (index, step) in derivation.steps().iter().enumerate() {
            let ((parent, at), made) = (open[step.subgoal()], step.rule().subgoals().roots().len());
            parent.map_or(&mut forest.roots, |it| &mut forest.children[it])[at] = Some(index);
            open.splice(step.subgoal()..=step.subgoal(), (0..made).map(|at| (Some(index), at)));
            forest.children.push(vec![None; made]);
            forest.parents.push(parent);
        }
        forest
    }

    /// The steps on the subgoals of the goal itself, from left to right.
    pub fn roots(&self) -> impl DoubleEndedIterator<Item = usize> {
        self.roots.iter().flatten().copied()
    }

    /// The steps on the goals that `step` made, from left to right.
    pub fn children(&self, step: usize) -> impl DoubleEndedIterator<Item = usize> {
        self.children[step].iter().flatten().copied()
    }

    /// The step that made the subgoal of `step`.
    pub fn parent(&self, step: usize) -> Option<usize> {
        self.parents[step]
    }

    /// Whether neither step descends from the other, so that they may be taken in either order.
    pub fn are_independent(&self, a: usize, b: usize) -> bool {
        !std::iter::successors(Some(a.max(b)), |&it| self.parent(it)).any(|it| it == a.min(b))
    }

    /// Every step, from left to right, around those that it causes.
    pub fn walk(&self) -> impl Iterator<Item = Visit> {
        let mut pending: Vec<_> = self.roots().rev().map(Visit::Enter).collect();
        std::iter::from_fn(move || {
            let visit = pending.pop()?;
            if let Visit::Enter(step) = visit {
                pending.push(Visit::Leave(step));
                pending.extend(self.children(step).rev().map(Visit::Enter));
            }
            Some(visit)
        })
    }

    /// The forest as terms over the names of clauses, with a variable for each subgoal that is left.
    pub(crate) fn trigger(&self, derivation: &Derivation) -> Tuple {
        let (mut outline, mut pending) = (Vec::new(), self.roots.iter().rev().collect::<Vec<_>>());
        while let Some(&place) = pending.pop() {
            outline.push(place);
            pending.extend(place.into_iter().flat_map(|step| self.children[step].iter().rev()));
        }
        let left = derivation.resolvent().roots().len();
        let (mut builder, mut built) = (TupleBuilder::over(Interface::goals(left)), Vec::new());
        let mut variables = (0..left).rev().map(NodeId::new);
        for place in outline.into_iter().rev() {
            let Some(step) = place else {
                built.extend(variables.next());
                continue;
            };
            let symbol = derivation.steps()[step].rule().symbol();
            let causes: Vec<_> = built.drain(built.len() - symbol.arity()..).rev().collect();
            built.push(builder.push(symbol, &causes));
        }
        built.reverse();
        builder.extract(&built)
    }
}
