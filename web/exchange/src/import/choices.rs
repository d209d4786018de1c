//! What the user has chosen in the preview, and the controls that show it.

use std::collections::BTreeMap;

use deltarules_model::exchange::Control;

pub const ENCODINGS: &[(&str, &str)] = &[
    ("UTF-8", "UTF-8"),
    ("UTF-16LE", "UTF-16LE"),
    ("UTF-16BE", "UTF-16BE"),
    ("windows-1252", "Western"),
    ("windows-1250", "Central European"),
    ("windows-1251", "Cyrillic"),
    ("windows-1253", "Greek"),
    ("windows-1254", "Turkish"),
    ("windows-1255", "Hebrew"),
    ("windows-1256", "Arabic"),
    ("windows-1257", "Baltic"),
    ("windows-1258", "Vietnamese"),
    ("windows-874", "Thai"),
    ("Shift_JIS", "Japanese"),
    ("GBK", "Simplified Chinese"),
    ("Big5", "Traditional Chinese"),
    ("EUC-KR", "Korean"),
    ("macintosh", "Old Mac"),
];

/// By the keys of the controls.
#[derive(Default)]
pub struct Choices(pub BTreeMap<String, String>);

impl Choices {
    /// `None` when it is left to be worked out.
    pub fn get(&self, key: &str) -> Option<&str> {
        self.0.get(key).map(String::as_str).filter(|value| !value.is_empty())
    }

    /// Adds the check box to `controls`, and says whether it is ticked.
    pub fn tick(&self, key: &str, label: &str, at_first: bool, controls: &mut Vec<Control>) -> bool {
        let is_ticked = self.0.get(key).map_or(at_first, |value| !value.is_empty());
        controls.push(Control::check_box(key, label, is_ticked));
        is_ticked
    }

    /// A list whose first option leaves it to be worked out, and names the value that was `found` so.
    pub fn list(&self, key: &str, label: &str, options: &[(&str, &str)], found: Option<&str>) -> Control {
        let chosen = self.get(key);
        let automatic = found.filter(|_| chosen.is_none()).map_or("Automatic".into(), |found| {
            let known = options.iter().find(|option| option.0 == found);
            format!("{} (found)", known.map_or(found, |option| option.1))
        });
        let options = [("", automatic.as_str())].into_iter().chain(options.iter().copied());
        let options = options.map(|(value, label)| (value.into(), label.into())).collect();
        Control::list(key, label, chosen.unwrap_or_default(), options)
    }
}
