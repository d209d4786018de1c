//! One table in the import dialog: how to read it, and its first rows.

use deltarules_engine::words::count;
use deltarules_formats::table::Decimal;
use deltarules_model::import::{Origin, TableChoices, TablePreview};
use yew::prelude::*;

use crate::widgets::{changing, check_box, select};

const LAST_HEADER_LINE: usize = 10;
const DELIMITERS: [(char, &str); 6] =
    [(',', "Comma"), (';', "Semicolon"), ('\t', "Tab"), ('|', "Bar"), (' ', "Space"), ('\n', "None")];
const DECIMALS: [(Decimal, &str); 3] =
    [(Decimal::Plain, "As written"), (Decimal::Point, "1,234.5"), (Decimal::Comma, "1.234,5")];
const ENCODINGS: [(&str, &str); 18] = [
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

pub fn encodings() -> impl Iterator<Item = (String, String)> {
    ENCODINGS.into_iter().map(|(encoding, label)| (encoding.into(), label.into()))
}

/// A list whose first option leaves the setting to be worked out. `found` is a value that was worked out so, and
/// what to call it if it is none of the options.
pub fn setting<T: Clone + PartialEq + 'static>(
    label: &str,
    options: impl IntoIterator<Item = (T, String)>,
    chosen: &Option<T>,
    found: Option<(T, String)>,
    on_choose: &Callback<Option<T>>,
) -> Html {
    let mut options: Vec<_> = options.into_iter().map(|(value, label)| (Some(value), label)).collect();
    let automatic = found.filter(|_| chosen.is_none()).map_or("Automatic".into(), |(found, unlisted)| {
        let listed = options.iter().find(|(value, _)| value.as_ref() == Some(&found));
        format!("{} (found)", listed.map_or(&unlisted, |(_, label)| label))
    });
    options.insert(0, (None, automatic));
    let (values, labels): (Vec<_>, Vec<_>) = options.into_iter().unzip();
    let place = values.iter().position(|value| value == chosen).unwrap_or(0);
    select(
        label,
        labels.into_iter().enumerate(),
        &place,
        &on_choose.reform(move |at: usize| values[at].clone()),
    )
}

pub fn size(table: &TablePreview, choices: &TableChoices) -> String {
    match &table.excerpt {
        _ if choices.is_left_out => "left out".into(),
        Some(excerpt) => format!("{}, {}", count(excerpt.rows, "row"), count(excerpt.columns, "column")),
        None => "not understood".into(),
    }
}

pub fn table(table: &TablePreview, choices: &TableChoices, correct: &Callback<TableChoices>) -> Html {
    let heading = |name: &String| {
        let column = name.clone();
        let on_change = changing(choices, correct, move |it, as_text| {
            _ = if as_text { it.as_text.insert(column.clone()) } else { it.as_text.remove(&column) };
        });
        let as_text =
            table.origin.as_ref().map(|_| check_box("as text", choices.as_text.contains(name), &on_change));
        html! { <th>{name}<div class="controls">{as_text}</div></th> }
    };
    let row =
        |cells: &Vec<String>| html! { <tr>{for cells.iter().map(|cell| html! { <td>{cell}</td> })}</tr> };
    html! {
        <>
            if let Some(origin) = &table.origin {
                <div class="controls">
                    {check_box("Import", !choices.is_left_out, &changing(choices, correct, |it, is_taken: bool| it.is_left_out = !is_taken))}
                    if !choices.is_left_out { {settings(origin, choices, correct)} }
                </div>
            }
            if let Some(excerpt) = table.excerpt.as_ref().filter(|excerpt| !excerpt.names.is_empty()) {
                <table><tr>{for excerpt.names.iter().map(heading)}</tr>{for excerpt.cells.iter().map(row)}</table>
            }
        </>
    }
}

fn settings(origin: &Origin, choices: &TableChoices, correct: &Callback<TableChoices>) -> Html {
    let (chosen, found) = (&choices.options, origin.understood.clone());
    let header = |line| (line, if line == 0 { "None".into() } else { format!("Line {line}") });
    let on_header = changing(choices, correct, |it, line| it.options.header = line);
    let on_decimal = changing(choices, correct, |it, decimal| it.options.decimal = decimal);
    let on_delimiter = changing(choices, correct, |it, delimiter| it.options.delimiter = delimiter);
    let on_encoding = changing(choices, correct, |it, encoding| it.options.encoding = encoding);
    let decimals = DECIMALS.map(|(decimal, label)| (decimal, label.into()));
    let delimiters = DELIMITERS.map(|(delimiter, label)| (delimiter, label.into()));
    html! {
        <>
            {setting("Header", (0..=LAST_HEADER_LINE).map(header), &chosen.header, found.header.map(header), &on_header)}
            {setting("Numbers", decimals, &chosen.decimal, found.decimal.zip(Some(String::new())), &on_decimal)}
            if !origin.is_sheet {
                {setting("Delimiter", delimiters, &chosen.delimiter, found.delimiter.map(|it| (it, it.into())), &on_delimiter)}
                {setting("Encoding", encodings(), &chosen.encoding, found.encoding.map(|it| (it.clone(), it)), &on_encoding)}
            }
        </>
    }
}
