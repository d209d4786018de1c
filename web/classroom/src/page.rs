//! The page as the worker sees it: its storage and address, and what it is to do next.

use std::collections::BTreeMap;

use deltarules_model::classroom::{Effect, LINK_KIND, STORAGE_PREFIX};
use deltarules_model::link;

#[derive(Default)]
pub struct Page {
    pub storage: BTreeMap<String, String>,
    /// Up to and including the `#`.
    pub address: String,
    pub effects: Vec<Effect>,
    /// Why the last thing that the user did was refused.
    pub notice: Option<String>,
}

impl Page {
    pub fn stored(&self, key: &str) -> Option<&str> {
        self.storage.get(&format!("{STORAGE_PREFIX}{key}")).map(String::as_str)
    }

    pub fn store(&mut self, key: &str, value: String) {
        let key = format!("{STORAGE_PREFIX}{key}");
        self.storage.insert(key.clone(), value.clone());
        self.effects.push(Effect::Store(key, value));
    }

    pub fn focus(&mut self, selector: &str) {
        self.effects.push(Effect::Focus(selector.into()));
    }

    pub fn tell(&mut self, kind: &str, text: &str) {
        self.effects.push(Effect::Tell(kind.into(), text.into()));
    }

    /// The file is named after the words, in letters that every system takes.
    pub fn download(&mut self, words: &str, extension: &str, text: String) {
        let words = words.split(|letter: char| !letter.is_alphanumeric()).filter(|word| !word.is_empty());
        let stem: String = words.collect::<Vec<_>>().join("-").to_lowercase().chars().take(80).collect();
        let stem = if stem.is_empty() { "exercises" } else { &stem };
        self.effects.push(Effect::Download(format!("{stem}.{extension}"), text));
    }
}

/// The fragment of the link that holds this text of a set.
pub fn fragment_of(set: &str) -> String {
    link::encode(LINK_KIND, set.as_bytes())
}
