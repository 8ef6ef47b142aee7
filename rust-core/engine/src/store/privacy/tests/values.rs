//! The built-in rules that look at values.

use super::cases::{HARMLESS, NAMED, PERSONAL, PROSE, SECRETS};
use super::*;

#[test]
fn a_secret_drops_its_row_under_the_name_of_its_rule() {
    for (text, rule) in SECRETS {
        assert_eq!(screen_text(&BUILT_IN, text), Screened::Dropped(rule), "{text}");
    }
}

#[test]
fn a_secrets_name_drops_its_row_beside_a_value_and_not_in_prose() {
    let other = |texts: &[&'static str], expected| {
        Vec::from_iter(texts.iter().copied().filter(|text| screen_text(&BUILT_IN, text) != expected))
    };
    assert_eq!(other(NAMED, Screened::Dropped("inline-secret")), [""; 0]);
    assert_eq!(other(PROSE, Screened::Kept), [""; 0]);
}

#[test]
fn two_cards_that_overlap_by_chance_both_go() {
    let Screened::Replaced(row) = screen_text(&BUILT_IN, "2500 3500 4505 4111 1111 1111 1111") else {
        panic!()
    };
    assert!(!row[0].to_json().contains("1111"), "{row:?}");
}

#[test]
fn stand_ins_stay_and_what_an_older_agent_overlooked_beside_them_goes() {
    let again =
        |text: &str| BUILT_IN.with_stand_ins(&texts(&[text]), Origin::Field, true).map(|(row, _)| row);
    for (_, replaced) in &PERSONAL[..17] {
        assert_eq!(again(replaced), None, "{replaced}");
    }
    let both = again("5500-2137-9054-8708 or 4111.1111.1111.1111");
    assert_eq!(both, Some(texts(&["5500-2137-9054-8708 or 4144.5104.3096.6777"])));
}

#[test]
fn text_that_only_resembles_private_data_is_kept() {
    for text in HARMLESS {
        assert_eq!(screen_text(&BUILT_IN, text), Screened::Kept, "{text}");
    }
}

#[test]
fn personal_data_gets_the_same_stand_ins_as_in_the_agent() {
    for (text, replaced) in PERSONAL {
        assert_eq!(screen_text(&BUILT_IN, text), Screened::Replaced(texts(&[replaced])), "{text}");
    }
}

#[test]
fn only_the_columns_with_personal_data_change_and_their_rules_are_named() {
    let row = |email: &str, more: &str| {
        let card_as_number = Value::Long(4_111_111_111_111_111);
        vec![Value::text(email), card_as_number, Value::Null, Value::text("plain"), Value::text(more)]
    };
    assert_eq!(
        BUILT_IN.with_stand_ins(&row("a@example.org", "10.1.2.3"), Origin::Field, false),
        Some((row("d@example.com", "203.0.113.147"), ["email", "ip"].into()))
    );
}

#[test]
fn text_that_follows_the_name_of_a_secret_is_dropped() {
    for label in [
        "password",
        "db.password",
        "X-Api-Key",
        "Authorization",
        "Cookie",
        "GITHUB_TOKEN",
        "db.pw",
        "pwd",
        "Password: ",
        "api%20key",
    ] {
        let screened = screen_row(&BUILT_IN, &texts(&["first", label, "x"]), Origin::Field);
        assert_eq!(screened, Screened::Dropped("secret-label"), "{label}");
    }
    let label = || Value::text("db.password");
    let with_number = screen_row(&BUILT_IN, &vec![label(), Value::Int(4711)], Origin::Field);
    assert_eq!(with_number, Screened::Dropped("secret-label"));
    for row in [
        texts(&["db.host", "x"]),
        texts(&["token", "x"]),
        texts(&["password.length", "x"]),
        texts(&["wrong password", "x"]),
        texts(&["x", "db.password"]),
        texts(&["db.password", ""]),
        vec![label(), Value::Null],
        vec![label(), Value::Int(8), Value::text("x")],
    ] {
        assert_eq!(screen_row(&BUILT_IN, &row, Origin::Field), Screened::Kept, "{row:?}");
    }
}

#[test]
fn the_secrets_that_the_build_gives_its_tests_are_dropped() {
    let mut module = Module::default();
    let pair = |name: &str, value: &str| (name.to_owned(), value.to_owned());
    module.test.environment = [pair("DB_PASSWORD", "q-variable"), pair("DB_HOST", "q-host")].into();
    module.test.system_properties = [pair("a.secret", "q-six6"), pair("b.secret", "q-fiv")].into();
    module.test.jvm_arguments = ["-Dapi.key=q=defined", "-Xsecret=q-option", "-ea"].map(String::from).into();
    let privacy = privacy_by(&["environment"], module.clone());
    for text in ["q-variable", "ann:q-variable!", "q-six6", "q=defined", "q%3Ddefined"] {
        assert_eq!(screen_text(&privacy, text), Screened::Dropped("environment"), "{text}");
    }
    for text in ["q-host", "q-fiv", "q-option", "q-variabl"] {
        assert_eq!(screen_text(&privacy, text), Screened::Kept, "{text}");
    }
    assert_eq!(screen_text(&privacy_by(&[], module), "q-variable"), Screened::Kept);
}

/// Runs itself again with the variable set, since setting one beside other threads is unsound.
#[test]
fn the_secrets_of_the_inherited_environment_are_dropped() {
    let (name, value) = ("PROZE_PLANTED_TOKEN", "q-inherited");
    if std::env::var_os(name).is_some() {
        let privacy = privacy_by(&["environment"], Module::default());
        assert_eq!(screen_text(&privacy, value), Screened::Dropped("environment"));
    } else {
        let mut again = std::process::Command::new(std::env::current_exe().unwrap());
        again.arg("the_secrets_of_the_inherited_environment_are_dropped").env(name, value);
        let output = String::from_utf8(again.output().unwrap().stdout).unwrap();
        assert!(output.contains(" 1 passed"), "{output}");
    }
}

#[test]
fn the_agent_is_told_each_action_by_the_name_that_it_knows() {
    let mut actions: Vec<_> =
        privacy_with(&[]).rules().iter().map(|rule| serde_json::json!(rule)["action"].clone()).collect();
    actions.dedup();
    assert_eq!(
        actions,
        ["dropNext", "dropSetting", "drop", "email", "iban", "card", "ipv4", "ipv6", "phone"]
    );
}
