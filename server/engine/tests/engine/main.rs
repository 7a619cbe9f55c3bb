//! The engine, through its public interface.

mod clashes;
mod control;
mod coroutines;
mod explanations;
mod findings;
mod finite_domains;
mod fixes;
mod fixture;
mod grammar;
mod guards;
mod libraries;
mod limits;
mod methods;
mod notations;
mod programs;
mod state;
mod tabling;
mod waiting;
