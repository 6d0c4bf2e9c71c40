//! Having answers checked, and looking at a file of progress.

use super::Place;
use crate::compute::{Poll, Stream};
use crate::lab::history::Snapshot;
use crate::lab::{Action, Lab, Notice, Studying};
use crate::lesson::{Answer, Progress, Verdict};
use crate::results::Turn;
use crate::service::Mark;
use std::rc::Rc;

/// Answers that are checked at one time. The rest wait, the latest first.
const AT_ONCE: usize = 4;

pub struct Marking {
    place: Place,
    answer: Answer,
    work: Stream<Verdict>,
}

/// A file of progress that is being looked at, and is not the learner's own.
pub struct Review {
    pub source: String,
    pub progress: Progress,
}

impl Lab {
    pub(in crate::lab) fn mark(&mut self, place: Place, answer: Answer) {
        if !self
            .course
            .marking
            .iter()
            .any(|marking| marking.place.is_same(&place) && marking.answer == answer)
        {
            let request = Mark { lesson: place.lesson.clone(), step: place.step, answer: answer.clone() };
            let compute = self.engine.compute.clone();
            let work = Stream::once(async move {
                compute.answer((), request).await.map(|marked| marked.0).unwrap_or_default()
            });
            self.course.marking.push(Marking { place, answer, work });
        }
    }

    pub(in crate::lab) fn open_review(&mut self, source: String, mut progress: Progress) {
        progress.forget_verdicts();
        self.screen.say(progress.unread_remark());
        self.course.review = Some(Review { source, progress });
        self.screen.open.dialog = Some(crate::lab::Dialog::Lessons);
        self.mark_what_is_unmarked();
    }

    pub(in crate::lab) fn propose_adoption(&mut self) {
        let Some(review) = self.course.review.as_ref().filter(|_| self.course.progress.has_answers()) else {
            return self.adopt_review();
        };
        let gains = self.course.progress.gains_from(&review.progress);
        let answers =
            gains.iter().filter(|(.., record)| record.as_ref().is_some_and(|new| new.answer.is_some()));
        let is_answered =
            |lesson, step| self.course.progress.record(lesson, step).is_some_and(|own| own.answer.is_some());
        let replaced = answers.clone().filter(|(lesson, step, _)| is_answered(lesson, step)).count();
        let text = format!(
            "You have answers of your own. This would put {} of the file's into your progress, and so replace {replaced} of yours.",
            answers.count()
        );
        let offers = vec![
            ("Merge them".into(), Action::Course(Studying::AdoptReview)),
            ("Keep mine".into(), Action::Notify(None)),
        ];
        self.screen.notice = Some(Notice { text, offers });
    }

    pub(in crate::lab) fn adopt_review(&mut self) {
        let Some(Review { source, progress: theirs }) = self.course.review.take() else { return };
        let own = Rc::make_mut(&mut self.course.progress);
        let records = own.swap(own.gains_from(&theirs));
        own.last = theirs.last.or(own.last.take());
        self.history.push(Snapshot { records, ..self.snapshot() });
        self.screen.notice =
            Some(Notice::undoable(format!("The answers in {source} are now in your progress.")));
    }

    /// Answers to a lesson that is not here wait until it is opened.
    pub(in crate::lab) fn mark_what_is_unmarked(&mut self) {
        let mut due = vec![];
        for progress in
            self.course.review.iter().map(|review| &review.progress).chain([&*self.course.progress])
        {
            for (key, steps) in &progress.progress {
                for (name, record) in steps.iter().filter(|(_, record)| record.verdict.is_none()) {
                    let Some(answer) = &record.answer else { continue };
                    let place = self.lesson_by_key(key).and_then(|lesson| {
                        Place::at(lesson.clone(), lesson.steps.iter().position(|step| step.record == *name)?)
                    });
                    due.extend(place.map(|place| (place, answer.clone())));
                }
            }
        }
        for (place, answer) in due {
            self.mark(place, answer);
        }
    }

    /// Gives one slice of work to the latest answer that can use it.
    pub(in crate::lab) fn resume_marking(&mut self) -> Turn {
        for place in (0..self.course.marking.len()).rev().take(AT_ONCE) {
            match self.course.marking[place].work.poll() {
                Poll::Chunk(verdict) => {
                    let marking = self.course.marking.remove(place);
                    self.file_verdict(marking, verdict);
                    return Turn::Finished;
                }
                Poll::Working => return Turn::Worked,
                Poll::Waiting | Poll::Done => {}
            }
        }
        Turn::Waiting
    }

    fn file_verdict(&mut self, Marking { place, answer, .. }: Marking, verdict: Verdict) {
        let (key, name, answer) = (place.lesson.key(), &place.current().record, Some(answer));
        if self.course.place.as_ref().is_some_and(|open| open.is_same(&place))
            && self.course.attempt.answer == answer
        {
            self.course.attempt.verdict = Some(verdict.clone());
            self.course.attempt.is_revealed |= verdict.is_right;
        }
        let is_due =
            |progress: &Progress| progress.record(&key, name).is_some_and(|record| record.answer == answer);
        if is_due(&self.course.progress) {
            Rc::make_mut(&mut self.course.progress).record_mut(&key, name).verdict = Some(verdict.clone());
        }
        if let Some(review) = self.course.review.as_mut().filter(|review| is_due(&review.progress)) {
            review.progress.record_mut(&key, name).verdict = Some(verdict);
        }
    }
}
