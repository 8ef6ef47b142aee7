//! Runs the built agent, and checks that it and the engine agree.

use super::privacy::{HARMLESS, NAMED, PERSONAL, PROSE, SECRETS, respelled};
use super::*;
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;
use proze_engine::model::rows::Origin;
use proze_engine::store::captures::{agent_argument, write_target_list};
use proze_engine::store::privacy::Screened;
use std::collections::{BTreeMap, BTreeSet};
use std::process::Command;

const FROM_ENVIRONMENT: &str = "planted-in-the-environment";

fn scalar_targets() -> [Target; 5] {
    [
        "Replay#primitives(boolean z, byte b, short s, char c, int i, long l, float f, double d)",
        "Replay#boxes(Boolean z, Byte b, Short s, Character c, Integer i, Long l, Float f, Double d)",
        "Replay#objects(String text, CharSequence chars, java.util.concurrent.TimeUnit unit)",
        "Replay#put(String key, String value)",
        "Replay#login(String user, String password)",
    ]
    .map(target)
}

fn targets() -> Vec<Target> {
    scalar_targets().into_iter().chain([super::nested::order()]).collect()
}

/// Makes the calls under the agent, with `in_project` as the text of the project's one resource.
/// Gives the privacy rules, the union and the text of the capture file.
pub fn capture(
    calls: &[(&Target, Row)],
    origin: Origin,
    off: &str,
    in_project: &str,
) -> (Privacy, Union, String) {
    let jar = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../jvm/agent/target/proze-agent.jar");
    assert!(jar.exists(), "build the agent first: mvn package -pl jvm/agent");
    // It outlives this function, since the rules read the project's files only when asked.
    let base_dir = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("agent, 100% {origin:?} {off}_"));
    let _ = std::fs::remove_dir_all(&base_dir);
    write(&base_dir, "src/test/resources/data.txt", in_project);
    let module = Module { base_dir: base_dir.clone(), ..Module::default() };
    let privacy = privacy_with(&[("privacyOff", off)], vec![module]).unwrap();
    let (list, out) = (base_dir.join("target/targets.json"), base_dir.join("target/captures"));
    write_target_list(&list, &targets(), &privacy).unwrap();

    let line = |(target, row): &(&Target, Row)| {
        format!("{} {}\n", target.name, as_bits(row, &mut target.parameters.iter().map(|it| &it.kind)))
    };
    let field = if origin == Origin::Field { ",origin=field" } else { "" };
    let output = Command::new("java")
        .arg(agent_argument(&jar, &list, &out) + ",rows=10000" + field)
        .arg(write(&base_dir, "Replay.java", include_str!("Replay.java")))
        .arg(write(&base_dir, "calls", calls.iter().map(line).collect::<String>()))
        .env("SHOP_PASSWORD", FROM_ENVIRONMENT)
        .output()
        .unwrap();
    let errors = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success() && !errors.contains("[proze]"), "{errors}");
    let file = std::fs::read_dir(&out).unwrap().next().unwrap().unwrap().path();
    // With no rules of its own, the engine shows just what the agent wrote.
    let no_rules = privacy_with(&[("privacyOff", "all")], Vec::new()).unwrap();
    let union = read_union(&[out], &targets(), &no_rules).unwrap();
    assert_eq!(union.skipped, []);
    (privacy, union, std::fs::read_to_string(file).unwrap())
}

fn as_bits(row: &[Value], kinds: &mut dyn Iterator<Item = &Type>) -> String {
    let word = |(value, kind): (&Value, &Type)| match value {
        Value::Null => "N".to_owned(),
        Value::Boolean(value) => format!("Z{value}"),
        Value::Byte(value) => format!("B{value}"),
        Value::Short(value) => format!("S{value}"),
        Value::Char(value) => format!("C{value}"),
        Value::Int(value) => format!("I{value}"),
        Value::Long(value) => format!("J{value}"),
        Value::Float(bits) => format!("F{bits}"),
        Value::Double(bits) => format!("D{bits}"),
        Value::Enum(name) => format!("E{name}"),
        Value::Text(units) => units
            .iter()
            .fold(if kind.is_text() { "T" } else { "H" }.to_owned(), |hex, unit| format!("{hex}{unit:04x}")),
        Value::Bytes(bytes) => bytes.iter().fold("Y".to_owned(), |hex, byte| format!("{hex}{byte:04x}")),
        Value::Items(items) => {
            let (Type::Collection(_, element) | Type::Optional(element)) = kind else {
                panic!("Replay has no {kind:?}")
            };
            let letter = if matches!(kind, Type::Optional(_)) { 'O' } else { 'L' };
            format!("{letter}{} {}", items.len(), as_bits(items, &mut std::iter::repeat(&**element)))
        }
        Value::Entries(entries) => {
            let Type::Map(_, both) = kind else { panic!("Replay has no {kind:?}") };
            let parts: Vec<Value> =
                entries.iter().flat_map(|(key, value)| [key.clone(), value.clone()]).collect();
            format!("M{} {}", entries.len(), as_bits(&parts, &mut both.iter().cycle()))
        }
        Value::Components(parts) => {
            let Type::Record(class, declared) = kind else { panic!("Replay has no {kind:?}") };
            let parts: Vec<Value> = parts.iter().map(|it| it.1.clone()).collect();
            format!("R{class} {}", as_bits(&parts, &mut declared.iter().map(|it| &it.kind)))
        }
    };
    row.iter().zip(kinds).map(word).collect::<Vec<_>>().join(" ")
}

pub fn samples<S: Strategy>(count: usize, strategy: S) -> Vec<S::Value> {
    let mut runner = TestRunner::deterministic();
    (0..count).map(|_| strategy.new_tree(&mut runner).unwrap().current()).collect()
}

