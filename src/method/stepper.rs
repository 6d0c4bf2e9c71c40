//! The inner loops, compiled once for each method so that its step can be inlined.

use super::oracle::{Context, Needs, Oracle, RunState};
use super::{Detail, Method, Taken};
use crate::problem::{FiniteSum, PlaneRows, Rows};
use std::any::Any;
use std::ops::Range;

/// Runs that take turns step by step, so that the processor overlaps their arithmetic.
pub const GROUP: usize = 4;

/// Consecutive steps with the same parameters, which every run shares.
pub struct Beat {
    pub first_step: u64,
    pub steps: usize,
    pub alpha: f64,
    /// The new iterate's share in the running average.
    pub share: f64,
}

/// Some of a swarm's runs, and the steps that they are to take.
pub struct Stretch<'a> {
    pub context: &'a Context<'a>,
    pub beats: &'a [Beat],
    pub runs: Range<usize>,
    pub states: &'a mut [RunState],
    pub x: &'a mut [f64],
    pub averages: &'a mut [f64],
}

/// The memories of all runs.
pub trait Stepper: Any {
    /// Returns false if it paused after a slice of work. It must then be given the same stretch again.
    fn advance(&mut self, stretch: Stretch) -> bool;
    fn duplicate(&self) -> Box<dyn Stepper>;
    fn explain(&self, before: &dyn Stepper, step: &Taken) -> Vec<Detail>;
    fn table(&self) -> &[f64];
}

pub(super) fn copies(method: impl Method, runs: usize) -> Box<dyn Stepper> {
    Box::new(vec![method; runs])
}

impl<M: Method> Stepper for Vec<M> {
    fn advance(&mut self, stretch: Stretch) -> bool {
        let Stretch { context, beats, runs, states, x, averages } = stretch;
        let methods = &mut self[runs];
        let dimension = x.len() / methods.len();
        if M::ON_ROW.is_some()
            && averages.is_empty()
            && context.regulariser.is_zero()
            && let Some(rows) = <dyn Rows>::of(context.problem)
            && let Some(plane) = rows.in_plane()
        {
            let (state_groups, lone_states) = states.as_chunks_mut();
            let (point_groups, lone_points) = x.as_chunks_mut().0.as_chunks_mut();
            for (states, points) in state_groups.iter_mut().zip(point_groups) {
                advance_group::<M>(rows, plane, beats, states, points);
            }
            for (state, point) in lone_states.iter_mut().zip(lone_points) {
                advance_alone::<M>(rows, plane, beats, state, point);
            }
            return true;
        }
        // Admission refuses a lane whose method needs more than the problem has.
        let Some(source) = M::Needs::of(context.problem) else {
            x.fill(f64::NAN);
            return true;
        };
        for first in (0..methods.len()).step_by(GROUP) {
            for beat in beats {
                for k in beat.first_step..beat.first_step + beat.steps as u64 {
                    for run in first..methods.len().min(first + GROUP) {
                        let x = &mut x[run * dimension..][..dimension];
                        let mut oracle = Oracle::new(context, source, &mut states[run], k);
                        methods[run].step(x, beat.alpha, &mut oracle);
                        if !averages.is_empty() {
                            take_in(&mut averages[run * dimension..][..dimension], x, beat.share);
                        }
                    }
                }
            }
        }
        true
    }

    fn duplicate(&self) -> Box<dyn Stepper> {
        Box::new(self.clone())
    }

    fn explain(&self, before: &dyn Stepper, step: &Taken) -> Vec<Detail> {
        let before = (before as &dyn Any).downcast_ref::<Self>();
        before.map_or(vec![], |before| self[0].explain(&before[0], step))
    }

    fn table(&self) -> &[f64] {
        self[0].table()
    }
}

#[inline(never)]
pub(super) fn take_in(average: &mut [f64], x: &[f64], share: f64) {
    for (mean, x) in average.iter_mut().zip(x) {
        *mean = if share == 1.0 { *x } else { *mean + share * (x - *mean) };
    }
}

/// Applies the method's row rule to whole blocks of indices, with a group's iterates held in registers.
#[inline(never)]
fn advance_group<M: Method>(
    sum: &dyn FiniteSum,
    plane: PlaneRows,
    beats: &[Beat],
    states: &mut [RunState; GROUP],
    points: &mut [[f64; 2]; GROUP],
) {
    let Some(rule) = M::ON_ROW else { return };
    let [p, q, r, s] = states;
    let [mut a, mut b, mut c, mut d] = *points;
    for &Beat { mut steps, alpha, .. } in beats {
        while steps > 0 {
            // The runs of a group are at the same place in their blocks.
            let p = p.draw_block(sum, steps);
            let q = q.draw_block(sum, steps);
            let r = r.draw_block(sum, steps);
            let s = s.draw_block(sum, steps);
            steps -= p.len();
            for (((&i, &j), &k), &l) in p.iter().zip(q).zip(r).zip(s) {
                rule(&mut a, alpha, plane.row(i));
                rule(&mut b, alpha, plane.row(j));
                rule(&mut c, alpha, plane.row(k));
                rule(&mut d, alpha, plane.row(l));
            }
        }
    }
    *points = [a, b, c, d];
}

/// The same for a run that is in no group.
#[inline(never)]
fn advance_alone<M: Method>(
    sum: &dyn FiniteSum,
    plane: PlaneRows,
    beats: &[Beat],
    state: &mut RunState,
    point: &mut [f64; 2],
) {
    let Some(rule) = M::ON_ROW else { return };
    let mut x = *point;
    for &Beat { mut steps, alpha, .. } in beats {
        while steps > 0 {
            let block = state.draw_block(sum, steps);
            steps -= block.len();
            for &i in block {
                rule(&mut x, alpha, plane.row(i));
            }
        }
    }
    *point = x;
}
