//! Checking answers, by running each step's own experiment away from the screen.

use super::history::Snapshot;
use super::offscreen::Offscreen;
use super::readings::value_in;
use super::{Action, Group, Lab, Notice, Place, exercise};
use crate::admit::admit;
use crate::base::pace;
use crate::lesson::{Answer, Expression, Goal, Kind, Part, Progress, Sketch, Step, Trend, Verdict};
use crate::method::as_typed;
use crate::plot::{Style, leading_shape};
use crate::scenario::{Lane, Scenario, StepRule};
use std::rc::Rc;

/// A goal is judged by the median over the seeds from 1 to this.
pub const SEEDS: u32 = 9;
const STYLE: Style = Style { is_dark: false, scale: 1.0 };

pub struct Marking {
    place: Place,
    answer: Answer,
    work: pace::Task<'static, Verdict>,
}

/// A file of progress that is being looked at, and is not the learner's own.
pub struct Review {
    pub source: String,
    pub progress: Progress,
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
        (Some(Kind::Code(task)), Answer::Code(code)) => exercise::verdict(task, code).await,
        _ => wrong,
    }
}

/// What an estimate is compared with: its value at the end of the run.
pub async fn true_value(scenario: &Rc<Scenario>, value: &Expression) -> Option<f64> {
    Offscreen::compute(scenario, &[]).await.with_scene(STYLE, |scene| value_in(scene, value)).flatten()
}

async fn true_trend(scenario: &Rc<Scenario>, lane: usize) -> Option<Trend> {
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
pub(super) fn with_free_settings(step: &Step, lanes: &[Lane]) -> Option<Scenario> {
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

impl Lab {
    pub(super) fn mark(&mut self, place: Place, answer: Answer) {
        if !self.marking.iter().any(|marking| marking.place.is_same(&place) && marking.answer == answer) {
            let (asked, given) = (place.clone(), answer.clone());
            let work = pace::Task::new(async move { verdict(asked.current(), &given).await });
            self.marking.push(Marking { place, answer, work });
        }
    }

    pub(super) fn open_review(&mut self, source: String, mut progress: Progress) {
        progress.forget_verdicts();
        self.screen.say(progress.unread_remark());
        self.review = Some(Review { source, progress });
        self.screen.dialog = Some(super::Dialog::Lessons);
        self.mark_what_is_unmarked();
    }

    pub(super) fn propose_adoption(&mut self) {
        let Some(review) = self.review.as_ref().filter(|_| self.progress.has_answers()) else {
            return self.adopt_review();
        };
        let gains = self.progress.gains_from(&review.progress);
        let answers =
            gains.iter().filter(|(.., record)| record.as_ref().is_some_and(|new| new.answer.is_some()));
        let is_answered =
            |lesson, step| self.progress.record(lesson, step).is_some_and(|own| own.answer.is_some());
        let replaced = answers.clone().filter(|(lesson, step, _)| is_answered(lesson, step)).count();
        let text = format!(
            "You have answers of your own. This would put {} of the file's into your progress, and so replace {replaced} of yours.",
            answers.count()
        );
        let offers =
            vec![("Merge them".into(), Action::AdoptReview), ("Keep mine".into(), Action::Notify(None))];
        self.screen.notice = Some(Notice { text, offers });
    }

    pub(super) fn adopt_review(&mut self) {
        let Some(Review { source, progress: theirs }) = self.review.take() else { return };
        let own = Rc::make_mut(&mut self.progress);
        let records = own.swap(own.gains_from(&theirs));
        own.last = theirs.last.or(own.last.take());
        self.history.push(Snapshot { records, ..self.snapshot() });
        self.screen.notice =
            Some(Notice::undoable(format!("The answers in {source} are now in your progress.")));
    }

    /// Answers to a lesson that is not here wait until it is opened.
    pub(super) fn mark_what_is_unmarked(&mut self) {
        let mut due = vec![];
        for progress in self.review.iter().map(|review| &review.progress).chain([&*self.progress]) {
            for (key, steps) in &progress.progress {
                for (name, record) in steps.iter().filter(|(_, record)| record.verdict.is_none()) {
                    let Some(answer) = &record.answer else { continue };
                    let place = self
                        .lesson_by_key(key)
                        .and_then(|lesson| Place::at(lesson.clone(), lesson.step_named(name)?));
                    due.extend(place.map(|place| (place, answer.clone())));
                }
            }
        }
        for (place, answer) in due {
            self.mark(place, answer);
        }
    }

    /// Gives the latest answer one slice of work, and files its verdict if that settles it.
    pub(super) fn resume_marking(&mut self) {
        let Some(verdict) = self.marking.last_mut().and_then(|marking| marking.work.resume()) else { return };
        let Some(Marking { place, answer, .. }) = self.marking.pop() else { return };
        let (key, name, answer) = (place.lesson.key(), &place.current().name, Some(answer));
        if self.place.as_ref().is_some_and(|open| open.is_same(&place)) && self.attempt.answer == answer {
            self.attempt.verdict = Some(verdict.clone());
            self.attempt.is_revealed |= verdict.is_right;
        }
        let is_due =
            |progress: &Progress| progress.record(&key, name).is_some_and(|record| record.answer == answer);
        if is_due(&self.progress) {
            Rc::make_mut(&mut self.progress).record_mut(&key, name).verdict = Some(verdict.clone());
        }
        if let Some(review) = self.review.as_mut().filter(|review| is_due(&review.progress)) {
            review.progress.record_mut(&key, name).verdict = Some(verdict);
        }
    }
}
