//! Values inside others: the agent writes them exactly, and it and the engine screen them alike at any depth.

use super::agent::{capture, rows_of, samples};
use super::privacy::{PERSONAL, SECRETS};
use super::*;
use proptest::prelude::*;
use proptest::sample::select;
use proze_engine::model::jdk::{Container, LIST};
use proze_engine::model::rows::Origin;
use proze_engine::model::types::Primitive;
use proze_engine::store::privacy::Screened;
use std::collections::{BTreeMap, BTreeSet};

/// The method of that name in `Replay.java`.
pub fn order() -> Target {
    let part = |(name, kind): (&str, Type)| Parameter { name: name.to_owned(), kind };
    let list = |element: Type| Type::Collection(Container::named(LIST).unwrap(), element.into());
    let map = |key, value| Type::Map(Container::named("java.util.Map").unwrap(), [key, value].into());
    let array = |primitive| Type::array_of(Type::Primitive(primitive));
    let line = [
        ("item", Type::String),
        ("data", Type::Optional(array(Primitive::Byte).into())),
        ("codes", map(Type::Boxed(Primitive::Int), array(Primitive::Char))),
        ("pin", Type::Boxed(Primitive::Long)),
    ];
    let order = [
        ("lines", list(Type::Record("Replay$Line".into(), line.map(part).into()))),
        ("headers", map(Type::String, list(Type::String))),
        ("userPasswords", list(Type::String)),
    ];
    let parameters = vec![part(("order", Type::Record("Replay$Order".into(), order.map(part).into())))];
    Target { parameters, descriptor: "(LReplay$Order;)V".into(), ..target("Replay#order(a.Order order)") }
}

/// Any value of the type, with these texts in it. What is named like a secret is mostly null.
fn values(kind: &Type, texts: &BoxedStrategy<String>) -> BoxedStrategy<Value> {
    let some = |element: &Type, most: usize| prop::collection::vec(values(element, texts), 0..=most);
    match kind {
        _ if kind.is_array_of(Primitive::Byte) => (texts.clone(), any::<bool>())
            .prop_map(|(text, is_binary)| {
                Value::Bytes(text.bytes().chain(is_binary.then_some(0xff)).collect())
            })
            .boxed(),
        Type::Boxed(primitive) => {
            let primitive = *primitive;
            (0..9i64).prop_map(move |it| Value::whole(primitive, it).unwrap()).boxed()
        }
        Type::Collection(_, element) => some(element, 2).prop_map(|it| Value::Items(it.into())).boxed(),
        Type::Optional(element) => some(element, 1).prop_map(|it| Value::Items(it.into())).boxed(),
        Type::Map(_, both) => prop::collection::vec((values(&both[0], texts), values(&both[1], texts)), 0..3)
            .prop_map(Value::entries)
            .boxed(),
        Type::Record(_, declared) => {
            let part = |Parameter { name, kind }: &Parameter| {
                let (name, nulls) = (name.clone(), if name.starts_with(['p', 'u']) { 12 } else { 0 });
                prop_oneof![nulls => Just(Value::Null), 1 => values(kind, texts)]
                    .prop_map(move |it| (name.as_str().into(), it))
            };
            declared
                .iter()
                .map(part)
                .collect::<Vec<_>>()
                .prop_map(|parts| Value::Components(parts.into()))
                .boxed()
        }
        _ => texts.clone().prop_map(|text| Value::text(&text)).boxed(),
    }
}

fn rows(count: usize, texts: BoxedStrategy<String>) -> BTreeSet<Row> {
    samples(count, values(&order().parameters[0].kind, &texts)).into_iter().map(|value| vec![value]).collect()
}

#[test]
fn every_nested_value_survives_exactly() {
    let (order, rows) = (order(), rows(500, "[a{\"\\\\é😀\\x00]{0,3}".boxed()));
    let (_, union, _) =
        capture(&rows.iter().map(|row| (&order, row.clone())).collect::<Vec<_>>(), Origin::Test, "all", "");
    assert_eq!(rows_of(&union, &order), rows);
}

