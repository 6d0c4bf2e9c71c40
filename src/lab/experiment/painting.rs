//! Changing the image that a scan sees.

use crate::plot::{Point, squared_distance_to_segment};
use crate::problem::phantom;
use crate::scenario::{Checked, ProblemSpec};
use std::rc::Rc;

/// The brush's radius, as a share of the image's side.
const BRUSH: f64 = 0.04;

#[derive(Clone, Debug)]
pub enum Painting {
    /// Between two points, in shares of the image's width and height, from its lower left corner.
    Stroke {
        from: Point,
        to: Point,
        shade: f64,
    },
    Clear,
    Phantom,
    /// A square of any size, row by row from the top left.
    Picture(Rc<Vec<f64>>),
}

/// Each new pixel is the mean of the old ones that it covers, to two decimals.
pub fn resampled(image: &[f64], size: usize) -> Vec<f64> {
    let old = image.len().isqrt();
    let covered = |place: usize| place * old / size..((place + 1) * old).div_ceil(size);
    let pixel = |index: usize| {
        let (rows, columns) = (covered(index / size), covered(index % size));
        let total: f64 = rows.clone().flat_map(|row| &image[row * old..][columns.clone()]).sum();
        (100.0 * total / (rows.len() * columns.len()) as f64).round() / 100.0
    };
    (0..size * size).map(pixel).collect()
}

impl Painting {
    pub fn apply(&self, problem: &mut ProblemSpec) -> Checked {
        let ProblemSpec::Tomography { size, image, .. } = problem else {
            return Err("Only a scan has an image.".into());
        };
        let size = *size as usize;
        *image = match *self {
            Self::Phantom => None,
            Self::Clear => Some(Rc::new(vec![0.0; size * size])),
            Self::Picture(ref picture) => Some(Rc::new(resampled(picture, size))),
            Self::Stroke { from, to, shade } => {
                let mut pixels = image.as_deref().cloned().unwrap_or_else(|| phantom(size));
                let reach = BRUSH.max(0.6 / size as f64);
                let share = |place: usize| (place as f64 + 0.5) / size as f64;
                for (index, pixel) in pixels.iter_mut().enumerate() {
                    if squared_distance_to_segment([share(index % size), 1.0 - share(index / size)], from, to)
                        <= reach * reach
                    {
                        *pixel = shade;
                    }
                }
                Some(Rc::new(pixels))
            }
        };
        Ok(())
    }
}
