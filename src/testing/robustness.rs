//! Any valid scenario is saved, run and drawn, and no bytes make a reader panic.

use super::*;
use crate::admit::{admit, open_link, open_text};
use crate::catalog;
use crate::export::{NumberTable, PAGE_STYLE, Page, json_file};
use crate::lab::tests::{after, new_lab};
use crate::lab::{Action, Experimenting, Transport, follow, open_file};
use crate::plot::{Plot, Pointing, Shape};
use crate::scenario::Group;
use crate::scenario::{
    Choice, Companion, Constraint, Loss, Mapped, ProblemSpec, Range, Table, Window, formula, link,
};
use proptest::prelude::*;

const EXTREMES: [f64; 11] = [0.0, 1.0, 1e-300, 1e-100, 1e-49, 1e-9, 1e9, 1e49, 1e100, 1e300, f64::MAX];
const FORMULAS: [&str; 9] = [
    "log(x) + y",
    "sqrt(x y)",
    "1/x",
    "exp(exp(x^9))",
    "0",
    "abs(x) + abs(y)",
    "x^y",
    "tan(1e300x)",
    "-x^2 - y^2",
];

struct Dice(Random);

impl Dice {
    fn one_in(&mut self, count: usize) -> bool {
        self.0.index(count) == 0
    }

    fn pick<'a, T>(&mut self, items: &'a [T]) -> &'a T {
        &items[self.0.index(items.len())]
    }

    fn size(&mut self) -> f64 {
        if self.one_in(3) { *self.pick(&EXTREMES) } else { 1.0 }
    }

    fn choose(&mut self, choice: &mut dyn Choice) {
        choice.choose(self.0.index(choice.labels().len()));
    }

    fn table(&mut self) -> ProblemSpec {
        let (loss, count, target_size) = (*self.pick(Loss::ALL), 1 + self.0.index(7), self.size());
        let sizes: Vec<f64> = (0..1 + self.0.index(3)).map(|_| self.size()).collect();
        let rows =
            (0..count).map(|_| sizes.iter().map(|size| size * self.0.normal().round()).collect()).collect();
        let target = |_| match loss {
            Loss::Squared => target_size * self.0.normal(),
            Loss::Softmax => self.0.index(3) as f64,
            _ => self.0.normal().signum(),
        };
        ProblemSpec::Table(Table::new(loss, rows, (0..count).map(target).collect()))
    }

    /// Makes a change, and keeps it if the scenario stays valid.
    fn vary(&mut self, scenario: &mut Scenario, change: impl FnOnce(&mut Self, &mut Scenario)) {
        let mut next = scenario.clone();
        change(self, &mut next);
        if next.start.len() != next.problem.outline().dimension() {
            next.start = next.problem.default_start(next.seed);
        }
        if next.problem.outline().cells() < 600
            && next.steps() * next.runs < 500
            && admit(&next, None).is_ok()
        {
            *scenario = next;
        }
    }

    fn vary_settings(&mut self, scenario: &mut Scenario, group: Group) {
        for place in 0..group.settings(scenario).len() {
            self.vary(scenario, |dice, scenario| {
                let setting = &mut group.settings(scenario)[place];
                let value = *dice.pick(&[setting.value(), setting.value(), 0.5, 1.0, 2.0, 3.0]) * dice.size();
                setting
                    .set(if matches!(setting.field, "batch" | "passes") { value.min(9.0) } else { value })
                    .ok();
            });
        }
    }

    fn scenario(&mut self) -> Scenario {
        let mut scenario = Scenario {
            start_spread: 0.0,
            step_limit: Some(*self.pick(&[0, 1, 25])),
            seed: self.0.index(1 << 31) as u32,
            ..catalog::opening()
        };
        scenario.lanes.iter_mut().for_each(|lane| {
            *lane = crate::scenario::Lane::new(
                crate::scenario::MethodSpec::SGD,
                lane.step.clone(),
                Default::default(),
            )
        });
        self.vary(&mut scenario, |dice, scenario| {
            scenario.problem = match dice.0.index(5) {
                0 | 1 => dice.table(),
                2 => ProblemSpec::Formula { formula: dice.pick(&FORMULAS).to_string(), noise: 0.1 },
                _ => dice.pick(catalog::problems()).scene.scenario.problem.clone(),
            };
        });
        self.vary(&mut scenario, |dice, scenario| {
            let (size, side) = (dice.size(), dice.size() * dice.0.normal());
            let sets = [
                Constraint::Ball { radius: size },
                Constraint::Box { lower: Some(side), upper: Some(side + size) },
                Constraint::Box { lower: None, upper: Some(side) },
            ];
            scenario.problem.set_constraint(Some(*dice.pick(&sets)).filter(|_| dice.one_in(3)));
        });
        self.vary_settings(&mut scenario, Group::Problem);
        self.vary_settings(&mut scenario, Group::Run);
        self.vary(&mut scenario, |dice, scenario| scenario.start.fill_with(|| dice.size() * dice.0.normal()));
        for lane in 0..2 {
            let outline = scenario.problem.outline();
            self.vary(&mut scenario, |dice, scenario| {
                scenario.lanes[lane] = dice.pick(catalog::presets()).lane(&outline)
            });
            self.vary(&mut scenario, |dice, scenario| {
                scenario.lanes[lane].order = (dice.pick(&catalog::ORDERS).make)(&outline)
            });
            self.vary(&mut scenario, |dice, scenario| {
                scenario.lanes[lane].step = (dice.pick(&catalog::STEP_RULES).make)(&outline)
            });
            [Group::Method(lane), Group::Step(lane), Group::Lane(lane)]
                .into_iter()
                .for_each(|group| self.vary_settings(&mut scenario, group));
        }
        let view = &mut scenario.view;
        [&mut view.quantity as &mut dyn Choice, &mut view.against, &mut view.panel, &mut view.companion]
            .into_iter()
            .for_each(|choice| self.choose(choice));
        [&mut view.log_x, &mut view.log_y, &mut view.bounds, &mut view.expectation]
            .into_iter()
            .for_each(|flag| *flag = self.one_in(2));
        view.sweep = self.one_in(6);
        (view.surface, view.single_runs) = (self.one_in(8), self.one_in(3));
        if view.companion == Companion::Map {
            // A map is thousands of runs.
            view.companion = Companion::Auto;
            view.map = Some(*self.pick(Mapped::ALL)).filter(|_| self.one_in(8));
        }
        self.vary(&mut scenario, |dice, scenario| {
            let mut span = || [-dice.size(), dice.size()].map(|end| end + 2.0);
            scenario.view.range = Some(Range { time: span(), value: span() }).filter(|_| dice.one_in(4));
        });
        if self.one_in(5) {
            scenario.pin().unwrap();
            self.vary_settings(&mut scenario, Group::Problem);
        }
        self.vary(&mut scenario, |dice, scenario| {
            scenario.view.window =
                dice.one_in(3).then(|| Window { center: [dice.size(), -dice.size()], radius: dice.size() });
        });
        scenario
    }
}

