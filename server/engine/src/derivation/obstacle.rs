//! Why there is no derivation, pasting or listing.

use std::fmt;

use tilelp_tiles::Rejection;

use crate::Stop;

/// Why there is no derivation, pasting or listing. It displays as a phrase for people.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Obstacle {
    /// Time or memory ran out, the caller cancelled, or the program is not fully known.
    Stopped(Stop),
    /// The calculus refused: a size limit, or a tile that cannot be pasted where it was chosen.
    Calculus(tilelp_tiles::Error),
    /// The choice at this position names no subgoal, or no tile.
    NoSuchChoice(usize),
    /// A subgoal raises the error with this message.
    Error(String),
    /// It depends on what is named here, which is not defined by definite clauses.
    Impure(String),
    /// The second search did not come to the answer that the first had found.
    NotReplayed,
    /// The checker did not accept the pasting, which is a fault in tilelp.
    Rejected(Rejection),
}

impl From<Stop> for Obstacle {
    fn from(stop: Stop) -> Self {
        Self::Stopped(stop)
    }
}

impl From<tilelp_tiles::Error> for Obstacle {
    fn from(error: tilelp_tiles::Error) -> Self {
        Self::Calculus(error)
    }
}

impl fmt::Display for Obstacle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Stopped(stop) => stop.fmt(f),
            Self::Calculus(error) => error.fmt(f),
            Self::NoSuchChoice(at) => write!(f, "step {} names no subgoal or no tile", at + 1),
            Self::Error(message) => f.write_str(message),
            Self::Impure(what) => {
                write!(f, "it depends on {what}, which is not defined by definite clauses")
            }
            Self::NotReplayed => f.write_str("the steps to this answer were not found again"),
            Self::Rejected(rejection) => write!(f, "the checker rejects the pasting: {rejection}"),
        }
    }
}

impl std::error::Error for Obstacle {}
