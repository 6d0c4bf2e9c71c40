//! Each exercise's solution, found again by brute force: by iterating, enumerating, differencing or searching.
//! Nothing here calls the app's problems or methods. A proof's claim is tried on examples.

use super::brute_force::*;
use crate::base::random::{Purpose, Random};
use crate::lesson::built_in;
use std::collections::BTreeSet;
use std::f64::consts::PI;

type Check = (&'static str, fn());

fn line_fit([intercept, tilt]: Pair) -> f64 {
    mean(
        [(-1.0, 1.0), (0.0, 3.0), (1.0, 2.0), (2.0, 4.0)]
            .map(|(t, b): (f64, f64)| (intercept + tilt * t - b).powi(2) / 2.0),
    )
}

/// Of the mean of aaᵀ, by trying directions.
fn least_and_most_curvature(rows: &[Pair]) -> Pair {
    let along = |angle: f64| mean(rows.iter().map(|&a| dot(a, [angle.cos(), angle.sin()]).powi(2)));
    let best = (0..180)
        .map(|degree| f64::from(degree).to_radians())
        .min_by(|a, b| along(*a).total_cmp(&along(*b)))
        .unwrap();
    let angle = argmin(along, best - 0.1, best + 0.1);
    [along(angle), along(angle + PI / 2.0)]
}

/// Smooth with L = 8, and not convex. Its least value is 0.
fn wavy(x: f64) -> f64 {
    x * x + 3.0 * x.sin().powi(2)
}

fn soft(v: f64, threshold: f64) -> f64 {
    argmin(|u| (u - v).powi(2) / 2.0 + threshold * u.abs(), -9.0, 9.0)
}

fn svrg_rate(alpha_l: f64, epoch_over_kappa: f64) -> f64 {
    (1.0 / (alpha_l * epoch_over_kappa) + 2.0 * alpha_l) / (1.0 - 2.0 * alpha_l)
}

const DESCENT: &[Check] = &[
    ("The normal equations", || {
        let best = argmin_pair(line_fit, 9.0);
        equal(best[0], 2.1);
        equal(best[1], 0.8);
        equal(line_fit(best), 0.225);
    }),
    ("One step by hand", || {
        let next = moved([0.0; 2], -0.4, gradient(line_fit, [0.0; 2]));
        equal(next[0] + 10.0 * next[1], 10.0);
        equal(line_fit([0.0; 2]), 3.75);
        equal(line_fit(next), 6.26 / 8.0);
    }),
    ("Scaling the objective", || {
        equal(0.1 * gradient(|x| 4.0 * line_fit(x), [1.0, 0.0])[1], 0.4 * gradient(line_fit, [1.0, 0.0])[1])
    }),
    ("Convex, but not strongly convex", || {
        equal(curvature(|x| x.powi(4), 0.0), 0.0);
        equal(curvature(|x| x.powi(4), 2.0), 48.0);
    }),
    ("Centring the inputs", || {
        let [least, most] = least_and_most_curvature(&[9.0, 10.0, 11.0].map(|t| [1.0, t]));
        about(least, 0.006558, 5e-7);
        about(most / least, 15_500.0, 50.0);
        let [least, most] = least_and_most_curvature(&[-1.0, 0.0, 1.0].map(|t| [1.0, t]));
        equal(most / least, 1.5);
    }),
    ("The maximum of convex functions", || {
        let excess = |pick: fn(f64, f64) -> f64, [x, y]: Pair| {
            let f = |x: f64| pick((x - 1.0).powi(2), (x + 1.0).powi(2));
            f(x.midpoint(y)) - f(x).midpoint(f(y))
        };
        assert!(points().into_iter().all(|ends| excess(f64::max, ends) <= 0.0));
        equal(excess(f64::min, [-1.0, 1.0]), 1.0);
    }),
    ("Exactly 2/L", || equal(iterate(1.0, 7, |x, _| x - 2.0 / 3.0 * slope(|x| 1.5 * x * x, x)), -1.0)),
    ("A linear rate for the gap", || {
        for [x] in points() {
            let mu = slope(wavy, x).powi(2) / (2.0 * wavy(x));
            assert!(wavy(x - slope(wavy, x) / 8.0) <= (1.0 - mu / 8.0) * wavy(x) + 1e-9);
        }
    }),
    ("Predict, then check", || equal(first_step(|k| 0.9_f64.powf(k) < 0.1), 22.0)),
    ("Backtracking without convexity", || {
        let (mut x, mut least) = (3.0, f64::INFINITY);
        for count in 1..20 {
            let g = slope(wavy, x);
            least = least.min(g * g);
            assert!(least <= 2.0 * wavy(3.0) * 16.0 / f64::from(count));
            let trials = (0..).map(|halvings| 5.0 * 0.5_f64.powi(halvings));
            x -= g * trials
                .into_iter()
                .find(|t| wavy(x - t * g) <= wavy(x) - t / 2.0 * g * g + 1e-12)
                .unwrap();
        }
    }),
    ("Newton's method can diverge", || {
        let f = |x: f64| x.hypot(1.0);
        [0.5, 1.0, -1.3].into_iter().for_each(|x| equal(x - slope(f, x) / curvature(f, x), -x.powi(3)));
    }),
    ("The training loss is too optimistic", || {
        let loss = |set: Pair, x: f64| mean(set.map(|b| (x - b).powi(2) / 2.0));
        let fits = [[0.0, 0.0], [0.0, 2.0], [2.0, 0.0], [2.0, 2.0]]
            .map(|set| (set, argmin(|x| loss(set, x), -1.0, 3.0)));
        equal(mean(fits.map(|(set, x)| loss(set, x))), 0.25);
        equal(mean(fits.map(|(_, x)| loss([0.0, 2.0], x))), 0.75);
    }),
    ("Early stopping acts like a penalty", || {
        for (h, both) in [(1e-6, 1e-3), (0.5, 1.0)] {
            about(iterate(0.0, 1000, |x, _| x - h * (x - 1.0)) / both, 1.0, 0.01);
            about(argmin(|x| h * (x - 1.0).powi(2) + 1e-3 * x * x, -1.0, 2.0) / both, 1.0, 0.01);
        }
    }),
];

const SAMPLING: &[Check] = &[
    ("The weights of a constant step", || {
        about(iterate(0.0, 500, |x, k| x - 0.2 * (x - f64::from(k >= 490.0))), 0.89, 0.005)
    }),
    ("Steps with a finite sum", || equal(iterate(1.0, 100_000, |x, k| x - x / (k + 2.0).powi(2)), 0.5)),
    ("The best step at each time", || {
        equal(argmin(|a| (1.0 - a).powi(2) * 4.0 / 7.0 + a * a * 4.0, 0.0, 1.0), 1.0 / 8.0)
    }),
    ("Two components", || {
        let parts: [fn(f64) -> f64; 2] = [|x| x * x / 2.0, |x| (2.0 * x - 10.0).powi(2) / 2.0];
        let best = argmin(|x| parts[0](x) + parts[1](x), -9.0, 9.0);
        equal(best, 4.0);
        equal(variance(&parts.map(|part| slope(part, best))), 16.0);
    }),
    ("Stable on average is not stable", || {
        let factors = |alpha: f64| [9.0, 1.0].map(|h| 1.0 - alpha * h);
        equal(mean(factors(0.4)), -1.0);
        equal(mean(factors(10.0 / 41.0).map(|factor| factor * factor)), 1.0);
    }),
    ("Two lines", || {
        let kept = [[0.0, 1.0], [-0.6, 0.8]].map(|a| relaxed([1.0, 0.0], a, 0.0, 1.0)).map(|x| dot(x, x));
        equal(kept[1], 0.64);
        equal(mean(kept), (1.0 + 0.64) / 2.0);
    }),
    ("The best possible rate", || {
        let share = |rows: &[Pair]| least_and_most_curvature(rows)[0] / mean(rows.iter().map(|&a| dot(a, a)));
        assert!(points().chunks(5).all(|rows| share(rows) <= 0.5));
        equal(share(&directions(7).collect::<Vec<_>>()), 0.5);
    }),
    ("Relaxation", || {
        let kept = |alpha| mean(directions(7).map(|a| relaxed([0.6, 0.8], a, 0.0, alpha)).map(|x| dot(x, x)));
        equal(kept(0.5), 0.625);
        equal(kept(2.0), 1.0);
    }),
    ("Almost every run converges, and the mean diverges", || {
        let mut gaps: Vec<f64> = (0..1024_u32)
            .map(|run| 4_f64.powf(run.count_ones().into()) * 0.1_f64.powf((10 - run.count_ones()).into()))
            .collect();
        gaps.sort_by(f64::total_cmp);
        about(gaps[512].powf(0.1), 0.63, 0.005);
        equal(mean(gaps).powf(0.1), 2.05);
    }),
    ("From expectation to probability", || {
        equal(first_step(|k| 0.5_f64.powf(k) / 1e-6 <= 0.01), 27.0);
        equal(first_step(|k| 0.5_f64.powf(k) <= 1e-6), 20.0);
    }),
    ("Two answers from two equations", || {
        equal(argmin(|x| x * x + (3.0 * x - 3.0).powi(2), -1.0, 2.0), 0.9);
        let landings = [([1.0, 0.0], 0.0), ([3.0, 0.0], 3.0)].map(|(a, b)| relaxed([5.0, 0.0], a, b, 1.0)[0]);
        equal(mean(landings), 0.5);
        equal(dot(landings, [1.0, 9.0]) / 10.0, 0.9);
    }),
    ("A limit cycle", || equal(iterate(7.0, 400, |x, k| x - 0.3 * (x - k % 2.0)) - 0.5, 0.3 / (2.0 * 1.7))),
    ("Four pixels", || {
        let picture = iterate([0.0; 4], 40, |mut x, k| {
            let ray = [[0, 1], [2, 3], [0, 2], [1, 3]][k as usize % 4];
            let residual = x[ray[0]] + x[ray[1]] - 1.0;
            ray.into_iter().for_each(|pixel| x[pixel] -= residual / 2.0);
            x
        });
        picture.into_iter().for_each(|pixel| equal(pixel, 0.5));
    }),
    ("Early stopping as a filter", || {
        let reached = |h: f64| iterate(0.0, 100, |x, _| x - h * (x - 1.0));
        about(reached(0.1), 1.0, 0.005);
        about(reached(0.001), 0.095, 0.0005);
    }),
];

const NOISE: &[Check] = &[
    ("The bound can be exact", || {
        let mut noise = Random::new(1, 0, Purpose::Samples);
        let run = std::iter::successors(Some(0.0), |x| Some(x - 0.1 * (x + noise.normal())));
        about(mean(run.take(400_000).map(|x| x * x)), 0.053, 0.0015);
    }),
    ("Steps for a given accuracy", || {
        equal(first_step(|k| (-0.0025 * k).exp() <= 0.005), 2120.0);
        assert!(0.9975_f64.powi(2120) + 2.0 * 0.0025 <= 0.01);
    }),
    ("Too small a numerator", || {
        assert!(
            (1..200).all(|k| iterate(1.0, k, |x, k| x - 0.5 * x / (k + 1.0)) >= 0.5 / f64::from(k).sqrt())
        )
    }),
    ("Sampling without replacement", || {
        let values = [1.0, 3.0, 4.0, 8.0, -2.0];
        let batch = |set: u32| mean((0..5).filter(|j| set >> j & 1 == 1).map(|j| values[j]));
        let batches: Vec<f64> = (0..32_u32).filter(|set| set.count_ones() == 3).map(batch).collect();
        equal(variance(&batches), variance(&values) / 3.0 * (5.0 - 3.0) / 4.0);
    }),
    ("What a pass leaves out", || {
        let mut random = Random::new(1, 0, Purpose::Samples);
        let drawn: BTreeSet<usize> = (0..100_000).map(|_| random.index(100_000)).collect();
        about(1.0 - drawn.len() as f64 / 1e5, 0.37, 0.006);
    }),
    ("SGD as perturbed gradient descent", || {
        for [x, z] in points() {
            let g = slope(wavy, x);
            assert!(wavy(x - (g + z) / 8.0) <= wavy(x) + (z * z - g * g) / 16.0 + 1e-9);
        }
    }),
    ("Steps of 1/√k cost a logarithm", || {
        for count in [1, 10, 1000] {
            let sum = |power: f64| iterate(0.0, count, |sum, k| sum + (k + 1.0).powf(-power));
            assert!(sum(1.0) <= 1.0 + f64::from(count).ln() && sum(0.5) >= f64::from(count).sqrt());
        }
    }),
    ("A subgradient step can go uphill", || {
        let f = |x: Pair| x[0].abs() + 2.0 * x[1].abs();
        assert!(points().into_iter().all(|y| f(y) >= 1.0 + dot([1.0, 2.0], [y[0] - 1.0, y[1]]) - 1e-12));
        let next = moved([1.0, 0.0], -0.4, [1.0, 2.0]);
        equal(f(next), 1.0 + 3.0 * 0.4);
        equal(dot(next, next), 1.0);
    }),
    ("The sum of a cosine schedule", || {
        equal(iterate(0.0, 37, |sum, k| sum + (1.0 + (PI * k / 37.0).cos()) / 2.0), 19.0)
    }),
    ("A safe first step", || {
        let g = slope(|x| x.powi(4) / 4.0 + x * x / 2.0, 3.0);
        equal(3.0 - 0.2 * g, -3.0);
        equal(3.0 - 0.1 * g, 0.0);
    }),
    ("Geometric decay has a finite sum", || {
        about(iterate(1.0, 5000, |x, k| x - 0.5 * 0.98_f64.powf(k) * 0.01 * x), 0.78, 0.005)
    }),
];

const LEARNING: &[Check] = &[
    ("The perceptron makes few mistakes", || {
        let signed = |a: Pair| a.map(|entry| entry * dot(a, [0.6, 0.8]).signum());
        let data: Vec<Pair> =
            points().into_iter().map(signed).filter(|&a| dot(a, [0.6, 0.8]) >= 0.3).collect();
        let (mut x, mut mistakes) = ([0.0; 2], 0.0);
        while let Some(&a) = data.iter().find(|&&a| dot(a, x) <= 0.0) {
            (x, mistakes) = (moved(x, 1.0, a), mistakes + 1.0);
            assert!(mistakes <= 18.0 / 0.09);
        }
    }),
    ("The smoothness of softmax", || {
        let along = |[z0, z1, z2, u0, u1, u2]: [f64; 6]| {
            let loss =
                |t: f64| ((z0 + t * u0).exp() + (z1 + t * u1).exp() + (z2 + t * u2).exp()).ln() - z0 - t * u0;
            curvature(loss, 0.0) / (u0 * u0 + u1 * u1 + u2 * u2)
        };
        assert!(points().into_iter().all(|point| (-1e-6..=0.5).contains(&along(point))));
        equal(along([0.0, 0.0, -40.0, 1.0, -1.0, 0.0]), 0.5);
    }),
    ("Tuning the heavy ball", || {
        let rate = |alpha, beta| [1.0, 9.0].map(|h| heavy_ball(h, alpha, beta, 900).abs().powf(1.0 / 900.0));
        rate(0.25, 0.25).into_iter().for_each(|factor| about(factor, 0.5, 0.005));
        rate(0.2, 0.0).into_iter().for_each(|factor| equal(factor, 0.8));
    }),
    ("Noise under momentum", || {
        let distance = |steps| iterate([0.0, 0.01], steps, |[x, v], _| [x + v, 0.9 * v])[0];
        equal(distance(500), 0.1);
        about(distance(10) / 0.1, 0.65, 0.005);
    }),
    ("The gap can rise", || {
        assert_eq!([1, 2, 3].map(|steps| heavy_ball(1.0, 1.0, 0.5, steps)), [0.0, -0.5, -0.25])
    }),
    ("A chain of three", || {
        let f = |u: f64, v: f64, w: f64| (u - 1.0).powi(2) + (v - u).powi(2) + (w - v).powi(2) + w * w;
        let middle = |[u, w]: Pair| f(u, argmin(|v| f(u, v, w), -9.0, 9.0), w);
        let best = argmin_pair(middle, 9.0);
        equal(best[0] + 10.0 * best[1], 3.25);
        equal(middle(best), 0.25);
        equal(f(argmin(|u| f(u, 0.0, 0.0), -9.0, 9.0), 0.0, 0.0), 0.5);
    }),
    ("How far from optimal?", || {
        equal(first_step(|k| 0.5 / k <= 1e-6), 500_000.0);
        equal(first_step(|k| 2.0 / (k + 1.0).powi(2) <= 1e-6), 1414.0);
        equal(first_step(|k| 3.0 / (32.0 * (k + 1.0).powi(2)) <= 1e-6), 306.0);
    }),
    ("Invariance to scale", || {
        let adam = |scale: f64| {
            iterate([2.0, 0.0, 0.0], 20, |[x, m, v], k| {
                let g = scale * slope(wavy, x);
                let (m, v) = (0.9 * m + 0.1 * g, 0.999 * v + 0.001 * g * g);
                [
                    x - 0.1 * m
                        / (1.0 - 0.9_f64.powf(k + 1.0))
                        / (v / (1.0 - 0.999_f64.powf(k + 1.0))).sqrt(),
                    m,
                    v,
                ]
            })[0]
        };
        equal(adam(1.0), adam(700.0));
    }),
    ("The sign of a gradient is biased", || {
        let step = |x: f64| mean([0.0, 1.0, 8.0].map(|b: f64| (b - x).signum()));
        assert!(step(0.99) > 0.0 && step(1.01) < 0.0);
        equal(step(3.0), -1.0 / 3.0);
    }),
    ("Where the bounds cross", || {
        for (accuracy, cost) in [(1e3_f64, 7e6), (1e6, 1.4e7), (1e9, 2.1e7)] {
            about(1e6 * accuracy.ln() / cost, 1.0, 0.02);
        }
    }),
    ("How precise is a test error?", || {
        let mut random = Random::new(1, 0, Purpose::Samples);
        let rates: Vec<f64> =
            (0..4000).map(|_| mean((0..119).map(|_| f64::from(random.uniform() < 0.05)))).collect();
        about(variance(&rates).sqrt(), 0.02, 0.001);
    }),
];

const LESS_VARIANCE: &[Check] = &[
    ("A control variate by hand", || {
        let at = |x: f64| [slope(|x| (x - 3.0).powi(2) / 2.0, x), slope(|x| 1.5 * (x + 1.0).powi(2), x)];
        equal(mean(at(0.0)), 0.0);
        equal(variance(&at(0.0)), 9.0);
        equal(variance(&moved(at(0.0), -1.0, at(3.0))), 9.0);
        equal(variance(&moved(at(0.0), -1.0, at(-2.0))), 4.0);
    }),
    ("Two independent draws", || {
        let gradients = [3.0, 1.0, 0.0, -4.0];
        let pairs: Vec<f64> = gradients.iter().flat_map(|x| gradients.map(|z| x - z)).collect();
        equal(variance(&pairs), 2.0 * variance(&gradients));
    }),
    ("Halving the gap in each epoch", || {
        equal(first_step(|m| svrg_rate(0.1, m / 1000.0) <= 0.5 + 1e-12), 50_000.0)
    }),
    ("The best step for the bound", || {
        let best = argmin(|alpha| svrg_rate(alpha, 48.0), 0.001, 0.49);
        equal(best, 1.0 / 12.0);
        equal(svrg_rate(best, 48.0), 0.5);
    }),
    ("When SVRG is gradient descent", || {
        let at = |x: f64| [1.0, 6.0].map(|b| slope(|x| 1.5 * (x - b).powi(2), x));
        moved(at(2.0), -1.0, at(-5.0))
            .into_iter()
            .for_each(|change| equal(change + mean(at(-5.0)), mean(at(2.0))));
    }),
    ("One step of SAGA and of SAG", || {
        for (drawn, new) in [(0, 1.0), (1, -3.0)] {
            let mut table = [4.0, 0.0];
            equal(new - table[drawn] + mean(table), -1.0);
            table[drawn] = new;
            equal(mean(table), 0.5);
        }
    }),
    ("A table of numbers", || {
        let g = gradient(|x| dot([2.0, -5.0], x).exp().ln_1p(), [0.3, 0.2]);
        equal(g[0] / 2.0, g[1] / -5.0);
    }),
    ("Beating the limit at one point", || {
        // The mean has variance s²/k = 1.
        let error = |truth: f64| mean([truth - 1.0, truth + 1.0].map(|mean| (mean / 2.0 - truth).powi(2)));
        equal(error(3_f64.sqrt()), 1.0);
        assert!(error(1.0) < 1.0 && error(2.0) > 1.0);
    }),
    ("A second pass adds nothing", || {
        let after = |steps| iterate(9.0, steps, |x, k| x - (x - [1.0, 3.0, 8.0][k as usize % 3]) / (k + 1.0));
        equal(after(3), 4.0);
        equal(after(6), 4.0);
    }),
    ("When to stop optimising", || equal(first_step(|passes| 0.1_f64.powf(passes) < 100.0 / 2e6), 5.0)),
];

const STRUCTURE: &[Check] = &[
    ("A LASSO by hand", || {
        [(3.0, 2.2), (-0.5, 0.0), (1.0, 0.2)].into_iter().for_each(|(v, want)| equal(soft(v, 0.8), want));
        assert!(soft(3.0, 2.99) > 0.005 && soft(3.0, 3.0).abs() < 1e-6);
    }),
    ("Two penalties at once", || {
        equal(argmin(|u| (u - 2.0).powi(2) / 2.0 + 0.5 * u.abs() + u * u, -9.0, 9.0), 0.5)
    }),
    ("How often does a zero survive?", || {
        let (gradients, stays) = ([-3.0, -0.5, 0.5, 3.0], |g: f64| f64::from(soft(-g, 1.0).abs() < 1e-6));
        equal(mean(gradients.map(stays)), 0.5);
        equal(
            mean(gradients.into_iter().flat_map(|one| gradients.map(|other| stays(one.midpoint(other))))),
            6.0 / 16.0,
        );
    }),
    ("Sampling the prox is biased", || {
        equal(mean([3.0, -1.0].map(|g| soft(-g, 1.0))), -1.0);
        equal(soft(-1.0, 1.0), 0.0);
    }),
    ("Projection onto a half-space", || {
        equal(argmin(|v| (1.0 - 2.0 * v - 2.0).powi(2) + (v - 2.0).powi(2), -9.0, 9.0), 0.0)
    }),
    ("Projecting once is not enough", || {
        let f = |[u, v]: Pair| (u - v).powi(2) / 2.0 + (v - 2.0).powi(2) / 2.0;
        let ([u, v], held) = (argmin_pair(f, 9.0), argmin_pair(f, 1.0));
        equal(held[0] + 10.0 * held[1], 11.0);
        equal(f(held), 0.5);
        equal(f([u, v.min(1.0)]), 1.0);
    }),
    ("Coordinate descent can stop at a kink", || {
        let f = |u: f64, v: f64| 2.0 * (u - v).abs() + (u + v).abs();
        equal(argmin(|u| f(u, 1.0), -9.0, 9.0), 1.0);
        equal(argmin(|v| f(1.0, v), -9.0, 9.0), 1.0);
    }),
    ("The test cannot decide", || {
        [3, 4].into_iter().for_each(|power| equal(curvature(|v| v.powi(power), 0.0), 0.0));
        equal(argmin(|v| v.powi(3), -0.1, 0.1), -0.1);
    }),
    ("Escape from a flat saddle", || {
        let first = |steps: f64| iterate(1e-6, steps as u32, |x, _| x + 0.01 * x);
        equal(first_step(|k| first(k) >= 1.0), 1389.0);
        assert!(0.01 * first(900.0) < 1e-4);
    }),
    ("Xor with two units", || {
        let score = |[u, v]: Pair| (u - v).max(0.0) + (v - u).max(0.0) - 1.0;
        assert_eq!([[1.0, -1.0], [-1.0, 1.0], [1.0, 1.0], [-1.0, -1.0]].map(score), [1.0, 1.0, -1.0, -1.0]);
    }),
    ("The simplest deep model", || {
        let f = |[v, w]: Pair| (v * w - 1.0).powi(2) / 2.0;
        [[0.0, 0.0], [4.0, 0.25]]
            .into_iter()
            .flat_map(|x| gradient(f, x))
            .for_each(|entry| equal(entry, 0.0));
        equal(curvature(|t| f([t, t]), 0.0) / 2.0, -1.0);
        equal(curvature(|t| f([t, -t]), 0.0) / 2.0, 1.0);
    }),
    ("Dropout with unrelated features", || {
        let f = |[u, v]: Pair| ((u - 2.0).powi(2) + (v - 4.0).powi(2)) / 4.0;
        let best = argmin_pair(|[u, v]| f([u, 0.0]) + f([0.0, v]), 9.0);
        equal(best[0] + 10.0 * best[1], 42.0);
    }),
    ("A gradient from values alone", || {
        let estimates = || directions(360).map(|u| moved([0.0; 2], 2.0 * dot(u, [3.0, 4.0]), u));
        equal(mean(estimates().map(|g| g[1])), 4.0);
        equal(mean(estimates().map(|g| dot(g, g))), 2.0 * 25.0);
    }),
];

#[test]
fn every_exercise_has_a_check_of_its_solution_and_passes_it() {
    let checks = [DESCENT, SAMPLING, NOISE, LEARNING, LESS_VARIANCE, STRUCTURE].concat();
    let steps = built_in().iter().flat_map(|entry| &entry.lesson().steps);
    let titles: BTreeSet<String> =
        steps.flat_map(|step| &step.exercises).map(|each| each.title.text()).collect();
    assert_eq!(titles, checks.iter().map(|check| check.0.into()).collect());
    assert!(titles.len() >= 70);
    let failed: Vec<&str> = checks
        .iter()
        .filter(|check| std::panic::catch_unwind(check.1).is_err())
        .map(|check| check.0)
        .collect();
    assert!(failed.is_empty(), "{failed:#?}");
}