fn is_sound(shape: &Shape) -> bool {
    let is_near = |point: &[f64; 2]| point.iter().all(|entry| entry.abs() < 5000.0);
    match shape {
        Shape::Line { points, .. } | Shape::Area { points, .. } => points.iter().all(is_near),
        Shape::Dot { at, .. } | Shape::Image { corner: at, .. } => is_near(at),
        Shape::Text { at, text, .. } => {
            is_near(at) && !["NaN", "inf", "undefined"].iter().any(|word| text.contains(word))
        }
    }
}

fn any_input() -> impl Strategy<Value = Vec<u8>> {
    prop_oneof![
        prop::collection::vec(any::<u8>(), 0..200),
        "[-0-9a-c.,;\"\t\r\n %(é]{0,80}".prop_map(String::into_bytes),
        damaged(format!("lesson=momentum&step=2&{}", link::encode(&catalog::opening()).unwrap()).into()),
        damaged(catalog::opening().to_json().to_string().into()),
        damaged(include_bytes!("../../tests/saved/lesson-1.json").into()),
        damaged(include_bytes!("../../tests/saved/lesson-2.md").into()),
        damaged(include_bytes!("../../tests/saved/progress-2.json").into()),
        damaged(b"Title\nid;a;b;kind\n1;2,5;\"3\";yes\n2;;4;no\n3;1,5;-2;no\n".into()),
        damaged("-sin(x²)**-2.5e-1 + π(y − 3)/abs(x)".into()),
    ]
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn any_valid_scenario_is_saved_run_and_drawn(seed: u32) {
        let mut dice = Dice(Random::new(seed, 0, Purpose::Samples));
        let scenario = dice.scenario();
        let text = json_file(&scenario.to_json());
        prop_assert_eq!(&open_text(&text).unwrap(), &scenario);
        prop_assert_eq!(&open_link(&link::encode(&scenario).unwrap()).unwrap(), &scenario);
        let result: Value = serde_json::from_str(&crate::run(&text).unwrap()).unwrap();
        for lane in result["lanes"].as_array().unwrap() {
            let records = json!([lane["x"], lane.get("gap").or(lane.get("objective")), lane["cost"]]).to_string();
            prop_assert!(!records.contains("null"), "{text}");
        }
        let lab = after(new_lab(), [Action::Experiment(Experimenting::Load(Rc::new(scenario))), Action::Transport(Transport::Seek(dice.0.index(30)))]);
        let plots = [Plot::Path(None), Plot::Path(Some(1)), Plot::Progress, Plot::Companion, Plot::Sweep(0), Plot::CloseUp(0), Plot::Section(1), Plot::Ages(0)];
        let size = *dice.pick(&[[24.0, 24.0], [400.0, 300.0], [1500.0, 90.0]]);
        let drawn = lab.with_scene(PAGE_STYLE, None, |scene| {
            for plot in plots {
                let figure = plot.draw(scene, size, Pointing { hover: Some([200.0, 50.0]), held: None }).unwrap_or_default();
                let unsound = figure.backdrop.iter().chain(&figure.shapes).find(|shape| !is_sound(shape));
                assert!(unsound.is_none() && !figure.summary.contains("NaN"), "{plot:?}: {unsound:?} in {text}");
            }
            roxmltree::Document::parse(&Page::new(Plot::Progress, scene, "", &lab.lane_captions()).unwrap().svg()).unwrap();
            assert!(!finish(NumberTable::of_iterates(scene).csv(scene.problem)).contains("NaN"));
        });
        prop_assert!(drawn.is_some());
    }
}

proptest! {
    #![proptest_config(seeded(6000))]

    #[test]
    fn any_bytes_give_a_result_or_a_message(bytes in any_input()) {
        let text = String::from_utf8_lossy(&bytes);
        let complaints = [follow(&text).err(), opened(&bytes).err(), formula::parse(&text).err()];
        for complaint in complaints.into_iter().flatten() {
            prop_assert!((5..2000).contains(&complaint.len()), "{complaint}");
        }
    }
}
