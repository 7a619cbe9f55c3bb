//! After any edit, what is shown equals what a fresh open shows, and little is done again.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use proptest::prelude::*;
use proptest::test_runner::{RngAlgorithm, TestRng};
use tilelp_ide::{Analysis, Document, Files, Goal, Snapshot, Workspace};

use crate::fixture::{EVERYWHERE, analyse, finish};

/// Whole lines. No clause is recursive, so that no result depends on the clock.
#[rustfmt::skip]
const LINES: &[&str] = &[
    "a(1).", "a(2).", "a('😀').", "a(X) :- X = 3.", "b(2).", "b(é).", "b(1, 2).", "  b(X).",
    "c(X) :- a(X), b(X).", "c(X) :-\r\n    a(X),\r\n    X > 1.", "c(0) :- b(7).", "c(X) :- e(X).",
    "d(X, Y) :- c(X), \\+ b(Y).", "d(X, _) :- X is foo + 1.", "e(1).", "f --> [x], g.", "g --> [].",
    "s(1) => true.", "s(X), X > 1 => true.", "h :- assertz(e(5)).", "member(x, y).", "m:k(1).",
    "?- a(X).", "?- b(3).", "?- c(X).", "%?- d(X, 9).", "?- e(X).", "?- h, e(X).", "?- s(0).",
    "?- phrase(f, L).", "?- member(X, [1]).", "?- k(X).", "?- G = a(X), G.", "?- user:b(X).",
    "?- current_predicate(N/1).", "?- a(X).\n%@ X = 1.", "?- shared(X).",
    "% A remark 😀.", "% @tile c2", "% @tile named", "% @allow singleton", "",
];

#[rustfmt::skip]
const DIRECTIVES: &[&str] = &[
    ":- dynamic e/1.", ":- discontiguous a/1.", ":- use_module(library_file).", ":- include(part).",
    ":- consult(part).", ":- op(700, xfx, b).", ":- module(main, [a/1]).",
    ":- begin_tests(unit).\ne(8).\ntest(one) :- a(1).\n:- end_tests(unit).",
];

const KEYS: &[&str] =
    &["(", ")", ".", ",", "'", "%", " ", "1", "x", "X", "😀", "é", "\n", "\r\n", ""];

struct Folder;

impl Files for Folder {
    fn path(&self, name: &str) -> Option<PathBuf> {
        Some(name.into())
    }

    fn read(&self, path: &Path) -> Option<Document> {
        let text = match path.to_str()? {
            "/part.pl" => "b(4).\nshared(X) :- a(X).\n",
            "/library_file.pl" => {
                ":- module(m, [k/1, shared/1]).\nk(2).\nshared(X) :- e(X), member(X, [1]).\n"
            }
            _ => return None,
        };
        Some(Document::new(path.to_str()?, text))
    }
}

fn shown(analysis: &Analysis) -> String {
    let mut text = String::new();
    for mark in analysis.diagnostics() {
        writeln!(text, "{:?} {} {}", mark.place.span, mark.code, mark.message).unwrap();
        for it in mark.related {
            writeln!(text, "  {} {:?} {}", it.place.document.name(), it.place.span, it.message)
                .unwrap();
        }
    }
    analysis.hints(EVERYWHERE).iter().for_each(|hint| writeln!(text, "{hint:?}").unwrap());
    text
}

/// Makes so many edits, and compares after each. Gives how many solutions were kept over them.
fn check_edits(
    seed: u8,
    start: &str,
    count: usize,
    edit: impl Fn(&mut TestRng, &mut String),
) -> usize {
    let mut workspace = Workspace::default();
    workspace.files = Some(Arc::new(Folder));
    let open = |text: &str| {
        finish(Analysis::new(
            Snapshot::open(Document::new("/main.pl", text), workspace.clone()),
            None,
        ))
    };
    let mut random = TestRng::from_seed(RngAlgorithm::ChaCha, &[seed; 32]);
    let (mut text, mut analysis, mut kept) = (start.to_owned(), open(start), 0);
    for _ in 0..count {
        let before = text.clone();
        edit(&mut random, &mut text);
        let snapshot = analysis.snapshot().edited(Document::new("/main.pl", text.as_str()));
        analysis = Analysis::new(snapshot, Some(&analysis));
        kept += analysis.snapshot().goals().count() - analysis.unsolved().count();
        analysis = finish(analysis);
        assert_eq!(shown(&analysis), shown(&open(&text)), "from\n{before}\nto\n{text}");
    }
    kept
}

