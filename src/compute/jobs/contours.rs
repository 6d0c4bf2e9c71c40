//! The level sets under a trajectory plot.

use crate::compute::{Outlet, Request};
use crate::plot::{Contours, Frame, Plane, Span, contour_work, trace_contours};
use crate::problem::Problem;
use serde::{Deserialize, Serialize};
use std::rc::Rc;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct TraceContours {
    plane: Plane,
    x: Span,
    y: Span,
}

impl TraceContours {
    /// It holds only what decides the contours, so that moving the start within the plane does not renew them.
    pub fn new(plane: &Plane, frame: Frame) -> Self {
        let mut plane = Plane { optimum: None, ..plane.clone() };
        plane.axes.iter().for_each(|&axis| plane.anchor[axis] = 0.0);
        Self { plane, x: frame.x, y: frame.y }
    }
}

impl Request for TraceContours {
    const NAME: &'static str = "contours";
    type On = Rc<Problem>;
    type Chunk = Contours;

    fn work(&self, problem: &Rc<Problem>) -> f64 {
        contour_work(problem)
    }

    async fn serve(self, problem: Rc<Problem>, out: Outlet<Contours>) {
        out.send(trace_contours(&problem, &self.plane, self.x, self.y).await);
    }
}