#[test]
fn a_secret_or_an_address_is_found_in_any_leaf() {
    let (order, privacy) = (order(), privacy_with(&[("privacyOff", "environment")], Vec::new()).unwrap());
    let screen = |value: &Value| privacy.screen(&order, &vec![value.clone()], Origin::Field);
    let planted = |value: &Value, text: &str| {
        value.with_each_leaf(&|leaf| {
            leaf.units().map(|_| leaf.with_units(text.encode_utf16().collect())).into_iter().collect()
        })
    };
    let (mut places, (address, stand_in)) = (0, PERSONAL[0]);
    for (row, (secret, rule)) in rows(150, "[xyz]{1,2}".boxed()).iter().zip(SECRETS.iter().cycle()) {
        if screen(&row[0]) == Screened::Kept {
            planted(&row[0], secret)
                .iter()
                .for_each(|value| assert_eq!(screen(value), Screened::Dropped(rule), "{value:?}"));
            for value in planted(&row[0], address) {
                let Screened::Replaced(new) = screen(&value) else { panic!("{value:?} is kept") };
                assert!(new[0].texts().any(|it| it == stand_in) && new[0].texts().all(|it| it != address));
                places += 1;
            }
        }
    }
    assert!(places > 300, "{places}");
}

#[test]
fn a_key_or_a_component_named_like_a_secret_marks_all_below_it() {
    let (order, privacy) = (order(), privacy_with(&[("privacyNames", "taxId")], Vec::new()).unwrap());
    let screen = |headers: &str, pin: &str, passwords: &str| {
        let line = format!(r#"{{"item":"a","data":[],"codes":[],"pin":{pin}}}"#);
        let json = format!(r#"{{"lines":[{line}],"headers":{headers},"userPasswords":{passwords}}}"#);
        privacy.screen(
            &order,
            &vec![Value::from_json(&json, &order.parameters[0].kind).unwrap()],
            Origin::Field,
        )
    };
    for key in ["X-Api-Key", "passwordHash", "token", "TAX_ID", "cvv"] {
        assert_eq!(
            screen(&format!(r#"{{"{key}":["","x"]}}"#), "null", "[]"),
            Screened::Dropped("secret-name"),
            "{key}"
        );
    }
    assert_eq!(
        [screen("{}", "1234", "[]"), screen("{}", "null", r#"["x"]"#)],
        [const { Screened::Dropped("secret-name") }; 2]
    );
    assert_eq!(screen(r#"{"args":["--password","x"]}"#, "null", "[]"), Screened::Dropped("secret-label"));
    assert_eq!(screen(r#"{"key":["x"],"password":[""],"spin":["x"]}"#, "null", "[]"), Screened::Kept);
}

#[test]
fn the_rules_give_the_same_result_on_both_sides_at_any_depth() {
    let of = |cases: &[(&str, &str)]| select(cases.iter().map(|it| it.0.to_owned()).collect::<Vec<_>>());
    // The agent alone remembers marked values, from six characters on.
    let texts = prop_oneof![60 => "[xyz]{0,2}", 1 => of(SECRETS), 6 => of(PERSONAL), 1 => "pin|token|a.pw"];
    let (order, mut rows) = (order(), rows(1500, texts.boxed()));
    let marks_long_text = |row: &Row| {
        let mut found = false;
        row[0].walk(&mut |leaf| {
            found |= leaf.value.length() > 5
                && leaf.labels.iter().any(|it| it.len() > 7 || it == "pin" || it == "token");
            None
        });
        found
    };
    rows.retain(|row| !marks_long_text(row));
    let calls: Vec<_> = rows.iter().map(|row| (&order, row.clone())).collect();
    let (privacy, union, _) = capture(&calls, Origin::Field, "environment,ip", "");
    let (mut kept, mut dropped) = (BTreeSet::new(), BTreeMap::new());
    for row in &rows {
        match privacy.screen(&order, row, Origin::Field) {
            Screened::Kept => kept.extend([row.clone()]),
            Screened::Replaced(row) => kept.extend([row]),
            Screened::Dropped(rule) => *dropped.entry(rule.to_owned()).or_default() += 1,
        }
    }
    assert_eq!(rows_of(&union, &order).symmetric_difference(&kept).next(), None);
    assert_eq!(union.counts.dropped, dropped);
    assert!(dropped.len() > 4 && union.counts.replaced.len() == 4, "{:?}", union.counts);
}
