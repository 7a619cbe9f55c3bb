//! `% @tile`, `% @equiv` and `% @allow`. They bear on no item's meaning, so they are read only on request.

use ropey::Rope;
use tree_sitter::{Node, Parser};

use crate::{Broken, ItemKind, Role, SourceFile, Span, read};

/// The annotations of a file, in order. Their spans count from the start of the file.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Annotations {
    /// Each `% @tile`.
    pub tiles: Vec<TileAnnotation>,
    /// Each `% @equiv`.
    pub equivalences: Vec<EquivAnnotation>,
    /// Each `% @allow` and `% @allow-file`.
    pub allowances: Vec<AllowAnnotation>,
}

/// `% @tile name`, with the claims under it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TileAnnotation {
    /// From its mark to the end of its last claim.
    pub span: Span,
    /// The name, if one is written.
    pub name: Option<Span>,
    /// What it says of the borders.
    pub claims: Vec<BorderClaim>,
    /// The index of the next clause among the items, be it broken or not.
    pub clause: Option<usize>,
}

/// `%   effect: s * id`
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct BorderClaim {
    /// The word before the colon.
    pub border: Span,
    /// The rest of the line, which may be empty.
    pub value: Span,
}

/// `% @equiv A ~ B.`
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct EquivAnnotation {
    /// From its mark to the end of its claim.
    pub span: Span,
    /// What follows the mark, which may be empty.
    pub claim: Span,
}

/// `% @allow singleton, loop: why`
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct AllowAnnotation {
    /// The whole comment.
    pub span: Span,
    /// Whether its mark is `@allow-file`.
    pub is_for_file: bool,
    /// The words between its mark and any colon.
    pub codes: Vec<Span>,
}

impl AllowAnnotation {
    fn read(comment: &str, span: Span) -> Option<Self> {
        let rest = comment.trim_start_matches('%').trim_start().strip_prefix("@allow")?;
        let (rest, is_for_file) = rest.strip_prefix("-file").map_or((rest, false), |it| (it, true));
        let mut start = span.end - rest.len() as u32;
        let list = rest.split([':', '%']).next()?.trim_end().trim_end_matches('.');
        let words = list.split([',', ' ', '\t']).map(|word| {
            let span = Span::new(start, start + word.len() as u32);
            start = span.end + 1;
            span
        });
        let codes = words.filter(|it| it.start < it.end).collect();
        (list.is_empty() || list.starts_with([' ', '\t'])).then_some(Self {
            span,
            is_for_file,
            codes,
        })
    }
}

impl SourceFile {
    /// The annotations in `text`, which is the text that this file was read from.
    pub fn annotations(&self, text: &Rope) -> Annotations {
        let (mut found, mut parser) = (Annotations::default(), None);
        // No comment or quote runs over the start of an item, so the text can be cut there. Each
        // piece has the index of the item that it ends before.
        let pieces = self.annotated().flat_map(|item| [item.index, item.index + 1]);
        let mut pieces: Vec<_> = pieces.chain([self.len()]).collect();
        pieces.dedup();
        for next in pieces {
            let start = next.checked_sub(1).map_or(0, |index| self.get(index).offset);
            let end =
                if next < self.len() { self.get(next).offset as usize } else { text.len_bytes() };
            let piece = text.byte_slice(start as usize..end).to_string();
            if may_annotate(&piece) {
                found.read(parser.get_or_insert_with(read::parser), &piece, start);
            }
        }
        let is_clause = |&index: &usize| {
            matches!(
                self.get(index).kind,
                ItemKind::Clause(_) | ItemKind::Broken(Broken { role: Role::Clause(_), .. })
            )
        };
        let mut next = 0;
        for tile in &mut found.tiles {
            next = next.max(self.count_before(tile.span.start));
            tile.clause = (next..self.len()).find(is_clause);
            next = tile.clause.unwrap_or(self.len());
        }
        found
    }
}

/// Whether some text has the mark of an annotation.
pub(crate) fn may_annotate(text: &str) -> bool {
    text.split('@')
        .skip(1)
        .any(|rest| ["tile", "equiv", "allow"].iter().any(|it| rest.starts_with(it)))
}

impl Annotations {
    fn read(&mut self, parser: &mut Parser, text: &str, offset: u32) {
        let Some(tree) = parser.parse(text, None) else { return };
        let span = |node: Node<'_>| {
            let written = &text[node.byte_range()];
            let start = node.end_byte() - written.trim_start().len();
            Span::new(start as u32, (start + written.trim().len()) as u32).shifted(offset)
        };
        let rest = |node: Node<'_>, field| {
            let end = span(node).end;
            node.child_by_field_name(field).map_or(Span::new(end, end), span)
        };
        let mut cursor = tree.walk();
        loop {
            let node = cursor.node();
            match node.kind() {
                "tile_annotation" => {
                    let mut walk = node.walk();
                    let claims = node.children_by_field_name("claim", &mut walk).map(|claim| {
                        BorderClaim { border: rest(claim, "border"), value: rest(claim, "value") }
                    });
                    let (name, claims) = (node.child_by_field_name("name"), claims.collect());
                    let (span, name) = (span(node), name.map(span));
                    self.tiles.push(TileAnnotation { span, name, claims, clause: None });
                }
                "equiv_annotation" => {
                    let claim = rest(node, "claim");
                    self.equivalences.push(EquivAnnotation { span: span(node), claim });
                }
                "comment" => {
                    let comment = text[node.byte_range()].trim();
                    self.allowances.extend(AllowAnnotation::read(comment, span(node)));
                }
                _ if cursor.goto_first_child() => continue,
                _ => {}
            }
            while !cursor.goto_next_sibling() {
                if !cursor.goto_parent() {
                    return;
                }
            }
        }
    }
}
