//! Numbers and messages as the page spells them.

use deltarules_engine::Semantics;
pub use deltarules_engine::words::{grouped, rows};
use yew::prelude::*;

/// An engine's message as a sentence.
pub fn sentence(message: &str) -> Html {
    let mut letters = message.chars();
    let mut text: String =
        letters.next().map(|first| first.to_ascii_uppercase()).into_iter().chain(letters).collect();
    if !text.ends_with(['?', '.']) {
        text.push('.');
    }
    with_code(&text)
}

/// Sets what stands in backticks as code.
pub fn with_code(text: &str) -> Html {
    let part = |(index, part): (usize, &str)| {
        if index % 2 == 1 {
            html! { <code>{part.to_owned()}</code> }
        } else {
            part.to_owned().into()
        }
    };
    text.split('`').enumerate().map(part).collect()
}

/// The class that gives an element the colour of a semantics.
pub fn colour(semantics: Semantics) -> String {
    semantics.name().to_ascii_lowercase()
}
