//! The items of a file in shared chunks, so that an edit copies one chunk and a short index.

use std::cmp::Ordering;
use std::ops::Range;
use std::sync::Arc;

use crate::{DoubleQuotes, Item, ItemKey, ItemKind, Located};

const CHUNK: usize = 256;

/// An item, and what an edit needs to know of how it was read. Distances count from its offset.
#[derive(Clone, Debug)]
pub(crate) struct Entry {
    pub(crate) item: Arc<Item>,
    /// [`ItemKey::BEFORE_ALL`] until it has been given its place.
    pub(crate) key: ItemKey,
    pub(crate) double_quotes: DoubleQuotes,
    /// Whether an annotation may stand before it or in it.
    pub(crate) is_annotated: bool,
    /// If reading can start afresh just before this item: how far before.
    pub(crate) restart: Option<u32>,
    /// How far on the text has a bearing on it.
    pub(crate) reach: u32,
}

/// Entries with their offsets. Both offsets and keys ascend.
#[derive(Clone, Debug, Default)]
pub(crate) struct Entries(Arc<[Chunk]>);

#[derive(Clone, Debug)]
struct Chunk {
    /// The index of its first entry.
    first: usize,
    /// How many clauses stand before it.
    clauses: usize,
    /// The offset of its first entry, from which the others count.
    base: u32,
    /// The key of its first entry.
    key: ItemKey,
    content: Arc<Content>,
}

#[derive(Debug)]
struct Content {
    entries: Box<[(u32, Entry)]>,
    /// The positions of the few that are of these sorts.
    non_clauses: Box<[u16]>,
    annotated: Box<[u16]>,
}

impl Chunk {
    fn new(base: u32, entries: Box<[(u32, Entry)]>) -> Self {
        let positions = |wanted: fn(&Entry) -> bool| {
            (0..).zip(&entries).filter(|(_, it)| wanted(&it.1)).map(|(at, _)| at).collect()
        };
        let non_clauses = positions(|it| !matches!(it.item.kind, ItemKind::Clause(_)));
        let (annotated, key) = (positions(|it| it.is_annotated), entries[0].1.key);
        let content = Arc::new(Content { entries, non_clauses, annotated });
        Self { first: 0, clauses: 0, base, key, content }
    }

    fn len(&self) -> usize {
        self.content.entries.len()
    }

    fn located(&self, position: usize) -> Located<'_> {
        let (offset, Entry { item, key, .. }) = &self.content.entries[position];
        Located { index: self.first + position, offset: self.base + offset, key: *key, item }
    }

    fn iter(&self) -> impl Iterator<Item = Located<'_>> {
        (0..self.len()).map(|position| self.located(position))
    }
}

impl Entries {
    pub(crate) fn len(&self) -> usize {
        self.0.last().map_or(0, |chunk| chunk.first + chunk.len())
    }

    pub(crate) fn is_same(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }

    pub(crate) fn get(&self, index: usize) -> (u32, &Entry) {
        let chunk = &self.0[self.chunk_of(index)];
        let (offset, entry) = &chunk.content.entries[index - chunk.first];
        (chunk.base + offset, entry)
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = Located<'_>> {
        self.0.iter().flat_map(Chunk::iter)
    }

