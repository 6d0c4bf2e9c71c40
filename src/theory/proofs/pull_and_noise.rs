//! The expected error after a random step, and the bounds on its two parts.

use super::estimator::Estimator;
use super::{Claim, Moment, OneStep, Reference, Term, error, gap, term};
use crate::base::number::short;
use crate::base::vector::{dot, squared_distance, squared_norm};
use crate::scenario::Order;
use crate::theory::facts::{Facts, SLACK, needs};

pub async fn pull_against_noise(facts: &Facts<'_>, moment: &Moment) -> OneStep {
    let Moment { x, alpha, reference, .. } = moment;
    let error = error(facts, x);
    let own = Estimator::of_method(facts, reference);
    let moments = own.unwrap_or(Estimator::Sampled).moments(facts, x, &error, *alpha).await;
    let gradient = facts.problem.gradient_at(x);
    let bias = squared_distance(&moments.mean, &gradient).sqrt();
    // A corrected direction is a difference of gradients, and has their rounding error.
    let gradient_size = (moments.squared_norm + facts.noise.max(0.0)).sqrt();
    let is_independent = matches!(facts.lane.order, Order::Uniform {} | Order::Weighted {})
        || matches!(own, Some(Estimator::Full));
    OneStep {
        statement: &[
            r"$\mathbb{E}\|e^+\|^2 = \|e\|^2 - 2 \alpha \nabla f(x)^\top e + \alpha^2 \mathbb{E}\|g\|^2$",
        ],
        gloss: r"$e = x - x^*$ is the error, and $\mathbb{E}$ averages over every draw of the direction $g$."
            .into(),
        left: term(r"$\mathbb{E}\|e^+\|^2$", "after the step", moments.squared_error),
        claim: Claim::Equal,
        right: vec![
            term(r"$\|e\|^2$", "before it", squared_norm(&error)),
            term(r"$-2 \alpha \nabla f^\top e$", "first-order term", -2.0 * alpha * dot(&gradient, &error)),
            term(
                r"$+\alpha^2 \mathbb{E}\|g\|^2$",
                "second-moment term",
                alpha * alpha * moments.squared_norm,
            ),
        ],
        hypotheses: vec![
            needs(
                bias <= SLACK * gradient_size,
                "no bias, E g = ∇f(x)",
                format!("they are {} apart", short(bias)),
            ),
            needs(
                is_independent,
                "independent draws",
                "the sampling is different, so E is over uniform ones",
            ),
            needs(own.is_some(), "a step from x to x − αg", "this method takes another, so g is SGD's"),
            needs(facts.minimiser.is_some(), "a minimiser", "none is known"),
            facts.plain(),
            facts.no_regulariser(),
        ],
        numbers: vec![(r"$\alpha$", *alpha), (r"$\mathbb{E}\|g\|^2$", moments.squared_norm)],
    }
}

pub fn pull(facts: &Facts, moment: &Moment) -> OneStep {
    let x = &moment.x;
    let error = error(facts, x);
    OneStep {
        statement: &[r"$\nabla f(x)^\top e \ge f(x) - f^* + \tfrac{\mu}{2} \|e\|^2$"],
        gloss: r"$e = x - x^*$ is the error.".into(),
        left: term(r"$\nabla f^\top e$", "inner product", dot(&facts.problem.gradient_at(x), &error)),
        claim: Claim::AtLeast,
        right: vec![
            term(r"$f(x) - f^*$", "the gap", gap(facts, x)),
            term(r"$+\mu \|e\|^2 / 2$", "from curvature", 0.5 * facts.mu * squared_norm(&error)),
        ],
        hypotheses: vec![facts.convex(), facts.no_regulariser()],
        numbers: vec![(r"$\mu$", facts.mu), (r"$\|e\|^2$", squared_norm(&error))],
    }
}

pub async fn noise(facts: &Facts<'_>, moment: &Moment) -> OneStep {
    let batch = facts.lane.method.batch();
    OneStep {
        statement: &[r"$\mathbb{E}\|g\|^2 \le 4 L_{\max} (f(x) - f^*) + 2 \sigma^2$"],
        gloss: if batch == 1 {
            r"$g = \nabla f_i(x)$ is one sampled gradient.".into()
        } else {
            format!(r"$g$ is the mean of {batch} sampled gradients.")
        },
        ..second_moment(
            facts,
            moment,
            Estimator::Sampled,
            term(r"$+2 \sigma^2$", "left at the optimum", 2.0 * facts.noise),
        )
        .await
    }
}

pub async fn svrg_noise(facts: &Facts<'_>, moment: &Moment) -> OneStep {
    let (snapshot, name) = match &moment.reference {
        Reference::Snapshot(snapshot) => (&snapshot[..], "the snapshot"),
        _ => (facts.start, "the start, since this method takes no snapshots"),
    };
    let reference = Reference::Snapshot(snapshot.to_vec());
    let from_snapshot = 4.0 * facts.max_smoothness * gap(facts, snapshot);
    let rest = term(r"$+4 L_{\max} (f(\tilde{x}) - f^*)$", "the snapshot's", from_snapshot);
    OneStep {
        statement: &[r"$\mathbb{E}\|g\|^2 \le 4 L_{\max} (f(x) - f^* + f(\tilde{x}) - f^*)$"],
        gloss: r"$g = \nabla f_i(x) - \nabla f_i(\tilde{x}) + \nabla f(\tilde{x})$, and $\tilde{x}$ is "
            .to_owned()
            + name
            + ".",
        ..second_moment(facts, moment, Estimator::Corrected { reference: &reference, weight: 1.0 }, rest)
            .await
    }
}

/// E‖g‖² ≤ 4L_max·gap + `rest`, still without its words.
async fn second_moment(facts: &Facts<'_>, moment: &Moment, estimator: Estimator<'_>, rest: Term) -> OneStep {
    let x = &moment.x;
    let moments = estimator.moments(facts, x, &error(facts, x), moment.alpha).await;
    let gap = gap(facts, x);
    OneStep {
        statement: &[],
        gloss: String::new(),
        left: term(r"$\mathbb{E}\|g\|^2$", "second moment", moments.squared_norm),
        claim: Claim::AtMost,
        right: vec![
            term(r"$4 L_{\max} (f(x) - f^*)$", "from the gap", 4.0 * facts.max_smoothness * gap),
            rest,
        ],
        hypotheses: vec![facts.convex(), facts.smooth(), facts.uniform(), facts.no_regulariser()],
        numbers: vec![(r"$L_{\max}$", facts.max_smoothness), (r"$f(x) - f^*$", gap)],
    }
}
