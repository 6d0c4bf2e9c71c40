//! From Markdown to a lesson. `docs/lessons.md` describes the format.

use super::blocks::{Block, BlockKind, Mistake, blocks, is_fence, json_at};
use super::headings::{Heading, parts, slug, words_and_name};
use super::inheritance::scenario_after;
use super::{Exercise, Kind, Lesson, Part, Prose, Step, Symbols, Theorem, task};
use crate::scenario::{ProblemSpec, Scenario, limits};
use std::cell::OnceCell;
use std::rc::Rc;

const MOST_STEPS: usize = 100;
/// In one step, outside its scenario.
const MOST_CHARACTERS: usize = 50_000;

type Read<T> = Result<T, Mistake>;

pub fn read(text: &str) -> Read<Lesson> {
    let source: Rc<str> =
        text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n").into();
    let blocks = blocks(&source)?;
    let mut sections = blocks.chunk_by(|_, next| next.kind != BlockKind::Heading(2));
    let Opening { title, summary, prerequisites, symbols, cover } =
        opening(sections.next().unwrap_or_default())?;
    let mut scenario = cover.clone();
    let mut steps: Vec<Step> = vec![];
    let mut cells = 0;
    for section in sections {
        if steps.len() == MOST_STEPS {
            return Err(Mistake::at(
                section[0].line,
                format!("A lesson may have at most {MOST_STEPS} steps."),
            ));
        }
        let step = read_step(section, scenario.as_ref(), &steps)?;
        cells += new_cells(&step.scenario, scenario.as_deref());
        if cells > limits::CELLS {
            return Err(Mistake::at(
                section[0].line,
                "A lesson's tables may hold at most 10,000,000 numbers in all.",
            ));
        }
        scenario = Some(step.written.clone());
        steps.push(step);
    }
    if steps.is_empty() {
        return Err(Mistake::at(
            source.lines().count(),
            "The lesson has no steps. Each begins with a line such as “## The first step”.",
        ));
    }
    let cover = cover.unwrap_or_else(|| steps[0].written.clone());
    Ok(Lesson {
        source: source.clone(),
        title,
        summary,
        prerequisites,
        symbols,
        cover,
        steps,
        number: None,
        packed: OnceCell::new(),
    })
}

/// The numbers of data that a scenario does not share with the one before.
fn new_cells(scenario: &Scenario, before: Option<&Scenario>) -> u64 {
    match (&scenario.problem, before.map(|before| &before.problem)) {
        (ProblemSpec::Table(table), Some(ProblemSpec::Table(old))) if Rc::ptr_eq(&table.rows, &old.rows) => 0,
        (ProblemSpec::Table(table), _) => (table.rows.len() * table.columns()) as u64,
        _ => 0,
    }
}

/// What stands above the first step.
#[derive(Default)]
struct Opening {
    title: Prose,
    summary: Prose,
    prerequisites: Prose,
    symbols: Symbols,
    /// The scenario that the first step builds on.
    cover: Option<Rc<Scenario>>,
}

fn opening(blocks: &[Block]) -> Read<Opening> {
    let Some((heading, rest)) = blocks.split_first().filter(|(first, _)| first.kind == BlockKind::Heading(1))
    else {
        let line = blocks.first().map_or(1, |block| block.line);
        return Err(Mistake::at(line, "A lesson begins with its title, on a line such as “# My lesson”."));
    };
    check_length(blocks)?;
    let mut opening =
        Opening { title: Prose::of_words(heading.line, heading.heading()), ..Opening::default() };
    let mut is_past_summary = false;
    for block in rest {
        if is_fence(block, "scenario") {
            opening.cover = Some(read_scenario(block, opening.cover.as_ref())?);
        } else if is_fence(block, "symbols") {
            opening.symbols.read(block)?;
        } else if block.kind == BlockKind::Heading(3) && block.heading().eq_ignore_ascii_case("prerequisites")
        {
            is_past_summary = true;
        } else {
            if is_past_summary { &mut opening.prerequisites } else { &mut opening.summary }
                .push(block.line, block.source);
        }
    }
    Ok(opening)
}

fn check_length(blocks: &[Block]) -> Read<()> {
    let words = blocks.iter().filter(|block| !is_fence(block, "scenario"));
    if words.map(|block| block.source.chars().count()).sum::<usize>() > MOST_CHARACTERS {
        return Err(Mistake::at(
            blocks[0].line,
            "A step, or a lesson's opening, may have at most 50,000 characters.",
        ));
    }
    Ok(())
}

fn read_scenario(block: &Block, before: Option<&Rc<Scenario>>) -> Read<Rc<Scenario>> {
    scenario_after(before, json_at(block.line + 1, &block.content)?).map_err(|complaint| {
        // A complaint begins with the path of its field, whose last name is likely to stand on the line at fault.
        let path = complaint.split([' ', ':']).next().unwrap_or_default();
        let field = format!(
            "\"{}\"",
            path.rsplit('.').next().unwrap_or_default().split('[').next().unwrap_or_default()
        );
        let lines: Vec<usize> = block
            .content
            .lines()
            .zip(block.line + 1..)
            .filter(|(text, _)| text.contains(&field))
            .map(|(_, line)| line)
            .collect();
        Mistake::at(if let [only] = lines[..] { only } else { block.line }, complaint)
    })
}

