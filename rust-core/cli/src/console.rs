//! Shows events: results on standard output, warnings and progress on standard error.

use proze_engine::model::event::Event;
use std::io::{self, Write};

#[derive(Default)]
pub struct Console {
    drawn: usize,
}

impl Console {
    /// A reader that has gone, such as `head`, is no reason to stop the run.
    pub fn show(&mut self, event: Event) {
        let _ = self.write(event);
    }

    fn write(&mut self, event: Event) -> io::Result<()> {
        if self.drawn > 0 {
            write!(io::stderr(), "\r{:width$}\r", "", width = std::mem::take(&mut self.drawn))?;
        }
        match event {
            Event::Info { text } => writeln!(io::stdout(), "{text}"),
            Event::Warning { text } => writeln!(io::stderr(), "warning: {text}"),
            Event::Progress { text } => {
                self.drawn = text.chars().count();
                write!(io::stderr(), "{text}")
            }
        }
    }
}
