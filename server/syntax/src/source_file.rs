//! A source file as a sequence of items, read again only where an edit has a bearing.

use std::sync::Arc;

use ropey::Rope;

use crate::entries::{Entries, Entry};
use crate::read::{self, Context, MAX_LOOKAHEAD, Read, Segment, Segments};
use crate::{
    Broken, Dialect, DoubleQuotes, Item, ItemKey, ItemKind, Located, MAX_FILE_BYTES, Operators,
    Role, Span, SyntaxError, Term,
};

/// A replacement of the bytes `start..old_end` by those at `start..new_end` of the new text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Edit {
    /// The first byte that changed.
    pub start: u32,
    /// The end of the replaced bytes, in the old text.
    pub old_end: u32,
    /// The end of their replacement, in the new text.
    pub new_end: u32,
}

impl Edit {
    /// Whether it can turn a text of `old` bytes into one of `new` bytes.
    fn fits(self, old: usize, new: usize) -> bool {
        let after = old.checked_sub(self.old_end as usize);
        self.start <= self.old_end.min(self.new_end)
            && after.is_some_and(|after| self.new_end as usize + after == new)
    }

    /// Where a span of the new text was in the old, unless the edit is inside it.
    fn old_start(self, span: Span) -> Option<u32> {
        if span.start >= self.new_end {
            Some(span.start - self.new_end + self.old_end)
        } else {
            (span.end <= self.start).then_some(span.start)
        }
    }
}

/// The items that two versions of a file do not share, each in order.
#[derive(Debug)]
#[non_exhaustive]
pub struct Difference<'a> {
    /// As they stand in the earlier version.
    pub removed: Vec<Located<'a>>,
    /// As they stand in the later one.
    pub added: Vec<Located<'a>>,
}

/// One version of a file, read. Cloning is cheap.
#[derive(Clone, Debug, Default)]
pub struct SourceFile {
    entries: Entries,
    /// What is in force at the start.
    dialect: Dialect,
    /// What is in force at the end.
    context: Context,
    bytes: usize,
}

impl SourceFile {
    /// Reads a whole file. One of more than [`MAX_FILE_BYTES`] is a single broken item.
    pub fn parse(text: &Rope) -> Self {
        Self::parse_with(text, &Dialect::default())
    }

    /// Like [`parse`](Self::parse), for a file that starts in `dialect`. Edits keep it.
    pub fn parse_with(text: &Rope, dialect: &Dialect) -> Self {
        let empty = Self { dialect: dialect.clone(), ..Self::default() };
        if text.len_bytes() > MAX_FILE_BYTES {
            return empty.too_large(text.len_bytes());
        }
        let edit = Edit { start: 0, old_end: 0, new_end: text.len_bytes() as u32 };
        let (new, context) =
            read::read_whole(text, empty.first_context(), |it| empty.entries_of(it, edit));
        Self {
            entries: empty.entries.splice(0..0, new, 0),
            context,
            bytes: text.len_bytes(),
            ..empty
        }
    }

    /// The file after `edit`, which made its text `new_text`. It equals a fresh reading, and shares
    /// every item that is still the same.
    #[must_use]
    pub fn edit(&self, new_text: &Rope, edit: Edit) -> Self {
        let bytes = new_text.len_bytes();
        if self.bytes.max(bytes) <= MAX_FILE_BYTES && edit.fits(self.bytes, bytes) {
            self.reread(new_text, edit)
        } else {
            Self::parse_with(new_text, &self.dialect)
        }
    }

    /// How many items there are.
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The length of its text.
    pub fn len_bytes(&self) -> usize {
        self.bytes
    }

