//! Rule order's figures, against the rules as real triggers.

use std::fmt::Write;

use deltarules_engine::explain::{RowOrder, RuleRun, Triggers};
use deltarules_engine::program::{Rule, Term, Test};
use deltarules_engine::{Analysis, Document, Row, Unlimited};
use fastrand::Rng;

use crate::peer::{Peer, System, Tables, parse};

const TABLES: usize = 4;
const ROW_TRIGGERS: &str = "A(1). A(2). B(1). B(2). C(1). C(2).
    (r0) ΔA(x) :- A(x).
    (r1) ΔB(x) :- B(x), ΔA(x), C(x).
    (r2) ΔC(y) :- C(y), ΔA(x), y != x.";

/// A rule that deletes from `target`, with a Δ atom of the table `on`.
fn random_rule(rng: &mut Rng, target: usize, on: Option<usize>) -> String {
    const OLD: [&str; 5] = ["(x, _)", "(_, y)", "(y, _)", "(z, _), z != x", "(_, z), z < y"];
    const READ: [&str; 6] = ["(x, _)", "(_, x)", "(y, _)", "(_, y)", "(y, x)", "(_, 1)"];
    let mut body = vec![format!("T{target}(x, y)")];
    match on {
        Some(on) => body.push(format!("ΔT{on}{}", rng.choice(OLD).unwrap())),
        None => body.extend(rng.bool().then(|| "x < 2".into())),
    }
    if rng.u32(..if on.is_some() { 2 } else { 5 }) == 0 {
        body.push(format!("T{}{}", rng.usize(..TABLES), rng.choice(READ).unwrap()));
    }
    let head = if rng.u32(..8) == 0 { "deny".into() } else { format!("ΔT{target}(x, y) :-") };
    format!("{head} {}", body.join(", "))
}

/// Triggers that mostly lead on to later tables, as MariaDB needs, and that read what the others delete.
fn random_document(rng: &mut Rng) -> String {
    let mut text = String::new();
    for table in 0..TABLES {
        write!(text, "table T{table}(l, r).").unwrap();
        let count = rng.usize(2..6);
        for pair in rng.choose_multiple(0..9, count) {
            write!(text, " T{table}({}, {}).", pair / 3, pair % 3).unwrap();
        }
        text.push('\n');
    }
    let mut names = ["a", "B", "c", "D", "e_", "e1", "g"];
    rng.shuffle(&mut names);
    let mut rules = Vec::new();
    for (place, name) in names.iter().take(rng.usize(3..=names.len())).enumerate() {
        let on = (place > 0 && rng.u32(..8) > 0).then(|| rng.usize(..place.min(TABLES - 1)));
        let statements = if rng.u32(..5) == 0 { 2 } else { 1 };
        let rule = |_| {
            let target = match on {
                _ if place == 0 => 0,
                Some(on) if rng.u32(..5) > 0 => rng.usize(on + 1..TABLES),
                _ => rng.usize(..TABLES),
            };
            format!("({name}) {}.\n", random_rule(rng, target, on))
        };
        rules.push((0..statements).map(rule).collect::<String>());
    }
    rng.shuffle(&mut rules);
    text + &rules.concat()
}

fn delete(rule: &Rule, twin: usize, triggers: Triggers) -> String {
    let has_transition_table = triggers == Triggers::PostgreSqlStatements;
    let cell = |(atom, column): (usize, usize)| match &rule.atoms[atom] {
        own if atom == twin => format!("t{}.c{column}", own.table),
        old if old.delta && !has_transition_table => format!("OLD.c{column}"),
        _ => format!("a{atom}.c{column}"),
    };
    let term = |term: &Term| match term {
        Term::Variable(variable) => cell(rule.places(*variable).next().unwrap()),
        Term::Constant(constant) => constant.value().as_str().into(),
    };
    let (mut sources, mut tests) = (vec!["(SELECT 1 AS one) AS one".to_owned()], vec!["1 = 1".to_owned()]);
    for (index, atom) in rule.atoms.iter().enumerate() {
        if atom.delta {
            sources.extend(has_transition_table.then(|| format!("gone AS a{index}")));
        } else if index != twin {
            sources.push(format!("t{} AS a{index}", atom.table));
        }
        tests.extend(
            atom.arguments.iter().map(|it| format!("{} = {}", cell((index, it.column)), term(&it.term))),
        );
    }
    for condition in &rule.conditions {
        let Test::Compare { left, operator, right } = &condition.test else { panic!("{condition:?}") };
        tests.push(format!("{} {} {}", term(left), operator.symbol(), term(right)));
    }
    // A count is not turned into a join, so the rows are visited in the order that they were inserted.
    let (table, sources, tests) = (rule.atoms[twin].table, sources.join(", "), tests.join(" AND "));
    format!("DELETE FROM t{table} WHERE (SELECT count(*) FROM {sources} WHERE {tests}) > 0;")
}

