//! Checks that a scenario's values are in range and fit together.

use super::{
    Change, Checked, Constraint, Form, Guide, Lane, Loss, Order, Outline, Pattern, ProblemSpec, Scenario,
    Setting, Table, VERSION, View, limits,
};
use crate::base::number::{grouped, short};
use crate::base::vector::largest;

fn require(holds: bool, complaint: impl FnOnce() -> String) -> Checked {
    if holds { Ok(()) } else { Err(complaint()) }
}

fn check_settings(path: &str, settings: &[Setting]) -> Checked {
    settings.iter().try_for_each(|setting| setting.check(path))
}

fn check_length(field: &str, length: usize, most: u64, things: &str) -> Checked {
    require((1..=most).contains(&(length as u64)), || {
        format!("{field} must have from 1 to {} {things}, not {}.", grouped(most), grouped(length as u64))
    })
}

fn check_numbers(field: impl FnOnce() -> String, numbers: &[f64]) -> Checked {
    match numbers.iter().position(|number| number.is_nan() || number.abs() > limits::MAGNITUDE) {
        None => Ok(()),
        Some(index) => Err(format!(
            "{}[{index}] is {}; numbers must be at most {} in size. Rescale them.",
            field(),
            short(numbers[index]),
            short(limits::MAGNITUDE)
        )),
    }
}

fn check_label(field: &str, text: &str) -> Checked {
    require(text.chars().count() <= limits::LABEL_CHARS, || {
        format!("{field} must have at most {} characters.", limits::LABEL_CHARS)
    })
}

impl Scenario {
    pub fn validate(&self) -> Checked {
        let mut copy = self.clone();
        check_settings("", &copy.settings())?;
        check_settings("problem.", &copy.problem.settings())?;
        check_kind(&self.problem)?;
        let outline = self.problem.outline();
        check_size(&outline)?;
        require(self.step_limit.is_some() || self.passes.is_some(), || {
            "steps is missing. Give steps, or passes, or both.".into()
        })?;
        require(self.steps() <= limits::STEPS, || {
            format!(
                "passes × examples is {}; without steps, the limit is {}.",
                grouped(self.steps()),
                grouped(limits::STEPS)
            )
        })?;
        require(self.start.len() == outline.dimension(), || {
            format!(
                "start must have {} numbers, one for each parameter, not {}.",
                outline.dimension(),
                self.start.len()
            )
        })?;
        check_numbers(|| "start".into(), &self.start)?;
        check_length("lanes", self.lanes.len(), limits::LANES as u64, "lanes")?;
        for (index, lane) in copy.lanes.iter_mut().enumerate() {
            check_lane(&format!("lanes[{index}]."), lane, &outline)?;
        }
        check_view(&self.view, outline.dimension(), self.lanes.len())
    }
}

impl ProblemSpec {
    /// Reads every number of the data, so it is kept apart from the checks that each drag repeats.
    pub fn validate_data(&self) -> Checked {
        match self {
            Self::Mean { values, .. } => {
                check_length("problem.values", values.len(), limits::ROWS, "values")?;
                check_numbers(|| "problem.values".into(), values)
            }
            Self::Classification { loss, .. } => require(*loss != Loss::Squared, || {
                "problem.loss must be logistic, hinge, squared_hinge or softmax.".into()
            }),
            Self::Formula { formula, .. } => super::formula::parse(formula)
                .map(drop)
                .map_err(|complaint| format!("problem.formula: {complaint}")),
            Self::Table(table) => check_table(table),
            Self::StreamingRegression { variances, truth, .. } => check_stream(variances, truth),
            Self::Tomography { image: Some(image), .. } => check_numbers(|| "problem.image".into(), image),
            _ => Ok(()),
        }
    }
}

fn check_stream(variances: &[f64], truth: &[f64]) -> Checked {
    check_length("problem.truth", truth.len(), limits::COLUMNS, "numbers")?;
    check_numbers(|| "problem.truth".into(), truth)?;
    require(variances.len() == truth.len(), || {
        format!("problem.variances must have {} numbers, as truth has, not {}.", truth.len(), variances.len())
    })?;
    match variances.iter().position(|variance| !(1e-12..=1e12).contains(variance)) {
        None => Ok(()),
        Some(at) => {
            Err(format!("problem.variances[{at}] must be from 10⁻¹² to 10¹², not {}.", short(variances[at])))
        }
    }
}

/// `reach` is the size of the largest feature.
fn check_powers(reach: f64, degree: u64) -> Checked {
    require(libm::pow(reach, degree.min(limits::DEGREE) as f64) <= limits::MAGNITUDE, || {
        let (reach, limit) = (short(reach), short(limits::MAGNITUDE));
        format!(
            "problem.degree: features of size {reach} would have powers above {limit}. Lower it, or rescale them."
        )
    })
}

