//! Writes SVG elements. Presentation is all in attributes, so nothing leaks into a host page.

use crate::page::{Page, Viewport};
use crate::text::{self, TextBlock};

pub const INK: &str = "#1a1a1a";
pub const FAINT_INK: &str = "#595959";
pub const EXPONENT_SIZE: f64 = 0.75;

/// x and y in units of the drawing, from the top left corner.
pub type Position = (f64, f64);

/// A width and a height, in units of the drawing.
#[derive(Clone, Copy, Default)]
pub struct Size {
    pub width: f64,
    pub height: f64,
}

/// Which part of a line of text lies at its position: SVG's `text-anchor`.
#[derive(Clone, Copy)]
pub enum Anchor {
    Start,
    Middle,
    End,
}

/// How a line is stroked.
#[derive(Clone, Copy)]
pub struct Pen<'a> {
    pub colour: &'a str,
    pub width: f64,
    pub dashes: Option<&'a str>,
}

impl<'a> Pen<'a> {
    pub const fn solid(colour: &'a str, width: f64) -> Self {
        Self { colour, width, dashes: None }
    }

    fn attributes(self) -> String {
        let dashes = self.dashes.map(|dashes| format!(r#" stroke-dasharray="{dashes}""#));
        format!(
            r#"stroke="{}" stroke-width="{}"{}"#,
            self.colour,
            self.width,
            dashes.unwrap_or_default()
        )
    }
}

/// The SVG elements of a figure so far. Each element's `data-part` attribute names its role, so
/// that users can restyle a figure and tests can check it.
#[derive(Default)]
pub struct Canvas {
    body: String,
}

impl Canvas {
    fn push(&mut self, element: String) {
        self.body.push_str(&element);
        self.body.push('\n');
    }

    pub fn group(&mut self, part: &str, draw: impl FnOnce(&mut Self)) {
        self.push(format!(r#"<g data-part="{part}">"#));
        draw(self);
        self.push("</g>".into());
    }

    /// A group whose title a viewer shows under the pointer.
    pub fn titled(&mut self, title: &str, draw: impl FnOnce(&mut Self)) {
        self.push(format!("<g><title>{}</title>", text::escape(&text::clean(title))));
        draw(self);
        self.push("</g>".into());
    }

    pub fn line(&mut self, part: &str, points: &[Position], pen: Pen) {
        let points: Vec<String> = points.iter().map(|(x, y)| format!("{x:.2},{y:.2}")).collect();
        self.push(format!(
            r#"<polyline data-part="{part}" points="{}" fill="none" {}/>"#,
            points.join(" "),
            pen.attributes()
        ));
    }

    /// Draws path data whose origin is put at the given position.
    pub fn shape(&mut self, part: &str, (x, y): Position, path: &str, fill: &str, pen: Pen) {
        self.push(format!(
            r#"<path data-part="{part}" transform="translate({x:.2} {y:.2})" d="{path}" fill="{fill}" {}/>"#,
            pen.attributes()
        ));
    }

    /// Draws text whose middle height is at the position, rotated anticlockwise about that
    /// position.
    pub fn rotated_text(
        &mut self,
        text_block: &TextBlock,
        (x, y): Position,
        anchor: Anchor,
        degrees: u8,
    ) {
        self.push(format!(r#"<g transform="rotate(-{degrees} {x:.2} {y:.2})">"#));
        self.text_block(text_block, (x, y - text_block.height() / 2.0), anchor, INK);
        self.push("</g>".into());
    }

    pub fn text_block(
        &mut self,
        text_block: &TextBlock,
        (x, top): Position,
        anchor: Anchor,
        colour: &str,
    ) {
        for (row, line) in text_block.lines.iter().enumerate() {
            let y = top + row as f64 * text_block.size * text::LINE_SPACING;
            self.text(&text::escape(line), (x, y), text_block.size, anchor, colour);
        }
    }

    /// Draws one line that ends in a superscript.
    pub fn power(&mut self, base: &str, exponent: &str, top: Position, anchor: Anchor) {
        let markup = format!(
            r#"{base}<tspan dy="-5" font-size="{}">{exponent}</tspan>"#,
            text::BODY_SIZE * EXPONENT_SIZE
        );
        self.text(&markup, top, text::BODY_SIZE, anchor, INK);
    }

    fn text(&mut self, markup: &str, (x, top): Position, size: f64, anchor: Anchor, colour: &str) {
        let anchor = match anchor {
            Anchor::Start => "start",
            Anchor::Middle => "middle",
            Anchor::End => "end",
        };
        // A baseline one em down puts digits in the middle of their line.
        let y = top + size;
        self.push(format!(
            r#"<text x="{x:.2}" y="{y:.2}" font-size="{size}" text-anchor="{anchor}" fill="{colour}">{markup}</text>"#
        ));
    }

    pub fn finish(self, description: &str, size: Size, page: &Page) -> String {
        let Viewport { outer_width, outer_height, view_box: [x, y, width, height] } =
            page.viewport(size);
        format!(
            r##"<svg xmlns="http://www.w3.org/2000/svg" width="{outer_width}" height="{outer_height}" viewBox="{x} {y} {width} {height}" role="img" font-family="{}" stroke-linejoin="round" text-rendering="geometricPrecision">
<title>{}</title>
<rect x="{x}" y="{y}" width="{width}" height="{height}" fill="#ffffff"/>
{}</svg>
"##,
            page.font.family(),
            text::escape(&text::clean(description)),
            self.body
        )
    }
}
