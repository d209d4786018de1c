//! Asking what a database would do, and exporting the answer.

use deltarules_engine::{Row, Semantics, Verdict};
use deltarules_formats::export::Database;
use deltarules_model::export::Format;
use deltarules_model::protocol::Request;
use deltarules_model::state::{Action, Modal};
use deltarules_model::{Edit, Recipe};

use super::{Page, file};

const SHOP: &str = "SET search_path = public;
CREATE TABLE customer (name text, id serial PRIMARY KEY);
CREATE TABLE sale (id int PRIMARY KEY, buyer int REFERENCES customer ON DELETE CASCADE);
CREATE TABLE ticket (id int PRIMARY KEY, owner int REFERENCES customer ON DELETE SET NULL);
CREATE TABLE bill (id int PRIMARY KEY, sale int CONSTRAINT billed REFERENCES sale);
INSERT INTO customer VALUES ('Ann', 1), ('Bo', 2);
INSERT INTO sale VALUES (10, 1), (11, 1), (12, 2);
INSERT INTO ticket VALUES (20, 1);
INSERT INTO bill VALUES (30, 12);";

fn imported(files: &[(&str, &str)]) -> Page {
    let mut page = Page::new("");
    page.act(Action::StartImport(files.iter().map(|&(name, text)| file(name, text)).collect()));
    page.act(Action::ConfirmImport);
    page
}

impl Page {
    fn ask_about(&mut self, sql: &str) {
        self.act(Action::TypeStatement(sql.into()));
        self.act(Action::AskStatement);
    }

    fn verdict(&self) -> &Verdict {
        &self.state.answer().expect("something was asked").verdict
    }

    fn asked(&self) -> Option<&str> {
        self.state.statement.sql_of(self.state.answer()?).map(|sql| &**sql)
    }
}

#[test]
fn a_statement_replaces_the_one_before_it_in_one_step() {
    let mut page = imported(&[("shop.sql", SHOP)]);
    assert!(
        page.state.answer().is_none() && page.state.diagnostics.is_empty(),
        "{:?}",
        page.state.diagnostics
    );
    let first = "DELETE FROM customer WHERE id = 1 OR id = 9";
    page.ask_about(first);
    assert_eq!(page.verdict().headline, "Allowed: PostgreSQL would delete 3 rows and change 1 row.");

    page.ask_about("DELETE FROM customer WHERE random() > 0.5");
    assert!(page.verdict().deleted.is_empty() && !page.verdict().doubts.is_empty());
    page.ask_about("DELETE FROM sale WHERE id = 12");
    assert_eq!(page.verdict().blockers[0].text(), "`billed`, on 1 row of `bill`");
    assert_eq!(page.state.draft.work().text.matches("(statement)").count(), 1);

    page.act(Action::Undo);
    page.act(Action::Undo);
    assert_eq!(page.asked(), Some(first));
}

#[test]
fn a_faulty_statement_changes_nothing() {
    let mut page = imported(&[("shop.sql", SHOP)]);
    let before = page.state.draft.work().clone();
    for (sql, words) in [("DELETE FROM nobody", "no table"), ("SELECT 1", "DELETE"), ("", "one DELETE")] {
        page.ask_about(sql);
        assert!(page.state.statement.fault.as_ref().is_some_and(|fault| fault.contains(words)), "{sql}");
        assert_eq!(*page.state.draft.work(), before);
    }
}

#[test]
fn a_clicked_row_is_the_statement_and_goes_by_its_key() {
    let mut page = imported(&[("shop.sql", SHOP)]);
    page.ask_about("DELETE FROM sale");
    page.act(Action::Ask(Request::WriteRule(Recipe::Delete(Row { table: 0, index: 0 }))));
    assert_eq!(page.state.answer().unwrap().statement, "(statement) Δcustomer(id: 1) :- customer(id: 1).");
    assert_eq!((page.asked(), page.sizes()[3]), (None, 3));
}

#[test]
fn a_renamed_table_keeps_its_name_in_statements_and_exports() {
    let mut page = imported(&[("shop.sql", SHOP)]);
    page.act(Action::Edit(Edit::RenameTable { table: 0, name: "Client".into() }));
    page.ask_about("DELETE FROM customer WHERE id = 1");
    assert_eq!(page.verdict().deleted[0], ("customer".into(), 1));
    page.act(Action::Export(Format::Deletes(Semantics::End), Database::PostgreSql));
    assert!(
        page.last_download().contains(r#"DELETE FROM ONLY "public"."customer""#),
        "{}",
        page.last_download()
    );
}

#[test]
fn a_result_in_doubt_is_exported_only_with_the_tick() {
    for format in [Format::Deleted, Format::Deletes, Format::Undo, Format::Program] {
        let mut page = Page::new("table T(id).\nT(1).\ndeny T(1).\ndoubt 'Who knows?' when ΔT(1).\n");
        page.act(Action::Export(format(Semantics::End), Database::Sqlite));
        page.act(Action::ConfirmExport);
        let Some(Modal::Objected { job, .. }) = &page.state.modal else { panic!("it was not held back") };
        assert_eq!(job.reasons, ["End is in doubt. Who knows?"]);
        assert!(page.effects.is_empty());

        page.act(Action::ForceExport(true));
        page.act(Action::ConfirmExport);
        let is_sql = format(Semantics::End) != Format::Deleted(Semantics::End);
        assert_eq!(page.last_download().contains("Who knows?"), is_sql);
    }
}

#[test]
fn migrations_run_in_the_order_of_their_names() {
    let page = imported(&[
        ("10_rename.sql", "ALTER TABLE b RENAME TO c;"),
        ("notes.csv", "note\nkept\n"),
        ("2_rename.down.sql", "DROP TABLE b;"),
        ("2_rename.sql", "ALTER TABLE a RENAME TO b;"),
        ("1_start.sql", "CREATE TABLE a (id int);"),
    ]);
    let names: Vec<_> = page.state.draft.grids().iter().map(|grid| grid.name().to_owned()).collect();
    assert_eq!(names, ["c", "Notes"]);
}
