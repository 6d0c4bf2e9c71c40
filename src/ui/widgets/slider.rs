//! The one slider: linear or logarithmic, with marks to click and a box for typing.

use super::{TextBox, translatable};
use crate::base::number::{rounded, short, typed};
use crate::base::typed_number::Expected;
use crate::lab::{Action, Edit, with_number};
use crate::theory::Landmark;
use crate::ui::Shell;
use web_sys::HtmlInputElement;
use yew::prelude::*;

const NOTCHES: f64 = 200.0;

/// How a slider's notches map to values.
#[derive(Clone, Copy, PartialEq)]
pub struct Track {
    pub span: (f64, f64),
    pub is_logarithmic: bool,
    pub is_whole: bool,
    /// The first notch of a logarithmic track stands for zero.
    pub starts_at_zero: bool,
}

impl Track {
    fn notches(self) -> f64 {
        if self.is_whole && !self.is_logarithmic {
            (self.span.1 - self.span.0).clamp(1.0, NOTCHES)
        } else {
            NOTCHES
        }
    }

    fn fraction(self, value: f64) -> f64 {
        let warp = |value: f64| if self.is_logarithmic { libm::log(value) } else { value };
        ((warp(value) - warp(self.span.0)) / (warp(self.span.1) - warp(self.span.0))).clamp(0.0, 1.0)
    }

    fn notch(self, value: f64) -> f64 {
        (self.fraction(value) * self.notches()).round()
    }

    /// The notch nearest to a mark stands for exactly its value.
    fn value(self, notch: f64, marks: &[Landmark]) -> f64 {
        let is_on_track = |mark: &&Landmark| (self.span.0..=self.span.1).contains(&mark.size);
        if let Some(mark) = marks.iter().filter(is_on_track).find(|mark| self.notch(mark.size) == notch) {
            return mark.size;
        }
        let ((low, high), fraction) = (self.span, notch / self.notches());
        let value = if self.is_logarithmic {
            low * libm::pow(high / low, fraction)
        } else {
            low + fraction * (high - low)
        };
        if self.starts_at_zero && notch == 0.0 {
            0.0
        } else if self.is_whole {
            rounded(value, 3).round()
        } else {
            rounded(value, 3)
        }
    }
}

#[derive(Properties, PartialEq)]
pub struct SliderProps {
    pub shell: Shell,
    pub label: &'static str,
    /// The label as it is shown.
    pub caption: Html,
    pub value: f64,
    pub track: Track,
    pub edit: Callback<f64, Edit>,
    #[prop_or_default]
    pub marks: Vec<Landmark>,
    /// Lies along the track, above it.
    #[prop_or_default]
    pub children: Html,
}

/// Names that would touch are spread out from the middle one, and each is tied to its place by a line.
fn marks(props: &SliderProps) -> Html {
    let places: Vec<f64> = props.marks.iter().map(|mark| 100.0 * props.track.fraction(mark.size)).collect();
    let middle = places[(places.len() - 1) / 2].midpoint(places[places.len() / 2]);
    let width = |mark: &Landmark| 0.5 + 0.42 * mark.name.chars().count() as f64;
    // In rem: the middle of each name, were they side by side.
    let packed: Vec<f64> = (0..places.len())
        .map(|index| props.marks[..index].iter().map(width).sum::<f64>() + 0.5 * width(&props.marks[index]))
        .collect();
    let center = packed[(places.len() - 1) / 2].midpoint(packed[places.len() / 2]);
    let mark = |(index, mark): (usize, &Landmark)| {
        let (place, aside) = (places[index], packed[index] - center);
        let farther = if aside < 0.0 { "min" } else { "max" };
        let to_last = packed[places.len() - 1] - packed[index];
        let name =
            format!("min({farther}({place:.2}%, {middle:.2}% + {aside:.2}rem), 100% - {to_last:.2}rem)");
        html! {
            <span class="mark" ~style={format!("--at:{place:.2}%;--name:{name}")}>
                <span
                    title={format!("Set the step size to {}", short(mark.size))}
                    onclick={props.shell.on_edit(props.edit.emit(mark.size))}
                >
                    { mark.name }
                </span>
            </span>
        }
    };
    html! { <div class="marks" aria-hidden="true">{ for props.marks.iter().enumerate().map(mark) }</div> }
}

#[function_component]
pub fn Slider(props: &SliderProps) -> Html {
    let &SliderProps { shell, label, value, track, .. } = props;
    let node = use_node_ref();
    let (thumb, marks_at_rest, marks_in_drag) = (node.clone(), props.marks.clone(), props.marks.clone());
    use_effect(move || {
        let stale = thumb
            .cast::<HtmlInputElement>()
            .filter(|range| track.value(range.value_as_number(), &marks_at_rest) != value);
        stale.inspect(|range| range.set_value_as_number(track.notch(value)));
    });
    let edit = props.edit.clone();
    let oninput = move |event: InputEvent| {
        let notch = event.target_unchecked_into::<HtmlInputElement>().value_as_number();
        shell.dispatch(Action::Drag(edit.emit(track.value(notch, &marks_in_drag))));
    };
    let edit = props.edit.clone();
    let expected = if track.is_whole { Expected::Whole } else { Expected::Any };
    let on_commit = shell.on_choice(move |text: String| {
        with_number(label, &text, expected, |value| Action::Edit(edit.emit(value)))
    });
    let text = if track.is_whole && value < 1e6 {
        value.to_string()
    } else {
        typed(value, if track.is_whole { 9 } else { 3 })
    };
    translatable(html! {
        <div class="slider">
            <span class="slider-label">{ props.caption.clone() }</span>
            <div class="slider-track">
                { props.children.clone() }
                <input
                    ref={node}
                    type="range"
                    min="0"
                    max={track.notches().to_string()}
                    aria-label={label}
                    aria-valuetext={short(value)}
                    {oninput}
                    onchange={move |_| shell.release()}
                />
                if !props.marks.is_empty() { { marks(props) } }
            </div>
            <TextBox label={format!("{label}, typed")} {text} class="number" {on_commit} />
        </div>
    })
}
