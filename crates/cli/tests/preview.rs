//! `preview`, and the doubts in the other commands.

mod command;

use command::deltarules;
use serde_json::json;

const CLINIC: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/examples/clinic.sql");

#[test]
fn json_has_the_outcome_and_the_status_follows_it() {
    let preview = |delete: &str, more: &[&str]| {
        deltarules(&[&["preview", CLINIC, "--json", "--delete", delete], more].concat(), "")
    };
    let done = preview("DELETE FROM patient WHERE id = 1", &[]);
    let expected = json!({"version": 1, "outcome": "done", "deleted": {"patient": 1, "visit": 2}, "updated": {"bed": 1}, "blockers": [], "doubts": []});
    assert_eq!((done.status, done.json()), (0, expected));

    let refused = preview("DELETE FROM patient WHERE name = 'Bob'", &[]);
    let (status, refused) = (refused.status, refused.json());
    assert_eq!((status, &refused["outcome"], &refused["deleted"]), (1, &json!("refused"), &json!({})));
    assert_eq!(refused["blockers"], json!([{"key": "bill_visit_fkey", "table": "bill", "rows": 1}]));
    let cascaded = preview("DELETE FROM patient WHERE name = 'Bob'", &["--cascade"]).json();
    assert_eq!(cascaded["deleted"], json!({"patient": 1, "visit": 1, "bill": 1}));
    assert_eq!(preview("DELETE FROM nobody", &[]).status, 2);
}

#[test]
fn a_doubt_shows_in_every_command() {
    let delete = "DELETE FROM bed";
    let doubts = deltarules(&["preview", CLINIC, "--json", "--delete", delete], "").json()["doubts"].clone();
    let sentence = doubts[0].as_str().unwrap();
    let document = deltarules(&["import", CLINIC, "--delete", delete], "").out;
    assert_eq!(deltarules(&["run", "-", "--json"], &document).json()["results"]["ind"]["doubts"], doubts);
    for command in [
        &["run", "-"][..],
        &["repairs", "-", "--semantics", "ind"],
        &["judge", "-", "--semantics", "end", "--rows", "bed:1"],
    ] {
        assert!(deltarules(command, &document).out.contains(sentence), "{command:?}");
    }
    let export = |more: &[&str]| {
        deltarules(&[&["export", "-", "--to", "deletes", "--semantics", "end"], more].concat(), &document)
    };
    let (plain, forced) = (export(&[]), export(&["--force"]));
    assert_eq!((plain.status, plain.out.as_str(), forced.status), (2, "", 0));
    assert!(plain.errors.contains(sentence) && forced.out.contains(sentence));
}

#[test]
fn a_folder_of_migrations_runs_in_order() {
    let folder = tempfile::tempdir().unwrap();
    for (name, script) in [
        ("10_fill/up.sql", "INSERT INTO b VALUES (1), (2);"),
        ("1_create/up.sql", "CREATE TABLE a (id serial);"),
        ("2_rename/up.sql", "ALTER TABLE a RENAME TO b;"),
        ("2_rename/down.sql", "DROP TABLE b;"),
    ] {
        let path = folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, script).unwrap();
    }
    let preview =
        deltarules(&["preview", folder.path().to_str().unwrap(), "--json", "--delete", "DELETE FROM b"], "")
            .json();
    assert_eq!((&preview["deleted"], &preview["doubts"]), (&json!({"b": 2}), &json!([])));
}
