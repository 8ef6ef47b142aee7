//! Progress of a long stage: a bar on a terminal, and a plain line now and then in a log.

use crate::jvm::pool::locked;
use crate::model::event::{Event, Listener};
use std::sync::Mutex;
use std::time::{Duration, Instant};

const BAR_WIDTH: usize = 24;
const TERMINAL_PAUSE: Duration = Duration::from_millis(100);
const LOG_PAUSE: Duration = Duration::from_secs(15);

pub struct Progress<'a> {
    label: &'a str,
    total: usize,
    terminal: bool,
    started: Instant,
    /// The work done, and when it was last shown.
    state: Mutex<(usize, Instant)>,
    listener: &'a dyn Listener,
}

impl<'a> Progress<'a> {
    pub fn new(label: &'a str, total: usize, listener: &'a dyn Listener) -> Progress<'a> {
        let (started, terminal) = (Instant::now(), listener.is_terminal());
        Progress { label, total, terminal, started, state: Mutex::new((0, started)), listener }
    }

    pub fn advance(&self, work: usize) {
        let mut state = locked(&self.state);
        state.0 += work;
        if state.1.elapsed() >= if self.terminal { TERMINAL_PAUSE } else { LOG_PAUSE } {
            state.1 = Instant::now();
            let text = line(self.label, state.0, self.total, self.started.elapsed(), self.terminal);
            self.listener.event(if self.terminal { Event::Progress { text } } else { Event::Info { text } });
        }
    }
}

impl Drop for Progress<'_> {
    fn drop(&mut self) {
        if self.terminal {
            self.listener.event(Event::Progress { text: String::new() });
        }
    }
}

fn line(label: &str, done: usize, total: usize, elapsed: Duration, with_bar: bool) -> String {
    let left = (elapsed.as_secs_f64() * total.saturating_sub(done) as f64 / done.max(1) as f64).ceil() as u64;
    let filled = BAR_WIDTH * done.min(total) / total.max(1);
    let bar = if with_bar { format!("[{:-<BAR_WIDTH$}] ", "#".repeat(filled)) } else { String::new() };
    format!("{label}: {bar}{done} of {total}, about {}:{:02} left", left / 60, left % 60)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn time_left_follows_the_pace_so_far() {
        assert_eq!(
            line("Sites", 25, 100, Duration::from_secs(30), true),
            "Sites: [######------------------] 25 of 100, about 1:30 left"
        );
        assert_eq!(
            line("Sites", 50, 100, Duration::from_secs(5), false),
            "Sites: 50 of 100, about 0:05 left"
        );
    }
}
