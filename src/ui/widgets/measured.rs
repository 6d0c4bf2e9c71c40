//! Learning the size that the style sheet has given an element.

use crate::plot::Point;
use wasm_bindgen::prelude::*;
use web_sys::{Element, ResizeObserver};
use yew::prelude::*;

/// Reports until it is dropped.
pub struct SizeWatch {
    observer: ResizeObserver,
    _report: Closure<dyn Fn()>,
}

impl SizeWatch {
    pub fn new(element: &Element, report: impl Fn(Point) + 'static) -> Option<Self> {
        let measured = element.clone();
        let measure = move || {
            let bounds = measured.get_bounding_client_rect();
            report([bounds.width(), bounds.height()]);
        };
        // The observer would report a frame later.
        measure();
        let report = Closure::<dyn Fn()>::new(measure);
        let observer = ResizeObserver::new(report.as_ref().unchecked_ref()).ok()?;
        observer.observe(element);
        Some(Self { observer, _report: report })
    }
}

impl Drop for SizeWatch {
    fn drop(&mut self) {
        self.observer.disconnect();
    }
}

#[derive(Properties, PartialEq)]
pub struct MeasuredProps {
    pub class: &'static str,
    pub style: String,
    pub on_size: Callback<Point>,
    pub children: Html,
}

#[function_component]
pub fn Measured(props: &MeasuredProps) -> Html {
    let (node, on_size) = (use_node_ref(), props.on_size.clone());
    use_effect_with(node.clone(), move |node| {
        let watch = node.cast().and_then(|element| SizeWatch::new(&element, move |size| on_size.emit(size)));
        move || drop(watch)
    });
    super::translatable(html! {
        <div ref={node} class={props.class} ~style={props.style.clone()}>{ props.children.clone() }</div>
    })
}
