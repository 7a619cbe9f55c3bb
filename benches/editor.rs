//! Types in a document of a real server, and says what that costs it. Costs come from `/proc`.

use std::fs;
use std::time::Instant;

use serde_json::json;

use crate::Result;
use crate::client::{Client, range};
use crate::process::Clock;

/// The unit of the times in `/proc`.
const TICK: f64 = 0.01;

/// So many characters of a line become a text, after which the marks have these codes.
pub(crate) struct Keystroke {
    pub(crate) line: u32,
    pub(crate) column: u32,
    pub(crate) removed: u32,
    pub(crate) text: String,
    pub(crate) codes: &'static [&'static str],
}

pub(crate) struct Editor(Client);

impl Editor {
    /// Opens a text that has no mistake, and waits until the server has done all its work on it.
    pub(crate) fn open(text: &str) -> Self {
        let mut editor = Self(Client::with(json!({}), json!({"timeout": 300})).0);
        editor.0.open(text);
        editor.0.diagnostics(|codes| codes.is_empty());
        editor.0.wait_until_idle();
        editor
    }

    /// The mean time from sending a keystroke to having its marks.
    pub(crate) fn time(
        &mut self,
        keystrokes: impl ExactSizeIterator<Item = Keystroke>,
        clock: Clock,
    ) -> f64 {
        let (count, start, ticks) = (keystrokes.len(), Instant::now(), self.0.processor_ticks());
        for Keystroke { line, column, removed, text, codes } in keystrokes {
            self.0.edit(range(line, column, line, column + removed), &text);
            self.0.diagnostics(|found| found == codes);
            self.0.forget_unread();
        }
        let seconds = match clock {
            Clock::Wall => start.elapsed().as_secs_f64(),
            Clock::Processor => (self.0.processor_ticks() - ticks) as f64 * TICK,
        };
        seconds / count as f64
    }

    pub(crate) fn resident_bytes(&self) -> Result<u64> {
        let status = fs::read_to_string(format!("/proc/{}/status", self.0.process_id()))?;
        let line = status.lines().find_map(|it| it.strip_prefix("VmRSS:")).ok_or("no VmRSS")?;
        Ok(line.trim_end_matches("kB").trim().parse::<u64>()? << 10)
    }
}
