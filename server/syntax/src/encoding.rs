//! Turns the bytes of a file, as people save it, into text.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use ropey::Rope;

/// The size of the largest source file: 64 MiB.
pub const MAX_FILE_BYTES: usize = 64 << 20;

/// How much of a file is looked at to tell whether it is text.
const SAMPLE_BYTES: usize = 8 << 10;

/// Why some bytes are not a source file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum DecodeError {
    /// There are more than [`MAX_FILE_BYTES`].
    #[error("the file is larger than the limit of {} MiB", MAX_FILE_BYTES >> 20)]
    TooLarge,
    /// They are not text.
    #[error("the file is binary, not text")]
    Binary,
}

/// The text of a file in UTF-8, UTF-16 or else Windows-1252, without its byte-order mark.
/// In a file without one, `:- encoding(…)` decides for the lines below it.
pub fn decode(bytes: &[u8]) -> Result<String, DecodeError> {
    if bytes.len() > MAX_FILE_BYTES {
        return Err(DecodeError::TooLarge);
    }
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| (guess(bytes), 0));
    let text = if mark == 0 && encoding.is_ascii_compatible() {
        decode_as_declared(bytes, encoding)
    } else {
        decode_as(&bytes[mark..], encoding)
    };
    if is_binary(text.bytes()) {
        Err(DecodeError::Binary)
    } else if text.len() > MAX_FILE_BYTES {
        Err(DecodeError::TooLarge)
    } else {
        Ok(text)
    }
}

/// Why a text that an editor has decoded is not a source file, if it is not.
pub fn refusal(text: &Rope) -> Option<DecodeError> {
    if text.len_bytes() > MAX_FILE_BYTES {
        Some(DecodeError::TooLarge)
    } else {
        is_binary(text.bytes()).then_some(DecodeError::Binary)
    }
}

/// The bytes of `text` in the encoding of the file `saved`, with its byte-order mark if it has one.
/// There are none if that file mixes encodings, or if they would not decode as `text`.
pub fn encode_like(saved: &[u8], text: &str) -> Option<Vec<u8>> {
    let (mark, unmarked) = saved.split_at(Encoding::for_bom(saved).map_or(0, |(_, length)| length));
    let old = decode(saved).ok()?;
    let mut encodings = [UTF_8, UTF_16LE, UTF_16BE, WINDOWS_1252].into_iter();
    let encoding = encodings.find(|encoding| encode_as(&old, encoding) == unmarked)?;
    let bytes = [mark, &encode_as(text, encoding)].concat();
    (decode(&bytes).ok()? == text).then_some(bytes)
}

fn encode_as(text: &str, encoding: &'static Encoding) -> Vec<u8> {
    // encoding_rs decodes UTF-16, but never writes it.
    if encoding == UTF_16LE {
        text.encode_utf16().flat_map(u16::to_le_bytes).collect()
    } else if encoding == UTF_16BE {
        text.encode_utf16().flat_map(u16::to_be_bytes).collect()
    } else {
        encoding.encode(text).0.into_owned()
    }
}

fn decode_as(bytes: &[u8], encoding: &'static Encoding) -> String {
    if encoding == UTF_8 {
        decode_with_strays(bytes)
    } else {
        encoding.decode_without_bom_handling(bytes).0.into_owned()
    }
}

fn decode_as_declared(bytes: &[u8], mut encoding: &'static Encoding) -> String {
    let (mut text, mut start, mut end) = (String::new(), 0, 0);
    for line in bytes.split_inclusive(|byte| matches!(byte, b'\n' | b'\r')) {
        end += line.len();
        if let Some(next) = declared(line) {
            text += &decode_as(&bytes[start..end], encoding);
            (start, encoding) = (end, next);
        }
    }
    text + &decode_as(&bytes[start..], encoding)
}

/// The encoding that a line declares. Windows-1252 has all the printable characters of Latin-1.
fn declared(line: &[u8]) -> Option<&'static Encoding> {
    let goal = line.trim_ascii_start().strip_prefix(b":-")?.trim_ascii_start();
    let name = goal.strip_prefix(b"encoding(")?.split(|&byte| byte == b')').next()?;
    match name.trim_ascii() {
        b"utf8" | b"'UTF-8'" | b"'utf-8'" => Some(UTF_8),
        b"iso_latin_1" | b"'ISO-8859-1'" | b"'iso-8859-1'" => Some(WINDOWS_1252),
        _ => None,
    }
}

/// Programs are mostly ASCII, so in UTF-16 most code units have one zero byte, on the same side.
fn guess(bytes: &[u8]) -> &'static Encoding {
    let units = bytes.chunks_exact(2).take(1024);
    let mostly_zero = |side| units.clone().filter(|unit| unit[side] == 0).count() * 2 > units.len();
    if mostly_zero(1) {
        UTF_16LE
    } else if mostly_zero(0) {
        UTF_16BE
    } else if is_mostly_utf8(bytes) {
        UTF_8
    } else {
        WINDOWS_1252
    }
}

/// Windows-1252 seldom forms a UTF-8 sequence by chance, so a few stray bytes do not decide.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let (mut sequences, mut strays) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        sequences += chunk.valid().bytes().filter(|&byte| byte >= 0xC0).count();
        strays += chunk.invalid().len();
    }
    strays <= sequences
}

/// UTF-8, with any other bytes read as the Windows-1252 that they were most likely pasted from.
fn decode_with_strays(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text += chunk.valid();
        text += &WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0;
    }
    text
}

/// A program may have a stray control character in a comment, but not one in every hundred.
fn is_binary(text: impl ExactSizeIterator<Item = u8>) -> bool {
    let sample = text.take(SAMPLE_BYTES);
    let most = 1 + sample.len() / 100;
    sample.filter(|byte| matches!(byte, 0..=8 | 14..=25 | 28..=31)).count() > most
}
