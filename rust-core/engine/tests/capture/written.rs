//! Rows that people write themselves.

use super::*;
use proze_engine::model::value::row_to_json;

const BOTH: [&str; 2] = [r#"["a, é",1200]"#, r#"["b",2]"#];

/// The rows of each target that has any, and the reasons of the skips.
fn read(signatures: &[&str], name: &str, content: &[u8]) -> (Vec<String>, Vec<String>) {
    let (folder, targets) =
        (tempfile::tempdir().unwrap(), signatures.iter().map(|it| target(it)).collect::<Vec<_>>());
    let union = read_union(&[write(folder.path(), name, content)], &targets, &default_privacy()).unwrap();
    let rows = targets.iter().flat_map(|target| union.rows(&target.id)).map(|it| row_to_json(&it.row));
    let skips =
        union.skipped.iter().map(|it| format!("{} {}", it.what.rsplit(':').next().unwrap(), it.reason));
    (rows.collect(), skips.collect())
}

#[track_caller]
fn assert_both(name: &str, content: impl AsRef<[u8]>) {
    let (rows, skips) = read(
        &["acme.Cart#add(String itemName, int count)", "acme.Cart#drop(int count)"],
        name,
        content.as_ref(),
    );
    assert_eq!(
        (rows, skips),
        (BOTH.map(String::from).to_vec(), Vec::new()),
        "{}",
        String::from_utf8_lossy(content.as_ref())
    );
}

#[test]
fn json_may_be_a_list_span_lines_and_have_comments_and_trailing_commas() {
    let [first, second] = BOTH.map(|row| format!(r#"{{"target": "Cart#add", "row": {row}}}"#));
    for text in [
        format!("[{first}, {second}]"),
        format!("[\n  {first},\n  {second},\n]\n"),
        format!("{first},\n{second},"),
        format!("// mine\n{first}\n/* too */ {}", second.replace("2]}", "2,],}")),
        format!("{first}\n{second}").replace(", \"row", ",\n  \"row"),
        format!("{{\"rows\": [\n{first},\n{second}\n]}}"),
        format!(r#"{{"target": "Cart#add", "rows": [{}, {}]}}"#, BOTH[0], BOTH[1]),
        format!("{first}\n{}", r#"{"row": {"count": 2, "itemName": "b"}, "target": "Cart#add"}"#),
    ] {
        assert_both("rows.json", text);
    }
}

#[test]
fn one_bad_object_of_a_list_costs_no_other() {
    let text = "[\n{\"target\": \"f\", \"row\": [1]},\n{\"target\": \"f\", \"row\": [x]},\n{\"target\": \"f\", \"row\": [3]}]";
    let (rows, skips) = read(&["A#f(int n)"], "rows.json", text.as_bytes());
    assert!(
        rows == ["[1]", "[3]"] && skips.len() == 1 && skips[0].starts_with("3 not JSON"),
        "{rows:?} {skips:?}"
    );
}

#[test]
fn csv_is_read_as_spreadsheets_save_it() {
    let plain = "target,itemName,count\nCart#add,\"a, é\",1200\nCart#add,b,2\n";
    for text in [
        plain,
        "\u{feff}sep=;\r\nTarget;Count;Item name\r\nCart#add;1.200;a, é\r\n;2;b\r\n;;\r\n",
        "Our rows,,\n,,\ntarget,itemName,count,\nCart#add,\"a, é\",\"1,200\",\n\nCart#add,b,2.0,\n",
        "Cart#add\ta, é\t1200\nCart#add\tb\t2",
        "add(String,int),\"a, é\",1200\n\"add(String, int)\",b, 2",
        "count,item_name\n1200,\"a, é\"\n2,b\n",
    ] {
        assert_both("rows.csv", text);
    }
    assert_both("rows.csv", plain.chars().map(|letter| letter as u8).collect::<Vec<_>>());
    assert_both(
        "rows.txt",
        format!("\u{feff}{plain}").encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>(),
    );
    assert_both("Cart#add.csv", "\"a, é\",1200\nb,2\n");
}

#[test]
fn a_cell_takes_its_parameters_type_and_no_number_is_guessed() {
    let text =
        "target;d;z;i;unit\nf;1,5;TRUE;;DAYS\nf;1.234,5;no;-3;\nf;1,234;true;1;DAYS\nf;1;true;1,5;DAYS\n";
    let (rows, skips) =
        read(&["A#f(double d, boolean z, Integer i, a.Unit unit)"], "rows.csv", text.as_bytes());
    assert_eq!(rows, [r#"[1.5,true,null,"DAYS"]"#, "[1234.5,false,-3,null]"]);
    assert!(
        skips.len() == 2
            && skips[0].starts_with("4 value 1 could be")
            && skips[1].starts_with("5 value 3 is not"),
        "{skips:?}"
    );
    assert!(read(&["A#f(int n)"], "rows.csv", b"a,b\n1,2\n").1[0].contains("Add a column named target"));
}

#[test]
fn a_date_is_read_where_its_order_is_certain() {
    let text = "target,day\nf,2024-03-01\nf,2.3.2024\nf,2024/03/04\nf,05/03/2024\n";
    let (rows, skips) = read(&["A#f(java.time.LocalDate day)"], "rows.csv", text.as_bytes());
    assert_eq!(rows, [1, 2, 4].map(|day| format!(r#"["2024-03-0{day}"]"#)));
    assert!(skips.len() == 1 && skips[0].contains("such as 2024-03-01"), "{skips:?}");
}

#[test]
fn a_target_may_be_named_in_short_and_an_ambiguous_name_lists_its_matches() {
    let targets = [
        "acme.Cart#add(String item, int count)",
        "acme.Cart#add(int a, int b)",
        "acme.Cart#<init>(String owner, int size)",
    ];
    let with =
        |name: &str| read(&targets, "rows", format!(r#"{{"target": "{name}", "row": ["a", 1]}}"#).as_bytes());
    for name in [
        "add(String, int)",
        "Cart.add(final java.lang.String item, int count)",
        "acme.Cart::add(String,int)",
        "new Cart",
        "Cart#<init>",
        "Cart(String, int)",
    ] {
        assert_eq!(with(name), (vec![r#"["a",1]"#.to_owned()], Vec::new()), "{name}");
    }
    let listed = "1 Cart#add could mean acme.Cart#add(int,int) or acme.Cart#add(java.lang.String,int). Write one of these";
    assert_eq!(with("Cart#add"), (Vec::new(), vec![listed.to_owned()]));
    assert!(with("art#add(String, int)").1[0].contains("no selected test calls"));
}
