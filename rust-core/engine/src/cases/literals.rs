//! A value survives a capture file, the union, a Java literal and javac.

use crate::java::literal::{Letters, java};
use crate::model::made;
use crate::model::request::Request;
use crate::model::settings::Settings;
use crate::model::types::{Primitive, Type};
use crate::model::value::Value;
use crate::store::captures::read_union;
use crate::store::privacy::Privacy;
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;
use std::collections::BTreeSet;
use std::fs;
use std::process::Command;

const PRINTER: &str = r#"class Printer {
  static void print(Object value) {
    if (value instanceof String) value = java.util.Arrays.toString(((String) value).chars().toArray());
    else if (value instanceof Character) value = "Char " + (int) (Character) value;
    else if (value instanceof Float) value = "Float " + Integer.toUnsignedString(Float.floatToIntBits((Float) value));
    else if (value instanceof Double) value = "Double " + Long.toUnsignedString(Double.doubleToLongBits((Double) value));
    else value = value.getClass().getSimpleName().replace("Integer", "Int") + " " + value;
    System.out.println(value);
  }
  public static void main(String[] none) {"#;

fn printed(value: &Value) -> String {
    match value {
        Value::Text(units) => format!("{units:?}"),
        other => format!("{other:?}").replace('(', " ").replace(')', ""),
    }
}

fn columns() -> Vec<(Type, BoxedStrategy<Value>)> {
    let awkward: Vec<u16> = "\"'\\u000a\n\r\0*/é\u{2028}".encode_utf16().chain([0xd800, 0xdc00]).collect();
    let unit = prop_oneof![3 => prop::sample::select(awkward), 1 => any::<u16>()].boxed();
    let length = prop_oneof![30 => 0..12usize, 1 => Just(70_000)];
    let text_unit = unit.clone();
    let text = length.prop_flat_map(move |length| prop::collection::vec(text_unit.clone(), length));
    let long = prop_oneof![any::<i64>(), Just(i64::MIN), Just(i64::MAX)];
    let primitives = [
        (Primitive::Boolean, any::<bool>().prop_map(Value::Boolean).boxed()),
        (Primitive::Byte, any::<i8>().prop_map(Value::Byte).boxed()),
        (Primitive::Short, any::<i16>().prop_map(Value::Short).boxed()),
        (Primitive::Char, unit.prop_map(Value::Char).boxed()),
        (Primitive::Int, prop_oneof![any::<i32>(), Just(i32::MIN)].prop_map(Value::Int).boxed()),
        (Primitive::Long, long.prop_map(Value::Long).boxed()),
        (Primitive::Float, prop::num::f32::ANY.prop_map(Value::float).boxed()),
        (Primitive::Double, prop::num::f64::ANY.prop_map(Value::double).boxed()),
    ];
    let primitives = primitives.into_iter().map(|(kind, values)| (Type::Primitive(kind), values));
    primitives.chain([(Type::String, text.prop_map(|units| Value::Text(units.into())).boxed())]).collect()
}

#[test]
fn every_value_comes_back_from_java_as_it_was_captured() {
    let folder = tempfile::tempdir().unwrap();
    let request =
        Request { settings: [("privacyOff".to_owned(), "all".to_owned())].into(), ..Request::default() };
    let privacy = Privacy::of(&request, &Settings::of(&request).unwrap()).unwrap();
    let (mut runner, mut values) = (TestRunner::deterministic(), Vec::new());
    for (kind, strategy) in columns() {
        let target = made::target("f", &[("value", kind)]);
        let made: Vec<Value> = (0..100).map(|_| strategy.new_tree(&mut runner).unwrap().current()).collect();
        let line =
            |value: &Value| format!("{{\"target\": \"{}\", \"row\": [{}]}}\n", target.id, value.to_json());
        let file = folder.path().join("rows.jsonl");
        fs::write(&file, made.iter().chain(&made).map(line).collect::<String>()).unwrap();
        let union = read_union(&[file], std::slice::from_ref(&target), &privacy).unwrap();
        let mut kept: Vec<Value> =
            union.rows(&target.id).iter().map(|captured| captured.row[0].clone()).collect();
        kept.sort();
        assert!(kept.iter().eq(made.iter().collect::<BTreeSet<_>>()), "{:?}", target.parameters);
        values.extend(kept);
    }

    let calls = [Letters::Ascii, Letters::Unicode].into_iter().flat_map(|letters| {
        values.iter().map(move |value| format!("print({});\n", java(value, "", letters)))
    });
    let source = folder.path().join("Printer.java");
    fs::write(&source, format!("{PRINTER}{}}}}}", calls.collect::<String>())).unwrap();
    let output = Command::new("java").arg("-Dfile.encoding=UTF-8").arg(&source).output().unwrap();
    assert!(
        output.status.success(),
        "{}",
        String::from_utf8_lossy(&output.stderr[..output.stderr.len().min(2000)])
    );
    let lines: Vec<String> = String::from_utf8(output.stdout).unwrap().lines().map(str::to_owned).collect();
    assert_eq!(lines.len(), 2 * values.len());
    values.iter().cycle().zip(lines).for_each(|(value, line)| assert!(printed(value) == line, "{line:.200}"));
}
