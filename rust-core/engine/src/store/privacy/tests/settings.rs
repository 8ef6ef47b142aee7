//! The settings that change the rules.

use super::*;
use crate::model::error::Error;

#[test]
fn added_patterns_drop_rows_even_with_all_other_rules_off() {
    let privacy =
        privacy_with(&[("privacyPatterns", r"CUST-[0-9]{4,6} (?i)^top\sline$"), ("privacyOff", "all")]);
    for text in ["for CUST-12345", "Top Line"] {
        assert_eq!(screen_text(&privacy, text), Screened::Dropped("custom"), "{text}");
    }
    for text in ["CUST-123", "top line 2", "password=hunter2", "a@example.org"] {
        assert_eq!(screen_text(&privacy, text), Screened::Kept, "{text}");
    }
}

#[test]
fn added_names_mark_secrets_beside_the_built_in_ones() {
    let privacy =
        privacy_with(&[("privacyNames", "tax_id, birthDate, address"), ("privacyOff", "environment")]);
    let register =
        target("a.Office#file(String taxId, long BIRTH_DATE, String address, String pin, String tax)");
    assert_eq!(privacy.secret_parameters(&register), [0, 1, 2, 3]);
    assert_eq!(screen_text(&privacy, "Tax ID: 12"), Screened::Dropped("inline-secret"));
}

#[test]
fn switching_a_rule_off_leaves_the_others_on() {
    let names = |privacy: &Privacy| privacy.rules().iter().map(|rule| rule.name).collect::<Vec<_>>();
    let privacy = privacy_with(&[("privacyOff", "environment, ip, jwt")]);
    let mut others = names(&BUILT_IN);
    others.retain(|name| !["ip", "jwt"].contains(name));
    assert_eq!(names(&privacy), others);

    let open = target("a.Db#open(String password)");
    assert_eq!(privacy.secret_parameters(&open), [0]);
    for off in ["environment, secret-name", "all"] {
        assert!(privacy_with(&[("privacyOff", off)]).secret_parameters(&open).is_empty(), "{off}");
    }
}

#[test]
fn exclusions_cover_methods_classes_and_packages() {
    let patterns = "Cart#add*, acme.billing.*, Outer, #audit, a/Tree$Leaf#<init>";
    let privacy = privacy_with(&[("privacyExclude", patterns), ("privacyOff", "all")]);
    for (method, is_excluded) in [
        ("Cart#add", true),
        ("acme.Cart#addAll", true),
        ("acme.Cart#remove", false),
        ("acme.GoCart#add", false),
        ("acme.billing.tax.Rate#of", true),
        ("acme.billings.Rate#of", false),
        ("a.Outer#f", true),
        ("a.Outer$Inner#<init>", true),
        ("a.OuterSpace#f", false),
        ("a.Any#audit", true),
        ("a.Any#auditAll", false),
        ("a.Tree$Leaf#<init>", true),
        ("a.Tree#<init>", false),
    ] {
        let target = target(&format!("{method}(int x)"));
        let expected = if is_excluded { Screened::Dropped("excluded") } else { Screened::Kept };
        assert_eq!(privacy.screen(&target, &vec![Value::Int(1)], Origin::Test), expected, "{method}");
    }
    let overridden = Target { implementations: vec!["acme/Cart".into()], ..target("acme.Basket#add(int x)") };
    assert!(privacy.excludes(&overridden));
    assert!(!BUILT_IN.excludes(&overridden));
}

#[test]
fn a_bad_setting_is_refused_with_its_name_its_value_and_a_cure() {
    for (name, value, cure) in [
        ("privacyOff", "mail", "all, personal-name, secret-name, secret-label"),
        ("privacyOff", "ipv4", "card, ip, phone"),
        ("privacyPatterns", "a(", "Separate patterns with spaces"),
        ("privacyPatterns", "a(?=b)", "look-around"),
        ("privacyPatterns", "a*", "Make it narrower"),
        ("privacyPatterns", "[[:digit:]]", "Java does not know '[[:'"),
        ("privacyPatterns", "(?P<n>a)", "Java does not know '(?P<'"),
        ("privacyPatterns", r"\<a", r"Java does not know '\<'"),
        ("privacyPatterns", r"a\>", r"Java does not know '\>'"),
        ("privacyExclude", "Cart#add(int)", "Class#method"),
        ("privacyExclude", "!Cart", "Class#method"),
        ("privacyExclude", "Cart Shop", "Class#method"),
    ] {
        let Err(Error::Input(message)) = privacy_of(&[(name, value)], Vec::new()) else {
            panic!("{name}={value} is not refused as bad input")
        };
        assert!([name, value, cure].iter().all(|part| message.contains(part)), "{message}");
    }
}
