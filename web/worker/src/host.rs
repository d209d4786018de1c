//! The worker's surroundings, which tests replace.

use std::time::Duration;

use deltarules_model::protocol::Response;

pub trait Host {
    fn now(&self) -> Duration;
    fn post(&self, response: Response);
}
