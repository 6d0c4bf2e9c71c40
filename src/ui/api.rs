//! `window.descentLab`.

use super::Shell;
use super::arguments::read_scenario;
use super::backend::in_turns;
use super::browser::window;
use crate::catalog::lane_names;
use crate::compute::{Compute, jobs};
use crate::lab::{Action, Experimenting, Place};
use crate::lesson::{Step, built_in};
use crate::problem::Problem;
use crate::scenario::Scenario;
use crate::service::{WritePython, report};
use gloo_timers::future::TimeoutFuture;
use js_sys::{Object, Promise, Reflect};
use serde::Serialize;
use serde_json::json;
use serde_wasm_bindgen::Serializer;
use std::cell::RefCell;
use std::rc::Rc;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::future_to_promise;

type Answer = Result<JsValue, JsValue>;
type LastProblem = Rc<RefCell<Option<Rc<Problem>>>>;
type Call = Box<dyn Fn(JsValue) -> Answer>;

pub fn install(shell: Shell) {
    let last_problem = LastProblem::default();
    let shared = last_problem.clone();
    let calls: [(&str, Call); 5] = [
        (
            "python",
            Box::new(move |scenario| {
                Ok(future_to_promise(python(shell.compute(), read_scenario(&scenario)?, shared.clone()))
                    .into())
            }),
        ),
        (
            "run",
            Box::new(move |scenario| {
                Ok(future_to_promise(run(
                    shell.compute(),
                    read_scenario(&scenario)?,
                    Rc::clone(&last_problem),
                ))
                .into())
            }),
        ),
        ("load", Box::new(move |scenario| Ok(load(shell, read_scenario(&scenario)?).into()))),
        ("scenario", Box::new(move |_| plain(&shell.lab().scenario().to_json()))),
        ("lessons", Box::new(|_| plain(&lessons()))),
    ];
    let api = Object::new();
    for (name, call) in calls {
        Reflect::set(&api, &name.into(), &Closure::wrap(call).into_js_value()).ok();
    }
    Reflect::set(&window(), &"descentLab".into(), &api).ok();
}

fn lessons() -> Vec<serde_json::Value> {
    let mut lessons = vec![];
    for entry in built_in() {
        let step = |(index, step): (usize, &Step)| {
            let fragment =
                Place { lesson: entry.lesson().clone(), step: index }.fragment().unwrap_or_default();
            let theorems: Vec<String> =
                step.theorems.iter().map(|each| format!("#theorem={}", each.name)).collect();
            json!({ "address": format!("#{fragment}"), "theorems": theorems, "exercises": step.exercises.len(), "task": step.task.as_ref().and_then(|task| task.name()) })
        };
        let steps: Vec<_> = entry.lesson().steps.iter().enumerate().map(step).collect();
        lessons.push(json!({ "name": entry.name, "title": entry.lesson().title.text(), "steps": steps }));
    }
    lessons
}

fn plain(value: &impl Serialize) -> Answer {
    Ok(value.serialize(&Serializer::json_compatible())?)
}

/// Resolves once the plots show the scenario, or after a second if it is still being solved.
fn load(shell: Shell, scenario: Scenario) -> Promise {
    shell.dispatch(Action::Experiment(Experimenting::Load(Rc::new(scenario))));
    future_to_promise(async move {
        for _ in 0..20 {
            TimeoutFuture::new(50).await;
            if shell.lab().is_current() {
                break;
            }
        }
        Ok(JsValue::UNDEFINED)
    })
}

/// As on the screen, a problem is solved once for all the runs on it.
async fn solved(compute: &Compute, scenario: &Scenario, last_problem: LastProblem) -> Rc<Problem> {
    let known = last_problem.borrow().clone().filter(|problem| problem.spec.is_same(&scenario.problem));
    let problem = match known {
        Some(problem) => problem,
        None => Rc::new(in_turns(jobs::solve(compute, &scenario.problem)).await),
    };
    last_problem.replace(Some(problem.clone()));
    problem
}

async fn run(compute: Compute, scenario: Scenario, last_problem: LastProblem) -> Answer {
    let problem = solved(&compute, &scenario, last_problem).await;
    plain(&in_turns(report(&compute, &scenario, &problem)).await)
}

async fn python(compute: Compute, scenario: Scenario, last_problem: LastProblem) -> Answer {
    let problem = solved(&compute, &scenario, last_problem).await;
    let names = lane_names(&scenario, problem.constants.smoothness);
    let script = in_turns(compute.answer(problem, WritePython { scenario: Rc::new(scenario), names })).await;
    let script = script.unwrap_or(Err("The script could not be written.".into()));
    script.map(JsValue::from).map_err(|complaint| js_sys::Error::new(&complaint).into())
}
