//! Which values may stand in a test: short ones that are no secret, and mean the same on every machine.

use super::validity::is_garbled;
use super::{Tried, is_valid};
use crate::java::body::form_of;
use crate::java::classes::ClassRole;
use crate::java::code::Code;
use crate::java::throws::has_own_message;
use crate::java::throws::is_refusal;
use crate::model::case::{Answer, Check, Example, TestCase};
use crate::model::outcome::{Frame, Outcome};
use crate::model::question::Question;
use crate::model::request::{Module, Request};
use crate::model::rows::RowOrigin;
use crate::model::target::Target;
use crate::model::types::{Parameter, Type};
use crate::model::value::Value;
use crate::store::privacy::Privacy;
use regex::Regex;
use std::collections::HashMap;
use std::sync::Mutex;

/// What a reader takes in as one expected value.
const LONGEST_TEXT: usize = 120;

pub struct Recorder<'a> {
    code: &'a Code,
    privacy: &'a Privacy,
    /// An identity, a line end, or a class that is made at run time.
    accidents: Regex,
    /// These mean nothing on another machine.
    local_paths: Vec<String>,
    /// By exception and place, since each answer reads a source.
    refusals: Mutex<HashMap<(String, String, i32), bool>>,
}

/// Whether a test has room for it.
pub fn is_short(value: &Value) -> bool {
    value.length() <= LONGEST_TEXT
}

impl<'a> Recorder<'a> {
    pub fn new(code: &'a Code, privacy: &'a Privacy, request: &Request, module: &Module) -> Recorder<'a> {
        let folders =
            [request.root_dir.clone(), module.base_dir.clone()].into_iter().chain(std::env::home_dir());
        let below_root = folders.filter(|it| it.parent().is_some());
        Recorder {
            code,
            privacy,
            accidents: Regex::new(r"[\w;]@[0-9a-f]{1,8}\b([^.]|$)|[\r\n]|\$\$|\$Proxy|Mock")
                .expect("a valid pattern"),
            local_paths: below_root.map(|it| it.to_string_lossy().into_owned()).collect(),
            refusals: Mutex::default(),
        }
    }

    /// Whether a test may hold this row of the case, which the search or the review has made.
    pub fn admits(&self, case: &TestCase, row: &Example) -> bool {
        self.may_quote(case, row)
            && is_valid(case, row, self.code)
            && !is_garbled(case, row, self.code)
            && case.checks().zip(&row.expected).all(|(check, answer)| self.may_expect(case, check, answer))
    }

    /// Whether a report may show the row's values.
    pub fn may_quote(&self, case: &TestCase, row: &Example) -> bool {
        let is_made_up = row.origin == RowOrigin::Derived || case.script().is_some();
        row.values.iter().all(|value| self.is_legible(value))
            && (!is_made_up || self.privacy.admits(&case.target(), &row.values))
    }

    pub fn may_expect(&self, case: &TestCase, check: &Check, answer: &Answer) -> bool {
        let test = self.code.of(case.test());
        match (check, answer) {
            _ if form_of(test, check, answer, self.code).is_none() => false,
            (_, Answer::Throws { message, .. }) if check.expected_message() == Some(true) => message
                .as_ref()
                .is_some_and(|it| *it != Value::text("") && self.may_record(case, "message", it)),
            (Check::Equals(observation), Answer::Value(value)) => {
                let words = test.subject(observation.subject).find_all("identifier");
                let mut names =
                    words.map(|it| it.text()).chain(observation.accessors.iter().map(|it| &*it.1));
                names.all(|name| self.may_record(case, name, value))
            }
            (Check::Asks(Question::Value(view)), Answer::Value(value)) => {
                let value = &view.excerpt().map_or_else(|| value.clone(), Value::text);
                view.names().chain([&*view.call]).all(|name| self.may_record(case, name, value))
            }
            _ => true,
        }
    }

    /// The value is screened as an argument of this name would be.
    pub fn may_record(&self, case: &TestCase, name: &str, value: &Value) -> bool {
        self.may_record_near(Target::clone(&case.target()), name, value)
    }

    /// The same for a test of this target.
    pub fn may_record_near(&self, near: Target, name: &str, value: &Value) -> bool {
        let kind = value.primitive().map_or(Type::String, Type::Primitive);
        let parameters = vec![Parameter { name: name.to_owned(), kind }];
        let target = Target { name: name.to_owned(), parameters, uncaptured: Vec::new(), ..near };
        self.is_legible(value)
            && !value.texts().any(|text| self.accidents.is_match(&text))
            && self.privacy.admits(&target, &vec![value.clone()])
    }

    /// Whether it holds no path of this machine.
    pub fn is_portable(&self, value: &Value) -> bool {
        !value.texts().any(|text| self.local_paths.iter().any(|path| text.contains(path)))
    }

    fn is_legible(&self, value: &Value) -> bool {
        let temporary = std::env::temp_dir();
        let is_broken =
            |leaf: &Value| matches!(leaf, Value::Text(units) if String::from_utf16(units).is_err());
        is_short(value)
            && !value.leaves().into_iter().any(is_broken)
            && !value.texts().any(|text| text.contains(&*temporary.to_string_lossy()))
            && self.is_portable(value)
    }

    /// `elsewhere` is what the row gave in a JVM that has little in common with this machine.
    pub fn is_stable(&self, case: &TestCase, row: &Example, elsewhere: &Tried) -> bool {
        let is_meant = |check: &Check| {
            check
                .expected_message()
                .is_none_or(|it| self.is_refused_at(case, check, it, &elsewhere.run.0) == Some(true))
        };
        elsewhere.passes(row) && case.checks().all(is_meant)
    }

    /// Whether the checked call throws, and on purpose. A message must be the project's own words.
    fn is_refused_at(
        &self,
        case: &TestCase,
        check: &Check,
        with_message: bool,
        outcome: &Outcome,
    ) -> Option<bool> {
        let (code, cause) = (self.code, outcome.explanation.as_ref()?.cause.as_ref()?);
        let role = |frame: &Frame| code.classes.role(&frame.class.replace('.', "/"));
        let site =
            if let Check::Throws { site, .. } = check { Some(&case.test().sites[*site]) } else { None };
        // No test lies below the last call of a script.
        let in_test = site.map_or(Some(cause.frames.len()), |_| {
            cause.frames.iter().position(|it| role(it) == ClassRole::Test)
        })?;
        let Some(thrower) = cause.frames[..in_test].iter().find(|it| role(it) == ClassRole::Own) else {
            // One that is thrown again has the stack of the script that made it.
            return Some(case.script()?.hands_over(&cause.class));
        };
        let class = code.classes.class(&cause.class.replace('.', "/"));
        let can_be_named =
            class.is_none_or(|it| !it.is_local && (it.is_public() || it.package() == case.test().package()));
        let key = (cause.class.clone(), thrower.class.clone(), thrower.line);
        Some(
            can_be_named
                && site.is_none_or(|site| cause.frames[in_test - 1].method == site.target.name)
                && (!with_message || has_own_message(cause, thrower, code))
                && *self.refusals.lock().ok()?.entry(key).or_insert_with(|| is_refusal(cause, thrower, code)),
        )
    }
}
