//! The control constructs of a body in the source. No program can redefine them.

use tilelp_syntax::Subterm;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Control<'t> {
    And(Subterm<'t>, Subterm<'t>),
    Or(Subterm<'t>, Subterm<'t>),
    /// `->`, or `*->` when it is `soft`.
    If {
        condition: Subterm<'t>,
        then: Subterm<'t>,
        otherwise: Option<Subterm<'t>>,
        soft: bool,
    },
    Not(Subterm<'t>),
    Cut,
}

impl<'t> Control<'t> {
    pub(crate) fn of(goal: Subterm<'t>) -> Option<Self> {
        let (name, arguments) = goal.callable()?;
        match (name, arguments.len()) {
            (",", 2) => Some(Self::And(arguments.at(0), arguments.at(1))),
            (";" | "|", 2) => {
                let (left, right) = (arguments.at(0), arguments.at(1));
                Self::conditional(left, Some(right)).or(Some(Self::Or(left, right)))
            }
            ("\\+", 1) => Some(Self::Not(arguments.at(0))),
            ("!", 0) => Some(Self::Cut),
            _ => Self::conditional(goal, None),
        }
    }

    fn conditional(term: Subterm<'t>, otherwise: Option<Subterm<'t>>) -> Option<Self> {
        let soft = term.matches("*->");
        let [condition, then] = soft.or_else(|| term.matches("->"))?;
        Some(Self::If { condition, then, otherwise, soft: soft.is_some() })
    }

    /// The goals inside, from left to right.
    pub(crate) fn parts(self) -> impl DoubleEndedIterator<Item = Subterm<'t>> {
        match self {
            Self::And(left, right) | Self::Or(left, right) => [Some(left), Some(right), None],
            Self::If { condition, then, otherwise, .. } => [Some(condition), Some(then), otherwise],
            Self::Not(goal) => [Some(goal), None, None],
            Self::Cut => [None; 3],
        }
        .into_iter()
        .flatten()
    }
}
