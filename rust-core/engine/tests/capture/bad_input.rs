use super::*;
use proptest::prelude::*;
use proze_engine::store::captures::LINE_LIMIT;

fn assert_skipped(union: &Union, expected: &[(&str, &str)]) {
    assert_eq!(union.skipped.len(), expected.len(), "{:?}", union.skipped);
    for (skip, (place, words)) in union.skipped.iter().zip(expected) {
        let (what, reason) = (&skip.what, skip.reason.to_string());
        assert!(what.ends_with(place) && reason.contains(words), "{what}: {reason}");
    }
}

#[test]
fn a_bad_line_is_skipped_with_its_place_and_never_quoted() {
    let good = add_line(r#"["good", 1]"#, "");
    let latin1 = good.replace("good", "?").bytes().map(|b| if b == b'?' { 0xe9 } else { b }).collect();
    let lines: [Vec<u8>; 8] = [
        "hunter2 export\r\n".into(),
        good.clone().into(),
        add_line(r#"["a", "hunter2"]"#, "").into(),
        add_line(r#"["a", 3000000000]"#, "").into(),
        add_line(r#"["hunter2"]"#, "").into(),
        add_line(r#""hunter2""#, "").into(),
        latin1,
        good[..30].into(),
    ];
    let union = read_files(&[("rows", &lines.concat())]).unwrap();
    assert_eq!(json_rows(&union), [r#"["good",1]"#]);
    assert_skipped(
        &union,
        &[
            ("rows:1", "not JSON"),
            ("rows:3", "value 2 is not of type int"),
            ("rows:4", "value 2 is not of type int"),
            ("rows:5", "takes 2 value(s)"),
            ("rows:6", "must be a list"),
            ("rows:7", "not UTF-8"),
            ("rows:8", "torn"),
        ],
    );
    assert_eq!(union.counts.skipped_rows, 7);
    assert!(!format!("{:?}", union.skipped).contains("hunter2"));
}

#[test]
fn a_foreign_or_empty_file_is_skipped_once() {
    let union = read_files(&[
        ("a.bin", &vec![7; 3 * LINE_LIMIT]),
        ("b.log", "started\n".repeat(500).as_bytes()),
        ("c.json", br#"{"format": 9, "puts": []}"#),
        ("d.jsonl", b""),
    ])
    .unwrap();
    let foreign = "not a capture file";
    assert_skipped(
        &union,
        &[("a.bin", foreign), ("b.log", foreign), ("c.json", foreign), ("d.jsonl", "empty")],
    );
    assert_eq!((union.counts.files, union.counts.skipped_files), (0, 4));
}

#[test]
fn a_torn_gzip_file_gives_the_rows_before_the_tear() {
    let lines: String = (0..5000).map(|count| add_line(&format!("[null,{count}]"), "")).collect();
    let zipped = gzip(lines.as_bytes());
    let union = read_files(&[("rows.gz", &zipped[..zipped.len() / 2])]).unwrap();
    assert!((1000..4000).contains(&union.rows(ADD).len()));
    assert_skipped(&union, &[("", "cut short")]);
}

#[test]
fn the_list_of_skips_is_bounded() {
    let union = read_files(&[("rows", add_line("[]", "").repeat(1000).as_bytes())]).unwrap();
    assert_eq!((union.counts.skipped_rows, union.skipped.len()), (1000, 101));
}

#[test]
fn a_newer_format_an_overlong_line_and_a_missing_path_are_refused() {
    let refusal = |text: &str| read_files(&[("rows", text.as_bytes())]).unwrap_err().to_string();
    assert!(refusal(r#"{"proze":"capture","format":4}"#).contains("rows:1 has capture format 4"));
    let long = add_line(&format!("[\"{}\", 1]", "x".repeat(LINE_LIMIT)), "");
    assert!(refusal(&long).contains("rows:1 is longer than the limit"));
    let missing = read_union(&["no/such/folder".into()], &[], &default_privacy()).unwrap_err();
    assert!(missing.to_string().contains("no/such/folder"));
}

#[test]
fn a_file_over_64_mib_is_streamed_if_its_records_start_lines_and_is_else_refused_by_the_limit() {
    let folder = tempfile::tempdir().unwrap();
    let padding = (" ".repeat(1023) + "\n").repeat(1 << 10);
    let listed = |count| add_line(&format!("[null,\n{count}]"), "") + "," + &padding;
    write(folder.path(), "a.csv", format!("target,item,count\nadd,a,1\n{}", padding.repeat(64)));
    write(folder.path(), "b.json", format!("[{}", padding.repeat(64)));
    let rows: String = (0..65).map(|count| listed(count).replace(",  ", ",\n ")).collect();
    write(folder.path(), "c.json", format!("[\n{rows}]"));
    let add = target("acme.Cart#add(String item, int count)");
    let union = read_union(&[folder.path().into()], &[add], &default_privacy()).unwrap();
    assert_skipped(&union, &[("a.csv", "limit of 64 MiB"), ("b.json", "limit of 64 MiB")]);
    assert_eq!(union.rows(ADD).len(), 65);
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(64))]

    #[test]
    fn noise_costs_no_good_row(noise in prop::collection::vec(any::<u8>(), 0..200)) {
        let (first, last) = (add_line("[null,1]", ""), add_line("[null,2]", ""));
        let union = read_files(&[("rows", &[first.as_bytes(), &noise, b"\n", last.as_bytes()].concat())]).unwrap();
        prop_assert_eq!(json_rows(&union), ["[null,1]", "[null,2]"]);
    }
}