/// What the settings' own ranges do not say.
fn check_kind(problem: &ProblemSpec) -> Checked {
    let rows = problem.linear_outline();
    rows.regulariser.constraint.map_or(Ok(()), Constraint::validate)?;
    require(rows.degree == 1 || rows.width <= limits::UNKNOWNS, || {
        format!(
            "problem.degree: {} features have more than {} monomials up to degree {}, which is the limit.",
            rows.features,
            limits::UNKNOWNS,
            rows.degree
        )
    })?;
    if let Some((hidden @ [_, ..], _)) = problem.network() {
        require(rows.regulariser.constraint.is_none(), || {
            "problem.constraint is for convex problems, and a network is not one.".into()
        })?;
        require(hidden.len() <= limits::LAYERS, || {
            format!("problem.hidden must have at most {} layers.", limits::LAYERS)
        })?;
        require(rows.loss != Some(Loss::Softmax), || {
            "problem.hidden: a network has one output, so it cannot have the softmax loss.".into()
        })?;
        require(!rows.intercept, || {
            "problem.intercept must be false in a network, whose units have biases of their own.".into()
        })?;
    }
    if let ProblemSpec::Classification { overlap, degree, .. } = *problem {
        // No normal draw is above 9 in size.
        check_powers(2.0 + 9.0 * overlap, degree)?;
    }
    match *problem {
        ProblemSpec::Classification { loss: Loss::Softmax, shape, .. } => {
            require(shape == Pattern::Blobs, || {
                "problem.shape must be blobs for softmax: the others have two classes.".into()
            })
        }
        ProblemSpec::Digits { digits: [first, second], .. } => {
            require(first != second && first.max(second) <= 9, || {
                "problem.digits must be two different digits from 0 to 9.".into()
            })
        }
        ProblemSpec::Tomography { image: Some(ref image), .. } => require(image.len() == rows.width, || {
            format!(
                "problem.image must have {} numbers, one for each pixel, not {}.",
                rows.width,
                image.len()
            )
        }),
        _ => Ok(()),
    }
}

fn check_size(outline: &Outline) -> Checked {
    if let Form::Network { weights } = outline.form {
        let (count, limit) = (grouped(weights as u64), grouped(limits::WEIGHTS as u64));
        require(weights <= limits::WEIGHTS, || {
            format!("problem.hidden: the network has {count} weights; the limit is {limit}.")
        })?;
        return require(outline.cells() as u64 <= limits::CELLS, || {
            format!(
                "problem: rows × weights is {}; the limit is {}.",
                grouped(outline.cells() as u64),
                grouped(limits::CELLS)
            )
        });
    }
    require(outline.is_scan() || outline.dimension() <= limits::UNKNOWNS, || {
        format!("problem: columns × classes is {}; the limit is {}.", outline.dimension(), limits::UNKNOWNS)
    })?;
    require(outline.cells() as u64 <= limits::CELLS, || {
        let cells = grouped(outline.cells() as u64);
        let limit = grouped(limits::CELLS);
        format!("problem: rows × columns × classes is {cells}; the limit is {limit}.")
    })
}

fn check_table(table: &Table) -> Checked {
    let count = table.rows.len();
    let columns = table.columns();
    check_length("problem.rows", count, limits::ROWS, "rows")?;
    check_length("problem.rows[0]", columns, limits::COLUMNS, "columns")?;
    let least = 1.0 / limits::MAGNITUDE;
    let mut column_sizes = vec![0.0; columns];
    for (index, row) in table.rows.iter().enumerate() {
        require(row.len() == columns, || {
            format!(
                "problem.rows[{index}] must have {columns} numbers like the first row, not {}.",
                row.len()
            )
        })?;
        check_numbers(|| format!("problem.rows[{index}]"), row)?;
        for (size, entry) in column_sizes.iter_mut().zip(row).filter(|(size, _)| **size < least) {
            *size = entry.abs().max(*size);
        }
    }
    if let Some(column) = column_sizes.iter().position(|&size| size > 0.0 && size < least) {
        return Err(format!(
            "problem.rows: every number in column {column} is below {} in size. Rescale it.",
            short(least)
        ));
    }
    if table.degree > 1 {
        check_powers(largest(table.rows.iter().flatten().map(|entry| entry.abs())), table.degree)?;
    }
    let is_scaling = |&[center, spread]: &[f64; 2]| center.is_finite() && spread > 0.0 && spread.is_finite();
    require(
        table.scaling.is_empty() || table.scaling.len() == columns && table.scaling.iter().all(is_scaling),
        || format!("problem.scaling must have {columns} pairs, each a centre and a spread above 0."),
    )?;
    require(table.targets.len() == count, || {
        format!("problem.targets must have {count} numbers, one for each row, not {}.", table.targets.len())
    })?;
    check_numbers(|| "problem.targets".into(), &table.targets)?;
    let (is_label, labels): (fn(f64) -> bool, _) = match table.loss {
        Loss::Squared => (|_| true, ""),
        Loss::Softmax => (
            |label| label.fract() == 0.0 && (0.0..limits::CLASSES as f64).contains(&label),
            "a class from 0 to 19 (the limit is 20 classes)",
        ),
        _ => (|label| label.abs() == 1.0, "1 or -1"),
    };
    if let Some(index) = table.targets.iter().position(|&target| !is_label(target)) {
        return Err(format!(
            "problem.targets[{index}] must be {labels} for this loss, not {}.",
            short(table.targets[index])
        ));
    }
    require(table.names.is_empty() || table.names.len() == columns + 1, || {
        format!("problem.names must have {} names: one for each column, then the target's.", columns + 1)
    })?;
    require(table.classes.len() <= limits::CLASSES, || {
        format!("problem.classes must have at most {} names.", limits::CLASSES)
    })?;
    table.names.iter().try_for_each(|name| check_label("problem.names", name))?;
    table.classes.iter().try_for_each(|name| check_label("problem.classes", name))
}