    pub(crate) fn non_clauses(&self) -> impl Iterator<Item = Located<'_>> {
        self.listed(|content| &content.non_clauses)
    }

    pub(crate) fn annotated(&self) -> impl Iterator<Item = Located<'_>> {
        self.listed(|content| &content.annotated)
    }

    fn listed(&self, list: fn(&Content) -> &[u16]) -> impl Iterator<Item = Located<'_>> {
        let chunks = self.0.iter();
        chunks.flat_map(move |it| list(&it.content).iter().map(|&at| it.located(at.into())))
    }

    /// How many entries have an offset below `position`.
    pub(crate) fn count_before(&self, position: u32) -> usize {
        let before = &self.0[..self.0.partition_point(|chunk| chunk.base < position)];
        before.last().map_or(0, |chunk| {
            chunk.first + chunk.content.entries.partition_point(|it| chunk.base + it.0 < position)
        })
    }

    /// How many entries have a key below `key`.
    pub(crate) fn count_below(&self, key: ItemKey) -> usize {
        let before = &self.0[..self.0.partition_point(|chunk| chunk.key < key)];
        let count = |it: &Chunk| it.first + it.content.entries.partition_point(|it| it.1.key < key);
        before.last().map_or(0, count)
    }

    /// How many clauses have an index below `index`.
    pub(crate) fn clauses_before(&self, index: usize) -> usize {
        self.0.get(self.chunk_of(index)).map_or(0, |chunk| {
            let position = index - chunk.first;
            let others =
                chunk.content.non_clauses.partition_point(|&it| usize::from(it) < position);
            chunk.clauses + position - others
        })
    }

    /// The index of the clause that has `count` others before it.
    pub(crate) fn clause_after(&self, count: usize) -> Option<usize> {
        let chunk = self.0[..self.0.partition_point(|chunk| chunk.clauses <= count)].last()?;
        let skip = |position, &other: &u16| position + usize::from(usize::from(other) <= position);
        let position = chunk.content.non_clauses.iter().fold(count - chunk.clauses, skip);
        (position < chunk.len()).then_some(chunk.first + position)
    }

    /// The items that only these entries have, and those that only `other` has.
    pub(crate) fn difference<'a>(&'a self, other: &'a Self) -> [Vec<Located<'a>>; 2] {
        let (mut ours, mut theirs) = (Vec::new(), Vec::new());
        merge(
            &self.0[..],
            &other.0[..],
            |it| (it.key, Arc::as_ptr(&it.content)),
            |left, right| {
                ours.extend(left.into_iter().flat_map(Chunk::iter));
                theirs.extend(right.into_iter().flat_map(Chunk::iter));
            },
        );
        let mut only = [Vec::new(), Vec::new()];
        merge(
            &ours,
            &theirs,
            |it| (it.key, Arc::as_ptr(it.item)),
            |left, right| {
                only[0].extend(left.copied());
                only[1].extend(right.copied());
            },
        );
        only
    }

    /// The entries with `new` in place of those in `range`, and the later ones moved by `shift`.
    pub(crate) fn splice(&self, range: Range<usize>, new: Vec<(u32, Entry)>, shift: i32) -> Self {
        let opened = self.chunk_of(range.start)..(self.chunk_of(range.end) + 1).min(self.0.len());
        let first = self.0.get(opened.start).map_or(0, |chunk| chunk.first);
        let end = self.0.get(opened.end).map_or(self.len(), |chunk| chunk.first);
        let kept = |indices: Range<usize>, shift| {
            let entries = indices.map(|index| self.get(index));
            entries.map(move |(offset, entry)| (offset.wrapping_add_signed(shift), entry.clone()))
        };
        let mut new = new;
        let below = range.start.checked_sub(1).map_or(ItemKey::BEFORE_ALL, |it| self.get(it).1.key);
        let above = (range.end < self.len()).then(|| self.get(range.end).1.key);
        if !give_keys(&mut new, below, above) {
            let all = kept(0..range.start, 0).chain(new).chain(kept(range.end..self.len(), shift));
            let unkeyed = |(offset, entry)| (offset, Entry { key: ItemKey::BEFORE_ALL, ..entry });
            return Self::default().splice(0..0, all.map(unkeyed).collect(), 0);
        }
        let count = end - first - range.len() + new.len();
        let mut middle = kept(first..range.start, 0).chain(new).chain(kept(range.end..end, shift));

        let mut chunks = self.0[..opened.start].to_vec();
        // Equal sizes, so that typing at one place does not shed chunks of one entry.
        let size = count.div_ceil(count.div_ceil(CHUNK).max(1));
        while let Some((base, entry)) = middle.next() {
            let others =
                middle.by_ref().take(size - 1).map(|(offset, entry)| (offset - base, entry));
            chunks.push(Chunk::new(base, std::iter::once((0, entry)).chain(others).collect()));
        }
        let moved =
            |chunk: &Chunk| Chunk { base: chunk.base.wrapping_add_signed(shift), ..chunk.clone() };
        chunks.extend(self.0[opened.end..].iter().map(moved));

        let (mut index, mut clauses) = (0, 0);
        for chunk in &mut chunks {
            (chunk.first, chunk.clauses) = (index, clauses);
            index += chunk.len();
            clauses += chunk.len() - chunk.content.non_clauses.len();
        }
        Self(chunks.into())
    }

    fn chunk_of(&self, index: usize) -> usize {
        self.0.partition_point(|chunk| chunk.first <= index).saturating_sub(1)
    }
}

/// Spreads keys over the entries that have none, between those of their neighbours. Tells whether
/// there was room.
fn give_keys(entries: &mut [(u32, Entry)], mut below: ItemKey, above: Option<ItemKey>) -> bool {
    let has_key = |it: &(u32, Entry)| it.1.key != ItemKey::BEFORE_ALL;
    for run in entries.split_inclusive_mut(has_key) {
        let kept = run.last().filter(|it| has_key(it)).map(|it| it.1.key);
        let count = run.len() - usize::from(kept.is_some());
        let limit = kept.or(above).map_or(u64::MAX, |key| key.0);
        let step = limit.saturating_sub(below.0) / (count as u64 + 1);
        if step == 0 {
            return false;
        }
        for (number, (_, entry)) in (1..).zip(&mut run[..count]) {
            entry.key = ItemKey(below.0 + number * step);
        }
        below = kept.unwrap_or(below);
    }
    above.is_none_or(|above| below < above)
}

/// Visits what two lists, in the order of their keys, do not share.
fn merge<'a, T, Identity: PartialEq>(
    mut left: &'a [T],
    mut right: &'a [T],
    identify: impl Fn(&T) -> (ItemKey, Identity),
    mut visit: impl FnMut(Option<&'a T>, Option<&'a T>),
) {
    loop {
        let order = match (left.first().map(&identify), right.first().map(&identify)) {
            (None, None) => return,
            (ours, theirs) if ours == theirs => {
                (left, right) = (&left[1..], &right[1..]);
                continue;
            }
            (Some(ours), Some(theirs)) => ours.0.cmp(&theirs.0),
            (Some(_), None) => Ordering::Less,
            (None, Some(_)) => Ordering::Greater,
        };
        let take = |list: &mut &'a [T], wanted: bool| wanted.then(|| list.split_off_first())?;
        visit(take(&mut left, order.is_le()), take(&mut right, order.is_ge()));
    }
}
