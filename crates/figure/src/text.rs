//! Cleans, measures and wraps text.

use std::sync::LazyLock;

use ttf_parser::Face;

pub const LINE_SPACING: f64 = 1.25;
pub const SMALL_SIZE: f64 = 11.0;
pub const BODY_SIZE: f64 = 13.0;
pub const HEADING_SIZE: f64 = 17.0;

/// A built-in typeface.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Font {
    /// DejaVu Sans.
    #[default]
    Sans,
    /// DejaVu Serif.
    Serif,
}

const FONTS: [Font; 2] = [Font::Sans, Font::Serif];

static FACES: LazyLock<[Face<'static>; 2]> = LazyLock::new(|| {
    FONTS.map(|font| Face::parse(font.file(), 0).expect("the built-in fonts are valid"))
});

pub fn font_files() -> [&'static [u8]; 2] {
    FONTS.map(Font::file)
}

impl Font {
    fn file(self) -> &'static [u8] {
        match self {
            Self::Sans => dejavu::sans::regular(),
            Self::Serif => dejavu::serif::regular(),
        }
    }

    /// The fallbacks are narrower than the font that we measure, so text fits in them too.
    pub(crate) fn family(self) -> &'static str {
        match self {
            Self::Sans => "'DejaVu Sans', Helvetica, Arial, sans-serif",
            Self::Serif => "'DejaVu Serif', Times, 'Times New Roman', serif",
        }
    }

    pub(crate) fn width(self, text: &str, size: f64) -> f64 {
        let face = &FACES[self as usize];
        let em = face.units_per_em();
        let advance = |c| face.glyph_index(c).and_then(|glyph| face.glyph_hor_advance(glyph));
        let units: f64 = text.chars().map(|c| f64::from(advance(c).unwrap_or(em))).sum();
        units * size / f64::from(em)
    }

    pub(crate) fn widest_word(self, text: &str, size: f64) -> f64 {
        largest(words(&clean(text)).map(|word| self.width(word.trim_end(), size)))
    }

    /// Breaks between words, and inside a word only if it is wider than `room` by itself.
    pub(crate) fn wrap(self, text: &str, size: f64, room: f64) -> TextBlock {
        let mut lines = Vec::new();
        let mut line = String::new();
        for word in words(&clean(text)) {
            let fits = self.width(word.trim_end(), size) <= room;
            for piece in word.split_inclusive(|_| !fits) {
                let shown = piece.trim_end();
                if !line.is_empty()
                    && !shown.is_empty()
                    && self.width(&line, size) + self.width(shown, size) > room
                {
                    lines.push(line.trim_end().to_owned());
                    line.clear();
                }
                line.push_str(piece);
            }
        }
        if !line.is_empty() {
            lines.push(line);
        }
        TextBlock { lines, size, font: self }
    }
}

/// Drops what XML forbids, and makes each run of white space one space, as a viewer would.
pub fn clean(text: &str) -> String {
    let legal =
        |c: &char| c.is_whitespace() || !(c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'));
    let kept: String = text.chars().filter(legal).collect();
    kept.split_whitespace().collect::<Vec<_>>().join(" ")
}

pub fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

/// The pieces between which a line may break.
fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split_inclusive([' ', '-', '/', '_'])
}

/// The largest of some lengths, or zero.
pub fn largest(lengths: impl IntoIterator<Item = f64>) -> f64 {
    lengths.into_iter().fold(0.0, f64::max)
}

/// Clean text, broken into lines.
#[derive(Clone, Debug)]
pub struct TextBlock {
    pub lines: Vec<String>,
    pub size: f64,
    font: Font,
}

impl TextBlock {
    /// Wraps text in the default font.
    pub fn wrap(text: &str, size: f64, room: f64) -> Self {
        Font::default().wrap(text, size, room)
    }

    pub fn width(&self) -> f64 {
        largest(self.lines.iter().map(|line| self.font.width(line, self.size)))
    }

    pub fn height(&self) -> f64 {
        self.lines.len() as f64 * self.size * LINE_SPACING
    }

    /// The height with a gap beside it, or zero if there is no text.
    pub fn spaced_height(&self, gap: f64) -> f64 {
        if self.lines.is_empty() { 0.0 } else { self.height() + gap }
    }
}
