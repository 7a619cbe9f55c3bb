//! Searches for a short wiring of a short word, out of whole-block `γₘ,ₙ` and `∇ₙ`.
//!
//! The search runs backwards, from the word to the row of variables. It swaps neighbouring blocks
//! and merges a block that is repeated, and keeps the few most promising words at each step.
//! Sorting by block swaps is NP-hard, so the result is short but not always the shortest.

use std::ops::Range;

use super::interchange::fuse;
use crate::Arrow;

/// The longest word that is searched; a step takes time of the fourth power of the length.
const LONGEST: usize = 24;
/// How many words are kept at each step.
const BEAM: usize = 4;

type Word = Vec<u8>;

/// A word on the way, with the arrow from it to the word that is wanted.
struct State {
    word: Word,
    arrow: Arrow,
}

/// An exchange of the blocks between three cuts.
struct Swap<'a> {
    from: &'a State,
    cuts: [usize; 3],
    word: Word,
    estimate: usize,
}

/// A wiring of `word`, which has every variable up to its greatest, if the search finds one.
pub(super) fn untangle(word: &[usize]) -> Option<Arrow> {
    if word.len() > LONGEST {
        return None;
    }
    let start = word.iter().map(|&variable| variable as u8).collect();
    let mut beam = vec![State { word: start, arrow: Arrow::id(word.len()) }];
    let mut best: Option<Arrow> = None;
    // Each swap lowers the disorder, so the beam runs dry.
    while !beam.is_empty() {
        let merged: Vec<State> = beam.iter().filter_map(State::merged).collect();
        beam.extend(merged);
        for state in beam.iter().filter(|state| breaks(&state.word) == 0) {
            if best.as_ref().is_none_or(|best| state.arrow.size() < best.size()) {
                best = Some(state.arrow.clone());
            }
        }
        let mut swaps: Vec<Swap<'_>> = beam.iter().flat_map(State::swaps).collect();
        swaps.sort_by(|a, b| (a.estimate, &a.word).cmp(&(b.estimate, &b.word)));
        swaps.dedup_by(|a, b| a.word == b.word);
        beam = swaps.into_iter().take(BEAM).map(Swap::apply).collect();
    }
    best
}

impl State {
    /// The state with every repeated block merged, if there is one.
    fn merged(&self) -> Option<Self> {
        let (mut word, mut copying) = (self.word.clone(), Arrow::id(self.word.len()));
        while let Some(block) = repeated(&word) {
            word.drain(block.clone());
            copying = fuse(
                &layer(block.start, Arrow::dup(block.len()), word.len() - block.end),
                &copying,
            );
        }
        (word.len() < self.word.len()).then(|| Self { word, arrow: fuse(&copying, &self.arrow) })
    }

    /// The swaps that lower the disorder.
    fn swaps(&self) -> Vec<Swap<'_>> {
        let (word, length) = (&self.word, self.word.len());
        let (before, _) = disorder(word);
        if before == 0 {
            return Vec::new();
        }
        let cuts: Vec<usize> = (0..=length)
            .filter(|&at| at == 0 || at == length || word[at] != word[at - 1] + 1)
            .collect();
        let joins = joins(word);
        let mut swaps = Vec::new();
        for (i, &start) in cuts.iter().enumerate() {
            for (j, &middle) in cuts.iter().enumerate().skip(i + 1) {
                for &end in &cuts[j + 1..] {
                    if !(joins[start][middle] || joins[end][start] || joins[middle][end]) {
                        continue;
                    }
                    let mut word = word.clone();
                    word[start..end].rotate_left(middle - start);
                    let (after, merges) = disorder(&word);
                    if after < before {
                        // In parts of an arrow: the identities beside this swap, and what is to come.
                        let identities = usize::from(start > 0) + usize::from(end < length);
                        let estimate = self.arrow.size() + identities + 2 * after + 2 * merges;
                        swaps.push(Swap { from: self, cuts: [start, middle, end], word, estimate });
                    }
                }
            }
        }
        swaps
    }
}

impl Swap<'_> {
    fn apply(self) -> State {
        let [start, middle, end] = self.cuts;
        let swap = layer(start, Arrow::swap(end - middle, middle - start), self.word.len() - end);
        State { word: self.word, arrow: fuse(&swap, &self.from.arrow) }
    }
}

fn layer(before: usize, arrow: Arrow, after: usize) -> Arrow {
    Arrow::parallel(&[Arrow::id(before), arrow, Arrow::id(after)])
}

/// For each two cuts, whether it helps to follow what ends at the first by what starts at the
/// second: the row of variables then goes on, or a block is next to its copy.
fn joins(word: &[u8]) -> Vec<Vec<bool>> {
    let helps = |end: usize, start: usize| {
        let (before, after) = (&word[..end], &word[start..]);
        match (before.last(), after.first()) {
            (None, next) => next == Some(&0),
            (last, None) => last == word.iter().max(),
            (Some(last), Some(&next)) => {
                last + 1 == next
                    || (1..=after.len())
                        .any(|n| after[n - 1] == *last && before.ends_with(&after[..n]))
            }
        }
    };
    (0..=word.len()).map(|end| (0..=word.len()).map(|start| helps(end, start)).collect()).collect()
}

/// The first block that is followed by a copy of itself.
fn repeated(word: &[u8]) -> Option<Range<usize>> {
    (0..word.len()).find_map(|start| {
        let rest = &word[start..];
        let is_copied = |&n: &usize| rest[n] == rest[0] && rest[..n] == rest[n..2 * n];
        (1..rest.len() / 2 + 1).find(is_copied).map(|n| start..start + n)
    })
}

/// The breaks and spare copies that are left when repeated blocks are merged, which only swaps can
/// remove; and the number of those merges.
fn disorder(word: &Word) -> (usize, usize) {
    let (mut word, mut merges) = (word.clone(), 0);
    while let Some(block) = repeated(&word) {
        word.drain(block);
        merges += 1;
    }
    let variables = word.iter().max().map_or(0, |&greatest| usize::from(greatest) + 1);
    (breaks(&word) + word.len() - variables, merges)
}

/// The places, both ends included, where `word` does not go on as the row of variables does.
fn breaks(word: &[u8]) -> usize {
    let inside = word.windows(2).filter(|pair| pair[1] != pair[0] + 1).count();
    inside + usize::from(word.first() != Some(&0)) + usize::from(word.last() != word.iter().max())
}
