//! Runs, and the files that they read.

use std::rc::Rc;

use deltarules_model::protocol::{Request, Response, RunEvent};
use deltarules_model::state::Action;
use deltarules_model::stored::from_link;
use deltarules_model::{Edit, File, ViewSettings, Work};

use super::{Page, Thread, ask, file};
use crate::session::Session;

fn run(session: &mut Session<Thread>, text: &str, files: &[Rc<File>], are_new: bool) -> Vec<Response> {
    let new_files = if are_new { files.to_vec() } else { Vec::new() };
    let files = files.iter().map(|file| file.id).collect();
    ask(session, &Request::Run { run: 1, text: text.into(), files, new_files })
}

/// Of each report: whether it is proven, and whether the search goes on.
fn reports(heard: &[Response]) -> Vec<(bool, bool)> {
    let report = |response: &Response| match response {
        Response::Run(_, RunEvent::Results { results, is_searching }) => {
            Some((results.is_proven(), *is_searching))
        }
        _ => None,
    };
    heard.iter().filter_map(report).collect()
}

#[test]
fn a_plain_file_is_read_once_and_without_the_tools() {
    let files = [file("t.csv", "a,b\n1,é\n2,\n")];
    let mut session = Session::new(Thread::default());
    let first = run(&mut session, "table T from 't.csv'. deny T(1, _).", &files, true);
    assert!(matches!(&first[0], Response::Readings { new, .. } if new[0].1.cells.get(0, 1) == "é"));

    let again = run(&mut session, "table T from 't.csv'. deny T(2, _).", &files, false);
    assert!(again.iter().all(|response| matches!(response, Response::Run(..))));
    assert_eq!(reports(&again).last(), Some(&(true, false)));
    assert!(!session.host.has_tools.get());
}

#[test]
fn each_table_of_a_workbook_gets_the_sheet_of_its_name_and_keeps_it() {
    let text = "table Pets from 'pets.xlsx'. table People from 'pets.xlsx'. deny Pets(owner: 1).";
    let mut page = Page::new("");
    let workbook = file("pets.xlsx", include_bytes!("../../../../tests/browser/files/pets.xlsx"));
    page.act(Action::Open(Some(text.into()), vec![workbook]));
    assert_eq!(page.sizes(), [2, 2, 2, 2]);
    assert_eq!(page.state.draft.grids().iter().map(|grid| grid.rows()).collect::<Vec<_>>(), [3, 2]);

    let (shared, _) = from_link(&page.state.draft.link(&ViewSettings::default()).unwrap()).unwrap().unwrap();
    assert!(shared.files.is_empty(), "a link must not hold the sheet that is not shown");
    assert_eq!(Page::new(&shared.text).sizes(), [2, 2, 2, 2]);

    page.act(Action::Edit(Edit::RenameTable { table: 1, name: "Notes".into() }));
    assert_eq!(page.state.draft.grids()[1].cell(1, 1), "Bo");
}

#[test]
fn a_hard_search_reports_first_rests_by_itself_and_goes_on_when_asked() {
    let Work { text, files, .. } = Work::of_example(&deltarules_samples::find("hard-cover").unwrap(), 40_000);
    let mut session = Session::new(Thread::default());
    let first = reports(&run(&mut session, &text, &files, true));
    assert_eq!((first[0], first[first.len() - 1]), ((false, true), (false, false)));

    session.receive(Request::Resume);
    assert!((0..60).all(|_| session.work()));
    session.receive(Request::Stop);
    assert!(!session.work());
    assert_eq!(reports(&session.host.sent.take()).last(), Some(&(false, false)));
}
