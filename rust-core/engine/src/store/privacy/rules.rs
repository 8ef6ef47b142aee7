//! The table of rules that look at values.
//!
//! The agent runs these patterns with `java.util.regex`. They keep to what both engines read alike:
//! spelled-out classes, no `\b` and no look-around. Groups repeat a bounded number of times, since
//! Java recurses on them. Each runs on a text's plain reading too, so none has to know of escapes.

use super::named_secrets;
use super::personal_data::PersonalData;
use crate::model::error::{Error, Result};
use crate::model::settings::Settings;
use regex::Regex;
use serde::Serialize;
use std::sync::OnceLock;

pub const SECRET_NAME: &str = "secret-name";
pub const PERSONAL_NAME: &str = "personal-name";
pub const EXCLUDED: &str = "excluded";
const CUSTOM: &str = "custom";

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
pub enum Treatment {
    /// The match is a secret.
    Drop,
    /// The match names a secret, and the next argument is its value.
    DropNext,
    /// The match names an environment variable or system property whose value is a secret.
    DropSetting,
    #[serde(untagged)]
    Replace(PersonalData),
}

#[derive(Serialize)]
pub struct Rule {
    pub name: &'static str,
    pub action: Treatment,
    pattern: String,
    #[serde(skip)]
    regex: OnceLock<Regex>,
}

impl Rule {
    pub fn regex(&self) -> &Regex {
        self.regex.get_or_init(|| Regex::new(&self.pattern).expect("built-in patterns are valid"))
    }
}

/// The names of variables and properties. A plain `PWD` is the working folder.
const SETTING: &str = "(?i)\\A[a-z0-9_.-]*(?:password|passwd|passphrase|secret|(?:api|access|secret|private)[_.-]?key|\
    (?:auth|access|refresh|api|session)[_.-]?token|credentials?|authorization|cookie|[_.-](?:token|pwd|pass|pw))\\z";

/// What people and programs put between the groups of a long number.
const BETWEEN: &str = r"[ \t\r\n.,_+/|*:~-]";

