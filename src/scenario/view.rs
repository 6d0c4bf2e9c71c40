//! How a scenario is shown. Nothing here changes an iterate.

use super::field::{
    objects, optional_object, optional_pair, optional_whole, optional_whole_pair, pair, whole,
};
use super::setting::choice;
use super::{Lane, Pin};
use serde::{Deserialize, Deserializer, Serialize};

choice! {
    /// What the shared plot measures.
    Quantity {
        Gap: "Objective gap",
        Distance: "Distance to the optimum",
        SquaredDistance: "Squared distance",
        Objective: "Objective",
        GradientNorm: "Gradient norm",
        MinSquaredGradient: "Least squared gradient",
        GradientVariance: "Gradient variance",
        StepSize: "Step size",
        TestLoss: "Test loss",
        TestError: "Test error",
        ImageError: "Image error",
        PopulationGap: "Population gap",
        MeanSquaredGradient: "Mean squared gradient",
        Norm: "Norm of x",
        Margin: "Margin",
    }
}

choice! {
    Against {
        Steps: "steps",
        Evaluations: "gradient evaluations",
        Passes: "passes over the data",
    }
}

choice! {
    /// The plot below the shared one.
    Companion {
        Auto: "Automatic",
        Data: "Data space",
        Weights: "Weights",
        History: "Iterate over time",
        Gradient: "Gradient norm",
        ControlVariate: "Control variate",
        Map: "Map",
        None: "No second plot",
    }
}

choice! {
    /// The setting that the map has beside the step size.
    Mapped {
        Momentum: "momentum",
        Batch: "batch",
    }
}

impl Mapped {
    /// The name of that setting in the lane's method, if it has one and a step size to go with it.
    pub fn field_of(self, lane: &Lane) -> Option<&'static str> {
        let names: &[&str] = if self == Self::Batch { &["batch"] } else { &["momentum", "beta1"] };
        let field = lane
            .method
            .clone()
            .settings()
            .iter()
            .map(|setting| setting.field)
            .find(|field| names.contains(field));
        field.filter(|_| !lane.searches())
    }
}

choice! {
    Panel {
        None: "None",
        Step: "This step",
        Theory: "Theory",
        Proof: "Proof",
    }
}

choice! {
    /// A statement about one step, whose two sides the proof panel compares.
    Proof {
        Descent: "Descent",
        PullAgainstNoise: "The one-step identity",
        Pull: "The lower bound on ⟨∇f, e⟩",
        Noise: "The second moment",
        Pythagoras: "Pythagoras",
        ControlVariate: "Control variate",
        SvrgNoise: "SVRG's second moment",
        CyclicPass: "A cyclic pass",
    }
}

choice! {
    /// A construction drawn over a plot.
    Guide {
        Chord: "Chord",
        Tangent: "Tangent",
        Parabolas: "Parabolas",
        Residuals: "Residuals",
        Gradient: "Gradient step",
        Dropout: "Dropout's objective",
        Units: "First-layer units",
    }
}

choice! {
    /// What the shared plot's legend can hide.
    CurveKind {
        Run: "one run",
        Average: "averaged iterate",
        Median: "median",
        Mean: "sample mean",
        MeanOfAverage: "mean, averaged iterate",
        Band: "10–90% of runs",
        Exact: "exact expectation",
        ClosedForm: "closed form",
        Bound: "bound",
        HeldOut: "test or population",
        Limit: "limit",
    }
}

fn distinct_kinds<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<CurveKind>, D::Error> {
    let mut kinds = vec![];
    for kind in Vec::deserialize(deserializer)? {
        if !kinds.contains(&kind) {
            kinds.push(kind);
        }
    }
    Ok(kinds)
}

/// The disc that a trajectory plot must contain.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Window {
    #[serde(deserialize_with = "pair")]
    pub center: [f64; 2],
    pub radius: f64,
}

/// What the shared plot's axes span, each from its least value to its greatest.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Range {
    #[serde(deserialize_with = "pair")]
    pub time: [f64; 2],
    #[serde(deserialize_with = "pair")]
    pub value: [f64; 2],
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct View {
    pub overlay: bool,
    pub quantity: Quantity,
    pub against: Against,
    pub log_y: bool,
    pub log_x: bool,
    pub companion: Companion,
    /// Left out, the plot frames the start and the optimum.
    #[serde(deserialize_with = "optional_object")]
    pub window: Option<Window>,
    /// The two unknowns that are drawn when there are more. Left out, the app chooses.
    #[serde(deserialize_with = "optional_whole_pair")]
    pub slice: Option<[usize; 2]>,
    /// The time at which the scenario opens, paused. Left out, it opens playing.
    #[serde(deserialize_with = "optional_whole")]
    pub at: Option<u64>,
    pub panel: Panel,
    /// The lane that the panel describes.
    #[serde(deserialize_with = "whole")]
    pub focus: usize,
    /// Left out, the one that best fits the focused lane.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub proof: Option<Proof>,
    /// A level of the plotted quantity, which each lane is timed to reach.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub epsilon: Option<f64>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub guides: Vec<Guide>,
    /// Where the chord from x₀ ends. Left out, the app chooses.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub chord_end: Option<f64>,
    pub bounds: bool,
    pub expectation: bool,
    pub sweep: bool,
    /// The kinds of curve that the shared plot leaves out.
    #[serde(skip_serializing_if = "Vec::is_empty", deserialize_with = "distinct_kinds")]
    pub hidden: Vec<CurveKind>,
    /// Whether an ensemble is drawn as some of its runs, in place of a band.
    pub single_runs: bool,
    /// Left out, the shared plot fits its curves.
    #[serde(deserialize_with = "optional_object")]
    pub range: Option<Range>,
    pub map: Option<Mapped>,
    /// Whether trajectories are drawn on the objective's surface.
    pub surface: bool,
    /// Degrees by which the surface is turned about its upright axis, and from which it is seen above its floor.
    #[serde(deserialize_with = "optional_pair")]
    pub turn: Option<[f64; 2]>,
    #[serde(deserialize_with = "objects")]
    pub pins: Vec<Pin>,
}

impl Default for View {
    fn default() -> Self {
        Self {
            overlay: false,
            quantity: Quantity::Gap,
            against: Against::Steps,
            log_y: true,
            log_x: false,
            companion: Companion::Auto,
            window: None,
            slice: None,
            at: None,
            panel: Panel::None,
            focus: 0,
            proof: None,
            epsilon: None,
            guides: vec![],
            chord_end: None,
            bounds: false,
            expectation: false,
            sweep: false,
            hidden: vec![],
            single_runs: false,
            range: None,
            map: None,
            surface: false,
            turn: None,
            pins: vec![],
        }
    }
}

impl View {
    pub const USUAL_TURN: [f64; 2] = [20.0, 48.0];
    /// The least and the greatest height, in degrees, that the surface is seen from.
    pub const ELEVATIONS: (f64, f64) = (5.0, 90.0);

    pub fn mapped(&self) -> Option<Mapped> {
        self.map.or((self.companion == Companion::Map).then_some(Mapped::Momentum))
    }

    /// Where the chord from `start` ends: as set, or else across the window from it.
    pub fn chord_end_in(&self, window: Window, start: f64) -> f64 {
        let side = if start < window.center[0] { 1.0 } else { -1.0 };
        self.chord_end.unwrap_or(window.center[0] + 0.6 * side * window.radius)
    }
}
