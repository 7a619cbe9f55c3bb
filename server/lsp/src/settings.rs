//! What the user chooses, at the start or at any time after it.

use std::time::Duration;

use serde_json::Value;
use tilelp_ide::{DoubleQuotes, Inline, Limits, MOST_ANSWERS, MOST_TIME};

/// The narrowest and the widest that a hint may be set to be.
const WIDTHS: (usize, usize) = (10, 1000);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Settings {
    /// For a search that has none of its own.
    pub(crate) limits: Limits,
    pub(crate) double_quotes: DoubleQuotes,
    pub(crate) inline: Inline,
}

impl Settings {
    /// Takes the settings in `given`, or in its section `tilelp`, and gives a complaint about each
    /// bad one. One that is bad or absent stays as it was, and `null` stands for the default.
    pub(crate) fn update(&mut self, given: &Value) -> Vec<String> {
        let given = given.get("tilelp").unwrap_or(given);
        let mut reader = Reader { given, complaints: Vec::new() };
        let Self { limits, double_quotes, inline } = Self::default();

        let seconds = format!("a number of seconds above 0 and up to {}", MOST_TIME.as_secs());
        reader.set("timeout", &mut self.limits.time, limits.time, &seconds, |it| {
            let time = Duration::try_from_secs_f64(it.as_f64()?).ok()?;
            (!time.is_zero() && time <= MOST_TIME).then_some(time)
        });
        reader.count("maxAnswers", &mut self.limits.answers, limits.answers, (1, MOST_ANSWERS));
        let meanings = r#""string", "codes", "chars" or "atom""#;
        reader.set("doubleQuotes", &mut self.double_quotes, double_quotes, meanings, |it| {
            DoubleQuotes::from_name(it.as_str()?)
        });
        reader.switch("inlineAnswers", &mut self.inline.answers, inline.answers);
        reader.switch("inlineTests", &mut self.inline.tests, inline.tests);
        reader.count("inlineWidth", &mut self.inline.width, inline.width, WIDTHS);
        reader.complaints
    }

    /// Whether results that were found under `other` hold under these.
    pub(crate) fn solve_like(&self, other: &Self) -> bool {
        (self.limits, self.double_quotes) == (other.limits, other.double_quotes)
    }
}

struct Reader<'a> {
    given: &'a Value,
    complaints: Vec<String>,
}

impl Reader<'_> {
    fn set<T>(
        &mut self,
        name: &str,
        setting: &mut T,
        default: T,
        expected: &str,
        read: impl Fn(&Value) -> Option<T>,
    ) {
        let Some(given) = self.given.get(name) else { return };
        match if given.is_null() { Some(default) } else { read(given) } {
            Some(value) => *setting = value,
            None => self.complaints.push(format!("`{name}` must be {expected}, not {given}")),
        }
    }

    fn switch(&mut self, name: &str, setting: &mut bool, default: bool) {
        self.set(name, setting, default, "true or false", Value::as_bool);
    }

    fn count(&mut self, name: &str, setting: &mut usize, default: usize, bounds: (usize, usize)) {
        let (least, most) = bounds;
        self.set(name, setting, default, &format!("a whole number from {least} to {most}"), |it| {
            usize::try_from(it.as_u64()?).ok().filter(|it| (least..=most).contains(it))
        });
    }
}
