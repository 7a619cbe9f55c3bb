//! Any bytes are read. Each term prints as text that reads back, and an edit equals a fresh reading.

#![no_main]

use libfuzzer_sys::fuzz_target;
use ropey::Rope;
use tilelp_syntax::{Edit, ItemKind, Printer, SourceFile, decode, read_term};

fuzz_target!(|bytes: &[u8]| {
    let Ok(text) = decode(bytes) else { return };
    let file = SourceFile::from(text.as_str());
    for item in file.items() {
        let ItemKind::Clause(clause) = &item.kind else { continue };
        if clause.term.notation().is_none() {
            let printer = Printer::new(&item.operators);
            let printed = printer.print(clause.term.root());
            let again = read_term(&printed, &item.operators).expect(&printed);
            assert_eq!(printer.print(again.root()), printed);
        }
    }

    let [start, end] = [1, 2].map(|thirds| text.floor_char_boundary(text.len() * thirds / 3));
    let shorter = Rope::from([&text[..start], &text[end..]].concat());
    let edit = Edit { start: start as u32, old_end: end as u32, new_end: start as u32 };
    assert_eq!(outline(&file.edit(&shorter, edit)), outline(&SourceFile::parse(&shorter)));
});

fn outline(file: &SourceFile) -> Vec<String> {
    file.items().map(|item| format!("{:?} {:?}", item.place(item.span), item.kind)).collect()
}
