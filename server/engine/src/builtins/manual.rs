//! Keeps `docs/built-ins.md` and the differential cases in step with the table.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use expect_test::expect_file;
use tilelp_syntax::{Indicator, SourceFile};

use super::{Builtin, TOPICS};
use crate::arithmetic::Function;

/// All that follows this heading is made here. `UPDATE_EXPECT=1` writes it.
const GENERATED: &str = "## Recorded differences\n";

fn path(relative: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(relative)
}

/// The columns of each differential case.
fn cases() -> Vec<Vec<String>> {
    let files = fs::read_dir(path("tests/differential/cases")).unwrap();
    let files: BTreeSet<_> = files.map(|it| it.unwrap().path()).collect();
    let text: String = files.iter().map(|it| fs::read_to_string(it).unwrap()).collect();
    text.lines().map(|line| line.split('\t').map(String::from).collect()).collect()
}

fn is_public(builtin: &&Builtin) -> bool {
    !builtin.name.starts_with('$')
}

fn code(text: &str) -> String {
    let text = text.replace('|', "\\|");
    if text.contains('`') { format!("`` {text} ``") } else { format!("`{text}`") }
}

#[test]
fn the_page_lists_the_table_and_the_recorded_differences() {
    let file = path("../../docs/built-ins.md");
    let old = fs::read_to_string(&file).unwrap();
    let mut page = format!("{}{GENERATED}\n", old.split_once(GENERATED).unwrap().0);
    page += "| goal | SWI-Prolog | tilelp |\n|---|---|---|\n";
    for case in cases().iter().filter(|it| it.len() == 3) {
        page += &format!("| {} | {} | {} |\n", code(&case[0]), code(&case[1]), code(&case[2]));
    }
    let functions = Function::all().map(|(name, arity)| format!("`{name}/{arity}`"));
    page += &format!("\n## Arithmetic functions\n\n{}\n", functions.collect::<Vec<_>>().join(" "));
    for (title, rows) in TOPICS.iter().filter(|it| it.1.iter().any(|it| is_public(&it))) {
        page += &format!("\n## {title}\n\n| predicate | meaning |\n|---|---|\n");
        for Builtin { name, arity, summary, .. } in rows.iter().filter(is_public) {
            let summary = summary.replace('\\', "\\\\").replace('<', "\\<").replace('~', "\\~");
            page += &format!("| `{name}/{arity}` | {summary} |\n");
        }
    }
    expect_file![file].assert_eq(&page);
}

#[test]
fn each_predicate_and_function_has_a_differential_case() {
    let harness = SourceFile::from(include_str!("../../tests/differential/harness.pl"));
    let goals = cases().into_iter().map(|it| harness.read_term(&it[0]).unwrap());
    let used =
        goals.flat_map(|goal| goal.nodes().filter_map(|it| it.indicator()).collect::<Vec<_>>());
    let used: BTreeSet<_> = used.collect();
    let all = Builtin::all().filter(is_public).map(|it| (it.name, it.arity)).chain(Function::all());
    let missing: Vec<_> =
        all.filter(|&(name, arity)| !used.contains(&Indicator::new(name, arity))).collect();
    assert_eq!(missing, []);
}
