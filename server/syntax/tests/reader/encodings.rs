//! Files as people save them.

use tilelp_syntax::{DecodeError, MAX_FILE_BYTES, decode};

use crate::outline::outline;

const PROGRAM: &str = "% @tile t\n%   final: q\ncafé('a\nb') :- q. % c\n%?- p,\n% q.\n%@ true.\n\
                       ?- p(X).\n   X = 1\n;  X = 2.\n";

#[test]
fn every_encoding_gives_the_same_text() {
    let marked = format!("\u{feff}{PROGRAM}");
    for text in [PROGRAM, &marked] {
        let utf16 = |order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect();
        for bytes in [text.as_bytes().to_vec(), utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)] {
            assert_eq!(decode(&bytes).as_deref(), Ok(PROGRAM));
        }
    }
    assert_eq!(decode(b"caf\xe9(\x80).").as_deref(), Ok("café(€)."));
    assert_eq!(decode(b"caf\xc3\xa9. % \x93").as_deref(), Ok("café. % “"));
    assert_eq!(decode(b"").as_deref(), Ok(""));
}

#[test]
fn every_layout_gives_the_same_items() {
    let variants = [
        PROGRAM.replace('\n', "\r\n"),
        PROGRAM.replace('\n', "\r"),
        PROGRAM.replace(":- q. ", ":-\u{a0}q.\u{a0}"),
        PROGRAM.trim_end().into(),
        format!("\u{feff}{PROGRAM}"),
        format!("#!/usr/bin/env swipl\n{PROGRAM}"),
        format!("\u{feff}#!/usr/bin/env swipl\n{PROGRAM}"),
    ];
    for variant in variants {
        assert_eq!(outline(&variant), outline(PROGRAM), "{variant:?}");
    }
}

#[test]
fn binary_and_huge_files_are_refused() {
    let noise: Vec<u8> = (0..4096_u32).map(|index| (index * 167 % 251) as u8).collect();
    assert_eq!(decode(&noise), Err(DecodeError::Binary));
    assert_eq!(decode(&[0; 64]), Err(DecodeError::Binary));
    assert_eq!(decode(&vec![b' '; MAX_FILE_BYTES + 1]), Err(DecodeError::TooLarge));
    assert!(decode(b"p. % a stray \0").is_ok());
}

#[test]
fn a_declared_encoding_holds_for_the_lines_below() {
    let bytes = b"% \xc3\xa9\n:- encoding(iso_latin_1).\n% \xc3\xa9\n:-encoding(utf8).\n% \xc3\xa9";
    let text = "% é\n:- encoding(iso_latin_1).\n% Ã©\n:-encoding(utf8).\n% é";
    assert_eq!(decode(bytes).as_deref(), Ok(text));
}
