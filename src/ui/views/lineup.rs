//! While a run waits for a prediction, its empty plot says what will run.

use super::lanes::lane_color;
use crate::base::number::{grouped, short};
use crate::catalog;
use crate::lab::Lab;
use crate::scenario::{Lane, ProblemSpec, StepRule};
use crate::ui::widgets::{slot, swatch, typeset};
use yew::prelude::*;

fn experiment(lab: &Lab) -> String {
    let scenario = lab.scenario();
    let outline = scenario.problem.outline();
    let is_typed = matches!(scenario.problem, ProblemSpec::Formula { .. });
    let mut facts = Vec::from_iter((!is_typed).then(|| catalog::problem_name(&scenario.problem).to_owned()));
    facts.extend(outline.loss.map(|_| format!("$n$ = {}", grouped(outline.rows as u64))));
    facts.push(format!("$d$ = {}", grouped(outline.dimension() as u64)));
    facts.push(match (scenario.passes, scenario.steps()) {
        (Some(passes), _) => format!("{} passes", short(passes)),
        (None, 1) => "1 step".into(),
        (None, steps) => format!("{} steps", grouped(steps)),
    });
    facts.extend((scenario.runs > 1).then(|| format!("{} runs", grouped(scenario.runs))));
    facts.join(" · ")
}

pub fn lineup(lab: &Lab) -> Html {
    let scenario = lab.scenario();
    let (names, captions, outline) =
        (lab.lane_names(), catalog::lane_captions(scenario), scenario.problem.outline());
    let each = |(index, lane): (usize, &Lane)| {
        let is_constant = matches!(lane.step, StepRule::Constant { .. } | StepRule::Backtracking { .. });
        let rule = catalog::update_rule(lane, &outline);
        let is_new =
            scenario.lanes[..index].iter().all(|other| catalog::update_rule(other, &outline) != rule);
        let cuts = lane
            .changes
            .iter()
            .map(|change| format!("; {} from step {}", short(change.size), grouped(change.at)));
        let (name, caption) = (&names[index], &captions[index]);
        let (name, caption) =
            if caption.contains(name.as_str()) { (&**caption, "") } else { (&**name, &**caption) };
        html! {
            <li ~style={lane_color(lab, index)}>
                <strong>{ swatch(index) }{ name }</strong>
                <span>{ caption }{ cuts.collect::<String>() }</span>
                <span class="formula">
                    { slot(is_new.then(|| typeset(rule))) }
                    { slot((!is_constant).then(|| typeset(catalog::step_rule_entry(&lane.step).formula))) }
                </span>
            </li>
        }
    };
    html! {
        <div class="lineup" role="group" aria-label="What will run" tabindex="0">
            <p class="hint">{ typeset(&experiment(lab)) }</p>
            <ul>{ for scenario.lanes.iter().enumerate().map(each) }</ul>
            <p class="hint">{ "The curves are drawn here when the run plays." }</p>
        </div>
    }
}
