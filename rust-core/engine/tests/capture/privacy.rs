use super::*;
use proze_engine::privacy::{Origin, Screened};

/// Text and the rule that drops it. Some are joined here so that secret scanners leave them alone.
pub const SECRETS: &[(&str, &str)] = &[
    (concat!("-----BEGIN RSA PRIV", "ATE KEY-----\nMIIEow"), "private-key"),
    ("x eyJhbGciOiJub25lIn0.eyJzdWIiOiIxIn0.c2ln", "jwt"),
    (concat!("AKIA", "ABCDEFGHIJKLMNOP"), "cloud-key"),
    (concat!("ghp", "_0123456789abcdefghij0123456789abcdef"), "cloud-key"),
    ("postgres://ann:hunter2@db/shop", "url-password"),
    ("jdbc:mysql://db/shop?user=ann&Password=hunter2", "inline-secret"),
    (r#"{"api_key": "abc123"}"#, "inline-secret"),
    ("Bearer 0123456789abcdefghij", "inline-secret"),
];

/// Text, and a pattern for it with stand-ins.
pub const PERSONAL: &[(&str, &str)] = &[
    ("To: Ann.Lee7@shop.co.uk!", r"To: [A-Z][a-z]{2}\.[A-Z][a-z]{2}\d@example\.com!"),
    ("😀 jürgen@müller.de", r"😀 [a-z]{6}@example\.com"),
    ("?to=ann%40shop.org", r"\?to=[a-z]{3}%40example\.com"),
    ("+49 (30) 1234-5678", r"\+49 \(\d\d\) \d{4}-\d{4}"),
    ("(415) 555-2671 or 415-555-2672", r"\(41\d\) \d{3}-\d{4} or 41\d-\d{3}-\d{4}"),
    ("4111 1111 1111 1111 12/30", r"41\d\d( \d{4}){3} 12/30"),
    ("378282246310005", r"37\d{13}"),
    ("DE89370400440532013000", r"DE\d{20}"),
    ("BE68 5390 0754 7034 EUR", r"BE\d\d( \d{4}){3} EUR"),
    ("10.1.2.3:8080", r"(192\.0\.2|198\.51\.100|203\.0\.113)\.\d+:8080"),
    ("[2a02:8108:0:1::2f]", r"\[2001:db8::[0-9a-f]+\]"),
];

pub const HARMLESS: &[&str] = &[
    "",
    "password",
    "Enter your password:",
    "https://shop.test:8080/a@b",
    "2020-01-01T12:00:00+01:00",
    "D:20200101120000",
    "1700000000000",
    "4111111111111112",
    "127.0.0.1",
    "1.2.840.113549.1",
    "300.1.2.3",
    "550e8400-e29b-41d4-a716-446655440000",
    "List::add",
    "00:1a:2b:3c:4d:5e",
];

fn screen_text(privacy: &Privacy, text: &str, origin: Origin) -> Screened {
    privacy.screen(&target("acme.Cart#note(String text)"), &texts(&[text]), origin)
}

#[test]
fn values_are_dropped_replaced_or_kept() {
    let privacy = default_privacy();
    let screen = |text: &str| screen_text(&privacy, text, Origin::Field);
    for (text, rule) in SECRETS {
        assert_eq!(screen(text), Screened::Dropped(rule), "{text}");
    }
    for text in HARMLESS {
        assert_eq!(screen(text), Screened::Kept, "{text}");
    }
    for (text, pattern) in PERSONAL {
        let Screened::Replaced(row) = screen(text) else { panic!("{text} is not replaced") };
        let stand_in: String = serde_json::from_str(&row[0].to_json()).unwrap();
        assert!(regex::Regex::new(&format!("^{pattern}$")).unwrap().is_match(&stand_in), "{stand_in}");
        assert_ne!(stand_in, *text);
        // The rules ask for right check digits, so this shows that a stand-in has them.
        assert!(matches!(screen(&stand_in), Screened::Replaced(_)), "{stand_in}");
    }
}

#[test]
fn names_mark_secrets() {
    let privacy = privacy_with(&[("privacyNames", "tax_id")], Vec::new()).unwrap();
    for (signature, is_secret) in [
        ("a.Db#open(String password)", true),
        ("a.Db#open(String newPasswordText)", true),
        ("a.Db#open(String API_KEY)", true),
        ("a.Db#open(String authToken)", true),
        ("a.Db#setAPIKey(String value)", true),
        ("a.Db#setClientSecret(String arg0)", true),
        ("a.Credentials#<init>(String value)", true),
        ("a.AuthFilter#check(String token)", true),
        ("a.Card#unlock(int pin)", true),
        ("a.Person#setTaxId(String value)", true),
        ("a.Map#get(String key)", false),
        ("a.Parser#handle(String token)", false),
        ("a.Book#setAuthor(String secretary)", false),
        ("a.Shop#ping(String shipping)", false),
        ("a.Policy#setPasswordLength(int length)", false),
    ] {
        let target = target(signature);
        let value = if target.parameters[0].kind.is_text() { Value::text("x") } else { Value::Int(4) };
        let expected = if is_secret { Screened::Dropped("secret-name") } else { Screened::Kept };
        assert_eq!(privacy.screen(&target, &vec![value], Origin::Field), expected, "{signature}");
    }
    let put = target("a.Map#put(String key, String value)");
    let screen = |key: &str| privacy.screen(&put, &texts(&[key, "x"]), Origin::Field);
    assert_eq!(
        (screen("db.password"), screen("db.host")),
        (Screened::Dropped("secret-label"), Screened::Kept)
    );
}

#[test]
fn a_test_row_is_kept_when_it_stands_in_the_project() {
    let folder = tempfile::tempdir().unwrap();
    write(folder.path(), "src/test/resources/users.csv", "ann@shop.test,in-resource");
    write(folder.path(), "src/test/.env", "in-hidden-file");
    write(folder.path(), "classes/Test.class", "\0in-class");
    write(folder.path(), "classes/filtered.properties", "in-filtered-resource");
    let mut module = Module { base_dir: folder.path().into(), ..Module::default() };
    module.test_classes.push(folder.path().join("classes"));
    module.test.environment.insert("DB_PASSWORD".into(), "from-the-build".into());
    let privacy = privacy_with(&[], vec![module]).unwrap();
    let login = target("a.Db#login(String password)");
    let is_kept = |text: &str, origin| privacy.screen(&login, &texts(&[text]), origin) == Screened::Kept;
    assert!(is_kept("in-resource", Origin::Test) && is_kept("in-class", Origin::Test));
    assert!(!is_kept("in-hidden-file", Origin::Test) && !is_kept("in-filtered-resource", Origin::Test));
    assert!(!is_kept("in-class", Origin::Field));
    assert_eq!(screen_text(&privacy, "To: ann@shop.test", Origin::Test), Screened::Kept);
    assert_ne!(screen_text(&privacy, "To: bob@shop.test", Origin::Test), Screened::Kept);
    assert_eq!(screen_text(&privacy, "ann:from-the-build", Origin::Test), Screened::Dropped("environment"));
}

#[test]
fn users_add_patterns_exclude_targets_and_switch_rules_off() {
    let settings = [
        ("privacyPatterns", r"CUST-\d{4,6} ^x$"),
        ("privacyOff", "ip"),
        ("privacyExclude", "Cart#add*, acme.billing.*, Outer"),
    ];
    let privacy = privacy_with(&settings, Vec::new()).unwrap();
    assert_eq!(screen_text(&privacy, "for CUST-12345", Origin::Field), Screened::Dropped("custom"));
    assert_eq!(screen_text(&privacy, "10.1.2.3", Origin::Field), Screened::Kept);
    let excludes = |name: &str| privacy.excludes(&target(&format!("{name}(int x)")));
    assert!(
        ["acme.Cart#addAll", "acme.billing.tax.Rate#of", "a.Outer$Inner#<init>"].into_iter().all(excludes)
    );
    assert!(!["acme.Cart#remove", "acme.GoCart#add", "a.OuterSpace#f"].into_iter().any(excludes));

    for (name, value) in [("privacyOff", "mail"), ("privacyPatterns", "a("), ("privacyPatterns", "a*")] {
        let message = privacy_with(&[(name, value)], Vec::new()).err().unwrap().to_string();
        assert!(message.contains(name) && message.contains(value), "{message}");
    }
}
