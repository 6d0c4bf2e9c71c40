//! The reference solve. A worker finds the solution, and the page makes the data again beside it.

use crate::compute::{Compute, Outlet, Request};
use crate::problem::{Problem, Solution};
use crate::scenario::{ProblemSpec, wire};
use serde::{Deserialize, Serialize};

/// All that a worker needs to restore a problem.
#[derive(Serialize, Deserialize)]
pub struct SolvedSpec {
    #[serde(with = "wire::problem")]
    pub spec: ProblemSpec,
    pub solution: Solution,
}

impl SolvedSpec {
    pub fn of(problem: &Problem) -> Self {
        Self { spec: problem.spec.clone(), solution: problem.solution() }
    }
}

#[derive(Serialize, Deserialize)]
pub struct Solve {
    #[serde(with = "wire::problem")]
    spec: ProblemSpec,
    /// See [`Problem::unsolved`].
    stops_early: bool,
}

impl Solve {
    async fn problem(&self) -> Option<Problem> {
        if self.stops_early {
            Problem::unsolved(&self.spec).await
        } else {
            Some(Problem::build(&self.spec).await)
        }
    }

    async fn by(self, compute: &Compute) -> Option<Problem> {
        if compute.pool_for(self.work(&())).is_none() {
            return self.problem().await;
        }
        let spec = self.spec.clone();
        Some(Problem::restore(&spec, compute.answer((), self).await?).await)
    }
}

impl Request for Solve {
    const NAME: &'static str = "solve";
    type On = ();
    type Chunk = Solution;

    fn work(&self, (): &()) -> f64 {
        let outline = self.spec.outline();
        // A few Hessians, or on a scan a few passes. Nothing is solved for a network.
        let passes =
            if outline.has_hessian() { 4 + outline.dimension() } else { 20 * usize::from(outline.convex) };
        passes as f64 * outline.pass_work() as f64
    }

    async fn serve(self, (): (), out: Outlet<Solution>) {
        if let Some(problem) = self.problem().await {
            out.send(problem.solution());
        }
    }
}

pub async fn solve(compute: &Compute, spec: &ProblemSpec) -> Problem {
    match (Solve { spec: spec.clone(), stops_early: false }).by(compute).await {
        Some(problem) => problem,
        None => Problem::build(spec).await,
    }
}

pub async fn unsolved(compute: &Compute, spec: &ProblemSpec) -> Option<Problem> {
    if Problem::is_slow_to_solve(spec) {
        Solve { spec: spec.clone(), stops_early: true }.by(compute).await
    } else {
        None
    }
}
