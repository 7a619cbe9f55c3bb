//! Formatting any text is idempotent, and keeps its comments and its terms.

#![no_main]

#[path = "../../server/format/tests/format/laws.rs"]
mod laws;

libfuzzer_sys::fuzz_target!(|text: &str| {
    laws::checked(text);
});
