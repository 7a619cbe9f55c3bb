//! Floats, large integers and strings: a header, then raw words. Equal values have equal words.

use std::hash::BuildHasher;

use dashu_int::{IBig, Sign, UBig};
use rustc_hash::FxBuildHasher;

use super::cell::BoxKind;
use super::{Cell, Tag, View};
use crate::arithmetic::Number;

pub(super) fn encode_number(number: &Number, cells: &mut Vec<Cell>) -> Cell {
    let signed = |negative| if negative { BoxKind::Negative } else { BoxKind::Positive };
    match number {
        Number::Small(value) => Cell::integer(*value)
            .unwrap_or_else(|| encode(signed(*value < 0), [value.unsigned_abs()], cells)),
        Number::Big(value) => {
            let (sign, words) = value.as_sign_words();
            encode(signed(sign == Sign::Negative), words.iter().copied(), cells)
        }
        Number::Float(value) => encode(BoxKind::Float, [value.to_bits()], cells),
    }
}

/// Pads with a byte that UTF-8 never holds.
const PADDING: u8 = 0xFF;

pub(super) fn encode_string(text: &str, cells: &mut Vec<Cell>) -> Cell {
    let words = text.as_bytes().chunks(8).map(|chunk| {
        let mut bytes = [PADDING; 8];
        bytes[..chunk.len()].copy_from_slice(chunk);
        u64::from_le_bytes(bytes)
    });
    encode(BoxKind::String, words, cells)
}

fn encode(kind: BoxKind, words: impl IntoIterator<Item = u64>, cells: &mut Vec<Cell>) -> Cell {
    let address = cells.len();
    cells.push(Cell::NIL);
    cells.extend(words.into_iter().map(Cell::from_bits));
    cells[address] = Cell::header(kind, cells.len() - address - 1);
    Cell::pointer(Tag::Boxed, address)
}

pub(super) fn decode(cells: &[Cell]) -> View {
    decode_number(cells).map_or_else(|| View::String(decode_string(&cells[1..])), View::Number)
}

#[inline(always)]
pub(super) fn decode_number(cells: &[Cell]) -> Option<Number> {
    Some(match cells[0].as_header().0 {
        BoxKind::Float => Number::Float(f64::from_bits(cells[1].bits())),
        BoxKind::Positive => decode_integer(Sign::Positive, &cells[1..]),
        BoxKind::Negative => decode_integer(Sign::Negative, &cells[1..]),
        BoxKind::String => return None,
    })
}

fn decode_integer(sign: Sign, words: &[Cell]) -> Number {
    let words: Vec<_> = words.iter().map(|word| word.bits()).collect();
    IBig::from_parts(sign, UBig::from_words(&words)).into()
}

fn decode_string(words: &[Cell]) -> String {
    let mut bytes: Vec<u8> = words.iter().flat_map(|word| word.bits().to_le_bytes()).collect();
    while bytes.pop_if(|byte| *byte == PADDING).is_some() {}
    String::from_utf8(bytes).expect("a box holds the text that it was made of")
}

/// A hash that is no other kind of key.
#[cold]
pub(super) fn key(cells: &[Cell]) -> Cell {
    Cell::pointer(Tag::Header, FxBuildHasher.hash_one(cells) as usize)
}
