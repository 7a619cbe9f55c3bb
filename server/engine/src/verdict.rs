//! What solving a goal comes to.

use std::fmt;
use std::time::Duration;

use smol_str::SmolStr;
use tilelp_proofs::{Countermodel, SizeArgument};
use tilelp_syntax::{Indicator, Span, Subterm, Term};

/// The result of [`solve`](crate::solve).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outcome {
    /// What is known of the goal.
    pub verdict: Verdict,
    /// The method that settled it; depth-first search when none did.
    pub method: Method,
    /// What depth-first search wrote, cut and marked past its limit.
    pub output: String,
    /// Whether depth-first search came to an end, or gave all the answers that were asked for.
    pub prolog_ends: bool,
    /// Whether depth-first search told any constraint.
    pub(crate) tells_constraints: bool,
}

/// What is known of a goal.
#[derive(Clone, Debug)]
pub enum Verdict {
    /// It has at least one answer.
    Answers(Answers),
    /// It is proved never to succeed.
    NoAnswer(Refusal),
    /// It raises an error before any answer.
    Error(Thrown),
    /// Nothing is known, for this reason.
    Unknown(Stop),
}

/// A way to settle a goal. It displays as the contract names it, such as `depth-first`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Prolog's own search.
    DepthFirst,
    /// Iterative deepening, which reaches every answer in the end.
    FairSearch,
    /// Resolution that solves each call once, and so ends on left recursion and cycles.
    Tabling,
    /// Depth-first search in which guarded clauses go on in other orders.
    Reordering,
    /// A finite model of the program in which the goal is false.
    Countermodel,
    /// Linear relations between the sizes of arguments.
    TermSize,
}

impl Method {
    pub(crate) fn is_depth_first(self) -> bool {
        matches!(self, Self::DepthFirst | Self::Reordering)
    }
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::DepthFirst => "depth-first",
            Self::FairSearch => "fair-search",
            Self::Tabling => "tabling",
            Self::Reordering => "reordering",
            Self::Countermodel => "countermodel",
            Self::TermSize => "term-size",
        })
    }
}

/// The answers that were found: at least one.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Answers {
    /// In the order in which they were found; those of depth-first search come first.
    pub found: Vec<Answer>,
    /// Why there are no more in `found`.
    pub rest: Rest,
}

impl Answers {
    pub(crate) fn is_only(&self) -> bool {
        self.found.len() == 1 && matches!(self.rest, Rest::Nothing)
    }
}

/// What follows the last answer that was found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Rest {
    /// Nothing: the list is complete.
    Nothing,
    /// As many answers as were asked for have been found, and there may be more.
    NotAsked,
    /// The search for the next answer raised an error.
    Error(Thrown),
    /// The search for the next answer stopped.
    Unknown(Stop),
}

/// A value for each named variable of the goal.
#[derive(Clone, Debug)]
pub struct Answer {
    pub(crate) names: Vec<SmolStr>,
    /// The values and then the constraints, as the arguments of one term, so that they share their
    /// variables.
    pub(crate) values: Term,
    pub(crate) is_satisfiable: bool,
    pub(crate) method: Method,
}

impl Answer {
    /// Each named variable, by first occurrence, with its value. Unbound variables in the values
    /// are named `_A`, `_B`, …. Values share their parts, so print them with a limit.
    pub fn bindings(&self) -> impl Iterator<Item = (&str, Subterm<'_>)> {
        self.names.iter().map(SmolStr::as_str).zip(self.values.root().arguments().iter())
    }

    /// The constraints that are left on the variables of the values, as goals.
    pub fn constraints(&self) -> impl Iterator<Item = Subterm<'_>> {
        self.values.root().arguments().iter().skip(self.names.len())
    }

    /// Whether all the constraints that are left, shown or not, are known to have a solution.
    pub fn is_satisfiable(&self) -> bool {
        self.is_satisfiable
    }

    /// The method that found it. Prolog gives only those of [`Method::DepthFirst`].
    pub fn method(&self) -> Method {
        self.method
    }
}

