//! Build a counter-example: the rules are the teacher's, the rows are the student's.

use deltarules_engine::{Analysis, Document};

use super::relation::Relation;
use crate::data::{Domains, Generator, Record, Schema};
use crate::outcome::Outcome;
use crate::results::{Allowance, Halt};

#[derive(Debug)]
pub(crate) struct CounterExample {
    pub relations: Vec<Relation>,
    pub rules: String,
    pub domains: Domains,
    pub witness: Option<Vec<Record>>,
}

impl CounterExample {
    pub(crate) fn judge(&self, document: &Document, text: &str) -> Result<Outcome, Halt> {
        match Schema(document).records_in(text) {
            Ok(records) => self.judge_records(document, &records, &mut Allowance::for_an_answer()),
            Err(fault) => Ok(Outcome::unreadable(fault.message)),
        }
    }

    fn judge_records(
        &self,
        document: &Document,
        records: &[Record],
        work: &mut Allowance,
    ) -> Result<Outcome, Halt> {
        if let Some(breach) = self.domains.breach(document, records) {
            return Ok(Outcome::wrong("breaks-key", [format!("These tables break a key: {breach}.")]));
        }
        let built = Schema(document).document(records, &self.rules).map_err(|fault| Halt(fault.message))?;
        let mut analysis = Analysis::new(built, work)?;
        for relation in &self.relations {
            if let Some(feedback) = relation.objection(&mut analysis, work)? {
                return Ok(Outcome::wrong("relation-fails", feedback));
            }
        }
        Ok(Outcome::Right)
    }

    /// The teacher's rows, or else the first generated ones that will do.
    pub(crate) fn solve(&self, document: &Document) -> Option<Vec<Record>> {
        const TRIES: usize = 1_000;
        self.witness.clone().or_else(|| {
            let will_do = |records: &[Record]| {
                matches!(
                    self.judge_records(document, records, &mut Allowance::for_a_try()),
                    Ok(Outcome::Right)
                )
            };
            let mut generator = Generator::new(document, &self.domains, &Schema(document).records());
            let found = (0..TRIES).map(|_| generator.database()).find(|records| will_do(records))?;
            Some(self.domains.shrink(found, will_do))
        })
    }
}
