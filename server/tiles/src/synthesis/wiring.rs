//! The arrow of `γ`, `∇` and `!` that takes the variables `0, 1, …` to a word over them.
//!
//! The word is cut into blocks that no wire crosses. Each block is halved, with a copy of the
//! variables for each half, which gives an arrow of size `n log n` at worst.

use super::interchange::compose;
use super::untangle::untangle;
use crate::{Arrow, Error, Interface, Sort};

/// Nobody reads the wiring of a longer word, so no time goes into searching for a shorter one.
const READABLE: usize = 64;

pub(super) fn arrow(source: &Interface, word: &[usize]) -> Result<Arrow, Error> {
    let sorts: Vec<Sort> = source.sorts().collect();
    Wiring { search: word.len() <= READABLE }.blocks(&sorts, word)
}

pub(super) fn quick_arrow(source: &Interface, word: &[usize]) -> Result<Arrow, Error> {
    Wiring { search: false }.blocks(&source.sorts().collect::<Vec<_>>(), word)
}

#[derive(Clone, Copy)]
struct Wiring {
    search: bool,
}

impl Wiring {
    fn blocks(self, sorts: &[Sort], word: &[usize]) -> Result<Arrow, Error> {
        // `least[at]` is the least variable from `at` on.
        let mut least = vec![usize::MAX; word.len() + 1];
        for (at, &variable) in word.iter().enumerate().rev() {
            least[at] = variable.min(least[at + 1]);
        }
        let (mut factors, mut start, mut done, mut greatest) = (Vec::new(), 0, 0, 0);
        for (at, &variable) in word.iter().enumerate() {
            greatest = greatest.max(variable);
            if greatest < least[at + 1] {
                let first = least[start];
                if first > done {
                    factors.push(Arrow::drop(first - done));
                }
                // No wire crosses a goal's, so a goal is always a block by itself.
                factors.push(match &word[start..=at] {
                    [_] => Arrow::identity(sorts[variable].into()),
                    block => self.block(&sorts[first..=greatest], &lowered(block, first))?,
                });
                (start, done) = (at + 1, greatest + 1);
            }
        }
        factors.push(Arrow::drop(sorts.len() - done));
        Arrow::par(factors)
    }

    /// Drops the variables that `word` lacks, and wires the others.
    fn block(self, sorts: &[Sort], word: &[usize]) -> Result<Arrow, Error> {
        let mut used = vec![false; sorts.len()];
        word.iter().for_each(|&variable| used[variable] = true);
        let selection = used
            .chunk_by(bool::eq)
            .map(|run| if run[0] { Arrow::id(run.len()) } else { Arrow::drop(run.len()) });
        let (mut ranks, mut kept) = (Vec::with_capacity(used.len()), 0);
        for &used in &used {
            ranks.push(kept);
            kept += usize::from(used);
        }
        let word: Vec<usize> = word.iter().map(|&variable| ranks[variable]).collect();

        let selection = Arrow::par(selection)?;
        // Once the whole word has been searched, to search its halves again would add little.
        let found = self.search.then(|| untangle(&word)).flatten();
        let halved =
            Self { search: self.search && found.is_none() }.halves(&sorts[..kept], &word)?;
        let shorter = found.filter(|found| found.size() <= halved.size()).unwrap_or(halved);
        self.join(&selection, &shorter)
    }

    /// Wires a word that has every variable, by cutting it where it descends.
    fn halves(self, sorts: &[Sort], word: &[usize]) -> Result<Arrow, Error> {
        let descents: Vec<usize> = (1..word.len()).filter(|&at| word[at] <= word[at - 1]).collect();
        let Some(&middle) = descents.get(descents.len() / 2) else {
            return Ok(Arrow::id(word.len()));
        };
        let (left, right) = word.split_at(middle);
        let range = |half: &[usize]| {
            half.iter().fold((usize::MAX, 0), |(start, end), &variable| {
                (variable.min(start), end.max(variable + 1))
            })
        };
        let ((left_start, left_end), (right_start, right_end)) = (range(left), range(right));
        let wire =
            |start: usize, end: usize, half| self.blocks(&sorts[start..end], &lowered(half, start));

        let (fork, halves) = if right_end == left_start {
            let halves = [wire(left_start, left_end, left)?, wire(0, right_end, right)?];
            (Arrow::swap(right_end, left_end - left_start), halves)
        } else {
            let shared = Arrow::dup(left_end - right_start);
            let fork =
                Arrow::par([Arrow::id(right_start), shared, Arrow::id(sorts.len() - left_end)])?;
            (fork, [wire(0, left_end, left)?, wire(right_start, sorts.len(), right)?])
        };
        self.join(&fork, &Arrow::par(halves)?)
    }

    fn join(self, first: &Arrow, second: &Arrow) -> Result<Arrow, Error> {
        if self.search {
            compose(first, second)
        } else {
            Arrow::seq([first.clone(), second.clone()])
        }
    }
}

fn lowered(word: &[usize], by: usize) -> Vec<usize> {
    word.iter().map(|variable| variable - by).collect()
}
