//! Fails a finished run for what its reports say, where the settings ask for that.

use crate::model::error::{Error, Result};
use crate::model::event::Listener;
use crate::model::request::Module;
use crate::model::settings::Settings;
use crate::report::{self, Report};

const FAULTS_SHOWN: usize = 10;

pub fn check(settings: &Settings, reports: &[(&Module, Report)], listener: &dyn Listener) -> Result<()> {
    let missed = if settings.fail_on_survivors { report::missed_faults(reports) } else { Vec::new() };
    missed.iter().take(FAULTS_SHOWN).for_each(|line| listener.warn(line.clone()));
    let findings = reports.iter().map(|(_, report)| report.findings.len()).sum();
    let unproven = reports.iter().find_map(|(module, report)| Some((module, report.unproven.as_ref()?)));
    match unproven.filter(|_| settings.fail_on_survivors) {
        _ if findings > 0 && settings.fail_on_findings => Err(Error::Findings(findings)),
        _ if !missed.is_empty() => Err(Error::Survivors(missed.len())),
        Some((module, why)) => Err(Error::Input(format!(
            "failOnSurvivors cannot judge {}, since {why}. Mend that, or set skip in that module",
            module.name
        ))),
        None => Ok(()),
    }
}
