//! How the work is being looked at. Links and stored work keep it.

use std::rc::Rc;

/// Named settings, such as the chosen tab. They come from links, so a reader must expect any value, or none.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct View(pub(crate) Vec<(Rc<str>, Rc<str>)>);

impl View {
    pub fn get(&self, name: &str) -> Option<&str> {
        self.0.iter().find(|setting| *setting.0 == *name).map(|setting| &*setting.1)
    }

    pub fn set(&mut self, name: &str, value: &str) {
        self.0.retain(|setting| *setting.0 != *name);
        self.0.push((name.into(), value.into()));
    }
}
