//! The table of rules that look at values.
//!
//! The agent runs these patterns with `java.util.regex`. They keep to what both engines read alike:
//! spelled-out classes, no `\b` and no look-around. Groups repeat a bounded number of times, since
//! Java recurses on them.

use super::stand_in::PersonalData;
use crate::model::error::{Error, Result};
use crate::model::settings::Settings;
use once_cell::sync::OnceCell;
use regex::Regex;
use serde::Serialize;

pub const SECRET_NAME: &str = "secret-name";
pub const EXCLUDED: &str = "excluded";
const CUSTOM: &str = "custom";

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
pub enum Action {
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
    pub action: Action,
    pattern: String,
    #[serde(skip)]
    regex: OnceCell<Regex>,
}

impl Rule {
    pub fn regex(&self) -> &Regex {
        self.regex.get_or_init(|| Regex::new(&self.pattern).expect("built-in patterns are valid"))
    }
}

macro_rules! secret_word {
    () => {
        "password|passwd|passphrase|secret|(?:api|access|secret|private)[_.-]?key|\
         (?:auth|access|refresh|api|session)[_.-]?token"
    };
}

const LABEL: &str = concat!(
    r"(?i)\A[a-z0-9_.-]*(?:",
    secret_word!(),
    r"|credentials?|authorization|cookie|[_.-](?:token|pwd|pass|pw))\z"
);

const BUILT_IN: &[(&str, Action, &str)] = &[
    ("secret-label", Action::DropNext, LABEL),
    ("environment", Action::DropSetting, LABEL),
    ("private-key", Action::Drop, r"-----BEGIN [A-Z0-9 ]*PRIVATE KEY[A-Z ]*-----[^-]*"),
    ("jwt", Action::Drop, r"eyJ[A-Za-z0-9_-]{7,}\.[A-Za-z0-9_-]*\.[A-Za-z0-9_-]*"),
    (
        "cloud-key",
        Action::Drop,
        concat!(
            r"A[KS]IA[A-Z0-9]{16}|AIza[A-Za-z0-9_-]{35}|ya29\.[A-Za-z0-9_-]{20,}|",
            r"AccountKey=[A-Za-z0-9+/]{20,}|gh[pousr]_[A-Za-z0-9]{30,}|github_pat_[A-Za-z0-9_]{30,}|",
            r"glpat-[A-Za-z0-9_-]{20,}|xox[abeprs]-[A-Za-z0-9-]{10,}|[sr]k_(?:live|test)_[A-Za-z0-9]{16,}"
        ),
    ),
    ("url-password", Action::Drop, r"://[^/:@ \t\r\n]*:[^/@ \t\r\n]+@|jdbc:oracle:[a-z]+:[^/@ ]+/[^@ ]+@"),
    (
        "inline-secret",
        Action::Drop,
        concat!(
            "(?i:",
            secret_word!(),
            r#"|[;?&](?:pwd|token|sig))(?:["']? ?[=:] ?["']?|>)[^ \t\r\n"'&;<]+|"#,
            r"Bearer [A-Za-z0-9._~+/-]{16,}|(?:\A|: )Basic [A-Za-z0-9+/]{14,}"
        ),
    ),
    (
        "email",
        Action::Replace(PersonalData::Email),
        concat!(
            r"[A-Za-z0-9\u00C0-\u024F._%+-]{1,64}(?:@|%40)",
            r"[A-Za-z0-9\u00C0-\u024F][A-Za-z0-9\u00C0-\u024F.-]*\.[A-Za-z]{2,}"
        ),
    ),
    (
        "iban",
        Action::Replace(PersonalData::Iban),
        r"[A-Z]{2}[0-9]{2}(?:[A-Z0-9]{11,30}|(?: [A-Z0-9]{4}){2,7}(?: [A-Z0-9]{1,3})?)",
    ),
    (
        "card",
        Action::Replace(PersonalData::Card),
        r"(?:2[2-7]|[3-6][0-9])[0-9]{2}(?:[0-9]{9,15}|(?:[ -][0-9]{4}){3}|[ -][0-9]{6}[ -][0-9]{4,5})",
    ),
    ("ip", Action::Replace(PersonalData::Ipv4), r"[0-9]{1,3}(?:\.[0-9]{1,3}){3,20}"),
    (
        "ip",
        Action::Replace(PersonalData::Ipv6),
        concat!(
            r"[23fF][0-9A-Fa-f]{3}(?:(?::[0-9A-Fa-f]{1,4}){7}|",
            r"(?::[0-9A-Fa-f]{1,4}){0,5}:(?::[0-9A-Fa-f]{1,4}){1,6})"
        ),
    ),
    (
        "phone",
        Action::Replace(PersonalData::Phone),
        concat!(
            r"\+[1-9](?:[ .()/-]{0,2}[0-9]){7,14}|\([0-9]{3}\) ?[0-9]{3}[ .-][0-9]{4}|",
            r"[0-9]{3}[.-][0-9]{3}[.-][0-9]{4}|0[1-9][0-9]{1,3}[ /-][0-9]{3,4} ?[0-9]{3,4}|",
            r"0[1-9](?: [0-9]{2}){4}"
        ),
    ),
];

pub fn is_off(settings: &Settings, rule: &str) -> bool {
    settings.privacy_off.iter().any(|name| name == rule || name == "all")
}

/// The built-in rules that are not switched off, and the user's own.
pub fn active(settings: &Settings) -> Result<Vec<Rule>> {
    let mut known = vec!["all", SECRET_NAME];
    known.extend(BUILT_IN.iter().map(|(name, ..)| *name));
    known.dedup();
    if let Some(name) = settings.privacy_off.iter().find(|name| !known.contains(&name.as_str())) {
        let known = known.join(", ");
        return Err(Error::Input(format!("privacyOff names no rule '{name}'. Use one of: {known}")));
    }
    let built_in =
        BUILT_IN.iter().filter(|(name, ..)| !is_off(settings, name)).map(|&(name, action, pattern)| {
            Ok(Rule { name, action, pattern: pattern.into(), regex: OnceCell::new() })
        });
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
    Ok(Rule { name: CUSTOM, action: Action::Drop, pattern: pattern.into(), regex: regex.into() })
}
