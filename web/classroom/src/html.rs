//! A builder for what the page draws.

use deltarules_model::classroom::Node;

use crate::action::Action;

pub struct Element {
    tag: String,
    attributes: Vec<(String, String)>,
    children: Vec<Node>,
}

/// `"p.quiet"` is a `p` of the class `quiet`.
pub fn el(selector: &str) -> Element {
    let (tag, classes) = selector.split_once('.').unwrap_or((selector, ""));
    let element = Element { tag: tag.into(), attributes: Vec::new(), children: Vec::new() };
    if classes.is_empty() { element } else { element.set("class", classes.replace('.', " ")) }
}

impl Element {
    pub fn set(mut self, name: &str, value: impl Into<String>) -> Self {
        self.attributes.push((name.into(), value.into()));
        self
    }

    pub fn flag(self, name: &str, is_set: bool) -> Self {
        if is_set { self.set(name, "") } else { self }
    }

    pub fn on(self, action: impl Into<Action>) -> Self {
        self.set("data-action", serde_json::to_string(&action.into()).unwrap_or_default())
    }

    pub fn text(self, text: impl Into<String>) -> Self {
        self.with(Node::Text(text.into()))
    }

    pub fn with(self, child: impl Into<Node>) -> Self {
        self.all([child])
    }

    /// A missing child keeps its place, so that the page redraws its siblings in theirs and the focus stays.
    pub fn maybe(self, child: Option<impl Into<Node>>) -> Self {
        self.with(child.map_or(Node::Text(String::new()), Into::into))
    }

    pub fn all(mut self, children: impl IntoIterator<Item = impl Into<Node>>) -> Self {
        self.children.extend(children.into_iter().map(Into::into));
        self
    }
}

impl From<Element> for Node {
    fn from(Element { tag, attributes, children }: Element) -> Self {
        Self::Element { tag, attributes, children }
    }
}

pub fn button(label: impl Into<String>, action: impl Into<Action>) -> Element {
    el("button.outlined").on(action).text(label)
}

pub fn main_button(label: impl Into<String>, action: impl Into<Action>) -> Element {
    el("button.primary").on(action).text(label)
}

/// The heading of a screen, which takes the focus when the screen opens.
pub fn title(text: &str) -> Element {
    el("h2.title").set("tabindex", "-1").text(text)
}

pub fn labelled(label: &str, control: Element) -> Element {
    el("label.field").with(el("span").text(label)).with(control)
}

pub fn file_picker(label: &str) -> Element {
    el("label.picker").text(label).with(el("input.unseen").set("type", "file").flag("multiple", true))
}

/// A region that may scroll, which the keyboard must then reach.
pub fn scroller(name: &str, content: Element) -> Element {
    el("div.scroller").set("tabindex", "0").set("role", "group").set("aria-label", name).with(content)
}

pub fn heading_row(names: impl IntoIterator<Item = impl Into<String>>) -> Element {
    el("thead").with(el("tr").all(names.into_iter().map(|name| el("th").set("scope", "col").text(name))))
}

/// Paragraphs, of which an indented one is code, as is what stands in backticks.
pub fn prose(text: &str) -> Element {
    let lines: Vec<&str> = text.lines().collect();
    let paragraph = |lines: &[&str]| {
        let margin = lines.iter().map(|line| line.len() - line.trim_start_matches([' ', '\t']).len()).min();
        if let Some(margin @ 1..) = margin {
            return el("pre").text(lines.iter().map(|line| &line[margin..]).collect::<Vec<_>>().join("\n"));
        }
        let joined = lines.join(" ");
        let parts = joined.split('`').enumerate();
        parts.fold(
            el("p"),
            |p, (at, part)| if at % 2 == 0 { p.text(part) } else { p.with(el("code").text(part)) },
        )
    };
    el("div.prose")
        .all(lines.split(|line| line.trim().is_empty()).filter(|lines| !lines.is_empty()).map(paragraph))
}
