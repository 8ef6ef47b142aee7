//! What the names of a target and its parameters say about its arguments.

use super::reading::Reading;
use crate::model::error::{Error, Result};
use crate::model::names::local_name;
use crate::model::target::Target;
use crate::model::types::{Primitive, Type};
use crate::model::value::{Leaf, Value};
use regex::RegexSet;

/// Each is one word or several in a row, so `apikey` stands for `apiKey` and `API_KEY` too.
const SECRET_WORDS: &str = "password passwd pwd passphrase passcode secret credential authorization \
    apikey accesskey secretkey privatekey signingkey encryptionkey masterkey licensekey authkey \
    authtoken oauthtoken accesstoken refreshtoken apitoken idtoken sessiontoken securitytoken \
    csrftoken bearer sessionid jwt otp totp pin cvv cvc ssn dbpass userpass storepass keypass";

/// A plain `token` is a parser's word, unless its class or method has one of these.
const SECURITY_WORDS: &str = "auth oauth authenticate authentication authenticator authorize login \
    session security client account user";

/// A key may be a whole sentence, and each run of its words is looked up.
pub const MOST_WORDS: usize = 24;
const TOKEN: &str = "token";

pub struct SecretNames {
    /// The last is [`TOKEN`].
    words: Vec<String>,
}

impl SecretNames {
    pub fn with(extra: &[String]) -> SecretNames {
        let built_in = SECRET_WORDS.split_whitespace().map(str::to_owned);
        let extra = extra.iter().map(|name| words_of(name).concat());
        SecretNames { words: built_in.chain(extra).chain([TOKEN.to_owned()]).collect() }
    }

    /// Inside a value nothing tells what a `token` is, so it counts.
    pub fn label_words(&self) -> &[String] {
        &self.words
    }

    /// All but `token`.
    pub fn certain_words(&self) -> &[String] {
        &self.words[..self.words.len() - 1]
    }

    /// Whether a key or a component that the leaf stands under is named like a secret.
    pub fn marks(&self, Leaf { value, labels }: Leaf) -> bool {
        let test =
            if matches!(value, Value::Short(_) | Value::Int(_) | Value::Long(_)) { ends_in } else { holds };
        labels
            .iter()
            .flat_map(|label| Reading::both(label))
            .any(|label| test(&words_of(&label.text), &self.words))
    }

    pub fn marked(&self, target: &Target) -> Vec<usize> {
        let class = words_of(local_name(&target.owner));
        let method = if target.name == "<init>" { class.clone() } else { words_of(&target.name) };
        let about_security =
            class.iter().chain(&method).any(|word| SECURITY_WORDS.split_whitespace().any(|w| w == word));
        let secrets = if about_security { &self.words } else { self.certain_words() };
        let is_marked = |name: &str, kind: &Type| match kind {
            // `pin` and `setPin` are secret; `passwordLength` is not.
            Type::Primitive(number) | Type::Boxed(number) => {
                matches!(number, Primitive::Short | Primitive::Int | Primitive::Long)
                    && (ends_in(&words_of(name), secrets)
                        || (target.parameters.len() == 1 && ends_in(&method, secrets)))
            }
            Type::Enum(_) => false,
            _ => holds(&words_of(name), secrets) || holds(&method, secrets),
        };
        let parameters = target.parameters.iter().enumerate();
        parameters.filter(|(_, p)| is_marked(&p.name, &p.kind)).map(|(position, _)| position).collect()
    }
}

fn ends_in(words: &[String], secrets: &[String]) -> bool {
    let mut tails = (0..words.len()).map(|start| words[start..].concat());
    tails.any(|tail| secrets.iter().any(|it| *it == tail || Some(&**it) == tail.strip_suffix('s')))
}

pub fn holds(words: &[String], secrets: &[String]) -> bool {
    (1..=words.len()).any(|end| ends_in(&words[..end], secrets))
}

/// Splits `setAPIKey2` into `set`, `api` and `key`.
pub fn words_of(name: &str) -> Vec<String> {
    let chars: Vec<char> = name.chars().collect();
    let mut words = vec![String::new()];
    for (index, c) in chars.iter().enumerate() {
        let follows_lower = index > 0 && chars[index - 1].is_lowercase();
        let leads_lower = chars.get(index + 1).is_some_and(|next| next.is_lowercase());
        if !c.is_alphabetic() || (c.is_uppercase() && (follows_lower || leads_lower)) {
            words.push(String::new());
        }
        if let Some(word) = words.last_mut().filter(|_| c.is_alphabetic()) {
            word.extend(c.to_lowercase());
        }
    }
    words.retain(|word| !word.is_empty());
    words.truncate(MOST_WORDS);
    words
}

/// Patterns such as `Cart#add`, `Session` or `acme.billing.*`.
pub struct Exclusions(RegexSet);

impl Exclusions {
    pub fn of(patterns: &[String]) -> Result<Exclusions> {
        if let Some(pattern) = patterns.iter().find(|pattern| pattern.contains(['(', ')', '!', ' '])) {
            return Err(Error::Input(format!(
                "privacyExclude cannot hold '{pattern}'. Use Class, Class#method or a.package.*"
            )));
        }
        let wildcard = |text: &str| regex::escape(text).replace(r"\*", ".*");
        let regexes = patterns.iter().map(|pattern| {
            let (class, method) = pattern.split_once('#').unwrap_or((pattern, "*"));
            let class = if class.is_empty() { "*".to_owned() } else { class.replace(['/', '$'], ".") };
            format!(r"(^|\.){}(\.[^#]*)?#{}$", wildcard(&class), wildcard(method))
        });
        let set = RegexSet::new(regexes);
        set.map(Exclusions).map_err(|error| Error::Input(format!("privacyExclude is too long: {error}")))
    }

    /// Naming an implementation excludes the method that it overrides too, which gets the same rows.
    pub fn cover(&self, target: &Target) -> bool {
        let mut classes = std::iter::once(&target.owner).chain(&target.implementations);
        !self.0.is_empty()
            && classes
                .any(|class| self.0.is_match(&format!("{}#{}", class.replace(['/', '$'], "."), target.name)))
    }
}
