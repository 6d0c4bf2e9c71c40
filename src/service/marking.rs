//! Checking an answer, by running its step's own experiment away from the screen.

use super::{LARGE_WORK, code_check};
use crate::admit::admit;
use crate::compute::{Outlet, Request};
use crate::lesson::{Answer, Expression, Goal, Kind, Lesson, Part, Sketch, Step, Trend, Verdict, as_source};
use crate::method::as_typed;
use crate::plot::{Style, leading_shape};
use crate::results::{Offscreen, value_in};
use crate::scenario::{Group, Lane, Scenario, StepRule, wire};
use serde::{Deserialize, Serialize};
use std::rc::Rc;

/// A goal is judged by the median over the seeds from 1 to this.
pub const SEEDS: u32 = 9;
const STYLE: Style = Style { is_dark: false, scale: 1.0 };

#[derive(Serialize, Deserialize)]
pub struct Mark {
    #[serde(with = "as_source")]
    pub lesson: Rc<Lesson>,
    pub step: usize,
    #[serde(with = "wire::json")]
    pub answer: Answer,
}

#[derive(Serialize, Deserialize)]
pub struct Marked(#[serde(with = "wire::json")] pub Verdict);

impl Request for Mark {
    const NAME: &'static str = "mark";
    type On = ();
    type Chunk = Marked;

    fn work(&self, (): &()) -> f64 {
        if let Answer::Choice(_) | Answer::Formula(_) | Answer::Proof(_) = self.answer {
            0.0
        } else {
            LARGE_WORK
        }
    }

    async fn serve(self, (): (), out: Outlet<Marked>) {
        out.send(Marked(verdict(&self.lesson.steps[self.step], &self.answer).await));
    }
}

pub async fn verdict(step: &Step, answer: &Answer) -> Verdict {
    let wrong = Verdict::default();
    match (step.task.as_ref().map(|task| &task.kind), answer) {
        (Some(Kind::Choose(choices)), &Answer::Choice(chosen)) => {
            Verdict { is_right: choices.get(chosen).is_some_and(|choice| choice.is_right), ..wrong }
        }
        (Some(Kind::Estimate { value, tolerance }), &Answer::Estimate(guess)) => {
            let measured = true_value(&step.scenario, value).await;
            Verdict {
                is_right: measured.is_some_and(|truth| tolerance.admits(guess, truth)),
                measured,
                ..wrong
            }
        }
        (Some(&Kind::Sketch { lane }), Answer::Sketch(sketch)) => {
            let trend = true_trend(&step.scenario, lane).await;
            Verdict { is_right: trend.is_some() && trend == sketch.trend(), trend, ..wrong }
        }
        (Some(Kind::Reach { goal, .. }), Answer::Lanes(lanes)) => match with_free_settings(step, lanes) {
            Some(scenario) => reached(goal, scenario).await,
            None => wrong,
        },
        (Some(Kind::Code(task)), Answer::Code(code)) => code_check::verdict(task, code).await,
        (Some(Kind::Formula(task)), Answer::Formula(text)) => {
            let remark = task.check(text).err();
            Verdict { is_right: remark.is_none(), remark, ..wrong }
        }
        (Some(Kind::Prove(task)), Answer::Proof(order)) => {
            Verdict { is_right: task.flaw(order).is_none(), ..wrong }
        }
        _ => wrong,
    }
}

/// What an estimate is compared with: its value at the end of the run.
pub async fn true_value(scenario: &Rc<Scenario>, value: &Expression) -> Option<f64> {
    Offscreen::compute(scenario, &[]).await.with_scene(STYLE, |scene| value_in(scene, value)).flatten()
}

pub async fn true_trend(scenario: &Rc<Scenario>, lane: usize) -> Option<Trend> {
    let shape =
        Offscreen::compute(scenario, &[]).await.with_scene(STYLE, |scene| leading_shape(scene, lane))?;
    let mut sketch = Sketch::default();
    for pair in shape.windows(2) {
        sketch.draw(pair[0], pair[1]);
    }
    // A curve that leaves by the top or the foot goes on along that edge.
    let last = *shape.last()?;
    sketch.draw(last, [1.0, last[1]]);
    sketch.draw(shape[0], shape[0]);
    sketch.trend()
}

/// The step's own scenario, with only what its controls can change taken from `lanes`.
pub fn with_free_settings(step: &Step, lanes: &[Lane]) -> Option<Scenario> {
    let mut scenario = Scenario::clone(&step.scenario);
    let mut answered = Scenario { lanes: lanes.into(), ..scenario.clone() };
    let has = |part| step.controls.contains(&part);
    for (index, lane) in lanes.iter().enumerate().take(step.scenario.lanes.len()) {
        let own = &mut scenario.lanes[index];
        if has(Part::Method) {
            *own = lane.clone();
            continue;
        }
        if has(Part::More) {
            own.step = lane.step.clone();
        }
        let singles_out = |name: &str| step.settings.iter().any(|field| field == name);
        if has(Part::More) || singles_out("changes") {
            own.changes = lane.changes.clone();
        }
        if singles_out("factor") && matches!(lane.step, StepRule::Formula { .. }) {
            own.step = lane.step.with_size(own.step.size());
        }
        if let Some(code) = lane.method.code().filter(|_| has(Part::Code) || has(Part::More)) {
            *own = as_typed(own, code.clone());
        }
        for group in Group::of_lane(index) {
            let given = group.settings(&mut answered);
            for setting in &mut group.settings(&mut scenario) {
                let is_offered = if setting.field == "size" { has(Part::StepSize) } else { has(Part::More) };
                let is_free = is_offered || singles_out(setting.field);
                if let Some(given) = given.iter().find(|given| is_free && given.field == setting.field) {
                    setting.set(given.value()).ok()?;
                }
            }
        }
    }
    admit(&scenario, Some(&step.scenario)).is_ok().then_some(scenario)
}

/// A value that does not exist counts against the goal.
async fn reached(goal: &Goal, mut scenario: Scenario) -> Verdict {
    let worst = if goal.is_upper_limit { f64::INFINITY } else { f64::NEG_INFINITY };
    let (mut measures, mut limits) = (vec![], vec![]);
    scenario.view.sweep = false;
    for seed in 1..=SEEDS {
        let run = Offscreen::compute(&Rc::new(Scenario { seed, ..scenario.clone() }), &[]).await;
        let value = |expression| run.with_scene(STYLE, |scene| value_in(scene, expression)).flatten();
        measures.push(value(&goal.measure).unwrap_or(worst));
        limits.push(value(&goal.limit).unwrap_or(-worst));
    }
    let [measured, limit] = [measures, limits].map(|mut values| {
        values.sort_by(f64::total_cmp);
        values[values.len() / 2]
    });
    let is_right = if goal.is_upper_limit { measured < limit } else { measured > limit };
    let finite = |value: f64| value.is_finite().then_some(value);
    Verdict { is_right, measured: finite(measured), limit: finite(limit), ..Verdict::default() }
}