    /// The item at `index`, which must exist.
    pub fn get(&self, index: usize) -> Located<'_> {
        let (offset, entry) = self.entries.get(index);
        Located { index, offset, key: entry.key, item: &entry.item }
    }

    /// Every item, in the order in which they start. A commented goal may stand inside another.
    pub fn items(&self) -> impl Iterator<Item = Located<'_>> {
        self.entries.iter()
    }

    /// The directives, goals and broken items, in order. The clauses between them cost nothing.
    pub fn non_clauses(&self) -> impl Iterator<Item = Located<'_>> {
        self.entries.non_clauses()
    }

    /// The items that may have an annotation before them or in them.
    pub(crate) fn annotated(&self) -> impl Iterator<Item = Located<'_>> {
        self.entries.annotated()
    }

    /// How many items start before `offset`.
    pub fn count_before(&self, offset: u32) -> usize {
        self.entries.count_before(offset)
    }

    /// How many clauses stand before the item at `index`, or before the end.
    pub fn clauses_before(&self, index: usize) -> usize {
        self.entries.clauses_before(index)
    }

    /// The clause that has `count` clauses before it.
    pub fn nth_clause(&self, count: usize) -> Option<Located<'_>> {
        self.entries.clause_after(count).map(|index| self.get(index))
    }

    /// The item with this key.
    pub fn find(&self, key: ItemKey) -> Option<Located<'_>> {
        let index = self.entries.count_below(key);
        (index < self.len()).then(|| self.get(index)).filter(|it| it.key == key)
    }

    /// The first clause whose key is above `key`, which may be that of an item that is gone.
    pub fn clause_after(&self, key: ItemKey) -> Option<Located<'_>> {
        self.nth_clause(self.clauses_before(self.entries.count_below(ItemKey(key.0 + 1))))
    }

    /// Whether one is a clone of the other.
    pub fn is_same(&self, other: &Self) -> bool {
        self.entries.is_same(&other.entries)
    }

    /// What has changed since an `earlier` version. What the two share costs next to nothing.
    pub fn difference<'a>(&'a self, earlier: &'a Self) -> Difference<'a> {
        let [added, removed] = self.entries.difference(&earlier.entries);
        Difference { removed, added }
    }

    /// Where a span of an `earlier` version is now, if the item that holds it is still there.
    pub fn follow(&self, earlier: &Self, span: Span) -> Option<Span> {
        let old = earlier.item_at(span.start)?;
        let new = self.find(old.key).filter(|new| Arc::ptr_eq(new.item, old.item))?;
        Some(new.place(span.relative_to(old.offset)))
    }

    /// The innermost item that a cursor at `offset` touches.
    pub fn item_at(&self, offset: u32) -> Option<Located<'_>> {
        for index in (0..self.entries.count_before(offset.saturating_add(1))).rev() {
            let item = self.get(index);
            if item.place(item.span).touches(offset) {
                return Some(item);
            }
            if self.entries.get(index).1.restart.is_some() {
                break;
            }
        }
        None
    }

    /// The operators in force at the end of the file.
    pub fn operators(&self) -> &Operators {
        &self.context.operators
    }

    /// The dialect in which the file starts.
    pub fn dialect(&self) -> &Dialect {
        &self.dialect
    }

    /// What `importer` becomes by loading this file: it gains the operators that a module exports,
    /// or that any other file declares. Flags end with the file that sets them.
    pub fn exported_to(&self, importer: &Dialect) -> Dialect {
        let mut context = Context::new(importer.operators.clone(), importer.double_quotes);
        let mut is_module = false;
        for located in self.non_clauses() {
            let ItemKind::Directive(term) = &located.kind else { continue };
            is_module |= matches!(term.root().callable(), Some(("module", it)) if it.len() > 1);
            if is_module { context.obey_exports(term.root()) } else { context.obey(term.root()) }
        }
        Dialect { operators: context.operators, ..*importer }
    }

    /// Like [`read_term`](crate::read_term), with the operators and the meaning of double quotes
    /// that are in force at the end of the file.
    pub fn read_term(&self, text: &str) -> Result<Term, SyntaxError> {
        read::read_term_in(text, &self.context)
    }

    fn too_large(self, bytes: usize) -> Self {
        let kind = ItemKind::Broken(Broken { error: read::too_large(), role: Role::Clause(None) });
        let item = Arc::new(Item {
            span: Span::default(),
            kind,
            operators: Operators::default(),
            is_at_margin: true,
        });
        let entry = Entry {
            item,
            key: ItemKey::BEFORE_ALL,
            double_quotes: DoubleQuotes::default(),
            is_annotated: false,
            restart: None,
            reach: 0,
        };
        Self { entries: Entries::default().splice(0..0, vec![(0, entry)], 0), bytes, ..self }
    }

    fn first_context(&self) -> Context {
        Context::new(self.dialect.operators.clone(), self.dialect.double_quotes)
    }

    fn reread(&self, text: &Rope, edit: Edit) -> Self {
        let first = self.first_affected(edit.start);
        let (position, context) =
            self.restart_at(first).unwrap_or_else(|| (0, self.first_context()));
        let mut segments = Segments::new(text, position, context);
        let mut new = Vec::new();
        let (end, context) = loop {
            let Some(segment) = segments.next() else { break (self.len(), segments.context()) };
            let boundary = segment.span.end;
            new.extend(self.entries_of(segment, edit));
            if let Some(index) = self.unaffected_from(boundary, segments.context(), edit) {
                break (index, &self.context);
            }
        };
        let shift = edit.new_end as i32 - edit.old_end as i32;
        let entries = self.entries.splice(first..end, new, shift);
        Self {
            entries,
            dialect: self.dialect.clone(),
            context: context.clone(),
            bytes: text.len_bytes(),
        }
    }

    /// The index of a restart before which no item depends on the text from `position` on.
    fn first_affected(&self, position: u32) -> usize {
        // The segment that reaches into the lookahead may be long, and the one before may have
        // looked at all of it.
        let near = self.entries.count_before(position.saturating_sub(MAX_LOOKAHEAD));
        let earliest = self.restart_before(self.restart_before(near));
        let affected = (earliest..self.len()).find(|&index| {
            let (offset, entry) = self.entries.get(index);
            offset.saturating_add(entry.reach) > position
        });
        self.restart_before(affected.map_or(self.len(), |index| index + 1))
    }

    fn restart_before(&self, index: usize) -> usize {
        (0..index).rfind(|&index| self.entries.get(index).1.restart.is_some()).unwrap_or(0)
    }

    /// Where and how reading can start afresh for the item at `index`, if it can.
    fn restart_at(&self, index: usize) -> Option<(u32, Context)> {
        let (offset, entry) = (index < self.len()).then(|| self.entries.get(index))?;
        let position = offset - entry.restart?;
        Some((position, Context::new(entry.item.operators.clone(), entry.double_quotes)))
    }

    /// The index from which the old items still hold, if they do after a new segment that ends at
    /// `boundary` and leaves `context` in force.
    fn unaffected_from(&self, boundary: u32, context: &Context, edit: Edit) -> Option<usize> {
        // The start of a file is read in its own way.
        let position = edit.old_start(Span::new(boundary, u32::MAX)).filter(|&start| start > 0)?;
        let index = self.entries.count_before(position);
        let (old_position, old_context) = self.restart_at(index)?;
        (old_position == position && old_context == *context).then_some(index)
    }

    fn entries_of(&self, segment: Segment, edit: Edit) -> impl Iterator<Item = (u32, Entry)> {
        let mut restart = segment.is_restart.then_some(segment.span.start);
        segment.items.into_iter().map(move |read| {
            let Read { offset, double_quotes, .. } = read;
            let (item, key) = match self.same_item(&read, edit) {
                Some(old) => (Arc::clone(&old.item), old.key),
                None => (Arc::new(read.item), ItemKey::BEFORE_ALL),
            };
            let restart = restart.take().map(|start| offset - start);
            // What reaches the end of the file does so wherever it moves.
            let reach =
                if segment.horizon == u32::MAX { u32::MAX } else { segment.horizon - offset };
            (
                offset,
                Entry {
                    item,
                    key,
                    double_quotes,
                    is_annotated: segment.is_annotated,
                    restart,
                    reach,
                },
            )
        })
    }

    /// The old item that was read from the same text in the same way.
    fn same_item(&self, read: &Read, edit: Edit) -> Option<&Entry> {
        let offset = edit.old_start(read.item.span.shifted(read.offset))?;
        let index = self.entries.count_before(offset);
        let (old_offset, old) = (index < self.len()).then(|| self.entries.get(index))?;
        let same_surroundings = match (&old.item.kind, &read.item.kind) {
            (ItemKind::Clause(old), ItemKind::Clause(new)) => old.tile_name == new.tile_name,
            (ItemKind::Goal(old), ItemKind::Goal(new)) => old.pinned == new.pinned,
            (ItemKind::Directive(_), ItemKind::Directive(_)) => true,
            (ItemKind::Broken(old), ItemKind::Broken(new)) => old == new,
            _ => false,
        };
        let same_reading = (old_offset, old.item.span, old.double_quotes, &old.item.operators)
            == (offset, read.item.span, read.double_quotes, &read.item.operators);
        (same_surroundings && same_reading && old.item.is_at_margin == read.item.is_at_margin)
            .then_some(old)
    }
}

impl From<&str> for SourceFile {
    fn from(text: &str) -> Self {
        Self::parse(&Rope::from_str(text))
    }
}
