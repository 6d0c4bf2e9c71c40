//! What is known of a problem without making its data.

use super::{Loss, Offers, Picture, Regulariser, limits, monomials};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// A linear model of dense rows, or a function.
    Plain,
    /// A stream of fresh pairs (a, b), each of which has to be drawn.
    Pairs,
    /// Sparse rows, with about this many entries in all.
    Scan {
        entries: usize,
    },
    Network {
        weights: usize,
    },
}

#[derive(Clone, Copy)]
pub struct LayerShape {
    pub inputs: usize,
    pub units: usize,
}

impl LayerShape {
    /// The hidden layers of a network, and then its one output.
    pub fn all(features: usize, hidden: &[u64]) -> impl Iterator<Item = Self> {
        let sizes = hidden.iter().map(|&units| units.min(limits::UNITS) as usize).chain([1]);
        sizes.scan(features, |inputs, units| Some(Self { inputs: std::mem::replace(inputs, units), units }))
    }

    /// With each unit's bias.
    pub fn weights(self) -> usize {
        self.units.saturating_mul(self.inputs.saturating_add(1))
    }
}

/// The facts that decide which methods apply.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Outline {
    /// `None` where the objective is not a sum over rows of data.
    pub loss: Option<Loss>,
    pub rows: usize,
    /// Columns of the data, from which a row has the monomials up to `degree`.
    pub features: usize,
    pub degree: u64,
    /// Entries in a row, with the intercept's.
    pub width: usize,
    /// Weight vectors: the number of classes for softmax, otherwise 1.
    pub outputs: usize,
    pub intercept: bool,
    pub l2: f64,
    pub regulariser: Regulariser,
    pub convex: bool,
    pub form: Form,
    pub offers: Offers,
}

impl Outline {
    pub fn dimension(&self) -> usize {
        match self.form {
            Form::Network { weights } => weights,
            _ => self.width.saturating_mul(self.outputs),
        }
    }

    pub fn is_scan(&self) -> bool {
        matches!(self.form, Form::Scan { .. })
    }

    pub fn is_network(&self) -> bool {
        matches!(self.form, Form::Network { .. })
    }

    pub fn has_hessian(&self) -> bool {
        matches!(self.form, Form::Plain | Form::Pairs)
    }

    /// Multiplications in using one row once.
    pub fn row_work(&self) -> usize {
        match self.form {
            Form::Plain => self.dimension(),
            // A normal draw costs about 40.
            Form::Pairs => 40 * (self.width + 1),
            Form::Scan { entries } => entries.div_ceil(self.rows),
            // The activations cost as much again.
            Form::Network { weights } => 3 * weights,
        }
    }

    /// Whether measuring is cheap enough to do at every step of a short run.
    pub fn is_toy(&self) -> bool {
        self.dimension() <= limits::UNKNOWNS && (self.cells() <= 5_000 || self.gap_work() <= 5_000)
    }

    /// Multiplications in one pass over the data, roughly.
    pub fn pass_work(&self) -> usize {
        self.rows.saturating_mul(self.row_work()) + 12 * self.rows * self.outputs
    }

    /// Multiplications in measuring a gap, which for least squares needs no pass.
    pub fn gap_work(&self) -> usize {
        let is_quadratic =
            self.loss == Some(Loss::Squared) && self.regulariser.is_zero() && self.form == Form::Plain;
        if is_quadratic || self.form == Form::Pairs { self.dimension().pow(2) + 8 } else { self.pass_work() }
    }

    pub fn cells(&self) -> usize {
        match self.form {
            Form::Scan { entries } => entries,
            _ => self.rows.saturating_mul(self.dimension()),
        }
    }

    /// A function that is not a sum, and is not known to be convex.
    pub(super) fn function(width: usize) -> Self {
        Self {
            loss: None,
            rows: 1,
            features: width,
            degree: 1,
            width,
            outputs: 1,
            intercept: false,
            l2: 0.0,
            regulariser: Regulariser::NONE,
            convex: false,
            form: Form::Plain,
            offers: Offers::PLAIN,
        }
    }

    pub(super) fn convex_function(width: usize) -> Self {
        Self { convex: true, ..Self::function(width) }
    }

    /// A sum with one output, and no intercept or penalty.
    pub fn sum(loss: Loss, rows: usize, columns: usize) -> Self {
        Self { loss: Some(loss), rows, ..Self::convex_function(columns) }
    }

    /// With no hidden layer, it stays a linear model.
    pub(super) fn with_network(self, hidden: &[u64]) -> Self {
        if hidden.is_empty() {
            return self;
        }
        let weights =
            LayerShape::all(self.width, hidden).map(LayerShape::weights).fold(0, usize::saturating_add);
        Self { convex: false, form: Form::Network { weights }, offers: Offers::NETWORK, ..self }
    }

    pub(super) fn with_degree(self, degree: u64) -> Self {
        // Two of many weights say little, and the curve or the boundary says all.
        let picture = if degree > 1 && self.features <= 2 { Picture::Fit } else { self.offers.picture };
        let offers = Offers { picture, ..self.offers };
        Self { degree, width: monomials::count(self.features, degree), offers, ..self }
    }

    pub(super) fn with_penalties(self, l2: f64, l1: f64) -> Self {
        Self { l2, regulariser: Regulariser { l1, ..self.regulariser }, ..self }
    }

    pub(super) fn with_intercept(self, intercept: bool) -> Self {
        Self { intercept, width: self.width.saturating_add(usize::from(intercept)), ..self }
    }
}
