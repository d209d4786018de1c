//! The time limit, and the progress line of long runs.

use std::io::{self, IsTerminal, Write};
use std::time::{Duration, Instant};

use deltarules_engine::{Budget, Progress};

#[derive(clap::Args)]
pub struct TimeLimit {
    /// Seconds for the whole run, or `inf`. A search that is cut short gives its best repair and a lower bound
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = seconds)]
    time_limit: Duration,
}

fn seconds(text: &str) -> Result<Duration, String> {
    let seconds = text.parse::<f64>().ok().filter(|seconds| *seconds >= 0.0);
    seconds
        .map(|seconds| Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
        .ok_or_else(|| "expected seconds, such as 2.5".into())
}

impl TimeLimit {
    pub fn start(&self) -> Deadline {
        let is_terminal = io::stderr().is_terminal();
        Deadline {
            start: Instant::now(),
            limit: self.time_limit,
            next_line: Duration::from_secs(1),
            is_terminal,
            is_shown: false,
        }
    }
}

pub struct Deadline {
    start: Instant,
    limit: Duration,
    next_line: Duration,
    is_terminal: bool,
    is_shown: bool,
}

impl Deadline {
    /// Takes the progress line off the terminal, before anything else is printed.
    pub fn clear(&mut self) {
        if std::mem::take(&mut self.is_shown) {
            let _ = write!(io::stderr(), "\r\x1b[K");
        }
    }

    fn show(&mut self, elapsed: Duration, progress: &Progress) {
        let activity = match *progress {
            Progress::Matching(_) => "matching the rules".into(),
            Progress::Firing(semantics) => format!("{semantics}: firing the rules"),
            // The search has no bound of its own yet. A result that is cut short here still gets one.
            Progress::Searching { semantics, at_least: ..=1, cost_at_most: Some(best), .. } => {
                format!("{semantics}: at most {best:#}")
            }
            Progress::Searching { semantics, cost_at_least, cost_at_most: Some(best), .. } => {
                format!("{semantics}: at most {best:#}, at least {cost_at_least:#}")
            }
            Progress::Searching { semantics, .. } => format!("{semantics}: no repair found yet"),
            _ => "searching".into(),
        };
        self.clear();
        // A terminal's line is rewritten in place; a log gets a new line now and then.
        let (end, pause) =
            if self.is_terminal { ("", Duration::from_millis(200)) } else { ("\n", Duration::from_secs(5)) };
        let _ = write!(io::stderr(), "{:>4} s  {activity}{end}", elapsed.as_secs());
        (self.is_shown, self.next_line) = (self.is_terminal, elapsed + pause);
    }
}

impl Budget for Deadline {
    fn should_stop(&mut self, progress: &Progress) -> bool {
        let elapsed = self.elapsed();
        if elapsed >= self.next_line {
            self.show(elapsed, progress);
        }
        elapsed >= self.limit
    }

    fn elapsed(&mut self) -> Duration {
        self.start.elapsed()
    }
}
