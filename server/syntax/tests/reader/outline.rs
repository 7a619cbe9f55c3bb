//! Shows what was read, with no operators, so that a test sees how a term was grouped.

use expect_test::Expect;
use tilelp_syntax::{ItemKind, LIST, Located, Role, Shape, SourceFile, Subterm, quote};

pub(crate) fn canonical(term: Subterm<'_>) -> String {
    match term.shape() {
        Shape::Variable(variable) => term.term().variables()[variable.index()].to_string(),
        Shape::Atom(name) => quote(name).into(),
        Shape::Nil => "[]".into(),
        Shape::Integer(value) => value.to_string(),
        Shape::BigInteger(value) => value.to_string(),
        Shape::Float(value) => format!("{value:?}"),
        Shape::String(text) => format!("{text:?}"),
        Shape::Compound(LIST, cell) if cell.len() == 2 => {
            format!("[{}|{}]", canonical(cell.at(0)), canonical(cell.at(1)))
        }
        Shape::Compound(name, arguments) => {
            let arguments: Vec<_> = arguments.iter().map(canonical).collect();
            format!("{}({})", quote(name), arguments.join(","))
        }
        other => panic!("{other:?} has no canonical form"),
    }
}

/// A line for each item. A broken one shows the text that its error marks between `«` and `»`.
pub(crate) fn outline(text: &str) -> String {
    SourceFile::from(text).items().map(|item| describe(item, text) + "\n").collect()
}

pub(crate) fn check(text: &str, expected: Expect) {
    expected.assert_eq(&outline(text));
}

fn describe(item: Located<'_>, text: &str) -> String {
    match &item.kind {
        ItemKind::Clause(clause) => match &clause.tile_name {
            Some(name) => format!("clause {} named {name}", canonical(clause.term.root())),
            None => format!("clause {}", canonical(clause.term.root())),
        },
        ItemKind::Directive(term) => format!("directive {}", canonical(term.root())),
        ItemKind::Goal(goal) => match &goal.pinned {
            Some(pinned) => {
                format!("goal {} pinned {:?}", canonical(goal.term.root()), pinned.text)
            }
            None => format!("goal {}", canonical(goal.term.root())),
        },
        ItemKind::Broken(broken) => {
            let role = match &broken.role {
                Role::Clause(name) => format!("clause of {}", name.as_deref().unwrap_or("any")),
                other => format!("{other:?}").to_lowercase(),
            };
            let (whole, error) =
                (item.place(item.span).range(), item.place(broken.error.span).range());
            let (before, after) = (&text[whole.start..error.start], &text[error.end..whole.end]);
            let marked = format!("{before}«{}»{after}", &text[error]).replace('\n', "⏎");
            format!("broken {role}: {marked}\n    {}", broken.error)
        }
        other => panic!("{other:?} has no outline"),
    }
}
