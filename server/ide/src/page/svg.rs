//! Draws a figure as SVG. Every label has a lane of its own, so none can overlap another.

use tilelp_tiles::Composition;

use super::{
    EXPORTED_WIDTH, Ink, Label, Ladder, Mosaic, Piece, RUNG_WIDTH, Row, Rung, SIDE_WIDTH, escape,
    width,
};

const PADDING: usize = 12;
const LINE: usize = 19;
/// From a rung to the middle of the heading under it, and from a row's last line to the next rung.
const CLEARANCE: usize = 40;
/// From a side of the ladder to what stands inside it.
const INSET: usize = 30;
const CELL_HEIGHT: usize = 26;
const GAP: usize = 4;

const COLOURS: &str = "\
.tilelp { color: #1f2328; --paper: #fff; --name: #9a4f00; --arrow: #0a5cb8; --faint: #5f6875; \
--missing: #c41e2a; --good: #1a7f37; }
@media (prefers-color-scheme: dark) { .tilelp { color: #e6edf3; --paper: #1b1f27; --name: #f0b060; \
--arrow: #79b8ff; --faint: #9aa4b2; --missing: #ff7b72; --good: #56d364; } }
.tilelp rect.paper { fill: var(--paper, #fff); fill-opacity: 1; }
";

/// A file of its own, in which nothing can be chosen.
pub(super) fn document(ladder: &Ladder, title: &str) -> String {
    let (size, body) = draw(ladder, None);
    let (title, style) = (escape(title), include_str!("figure.css"));
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" class=\"tilelp\" {size}>\n<title>{title}</title>\n\
         <style>\n{COLOURS}{style}</style>\n\
         <rect class=\"paper\" width=\"100%\" height=\"100%\" rx=\"6\" fill=\"#fff\"/>\n{body}</svg>\n"
    )
}

/// An element of a page. `describe` gives the title of an action.
pub(super) fn element(ladder: &Ladder, describe: &dyn Fn(&str) -> String) -> String {
    let (size, body) = draw(ladder, Some(describe));
    format!("<svg {size}>\n{body}</svg>")
}

/// A little more than the width of monospaced text, as a symbol may come from a wider font.
fn extent(columns: usize) -> usize {
    (columns * 33).div_ceil(4)
}

fn widest(label: &Label, limit: usize) -> usize {
    extent(label.cut(limit).iter().map(Piece::width).max().unwrap_or(0))
}

/// The attributes that give its size, and its contents.
fn draw(ladder: &Ladder, describe: Option<&dyn Fn(&str) -> String>) -> (String, String) {
    let [rung_width, side_width] =
        if describe.is_some() { [RUNG_WIDTH, SIDE_WIDTH] } else { [EXPORTED_WIDTH; 2] };
    let side = |label: fn(&Row) -> &Label| {
        ladder.rows.iter().map(|row| widest(label(row), side_width) + 10).fold(20, usize::max)
    };
    let insides = ladder.rows.iter().flat_map(|row| {
        let lines = row.details.iter().map(|line| width(line)).chain([width(&row.heading())]);
        lines.map(extent).chain(row.mosaic.iter().map(|it| measure(it)[0]))
    });
    let labels = ladder.rungs().map(|rung| widest(&rung.label, rung_width));
    let west = PADDING + side(|row| &row.trigger);
    let east = west + insides.chain(labels).fold(90, usize::max) + 2 * INSET;

    let mut canvas = Canvas { body: String::new(), describe, west, east, rung_width, side_width };
    let mut y = PADDING + LINE;
    canvas.rung(&ladder.top, y, Ink::Frame);
    for row in &ladder.rows {
        y = canvas.row(row, y);
    }
    let (width, height) = (east + side(|row| &row.effect) + PADDING, y + LINE + PADDING);
    (format!(r#"width="{width}" height="{height}" viewBox="0 0 {width} {height}""#), canvas.body)
}

struct Canvas<'a> {
    body: String,
    describe: Option<&'a dyn Fn(&str) -> String>,
    west: usize,
    east: usize,
    rung_width: usize,
    side_width: usize,
}

impl Canvas<'_> {
    fn rung(&mut self, rung: &Rung, y: usize, ink: Ink) {
        let (west, east) = (self.west, self.east);
        let [left, right] = rung.corners.each_ref().map(|it| ink.on(it));
        let room = |corner: &Piece| extent(corner.width()) / 2 + 7;
        let (from, to) = (east - room(&right), west + room(&left));
        self.path(ink, &format!("M{from} {y}H{to}m6-4l-6 4 6 4"));
        self.text([west, y], "middle", &[left]);
        self.text([east, y], "middle", &[right]);
        let [main, note] = rung.label.cut(self.rung_width);
        self.text([west.midpoint(east), y - 13], "middle", &[main]);
        self.text([west.midpoint(east), y + 12], "middle", &[note]);
    }

    /// Draws a row under the rung at `top`, and gives the height of its own rung.
    fn row(&mut self, row: &Row, top: usize) -> usize {
        let (west, east) = (self.west, self.east);
        let ink = if row.is_missing { Ink::Missing } else { Ink::Frame };
        let mosaic = row.mosaic.as_ref().map(|it| (it, measure(it)));
        let inside = mosaic.map_or(0, |(_, [_, height])| height + LINE) + row.details.len() * LINE;
        let (mut y, bottom) = (top + CLEARANCE, top + 2 * CLEARANCE + inside);
        self.rectangle(ink.into(), [west, top], [east - west, bottom - top]);
        for x in [west, east] {
            self.path(ink, &format!("M{x} {}V{}m-4 6l4-6 4 6", bottom - 12, top + 13));
        }
        for (label, x, anchor) in
            [(&row.trigger, west - 10, "end"), (&row.effect, east + 10, "start")]
        {
            let [main, note] = label.cut(self.side_width);
            let lift = if note.text.is_empty() { 0 } else { LINE / 2 };
            self.text([x, y - lift], anchor, &[main]);
            self.text([x, y + lift], anchor, &[note]);
        }
        let heading = if self.describe.is_some() { row.heading() } else { row.title() };
        self.text([west.midpoint(east), y], "middle", &heading);
        if let Some((mosaic, size)) = mosaic {
            self.mosaic(mosaic, [west.midpoint(east) - size[0] / 2, y + LINE], size);
            y += size[1] + LINE;
        }
        for line in &row.details {
            y += LINE;
            self.text([west + INSET, y], "start", line);
        }
        self.rung(&row.bottom, bottom, ink);
        bottom
    }

    /// Fills a rectangle that is at least as large as the mosaic.
    fn mosaic(&mut self, mosaic: &Mosaic, mut at: [usize; 2], mut size: [usize; 2]) {
        let (how, parts) = match mosaic {
            Mosaic::Cell(name) => {
                self.rectangle(&format!("cell {}", <&str>::from(name.ink)), at, size);
                let centre = [at[0] + size[0] / 2, at[1] + size[1] / 2];
                return self.text(centre, "middle", std::slice::from_ref(name));
            }
            Mosaic::Composite(how, parts) => (*how, parts),
        };
        let (axis, gap) = layout(how);
        let mut spare = size[axis] - measure(mosaic)[axis];
        if gap > 0 {
            self.rectangle("parallel frame", at, size);
        }
        (at, size) = (at.map(|it| it + gap), size.map(|it| it - 2 * gap));
        for (index, part) in parts.iter().enumerate() {
            let share = spare / (parts.len() - index);
            spare -= share;
            size[axis] = measure(part)[axis] + share;
            self.mosaic(part, at, size);
            at[axis] += size[axis] + gap;
        }
    }

    fn rectangle(&mut self, class: &str, [x, y]: [usize; 2], [width, height]: [usize; 2]) {
        self.body += &format!(
            "<rect class=\"{class}\" x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\"/>\n"
        );
    }

    fn path(&mut self, ink: Ink, path: &str) {
        self.body += &format!("<path class=\"{}\" d=\"{path}\"/>\n", <&str>::from(ink));
    }

    /// `y` is the middle of the line.
    fn text(&mut self, [x, y]: [usize; 2], anchor: &str, line: &[Piece]) {
        let span = |Piece { text, ink, action }: &Piece| {
            let choice = action.as_ref().zip(self.describe).map(|(id, describe)| {
                let (title, id) = (escape(&describe(id)), escape(id));
                format!(r#" data-action="{id}" tabindex="0" role="button" aria-label="{title}""#)
            });
            let (class, choice) = (<&str>::from(ink), choice.unwrap_or_default());
            format!(r#"<tspan class="{class}"{choice}>{}</tspan>"#, escape(text))
        };
        let spans: String = line.iter().filter(|it| !it.text.is_empty()).map(span).collect();
        if !spans.is_empty() {
            let y = y + 4;
            self.body +=
                &format!("<text x=\"{x}\" y=\"{y}\" text-anchor=\"{anchor}\">{spans}</text>\n");
        }
    }
}

/// The axis along which the parts lie, and the gap around each. Parallel tiles share no border.
fn layout(how: Composition) -> (usize, usize) {
    match how {
        Composition::Horizontal => (0, 0),
        Composition::Vertical => (1, 0),
        Composition::Parallel => (1, GAP),
    }
}

/// Its least width and height.
fn measure(mosaic: &Mosaic) -> [usize; 2] {
    match mosaic {
        Mosaic::Cell(name) => [extent(name.width()) + 16, CELL_HEIGHT],
        Mosaic::Composite(how, parts) => {
            let ((axis, gap), mut size) = (layout(*how), [0; 2]);
            for part in parts.iter().map(measure) {
                size[axis] += part[axis] + gap;
                size[1 - axis] = size[1 - axis].max(part[1 - axis] + gap);
            }
            size.map(|it| it + gap)
        }
    }
}
