//! Floats, large integers and strings: a header, then raw words. Equal values have equal words.

use std::hash::BuildHasher;

use num_bigint::{BigInt, Sign};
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
            encode(signed(value.sign() == Sign::Minus), value.iter_u64_digits(), cells)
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
    let bytes = || cells[1..].iter().flat_map(|word| word.bits().to_le_bytes());
    let integer = |sign| BigInt::from_bytes_le(sign, &bytes().collect::<Vec<_>>());
    match cells[0].as_header().0 {
        BoxKind::Float => View::Number(Number::Float(f64::from_bits(cells[1].bits()))),
        BoxKind::Positive => View::Number(integer(Sign::Plus).into()),
        BoxKind::Negative => View::Number(integer(Sign::Minus).into()),
        BoxKind::String => {
            let text: Vec<u8> = bytes().filter(|&byte| byte != PADDING).collect();
            View::String(String::from_utf8_lossy(&text).into_owned())
        }
    }
}

/// A hash that is no other kind of key.
#[cold]
pub(super) fn key(cells: &[Cell]) -> Cell {
    Cell::pointer(Tag::Header, FxBuildHasher.hash_one(cells) as usize)
}
