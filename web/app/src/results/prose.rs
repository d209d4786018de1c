//! Draws the sections of an answer. Its rows and rules take part in the page's one selection.

use deltarules_model::explain::{Line, Question, Section, Style, Target, Word};
use yew::prelude::*;
use yew::virtual_dom::VTag;

use crate::store::Store;
use crate::widgets::sometimes;
use deltarules_model::state::Action;

pub struct Prose<'a> {
    pub store: &'a Store,
    /// A button with this question is shown as chosen.
    pub question: &'a Question,
    /// Takes the question of a button that is pressed.
    pub ask: &'a Callback<Question>,
}

impl Prose<'_> {
    pub fn section(&self, section: &Section) -> Html {
        let (class, list, item) = match section.style {
            Style::Lead => ("lead", "div", "p"),
            Style::Note => ("quiet", "div", "p"),
            Style::Choices => ("choices", "div", "p"),
            Style::Prose => ("prose", "ul", "li"),
            Style::Rows => ("rows", "ul", "li"),
            Style::Clauses => ("clauses", "ol", "li"),
            Style::Tree => ("tree", "ul", "li"),
        };
        let mut lines = VTag::new(list);
        lines.add_attribute("class", class);
        for line in &section.lines {
            let mut tag = self.line(item, line);
            if section.style == Style::Tree {
                tag.add_attribute("aria-level", (line.depth + 1).to_string());
                tag.add_property("style", format!("--depth:{}", line.depth));
            }
            lines.add_child(tag.into());
        }
        if section.title.is_empty() {
            return lines.into();
        }
        lines.add_attribute("aria-label", section.title.clone());
        Html::from_iter([plain("h3", &section.title), lines.into()])
    }

    pub fn line(&self, tag: &'static str, line: &Line) -> VTag {
        let mut tag = VTag::new(tag);
        tag.add_children(line.words.iter().map(|word| self.word(word)));
        tag
    }

    fn word(&self, word: &Word) -> Html {
        match word {
            Word::Text(text) => text.clone().into(),
            Word::Strong(text) => plain("b", text),
            Word::Code(text) => plain("code", text),
            Word::Link { target, name, source } => self.link(*target, name, source),
            Word::Button { label, name, question } => self.button(label, name, question.clone()),
        }
    }

    /// It keeps the focus when it becomes disabled.
    pub fn button(&self, label: &str, name: &str, question: Option<Question>) -> Html {
        let is_chosen = question.as_ref() == Some(self.question);
        html! {
            <button
                class="outlined"
                aria-label={name.to_owned()}
                aria-current={is_chosen.then_some("true")}
                aria-disabled={question.is_none().then_some("true")}
                onclick={sometimes(self.ask, move |_| question.clone())}
            >
                {label.to_owned()}
            </button>
        }
    }

    fn link(&self, target: Target, name: &str, source: &str) -> Html {
        let (class, row, rule) = match target {
            Target::Row(row) => ("row", Some(row), None),
            Target::Gone(row) => ("row gone", Some(row), None),
            Target::Rule(span) => ("rule", None, Some(span)),
        };
        let dispatch = self.store.dispatch.clone();
        let act = Callback::from(move |event: Event| match (event.type_().as_str(), row) {
            ("mouseleave" | "blur", _) => dispatch.emit(Action::Point(None)),
            (_, None) => dispatch.emit(Action::PointAtRule(rule)),
            ("click", _) => {
                // The link may be about to vanish, and then never sees the pointer leave.
                dispatch.emit(Action::Point(None));
                dispatch.emit(Action::Select(row));
            }
            _ => dispatch.emit(Action::Point(row)),
        });
        let (mouse, focus) = (act.reform(MouseEvent::into), act.reform(FocusEvent::into));
        html! {
            <button
                role="link"
                class={classes!(class, (row.is_some() && row == self.store.lit_row()).then_some("lit"))}
                title={source.to_owned()}
                aria-label={matches!(target, Target::Gone(_)).then(|| format!("{name}, deleted"))}
                onclick={&mouse}
                onmouseenter={&mouse}
                onmouseleave={&mouse}
                onfocus={&focus}
                onblur={&focus}
            >
                {name.to_owned()}
            </button>
        }
    }
}

fn plain(tag: &'static str, text: &str) -> Html {
    let mut tag = VTag::new(tag);
    tag.add_child(text.to_owned().into());
    tag.into()
}
