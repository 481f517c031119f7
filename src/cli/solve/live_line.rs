//! The line on standard error that shows how a search stands.

use indicatif::{ProgressBar, ProgressStyle};

use crate::experiment::run::hunt::Progress;
use crate::model::Objective;
use crate::report::significant;
use crate::screen::stderr_width;

pub(super) struct LiveLine {
    /// It is hidden unless standard error is a terminal.
    bar: ProgressBar,
    objective: Objective,
    last_gain: f64,
}

impl LiveLine {
    pub fn new(objective: Objective) -> LiveLine {
        let style = ProgressStyle::with_template("{wide_msg}").expect("the template is valid");
        LiveLine { bar: ProgressBar::no_length().with_style(style), objective, last_gain: 0.0 }
    }

    pub fn is_shown(&self) -> bool {
        !self.bar.is_hidden()
    }

    pub fn show(&mut self, progress: &Progress) {
        if progress.gain.is_some() {
            self.last_gain = progress.seconds;
        }
        let (now, evaluations) = (clock(progress.seconds), progress.evaluations);
        let mut line = match progress.value {
            Some(value) => {
                let (quantity, value, since) =
                    (self.objective.quantity(), significant(value, 10), clock(self.last_gain));
                format!("{now}  {quantity} {value}  found at {since}  {evaluations} evaluations")
            }
            None => format!("{now}  no layout yet  {evaluations} evaluations"),
        };
        // A narrow terminal loses whole parts, and never the end of a number.
        let width = stderr_width().unwrap_or(usize::MAX);
        while line.len() > width {
            line.truncate(line.rfind("  ").unwrap_or(0));
        }
        self.bar.set_message(line);
    }

    pub fn warn(&self, warning: &str) {
        self.bar.suspend(|| eprintln!("warning: {warning}"));
    }
}

impl Drop for LiveLine {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}

/// As 4:05, or 1:04:05.
fn clock(seconds: f64) -> String {
    let (minutes, seconds) = (seconds as u64 / 60, seconds as u64 % 60);
    match minutes / 60 {
        0 => format!("{minutes}:{seconds:02}"),
        hours => format!("{hours}:{:02}:{seconds:02}", minutes % 60),
    }
}
