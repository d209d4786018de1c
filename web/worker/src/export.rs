//! The exports that need the provenance graph, and so the engine. The tools write all others.

use deltarules_engine::{Analysis, Unlimited};
use deltarules_formats::export::{provenance_dot, wcnf};
use deltarules_model::export::{Download, ExportJob, Format, first_error};
use deltarules_model::protocol::{Done, ToolDone, ToolJob};

use crate::host::{Host, ToolsOnTheirWay};
use crate::library::Library;

pub fn export(job: &ExportJob, host: &impl Host) -> Result<Done, ToolsOnTheirWay> {
    let write: fn(&Analysis) -> Download = match job.format {
        Format::Dot => |analysis| {
            let dot = provenance_dot(analysis);
            Download { notes: dot.note.into_iter().collect(), ..Download::text("provenance.dot", dot.text) }
        },
        Format::Wcnf => |analysis| Download::text("ind.wcnf", wcnf(analysis).to_string()),
        _ => match host.ask_tools(&ToolJob::Export(job.clone()))? {
            ToolDone::Exported(file) => return Ok(Done::Exported(file)),
            _ => unreachable!("the tools answer each job in kind"),
        },
    };
    let document = Library::new(job.work.clone()).load(host)?.document.map_err(first_error);
    let analyse =
        |document| Analysis::new(document, &mut Unlimited).map_err(|it| it.diagnostic().message.clone());
    Ok(Done::Exported(document.and_then(analyse).map(|analysis| write(&analysis))))
}
