//! Colours and sizes. The lane colours follow Okabe and Ito's colour-blind-safe hues.

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Color {
    pub rgb: (u8, u8, u8),
    pub alpha: f64,
}

impl Color {
    const fn hex(code: u32) -> Self {
        Self { rgb: ((code >> 16) as u8, (code >> 8) as u8, code as u8), alpha: 1.0 }
    }

    pub fn faded(self, alpha: f64) -> Self {
        Self { alpha: self.alpha * alpha, ..self }
    }

    /// This colour with a `share` of `other` mixed in.
    pub fn mixed(self, other: Self, share: f64) -> Self {
        let mix =
            |own: u8, other: u8| (f64::from(own) + share * (f64::from(other) - f64::from(own))).round() as u8;
        Self {
            rgb: (mix(self.rgb.0, other.rgb.0), mix(self.rgb.1, other.rgb.1), mix(self.rgb.2, other.rgb.2)),
            ..self
        }
    }

    pub fn css(self) -> String {
        format!("#{:02x}{:02x}{:02x}", self.rgb.0, self.rgb.1, self.rgb.2)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Style {
    pub is_dark: bool,
    /// Multiplies type sizes and line widths.
    pub scale: f64,
}

impl Style {
    fn pick(self, light: u32, dark: u32) -> Color {
        Color::hex(if self.is_dark { dark } else { light })
    }

    pub fn paper(self) -> Color {
        self.pick(0xffffff, 0x171b22)
    }

    pub fn ink(self) -> Color {
        self.pick(0x1c2330, 0xe9edf3)
    }

    pub fn muted(self) -> Color {
        self.pick(0x566074, 0xa6b0c0)
    }

    pub fn terrain(self) -> Color {
        self.pick(0x4f74a3, 0x7fa6d6)
    }

    pub fn highlight(self) -> Color {
        self.pick(0xe0a800, 0xf0d050)
    }

    pub fn warning(self) -> Color {
        self.pick(0xb3261e, 0xff8a80)
    }

    /// From pale at 0 to deep at 1, evenly in lightness.
    pub fn heat(self, share: f64) -> Color {
        const STOPS: [u32; 5] = [0xfdfbe4, 0xcdebb4, 0x74c8bc, 0x3590c0, 0x27418f];
        let place = share.clamp(0.0, 1.0) * 4.0;
        let below = (place as usize).min(3);
        let color = Color::hex(STOPS[below]).mixed(Color::hex(STOPS[below + 1]), place - below as f64);
        if self.is_dark { color.mixed(self.paper(), 0.2) } else { color }
    }

    pub fn lane(self, lane: usize) -> Color {
        let (light, dark) = [
            (0x0069aa, 0x56b4e9),
            (0xbf4b00, 0xff9a4d),
            (0x007a58, 0x3fd0a0),
            (0x9a4394, 0xe39ad0),
            (0x856a00, 0xf0e442),
            (0x3b2a94, 0xa99cff),
        ][lane % 6];
        self.pick(light, dark)
    }

    /// The size of type, in CSS pixels.
    pub fn em(self) -> f64 {
        13.5 * self.scale
    }

    /// For legends.
    pub fn small(self) -> f64 {
        0.9 * self.em()
    }

    /// For where there is no room for more.
    pub fn smallest(self) -> f64 {
        0.8 * self.em()
    }

    /// A very small figure has smaller type and marks, or they would be all of it.
    pub fn suited_to(self, size: [f64; 2]) -> Self {
        let ems = size[0].min(size[1]) / self.em();
        Self { scale: self.scale * (ems / 16.0).clamp(0.8, 1.0), ..self }
    }
}
