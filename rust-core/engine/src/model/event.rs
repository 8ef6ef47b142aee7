//! What the engine tells its front end while it runs.

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
#[serde(tag = "kind", rename_all = "camelCase")]
pub enum Event {
    Info {
        text: String,
    },
    Warning {
        text: String,
    },
    /// One line to draw over the previous one. Sent to terminals only; empty text erases it.
    Progress {
        text: String,
    },
}

/// Receives events, from any thread.
pub trait Listener: Sync {
    fn event(&self, event: Event);

    /// Whether a person watches, so that progress may be redrawn in place.
    fn is_terminal(&self) -> bool {
        false
    }

    fn info(&self, text: String) {
        self.event(Event::Info { text });
    }

    fn warn(&self, text: String) {
        self.event(Event::Warning { text });
    }
}

impl<F: Fn(Event) + Sync> Listener for F {
    fn event(&self, event: Event) {
        self(event);
    }
}
