//! Each feature, as its user sees it. `$0` in a fixture marks the cursor.

mod actions;
mod analysis;
mod annotations;
mod ask;
mod codebase;
mod definition;
mod diagnostics;
mod edits;
mod fixture;
mod hints;
mod hover;
mod navigation;
mod occurrences;
mod pins;
mod projects;
mod rename;
mod renaming_keeps_answers;
mod tiles;
mod unit_tests;
mod view;
mod warnings;
mod writing;
