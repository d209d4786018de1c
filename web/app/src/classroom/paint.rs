//! Turns the worker's nodes into yew's.

use deltarules_model::classroom::{Node, Request};
use yew::prelude::*;
use yew::virtual_dom::{AttributeOrProperty, VTag};

use super::desk::Desk;

pub fn paint(node: &Node, on_edit: &Callback<Request>) -> Html {
    match node {
        Node::Text(text) => text.clone().into(),
        Node::Desk { key, text, edits_rules } => {
            html! { <Desk key={*key} id={*key} text={text.clone()} edits_rules={*edits_rules} {on_edit} /> }
        }
        Node::Element { tag, attributes, children } => {
            let mut element = VTag::new(tag.clone());
            element.set_checked(false);
            for (name, value) in attributes {
                match name.as_str() {
                    "value" => element.set_value(value.clone()),
                    "checked" => element.set_checked(true),
                    _ => {
                        let value = AttributeOrProperty::Attribute(value.clone().into());
                        element.attributes.get_mut_index_map().insert(name.clone().into(), value);
                    }
                }
            }
            if !children.is_empty() {
                element.add_children(children.iter().map(|child| paint(child, on_edit)));
            }
            element.into()
        }
    }
}
