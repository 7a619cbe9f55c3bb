//! The values of numbers and quoted text. An error's span counts from the start of the token.

use std::borrow::Cow;

use dashu_int::IBig;

use crate::{Span, SyntaxError};

/// The value of an `integer` node.
pub(super) fn integer(text: &str) -> Result<IBig, SyntaxError> {
    let (radix, digits) = match (text.split_at_checked(2), text.split_once('\'')) {
        (Some(("0b", digits)), _) => (2, digits),
        (Some(("0o", digits)), _) => (8, digits),
        (Some(("0x", digits)), _) => (16, digits),
        (_, Some((radix, digits))) => (radix.parse().expect("the grammar allows 2 to 36"), digits),
        _ => (10, text),
    };
    let digits = digits.chars().filter(char::is_ascii_alphanumeric).map(|digit| {
        let message = || format!("`{digit}` is not a digit in base {radix}");
        digit.is_digit(radix).then_some(digit).ok_or_else(|| whole(text, message()))
    });
    let digits = digits.collect::<Result<String, _>>()?;
    Ok(IBig::from_str_radix(&digits, radix).unwrap_or_default())
}

/// The value of a `float` node.
pub(super) fn float(text: &str) -> Result<f64, SyntaxError> {
    if text.ends_with("Inf") {
        return Ok(f64::INFINITY);
    }
    if text.ends_with("NaN") {
        return Ok(f64::NAN);
    }
    let value = text.parse().ok().filter(|value: &f64| value.is_finite());
    value.ok_or_else(|| whole(text, "this number is too large for a float"))
}

/// The value of a `character_code` node.
pub(super) fn character_code(text: &str) -> Result<char, SyntaxError> {
    let start = "0'".len();
    let character = match text[start..].chars().next() {
        Some('\\') => escape(text, start)?.0,
        plain => plain,
    };
    character.ok_or_else(|| whole(text, "expected a character after `0'`"))
}

/// The text between the quotes of a token.
pub(super) fn unquote(token: &str) -> Result<Cow<'_, str>, SyntaxError> {
    let quote = char::from(token.as_bytes()[0]);
    let text = &token[..token.len() - 1];
    let special = ['\\', '\r', quote];
    if !text[1..].contains(special) {
        return Ok(text[1..].into());
    }
    let mut value = String::new();
    let mut at = 1;
    while let Some(plain) = text[at..].find(special) {
        value.push_str(&text[at..at + plain]);
        at += plain;
        let (character, end) = match text.as_bytes()[at..] {
            [b'\\', ..] => escape(text, at)?,
            // A file means the same whichever line ends it is saved with.
            [b'\r', b'\n', ..] => (Some('\n'), at + 2),
            [b'\r', ..] => (Some('\n'), at + 1),
            _ => (Some(quote), at + 2),
        };
        value.extend(character);
        at = end;
    }
    value.push_str(&text[at..]);
    Ok(value.into())
}

/// The character, if any, for which the backslash at `start` stands, and where its escape ends.
fn escape(text: &str, start: usize) -> Result<(Option<char>, usize), SyntaxError> {
    let letter = text[start + 1..].chars().next().expect("a token does not end inside an escape");
    let after = start + 1 + letter.len_utf8();
    let layout = |is_layout: fn(char) -> bool, from: usize| {
        Ok((None, text.len() - text[from..].trim_start_matches(is_layout).len()))
    };
    let character = match letter {
        'a' => '\x07',
        'b' => '\x08',
        'e' => '\x1b',
        'f' => '\x0c',
        'n' => '\n',
        'r' => '\r',
        's' => ' ',
        't' => '\t',
        'v' => '\x0b',
        '\\' | '\'' | '"' | '`' => letter,
        'c' => return layout(char::is_whitespace, after),
        '\n' | '\r' => {
            let next_line = after + usize::from(text[start + 1..].starts_with("\r\n"));
            return layout(|blank| matches!(blank, ' ' | '\t'), next_line);
        }
        'x' => return numeric_escape(text, start, after, 16, None),
        'u' => return numeric_escape(text, start, after, 16, Some(4)),
        'U' => return numeric_escape(text, start, after, 16, Some(8)),
        '0'..='7' => return numeric_escape(text, start, start + 1, 8, None),
        _ => {
            let letter = letter.escape_debug();
            let message = format!(r"`\{letter}` is not an escape; write `\\` for a backslash");
            return Err(SyntaxError::new(Span::new(start as u32, after as u32), message));
        }
    };
    Ok((Some(character), after))
}

/// An escape whose digits start at `from`. Without a fixed `width`, a backslash may end it.
fn numeric_escape(
    text: &str,
    start: usize,
    from: usize,
    radix: u32,
    width: Option<usize>,
) -> Result<(Option<char>, usize), SyntaxError> {
    let candidates = text[from..].chars().take(width.unwrap_or(usize::MAX));
    let count = candidates.take_while(|digit| digit.is_digit(radix)).count();
    let end = from + count;
    let error = |message| SyntaxError::new(Span::new(start as u32, end as u32), message);
    if count < width.unwrap_or(1) {
        let wanted = width.map_or_else(String::new, |width| format!("{width} "));
        let mark = &text[start..from];
        return Err(error(format!("expected {wanted}hexadecimal digits after `{mark}`")));
    }
    let character = u32::from_str_radix(&text[from..end], radix).ok().and_then(char::from_u32);
    let character = character.ok_or_else(|| error("no character has this code".into()))?;
    Ok((Some(character), end + usize::from(width.is_none() && text[end..].starts_with('\\'))))
}

fn whole(text: &str, message: impl Into<String>) -> SyntaxError {
    SyntaxError::new(Span::new(0, text.len() as u32), message)
}
