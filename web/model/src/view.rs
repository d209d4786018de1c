//! How the work is being looked at. Links and stored work keep it.

use std::rc::Rc;

/// A way to look at the results. Each has a tab.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum View {
    Containment,
    Replay,
    Fire,
    RuleOrder,
    Provenance,
    Formula,
    Repairs,
}

/// Each view in the order of the tabs, with its id and the name that the first links and stored work gave it.
/// Neither may ever change: the ids are also the words of the `views` attribute. Titles are the app's business.
const VIEWS: [(View, &str, &str); 7] = [
    (View::Containment, "containment", "Containment"),
    (View::Replay, "replay", "Replay"),
    (View::Fire, "fire", "Fire it yourself"),
    (View::RuleOrder, "rule-order", "Rule order"),
    (View::Provenance, "provenance", "Provenance"),
    (View::Formula, "formula", "Formula"),
    (View::Repairs, "repairs", "Repairs"),
];

impl View {
    pub fn all() -> impl Iterator<Item = Self> {
        VIEWS.into_iter().map(|(view, ..)| view)
    }

    pub fn id(self) -> &'static str {
        VIEWS[self as usize].1
    }

    pub fn named(name: &str) -> Option<Self> {
        VIEWS.into_iter().find(|&(_, id, first_name)| name == id || name == first_name).map(|(view, ..)| view)
    }
}

/// Named settings, such as the chosen view. They come from links, so a reader must expect any value, or none.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ViewSettings(pub(crate) Vec<(Rc<str>, Rc<str>)>);

impl ViewSettings {
    pub fn get(&self, name: &str) -> Option<&str> {
        self.0.iter().find(|setting| *setting.0 == *name).map(|setting| &*setting.1)
    }

    pub fn set(&mut self, name: &str, value: &str) {
        self.0.retain(|setting| *setting.0 != *name);
        self.0.push((name.into(), value.into()));
    }
}
