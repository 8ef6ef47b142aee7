//! The C ABI. The comments here become those of `include/proze.h`.

use proze_engine::model::error::{At, Error, Result};
use proze_engine::model::event::Event;
use proze_engine::model::request::Response;
use proze_engine::pipeline::entry;
use std::ffi::{CStr, CString, c_char, c_int, c_void};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;

/// What an event's text is.
#[repr(C)]
pub enum ProzeEvent {
    Info,
    Warning,
    /// One line to draw over the previous one; empty text erases it. Only if the request sets `terminal`.
    Progress,
    /// The last event of a run that failed: the cause and the cure.
    Error,
    /// The last event of a run that succeeded: the response, as JSON.
    Response,
}

/// Receives an event on the thread that called `proze_run`. `text` is UTF-8, and valid until it returns.
pub type ProzeListener =
    Option<unsafe extern "C" fn(event: ProzeEvent, text: *const c_char, context: *mut c_void)>;

/// The version of this library. The caller does not free it.
#[unsafe(no_mangle)]
pub extern "C" fn proze_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// Runs a request to its end. Relative paths in it start at the working directory.
///
/// Returns 0 on success, 2 for a request or input to correct, 3 for findings under `failOnFindings`,
/// 4 for missed faults under `failOnSurvivors`, and 1 for any other failure.
///
/// # Safety
///
/// `request` is null or a JSON text in UTF-8 that ends with a zero byte. `listener` is null or a
/// function that returns normally; `context` is passed to it untouched.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn proze_run(
    request: *const c_char,
    listener: ProzeListener,
    context: *mut c_void,
) -> c_int {
    let tell = |event, text: String| {
        if let Some(listener) = listener {
            let text = CString::new(text.replace('\0', "\u{FFFD}")).unwrap_or_default();
            // SAFETY: the caller vouches for the function, and the text outlives the call.
            unsafe { listener(event, text.as_ptr(), context) }
        }
    };
    // SAFETY: the caller vouches for a pointer that is not null.
    let json = if request.is_null() { c"" } else { unsafe { CStr::from_ptr(request) } };
    let result = catch_unwind(AssertUnwindSafe(|| run(json.to_bytes(), &tell)));
    match result.unwrap_or_else(|_| Err(Error::Internal("a panic while reading the request".to_owned()))) {
        Ok(response) => {
            tell(ProzeEvent::Response, serde_json::to_string(&response).unwrap_or_default());
            0
        }
        Err(error) => {
            tell(ProzeEvent::Error, error.to_string());
            entry::status(&error).into()
        }
    }
}

fn run(json: &[u8], tell: &dyn Fn(ProzeEvent, String)) -> Result<Response> {
    let mut request = entry::parse(json)?;
    entry::complete(&mut request, &std::env::current_dir().at(Path::new("."))?)?;
    if !request.tools.agent_jar.is_file() || !request.tools.runner_jar.is_file() {
        return Err(Error::Input(
            "the request names no agent or runner. Set tools.agentJar and tools.runnerJar to the jars \
             that come with this library"
                .to_owned(),
        ));
    }
    entry::serve(&request, |event| match event {
        Event::Info { text } => tell(ProzeEvent::Info, text),
        Event::Warning { text } => tell(ProzeEvent::Warning, text),
        Event::Progress { text } => tell(ProzeEvent::Progress, text),
    })
}
