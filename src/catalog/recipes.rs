//! Methods that are offered as code. A file in `recipes/` has a line each for its name, its summary and
//! its rule in TeX, and then its code under `[setup]` and `[step]`.

use crate::code::Section;
use crate::method::definition;
use crate::scenario::{Code, MethodSpec, Outline, Snapshot};

#[derive(Debug)]
pub struct Recipe {
    file: &'static str,
    /// The built-in method whose step sizes suit it, and whose problems it can run on.
    likeness: fn() -> MethodSpec,
    /// Whether it makes a picture within a few passes.
    suits_scans: bool,
}

macro_rules! recipe {
    ($name:literal, $likeness:expr) => {
        Recipe {
            file: include_str!(concat!("../../recipes/", $name, ".txt")),
            likeness: || $likeness,
            suits_scans: true,
        }
    };
}

pub static RECIPES: [Recipe; 9] = [
    Recipe { suits_scans: false, ..recipe!("coordinate-descent", MethodSpec::Kaczmarz {}) },
    Recipe { suits_scans: false, ..recipe!("extended-kaczmarz", MethodSpec::Kaczmarz {}) },
    recipe!("accelerated-kaczmarz", MethodSpec::Kaczmarz {}),
    recipe!("fista", MethodSpec::GD),
    recipe!("sarah", MethodSpec::Svrg { inner: 1, snapshot: Snapshot::Last }),
    recipe!("adamw", MethodSpec::ADAM),
    Recipe { suits_scans: false, ..recipe!("sign-descent", MethodSpec::RMSPROP) },
    Recipe { suits_scans: false, ..recipe!("gradient-clipping", MethodSpec::SGD) },
    recipe!("coordinate-descent-on-a-quadratic", MethodSpec::Newton {}),
];

impl Recipe {
    /// The recipe that a method is, word for word.
    pub fn of(method: &MethodSpec) -> Option<&'static Self> {
        let code = method.code()?;
        let sources = (&**code.source(Section::Setup), &**code.source(Section::Step));
        RECIPES.iter().find(|recipe| recipe.sources() == sources)
    }

    /// Coordinate descent has a second form, for a quadratic that has no rows to read.
    pub fn form_for(&'static self, problem: &Outline) -> &'static Self {
        let is_quadratic_function = problem.loss.is_none() && problem.convex;
        if is_quadratic_function && std::ptr::eq(self, &RECIPES[0]) { &RECIPES[8] } else { self }
    }

    /// Its name, summary and update rule.
    pub fn wording(&self) -> (&'static str, &'static str, &'static str) {
        let mut lines = self.file.lines();
        let mut next = || lines.next().unwrap_or_default();
        (next(), next(), next())
    }

    fn sources(&self) -> (&'static str, &'static str) {
        let code = self.file.split_once("[setup]").unwrap_or_default().1;
        let (setup, step) = code.split_once("[step]").unwrap_or_default();
        (setup.trim(), step.trim())
    }

    /// Why it would not solve a problem, though its code could run there.
    pub fn unsuited_to(&self, problem: &Outline) -> Option<&'static str> {
        if problem.is_scan() && !self.suits_scans {
            return Some("On a scan, this is too slow to make a picture in a few passes.");
        }
        let likeness = (self.likeness)();
        if problem.regulariser.constraint.is_some() && !definition(&MethodSpec::Code(self.code())).has_prox {
            return Some("This has no projection, so it takes no constraint.");
        }
        (definition(&likeness).refusal)(problem).map(|reason| match likeness {
            MethodSpec::Kaczmarz {} => "This needs rows of equations with the squared loss, and no penalty.",
            MethodSpec::Svrg { .. } => reason,
            _ => "This has no prox: it needs l1 = 0.",
        })
    }

    pub fn code(&self) -> Code {
        let (setup, step) = self.sources();
        Code::new(setup, step)
    }
}

/// A recipe's likeness, or else the method itself.
pub fn likeness(method: &MethodSpec) -> MethodSpec {
    Recipe::of(method).map_or_else(|| method.clone(), |recipe| (recipe.likeness)())
}
