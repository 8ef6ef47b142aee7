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

const NOTE: [&str; 1] = ["acme.Note#setText(String text)"];

/// The texts that a file gives `Note#setText`, sorted, where it has no skip.
#[track_caller]
fn notes(name: &str, content: impl AsRef<[u8]>) -> Vec<String> {
    let (rows, skips) = read(&NOTE, name, content.as_ref());
    assert_eq!(skips, [""; 0]);
    rows.iter().map(|row| serde_json::from_str::<[String; 1]>(row).unwrap().concat()).collect()
}

#[test]
fn a_table_of_one_column_is_not_split() {
    let texts = ["milk | warm", "select 1;", "tea, hot", "tea; no sugar", "to\tgo"];
    let lines = texts.join("\n");
    assert_eq!(notes("Note#setText.csv", format!("text\n{lines}\n")), texts);
    assert_eq!(notes("Note#setText.csv", &lines), texts);
    assert_eq!(notes("rows.csv", format!("Text\n{lines}\n")), texts);
    assert_eq!(notes("Note#setText.csv", "text,\n\"a, b\",\nc;d,\n"), ["a, b", "c;d"]);
    assert_eq!(read(&["A#f(double d)"], "A#f.csv", b"d\n1,5\n \n2.25\n").0, ["[1.5]", "[2.25]"]);
}