/// The heading's words, and the step's name: the one given as `{#name}`, or one made from the words.
fn heading_and_name(block: &Block, earlier: &[Step]) -> Read<(Prose, String)> {
    let (words, given) = words_and_name(block.heading());
    let heading = Prose::of_words(block.line, words);
    let is_taken = |name: &str| earlier.iter().any(|step| step.name == name);
    if let Some(name) = given {
        if slug(name) != name || is_taken(name) {
            return Err(Mistake::at(
                block.line,
                "A step's name must be its own, and made of small letters, digits and hyphens, with a letter first.",
            ));
        }
        return Ok((heading, name.into()));
    }
    let stem = slug(&heading.identifying_text());
    let numbered = (2..).map(|count| format!("{stem}-{count}"));
    let name = std::iter::once(stem.clone()).chain(numbered).find(|name| !is_taken(name));
    Ok((heading, name.unwrap_or(stem)))
}

fn read_step(section: &[Block], before: Option<&Rc<Scenario>>, earlier: &[Step]) -> Read<Step> {
    check_length(section)?;
    let (heading, name) = heading_and_name(&section[0], earlier)?;
    let mut scenario_blocks = section.iter().filter(|block| is_fence(block, "scenario"));
    let scenario_block = scenario_blocks.next();
    if let Some(second) = scenario_blocks.next() {
        return Err(Mistake::at(second.line, "A step has one scenario. Begin another step with “##”."));
    }
    let scenario = match (scenario_block, before) {
        (Some(block), _) => read_scenario(block, before)?,
        (None, Some(before)) => before.clone(),
        (None, None) => {
            return Err(Mistake::at(section[0].line, "The first step needs a fenced block tagged scenario."));
        }
    };
    let mut step = Step {
        record: name.clone(),
        name,
        heading,
        caption: Prose::default(),
        body: Prose::default(),
        why: Prose::default(),
        theorems: vec![],
        exercises: vec![],
        task: None,
        figures: vec![],
        controls: vec![Part::StepSize],
        settings: vec![],
        written: scenario.clone(),
        scenario,
        span: section[0].span.start..section[section.len() - 1].span.end,
        scenario_span: scenario_block.map(|block| block.span.clone()),
    };
    for block in section.iter().filter(|block| is_fence(block, "show")) {
        read_showing(block, &mut step)?;
    }
    let words: Vec<&Block> = section[1..]
        .iter()
        .filter(|block| !is_fence(block, "scenario") && !is_fence(block, "show"))
        .collect();
    for (heading, blocks) in parts(&words) {
        read_part(heading.as_ref(), blocks, &mut step, earlier)?;
    }
    if let Some(Kind::Code(code_task)) = step.task.as_ref().map(|task| &task.kind) {
        step.scenario = code_task.scenario.clone();
    }
    Ok(step)
}

fn read_part(heading: Option<&Heading>, blocks: &[&Block], step: &mut Step, earlier: &[Step]) -> Read<()> {
    let Some(heading) = heading else {
        for (place, block) in blocks.iter().enumerate() {
            let is_caption = place == 0 && block.kind == BlockKind::Paragraph;
            if is_caption { &mut step.caption } else { &mut step.body }.push(block.line, block.source);
        }
        return Ok(());
    };
    let next = |count: fn(&Step) -> usize| earlier.iter().chain([&*step]).map(count).sum::<usize>() + 1;
    match heading.kind.as_str() {
        "why" => blocks[1..].iter().for_each(|block| step.why.push(block.line, block.source)),
        "theorem" => {
            let theorem = Theorem::read(heading, &blocks[1..], next(|step| step.theorems.len()));
            step.theorems.push(theorem);
        }
        "exercise" => {
            let exercise = Exercise::read(heading, &blocks[1..], next(|step| step.exercises.len()));
            step.exercises.push(exercise);
        }
        _ if step.task.is_some() => return Err(Mistake::at(blocks[0].line, "A step has at most one task.")),
        kind => {
            step.task = Some(task::read(kind, blocks, &step.scenario)?);
            if let Some(name) = heading.name {
                step.record = format!("{}/{}", step.name, slug(name));
            }
        }
    }
    Ok(())
}

fn read_showing(block: &Block, step: &mut Step) -> Read<()> {
    for (line, key, value) in block.fields(&["figures", "controls"])? {
        let names = value.split([',', ' ', '\n']).filter(|name| !name.is_empty() && *name != "none");
        if key == "figures" {
            let plot = |name| Part::named(name).filter(|part| Part::PLOTS.contains(part));
            let plots = names.map(plot).collect::<Option<_>>();
            step.figures =
                plots.ok_or_else(|| Mistake::at(line, "The figures are paths, progress and second_plot."))?;
            continue;
        }
        step.controls.clear();
        let fields = step.scenario.fields();
        for name in names {
            match Part::named(name) {
                Some(part) => step.controls.push(part),
                None if fields.contains(&name) => step.settings.push(name.into()),
                None => {
                    let offered = format!(
                        "step_size, method, more, problem, constants, extras, code, {}",
                        fields.join(", ")
                    );
                    return Err(Mistake::at(
                        line,
                        format!("“{name:.40}” is not a control of this scenario. It has {offered}."),
                    ));
                }
            }
        }
    }
    Ok(())
}
