//! The reader, through its public interface.

mod dialects;
mod edits;
mod encodings;
mod files;
mod limits;
mod mistakes;
mod outline;
mod terms;
mod words;
