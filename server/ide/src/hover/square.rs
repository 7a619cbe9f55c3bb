//! Draws a clause's tile as a square, in text and in SVG.

use unicode_width::UnicodeWidthStr;

use crate::Borders;
use crate::page::escape;
use crate::tiles::StoreTile;
use crate::wording::shorten;

/// The most characters of a label. The table under the square has the rest.
const LABEL_WIDTH: usize = 48;

/// The labels of a square. Horizontal arrows point left, and vertical ones up.
pub(super) struct Square {
    name: String,
    top: String,
    left: String,
    right: String,
    bottom: String,
    /// The interfaces at the top left, top right, bottom left and bottom right.
    corners: [String; 4],
}

impl Square {
    pub(super) fn new(name: &str, borders: &Borders) -> Self {
        let Borders { initial, trigger, effect, r#final } = borders;
        let [top, left, right, bottom] = [initial, trigger, effect, r#final]
            .map(|border| shorten(&border.beside(&border.arrow), LABEL_WIDTH));
        let (upper, lower) = (&initial.arrow, &r#final.arrow);
        let corners = [upper.target(), upper.source(), lower.target(), lower.source()];
        let corners = corners.map(ToString::to_string);
        Self { name: shorten(name, LABEL_WIDTH), top, left, right, bottom, corners }
    }

    /// The category of constraints has one object, so the corners have no names.
    pub(super) fn of_store(tile: &StoreTile) -> Self {
        let [top, left, right, bottom] = tile.borders.each_ref().map(|it| shorten(it, LABEL_WIDTH));
        Self {
            name: tile.name.into(),
            top,
            left,
            right,
            bottom,
            corners: ["·"; 4].map(String::from),
        }
    }

    pub(super) fn text(&self) -> String {
        let Self { name, top, left, right, bottom, corners: [a, b, c, d] } = self;
        let spaces = |count: usize| " ".repeat(count);
        let margin = spaces(left.width() + 1);
        let inner = (name.width().max(top.width()) + 2).max(10).next_multiple_of(2);
        let middle = margin.len() + 1 + inner / 2;
        let centred = |label: &str| spaces(middle.saturating_sub(label.width() / 2).max(1)) + label;
        let shaft = "─".repeat(inner - 3);
        let before = inner / 2 - name.width() / 2;
        let (before, after) = (spaces(before), spaces(inner - before - name.width()));
        [
            centred(top),
            format!("{margin}{a} ◀{shaft} {b}"),
            format!("{left} │{before}{name}{after}│ {right}"),
            format!("{margin}{c} ◀{shaft} {d}"),
            centred(bottom),
        ]
        .join("\n")
    }

    /// An image cannot see the editor's theme, so it brings its own background.
    pub(super) fn svg(&self) -> String {
        const PADDING: usize = 14;
        const HEIGHT: usize = 136;
        const UPPER: usize = 34;
        const LOWER: usize = 100;
        let Self { name, top, left, right, bottom, corners: [a, b, c, d] } = self;
        // A little more than a monospaced character of this size, as symbols may be wider.
        let extent = |label: &str| label.width() * 17 / 2;

        let side = (extent(name).max(extent(top)) + 48).max(132);
        let overhang = extent(bottom).saturating_sub(side) / 2;
        let west = PADDING + (extent(left) + 10).max(overhang);
        let (middle, east) = (west + side / 2, west + side);
        let width = east + (extent(right) + 10).max(overhang).max(16) + PADDING;
        let centre = (UPPER + LOWER) / 2;

        let label = |x: usize, y: usize, anchor: &str, colour: &str, text: &str| {
            let (y, text) = (y + 5, escape(text));
            format!(r#"<text x="{x}" y="{y}" text-anchor="{anchor}" fill="{colour}">{text}</text>"#)
        };
        let leftwards = |y: usize| format!("M{} {y}H{}m6-4l-6 4 6 4", east - 17, west + 12);
        let upwards = |x: usize| format!("M{x} {}V{}m-4 6l4-6 4 6", LOWER - 12, UPPER + 14);
        let arrows = [leftwards(UPPER), leftwards(LOWER), upwards(west), upwards(east)].concat();
        let (plain, configuration, observation) = ("#c5cddb", "#8fd0ff", "#ffd08a");
        [
            format!(
                r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{HEIGHT}" viewBox="0 0 {width} {HEIGHT}" font-family="monospace" font-size="13">"#
            ),
            format!(r##"<rect width="{width}" height="{HEIGHT}" rx="6" fill="#283244"/>"##),
            format!(r#"<path d="{arrows}" fill="none" stroke="{plain}" stroke-width="1.25"/>"#),
            label(west, UPPER, "middle", plain, a),
            label(east, UPPER, "middle", plain, b),
            label(west, LOWER, "middle", plain, c),
            label(east, LOWER, "middle", plain, d),
            label(middle, UPPER - 15, "middle", configuration, top),
            label(middle, LOWER + 19, "middle", configuration, bottom),
            label(west - 10, centre, "end", observation, left),
            label(east + 10, centre, "start", observation, right),
            label(middle, centre, "middle", "#ffffff", name),
            "</svg>".into(),
        ]
        .concat()
    }
}
