//! A browser's translator replaces text nodes. Yew would go on updating the old ones, or panic on them.

use std::rc::Rc;
use yew::prelude::*;
use yew::virtual_dom::{VList, VNode};

/// Gives each text an element of its own, which Yew replaces whole when the text changes.
/// Every component that shows text passes its output through this.
pub fn translatable(mut page: Html) -> Html {
    shelter(&mut page);
    page
}

fn shelter(node: &mut VNode) {
    match node {
        VNode::VText(text) if !text.text.trim().is_empty() => {
            let words = text.text.clone();
            let sheltered = html! { <span key={words.as_str()} class="words">{ words.clone() }</span> };
            // Keys must differ within a list, and two neighbours may say the same.
            *node = VList::with_children(vec![sheltered], None).into();
        }
        VNode::VTag(tag) => Rc::make_mut(tag).children_mut().into_iter().for_each(shelter),
        VNode::VList(list) => Rc::make_mut(list).iter_mut().for_each(shelter),
        _ => {}
    }
}
