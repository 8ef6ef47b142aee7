//! The door that every front end comes through: it reads requests and lets no panic out.

mod complete;

pub use complete::complete;

use crate::model::error::{At, Error, Result};
use crate::model::event::{Event, Listener};
use crate::model::request::{FORMAT, Request, Response};
use crate::model::settings::Settings;
use serde::Deserialize;
use std::fs::{self, OpenOptions};
use std::io::Write;
use std::sync::mpsc;
use std::thread;

/// Syntax trees are walked by recursion, and a JVM's own threads have little stack.
const STACK_BYTES: usize = 256 << 20;

pub fn parse(json: &[u8]) -> Result<Request> {
    #[derive(Deserialize)]
    struct Header {
        format: u32,
    }
    let json = json.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(json);
    let invalid = |error| Error::Input(format!("the request is not valid: {error}. See docs/command.md"));
    let Header { format } = serde_json::from_slice(json).map_err(invalid)?;
    if format > FORMAT {
        return Err(Error::Input(format!(
            "the request has format {format}, and this proze reads up to {FORMAT}. Use a newer proze"
        )));
    }
    serde_json::from_slice(json).map_err(invalid)
}

/// Runs the request. `on_event` is only ever called on the caller's thread.
pub fn serve(request: &Request, on_event: impl FnMut(Event)) -> Result<Response> {
    let job = |listener: &dyn Listener| {
        let debug = Settings::of(request)?.debug;
        let save_if_debug = || if debug { save(request) } else { Ok(()) };
        // Before, for a run that never ends; after, since a run starts by clearing its work folder.
        save_if_debug()?;
        let result = super::run(request, listener);
        save_if_debug().and(result)
    };
    on_own_thread(request.terminal, job, on_event)
}

/// The exit code of the command, and the status of the C call.
pub fn status(error: &Error) -> u8 {
    match error {
        Error::Input(_) => 2,
        Error::Findings(_) => 3,
        Error::Survivors(_) => 4,
        _ => 1,
    }
}

/// Passes events to the caller's thread.
struct Relay {
    sender: mpsc::Sender<Event>,
    terminal: bool,
}

impl Listener for Relay {
    fn event(&self, event: Event) {
        drop(self.sender.send(event));
    }

    fn is_terminal(&self) -> bool {
        self.terminal
    }
}

fn on_own_thread<T: Send>(
    terminal: bool,
    job: impl FnOnce(&dyn Listener) -> Result<T> + Send,
    on_event: impl FnMut(Event),
) -> Result<T> {
    let (sender, events) = mpsc::channel();
    thread::scope(|scope| {
        let engine = thread::Builder::new()
            .name("proze".to_owned())
            .stack_size(STACK_BYTES)
            .spawn_scoped(scope, move || job(&Relay { sender, terminal }))
            .map_err(|error| Error::Worker(format!("cannot start a thread: {error}. Free some memory")))?;
        events.into_iter().for_each(on_event);
        engine.join().unwrap_or_else(|panic| {
            let text = panic.downcast_ref::<String>().map(String::as_str);
            let text = text.or_else(|| panic.downcast_ref::<&str>().copied());
            Err(Error::Internal(text.unwrap_or("a panic").to_owned()))
        })
    })
}

fn save(request: &Request) -> Result<()> {
    let folder = request.output_dir.join("work");
    fs::create_dir_all(&folder).at(&folder)?;
    let mut options = OpenOptions::new();
    // System properties and the environment can hold secrets.
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    let json = serde_json::to_vec_pretty(request).map_err(|error| Error::Input(error.to_string()))?;
    let path = folder.join("request.json");
    options.write(true).create(true).truncate(true).open(&path).and_then(|mut f| f.write_all(&json)).at(&path)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn refusal(json: &str) -> String {
        parse(json.as_bytes()).unwrap_err().to_string()
    }

    #[test]
    fn a_newer_format_is_named_before_its_unknown_fields() {
        assert!(refusal(r#"{"novelty": 1, "format": 2}"#).contains("Use a newer proze"));
    }

    #[test]
    fn a_misspelled_field_is_refused() {
        assert!(refusal(r#"{"format": 1, "modules": [{"classpath": []}]}"#).contains("`classpath`"));
    }

    #[test]
    fn a_byte_order_mark_is_accepted() {
        assert_eq!(parse("\u{FEFF}{\"format\": 1}".as_bytes()).unwrap().format, 1);
    }

    #[test]
    fn a_panic_becomes_an_error_after_the_events_before_it() {
        let mut events = Vec::new();
        let job = |listener: &dyn Listener| -> Result<()> {
            listener.info("started".to_owned());
            panic!("broken")
        };
        let error = on_own_thread(false, job, |event| events.push(event)).unwrap_err();
        assert!(matches!(error, Error::Internal(text) if text == "broken"));
        assert_eq!(events, [Event::Info { text: "started".to_owned() }]);
    }
}
