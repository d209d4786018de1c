//! The line above a grid: the table's name, which can be typed over, and its menu.

use std::ops::Range;

use deltarules_model::Edit;
use web_sys::HtmlInputElement;
use yew::prelude::*;

use super::cursor::{Command, Cursor};
use super::grid::{Grid, Message};
use super::view::column_name;
use crate::state::Action;
use crate::widgets::{Menu, button};
use crate::words::{grouped, rows};

pub fn caption(context: &Context<Grid>, cursor: Cursor, shown: Range<usize>) -> Html {
    let props = context.props();
    let (table, sheet) = (props.table, &props.sheet);
    let edit = |edit: Edit| props.dispatch.reform(move |_| Action::Edit(edit.clone()));
    let go =
        |line, slot| context.link().callback(move |_| Message::Command(Command::Go(Cursor { line, slot })));
    let add_column = {
        let (add, name_it) = (edit(Edit::AddColumn { table }), go(0, sheet.width() + 1));
        Callback::from(move |event: MouseEvent| {
            add.emit(event.clone());
            name_it.emit(event);
        })
    };

    let mut facts: Vec<String> = sheet.file_name().map(str::to_owned).into_iter().collect();
    if sheet.is_ready() {
        facts.push(rows(sheet.rows()));
    }
    if shown.len() < sheet.width() {
        facts.push(format!("columns {}–{} of {}", shown.start + 1, shown.end, grouped(sheet.width())));
    }
    let mut items = Vec::new();
    if sheet.is_ready() {
        items.push(button("Add row", go(sheet.rows() + 1, 1)));
        items.push(button("Add column", add_column));
        if shown.len() < sheet.width() {
            items.push(button("Next columns", go(cursor.line, shown.end % sheet.width() + 1)));
        }
        if let Some(row) = cursor.row().filter(|&row| row < sheet.rows()) {
            let name = sheet.label(row).map_or_else(|| grouped(row + 1), str::to_owned);
            items.push(button(format!("Remove row {name}"), edit(Edit::RemoveRow { table, row })));
        }
        if let Some(column) = cursor.column() {
            let label = format!("Remove column {}", column_name(sheet, column));
            items.push(button(label, edit(Edit::RemoveColumn { table, column })));
        }
    }
    items.push(button("Remove table", edit(Edit::RemoveTable { table })));
    html! {
        <div class="caption">
            <NameField {table} name={sheet.name().to_owned()} is_read_only={props.is_read_only} dispatch={props.dispatch.clone()} />
            <span class="quiet">{facts.join(" · ")}</span>
            <Menu label="⋯" name={format!("Change table {}", sheet.name())}>{for items}</Menu>
        </div>
    }
}

#[derive(PartialEq, Properties)]
struct NameProps {
    table: usize,
    name: AttrValue,
    is_read_only: bool,
    dispatch: Callback<Action>,
}

/// A component of its own, so that new results do not draw it again while a name is being typed.
#[function_component]
fn NameField(&NameProps { table, ref name, is_read_only, ref dispatch }: &NameProps) -> Html {
    let old = name.clone();
    let onchange = dispatch.reform(move |event: Event| {
        let field: HtmlInputElement = event.target_unchecked_into();
        let name = field.value();
        // The old name comes back, unless the new one is accepted.
        field.set_value(&old);
        Action::Edit(Edit::RenameTable { table, name })
    });
    let old = name.clone();
    let onkeydown = move |event: KeyboardEvent| {
        let field: HtmlInputElement = event.target_unchecked_into();
        // While a name is being typed, undo belongs to its field.
        event.set_cancel_bubble(field.value() != old.as_str());
        if event.key() == "Escape" {
            field.set_value(&old);
        }
    };
    let style = format!("width:{}ch", name.chars().count().clamp(4, 28) + 2);
    html! { <input aria-label={format!("Name of table {name}")} spellcheck="false" value={name} ~style={style} readonly={is_read_only} {onchange} {onkeydown} /> }
}
