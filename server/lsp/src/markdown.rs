//! Writes a hover or other documentation as Markdown, in which program text stays text.

use base64::prelude::{BASE64_STANDARD, Engine as _};
use tilelp_ide::Block;
use tower_lsp_server::ls_types::{Documentation, MarkupContent, MarkupKind};

/// The blocks as Markdown, or as plain text for a client that shows no other.
pub(crate) fn content(blocks: &[Block], is_plain: bool, images: bool) -> MarkupContent {
    if is_plain {
        let texts: Vec<_> = blocks.iter().filter_map(Block::text).collect();
        MarkupContent { kind: MarkupKind::PlainText, value: texts.join("\n\n") }
    } else {
        MarkupContent { kind: MarkupKind::Markdown, value: render(blocks, images) }
    }
}

pub(crate) fn documentation(blocks: &[Block], is_plain: bool) -> Option<Documentation> {
    (!blocks.is_empty()).then(|| Documentation::MarkupContent(content(blocks, is_plain, false)))
}

fn render(blocks: &[Block], images: bool) -> String {
    let rendered = blocks.iter().enumerate().filter_map(|(index, block)| match block {
        Block::Prose(text) => Some(prose(text)),
        Block::Code(text) => Some(fenced("tilelp", text)),
        Block::Rule => Some("---".into()),
        _ => block.text().map(|text| match blocks.get(index + 1) {
            Some(Block::Image { svg, description }) => {
                illustrated(text, images.then(|| image(svg, description)))
            }
            _ => fenced("text", text),
        }),
    });
    rendered.collect::<Vec<_>>().join("\n\n")
}

/// A figure that has a picture is a sentence, a drawing and a table. The picture replaces the drawing.
fn illustrated(figure: &str, picture: Option<String>) -> String {
    let Some((sentence, rest)) = figure.split_once("\n\n") else { return fenced("text", figure) };
    let sentence = prose(sentence);
    match (picture, rest.split_once("\n\n")) {
        // A line break takes less room than a paragraph, and VS Code's hover is only 250 pixels high.
        (Some(picture), Some((_, table))) => {
            format!("{sentence}  \n{picture}\n\n{}", fenced("text", table))
        }
        _ => format!("{sentence}\n\n{}", fenced("text", rest)),
    }
}

fn image(svg: &str, description: &str) -> String {
    format!("![{description}](data:image/svg+xml;base64,{})", BASE64_STANDARD.encode(svg))
}

fn fenced(language: &str, text: &str) -> String {
    let fence = "`".repeat(longest_backquotes(text).max(2) + 1);
    format!("{fence}{language}\n{text}\n{fence}")
}

/// Sets each word or term that Markdown might act on as code. Neovim would show backslash escapes.
fn prose(text: &str) -> String {
    let phrases = phrases(text).into_iter().enumerate().map(|(index, phrase)| {
        let code = phrase.trim_end_matches([',', '.', ':']);
        let opens_block =
            index == 0 && code.starts_with(|c: char| c.is_ascii() && !c.is_alphabetic());
        if code.is_empty() || !(opens_block || is_markup(code)) {
            return phrase;
        }
        let quotes = "`".repeat(longest_backquotes(code) + 1);
        let padding = if code.contains('`') { " " } else { "" };
        format!("{quotes}{padding}{code}{padding}{quotes}{}", &phrase[code.len()..])
    });
    phrases.collect::<Vec<_>>().join(" ")
}

/// The words, with those of one bracketed term kept together.
fn phrases(text: &str) -> Vec<String> {
    let mut phrases: Vec<String> = Vec::new();
    let mut open = 0;
    for word in text.split_whitespace() {
        match phrases.last_mut() {
            Some(phrase) if open > 0 => phrase.extend([" ", word]),
            _ => phrases.push(word.into()),
        }
        open += word.matches(['(', '[', '{']).count();
        open = open.saturating_sub(word.matches([')', ']', '}']).count());
    }
    phrases
}

fn is_markup(phrase: &str) -> bool {
    // An underscore inside a name cannot open emphasis.
    let mut names = phrase.split(|c: char| !c.is_alphanumeric() && c != '_');
    names.any(|name| name.starts_with('_'))
        || phrase.contains(|c| r"\`*[]<&~$@".contains(c))
        || phrase.contains("://")
        || phrase.contains("www.")
}

fn longest_backquotes(text: &str) -> usize {
    text.split(|c| c != '`').map(str::len).max().unwrap_or(0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn program_text_cannot_close_its_fence() {
        let blocks = [Block::Code("X = '\n```\n![a](b)'".into())];
        assert_eq!(render(&blocks, true), "````tilelp\nX = '\n```\n![a](b)'\n````");
    }

    #[test]
    fn a_picture_replaces_the_drawing_under_its_sentence() {
        let blocks = [
            Block::Figure("c1 · p([X])\n\ndrawing\n\ntable".into()),
            Block::Image { svg: "svg".into(), description: "A tile" },
        ];
        assert_eq!(render(&blocks, false), "c1 · `p([X])`\n\n```text\ndrawing\n\ntable\n```");
        assert_eq!(
            render(&blocks, true),
            "c1 · `p([X])`  \n![A tile](data:image/svg+xml;base64,c3Zn)\n\n```text\ntable\n```"
        );
    }

    #[test]
    fn program_text_in_prose_is_not_markup() {
        assert_eq!(
            prose("# needs X = [a](b) or <b>\n\nor `c` at http://d"),
            "`#` needs X = `[a](b)` or `<b>` or `` `c` `` at `http://d`"
        );
        assert_eq!(prose("open_seat/1 needs f([A, B], _)."), "open_seat/1 needs `f([A, B], _)`.");
    }
}
