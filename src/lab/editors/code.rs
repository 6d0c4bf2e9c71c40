//! Typing a lane's code. Text with a mistake is kept aside, so that the last good run stays on screen.

use crate::admit::check_code;
use crate::base::pace::finish;
use crate::code::{Mistake, Section};
use crate::lab::history::UndoStep;
use crate::lab::{Edit, Lab, Unfolded};
use crate::lesson::{Answer, Kind, Part};
use crate::method::code_form;
use crate::run::Experiment;
use crate::scenario::{Code, MethodSpec};
use serde::{Deserialize, Serialize};
use std::rc::Rc;

/// New code must survive this many steps before it takes a lane's place.
const TRIAL_STEPS: u64 = 2;

#[derive(Clone, Debug)]
pub enum Coding {
    Open(usize),
    Close,
    Type(Section, Rc<str>),
}

/// Text that has not become its lane's code.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Unsettled {
    lane: usize,
    /// The lane's method when it was typed.
    over: MethodSpec,
    code: Code,
    #[serde(skip)]
    mistake: Option<Mistake>,
}

#[derive(Default)]
pub struct CodeEditor {
    /// The lane that the user opened it on.
    pub(in crate::lab) opened: Option<usize>,
    pub(in crate::lab) unsettled: Vec<Unsettled>,
    /// Whether the latest change was typing, which more typing joins as one step of Undo.
    pub(in crate::lab) is_typing: bool,
}

impl CodeEditor {
    pub(in crate::lab) fn forget_unsettled(&mut self) {
        self.unsettled.clear();
    }
}

/// What the editor shows.
pub struct Listing {
    pub lane: usize,
    pub code: Code,
    pub mistake: Option<Mistake>,
    /// Whether the plots show other code than this.
    pub is_unsettled: bool,
}

impl Lab {
    /// The lane whose code a lesson step or an embedding asks to show.
    pub fn lane_with_code_shown(&self) -> Option<usize> {
        if let Some(Kind::Code(code_task)) = self.course.task().map(|task| &task.kind) {
            return Some(code_task.lane());
        }
        let is_asked =
            (self.course.place.is_some() || self.screen.embedded.is_some()) && self.shows(Part::Code);
        let typed = self.scenario.lanes.iter().rposition(|lane| lane.method.code().is_some());
        is_asked.then(|| typed.unwrap_or(self.scenario.view.focus))
    }

    pub fn lane_in_editor(&self) -> Option<usize> {
        self.lane_with_code_shown()
            .or(self.code_editor.opened)
            .filter(|&lane| lane < self.scenario.lanes.len())
    }

    fn unsettled(&self, lane: usize) -> Option<&Unsettled> {
        let method = &self.scenario.lanes.get(lane)?.method;
        self.code_editor
            .unsettled
            .iter()
            .find(|unsettled| unsettled.lane == lane && unsettled.over == *method)
    }

    pub(in crate::lab) fn unsettled_code(&self, lane: usize) -> Option<&Code> {
        self.unsettled(lane).map(|unsettled| &unsettled.code)
    }

    /// A sentence on the first lane whose code is not finished, and so is not what the lane runs.
    pub fn unfinished_code(&self) -> Option<String> {
        let remark = |lane: usize| {
            let is_blank = self
                .engine
                .lanes
                .get(lane)?
                .trace
                .result()
                .mistake
                .as_ref()
                .is_some_and(|each| each.is_blank);
            let fault = match self.unsettled(lane) {
                Some(Unsettled { mistake: Some(mistake), .. }) => {
                    format!("has a mistake at line {}", mistake.line)
                }
                Some(_) => "cannot be run".into(),
                None if is_blank => "still has a blank".into(),
                None => return None,
            };
            Some(format!("The code of method {} {fault}, so what runs is not your finished rule.", lane + 1))
        };
        (0..self.scenario.lanes.len()).find_map(remark)
    }

