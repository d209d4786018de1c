//! The import form and the exports.

use deltarules_engine::Semantics;
use deltarules_formats::export::Database;
use deltarules_model::export::Format;
use deltarules_model::import::{Choices, TableChoices};
use deltarules_model::state::{Action, Modal};

use super::{Page, file};

#[test]
fn constraints_that_ignore_case_leave_the_cells_alone() {
    let table = "name,gender\nAnn,F\nANN,M\nBob,M\n";
    let mut page = Page::new("");
    let constraints = file("case.txt", "t1&t2&EQ(t1.name,t2.name)&IQ(t1.gender,t2.gender)");
    page.act(Action::StartImport(vec![file("case.csv", table), constraints]));
    page.act(Action::ConfirmImport);
    assert_eq!(page.sizes(), [1, 1, 2, 2]);
    page.act(Action::Export(Format::Repaired(Semantics::End), Database::Sqlite));
    assert_eq!(page.last_download(), "name,gender\nBob,M\n");
}

#[test]
fn confirming_right_after_a_correction_imports_what_was_corrected() {
    let mut page = Page::new("");
    page.act(Action::StartImport(vec![file("t.csv", "a,b\n1,2\n")]));
    let mut table = TableChoices::default();
    table.options.header = Some(0);
    page.act_alone(Action::CorrectImport(Choices { tables: [(0, table)].into(), ..Choices::default() }));
    page.act_alone(Action::ConfirmImport);
    assert!(page.state.draft.grids().is_empty());
    page.act(Action::Overdue);
    assert_eq!(page.state.draft.grids()[0].rows(), 2);
}

#[test]
fn a_faulty_import_cannot_be_confirmed() {
    let mut page = Page::new("R(1). deny R(1).\n");
    page.act(Action::StartImport(vec![file("t.csv", "a,b\n1,2\n3,4\n5,6,7\n8,9\n")]));
    page.act(Action::ConfirmImport);
    assert!(matches!(page.state.modal, Some(Modal::Import(_))));
    assert_eq!(&*page.state.draft.work().text, "R(1). deny R(1).\n");
}
