//! Screens objects from production. The agent's `ObjectScreen` does the same.

use super::names::{holds, words_of};
use super::rules::{PERSONAL_NAME, SECRET_NAME, is_off};
use super::{Privacy, stand_in};
use crate::model::rows::Origin;
use crate::model::settings::Settings;
use crate::model::target::Target;
use crate::model::value::{Leaf, Row, Value};
use std::collections::BTreeSet;

/// Each is one word or several in a row, and counts in the plural too. A field that is just called `name` is personal.
const PERSONAL_WORDS: &str = "firstname lastname middlename givenname familyname fullname surname nickname \
    maidenname username displayname customername contactname ownername holdername address street city zip \
    zipcode postcode postalcode birth birthdate birthday dob born phone telephone mobile passport taxid nationalid";

#[derive(Default)]
pub struct ScreenedObjects {
    /// Null for one that is withheld.
    pub values: Row,
    pub dropped: BTreeSet<&'static str>,
    pub replaced: BTreeSet<&'static str>,
}

pub fn personal_words(settings: &Settings) -> Vec<String> {
    let words = PERSONAL_WORDS.split_whitespace().filter(|_| !is_off(settings, PERSONAL_NAME));
    let plural = |word: &str| match word.strip_suffix("ty") {
        Some(stem) => format!("{stem}ties"),
        None => format!("{word}{}s", if word.ends_with('s') { "e" } else { "" }),
    };
    words.flat_map(|word| [word.to_owned(), plural(word)]).collect()
}

impl Privacy {
    pub(crate) fn personal_words(&self) -> &[String] {
        &self.personal_words
    }

    /// The positions of the target's objects that no name marks as secret.
    pub(crate) fn harmless_objects(&self, target: &Target) -> Vec<usize> {
        let secret = self.secret_parameters(&target.of_objects());
        target.objects.iter().enumerate().filter(|(at, _)| !secret.contains(at)).map(|it| it.1.0).collect()
    }

    /// Whether a plain argument would tell what an object's field may not. With `fills_object`, the target is a setter
    /// or a constructor of one.
    pub(crate) fn takes_personal_data(&self, target: &Target, fills_object: bool) -> bool {
        let mut names = target.parameters.iter().map(|it| &it.name);
        match fills_object {
            true => names.any(|it| self.is_personal(it)),
            false => target.is_uncalled && names.any(|it| it != "name" && self.is_personal(it)),
        }
    }

    fn is_personal(&self, name: &str) -> bool {
        name == "name" && !self.personal_words.is_empty() || holds(&words_of(name), &self.personal_words)
    }

    /// One value for each of the target's objects. `applied` are the rules by which the agent has put in stand-ins.
    pub(crate) fn screen_objects(
        &self,
        target: &Target,
        objects: &[Value],
        applied: &[String],
    ) -> ScreenedObjects {
        let mut screened = ScreenedObjects::default();
        for (object, (position, _)) in objects.iter().zip(&target.objects) {
            let row = vec![self.without_secret_fields(object, &mut screened.dropped)];
            let marked = Vec::from_iter((!self.harmless_objects(target).contains(position)).then_some(0));
            if let Some(rule) = self.secret_in(&marked, &row, Origin::Field) {
                screened.dropped.insert(rule);
                screened.values.push(Value::Null);
                continue;
            }
            let is_done = applied.iter().any(|it| it == PERSONAL_NAME);
            let named = row[0].walk(&mut |leaf| self.stand_in_by_name(leaf).filter(|_| !is_done));
            screened.replaced.extend(named.as_ref().map(|_| PERSONAL_NAME));
            let row = named.map_or(row, |it| vec![it]);
            let (row, rules) = self
                .with_stand_ins(&row, Origin::Field, !applied.is_empty())
                .unwrap_or((row, BTreeSet::new()));
            screened.values.extend(row);
            screened.replaced.extend(rules);
        }
        screened
    }

    fn without_secret_fields(&self, value: &Value, dropped: &mut BTreeSet<&'static str>) -> Value {
        let is_secret = |(name, value): &(std::sync::Arc<str>, Value)| {
            let labels = [name.to_string()];
            let is_harmless = matches!(value, Value::Null | Value::Boolean(_));
            !is_harmless && self.names.as_ref().is_some_and(|it| it.marks(Leaf { value, labels: &labels }))
        };
        match value {
            Value::Components(fields) => {
                dropped.extend(fields.iter().any(is_secret).then_some(SECRET_NAME));
                let kept = fields.iter().filter(|it| !is_secret(it));
                Value::Components(
                    kept.map(|(name, it)| (name.clone(), self.without_secret_fields(it, dropped))).collect(),
                )
            }
            Value::Items(items) => {
                Value::Items(items.iter().map(|it| self.without_secret_fields(it, dropped)).collect())
            }
            other => other.clone(),
        }
    }

    fn stand_in_by_name(&self, Leaf { value, labels }: Leaf) -> Option<Value> {
        let is_personal = |label: &String| self.is_personal(label);
        // The key and the class of an address say nothing of a person.
        let (own, outer) = labels.split_last()?;
        let is_key = own == "class" || words_of(own).last().is_some_and(|it| it == "id");
        match value {
            _ if !is_personal(own) && (is_key || !outer.iter().any(is_personal)) => None,
            Value::Long(number) => Some(Value::Long(stand_in::for_number(*number))),
            Value::Double(_) => Some(Value::double(0.0)),
            _ => Some(Value::text(&stand_in::for_any(&value.as_text()?))),
        }
    }
}
