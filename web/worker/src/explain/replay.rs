//! One moment of a result: what fires in it, and the tables after it.

use deltarules_engine::words::rows;
use deltarules_engine::{Error, Semantics};
use deltarules_model::explain::{Style, moment_name};

use super::pen::Pen;
use super::tables;

const MOST_FIRINGS: usize = 12;

pub fn write(pen: &mut Pen, semantics: Semantics, moment: usize) -> Result<(), Error> {
    let analysis = pen.analysis;
    let repair = analysis.repair(semantics)?;
    let moments = analysis.replay(&repair, 0..0)?.moments;
    let last = moments.last().map_or(0, |&last| last as usize);
    let moment = moment.min(last);
    let [start, end] = [moment, moment + 1].map(|next| moments.partition_point(|&at| (at as usize) < next));
    pen.answer.last = last;

    pen.section(Style::Lead, "").line();
    if last == 0 {
        pen.text("No rule fires, so there is nothing to replay.");
    } else if moment == 0 {
        pen.strong("Nothing is deleted yet. ").text(semantics.meaning());
    } else {
        pen.strong(&format!("{} {moment} deletes {}", moment_name(semantics), rows(end - start)));
        pen.text(", which makes ").number(end);
        pen.text(if moment == last { " in all. Now no rule can fire." } else { " so far." });
    }
    if semantics == Semantics::Step && !repair.optimal {
        pen.section(Style::Note, "")
            .line()
            .text("This is the shortest run found so far, not a proven minimum.");
    } else if semantics == Semantics::End && last > 0 {
        pen.section(Style::Note, "").line().text("Under End, rules still see the rows that are struck out.");
    }
    tables::write(pen, &repair.rows[..end]);

    if end > start {
        pen.section(Style::Prose, "What fired");
        for firing in analysis.replay(&repair, start..end.min(start + MOST_FIRINGS))?.firings {
            pen.line().sentence(&firing.sentence);
        }
        if end - start > MOST_FIRINGS {
            pen.line()
                .text("And ")
                .number(end - start - MOST_FIRINGS)
                .text(" more. Select a row for its reason.");
        }
    }
    Ok(())
}
