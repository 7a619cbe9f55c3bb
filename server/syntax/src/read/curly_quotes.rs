//! The curly quotes that word processors and slides put in, and how to straighten them.

use crate::{Replacement, Span, SyntaxError};

/// How many bytes after a curly quote its partner is looked for.
pub(super) const REACH: u32 = 1024;

/// The quote that a curly one stands for.
fn straight(curly: char) -> Option<char> {
    match curly {
        '‘'..='‛' => Some('\''),
        '“'..='‟' => Some('"'),
        _ => None,
    }
}

/// The mistake at the byte `start` of `text`, if a curly quote stands there.
pub(super) fn at(text: &str, start: u32) -> Option<SyntaxError> {
    let curly = text[start as usize..].chars().next()?;
    let quote = straight(curly)?;
    let own = Span::new(start, start + curly.len_utf8() as u32);
    let fix = match partner(&text[own.end as usize..], quote) {
        Some((length, closer)) => {
            let inside = &text[own.end as usize..][..length];
            let inside = inside.replace(quote, &format!("{quote}{quote}"));
            let span = Span::new(start, own.end + (length + closer.len_utf8()) as u32);
            Replacement { span, text: format!("{quote}{inside}{quote}") }
        }
        None => Replacement { span: own, text: quote.into() },
    };
    Some(mistake(own, curly, fix))
}

/// The mistake in a quote that spans `unclosed`, if a curly quote was meant to close it.
pub(super) fn closing(text: &str, unclosed: Span) -> Option<SyntaxError> {
    let mut characters = text[unclosed.range()].chars();
    let quote = characters.next()?;
    let (length, curly) = partner(characters.as_str(), quote).filter(|&(_, it)| it != quote)?;
    let start = unclosed.start + 1 + length as u32;
    let span = Span::new(start, start + curly.len_utf8() as u32);
    Some(mistake(span, curly, Replacement { span, text: quote.into() }))
}

/// The first quote of this kind on the line that is no apostrophe, and its position.
fn partner(text: &str, quote: char) -> Option<(usize, char)> {
    let is_near = |&(at, it): &(usize, char)| at < REACH as usize && !matches!(it, '\n' | '\r');
    text.char_indices().take_while(is_near).find(|&(at, it)| {
        straight(it).unwrap_or(it) == quote
            && !text[at + it.len_utf8()..].starts_with(char::is_alphanumeric)
    })
}

fn mistake(span: Span, curly: char, fix: Replacement) -> SyntaxError {
    let message = format!("{curly} is a curly quote; write {} instead", &fix.text[..1]);
    SyntaxError { span, message, fix: Some(Box::new(fix)), hinges_on_operators: false }
}
