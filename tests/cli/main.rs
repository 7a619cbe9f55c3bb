//! The binary, as people and tools run it.

mod cases;
mod contract;
mod derive;
mod examples;
mod export;
mod failures;
mod fmt;
mod folder;
mod guards;
mod projects;
mod semantics;
mod settings;
mod sources;
mod terminal;
mod tutorial;