fn pick(random: &mut TestRng, count: usize) -> usize {
    random.next_u32() as usize % count
}

/// Where a line starts, and where the next does.
fn pick_line(random: &mut TestRng, text: &str) -> std::ops::Range<usize> {
    let at = text.floor_char_boundary(pick(random, text.len() + 1));
    let start = text[..at].rfind('\n').map_or(0, |it| it + 1);
    start..text[at..].find('\n').map_or(text.len(), |it| at + it + 1)
}

/// Adds or deletes a line, or presses a key.
fn edit_anything(random: &mut TestRng, text: &mut String) {
    let (line, ending) = (pick_line(random, text), ["\n", "\r\n"][pick(random, 2)]);
    match pick(random, 40) {
        0..15 => {
            text.insert_str(line.start, &format!("{}{ending}", LINES[pick(random, LINES.len())]))
        }
        15 => text.insert_str(
            line.start,
            &format!("{}{ending}", DIRECTIVES[pick(random, DIRECTIVES.len())]),
        ),
        16..20 => {
            let at = text.floor_char_boundary(line.start + pick(random, line.len() + 1));
            let end = text.ceil_char_boundary(at + pick(random, 2));
            text.replace_range(at..end, KEYS[pick(random, KEYS.len())]);
        }
        // Mistakes that stayed would leave every goal unknown.
        20..30 => {
            let is_sound = |line: &&str| {
                LINES
                    .iter()
                    .chain(DIRECTIVES)
                    .flat_map(|it| it.lines())
                    .any(|it| it == line.trim_end())
            };
            *text = text.split_inclusive('\n').filter(is_sound).collect();
        }
        _ => text.replace_range(line, ""),
    }
}

#[test]
fn thousands_of_random_edits_equal_a_fresh_open() {
    let start = "a(1).\r\nb(2).\r\nc(X) :- a(X), b(X).\r\n?- c(X).\r\n";
    let kept: usize = (0..20).map(|seed| check_edits(seed, start, 150, edit_anything)).sum();
    assert!(kept > 3000, "only {kept} solutions were kept, so little was tested");
}

#[test]
fn random_edits_to_a_long_predicate_equal_a_fresh_open() {
    let facts: String = (0..1500).map(|it| format!("e({}, k{}).\n", it % 300, it % 7)).collect();
    let goals = "?- e(1, Y).\n?- e(new, Y).\n?- e(X, new).\n?- e(2, k2).\n?- e(X, Y).\n\
        ?- aggregate_all(count, e(_, k1), N).\n?- findall(Y, e(2, Y), Ys).\n";
    check_edits(1, &format!("{goals}{facts}"), 60, |random, text| {
        let new = [
            "e(1, new).\n",
            "e(new, k1).\n",
            "e(2, k2).\n",
            "e(_, new).\n",
            "e(2, Y) :- Y = k1.\n",
            "",
        ];
        let reach = [goals.len() + 60, text.len()][pick(random, 2)];
        let line = pick_line(random, &text[goals.len()..reach]);
        let start = goals.len() + line.start;
        let end = text[start..]
            .find('\n')
            .filter(|_| pick(random, 2) == 0)
            .map_or(start, |it| start + it + 1);
        text.replace_range(start..end, new[pick(random, new.len())]);
    });
}

#[test]
fn an_edit_reruns_only_the_goals_that_depend_on_it() {
    let text = "a(1).\nb(1).\nc(X) :- a(X).\nd(G) :- G.\n\
        ?- a(X).\n?- b(2).\n?- c(X).\n?- d(b(X)).\n?- e.\n?- X is foo.\n";
    let earlier = analyse(text);
    for (from, to, rerun) in [
        ("a(1).", "a(12).", &["a(X)", "c(X)"][..]),
        ("b(1).", "b(1).\nb(2).", &["b(2)", "d(b(X))"]),
        ("a(X).\nd", "a(X.\nd", &["c(X)"]),
        ("a(1).", "e.\na(1).", &["e"]),
        ("a(1).", "% A remark.\nother(1).\na(1).", &[]),
        ("?- c(X).", "?- c(Y).", &["c(Y)"]),
    ] {
        let document = Document::new("fixture", text.replacen(from, to, 1));
        let analysis = Analysis::new(earlier.snapshot().edited(document), Some(&earlier));
        assert_eq!(analysis.unsolved().map(Goal::text).collect::<Vec<_>>(), rerun, "{to}");
    }
}
