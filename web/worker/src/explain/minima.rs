//! All minimum repairs, each row's mark, and the relations over all choices. They are found once for a run.

use std::rc::Rc;

use deltarules_engine::minima::{Holds, Marks, Repairs, Survey};
use deltarules_engine::review::{Filter, Listing};
use deltarules_engine::words::{grouped, rows};
use deltarules_engine::{Analysis, Budget, Error, Row, Semantics};
use deltarules_model::explain::{Effort, Overlay, Question, Style};

use super::writer::{Writer, measure};

const MOST_REPAIRS: usize = 100;
/// In all the listed repairs together.
const MOST_LISTED_ROWS: usize = 4_000_000;
/// Setting out to explore takes time that no budget bounds, so a glance leaves larger results alone.
const MOST_ROWS_AT_A_GLANCE: usize = 1_000;
const ROWS_PER_LINE: usize = 20;

#[derive(Default)]
pub struct Explored {
    is_proven: bool,
    survey: Option<Survey>,
    /// Of Ind and of Step.
    repairs: [Option<Repairs>; 2],
    may_try_harder: bool,
}

impl Explored {
    /// Finds what the question needs, unless that has been tried.
    pub fn explore(
        &mut self,
        analysis: &mut Analysis,
        question: &Question,
        effort: Effort,
        budget: &mut dyn Budget,
    ) -> Result<(), Error> {
        self.may_try_harder = effort == Effort::Glance;
        self.is_proven = match effort {
            Effort::Thorough => analysis.search(&Semantics::MAIN, budget),
            Effort::Glance => {
                analysis.repair(Semantics::Ind)?.optimal && analysis.repair(Semantics::Step)?.optimal
            }
        };
        let size = analysis.repair(Semantics::End)?.rows.len();
        if !self.is_proven || self.may_try_harder && size > MOST_ROWS_AT_A_GLANCE {
            return Ok(());
        }
        if let Question::Repairs(semantics, _) = *question
            && self.repairs[slot(semantics)].is_none()
        {
            let limit = (MOST_LISTED_ROWS / size.max(1)).clamp(2, MOST_REPAIRS);
            self.repairs[slot(semantics)] = Some(analysis.repairs(semantics, limit, budget)?);
        }
        self.survey.get_or_insert_with(|| analysis.survey(budget));
        Ok(())
    }

    pub fn write_relations(&self, out: &mut Writer) {
        let Some(survey) = &self.survey else {
            return self.write_unknown(out, "Whichever minimum is chosen");
        };
        if survey.claims.is_empty() {
            return;
        }
        out.section(Style::Prose, "Whichever minimum is chosen");
        for (holds, words) in [
            (Holds::Every, "Holds for every choice"),
            (Holds::Some, "Holds for some choices only"),
            (Holds::None, "Holds for no choice"),
            (Holds::Unknown, "Unknown, as time ran out"),
        ] {
            let claims = survey.claims.iter().filter(|claim| claim.holds == holds);
            let claims: Vec<String> =
                claims.map(|claim| claim.statement.to_string().replace(' ', "\u{a0}")).collect();
            if !claims.is_empty() {
                out.line().strong(words).text(": ").text(&claims.join(", ")).text(".");
                out.answer.wants_effort = self.may_try_harder && holds == Holds::Unknown;
            }
        }
        out.section(Style::Note, "").line().text("Ind and Step can have several minimum repairs. ");
        out.text("The pictures show one of each. A ⊆ B means that B deletes every row that A does.");
    }

    pub fn write_rows(&self, out: &mut Writer, listing: &Listing) {
        let listed = out.analysis.list(listing, self.survey.as_ref());
        out.answer.listed = listed.into_iter().map(|rows| rows.map(Rc::from)).collect();
        let Filter::Minimum(semantics, _) = listing.filter else { return };
        let Some(survey) = &self.survey else { return self.write_unknown(out, "") };
        let marks = survey.marks(semantics).rows();
        let unknown = marks.iter().filter(|mark| mark.1 == Holds::Unknown).count();
        if unknown > 0 {
            out.section(Style::Note, "")
                .line()
                .text("Time ran out, so this is unknown for ")
                .text(&rows(unknown));
            out.text(", which are left out.").answer.wants_effort = self.may_try_harder;
        }
    }

