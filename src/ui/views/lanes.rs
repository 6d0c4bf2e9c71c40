//! What several views say alike of the lanes.

use crate::lab::Lab;
use crate::plot::plotted_quantity;
use crate::scenario::Quantity;

pub fn plotted(lab: &Lab) -> Quantity {
    let wanted = lab.scenario().view.quantity;
    lab.engine.shown().map_or(wanted, |shown| plotted_quantity(wanted, &shown.problem))
}

/// Styles are set as a property, which a content security policy allows where it forbids the attribute.
pub fn lane_color(lab: &Lab, lane: usize) -> String {
    format!("--lane:{}", lab.style().lane(lane).css())
}
