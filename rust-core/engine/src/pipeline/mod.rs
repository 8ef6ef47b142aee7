//! Runs a request's goal.

use crate::error::{Error, Result};
use crate::event::Listener;
use crate::request::{Request, Response};

pub fn run(request: &Request, listener: &dyn Listener) -> Result<Response> {
    listener.info(format!("{} module(s)", request.modules.len()));
    Err(Error::Internal(format!("the goal {:?} is not built yet", request.goal)))
}