    pub fn write_repairs(&self, out: &mut Writer, semantics: Semantics, number: usize) {
        let (Some(found), Some(survey)) = (&self.repairs[slot(semantics)], &self.survey) else {
            return self.write_unknown(out, "");
        };
        let Some(last) = found.repairs.len().checked_sub(1) else { return self.write_unknown(out, "") };
        let (repair, first) = (&found.repairs[number.min(last)].rows, &found.repairs[0].rows);
        let is_cut_short = !found.complete && last + 1 < MOST_REPAIRS;

        let count = format!("{}{}", if found.complete { "" } else { "at least " }, last + 1);
        let noun = if last == 0 { "repair" } else { "repairs" };
        out.section(Style::Lead, "").line().strong(&format!("{semantics} has {count} minimum {noun}"));
        let document = out.analysis.document();
        out.text(", of ").text(&measure(document, found.repairs[0].cost));
        out.text(if last == 0 { "." } else { " each." });
        if is_cut_short {
            out.text(" Whether there are more is unknown: time or room ran out.");
        } else if !found.complete {
            out.text(" The list stops at ").number(MOST_REPAIRS).text(", but the marks cover them all.");
        }

        out.section(Style::Rows, &format!("Repair {}", number.min(last) + 1));
        out.line().strong("Deletes").rows(repair, repair.len(), ROWS_PER_LINE);
        out.text(if repair.is_empty() { " nothing" } else { "" });
        let [shown, usual] =
            [repair, first].map(|rows| Overlay { gone: document.with_repeats(rows), marks: None });
        for (words, rows, other) in [("Not in repair 1", repair, &usual), ("Only in repair 1", first, &shown)]
        {
            let only: Vec<Row> = rows.iter().copied().filter(|&row| !other.is_gone(row)).collect();
            if !only.is_empty() {
                out.line().strong(words).rows(&only, only.len(), ROWS_PER_LINE);
            }
        }

        let marks = write_marks(out, survey.marks(semantics));
        out.answer.repair = Some(repair.as_slice().into());
        let has_unknown = marks.iter().any(|mark| mark.1 == Holds::Unknown);
        out.answer.overlay = Some(Rc::new(Overlay { marks: Some((semantics, marks)), ..shown }));
        (out.answer.last, out.answer.wants_effort) =
            (last, self.may_try_harder && (is_cut_short || has_unknown));
    }

    fn write_unknown(&self, out: &mut Writer, title: &str) {
        out.section(Style::Prose, title).line().text(if self.is_proven {
            "Unknown so far: results this large take a longer look."
        } else {
            "Unknown, until Ind and Step are both proven."
        });
        out.answer.wants_effort = self.is_proven;
    }
}

fn slot(semantics: Semantics) -> usize {
    usize::from(semantics != Semantics::Ind)
}

/// Lists the rows by their mark, and returns the marks for the grids.
fn write_marks(out: &mut Writer, marks: &Marks) -> Vec<(Row, Holds)> {
    const GROUPS: [(Holds, &str); 4] = [
        (Holds::Every, "In every one"),
        (Holds::Some, "In some"),
        (Holds::None, "In none"),
        (Holds::Unknown, "Unknown"),
    ];
    let mut groups: [(usize, Vec<Row>); 4] = Default::default();
    let mut marked = Vec::new();
    for (table, rows) in out.analysis.document().tables().iter().enumerate() {
        for index in 0..rows.len() {
            let (row, first) = (Row { table, index }, rows.first_of(index));
            let holds = marks.of(Row { table, index: first });
            marked.extend((holds != Holds::None).then_some((row, holds)));
            if let Some(group) = GROUPS.iter().position(|group| group.0 == holds).filter(|_| first == index) {
                let (count, shown) = &mut groups[group];
                *count += 1;
                shown.extend((*count <= ROWS_PER_LINE).then_some(row));
            }
        }
    }
    out.section(Style::Rows, "Which minimum repairs each row is in");
    for ((_, words), (count, shown)) in GROUPS.iter().zip(groups).filter(|(_, group)| group.0 > 0) {
        out.line().strong(&format!("{words} ({})", grouped(count))).rows(&shown, count, ROWS_PER_LINE);
    }
    out.section(Style::Note, "").line().text("The tables show each row's mark, and strike out this repair. ");
    out.text("It is now the one that every view shows, and that Export writes.");
    marked
}
