//! The spelling of single tokens, and which of them must be kept apart.

use std::borrow::Cow;
use std::sync::LazyLock;

use regex::Regex;

// Characters beyond ASCII. The classes stop at Unicode 14, which SWI-Prolog 9.0 and the grammar
// both know, so that the text does not change with the tables of a library.
static LOWER: LazyLock<Regex> = LazyLock::new(|| class(r"\p{XID_Start}--\p{Uppercase}"));
static ALPHANUMERIC: LazyLock<Regex> = LazyLock::new(|| class(r"\p{XID_Continue}--\p{Po}"));
static SYMBOL: LazyLock<Regex> =
    LazyLock::new(|| class(r"[\p{S}\p{P}]--[\p{XID_Continue}\u2018-\u201f\ufffd]"));
static VISIBLE: LazyLock<Regex> = LazyLock::new(|| class(r"^\p{Z}\p{C}"));

fn class(set: &str) -> Regex {
    Regex::new(&format!(r"[[{set}]&&\p{{Age=14.0}}--\p{{Cf}}]"))
        .expect("the classes are well-formed")
}

fn is_in(class: &Regex, c: char) -> bool {
    class.is_match(c.encode_utf8(&mut [0; 4]))
}

/// An atom as `writeq/1` prints it: in quotes only if it needs them.
pub fn quote(atom: &str) -> Cow<'_, str> {
    if is_bare(atom) { Cow::Borrowed(atom) } else { Cow::Owned(enclose(atom, '\'')) }
}

pub(super) fn is_bare(atom: &str) -> bool {
    match atom {
        "!" | ";" | "{}" => true,
        "" | "." => false,
        _ if atom.starts_with(is_lower) => atom.chars().all(is_alphanumeric),
        _ => !atom.starts_with("/*") && atom.chars().all(is_symbol),
    }
}

fn is_lower(c: char) -> bool {
    if c.is_ascii() { c.is_ascii_lowercase() } else { is_in(&LOWER, c) }
}

pub(super) fn is_alphanumeric(c: char) -> bool {
    if c.is_ascii() { c.is_ascii_alphanumeric() || c == '_' } else { is_in(&ALPHANUMERIC, c) }
}

pub(super) fn is_symbol(c: char) -> bool {
    if c.is_ascii() { r"#$&*+-./:<=>?@\^~".contains(c) } else { is_in(&SYMBOL, c) }
}

/// Whether a token that ends in `last` and one that starts with `next` would read as one.
pub(super) fn run_together(last: char, next: char) -> bool {
    (is_alphanumeric(last) && is_alphanumeric(next)) || (is_symbol(last) && is_symbol(next))
        // `#!` would start a script's first line.
        || (last, next) == ('#', '!')
}

/// `text` between two `mark`s, with escapes.
pub(super) fn enclose(text: &str, mark: char) -> String {
    let mut quoted = String::with_capacity(text.len() + 2);
    quoted.push(mark);
    for c in text.chars() {
        match c {
            '\x07' => quoted.push_str(r"\a"),
            '\x08' => quoted.push_str(r"\b"),
            '\t' => quoted.push_str(r"\t"),
            '\n' => quoted.push_str(r"\n"),
            '\x0b' => quoted.push_str(r"\v"),
            '\x0c' => quoted.push_str(r"\f"),
            '\r' => quoted.push_str(r"\r"),
            _ if c == mark || c == '\\' => quoted.extend(['\\', c]),
            _ if is_visible(c) => quoted.push(c),
            _ => quoted.push_str(&format!(r"\x{:X}\", u32::from(c))),
        }
    }
    quoted.push(mark);
    quoted
}

fn is_visible(c: char) -> bool {
    if c.is_ascii() { !c.is_ascii_control() } else { is_in(&VISIBLE, c) }
}

/// The shortest digits that read back as `value`, always with a fraction.
pub(super) fn float(value: f64) -> String {
    if value.is_nan() {
        return "1.5NaN".into();
    }
    if value.is_infinite() {
        return if value > 0.0 { "1.0Inf" } else { "-1.0Inf" }.into();
    }
    let fraction = |digits: &str| if digits.contains('.') { "" } else { ".0" };
    let positional = value.to_string();
    let magnitude = value.abs();
    let scientific = format!("{value:e}");
    match scientific.split_once('e') {
        Some((digits, exponent)) if magnitude >= 1e15 && !positional.contains('.') => {
            format!("{digits}{}e+{exponent}", fraction(digits))
        }
        Some((digits, exponent)) if magnitude < 1e-4 && magnitude > 0.0 => {
            format!("{digits}{}e{exponent}", fraction(digits))
        }
        _ => format!("{positional}{}", fraction(&positional)),
    }
}
