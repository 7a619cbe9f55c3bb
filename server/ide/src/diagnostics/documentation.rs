//! Runs the examples in `docs/diagnostics.md`.

use strum::VariantArray;

use super::Code;
use crate::{Document, Snapshot};

const PAGE: &str = include_str!("../../../../docs/diagnostics.md");

/// Each heading, with the programs under it.
fn sections() -> impl Iterator<Item = (&'static str, Vec<&'static str>)> {
    PAGE.split("\n## ").skip(1).map(|section| {
        let programs = section.split("```prolog").skip(1).filter_map(|it| it.split("```").next());
        (section.lines().next().unwrap(), programs.collect())
    })
}

fn codes(program: &str) -> Vec<String> {
    let diagnostics = Snapshot::new(Document::new("example", program)).check(|limits| limits);
    diagnostics.iter().map(|diagnostic| diagnostic.code.to_string()).collect()
}

#[test]
fn every_code_has_a_section() {
    let headings: Vec<_> = sections().map(|(heading, _)| heading).collect();
    assert_eq!(headings, Code::VARIANTS.iter().map(Code::to_string).collect::<Vec<_>>());
}

#[test]
fn each_example_gets_its_mark_and_loses_it_when_mended() {
    for (code, programs) in sections() {
        let [faulty, mended] = programs[..] else { panic!("{code} needs two programs") };
        assert_eq!(codes(faulty), [code], "{faulty}");
        assert_eq!(codes(mended), [""; 0], "{mended}");
    }
}
