//! What each kind of problem offers the rest of the app, which asks this and not which kind it is.

/// How an iterate is drawn.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Picture {
    /// A point on a path, over the objective's contours or its graph.
    Path,
    /// The image that it is.
    Image,
    /// The function that it fits to the data.
    Fit,
    /// Its weights, laid out as the pixels that they multiply.
    Weights,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Offers {
    pub picture: Picture,
    /// Whether theorems, proofs and exact expectations are worked out. They need x* or μ, and dense gradients.
    pub theory: bool,
    /// Whether there is a true image, to paint on and to measure the error from.
    pub true_image: bool,
    /// Whether a gap costs little enough beside the steps to be measured at every record.
    pub cheap_gap: bool,
    /// Whether each unknown is the weight of one feature.
    pub linear_model: bool,
    /// Whether the start is drawn at random, as it must be where 0 is a stationary point.
    pub random_start: bool,
}

impl Offers {
    pub const PLAIN: Self = Self {
        picture: Picture::Path,
        theory: true,
        true_image: false,
        cheap_gap: true,
        linear_model: true,
        random_start: false,
    };
    pub const SCAN: Self =
        Self { picture: Picture::Image, theory: false, true_image: true, cheap_gap: false, ..Self::PLAIN };
    pub const NETWORK: Self =
        Self { picture: Picture::Fit, linear_model: false, random_start: true, ..Self::PLAIN };
    pub const DIGITS: Self = Self { picture: Picture::Weights, ..Self::PLAIN };

    pub fn paths(self) -> bool {
        self.picture == Picture::Path
    }
}
