//! The items of a file in shared chunks, so that an edit copies one chunk and a short index.

use std::ops::Range;
use std::sync::Arc;

use crate::{DoubleQuotes, Item};

const CHUNK: usize = 512;

/// An item, and what an edit needs to know of how it was read. Distances count from its offset.
#[derive(Clone, Debug)]
pub(crate) struct Entry {
    pub(crate) item: Arc<Item>,
    pub(crate) double_quotes: DoubleQuotes,
    /// If reading can start afresh just before this item: how far before.
    pub(crate) restart: Option<u32>,
    /// How far on the text has a bearing on it.
    pub(crate) reach: u32,
}

/// Entries with their offsets, in ascending order.
#[derive(Clone, Debug, Default)]
pub(crate) struct Entries(Arc<[Chunk]>);

#[derive(Clone, Debug)]
struct Chunk {
    /// The index of its first entry.
    first: usize,
    /// The offset of its first entry, from which the others count.
    base: u32,
    entries: Arc<[(u32, Entry)]>,
}

impl Chunk {
    fn iter(&self) -> impl Iterator<Item = (u32, &Entry)> {
        self.entries.iter().map(|(offset, entry)| (self.base + offset, entry))
    }
}

impl Entries {
    pub(crate) fn len(&self) -> usize {
        self.0.last().map_or(0, |chunk| chunk.first + chunk.entries.len())
    }

    pub(crate) fn get(&self, index: usize) -> (u32, &Entry) {
        let chunk = &self.0[self.chunk_of(index)];
        let (offset, entry) = &chunk.entries[index - chunk.first];
        (chunk.base + offset, entry)
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (u32, &Entry)> {
        self.0.iter().flat_map(Chunk::iter)
    }

    /// How many entries have an offset below `position`.
    pub(crate) fn count_before(&self, position: u32) -> usize {
        let before = &self.0[..self.0.partition_point(|chunk| chunk.base < position)];
        before.last().map_or(0, |chunk| {
            chunk.first
                + chunk.entries.partition_point(|(offset, _)| chunk.base + offset < position)
        })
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
        let count = end - first - range.len() + new.len();
        let mut middle = kept(first..range.start, 0).chain(new).chain(kept(range.end..end, shift));

        let mut chunks = self.0[..opened.start].to_vec();
        // Equal sizes, so that typing at one place does not shed chunks of one entry.
        let size = count.div_ceil(count.div_ceil(CHUNK).max(1));
        while let Some((base, entry)) = middle.next() {
            let others =
                middle.by_ref().take(size - 1).map(|(offset, entry)| (offset - base, entry));
            let entries = std::iter::once((0, entry)).chain(others).collect();
            chunks.push(Chunk { first: 0, base, entries });
        }
        let moved =
            |chunk: &Chunk| Chunk { base: chunk.base.wrapping_add_signed(shift), ..chunk.clone() };
        chunks.extend(self.0[opened.end..].iter().map(moved));

        let mut index = 0;
        for chunk in &mut chunks {
            chunk.first = index;
            index += chunk.entries.len();
        }
        Self(chunks.into())
    }

    fn chunk_of(&self, index: usize) -> usize {
        self.0.partition_point(|chunk| chunk.first <= index).saturating_sub(1)
    }
}
