//! The language server, as an editor talks to it. Tests wait for messages, never for time to pass.

mod ask;
mod client;
mod faults;
mod features;
mod formatting;
mod lifecycle;
mod navigation;
mod projects;
mod scheduling;
mod settings;
mod sweep;
mod sync;
mod tile_view;
mod writing;
