//! Write the rules: they must have the results of the reference rules on every database that is tried.

use std::sync::{Arc, OnceLock};

use deltarules_engine::judge::{Verdict, judge};
use deltarules_engine::{Analysis, Document, Row, Semantics};

use crate::data::{Domains, Generator, Record, Schema, rules_in};
use crate::outcome::{Outcome, listing};
use crate::results::{Allowance, Halt, Results, names};

const GENERATED: usize = 300;
/// Each database reads the rules again, which the allowance does not count.
const MOST_RULE_BYTES: usize = 8_000;

#[derive(Debug)]
pub(crate) struct Policy {
    pub semantics: Vec<Semantics>,
    /// The rules as the teacher wrote them, and on the exercise's tables. A student's copy may lack them.
    pub reference: Option<(String, Document)>,
    pub domains: Domains,
    /// The document's own rows first.
    pub databases: Vec<Vec<Record>>,
    /// The same for every answer, and worked out on the teacher's allowance.
    pub trials: OnceLock<Result<Vec<Trial>, Halt>>,
}

#[derive(Debug)]
pub(crate) struct Trial {
    records: Vec<Record>,
    wanted: Behaviour,
}

/// What some rules do on one database, under each semantics of the exercise.
#[derive(Debug)]
struct Behaviour {
    document: Arc<Document>,
    results: Vec<Results>,
}

impl Policy {
    pub(crate) fn judge(&self, document: &Document, text: &str) -> Result<Outcome, Halt> {
        let schema = Schema(document);
        let rules = match rules_in(text).and_then(|rules| schema.document(&[], &rules).map(|_| rules)) {
            Ok(rules) if rules.len() <= MOST_RULE_BYTES => rules,
            Ok(_) => {
                return Ok(Outcome::unreadable(format!("the rules are over {MOST_RULE_BYTES} bytes long")));
            }
            Err(fault) => return Ok(Outcome::unreadable(fault.message)),
        };
        let Some((reference, checked)) = &self.reference else { return Ok(Outcome::ForMarking) };
        let work = &mut Allowance::for_an_answer();
        for trial in
            self.trials.get_or_init(|| self.prepare(reference, checked)).as_ref().map_err(Halt::clone)?
        {
            let found = self.observe(schema, &trial.records, &rules, work)?;
            let Some(feedback) = self.compare(&found, &trial.wanted, work)? else { continue };

            let mut failure = |records: &[Record]| {
                let found = self.observe(schema, records, &rules, work).ok()?;
                let wanted = self.observe(schema, records, reference, work).ok()?;
                self.compare(&found, &wanted, work).ok()?
            };
            let small = self.domains.shrink(trial.records.clone(), |records| failure(records).is_some());
            let small = labelled(small);
            let (records, (fault, summary, detail)) =
                failure(&small).map_or((&trial.records, feedback), |feedback| (&small, feedback));
            let rows = listing(&schema.rows_text(records));
            let database = format!("They go wrong on this database. What should happen here?\n\n{rows}");
            return Ok(Outcome::wrong(fault, [summary, database, detail]));
        }
        Ok(Outcome::Right)
    }

    fn prepare(&self, reference: &str, checked: &Document) -> Result<Vec<Trial>, Halt> {
        let trial = |records: Vec<Record>, mut work: Allowance| {
            Ok(Trial { wanted: self.observe(Schema(checked), &records, reference, &mut work)?, records })
        };
        let given = self.databases.iter().map(|records| trial(records.clone(), Allowance::for_an_answer()));
        let mut trials = given.collect::<Result<Vec<Trial>, Halt>>()?;
        let mut generator = Generator::new(checked, &self.domains, &self.databases.concat());
        trials
            .extend((0..GENERATED).filter_map(|_| trial(generator.database(), Allowance::for_a_try()).ok()));
        Ok(trials)
    }

    fn observe(
        &self,
        schema: Schema<'_>,
        records: &[Record],
        rules: &str,
        work: &mut Allowance,
    ) -> Result<Behaviour, Halt> {
        let document = Arc::new(schema.document(records, rules).map_err(|fault| Halt(fault.message))?);
        let mut analysis = Analysis::new(document.clone(), work)?;
        let results = self.semantics.iter().map(|&semantics| Results::of(&mut analysis, semantics, work));
        Ok(Behaviour { document, results: results.collect::<Result<_, _>>()? })
    }

    /// The first difference: its fault, a summary that names no row, and the rows.
    fn compare(
        &self,
        found: &Behaviour,
        wanted: &Behaviour,
        work: &mut Allowance,
    ) -> Result<Option<(&'static str, String, String)>, Halt> {
        for (at, &semantics) in self.semantics.iter().enumerate() {
            let (yours, policy) = match (
                found.stray(wanted, at, semantics, work)?,
                wanted.stray(found, at, semantics, work)?,
            ) {
                (None, None) => continue,
                strays => strays,
            };
            let list = |rows: &[Row]| names(&found.document, rows);
            let is_unique = found.results[at].sets.len() == 1 && wanted.results[at].sets.len() == 1;
            let (fault, what, detail) = match (yours, policy) {
                (Some(yours), Some(policy)) if is_unique => {
                    let detail =
                        format!("your rules delete {}, but the policy deletes {}", list(yours), list(policy));
                    if yours.iter().all(|row| policy.contains(row)) {
                        ("too-little", "keep a row that should go", detail)
                    } else {
                        ("too-much", "delete a row that should stay", detail)
                    }
                }
                (Some(yours), _) => {
                    let detail =
                        format!("your rules can delete {}, which the policy does not allow", list(yours));
                    ("other-repair", "allow a repair that the policy does not", detail)
                }
                (None, policy) => {
                    let detail = format!(
                        "the policy can delete {}, but your rules cannot",
                        list(policy.unwrap_or_default())
                    );
                    ("lost-repair", "rule out a repair that the policy allows", detail)
                }
            };
            return Ok(Some((
                fault,
                format!("On some databases your rules {what}."),
                format!("Under {semantics}, {detail}."),
            )));
        }
        Ok(None)
    }
}

impl Behaviour {
    /// A result of these rules that is none of the other's. Of too many to list, a few are tried.
    fn stray(
        &self,
        other: &Self,
        at: usize,
        semantics: Semantics,
        work: &mut Allowance,
    ) -> Result<Option<&[Row]>, Halt> {
        let theirs = &other.results[at];
        for rows in
            self.results[at].sets.iter().filter(|rows| theirs.sets.binary_search(rows).is_err()).take(4)
        {
            if theirs.complete {
                return Ok(Some(rows));
            }
            match judge(other.document.clone(), semantics, rows, work)? {
                Verdict::Right => {}
                Verdict::Wrong(_) => return Ok(Some(rows)),
                Verdict::Unknown => return Err(Halt::out_of_work()),
            }
        }
        Ok(None)
    }
}

/// Labels that no row on the student's screen is likely to have.
fn labelled(mut records: Vec<Record>) -> Vec<Record> {
    records.sort_by_key(|record| record.table);
    for (index, record) in records.iter_mut().enumerate() {
        record.label = Some(format!("row{}", index + 1));
    }
    records
}
