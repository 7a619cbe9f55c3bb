//! Any program's goals are solved and explained within their limits, without a panic.

#![no_main]

use std::time::Duration;

use libfuzzer_sys::fuzz_target;
use tilelp_ide::{Document, Snapshot};

fuzz_target!(|text: &str| {
    Snapshot::new(Document::new("a.tlp", text)).check(|mut limits| {
        limits.time = Duration::from_millis(20);
        limits.memory = 32 << 20;
        limits
    });
});
