//! Compiles and runs logic programs; decides and explains their goals.
//!
//! ```
//! use tilelp_engine::{Cancellation, Limits, Method, Program, Verdict, solve};
//! use tilelp_syntax::{SourceFile, read_term};
//!
//! let program = Program::new(SourceFile::from(
//!     "even(0).  even(s(N)) :- odd(N).  odd(s(N)) :- even(N).",
//! ));
//! let run = |text| {
//!     let goal = read_term(text, program.source().operators()).unwrap();
//!     solve(&program, &goal, &Limits::default(), &Cancellation::default(), &mut |_| {})
//! };
//!
//! let Verdict::Answers(answers) = run("odd(N)").verdict else { panic!() };
//! let (name, value) = answers.found[1].bindings().next().unwrap();
//! assert_eq!(format!("{name} = {value}"), "N = s(s(s(0)))");
//!
//! // Prolog never comes back from this one.
//! let outcome = run("even(N), odd(N)");
//! assert!(matches!(outcome.verdict, Verdict::NoAnswer(_)));
//! assert_eq!(outcome.method, Method::Countermodel);
//! ```

mod arithmetic;
mod builtins;
mod catalogue;
mod compile;
mod constraints;
mod control;
mod derivation;
mod errors;
mod explain;
mod library;
mod limits;
mod machine;
mod plunit;
mod program;
mod repair;
mod search;
mod semantics;
mod store;
mod swi;
mod symbols;
mod verdict;

pub use catalogue::{Calling, Catalogue, Description};
pub use derivation::{
    Bindings, Candidate, CheckedPasting, Choice, Denotation, Derivation, Derived, MissingPullback,
    Obstacle, Origin, Pasted, ProgramTile, Row, Signature, Terms, denote, derive, derive_by_hand,
    tile_name,
};
pub use explain::{
    Cause, Explanation, Finding, FindingKind, Findings, Loop, Related, Sentence, explain,
    find_loop, findings,
};
pub use limits::{Cancellation, Limits};
pub use plunit::{TestResult, TestStatus, run_tests, test_spans};
pub use program::{
    Call, Changes, Definition, Encoding, FileId, Guarded, Import, ItemCache, Mention, Mentions,
    Mistake, Namespace, Namespaces, PredicateId, Program, Project, Reading, Reads, Usage, Wanted,
    declared_predicates, imports, is_import, predicate_of, read_indicator, test_units,
    translate_grammar_rule, with_body,
};
pub use repair::{Fix, fixes, is_near_miss};
pub use search::solve;
pub use semantics::{
    Bound, Comparison, Entry, Equivalence, Extent, Listing, Reason, Semantics, Side, Witness,
    equiv, semantics,
};
pub use tilelp_proofs::{Countermodel, SizeArgument};
pub use verdict::{Answer, Answers, Method, Outcome, Refusal, Rest, Stop, Thrown, Verdict};
