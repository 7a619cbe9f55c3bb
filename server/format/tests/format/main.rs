//! The formatter, through its public interface.

mod laws;
mod layout;
mod programs;
