use super::*;
use proptest::prelude::*;
use proze_engine::store::captures::{agent_argument, inspect, write_target_list};

#[test]
fn a_row_keeps_every_origin_and_a_few_places() {
    let test = add_line(r#"["a", 1]"#, r#", "origin": "test", "at": "CartTest#adds""#);
    let field = add_line(r#"["\u0061",1]"#, r#", "at": "Shop#buy:7""#) + &add_line("[null, 2]", "");
    let union = read_files(&[("x/one", test.as_bytes()), ("two.gz", &gzip(field.as_bytes()))]).unwrap();
    assert_eq!(json_rows(&union), ["[null,2]", r#"["a",1]"#]);
    let both = &union.rows(ADD)[1];
    assert!(both.in_test && both.in_field);
    assert_eq!(both.places, ["CartTest#adds", "Shop#buy:7"]);
    let counts = &union.counts;
    assert_eq!((counts.files, counts.lines, counts.rows), (2, 3, 2));
    assert_eq!((counts.test_rows, counts.field_rows), (1, 2));
}

#[test]
fn rows_read_the_same_however_they_were_saved() {
    let text = format!("\n{}  \n{}", add_line(r#"["é😀", 1]"#, ""), add_line(r#"["b", 2]"#, "").trim());
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<_>>();
    let marked = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    let (head, tail) = text.as_bytes().split_at(20);
    for bytes in [
        text.replace('\n', "\r").into_bytes(),
        text.replace(",int", ", int").into_bytes(),
        format!("{marked}\n{marked}").into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(&text, u16::to_le_bytes),
        gzip(&utf16(&marked, u16::to_le_bytes)),
        [gzip(head), gzip(tail)].concat(),
    ] {
        let union = read_files(&[("rows", &bytes)]).unwrap();
        assert_eq!(json_rows(&union), [r#"["b",2]"#, r#"["é😀",1]"#]);
        assert_eq!(union.skipped, []);
    }
}

#[test]
fn counts_what_the_agent_and_the_engine_left_out() {
    let lines = [
        add_line(r#"["https://ann:hunter2@shop.test/", 1]"#, ""),
        add_line(r#"["ann@shop.test", 1]"#, ""),
        add_line(r#"["xyz@example.com", 2]"#, r#", "replaced": ["email"], "capped": 7"#),
        format!("{{\"target\": \"{ADD}\", \"dropped\": \"jwt\"}}\n"),
        format!("{{\"target\": \"{ADD}\", \"dropped\": \"length\"}}\n"),
        r#"{"target": "acme.Cart#gone(int)", "row": [1]}"#.to_owned(),
    ];
    let union = read_files(&[("rows", lines.concat().as_bytes())]).unwrap();
    assert!(json_rows(&union).contains(&r#"["xyz@example.com",2]"#.to_owned()));
    assert!(!json_rows(&union).concat().contains("ann"));
    assert_eq!(union.counts.dropped, [("jwt".into(), 1), ("url-password".into(), 1)].into());
    assert_eq!(union.counts.replaced, [("email".into(), 2)].into());
    assert_eq!((union.counts.dropped_at_caps, union.counts.other_targets), (8, 1));
}

#[test]
fn inspect_needs_no_target_list() {
    let folder = tempfile::tempdir().unwrap();
    let lines = add_line(r#"["a",1]"#, r#","origin":"test""#) + &add_line(r#"["b",2]"#, r#","capped":3"#);
    let text = inspect(&[write(folder.path(), "rows", lines.repeat(2))], 5).unwrap();
    let expected = format!(
        "1 file(s), 4 line(s), 1 target(s), 2 distinct row(s)\n\n{ADD}\n  2 row(s): 1 from tests, 1 from the \
         field\n  about 6 more left out at the cap\n  [\"a\",1]\n  [\"b\",2]\n"
    );
    assert_eq!(text, expected);
}

#[test]
fn the_target_list_does_not_depend_on_place_or_order() {
    let mut targets = vec![target("a.A#f(int x)"), target("a.B#g(String password)"), target("a.C#h(int x)")];
    let mut list = || {
        let folder = tempfile::tempdir().unwrap();
        write(folder.path(), "src/A.java", "");
        let module = Module { base_dir: folder.path().into(), ..Module::default() };
        let privacy = privacy_with(&[("privacyExclude", "C")], vec![module]).unwrap();
        let path = folder.path().join("target/proze/targets.json");
        targets.reverse();
        write_target_list(&path, &targets, &privacy).unwrap();
        std::fs::read_to_string(path).unwrap()
    };
    let text = list();
    assert_eq!(text, list());
    let json: serde_json::Value = serde_json::from_str(&text).unwrap();
    assert_eq!(json["project"]["sources"], serde_json::json!(["../../src"]));
    assert_eq!(json["targets"].as_array().unwrap().len(), 2);
    assert_eq!(json["targets"][1]["secret"], serde_json::json!([0]));
}

#[test]
fn the_agent_argument_escapes_what_would_split_it() {
    let argument = agent_argument("/a b/p.jar".as_ref(), "/x,y/t.json".as_ref(), "/5% é".as_ref());
    assert_eq!(argument, "-javaagent:/a b/p.jar=targets=/x%2Cy/t.json,out=/5%25%20%C3%A9,origin=test");
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(16))]

    #[test]
    fn the_union_does_not_depend_on_order_or_layout(
        sightings in prop::collection::vec((0..4, prop::sample::select(vec!["test", "field"]), 0..6), 1..40),
        split in any::<prop::sample::Index>(),
    ) {
        let line = |(count, origin, place): &(i32, &str, i32)| {
            add_line(&format!("[null,{count}]"), &format!(r#","origin":"{origin}","at":"{place}""#))
        };
        let mut lines: Vec<_> = sightings.iter().map(line).collect();
        let whole = read_files(&[("all", lines.concat().as_bytes())]).unwrap();
        lines.reverse();
        let (first, second) = lines.split_at(split.index(lines.len()));
        let parts = read_files(&[("b/c", first.concat().as_bytes()), ("a", second.concat().as_bytes())]).unwrap();
        prop_assert_eq!(whole.rows(ADD), parts.rows(ADD));
    }
}