    /// After a reload. A mistake that shows only when the code runs is found once the problem is solved.
    pub(in crate::lab) fn review_unsettled(&mut self) {
        for place in 0..self.code_editor.unsettled.len() {
            let Unsettled { lane, code, mistake, .. } = &self.code_editor.unsettled[place];
            if mistake.is_none() && *lane < self.scenario.lanes.len() {
                self.code_editor.unsettled[place].mistake = self.first_mistake(*lane, code);
            }
        }
    }

    /// `None` while the first problem is being solved, and for a method that has no code.
    pub fn listing(&self) -> Option<Listing> {
        let lane = self.lane_in_editor()?;
        let spec = &self.scenario.lanes[lane];
        if let Some(Unsettled { code, mistake, .. }) = self.unsettled(lane) {
            return Some(Listing { lane, code: code.clone(), mistake: mistake.clone(), is_unsettled: true });
        }
        let code = match spec.method.code() {
            Some(code) => code.clone(),
            None => code_form(spec, &self.engine.shown()?.problem)?,
        };
        let jobs = self.engine.lanes.get(lane).filter(|_| self.is_current());
        let mistake = jobs
            .and_then(|jobs| jobs.trace.result().mistake.clone().or(jobs.ensemble.result().mistake.clone()));
        Some(Listing { lane, code, mistake, is_unsettled: false })
    }

    pub(in crate::lab) fn code(&mut self, action: Coding) {
        match action {
            Coding::Open(lane) => {
                self.code_editor.opened = Some(lane);
                self.screen.open.dialog = None;
                self.screen.open.enlarged = None;
                self.screen.unfolded.take_if(|strip| matches!(strip, Unfolded::Lane(_)));
            }
            Coding::Close => self.code_editor.opened = None,
            Coding::Type(section, source) => {
                if let Some(listing) =
                    self.listing().filter(|listing| *listing.code.source(section) != source)
                {
                    // What was said of the old text is not true of the new.
                    if let Some(Answer::Code(_)) = self.course.attempt.answer {
                        (self.course.attempt.answer, self.course.attempt.verdict) = (None, None);
                    }
                    let undo_step = UndoStep::joined_if(self.code_editor.is_typing);
                    let code = listing.code.with_source(section, &source);
                    self.code_editor.is_typing |= self.take_code(listing.lane, code, undo_step);
                    self.note_unchecked_code();
                }
            }
        }
    }

    /// Returns whether the lane now runs it.
    pub(in crate::lab) fn take_code(&mut self, lane: usize, code: Code, undo_step: UndoStep) -> bool {
        self.code_editor.unsettled.retain(|unsettled| unsettled.lane != lane);
        let mistake = self.first_mistake(lane, &code);
        let is_taken = mistake.is_none() && self.edit(&Edit::Code(lane, code.clone()), undo_step);
        let over = self.scenario.lanes[lane].method.clone();
        if over.code() != Some(&code) {
            self.code_editor.unsettled.push(Unsettled { lane, over, code, mistake });
        }
        is_taken
    }

    fn first_mistake(&self, lane: usize, code: &Code) -> Option<Mistake> {
        if let Err(mistake) = check_code(code, &self.scenario.problem.outline()) {
            return Some(mistake);
        }
        let problem = self.engine.solved(&self.scenario.problem)?;
        let mut swarm = Experiment::new(&self.scenario, &problem, lane).with_code(code.clone()).swarm(1);
        finish(swarm.advance_to(TRIAL_STEPS));
        swarm.mistake().cloned()
    }

    /// Keeps the editor on its lane, and opens it on a method that was chosen as code.
    pub(in crate::lab) fn follow_with_editor(&mut self, edit: &Edit) {
        let editor = &mut self.code_editor;
        match *edit {
            Edit::Method(lane, _) if self.scenario.lanes[lane].method.code().is_some() => {
                editor.opened = Some(lane)
            }
            Edit::RemoveLane(removed) => {
                let moved = |lane: usize| lane - usize::from(lane > removed);
                editor.opened = editor.opened.filter(|&lane| lane != removed).map(moved);
                editor.unsettled.retain(|unsettled| unsettled.lane != removed);
                for unsettled in &mut editor.unsettled {
                    unsettled.lane = moved(unsettled.lane);
                }
            }
            _ => {}
        }
    }
}