/// The tables with their triggers, and the statements to send. Both are as written: the database does the ordering.
fn scripts(document: &Document, triggers: Triggers) -> (String, String) {
    let (mut schema, mut sent) = (String::new(), String::new());
    for (index, table) in document.tables().iter().enumerate() {
        let columns: Vec<_> = (0..table.width()).map(|column| format!("c{column} INTEGER")).collect();
        let row = |row| format!("({})", table.cells().row(row).collect::<Vec<_>>().join(", "));
        let (columns, rows) = (columns.join(", "), (0..table.len()).map(row).collect::<Vec<_>>().join(", "));
        writeln!(schema, "CREATE TABLE t{index} ({columns}); INSERT INTO t{index} VALUES {rows};").unwrap();
    }
    for rules in document.rules().chunk_by(|one, next| one.name == next.name) {
        let deletes =
            rules.iter().flat_map(|rule| rule.twins().map(move |twin| delete(rule, twin, triggers)));
        let (rule, body) = (&rules[0], deletes.collect::<String>());
        let Some(old) = rule.atoms.iter().find(|atom| atom.delta) else {
            sent += &body;
            continue;
        };
        let (name, event) = (&rule.name, format!("AFTER DELETE ON t{}", old.table));
        let postgresql = |body: &str, level: &str| {
            format!(
                r#"CREATE FUNCTION "{name}"() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN {body} RETURN NULL; END $$;
                CREATE TRIGGER "{name}" {event} {level} EXECUTE FUNCTION "{name}"();"#
            )
        };
        let inline = format!("CREATE TRIGGER `{name}` {event} FOR EACH ROW BEGIN {body} END");
        schema += &match triggers {
            Triggers::PostgreSqlRows => postgresql(&body, "FOR EACH ROW"),
            Triggers::PostgreSqlStatements => postgresql(
                &format!("IF EXISTS (SELECT FROM gone) THEN {body} END IF;"),
                "REFERENCING OLD TABLE AS gone FOR EACH STATEMENT",
            ),
            Triggers::MariaDbRows => format!("DELIMITER //\n{inline}//\nDELIMITER ;"),
            Triggers::SqliteRows => inline + ";",
        };
        schema.push('\n');
    }
    (schema, sent)
}

fn figure(document: &Document, triggers: Triggers) -> RuleRun {
    let analysis = Analysis::new(document.clone(), &mut Unlimited).unwrap();
    analysis.run_rules(triggers, &document.firing_order(triggers))
}

fn left_by(run: &RuleRun, document: &Document) -> Tables {
    let gone = run.rows();
    let tables = document.tables().iter().enumerate().map(|(at, table)| {
        let stay = (0..table.len()).filter(|&index| !gone.contains(&Row { table: at, index }));
        let mut rows: Vec<Vec<_>> =
            stay.map(|row| table.cells().row(row).map(|cell| Some(cell.into())).collect()).collect();
        rows.sort();
        (format!("t{at}"), rows)
    });
    tables.collect()
}

