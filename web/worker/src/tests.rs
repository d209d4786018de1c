//! The session against a clock that ticks whenever it is read.

use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::time::Duration;

use deltarules_model::protocol::{Request, Response, RunEvent, decode, encode};
use deltarules_model::{Content, Draft, File, Workbook};

use crate::host::Host;
use crate::session::Session;

#[derive(Default)]
struct Page {
    time: Cell<Duration>,
    heard: RefCell<Vec<Response>>,
}

impl Host for Page {
    fn now(&self) -> Duration {
        self.time.replace(self.time.get() + Duration::from_millis(100))
    }

    fn post(&self, response: Response) {
        self.heard.borrow_mut().push(decode(&encode(&response)));
    }
}

fn run(session: &mut Session<Page>, text: &str, files: &[Rc<File>], are_new: bool) -> Vec<Response> {
    let new_files = if are_new { files.to_vec() } else { Vec::new() };
    let files = files.iter().map(|file| file.id).collect();
    session.receive(decode(&encode(&Request::Run { run: 1, text: text.into(), files, new_files })));
    while session.work() {}
    session.host.heard.take()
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
fn a_file_is_read_once_and_its_rows_reach_the_grid() {
    let text = "table T from 't.csv'. deny T(1, _).";
    let files = [Rc::new(File::new("t.csv", Content::Bytes("a,b\n1,é\n2,\n".into())))];
    let mut session = Session::new(Page::default());
    let Response::Readings { kept, new } = run(&mut session, text, &files, true).remove(0) else { panic!() };
    let mut draft = Draft::new(Workbook::new(text, files.to_vec()));
    draft.set_readings(&kept, new);
    let sheet = &draft.sheets()[0];
    assert_eq!((sheet.columns()[1].as_str(), sheet.cell(0, 1), sheet.rows()), ("b", "é", 2));

    let again = run(&mut session, "table T from 't.csv'. deny T(2, _).", &files, false);
    assert!(again.iter().all(|response| matches!(response, Response::Run(..))));
    assert_eq!(reports(&again).last(), Some(&(true, false)));
}

#[test]
fn a_hard_search_reports_first_rests_by_itself_and_goes_on_when_asked() {
    let Some(Response::Example { text, files, .. }) = crate::examples::example("hard-cover".into(), 40_000)
    else {
        panic!()
    };
    let files: Vec<_> =
        files.into_iter().map(|(name, table)| Rc::new(File::new(&name, Content::Table(table)))).collect();
    let mut session = Session::new(Page::default());
    let first = reports(&run(&mut session, &text, &files, true));
    assert_eq!((first[0], first[first.len() - 1]), ((false, true), (false, false)));

    session.receive(Request::Resume);
    assert!((0..60).all(|_| session.work()));
    session.receive(Request::Stop);
    assert!(!session.work());
    assert_eq!(reports(&session.host.heard.take()).last(), Some(&(false, false)));
}
