//! A dense cloud of dots as one image, which costs a canvas less than a call for each dot.

use super::{Point, Raster, Shape};

/// A canvas takes about as long over one dot as over this many pixels of an image.
const PIXELS_A_DOT: f64 = 500.0;
const FEW_DOTS: usize = 64;

pub struct Cloud {
    /// In device pixels.
    pub corner: Point,
    pub raster: Raster,
}

impl Cloud {
    /// `dots` have one colour, and `scale` is the device pixels in a CSS pixel. `None` if they are few or sparse.
    pub fn of(dots: &[Shape], scale: Point) -> Option<Self> {
        let &Shape::Dot { color, .. } = dots.get(FEW_DOTS)? else { return None };
        let discs = dots.iter().filter_map(|dot| match *dot {
            Shape::Dot { at: [x, y], radius, .. } => Some(([x * scale[0], y * scale[1]], radius * scale[0])),
            _ => None,
        });
        let (mut low, mut high) = ([f64::INFINITY; 2], [f64::NEG_INFINITY; 2]);
        for (center, radius) in discs.clone() {
            for axis in 0..2 {
                low[axis] = low[axis].min((center[axis] - radius - 1.0).floor());
                high[axis] = high[axis].max((center[axis] + radius + 1.0).ceil());
            }
        }
        let size = [high[0] - low[0], high[1] - low[1]];
        if !(1.0..PIXELS_A_DOT * dots.len() as f64).contains(&(size[0] * size[1])) {
            return None;
        }
        let (width, (red, green, blue)) = (size[0] as usize, color.rgb);
        let mut pixels = [[red, green, blue, 0]].repeat(width * size[1] as usize);
        for (center, radius) in discs {
            stamp(&mut pixels, width, [center[0] - low[0], center[1] - low[1]], radius, color.alpha);
        }
        Some(Self { corner: low, raster: Raster { width, pixels: pixels.into(), is_smooth: false } })
    }
}

/// Lays a disc over the pixels. Its edge fades over the width of one pixel.
fn stamp(pixels: &mut [[u8; 4]], width: usize, [x, y]: Point, radius: f64, alpha: f64) {
    let around = |middle: f64| (middle - radius) as usize..(middle + radius) as usize + 1;
    for row in around(y) {
        let down = row as f64 + 0.5 - y;
        for column in around(x) {
            let across = column as f64 + 0.5 - x;
            let cover = (radius + 0.5 - (across * across + down * down).sqrt()).clamp(0.0, 1.0);
            let opacity = &mut pixels[row * width + column][3];
            *opacity += (f64::from(255 - *opacity) * alpha * cover + 0.5) as u8;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::plot::ink::Color;

    fn dots(places: impl Iterator<Item = Point>) -> Vec<Shape> {
        places.map(|at| Shape::Dot { at, radius: 2.0, color: Color { rgb: (1, 2, 3), alpha: 0.4 } }).collect()
    }

    fn grid(spacing: f64) -> impl Iterator<Item = Point> + Clone {
        (0..100).map(move |place| [place % 10, place / 10].map(|index| 20.3 + spacing * f64::from(index)))
    }

    #[test]
    fn a_cloud_has_the_ink_and_the_centre_of_its_discs() {
        let Cloud { corner, raster } = Cloud::of(&dots(grid(6.1)), [2.0; 2]).unwrap();
        let opacities = raster.pixels.iter().map(|pixel| f64::from(pixel[3]) / 255.0);
        let ink: f64 = opacities.clone().sum();
        assert!((ink / (100.0 * 0.4 * std::f64::consts::PI * 16.0) - 1.0).abs() < 0.02, "{ink}");
        let moment: f64 =
            opacities.enumerate().map(|(place, ink)| ink * ((place % raster.width) as f64 + 0.5)).sum();
        assert!((corner[0] + moment / ink - 2.0 * (20.3 + 4.5 * 6.1)).abs() < 0.02);
    }

    #[test]
    fn dots_on_one_another_darken_as_glass_does() {
        let twice = Cloud::of(&dots(grid(6.0).chain(grid(6.0))), [1.0; 2]).unwrap();
        let darkest = twice.raster.pixels.iter().max_by_key(|pixel| pixel[3]).unwrap();
        assert_eq!(*darkest, [1, 2, 3, (255.0 * (1.0 - 0.6 * 0.6)) as u8]);
    }

    #[test]
    fn few_or_sparse_dots_are_left_to_the_canvas() {
        assert!(Cloud::of(&dots(grid(6.0).take(20)), [1.0; 2]).is_none());
        assert!(Cloud::of(&dots(grid(60.0)), [1.0; 2]).is_none());
    }
}