fn check_lane(path: &str, lane: &mut Lane, outline: &Outline) -> Checked {
    check_label(&format!("{path}label"), &lane.label)?;
    check_settings(&format!("{path}method."), &lane.method.settings())?;
    check_settings(&format!("{path}step."), &lane.step.settings())?;
    check_settings(path, &lane.settings(outline.dimension()))?;
    check_changes(path, &mut lane.changes)?;
    let Order::Listed { indices } = &lane.order else { return Ok(()) };
    check_length(&format!("{path}order.indices"), indices.len(), limits::ROWS, "indices")?;
    match indices.iter().position(|&index| index as usize >= outline.rows) {
        None => Ok(()),
        Some(at) => Err(format!(
            "{path}order.indices[{at}] must be an example from 0 to {}, not {}.",
            outline.rows - 1,
            indices[at]
        )),
    }
}

fn check_changes(path: &str, changes: &mut [Change]) -> Checked {
    require(changes.len() <= limits::CHANGES, || {
        format!("{path}changes must have at most {} entries.", limits::CHANGES)
    })?;
    let mut earlier = None;
    for (index, change) in changes.iter_mut().enumerate() {
        let path = format!("{path}changes[{index}].");
        check_settings(&path, &change.settings())?;
        require(earlier < Some(change.at), || format!("{path}at must be later than the change before it."))?;
        earlier = Some(change.at);
    }
    Ok(())
}

fn check_view(view: &View, dimension: usize, lanes: usize) -> Checked {
    if let Some(window) = view.window {
        check_numbers(|| "view.window.center".into(), &window.center)?;
        require((1e-60..=1e60).contains(&window.radius), || {
            "view.window.radius must be from 10⁻⁶⁰ to 10⁶⁰.".into()
        })?;
    }
    require(view.slice.is_none_or(|[a, b]| a != b && a.max(b) < dimension), || {
        format!("view.slice must name two different parameters from 0 to {}.", dimension - 1)
    })?;
    require(view.epsilon.is_none_or(|epsilon| epsilon > 0.0 && epsilon.is_finite()), || {
        "view.epsilon must be a finite number above 0, or left out.".into()
    })?;
    require(view.chord_end.is_none_or(|end| end.abs() <= limits::MAGNITUDE), || {
        format!("view.chord_end must be at most {} in size.", short(limits::MAGNITUDE))
    })?;
    require(view.guides.len() <= Guide::ALL.len(), || {
        format!("view.guides must have at most {} names.", Guide::ALL.len())
    })?;
    let is_span = |[low, high]: [f64; 2]| low < high && low.abs().max(high.abs()) <= 1e300;
    require(view.range.is_none_or(|range| is_span(range.time) && is_span(range.value)), || {
        "view.range must have a time and a value that each go from a number to a larger one, of at most 10³⁰⁰ in size.".into()
    })?;
    let (lowest, highest) = View::ELEVATIONS;
    require(
        view.turn.is_none_or(|[around, above]| around.abs() <= 360.0 && (lowest..=highest).contains(&above)),
        || format!("view.turn must have an angle from −360 to 360, and one from {lowest} to {highest}."),
    )?;
    require(view.pins.len() <= limits::PINS, || {
        format!("view.pins must have at most {} scenarios.", limits::PINS)
    })?;
    require(view.pins.iter().all(|pin| pin.0.version == VERSION && pin.0.view.pins.is_empty()), || {
        format!("view.pins must have scenarios of version {VERSION}, with no pins of their own.")
    })?;
    require(view.focus < lanes, || format!("view.focus must be a method from 0 to {}.", lanes - 1))
}
