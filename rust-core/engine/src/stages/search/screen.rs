//! Which values may stand in a test: short ones that are no secret, and mean the same on every machine.

use super::Search;
use super::looks::is_in_package;
use super::scene::{Check, Scene, Shot, message, seen};
use crate::java::classes::ClassRole;
use crate::java::throws::is_refusal;
use crate::model::ids::SightId;
use crate::model::jdk::Container;
use crate::model::outcome::{Frame, Outcome};
use crate::model::rows::{Origin, RowOrigin};
use crate::model::sight::{Look, Seen, SightSource};
use crate::model::target::Target;
use crate::model::types::{Parameter, Type};
use crate::model::value::Value;
use crate::store::privacy::Screened;
use regex::Regex;
use std::collections::HashMap;
use std::sync::Mutex;

const LONGEST_TEXT: usize = 120;

/// What the rows of one table must have in common.
#[derive(Clone, Debug, Eq, Hash, Ord, PartialEq, PartialOrd)]
pub enum Expectation {
    Held,
    Typed(Type),
    Null,
    Object,
    /// The exception's class.
    Thrown(String),
}

pub struct Screen<'a> {
    search: &'a Search<'a>,
    /// An identity, a line end, or a class that is made at run time.
    accidents: Regex,
    local_names: Vec<String>,
    /// By exception and place, since each answer reads a source.
    refusals: Mutex<HashMap<(String, String, i32), bool>>,
}

