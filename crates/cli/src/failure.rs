//! The ways a command can end other than with status 0.

use std::io;
use std::process::ExitCode;

use crate::terminal;

const BAD_INPUT: u8 = 2;

pub enum Failure {
    /// `judge` said no, or the database would refuse.
    Rejected,
    /// The faults have been shown in their place.
    Shown,
    /// A fault with no place in a document.
    Message(String),
    Output(io::Error),
}

impl Failure {
    pub fn report(self) -> ExitCode {
        match self {
            Self::Rejected => return ExitCode::from(1),
            // The reader, such as `head`, has all it wants.
            Self::Output(error) if error.kind() == io::ErrorKind::BrokenPipe => return ExitCode::SUCCESS,
            Self::Output(error) => terminal::tell(&format!("error: cannot write the output: {error}")),
            Self::Message(message) => terminal::tell(&format!("error: {}", terminal::printable(&message))),
            Self::Shown => {}
        }
        ExitCode::from(BAD_INPUT)
    }

    /// Ends the program over bad input, from a place that cannot return an error.
    pub fn exit(self) -> ! {
        self.report();
        std::process::exit(BAD_INPUT.into())
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

impl From<String> for Failure {
    fn from(message: String) -> Self {
        Self::Message(message)
    }
}