/// Holds the run to the database row for row, which visits rows in the document's order.
fn checked_figure(peer: &mut Peer, text: &str, triggers: Triggers) -> RuleRun {
    let document = parse(text);
    let (run, (schema, sent)) = (figure(&document, triggers), scripts(&document, triggers));
    peer.load(&schema);
    let error = peer.run(&sent).err();
    let context = format!("{text}\n{schema}\n{sent}\n{error:?}\n{run:?}");
    assert_eq!(error.map(|error| error.contains("ERROR 1442")), run.failed.map(|_| true), "{context}");
    assert_eq!(peer.contents(), left_by(&run, &document), "{context}");
    run
}

/// Gives the runs of the random documents.
fn agrees(system: System, triggers: Triggers, documents: u64, row_triggers_deletes: usize) -> Vec<RuleRun> {
    let peer = &mut Peer::start(system);
    assert_eq!(checked_figure(peer, ROW_TRIGGERS, triggers).rows().len(), row_triggers_deletes);

    let depth = triggers.safe_depth();
    let link = |at| format!("T{at}(1). (r{at}) ΔT{at}(x) :- T{at}(x), ΔT{}(x).\n", at - 1);
    let chain = "T0(1). ΔT0(x) :- T0(x).\n".to_owned() + &(1..=depth).map(link).collect::<String>();
    assert_eq!(checked_figure(peer, &chain, triggers).depth, depth);

    let texts: Vec<_> = (0..documents).map(|seed| random_document(&mut Rng::with_seed(seed))).collect();
    let runs: Vec<_> = texts.iter().map(|text| checked_figure(peer, text, triggers)).collect();
    // The documents are of use only if the model of any other kind of trigger would fail on them.
    for other in Triggers::ALL.into_iter().filter(|&other| other != triggers) {
        let differs = |(text, run): (&String, &RuleRun)| {
            let document = parse(text);
            left_by(&figure(&document, other), &document) != left_by(run, &document)
        };
        assert!(texts.iter().zip(&runs).any(differs), "{other:?}");
    }
    runs
}

#[test]
fn postgresql_fires_row_triggers_as_shown() {
    agrees(System::PostgreSql, Triggers::PostgreSqlRows, 80, 5);
}

#[test]
fn postgresql_fires_statement_triggers_as_shown() {
    agrees(System::PostgreSql, Triggers::PostgreSqlStatements, 80, 6);
}

#[test]
fn mariadb_fires_row_triggers_as_shown() {
    let runs = agrees(System::MariaDb, Triggers::MariaDbRows, 80, 5);
    assert!(runs.iter().any(|run| run.failed.is_some()));
}

#[test]
fn sqlite_fires_row_triggers_as_shown() {
    agrees(System::Sqlite, Triggers::SqliteRows, 300, 5);
}

/// The tests above hold the run in the document's order of rows to the databases. This one varies that order.
#[test]
fn what_is_said_of_the_order_of_rows_holds_when_they_are_shuffled() {
    let (mut ranges, mut doubts) = (0, 0);
    for seed in 0..1000 {
        let rng = &mut Rng::with_seed(seed);
        let text = random_document(rng);
        let mut shuffle = |line: &str| {
            let mut statements: Vec<_> = line.split_inclusive('.').collect();
            rng.shuffle(&mut statements[1..]);
            statements.concat() + "\n"
        };
        let [document, shuffled] = [parse(&text), parse(&text.lines().map(&mut shuffle).collect::<String>())];
        for triggers in Triggers::ALL {
            let (run, other) = (figure(&document, triggers), figure(&shuffled, triggers));
            let outcome = |run: &RuleRun, document| run.failed.is_none().then(|| left_by(run, document));
            let is_same = outcome(&run, &document) == outcome(&other, &shuffled);
            match run.row_order {
                RowOrder::Irrelevant => assert!(is_same, "{triggers:?}\n{text}"),
                RowOrder::Matters { fewest, most } => {
                    let is_within = other.failed.is_none() && (fewest..=most).contains(&other.rows().len());
                    assert!(is_within, "{triggers:?}\n{text}");
                    ranges += usize::from(!is_same);
                }
                RowOrder::InDoubt => doubts += 1,
            }
        }
    }
    assert!(ranges > 20 && doubts < 200, "{ranges} {doubts}");
}