impl<'a> Screen<'a> {
    pub fn new(search: &'a Search<'a>) -> Screen<'a> {
        let paths = search.local_paths.iter().cloned().chain([std::env::temp_dir()]);
        Screen {
            search,
            accidents: Regex::new(r"[\w;]@[0-9a-f]{1,8}\b([^.]|$)|[\r\n]|\$\$|\$Proxy|Mock")
                .expect("a valid pattern"),
            local_names: paths
                .filter(|it| it.parent().is_some())
                .map(|it| it.to_string_lossy().into_owned())
                .collect(),
            refusals: Mutex::default(),
        }
    }

    /// What the check would expect on this row, if a test may say so.
    pub fn expectation(&self, scene: &Scene, check: Check, shot: &Shot) -> Option<Expectation> {
        let outcome = &shot.outcome;
        if let Check::Assertion(_) = check {
            return check.agrees(outcome, outcome).then_some(Expectation::Held);
        } else if !self.search.settings.record || scene.breaks_a_law(outcome) {
            return None;
        }
        match (check, message(outcome)) {
            (Check::Look(at), _) => self.of_look(scene, &scene.looks[at], seen(outcome, at)),
            (Check::Throws, _) => outcome.thrown.clone().map(Expectation::Thrown),
            (_, Seen::Value(text))
                if *text != Value::text("") && self.may_record(scene, "message", text, &Type::String) =>
            {
                outcome.thrown.clone().map(Expectation::Thrown)
            }
            _ => None,
        }
    }

    /// The values of the test's own table that it may repeat.
    pub fn own_row(&self, scene: &Scene, outcome: &Outcome) -> Vec<(SightId, Value)> {
        let test = self.search.code.of(scene.subject.test);
        let own = scene
            .looks
            .iter()
            .enumerate()
            .filter(|(_, it)| test.sights[it.sight].source == SightSource::OwnTable);
        let value = |(at, look): (usize, &Look)| match seen(outcome, at) {
            Seen::Value(value)
                if self.may_record(scene, test.sight(look.sight).text(), value, &Type::String) =>
            {
                Some((look.sight, value.clone()))
            }
            _ => None,
        };
        own.filter_map(value).collect()
    }

    fn of_look(&self, scene: &Scene, look: &Look, seen: &Seen) -> Option<Expectation> {
        match seen {
            Seen::Value(value) if look.twin.is_some() => {
                (*value == Value::Boolean(true)).then_some(Expectation::Object)
            }
            Seen::Value(Value::Null) => Some(Expectation::Null),
            Seen::Value(value) => {
                let node = self.search.code.of(scene.subject.test).sight(look.sight);
                let names: Vec<_> = look.accessors.iter().map(|it| it.1.as_str()).collect();
                let words = node.walk().filter(|it| it.is("identifier")).map(|it| it.text());
                let kind = self.type_of(scene, look, value)?;
                let is_fit =
                    names.into_iter().chain(words).all(|name| self.may_record(scene, name, value, &kind));
                is_fit.then_some(Expectation::Typed(kind))
            }
            Seen::Object => Some(Expectation::Object),
            Seen::Threw | Seen::Missed | Seen::Unsteady => None,
        }
    }

    fn type_of(&self, scene: &Scene, look: &Look, value: &Value) -> Option<Type> {
        let primitive = match value {
            Value::Enum(_) => {
                let class = self.search.code.classes.class(&look.type_name.replace('.', "/"))?;
                return class.is_enum().then(|| Type::Enum(look.type_name.clone()));
            }
            _ if look.unpacks => return unpacked_type(look, value),
            Value::Text(_) => return Some(Type::String),
            _ => value.primitive()?,
        };
        let test = self.search.code.of(scene.subject.test);
        // The author's own literal shows that a primitive compiles there.
        let follows_literal =
            look.is_bare() && test.sights[look.sight].expected.is_some_and(|it| test.at(it).is_literal());
        let is_boxed = look.type_name.contains('.') && !follows_literal;
        Some(if is_boxed { Type::Boxed(primitive) } else { Type::Primitive(primitive) })
    }

    /// The value is screened as an argument of this name would be.
    fn may_record(&self, scene: &Scene, name: &str, value: &Value, kind: &Type) -> bool {
        let near = scene.site().unwrap_or(&scene.subject.test.sites.raw[0]);
        let parameters = vec![Parameter { name: name.to_owned(), kind: kind.clone() }];
        let target = Target {
            name: name.to_owned(),
            parameters,
            uncaptured: Vec::new(),
            ..Target::clone(&near.target)
        };
        let is_accident = value.texts().any(|text| self.accidents.is_match(&text));
        self.is_legible(value)
            && !is_accident
            && self.search.privacy.screen(&target, &vec![value.clone()], Origin::Test) == Screened::Kept
    }

    fn is_legible(&self, value: &Value) -> bool {
        let is_local = |text: String| self.local_names.iter().any(|path| text.contains(path));
        let is_broken =
            |leaf: &Value| matches!(leaf, Value::Text(units) if String::from_utf16(units).is_err());
        value.length() <= LONGEST_TEXT
            && !value.leaves().into_iter().any(is_broken)
            && !value.texts().any(is_local)
    }

    pub fn admits_row(&self, scene: &Scene, shot: &Shot) -> bool {
        scene.site().is_none_or(|site| {
            let is_new = shot.row.origin == RowOrigin::Derived;
            shot.values().iter().all(|value| self.is_legible(value))
                && !self.search.suspect_rows.contains(&(&*site.target.id, shot.values()))
                && (!is_new
                    || self.search.privacy.screen(&site.target, shot.values(), Origin::Test)
                        == Screened::Kept)
        })
    }

    /// `elsewhere` is the row's explained outcome in a JVM that has little in common with this machine.
    pub fn is_stable(&self, scene: &Scene, check: Check, real: &Outcome, elsewhere: &Outcome) -> bool {
        let is_refused = || self.is_refused_at_site(scene, check, elsewhere) == Some(true);
        elsewhere.ran_its_course()
            && check.agrees(real, elsewhere)
            && (!matches!(check, Check::Throws | Check::Message) || is_refused())
    }

    /// Whether the site's own call throws, and on purpose. A message must be the project's own words.
    fn is_refused_at_site(&self, scene: &Scene, check: Check, outcome: &Outcome) -> Option<bool> {
        let (code, site, cause) =
            (self.search.code, scene.site()?, outcome.explanation.as_ref()?.cause.as_ref()?);
        let role = |frame: &Frame| code.classes.role(&frame.class.replace('.', "/"));
        let in_test = cause.frames.iter().position(|it| role(it) == ClassRole::Test)?;
        let statement = code.of(scene.subject.test).at(site.calls[0]).statement()?;
        // A helper's frames may come first.
        let in_body = cause.frames[in_test..].iter().find(|it| it.method == scene.subject.test.method)?;
        let line = usize::try_from(in_body.line).ok()?;
        let thrower = cause.frames[..in_test].iter().find(|it| role(it) == ClassRole::Own)?;
        let class = code.classes.class(&cause.class.replace('.', "/"));
        let can_be_named =
            class.is_none_or(|it| !it.is_local && (it.is_public() || is_in_package(scene.subject.test, &it)));
        let key = (cause.class.clone(), thrower.class.clone(), thrower.line);
        Some(
            can_be_named
                && cause.frames[in_test - 1].method == site.target.name
                && (statement.line()..=statement.last_line()).contains(&line)
                && (check == Check::Throws || cause.frames[0] == *thrower)
                && *self.refusals.lock().ok()?.entry(key).or_insert_with(|| is_refusal(cause, thrower, code)),
        )
    }
}

/// A list's elements tell its type argument. An empty one is taken to be of text.
fn unpacked_type(look: &Look, value: &Value) -> Option<Type> {
    let kind = match look.type_name.strip_suffix("[]") {
        Some(element) => Type::array_of(Type::named(element)?),
        None => {
            let element =
                value.leaves().into_iter().find_map(Value::primitive).map_or(Type::String, Type::Boxed);
            Type::Collection(Container::named(&look.type_name)?, element.into())
        }
    };
    value.conformed(&kind).map(|_| kind)
}