/// In the order in which they are asked. `words` are the names of secrets.
fn built_in(words: &[String]) -> Vec<Rule> {
    let rule = |(name, action, pattern): (_, _, &str)| Rule {
        name,
        action,
        pattern: pattern.into(),
        regex: OnceLock::new(),
    };
    let rules = [
    ("secret-label", Treatment::DropNext, &*named_secrets::label(words)),
    ("environment", Treatment::DropSetting, SETTING),
    ("private-key", Treatment::Drop, r"(?i)BEGIN[A-Z0-9 \t+]*PRIVATE[ \t+]*KEY[A-Z \t+]*-----[^-]*"),
    ("jwt", Treatment::Drop, r"eyJ[A-Za-z0-9_-]{7,}\.[A-Za-z0-9_-]*\.[A-Za-z0-9_-]*"),
    (
        "cloud-key",
        Treatment::Drop,
        concat!(
            r"ASIA[A-Z0-9]{16}|(?i:AKIA[A-Z0-9]{16}|AIza[A-Z0-9_-]{35}|ya29\.[A-Z0-9_-]{20,}|",
            r"AccountKey *= *[A-Z0-9+/]{20,}|gh[pousr]_[A-Z0-9]{30,}|github_pat_[A-Z0-9_]{30,}|",
            r"glpat-[A-Z0-9_-]{20,}|xox[abeprs]-[A-Z0-9-]{10,}|[sr]k_(?:live|test)_[A-Z0-9]{16,})"
        ),
    ),
    ("url-password", Treatment::Drop, r"://[^/:@ \t\r\n]*:[^/@ \t\r\n]+@|(?i:jdbc:oracle:[a-z]+):[^/@ ]+/[^@ ]+@"),
    ("inline-secret", Treatment::Drop, &named_secrets::inline_secret(words)),
    (
        "email",
        Treatment::Replace(PersonalData::Email),
        concat!(
            r"[A-Za-z0-9\u00C0-\u024F._%+-]{1,64}(?:@| @ )",
            r"[A-Za-z0-9\u00C0-\u024F][A-Za-z0-9\u00C0-\u024F.-]*\.[A-Za-z]{2,}"
        ),
    ),
    (
        "iban",
        Treatment::Replace(PersonalData::Iban),
        &format!("[A-Za-z]{{2}}(?:[0-9]{{2}}| [0-9]{{2}} )(?:{BETWEEN}{{0,3}}[A-Za-z0-9]){{11,30}}"),
    ),
    (
        "card",
        Treatment::Replace(PersonalData::Card),
        &format!(
            "[2-6](?:[0-9]{{3,18}}(?:{BETWEEN}{{1,8}}[0-9]{{4,15}}){{0,4}}(?:{BETWEEN}{{1,8}}[0-9]{{1,3}})?|\
             (?:[ -][0-9]){{12,18}}|[0-9](?:[ -][0-9]{{2}}){{6,8}}(?:[ -][0-9])?|\
             [0-9]{{2}}(?:[ -][0-9]{{3}}){{3,5}}(?:[ -][0-9]{{1,2}})?)"
        ),
    ),
    ("ip", Treatment::Replace(PersonalData::Ipv4), r"[0-9]{1,3}(?:\.[0-9]{1,3}){3,20}"),
    (
        "ip",
        Treatment::Replace(PersonalData::Ipv6),
        concat!(
            r"[23fF][0-9A-Fa-f]{3}(?:(?::[0-9A-Fa-f]{1,4}){7}|",
            r"(?::[0-9A-Fa-f]{1,4}){0,5}:(?::[0-9A-Fa-f]{1,4}){1,6})"
        ),
    ),
    (
        "phone",
        Treatment::Replace(PersonalData::Phone),
        concat!(
            r"\+\(?[1-9](?:[ \t+_.()/-]{0,3}[0-9]){7,14}|",
            r"(?:\([0-9]{3}\)[ \t+.-]{0,3}|[0-9]{3}[ \t+.-]{1,3})[0-9]{3}[ \t+.-]{1,3}[0-9]{4}|",
            r"0[1-9][0-9]{1,3}[ \t+/-]{1,3}[0-9]{3,4}[ \t+-]{0,3}[0-9]{3,4}|0[1-9](?:[ \t+]{1,3}[0-9]{2}){4}|0[1-9](?:\.[0-9]{2}){4}"
        ),
    ),
    ]
    .map(rule);
    rules.into()
}

pub fn is_off(settings: &Settings, rule: &str) -> bool {
    settings.privacy_off.iter().any(|name| name == rule || name == "all")
}

/// The built-in rules that are not switched off, and the user's own.
pub fn active(settings: &Settings, words: &[String]) -> Result<Vec<Rule>> {
    let built_in = built_in(words);
    let mut known = vec!["all", PERSONAL_NAME, SECRET_NAME];
    known.extend(built_in.iter().map(|rule| rule.name));
    known.dedup();
    if let Some(name) = settings.privacy_off.iter().find(|name| !known.contains(&name.as_str())) {
        let known = known.join(", ");
        return Err(Error::Input(format!("privacyOff names no rule '{name}'. Use one of: {known}")));
    }
    let built_in = built_in.into_iter().filter(|rule| !is_off(settings, rule.name)).map(Ok);
    built_in.chain(settings.privacy_patterns.iter().map(|pattern| custom(pattern))).collect()
}

fn custom(pattern: &str) -> Result<Rule> {
    let refuse = |why: String| Error::Input(format!("privacyPatterns cannot hold '{pattern}': {why}"));
    // Java would read these in another way, or not at all, and let the secret through.
    if let Some(syntax) = ["[[:", "(?P<", r"\<", r"\>"].iter().find(|syntax| pattern.contains(**syntax)) {
        return Err(refuse(format!("the agent's Java does not know '{syntax}'. Spell it another way")));
    }
    let regex = Regex::new(pattern).map_err(|error| {
        refuse(format!("{error}\nSeparate patterns with spaces, and write a space inside one as \\s"))
    })?;
    if regex.is_match("") {
        return Err(refuse("it matches empty text, so it would drop every row. Make it narrower".into()));
    }
    Ok(Rule { name: CUSTOM, action: Treatment::Drop, pattern: pattern.into(), regex: regex.into() })
}
