//! The shared plot in Python: the same quantity, at the same steps, on the same axes.

use super::problem::data_lists;
use super::{list, literal, number, vector};
use crate::problem::Problem;
use crate::run::{Trace, unseen_counterpart};
use crate::scenario::{Against, Choice, Loss, Quantity, Scenario};

const PLOT: &str = r#"
if __name__ == "__main__":
    for name, curve in zip(names, curves):
        print(ascii(name), "comes to", curve[-1] if curve else "no value")
    try:
        import matplotlib.pyplot as plt
    except ImportError:
        print("Install matplotlib to see the plot.")
    else:
        for lane, name in enumerate(names):
            label = name.replace("$", r"\$")
            plt.plot(times[lane], curves[lane], f"C{lane}", label=label)
HELD_OUT        plt.gca().set(AXES)
        plt.legend()
        plt.show()
"#;

const HELD_OUT_CURVE: &str = r#"            plt.plot(times[lane], [UNSEEN(x) for x in measured[lane]], f"C{lane}--", label=label + ", held out")
"#;

const SOFTMAX_TESTS: &str = "

def test_loss(x):
    z = A_test @ x.reshape(classes, -1).T
    return np.mean(np.logaddexp.reduce(z, axis=1) - z[np.arange(len(z)), b_test.astype(int)])


def test_error(x):
    z, is_own = A_test @ x.reshape(classes, -1).T, np.eye(classes, dtype=bool)[b_test.astype(int)]
    return np.mean(z[is_own] <= np.where(is_own, -np.inf, z).max(axis=1))
";

const ONE_SCORE_TESTS: &str = "

def test_loss(x):
    return np.mean(loss(SCORES, b_test))


def test_error(x):
    return np.mean(b_test*(SCORES) <= 0)
";

async fn held_out(problem: &Problem) -> String {
    let Some(points) = &problem.held_out else { return String::new() };
    let (rows, targets) = data_lists(points, &problem.outline).await;
    let scores = if problem.outline.is_network() { "forward(x, A_test)[2]" } else { "A_test @ x" };
    let tests = if problem.outline.loss == Some(Loss::Softmax) { SOFTMAX_TESTS } else { ONE_SCORE_TESTS };
    format!("\nA_test = np.array({rows})\nb_test = np.array({targets})\n{}", tests.replace("SCORES", scores))
}

/// The quantity as an expression in x, after any lines that it needs. `None` if x alone does not settle it.
fn measure(quantity: Quantity, problem: &Problem, start: &[f64]) -> Option<(String, &'static str)> {
    let minimisers = match problem.optimum.points.len() {
        1 => problem.minimiser_near(start).into_iter().collect(),
        _ => problem.optimum.points.clone(),
    };
    let best = || format!("best = np.array({})\n", list(minimisers.iter().map(|x| vector(x))));
    Some(match quantity {
        // This form of the gap does not cancel, and so stays true below rounding error.
        Quantity::Gap if problem.quadratic.is_some() && problem.rows().is_some() => {
            (best(), "np.mean((A @ (x - best[0]))**2)/2 + lam/2*np.sum((x - best[0])**2)")
        }
        Quantity::Gap if problem.quadratic.is_some() => (String::new(), "(x - center) @ H @ (x - center)/2"),
        Quantity::Gap => (String::new(), "max(0.0, f(x) + tau*np.sum(np.abs(x)) - least)"),
        Quantity::Objective => (String::new(), "f(x) + tau*np.sum(np.abs(x))"),
        Quantity::Distance => (best(), "np.min(np.linalg.norm(x - best, axis=1))"),
        Quantity::SquaredDistance => (best(), "np.min(np.sum((x - best)**2, axis=1))"),
        Quantity::GradientNorm => (String::new(), "np.linalg.norm(grad(x))"),
        Quantity::TestLoss => (String::new(), "test_loss(x)"),
        Quantity::TestError => (String::new(), "test_error(x)"),
        Quantity::ImageError => {
            let pixels = list(problem.scan()?.image.iter().map(|&pixel| number(pixel)));
            (
                format!("image = np.array({pixels})\n"),
                "np.linalg.norm(x - image)/(np.linalg.norm(image) or 1)",
            )
        }
        Quantity::PopulationGap => (String::new(), "population_gap(x)"),
        Quantity::Norm => (String::new(), "np.linalg.norm(x)"),
        Quantity::Margin if problem.outline.outputs == 1 => {
            (String::new(), "np.min(b*(A @ x))/(np.linalg.norm(x) or 1)")
        }
        Quantity::Margin
        | Quantity::MeanSquaredGradient
        | Quantity::MinSquaredGradient
        | Quantity::GradientVariance
        | Quantity::StepSize => return None,
    })
}

/// One list for each lane.
pub fn lists<T: Iterator<Item = String>>(traces: &[Trace], items: impl Fn(&Trace) -> T) -> String {
    format!("[{}]", traces.iter().map(|trace| list(items(trace))).collect::<Vec<_>>().join(", "))
}

/// It follows the definitions of `steps` and `measured`. `traces` are the app's own records of `quantity`.
pub async fn plot(scenario: &Scenario, problem: &Problem, quantity: Quantity, traces: &[Trace]) -> String {
    let view = &scenario.view;
    let unseen = unseen_counterpart(quantity, problem);
    let mut text = String::new();
    if matches!(unseen.unwrap_or(quantity), Quantity::TestLoss | Quantity::TestError) {
        text += &(held_out(problem).await + "\n");
    }
    if let Some(pairs) = &problem.population {
        let (variances, truth) = (vector(&pairs.variances), vector(&pairs.truth));
        text +=
            &format!("\n\ndef population_gap(x):\n    return np.dot({variances}, (x - {truth})**2)/2\n\n");
    }
    text += &match measure(quantity, problem, &scenario.start) {
        Some((lines, value)) => format!("\n{lines}curves = [[{value} for x in run] for run in measured]\n"),
        None => format!(
            "\n# These are the app's own values.\ncurves = {}\n",
            lists(traces, |trace| trace.measured.clone().into_iter().map(number))
        ),
    };
    let costs = || lists(traces, |trace| trace.cost.clone().into_iter().map(|cost| cost.to_string()));
    text += &match view.against {
        Against::Steps => "times = steps\n".into(),
        Against::Evaluations => format!("times = {}\n", costs()),
        Against::Passes => {
            format!("evaluations = {}\ntimes = [np.array(spent)/n for spent in evaluations]\n", costs())
        }
    };
    let is_signed = traces.iter().flat_map(|trace| &trace.measured).any(|&value| value < 0.0);
    let scale = |is_log: bool| if is_log { "log" } else { "linear" };
    let axes = format!(
        "xlabel={}, ylabel={}, xscale={:?}, yscale={:?}",
        literal(view.against.label()),
        literal(quantity.label()),
        scale(view.log_x),
        scale(view.log_y && !is_signed)
    );
    let function_of = |unseen| if unseen == Quantity::TestLoss { "test_loss" } else { "population_gap" };
    let second_curve =
        unseen.map_or(String::new(), |unseen| HELD_OUT_CURVE.replace("UNSEEN", function_of(unseen)));
    text + &PLOT.replace("AXES", &axes).replace("HELD_OUT", &second_curve)
}
