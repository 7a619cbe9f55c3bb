//! Prints tuples as the paper does: `⟨f(x₁), x₂⟩`.

use std::fmt;

use crate::notation::subscript;
use crate::{Node, NodeId, SymbolKind, Tuple};

/// Shared subterms can stand for a text of any length, so it is cut after this many bytes.
const LIMIT: usize = 1 << 16;

enum Piece {
    Node(NodeId),
    Text(&'static str),
}

/// Prints `⟨f(x₁), x₂⟩`. A text of more than 64 KiB is cut, and ends in `…`.
impl fmt::Display for Tuple {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = String::from("⟨");
        let mut pending = vec![Piece::Text("⟩")];
        schedule(&mut pending, self.roots(), ", ");
        while let Some(piece) = pending.pop() {
            if text.len() > LIMIT {
                text.push('…');
                break;
            }
            match piece {
                Piece::Text(piece) => text.push_str(piece),
                Piece::Node(id) => match self.get(id) {
                    Node::Variable(index) => text.extend(["x", &subscript(index + 1)]),
                    Node::Apply(symbol, []) => text.push_str(symbol.name()),
                    Node::Apply(symbol, goals) if symbol.kind() == SymbolKind::Conjunction => {
                        schedule(&mut pending, goals, " ∧ ");
                    }
                    Node::Apply(symbol, arguments) => {
                        text.extend([symbol.name(), "("]);
                        pending.push(Piece::Text(")"));
                        schedule(&mut pending, arguments, ", ");
                    }
                },
            }
        }
        f.pad(&text)
    }
}

impl fmt::Debug for Tuple {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self} : {} → {}", self.source(), self.target())
    }
}

fn schedule(pending: &mut Vec<Piece>, nodes: &[NodeId], separator: &'static str) {
    let pieces = nodes.iter().rev().flat_map(|&id| [Piece::Text(separator), Piece::Node(id)]);
    pending.extend(pieces.skip(1));
}
