//! Adds, renames and removes tables.

use deltarules_engine::sort_by_numbers;
use deltarules_engine::syntax::{parse, quote_name, quote_text, same_name};

use super::{Outcome, Splices, Target, tidy_name, unused_name};
use crate::outline::{Mentions, mentions, reads};
use crate::policy::{pricings, protections};
use crate::rules_window::data_end;

pub(super) fn add(text: &str) -> String {
    let statements = parse(text).statements;
    let tables = mentions(&statements);
    let name = unused_name("T", |name| tables.iter().any(|table| same_name(table.name, name)));
    let mut splices = Splices::new(text);
    splices.insert(data_end(text, &statements), format!("table {name}(id, name).\n"));
    splices.finish()
}

impl Target<'_> {
    pub(super) fn rename(&mut self, name: &str) -> Outcome {
        let name = tidy_name(name);
        if name.is_empty() {
            return Err("A table needs a name.".into());
        }
        if !same_name(&name, self.mentions.name)
            && self.tables.iter().any(|table| same_name(table.name, &name))
        {
            return Err(format!("There is a table {name} already."));
        }
        if self.grid.is_from_workbook {
            // Under another name it might be given another sheet.
            self.rewrite_file(self.grid.columns().to_vec(), |old, new| new.clone_from(old));
        }
        let declared = self.mentions.declaration.map(|declaration| &declaration.name);
        let in_rows = self.mentions.facts.iter().map(|fact| &fact.table);
        let in_rules = self.atoms().into_iter().map(|(_, atom)| &atom.table);
        let in_costs = pricings(self.statements, self.mentions.name).map(|pricing| &pricing.table);
        for old in declared.into_iter().chain(in_rows).chain(in_rules).chain(in_costs) {
            self.splices.replace(old.span, quote_name(&name));
        }
        for (setting, parent) in self.tables.iter().flat_map(Mentions::settings) {
            if same_name(&setting.text, "inherits") && same_name(&parent.text, self.mentions.name) {
                self.splices.replace(parent.span, quote_text(&name));
            }
        }
        // Statements and exports go on naming it as its database does.
        if let (Some(database), None) = (self.mentions.setting("database"), self.mentions.setting("name"))
            && name != self.mentions.name
        {
            self.splices.insert(database.span.end, format!(", name = {}", quote_text(self.mentions.name)));
        }
        Ok(())
    }

    /// Its cost and its protection go with it. Rules that read the table stay, and are then reported as faulty.
    pub(super) fn remove(&mut self) -> Outcome {
        let declaration = self.mentions.declaration.map(|declaration| declaration.span);
        let mut spans: Vec<_> = self.mentions.facts.iter().map(|fact| fact.span).collect();
        spans.extend(declaration);
        spans.extend(pricings(self.statements, self.mentions.name).map(|pricing| pricing.span));
        spans.extend(protections(self.statements, self.mentions.name));
        sort_by_numbers(&mut spans, |span| (span.start, span.end));
        self.splices.remove_statements(spans);
        let others = || self.tables.iter().filter(|table| table.name != self.mentions.name);
        let is_kept = |name: &str| !reads(self.mentions, name) || others().any(|table| reads(table, name));
        self.work.files.retain(|file| is_kept(&file.name));
        Ok(())
    }
}
