//! A task whose answer is an expression. It is compared with the author's at random points.

use super::Prose;
use super::blocks::{Block, Mistake};
use super::fields::Fields;
use crate::base::random::{Purpose, Random};
use crate::problem::value_of_term;
use crate::results::quoted;
use crate::scenario::Checked;
use crate::scenario::formula::{Term, Variable, parse_in, tex_in};

const POINTS: usize = 40;
const MOST_VARIABLES: usize = 8;
/// Relative. It allows for rounding alone, so that 0.33 is not a third.
const TOLERANCE: f64 = 1e-9;

#[derive(Debug)]
pub struct FormulaTask {
    pub variables: Vec<Variable>,
    /// The author's answer, as she typed it.
    pub solution: String,
    pub hint: Prose,
    /// The variables' values, with the solution's there.
    points: Vec<(Vec<f64>, f64)>,
}

fn value_at(term: &Term, point: &[f64]) -> f64 {
    value_of_term(&term.at(point), [f64::NAN; 2])
}

/// `alpha 0.1 to 1`
fn read_range(text: &str) -> Option<(Variable, [f64; 2])> {
    let [name, from, "to", to] = text.split_whitespace().collect::<Vec<_>>()[..] else { return None };
    let [from, to] = [from.parse::<f64>().ok()?, to.parse().ok()?];
    (from < to && (to - from).is_finite()).then_some((Variable::named(name)?, [from, to]))
}

impl FormulaTask {
    pub fn read(block: &Block) -> Result<Self, Mistake> {
        let fields = Fields::of(block, &["formula", "ranges", "hint"])?;
        let (line, ranges) = fields.need("ranges")?;
        let ranges = ranges.split([',', '\n']).filter(|range| !range.trim().is_empty()).map(read_range);
        let ranges =
            ranges.collect::<Option<Vec<_>>>().filter(|all| (1..=MOST_VARIABLES).contains(&all.len()));
        let Some(ranges) = ranges else {
            let text = "Give from 1 to 8 variables, each with its range, as in “alpha 0.1 to 1, L_max 1 to 5”. \
                A variable is one letter, or the name of a Greek one, and may have a subscript.";
            return Err(Mistake::at(line, text));
        };
        let (variables, ranges): (Vec<_>, Vec<_>) = ranges.into_iter().unzip();
        let (line, solution) = fields.need("formula")?;
        let term = parse_in(solution, &variables).map_err(|complaint| Mistake::at(line, complaint))?;
        let mut random = Random::new(1, 0, Purpose::Starts);
        let mut points = vec![];
        for _ in 0..POINTS {
            let point: Vec<f64> =
                ranges.iter().map(|[from, to]| from + (to - from) * random.uniform()).collect();
            let value = value_at(&term, &point);
            points.extend(value.is_finite().then_some((point, value)));
        }
        if 2 * points.len() < POINTS {
            return Err(Mistake::at(line, "This formula has no value on most of its ranges."));
        }
        Ok(Self { variables, solution: solution.into(), hint: fields.prose("hint"), points })
    }

    /// What `text` is understood as, in TeX.
    pub fn understood(&self, text: &str) -> Checked<String> {
        let names: Vec<&str> = self.variables.iter().map(|variable| variable.tex.as_str()).collect();
        Ok(tex_in(&parse_in(text, &self.variables)?, &names))
    }

    /// If `text` is not the solution, the error says where they differ.
    pub fn check(&self, text: &str) -> Checked {
        let term = parse_in(text, &self.variables)?;
        // Where the solution is near 0, rounding is relative to its usual size.
        let mut sizes: Vec<f64> = self.points.iter().map(|(_, value)| value.abs()).collect();
        sizes.sort_by(f64::total_cmp);
        let usual = sizes[sizes.len() / 2];
        for (point, right) in &self.points {
            let own = value_at(&term, point);
            if (own - right).abs() <= TOLERANCE * right.abs().max(usual).max(f64::EPSILON.sqrt()) {
                continue;
            }
            let at = |(variable, value): (&Variable, &f64)| format!("{} = {}", variable.name, quoted(*value));
            let place = self.variables.iter().zip(point).map(at).collect::<Vec<_>>().join(", ");
            let (own, right) =
                (if own.is_finite() { quoted(own) } else { "no value".into() }, quoted(*right));
            return Err(match own == right {
                true => {
                    format!("At {place} yours is close, but not equal. Write exact numbers, such as 1/3.")
                }
                false => format!("At {place} yours gives {own}, and the answer gives {right}."),
            });
        }
        Ok(())
    }
}
