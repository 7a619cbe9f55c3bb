//! Reads a whole text, a large one on all cores.
//!
//! Each thread starts at a guessed boundary, with the operators that the top of the file declares.
//! Its work is used only if reading from the top comes to the same place in the same state.

use std::num::NonZero;
use std::thread::{self, available_parallelism};

use ropey::Rope;

use super::{Context, Segment, Segments};

/// The least text that is worth a thread.
const LEAST_SHARE: usize = 128 << 10;
const MOST_THREADS: usize = 8;
/// How much is read first, for its declarations.
const TOP: u32 = 16 << 10;
/// How many lines are searched for one that ends a clause.
const MOST_LINES: usize = 200;

/// A boundary between segments, and what is in force there.
type State = (u32, Context);

/// What `convert` makes of each segment, and what is in force at the end.
pub(crate) fn read_whole<T: Send, Parts: Iterator<Item = T>>(
    text: &Rope,
    context: Context,
    convert: impl Fn(Segment) -> Parts + Sync,
) -> (Vec<T>, Context) {
    let read = |(mut position, context): State, until: u32, parts: &mut Vec<T>| -> State {
        let mut segments = Segments::new(text, position, context);
        while position < until {
            let Some(segment) = segments.next() else {
                return (u32::MAX, segments.context().clone());
            };
            position = segment.span.end;
            parts.extend(convert(segment));
        }
        (position, segments.context().clone())
    };
    let (mut parts, cuts) = (Vec::new(), cuts(text));
    let mut state = (0, context);
    if !cuts.is_empty() {
        state = read(state, TOP, &mut parts);
    }
    thread::scope(|scope| {
        let ends = cuts.iter().skip(1).copied().chain([u32::MAX]);
        let shares = cuts.iter().zip(ends).filter_map(|(&cut, until)| {
            let (guess, read) = (state.1.clone(), &read);
            let share = move || {
                // The cut may be in the middle of a segment.
                let (start, mut parts) = (read((cut, guess), cut + 1, &mut Vec::new()), Vec::new());
                (read(start.clone(), until, &mut parts), start, parts)
            };
            Some((cut, thread::Builder::new().spawn_scoped(scope, share).ok()?))
        });
        for (cut, share) in shares.collect::<Vec<_>>() {
            state = read(state.clone(), cut, &mut parts);
            let Ok((end, start, more)) = share.join() else { continue };
            state = read(state.clone(), start.0, &mut parts);
            if state == start {
                state = end;
                parts.extend(more);
            }
        }
    });
    let (_, context) = read(state, u32::MAX, &mut parts);
    (parts, context)
}

/// Where the share of each thread but the first starts: after a line that ends in a full stop.
fn cuts(text: &Rope) -> Vec<u32> {
    let most = (text.len_bytes() / LEAST_SHARE).min(MOST_THREADS);
    let threads =
        if most < 2 { 1 } else { available_parallelism().map_or(1, NonZero::get).min(most) };
    let ends_clause = |&next: &usize| {
        let mut before = text.chars_at(text.line_to_char(next)).reversed();
        before.find(|it| !matches!(it, '\r' | '\n')) == Some('.')
    };
    let cut = |share| {
        let line = text.byte_to_line(text.len_bytes() / threads * share);
        let next = (line + 1..text.len_lines()).take(MOST_LINES).find(ends_clause)?;
        Some(text.line_to_byte(next) as u32)
    };
    (1..threads).filter_map(cut).collect()
}
