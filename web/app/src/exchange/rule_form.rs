//! The form that adds a dependency, a key or a cascading foreign key, and the button that deletes one row.

use deltarules_engine::syntax::same_name;
use deltarules_model::exchange::Control;
use deltarules_model::protocol::Request;
use deltarules_model::{Sheet, View, Wish};
use yew::prelude::*;

use super::control::{controls, numbered};
use crate::state::Action;
use crate::store::{PaneProps, Store};
use crate::tables::column_name;
use crate::widgets::Dialog;

/// Each with the words before its columns.
const KINDS: [(&str, &str); 3] = [
    ("Functional dependency", "Rows that agree on"),
    ("Key", "No two rows agree on"),
    ("Cascading foreign key", "These columns refer to a parent row"),
];

fn ask(store: &Store, wish: Wish) -> Callback<MouseEvent> {
    let (engine, dispatch) = (store.engine.clone(), store.dispatch.clone());
    Callback::from(move |_| {
        engine.ask(Request::WriteRule(wish.clone()));
        dispatch.emit(Action::Show(None));
    })
}

/// Adds the rule that starts from the selected row, as in the paper's section 3.6.
pub fn what_if(store: &Store) -> Html {
    let Some(row) = store.selected.filter(|_| store.writes_rules) else { return Html::default() };
    html! { <button class="outlined what-if" onclick={ask(store, Wish::Delete(row))}>{"What if I delete this row?"}</button> }
}

#[function_component]
pub fn RuleForm(PaneProps { store }: &PaneProps) -> Html {
    let form = use_state(View::default);
    let on_choose = {
        let form = form.clone();
        Callback::from(move |(key, value): (String, String)| {
            let mut next = View::clone(&form);
            next.set(&key, &value);
            form.set(next);
        })
    };
    let mut lines = Vec::new();
    let wish = fill(&form, &store.draft.sheets(), &mut lines);
    let line = |(words, own): &(&'static str, Vec<Control>)| {
        html! { <div role="group" aria-label={*words}><p>{*words}</p>{controls(own, &on_choose)}</div> }
    };
    html! {
        <Dialog title="Add a rule" on_close={store.on(|| Action::Show(None))}>
            {lines.iter().map(line).collect::<Html>()}
            <div class="actions">
                <button class="primary" disabled={wish.is_none()} onclick={wish.map(|wish| ask(store, wish))}>{"Add"}</button>
            </div>
        </Dialog>
    }
}

/// Lays out the form's lines, and gives the rule once it is complete.
fn fill(form: &View, sheets: &[Sheet], lines: &mut Vec<(&'static str, Vec<Control>)>) -> Option<Wish> {
    let list = |key: &str, label: &str, names: &[String], at_first: usize| {
        let chosen =
            form.get(key).and_then(|it| it.parse().ok()).filter(|&it| it < names.len()).unwrap_or(at_first);
        (chosen, Control::list(key, label, &chosen.to_string(), numbered(&mut names.iter().cloned())))
    };
    let columns =
        |sheet: &Sheet| (0..sheet.width()).map(|it| column_name(sheet, it).to_string()).collect::<Vec<_>>();
    let tables: Vec<String> = sheets.iter().map(|sheet| sheet.name().into()).collect();
    if tables.is_empty() {
        lines.push(("There is no table yet.", Vec::new()));
        return None;
    }
    let (kind, kind_list) = list("kind", "Kind", &KINDS.map(|kind| kind.0.into()), 0);
    let (table, table_list) = list("table", "Table", &tables, 0);
    lines.push(("Say what should hold, and the rule is written for you.", vec![kind_list, table_list]));

    let own = columns(&sheets[table]);
    let (mut from, mut boxes) = (Vec::new(), Vec::new());
    for (column, name) in own.iter().enumerate() {
        let key = format!("{table}.{column}");
        let is_ticked = form.get(&key).is_some_and(|value| !value.is_empty());
        boxes.push(Control::check_box(&key, name, is_ticked));
        from.extend(is_ticked.then_some(column));
    }
    lines.push((KINDS[kind].1, boxes));
    let first = own.get(*from.first()?)?;
    match kind {
        0 => {
            let other = (0..own.len()).find(|column| !from.contains(column)).unwrap_or(0);
            let (to, to_list) = list("to", "Column", &own, other);
            lines.push(("also agree on", vec![to_list]));
            (!from.contains(&to)).then_some(Wish::Dependency { table, from, to: Some(to) })
        }
        1 => Some(Wish::Dependency { table, from, to: None }),
        _ => {
            let place = |names: &[String], name: &str| names.iter().position(|it| same_name(it, name));
            let is_keyed =
                |&other: &usize| other != table && place(&columns(&sheets[other]), first) == Some(0);
            let guess = (0..sheets.len()).find(is_keyed).unwrap_or(table);
            let (parent, parent_list) = list("parent", "Parent table", &tables, guess);
            let (theirs, mut lists, mut pairs) = (columns(&sheets[parent]), vec![parent_list], Vec::new());
            for &column in from.iter().filter(|_| !theirs.is_empty()) {
                let (key, name) = (format!("{table}.{column}.{parent}"), &own[column]);
                let (to, to_list) =
                    list(&key, &format!("{name} ="), &theirs, place(&theirs, name).unwrap_or(0));
                lists.push(to_list);
                pairs.push((column, to));
            }
            lines.push(("A row is deleted when its parent is", lists));
            (!pairs.is_empty()).then_some(Wish::Cascade { child: table, parent, pairs })
        }
    }
}
