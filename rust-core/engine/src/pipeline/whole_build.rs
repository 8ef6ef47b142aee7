//! Writes the results that cover all modules, from what each has left in its output folder.

use super::module_run::Context;
use super::selected::Selected;
use super::{ignoring, patch};
use crate::model::error::Result;
use crate::model::event::Listener;
use crate::model::request::Module;
use crate::report::{self, Report};

pub fn write(
    context: &Context,
    selected: &[Selected],
    reports: &[(&Module, Report)],
    listener: &dyn Listener,
) -> Result<()> {
    if !context.delivers() {
        return Ok(());
    }
    let mut alerts = Vec::new();
    for Selected { module, code, selection, .. } in selected {
        let own = reports.iter().filter(|(other, _)| std::ptr::eq(*other, *module));
        alerts.extend(own.flat_map(|(_, report)| report::alerts_of(report, module, selection, code)));
    }
    report::write_alerts(context.request, alerts)?;
    let notes = ignoring::notes(context.settings, selected, reports);
    notes.iter().for_each(|note| listener.warn(note.clone()));
    report::write_summary(context.request, reports, &notes)?;
    patch::write(context, reports, listener)
}
