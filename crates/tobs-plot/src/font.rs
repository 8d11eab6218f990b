//! The embedded font, and the width of text in it.

use skrifa::instance::{LocationRef, Size};
use skrifa::{FontRef, MetadataProvider};

pub(crate) static REGULAR: &[u8] = include_bytes!("../fonts/Arimo-Regular.ttf");
pub(crate) static BOLD: &[u8] = include_bytes!("../fonts/Arimo-Bold.ttf");

/// Fonts whose letters are as wide as those of the embedded one.
pub(crate) const FAMILIES: &str = "Arimo, Arial, Helvetica, Liberation Sans, sans-serif";

/// A size in pixels, and a weight.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Font {
    pub(crate) size: f64,
    pub(crate) is_bold: bool,
}

impl Font {
    pub(crate) const TITLE: Font = Font { size: 20.0, is_bold: true };
    pub(crate) const CAPTION: Font = Font { size: 15.0, is_bold: false };
    pub(crate) const STRONG: Font = Font { size: 13.0, is_bold: true };
    pub(crate) const PLAIN: Font = Font { size: 13.0, is_bold: false };
    pub(crate) const SMALL: Font = Font { size: 12.0, is_bold: false };

    /// The width of `text`. A letter that the font lacks is taken to be square, as Chinese ones are.
    pub(crate) fn width(self, text: &str) -> f64 {
        let face = face(if self.is_bold { BOLD } else { REGULAR });
        let (letters, metrics) =
            (face.charmap(), face.glyph_metrics(Size::new(self.size as f32), LocationRef::default()));
        let advance = |letter| letters.map(letter).and_then(|glyph| metrics.advance_width(glyph));
        text.chars().map(|letter| advance(letter).map_or(self.size, f64::from)).sum()
    }

    /// `text`, with its end replaced by an ellipsis if it is wider than `width`.
    pub(crate) fn fitted(self, text: &str, width: f64) -> String {
        if self.width(text) <= width {
            return text.to_owned();
        }
        let mut used = self.width("…");
        let fits = |letter: &char| {
            used += self.width(letter.encode_utf8(&mut [0; 4]));
            used <= width
        };
        text.chars().take_while(fits).chain(['…']).collect()
    }

    /// `text` in lines no wider than `width`.
    pub(crate) fn wrapped(self, text: &str, width: f64) -> Vec<String> {
        let mut lines: Vec<String> = Vec::new();
        for word in text.split_whitespace() {
            match lines.last_mut() {
                Some(line) if self.width(&format!("{line} {word}")) <= width => line.extend([" ", word]),
                _ => lines.push(self.fitted(word, width)),
            }
        }
        lines
    }
}

/// Whether the embedded font has every letter of `text`.
pub(crate) fn covers(text: &str) -> bool {
    let letters = face(REGULAR).charmap();
    text.chars().all(|letter| letter.is_ascii() || letters.map(letter).is_some())
}

fn face(data: &'static [u8]) -> FontRef<'static> {
    FontRef::new(data).expect("the embedded fonts are valid")
}
