//! A line on the terminal that tells how far a long batch has come.

use std::io::{self, IsTerminal, Write};
use std::time::{Duration, Instant};

const QUIET_START: Duration = Duration::from_secs(1);
const BETWEEN_UPDATES: Duration = Duration::from_millis(100);
const CLEAR_LINE: &str = "\r\x1b[K";

pub struct Progress {
    start: Instant,
    shown: Option<Instant>,
    /// The length of the scripts, if it is known, and of the statements that are done.
    total_bytes: Option<u64>,
    done_bytes: u64,
    shares_screen: bool,
}

impl Progress {
    /// `None` if nobody is watching.
    pub fn new(total_bytes: Option<u64>) -> Option<Self> {
        let shares_screen = io::stdout().is_terminal();
        let progress = Self { start: Instant::now(), shown: None, total_bytes, done_bytes: 0, shares_screen };
        io::stderr().is_terminal().then_some(progress)
    }

    /// Makes room for a statement's output.
    pub fn before_output(&mut self, has_messages: bool) {
        if (self.shares_screen || has_messages) && self.shown.take().is_some() {
            _ = write!(io::stderr(), "{CLEAR_LINE}");
        }
    }

    pub fn advance(&mut self, statements: usize, bytes: usize) {
        self.done_bytes += bytes as u64 + 1;
        if self.start.elapsed() < QUIET_START
            || self.shown.is_some_and(|last| last.elapsed() < BETWEEN_UPDATES)
        {
            return;
        }
        let share =
            self.total_bytes.map(|total| format!(", {}%", (100 * self.done_bytes / total.max(1)).min(100)));
        let seconds = self.start.elapsed().as_secs();
        _ = write!(
            io::stderr(),
            "{CLEAR_LINE}{statements} statements{}, {seconds} s",
            share.unwrap_or_default()
        );
        self.shown = Some(Instant::now());
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.before_output(true);
    }
}
