//! The inner loops, compiled once for each method so that its step can be inlined.

use super::oracle::{Context, Oracle, RunState};
use super::{Detail, Method, Taken};
use crate::problem::Model;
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
    fn advance(&mut self, stretch: Stretch);
    fn duplicate(&self) -> Box<dyn Stepper>;
    fn explain(&self, before: &dyn Stepper, step: &Taken) -> Vec<Detail>;
}

pub(super) fn copies(method: impl Method, runs: usize) -> Box<dyn Stepper> {
    Box::new(vec![method; runs])
}

impl<M: Method> Stepper for Vec<M> {
    fn advance(&mut self, stretch: Stretch) {
        let Stretch { context, beats, runs, states, x, averages } = stretch;
        let (methods, model) = (&mut self[runs], context.model);
        let dimension = x.len() / methods.len();
        if M::ON_ROW.is_some() && dimension == 2 && averages.is_empty() {
            let ((state_groups, lone_states), (point_groups, lone_points)) =
                (states.as_chunks_mut(), x.as_chunks_mut().0.as_chunks_mut());
            for (states, points) in state_groups.iter_mut().zip(point_groups) {
                advance_group::<M>(model, beats, states, points);
            }
            for (state, point) in lone_states.iter_mut().zip(lone_points) {
                advance_alone::<M>(model, beats, state, point);
            }
            return;
        }
        for first in (0..methods.len()).step_by(GROUP) {
            for beat in beats {
                for k in beat.first_step..beat.first_step + beat.steps as u64 {
                    for run in first..methods.len().min(first + GROUP) {
                        let (x, state) = (&mut x[run * dimension..][..dimension], &mut states[run]);
                        methods[run].step(x, beat.alpha, &mut Oracle { context, model, state, k });
                        if !averages.is_empty() {
                            take_in(&mut averages[run * dimension..][..dimension], x, beat.share);
                        }
                    }
                }
            }
        }
    }

    fn duplicate(&self) -> Box<dyn Stepper> {
        Box::new(self.clone())
    }

    fn explain(&self, before: &dyn Stepper, step: &Taken) -> Vec<Detail> {
        let before = (before as &dyn Any).downcast_ref::<Self>();
        before.map_or(vec![], |before| self[0].explain(&before[0], step))
    }
}

#[inline(never)]
fn take_in(average: &mut [f64], x: &[f64], share: f64) {
    for (mean, x) in average.iter_mut().zip(x) {
        *mean = if share == 1.0 { *x } else { *mean + share * (x - *mean) };
    }
}

/// Applies the method's row rule to whole blocks of indices, with a group's iterates held in registers.
#[inline(never)]
fn advance_group<M: Method>(
    model: &Model,
    beats: &[Beat],
    states: &mut [RunState; GROUP],
    points: &mut [[f64; 2]; GROUP],
) {
    let (Some(rule), (rows, facts)) = (M::ON_ROW, model.rows_in_plane()) else { return };
    let ([p, q, r, s], [mut a, mut b, mut c, mut d]) = (states, *points);
    for &Beat { mut steps, alpha, .. } in beats {
        while steps > 0 {
            // The runs of a group are at the same place in their blocks.
            let (p, q) = (p.draw_block(model, steps), q.draw_block(model, steps));
            let (r, s) = (r.draw_block(model, steps), s.draw_block(model, steps));
            steps -= p.len();
            for (((&i, &j), &k), &l) in p.iter().zip(q).zip(r).zip(s) {
                rule(&mut a, alpha, &rows[i as usize], facts[i as usize]);
                rule(&mut b, alpha, &rows[j as usize], facts[j as usize]);
                rule(&mut c, alpha, &rows[k as usize], facts[k as usize]);
                rule(&mut d, alpha, &rows[l as usize], facts[l as usize]);
            }
        }
    }
    *points = [a, b, c, d];
}

/// The same for a run that is in no group.
#[inline(never)]
fn advance_alone<M: Method>(model: &Model, beats: &[Beat], state: &mut RunState, point: &mut [f64; 2]) {
    let (Some(rule), (rows, facts)) = (M::ON_ROW, model.rows_in_plane()) else { return };
    let mut x = *point;
    for &Beat { mut steps, alpha, .. } in beats {
        while steps > 0 {
            let block = state.draw_block(model, steps);
            steps -= block.len();
            for &i in block {
                rule(&mut x, alpha, &rows[i as usize], facts[i as usize]);
            }
        }
    }
    *point = x;
}
