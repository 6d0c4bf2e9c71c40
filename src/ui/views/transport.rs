//! The bar at the bottom: turning a lesson's steps, and play, pause, step and scrub.

use crate::base::number::{grouped, short};
use crate::lab::{Action, Dialog, Edit, Lab, Menu, Mode, Place, SPEEDS, Showing, Studying, Transport};
use crate::lesson::Part;
use crate::ui::Shell;
use crate::ui::browser::{element, fresh_seed};
use crate::ui::widgets::{Icon, Opener, button, icon_button, popover, select, slot};
use wasm_bindgen::JsCast;
use web_sys::HtmlInputElement;
use yew::prelude::*;

pub fn footer(shell: Shell, lab: &Lab) -> Html {
    let way_out = match lab.mode() {
        Mode::Embedded => Some(super::sharing::link_to_own_tab(shell, "Open in full")),
        Mode::Present => Some(icon_button(
            Icon::CLOSE,
            "Stop presenting",
            Some(shell.on(Action::Screen(Showing::Present(false)))),
        )),
        Mode::Lab | Mode::Lesson => None,
    };
    let is_still_life = lab.course.place.is_some() && lab.scenario().steps() == 0;
    html! {
        <footer>
            { slot(lab.course.place.as_ref().map(|place| turning(shell, lab, place))) }
            { slot((lab.shows(Part::Transport) && !is_still_life).then(|| transport(shell, lab))) }
            { slot(progress(shell, lab)) }
            { slot(way_out) }
        </footer>
    }
}

fn turning(shell: Shell, lab: &Lab, place: &Place) -> Html {
    let go_to = |place: Place| shell.on(Action::Course(Studying::Teach(place, None)));
    let route = lab.course.route();
    let previous = place.previous(&route);
    let (label, next) = match place.next(&route) {
        Some(next) => (if next.step == 0 { "Next lesson" } else { "Next" }, Some(go_to(next))),
        None if lab.keeps_progress() => {
            ("Finish", Some(shell.on(Action::Screen(Showing::Open(Some(Dialog::Score))))))
        }
        None => ("Next", None),
    };
    html! {
        <nav class="turning" aria-label="Steps">
            <button
                type="button"
                class="back"
                aria-label="Back"
                disabled={previous.is_none()}
                onclick={previous.map(go_to)}
            >
                { Icon::BACK.html() }
                <span>{ "Back" }</span>
            </button>
            <button type="button" class="primary next" disabled={next.is_none()} onclick={next}>
                { label }
                { Icon::FORWARD.html() }
            </button>
        </nav>
    }
}

/// The lab's own bar has a menu already, which takes these in.
pub fn is_playback_in_header(lab: &Lab) -> bool {
    lab.mode() == Mode::Lab && lab.screen.open.enlarged.is_none()
}

fn has_steps_at_hand(lab: &Lab) -> bool {
    let is_predicting = lab.mode() == Mode::Lesson && lab.awaits_run_in(crate::lab::Pane::Progress);
    !(is_predicting || lab.surroundings.is_phone() && lab.course.place.is_some())
}

fn has_draw_at_hand(lab: &Lab) -> bool {
    !lab.surroundings.is_phone() && lab.course.place.is_none()
}

fn step_buttons(shell: Shell) -> [Html; 2] {
    [
        icon_button(Icon::BACK, "Step back", Some(shell.on(Action::Step(-1)))),
        icon_button(Icon::FORWARD, "Step forward", Some(shell.on(Action::Step(1)))),
    ]
}

fn new_draw(shell: Shell) -> Html {
    button("New random draw", shell.on_choice(|_| Action::Edit(Edit::Seed(fresh_seed()))))
}

/// What the bar at the bottom has no room for.
pub fn playback(shell: Shell, lab: &Lab) -> Html {
    let on = |command| shell.on(Action::Transport(command));
    let speeds = SPEEDS.map(|speed| (format!("{speed}×"), true)).into();
    let speed = SPEEDS.iter().position(|&speed| speed == lab.playhead.speed).unwrap_or(0);
    let on_speed =
        shell.on_choice(|place: usize| Action::Transport(Transport::Speed(SPEEDS[place % SPEEDS.len()])));
    html! {
        <div class="switches playback">
            <div class="row">
                { icon_button(Icon::RESTART, "Restart", Some(on(Transport::Restart))) }
                { slot((!has_steps_at_hand(lab)).then(|| step_buttons(shell).into_iter().collect())) }
                { icon_button(Icon::END, "To the end", Some(on(Transport::End))) }
                <label class="field">{ "speed" }{ select("Speed", speeds, speed, on_speed) }</label>
            </div>
            { slot((!has_draw_at_hand(lab)).then(|| new_draw(shell))) }
        </div>
    }
}

fn transport(shell: Shell, lab: &Lab) -> Html {
    let (icon, verb) = if lab.playhead.is_playing() { (Icon::PAUSE, "Pause") } else { (Icon::PLAY, "Play") };
    let oninput = shell.on_choice(|event: InputEvent| {
        let tick = event.target_unchecked_into::<HtmlInputElement>().value_as_number();
        Action::Transport(Transport::Seek(tick as usize))
    });
    let [back, forward] = step_buttons(shell).map(|button| slot(has_steps_at_hand(lab).then_some(button)));
    let menu = || {
        popover(shell, lab, Menu::Playback, Opener::Icon(Icon::MORE, "Playback"), &|| playback(shell, lab))
    };
    html! {
        <div class="transport">
            { back }
            <span class="play">{ icon_button(icon, verb, Some(shell.on(Action::Transport(Transport::Toggle)))) }</span>
            { forward }
            <div class="timeline">
                <input id="scrubber" type="range" min="0" aria-label="Playhead" {oninput} />
                <span id="clock" translate="no" />
            </div>
            { slot(has_draw_at_hand(lab).then(|| new_draw(shell))) }
            { slot((!is_playback_in_header(lab)).then(menu)) }
        </div>
    }
}

fn progress(shell: Shell, lab: &Lab) -> Option<Html> {
    let (task, share) =
        lab.engine.progress().or(lab.course.is_marking().then_some(("Checking answers", None)))?;
    Some(html! {
        <div class="working">
            <span>{ task }{ share.map(|share| format!(" {:.0}%", 100.0 * share)) }</span>
            <progress aria-label={task} value={share.map(|share| format!("{share:.3}"))} />
            { button("Cancel", shell.on(Action::Cancel)) }
        </div>
    })
}

/// Sets the scrubber and the clock directly, so that playing needs no pass over the virtual DOM.
pub fn show_playhead(lab: &Lab) {
    let (Some(shown), Some(scrubber), Some(clock)) =
        (lab.engine.shown(), element("scrubber"), element("clock"))
    else {
        return;
    };
    let (tick, last) = (lab.playhead.tick_in(&shown.timeline), shown.timeline.len() - 1);
    let (time, end) = (shown.timeline[tick], shown.timeline[last]);
    let text = match shown.scenario.passes {
        Some(passes) => {
            format!("{} / {} passes", short(time as f64 / shown.problem.outline.rows as f64), short(passes))
        }
        None => format!("k = {} / {}", grouped(time), grouped(end)),
    };
    if clock.text_content().as_ref() != Some(&text) {
        let scrubber: HtmlInputElement = scrubber.unchecked_into();
        scrubber.set_max(&last.to_string());
        scrubber.set_value_as_number(tick as f64);
        scrubber.set_attribute("aria-valuetext", &text).ok();
        clock.set_text_content(Some(&text));
    }
}