/// The proof that a goal has no answer. Only the engine can make one.
#[derive(Clone, Debug)]
pub struct Refusal(pub(crate) Proof);

#[derive(Clone, Debug)]
pub(crate) enum Proof {
    /// A search ended, having tried everything, and met nothing that it could not trust.
    Exhaustion,
    Countermodel(Box<Countermodel>),
    TermSize(Box<SizeArgument>),
}

impl Refusal {
    /// The model in which the goal is false, if that is the proof.
    pub fn countermodel(&self) -> Option<&Countermodel> {
        match &self.0 {
            Proof::Countermodel(model) => Some(model),
            _ => None,
        }
    }

    /// The relations between sizes that rule the goal out, if that is the proof.
    pub fn size_argument(&self) -> Option<&SizeArgument> {
        match &self.0 {
            Proof::TermSize(argument) => Some(argument),
            _ => None,
        }
    }
}

/// An exception that nothing caught.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Thrown {
    /// The name of an ISO error, such as `type_error`; `unhandled_exception` for any other ball.
    pub kind: SmolStr,
    /// What went wrong, in plain words.
    pub message: String,
    /// The call in a clause that raised it, as a span of the file; `None` in the goal itself.
    pub place: Option<Span>,
}

/// Why a search stopped short of a verdict. It displays as a phrase for people.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stop {
    /// The time limit passed.
    Time(Duration),
    /// The goal needs more than this many bytes.
    Memory(usize),
    /// Prolog loops on it, and no other method applies.
    Loops,
    /// The caller cancelled it.
    Cancelled,
    /// It needs something that SWI-Prolog has and tilelp lacks, named here.
    Unsupported(String),
    /// It calls a predicate to which the clause with a syntax error at this span may belong.
    BrokenClause(Indicator, Span),
    /// It calls a predicate that a file which is not loaded may define.
    NotLoaded(Indicator),
    /// A file that was to be included or consulted is not there, and may add to any predicate.
    MissingFile,
    /// It calls a dynamic predicate, to which a directive might have added clauses if it had run.
    NotRun(Indicator),
    /// It fails on the random numbers that it drew, and may succeed on others.
    Chance,
    /// A declaration of tokens or guards has a mistake.
    BrokenDeclaration,
    /// The store may entail this guard, but that was neither shown nor refuted.
    Entailment(String),
    /// A cut, a negation, a condition or `findall/3` acts on a goal whose clause waits for this guard.
    Commitment(String),
    /// Guarded clauses may go on in other orders than those that were tried.
    Order,
}

impl fmt::Display for Stop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Time(limit) => write!(f, "still searching after {} s", limit.as_secs_f64()),
            Self::Memory(bytes) => write!(f, "needs more than {} MiB of memory", bytes >> 20),
            Self::Loops => f.write_str("Prolog loops on it"),
            Self::Chance => f.write_str("it fails on these random numbers, and may not on others"),
            Self::BrokenDeclaration => f.write_str("a declaration of constraints has a mistake"),
            Self::Entailment(guard) => {
                write!(f, "whether the store entails the guard {guard} is not settled")
            }
            Self::Commitment(guard) => write!(
                f,
                "a cut, a negation or findall/3 meets a clause that has to wait for its guard {guard}"
            ),
            Self::Order => f.write_str("the order in which guarded clauses go on is not settled"),
            Self::Cancelled => f.write_str("cancelled"),
            Self::Unsupported(what) => write!(f, "{what} is not supported"),
            Self::BrokenClause(predicate, _) => {
                write!(f, "a clause with a syntax error may belong to {predicate}")
            }
            Self::NotLoaded(predicate) => {
                write!(f, "{predicate} may be defined in a file that is not loaded")
            }
            Self::MissingFile => f.write_str("a file that the program loads was not read"),
            Self::NotRun(predicate) => {
                write!(f, "a directive may add clauses to {predicate}, and directives do not run")
            }
        }
    }
}
