//! The final table: each figure beside its peer's, and their ratio beside its target.

use std::fmt;

pub(crate) struct Row {
    pub(crate) what: String,
    pub(crate) ours: Figure,
    pub(crate) peer: &'static str,
    pub(crate) theirs: Figure,
    /// The most that our figure may be, as a multiple of theirs.
    pub(crate) target: f64,
}

#[derive(Clone, Copy)]
pub(crate) enum Figure {
    Seconds(f64),
    Bytes(u64),
}

impl Figure {
    fn value(self) -> f64 {
        match self {
            Self::Seconds(seconds) => seconds,
            Self::Bytes(bytes) => bytes as f64,
        }
    }
}

impl fmt::Display for Figure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Seconds(seconds) if seconds < 0.1 => write!(f, "{:.1} ms", seconds * 1e3),
            Self::Seconds(seconds) => write!(f, "{seconds:.2} s"),
            Self::Bytes(bytes) => write!(f, "{:.1} MiB", bytes as f64 / f64::from(1 << 20)),
        }
    }
}

pub(crate) fn print(rows: &[Row]) {
    println!("| what | tilelp | peer | its figure | ratio | at most | met |");
    println!("|---|--:|---|--:|--:|--:|---|");
    for Row { what, ours, peer, theirs, target } in rows {
        let ratio = ours.value() / theirs.value();
        let met = if ratio <= *target { "yes" } else { "**no**" };
        println!("| {what} | {ours} | {peer} | {theirs} | {ratio:.3} | {target:.3} | {met} |");
    }
}
