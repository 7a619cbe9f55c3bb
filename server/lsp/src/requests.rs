pub(crate) mod code_actions;
pub(crate) mod code_lens;
pub(crate) mod definition;
pub(crate) mod hover;
pub(crate) mod implementation;
pub(crate) mod inlay_hints;
pub(crate) mod rename;
pub(crate) mod tile_view;
