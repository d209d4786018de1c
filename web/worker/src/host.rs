//! The worker's surroundings, which tests replace.

use std::time::Duration;

use deltarules_model::protocol::{Response, ToolDone, ToolJob};

pub trait Host {
    fn now(&self) -> Duration;
    fn post(&self, response: Response);
    /// Has the tools do a job.
    fn ask_tools(&self, job: &ToolJob) -> Result<ToolDone, ToolsOnTheirWay>;
}

/// The tools are being fetched. Whatever needed them is tried again once they have come.
#[derive(Clone, Copy, Debug)]
pub struct ToolsOnTheirWay;
