//! The laws, on real programs and on random ones.

use std::path::{Path, PathBuf};
use std::{env, fs};

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use tilelp_syntax::decode;

use crate::laws::checked;

/// `TILELP_PROGRAMS` names more folders, as `PATH` does.
#[test]
fn real_programs_obey_the_laws() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let own = ["examples", "tests/cases", "benches", "server/engine/src/library"];
    let more = env::var_os("TILELP_PROGRAMS");
    let mut pending: Vec<PathBuf> = own.iter().map(|folder| root.join(folder)).collect();
    pending.extend(more.iter().flat_map(env::split_paths));
    let mut count = 0;
    while let Some(path) = pending.pop() {
        if path.is_dir() {
            pending.extend(fs::read_dir(path).unwrap().map(|entry| entry.unwrap().path()));
        } else if path.extension().is_some_and(|it| it == "pl" || it == "tlp") {
            println!("{}", path.display());
            checked(&decode(&fs::read(path).unwrap()).unwrap());
            count += 1;
        }
    }
    println!("{count} programs");
    assert!(count > 40, "the programs have moved");
}

fn gap() -> impl Strategy<Value = &'static str> {
    let comments = [" % a\n", "\n% b\n", "/* c */", " /* d\n e */\n", "\t\t% f\n", "\n%?- g.\n"];
    prop_oneof![12 => select(&["", " ", " ", "\n", "\n\n  "][..]), 1 => select(comments.to_vec())]
}

fn term() -> impl Strategy<Value = String> {
    let leaves =
        ["a", "X", "1", "-1", "0'a", "\"s\"", "'q r'", "[]", "!", "(-)", "a_rather_long_name"];
    let leaf = select(leaves.to_vec()).prop_map(String::from);
    leaf.prop_recursive(5, 40, 3, |inner| {
        let forms = [
            "f(~$~,~$~)",
            "[~$~,~$~]",
            "[$~|~$]",
            "{~$~}",
            "(~$~)",
            "(~$~,~$~)",
            "(~$~->~$~;~$~)",
            "$~,~$",
            "$~;~$",
            "($~=~$)",
            "$~+~$",
            "$~-~$",
            "$ mod $",
            "\\+~$",
            "-~$",
            "($~:-~$)",
        ];
        let parts = (prop::collection::vec(inner, 3), prop::collection::vec(gap(), 6));
        (select(forms.to_vec()), parts).prop_map(|(form, (terms, gaps))| {
            let (mut terms, mut gaps) = (terms.into_iter(), gaps.into_iter());
            let fill = |c| match c {
                '$' => terms.next().unwrap(),
                '~' => gaps.next().unwrap().into(),
                _ => String::from(c),
            };
            form.chars().map(fill).collect()
        })
    })
}

fn program() -> impl Strategy<Value = String> {
    let start = select(&["p(X) :- ", "p --> ", "?- ", ":- ", "q = ", "p, r => "][..]);
    let end = select(&[".\n", " .\n", ". ", ".\n%@ true.\n", ".\n   true.\n", "\n"][..]);
    let item = (gap(), start, term(), gap(), end)
        .prop_map(|(before, start, term, after, end)| [before, start, &term, after, end].concat());
    prop::collection::vec(item, 1..4).prop_map(|items| items.concat())
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 1000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn random_programs_obey_the_laws(text in program()) {
        checked(&text);
    }
}