#[test]
fn the_delimiter_is_the_one_under_which_the_table_fits_its_target() {
    assert_eq!(notes("rows.csv", "Note#setText,a; b; c\nNote#setText,d; e\n"), ["a; b; c", "d; e"]);
    assert_eq!(notes("rows.csv", "Notes; mine\ntarget,text\nNote#setText,a; b\n"), ["a; b"]);
    assert_eq!(
        read(&["A#f(String s, int n)"], "A#f.csv", b"a;b;c,1\nd;e,2\n").0,
        [r#"["a;b;c",1]"#, r#"["d;e",2]"#]
    );
}

#[test]
fn a_parameter_may_have_the_name_of_the_column_for_targets() {
    let router = ["acme.Router#route(String method, String path)"];
    let rows = [r#"["GET","/tea"]"#, r#"["POST","/target"]"#, r#"["target","/milk"]"#].map(String::from);
    let lines = ["GET,/tea", "POST,/target", "target,/milk"];
    let named = lines.map(|line| format!("Router#route,{line}")).join("\n");
    for (name, text) in [
        ("Router#route.csv", format!("method,path\n{}", lines.join("\n"))),
        ("Router#route.csv", lines.join("\n")),
        ("rows.csv", format!("method,path\n{}", lines.join("\n"))),
        ("rows.csv", format!("target,method,path\n{named}")),
        ("Router#route.csv", format!("method,method,path\n{named}")),
    ] {
        assert_eq!(read(&router, name, text.as_bytes()), (rows.to_vec(), Vec::new()), "{name}: {text}");
    }
    let link = read(&["Link#open(String target, int tab)"], "Link#open.csv", b"tab,target\n1,page#top\n");
    assert_eq!(link, (vec![r#"["page#top",1]"#.to_owned()], Vec::new()));
}

#[test]
fn a_header_that_lacks_a_parameter_and_moves_another_is_refused() {
    let read =
        |text: &str| read(&["Router#route(String verb, String path)"], "Router#route.csv", text.as_bytes());
    for text in ["path\n/tea", "path,how\n/tea,GET", "target,path\nRouter#route,/tea"] {
        let (rows, skips) = read(text);
        assert!(
            rows.is_empty() && skips.len() == 1 && skips[0].contains("takes verb, path"),
            "{rows:?} {skips:?}"
        );
    }
    assert_eq!(read("target,how,path\nRouter#route,GET,/tea").0, [r#"["GET","/tea"]"#]);
}

#[test]
fn an_open_quote_or_a_stray_separator_costs_its_line_alone() {
    for (bad, words) in [
        ("\"open", "4 a quote opens a cell"),
        ("\"Hi\" she said", "4 a quote opens a cell"),
        ("tea, hot", "4 the line has more cells"),
    ] {
        for last in ["c", "\"c\""] {
            let text = format!(
                "target,text\nsetText,\"a\"\"\"\n\nsetText,{bad}\nsetText,b\nsetText,{last}\nsetText,d,e"
            );
            let (rows, skips) = read(&NOTE, "rows.csv", text.as_bytes());
            assert_eq!(rows, [r#"["a\""]"#, r#"["b"]"#, r#"["c"]"#]);
            assert!(
                skips.len() == 2 && skips[0].starts_with(words) && skips[1].starts_with("7 "),
                "{skips:?}"
            );
        }
    }
    assert_eq!(
        notes("rows.csv", "target,text\nsetText,\"two\n\nlines \"\nsetText,5\" nail"),
        ["5\" nail", "two\n\nlines "]
    );
}

#[test]
fn a_last_cell_keeps_its_blanks() {
    assert_eq!(notes("rows.csv", "target,text\nNote#setText, \n \n,\nNote#setText,a ,\n"), [" ", "a "]);
    assert_eq!(notes("Note#setText.csv", "text\n \n\n\"\"\n"), ["", " "]);
    assert_eq!(read(&["A#f(int n, char c)"], "A#f.csv", b"1, \n").0, [r#"[1," "]"#]);
}

#[test]
fn records_on_one_line_and_on_several_may_follow_each_other() {
    let text = r#"{"target": "Note#setText", "row": ["a"]}
{"target": "Note#setText",
 "rows": [["second"], ["third \ud83d\ude00"]]}
/*
{"target": "Note#setText", "row": ["left out"]}
*/
[{"target": "Note#setText", "row": ["http://b/*,]"]},]"#;
    assert_eq!(notes("rows.json", text), ["a", "http://b/*,]", "second", "third 😀"]);
}

#[test]
fn a_string_or_a_comment_that_is_never_closed_costs_no_other_row() {
    let row = |text: &str| format!("{{\"target\": \"setText\",\n  \"row\": [\"{text}\"]}},\n");
    for bad in [
        "{\"target\": \"setText,\n  \"row\": [\"x\"]},\n",
        "{\"target\": \"setText\",\n \"row\": [\n",
        "/* note\n",
    ] {
        let (rows, skips) =
            read(&NOTE, "rows.json", format!("[{}{bad}{}]", row("a"), row("//b,]")).as_bytes());
        assert_eq!(rows, [r#"["//b,]"]"#, r#"["a"]"#]);
        assert!(skips.len() == 1 && skips[0].starts_with("3 not JSON"), "{skips:?}");
    }
}

#[test]
fn a_file_that_is_not_unicode_is_read_in_its_likeliest_encoding_which_is_noted() {
    use encoding_rs::{SHIFT_JIS, WINDOWS_1251, WINDOWS_1252, WINDOWS_1253};
    let western = [
        "è",
        "ñ",
        "å",
        "ø",
        "ß",
        "€5",
        "£",
        "½",
        "° C",
        "“x”",
        "año",
        "São João",
        "Größe",
        "blåbær",
        "città",
    ];
    let western =
        western.into_iter().chain(["Þórður", "hyvää päivää", "cœur", "à é è ù", "µm", "© Ÿ", "ÄÖÜ", "äöü"]);
    let others = [
        (vec!["Зелёный чай без сахара", "Привет мир"], WINDOWS_1251),
        (vec!["Привет мир"], WINDOWS_1251),
        (vec!["Καλημέρα κόσμε, πράσινο τσάι"], WINDOWS_1253),
        (vec!["こんにちは世界、緑茶をください"], SHIFT_JIS),
    ];
    for (texts, encoding) in western.map(|text| (vec![text], WINDOWS_1252)).chain(others) {
        let table: String = texts.iter().map(|text| format!("Note#setText;{text}\n")).collect();
        let bytes = encoding.encode(&format!("target;text\n{table}")).0.into_owned();
        assert_eq!(notes("rows.csv", &bytes), texts);
        let assumed = read_files(&[("rows.csv", &bytes)]).unwrap().counts.assumed_encodings;
        assert_eq!(Vec::from_iter(assumed.values()), [encoding.name()]);
    }
    let in_utf_8 = read_files(&[("rows.csv", "target,item,count\nadd,é,1".as_bytes())]).unwrap();
    assert!(in_utf_8.counts.assumed_encodings.is_empty() && in_utf_8.counts.rows == 1);
}

#[test]
fn inspect_reads_a_table_by_its_name_and_notes_its_encoding() {
    let folder = tempfile::tempdir().unwrap();
    let file = write(folder.path(), "Router#route.csv", b"method,path\nGET,/th\xe9\n");
    let text = proze_engine::store::captures::inspect(&[file], 5).unwrap();
    assert!(text.contains("Router#route\n  1 row(s)") && text.contains(r#"["GET","/thé"]"#), "{text}");
    assert!(text.contains("was read as windows-1252"), "{text}");
}
