//! The features of tilelp, as plain data. Nothing here knows the protocol, async or a terminal.
//!
//! A [`Document`] is read into a [`Snapshot`], which never changes. Each of its [`Goal`]s is solved
//! into a [`Solution`], on whichever thread the caller likes. An [`Analysis`] gathers the solutions
//! as they come in, and gives what an editor shows: diagnostics, hints, hovers and actions. A [`View`]
//! is a page of the tile view, which can be drawn as text or HTML, and exported.
//!
//! ```
//! use tilelp_ide::{Cancellation, Document, Limits, Snapshot};
//!
//! let snapshot = Snapshot::new(Document::new("likes.tlp", "likes(ann, tea).\n?- likes(ann, X)."));
//! let goal = snapshot.goals().next().unwrap();
//! let solution = goal.solve(&Limits::default(), &Cancellation::default(), &mut |_| {});
//! assert_eq!(solution.answers()[0].top_level(80).text, "X = tea");
//! ```

mod account;
mod actions;
mod allowed;
mod analysis;
mod annotations;
mod answer;
mod ask;
mod call_hierarchy;
mod codebase;
mod comments;
mod completion;
mod definition;
mod derivation;
mod diagnostics;
mod directives;
mod document;
mod folders;
mod folding;
mod formatting;
mod goal;
mod half_typed;
mod hints;
mod hover;
mod implementation;
mod importing;
mod lenses;
mod lineage;
mod links;
mod occurrences;
mod outline;
mod page;
mod pins;
mod pldoc;
mod printing;
mod references;
mod rename;
mod selection;
mod semantic_tokens;
mod semantics;
mod signature_help;
mod snapshot;
mod solution;
mod synopsis;
mod test_list;
mod tiles;
mod unit_tests;
mod variables;
mod view;
mod wording;
mod workspace;

pub use actions::{Action, ActionKind, TextEdit};
pub use allowed::SETTINGS_FILE;
pub use analysis::Analysis;
pub use annotations::Claim;
pub use answer::{Answer, Printed, VALUE_BYTES};
pub use ask::{Further, MOST_ANSWERS, MOST_TIME};
pub use call_hierarchy::Calls;
pub use codebase::{Codebase, Sources};
pub use completion::{Completion, CompletionKind, Completions};
pub use derivation::{Derivation, Derived, Misfit, Step};
pub use diagnostics::{Code, Diagnostic, Related, Severity};
pub use document::{Document, Place};
pub use folders::{sources_directly_in, sources_in};
pub use folding::{Fold, FoldKind};
pub use goal::Goal;
pub use hints::{Hint, Inline};
pub use hover::{Block, Hover};
pub use lenses::Lens;
pub use links::Link;
pub use occurrences::Occurrence;
pub use outline::{Symbol, SymbolKind};
pub use page::{Format, Ink, Line, Piece, STYLE_SHEET};
pub use pins::PinStatus;
pub use references::Reference;
pub use rename::{DocumentEdits, RenameError};
pub use semantic_tokens::{Token, TokenKind};
pub use semantics::{Comparison, Difference, Listing, Relation};
pub use signature_help::{Signature, SignatureHelp};
pub use snapshot::Snapshot;
pub use solution::{Solution, Verdict};
pub use test_list::{Test, TestKind};
pub use tilelp_engine::{
    Bound, Cancellation, Countermodel, Encoding, Limits, Method, PredicateId, TestStatus, Thrown,
    Usage,
};
pub use tilelp_format::{Formatting, Untouched};
pub use tilelp_syntax::{
    DecodeError, Dialect, DoubleQuotes, Indicator, MAX_FILE_BYTES, Span, decode, encode_like,
};
pub use tilelp_tiles::{Arrow, Composition, Form, Label, Pasting, Proof, Tile, Visit};
pub use tiles::{
    Border, Borders, ClauseTile, Decomposition, Decompositions, Encoded, StoreTile, Style,
    TileSystem,
};
pub use unit_tests::UnitTest;
pub use view::{Choice, Export, Reaction, View, ViewState};
pub use wording::{counted, shorten};
pub use workspace::{Disk, EXTENSIONS, Files, Workspace, is_source};

/// The stack to give a thread that calls this crate, so that limits do not depend on the platform.
pub const STACK_BYTES: usize = 16 << 20;
