//! `% @tile` and `% @equiv`. They bear on no item's meaning, so they are read only on request.

use ropey::Rope;
use tree_sitter::{Node, Parser};

use crate::read::parser;
use crate::{Broken, ItemKind, Role, SourceFile, Span};

/// The annotations of a file, in order. Their spans count from the start of the file.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Annotations {
    /// Each `% @tile`.
    pub tiles: Vec<TileAnnotation>,
    /// Each `% @equiv`.
    pub equivalences: Vec<EquivAnnotation>,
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

impl SourceFile {
    /// The annotations in `text`, which is the text that this file was read from.
    pub fn annotations(&self, text: &Rope) -> Annotations {
        let (mut found, mut parser) = (Annotations::default(), parser());
        let mut signs = at_signs(text).peekable();
        if signs.peek().is_none() {
            return found;
        }
        // No comment or quote runs over the start of an item, so the text can be cut there.
        let starts = self.items().map(|item| item.place(item.span).start as usize);
        let mut start = 0;
        for end in starts.chain([text.len_bytes()]) {
            if std::iter::from_fn(|| signs.next_if(|&at| at < end)).count() > 0 {
                let piece = text.byte_slice(start..end).to_string();
                if piece.contains("@tile") || piece.contains("@equiv") {
                    found.read(&mut parser, &piece, start as u32);
                }
            }
            start = end;
        }
        let clauses = self.items().filter(|item| {
            matches!(
                item.kind,
                ItemKind::Clause(_) | ItemKind::Broken(Broken { role: Role::Clause(_), .. })
            )
        });
        let mut clauses = clauses.peekable();
        for tile in &mut found.tiles {
            while clauses.next_if(|it| it.place(it.span).start < tile.span.start).is_some() {}
            tile.clause = clauses.peek().map(|it| it.index);
        }
        found
    }
}

fn at_signs(text: &Rope) -> impl Iterator<Item = usize> {
    let chunks = text
        .chunks()
        .scan(0, |next, chunk| Some((std::mem::replace(next, *next + chunk.len()), chunk)));
    chunks.flat_map(|(start, chunk)| chunk.match_indices('@').map(move |(at, _)| start + at))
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
