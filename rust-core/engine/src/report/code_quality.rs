//! `code-quality.json`: the alerts as a Code Quality report of GitLab.

use super::alerts::{Alert, RULES, Severity};
use crate::files;
use serde_json::{Value, json};
use std::path::Path;

/// `root` is that of the repository.
pub fn issues(alerts: &[Alert], root: &Path) -> Value {
    let issue = |alert: &Alert| {
        let rule = &RULES[alert.rule];
        json!({
            "description": alert.message,
            "check_name": format!("proze/{}", rule.id),
            "fingerprint": alert.fingerprint,
            "severity": match rule.severity {
                Severity::Bug => "major",
                Severity::Gap => "minor",
                Severity::Remark => "info",
            },
            "location": {"path": files::relative(&alert.at.file, root), "lines": {"begin": alert.at.line}},
        })
    };
    alerts.iter().map(issue).collect()
}