pub fn rows_of(union: &Union, target: &Target) -> BTreeSet<Row> {
    union.rows(&target.id).iter().map(|captured| captured.row.clone()).collect()
}

#[test]
fn every_value_survives_exactly() {
    let [primitives, boxes, objects, ..] = scalar_targets();
    let row = |(z, bits, f, d): (bool, i64, f32, f64)| {
        let small =
            [Value::Boolean(z), Value::Byte(bits as i8), Value::Short(bits as i16), Value::Char(bits as u16)];
        [small, [Value::Int(bits as i32), Value::Long(bits), Value::float(f), Value::double(d)]].concat()
    };
    let edges = [
        (true, i64::MIN, -0.0, -0.0),
        (true, i64::MIN, 0.0, 0.0),
        (false, i64::MAX, f32::NAN, f64::NAN),
        (false, 0xd800, f32::INFINITY, f64::NEG_INFINITY),
        (false, 0x22, f32::from_bits(1), f64::from_bits(1)),
        (false, 0x5c, f32::MAX, f64::MAX),
    ];
    let numbers: BTreeSet<Row> =
        samples(400, any::<(bool, i64, f32, f64)>()).into_iter().chain(edges).map(row).collect();
    let boxed: BTreeSet<Row> = numbers.iter().cloned().chain([vec![Value::Null; 8]]).collect();
    let unit = prop_oneof![0..0x80_u16, 0xd7f0..0xe010_u16, any::<u16>()];
    let text = prop::option::of(prop::collection::vec(unit, 0..12))
        .prop_map(|units| units.map_or(Value::Null, |units| Value::Text(units.into())));
    let name =
        prop::sample::select(vec![Value::Null, Value::Enum("DAYS".into()), Value::Enum("HOURS".into())]);
    let mixed: BTreeSet<Row> =
        samples(800, (text.clone(), text, name)).into_iter().map(|(a, b, c)| vec![a, b, c]).collect();

    let expected = [(&primitives, numbers), (&boxes, boxed), (&objects, mixed)];
    let calls: Vec<_> =
        expected.iter().flat_map(|(t, rows)| rows.iter().map(|row| (*t, row.clone()))).collect();
    let (_, union, _) = capture(&calls, Origin::Field, "all", "");
    for (target, rows) in expected {
        assert_eq!(rows_of(&union, target), rows);
    }
}

#[test]
fn the_rules_give_the_same_result_on_both_sides() {
    let [.., put, _] = scalar_targets();
    let known =
        SECRETS.iter().chain(PERSONAL).map(|(text, _)| *text).chain([HARMLESS, NAMED, PROSE].concat());
    // Each example as it stands and respelled, and then mixtures.
    let spellings = |text| samples(8, respelled(text, true)).into_iter().chain([text.to_owned()]);
    let examples: Vec<_> = known.clone().flat_map(spellings).map(|text| ("name", text)).collect();
    let piece = prop_oneof![
        prop::sample::select(known.collect::<Vec<_>>()).prop_map(str::to_owned),
        "[a-zé.%+]{1,5}(@|%40)[a-c.-]{1,4}\\.[a-z]{1,3}",
        "[+(0]?[0-9][0-9 .)-]{6,18}",
        "[0-9]{1,3}(\\.[0-9]{1,3}){3}",
        "4[0-9]{15}",
        "[ ,a1\n]",
    ];
    let text = (prop::collection::vec(piece, 1..4), "[ ,]?").prop_map(|(pieces, glue)| pieces.join(&glue));
    let key = prop::sample::select(vec!["name", "host", "city", "X-Api-Key"]);
    let rows: BTreeSet<Row> = samples(1500, (key, text))
        .into_iter()
        .chain(examples)
        .map(|(key, text)| {
            vec![Value::text(key), Value::Text([0xd800].into_iter().chain(text.encode_utf16()).collect())]
        })
        .collect();
    let calls: Vec<_> = rows.iter().map(|row| (&put, row.clone())).collect();
    for origin in [Origin::Field, Origin::Test] {
        let in_project = [PERSONAL[0].0, PERSONAL[1].0, PERSONAL[5].0, SECRETS[4].0].join("\n");
        let (privacy, union, _) = capture(&calls, origin, "environment", &in_project);
        let (mut kept, mut dropped) = (BTreeSet::new(), BTreeMap::new());
        for row in &rows {
            match privacy.screen(&put, row, origin) {
                Screened::Kept => kept.extend([row.clone()]),
                Screened::Replaced(row) => kept.extend([row]),
                Screened::Dropped(rule) => *dropped.entry(rule.to_owned()).or_default() += 1,
            }
        }
        assert_eq!(rows_of(&union, &put).symmetric_difference(&kept).next(), None);
        assert_eq!(union.counts.dropped, dropped);
        assert_eq!(
            union.counts.replaced.keys().collect::<Vec<_>>(),
            ["card", "email", "iban", "ip", "phone"]
        );
    }
}

#[test]
fn a_planted_password_reaches_no_file_and_a_literal_one_stays_usable() {
    let [.., put, login] = scalar_targets();
    let calls = [
        (&put, texts(&["before any login", FROM_ENVIRONMENT])),
        (&login, texts(&["ann", "planted-in-a-vault"])),
        (&put, texts(&["passed on", "ann:planted-in-a-vault"])),
        (&login, texts(&["bob", "literal-password"])),
    ];
    let (_, union, file) = capture(&calls, Origin::Test, "", "literal-password");
    assert!(!file.contains("planted"), "{file}");
    assert_eq!(rows_of(&union, &login), [texts(&["bob", "literal-password"])].into());
    assert_eq!(union.counts.dropped, [("environment".into(), 1), ("secret-name".into(), 2)].into());
}
