//! A tree-sitter grammar for Prolog with goals and tile annotations in comments.
//!
//! ```
//! let mut parser = tree_sitter::Parser::new();
//! parser.set_language(&tree_sitter_tilelp::LANGUAGE.into())?;
//! let tree = parser.parse("nat(s(X)) :- nat(X).", None).unwrap();
//! assert_eq!(tree.root_node().child(0).unwrap().kind(), "clause");
//! # Ok::<(), tree_sitter::LanguageError>(())
//! ```

#![expect(unsafe_code, reason = "the generated parser is C")]

use tree_sitter_language::LanguageFn;

unsafe extern "C" {
    fn tree_sitter_tilelp() -> *const ();
}

/// The grammar.
// SAFETY: the function is the one that tree-sitter generated.
pub const LANGUAGE: LanguageFn = unsafe { LanguageFn::from_raw(tree_sitter_tilelp) };

/// How many bytes past its first line a quote may close. Text further on never changes an
/// `unclosed_quote` node.
pub const QUOTE_REACH: u32 = 32 * 1024;
