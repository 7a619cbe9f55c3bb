//! Draws a page as HTML. It has no scripts or style attributes, so a strict policy can show it.

use super::{Line, Part, Piece, escape, svg};

/// The style sheet for [`View::html`](crate::View::html).
pub const STYLE_SHEET: &str = concat!(include_str!("figure.css"), include_str!("page.css"));

/// `describe` gives the title of an action.
pub(crate) fn html(parts: &[Part], describe: &dyn Fn(&str) -> String) -> String {
    format!(r#"<div class="tilelp">{}</div>"#, sections(parts, describe))
}

fn sections(parts: &[Part], describe: &dyn Fn(&str) -> String) -> String {
    let piece = |Piece { text, ink, action }: &Piece| {
        let (text, class) = (escape(text), <&str>::from(ink));
        match action {
            None => format!(r#"<span class="{class}">{text}</span>"#),
            Some(id) => {
                let (title, id) = (escape(&describe(id)), escape(id));
                format!(
                    r#"<button type="button" class="{class}" data-action="{id}" title="{title}">{text}</button>"#
                )
            }
        }
    };
    let line = |line: &Line| line.iter().map(piece).collect::<String>();
    let section = |part: &Part| match part {
        Part::Heading(text) => format!("<h2>{}</h2>", escape(text)),
        Part::Paragraph(words) => format!("<p>{}</p>", line(words)),
        Part::Buttons(buttons) => format!("<nav>{}</nav>", line(buttons)),
        Part::Table(rows) => {
            let cell = |it: &Piece| format!("<td>{}</td>", piece(it));
            let row = |it: &Line| format!("<tr>{}</tr>", it.iter().map(cell).collect::<String>());
            format!("<table>{}</table>", rows.iter().map(row).collect::<String>())
        }
        Part::Listing(lines) => {
            format!("<pre>{}</pre>", lines.iter().map(line).collect::<Vec<_>>().join("\n"))
        }
        Part::Figure(ladder) => format!("<figure>{}</figure>", svg::element(ladder, describe)),
        Part::Beside(first, second) => {
            let [first, second] = [first, second].map(|it| sections(it, describe));
            format!(r#"<div class="beside"><div>{first}</div><div>{second}</div></div>"#)
        }
    };
    parts.iter().map(section).collect()
}
