//! `report.sarif`: the alerts in SARIF 2.1.0, as GitHub's code scanning reads it.

use super::alerts::{Alert, AlertRule, RULES, Severity, SourceLine};
use crate::files;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::{Value, json};
use std::path::Path;

const SCHEMA: &str =
    "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";
/// GitHub shows no more, and refuses a file with five times as many.
const MOST_RESULTS: usize = 5_000;
const ESCAPED_IN_PATH: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_');

/// The gravest alerts must come first. `root` is that of the repository.
pub fn log(alerts: &[Alert], root: &Path) -> Value {
    let (shown, rest) = alerts.split_at(alerts.len().min(MOST_RESULTS));
    let note = format!("{} more results are left out. Each module's report.json has them all.", rest.len());
    let notes = Vec::from_iter(rest.first().map(|_| json!({"level": "warning", "message": {"text": note}})));
    json!({
        "$schema": SCHEMA,
        "version": "2.1.0",
        "runs": [{
            "tool": {"driver": {
                "name": "proze",
                "semanticVersion": env!("CARGO_PKG_VERSION"),
                "rules": RULES.iter().map(descriptor).collect::<Value>(),
            }},
            "invocations": [{"executionSuccessful": true, "toolExecutionNotifications": notes}],
            "results": shown.iter().map(|alert| result(alert, root)).collect::<Value>(),
        }],
    })
}

fn descriptor(rule: &AlertRule) -> Value {
    json!({
        "id": rule.id,
        "shortDescription": {"text": rule.title},
        "fullDescription": {"text": rule.meaning},
        "help": {"text": format!("{} {}", rule.meaning, rule.help)},
        "defaultConfiguration": {"level": level(rule)},
    })
}

/// None is an error, which would fail a pull request. `failOnFindings` is there for that.
fn level(rule: &AlertRule) -> &'static str {
    match rule.severity {
        Severity::Bug | Severity::Gap => "warning",
        Severity::Remark => "note",
    }
}

fn result(alert: &Alert, root: &Path) -> Value {
    let related = alert.related.iter().map(|call| {
        json!({"id": 1, "physicalLocation": location(call, root), "message": {"text": "The test's call"}})
    });
    // Braces would be read as placeholders, and brackets before a parenthesis as a link.
    let text = alert.message.replace('{', "{{").replace('}', "}}").replace("](", "] (");
    json!({
        "ruleId": RULES[alert.rule].id,
        "ruleIndex": alert.rule,
        "level": level(&RULES[alert.rule]),
        "message": {"text": text},
        "locations": [{"physicalLocation": location(&alert.at, root)}],
        "relatedLocations": related.collect::<Value>(),
        // GitHub's upload adds `primaryLocationLineHash` itself, and warns of any other value.
        "partialFingerprints": {"proze/v1": alert.fingerprint},
    })
}

fn location(at: &SourceLine, root: &Path) -> Value {
    let uri = utf8_percent_encode(&files::relative(&at.file, root), ESCAPED_IN_PATH).to_string();
    json!({"artifactLocation": {"uri": uri, "uriBaseId": "%SRCROOT%"}, "region": {"startLine": at.line}})
}
