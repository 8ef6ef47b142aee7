//! Promises that hold for any value, wherever in a row it stands.

use super::super::reading::Reading;
use super::cases::{NAMED, PERSONAL, PROSE, SECRETS};
use super::respelling::respelled;
use super::*;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::TestRunner;
use std::net::{Ipv4Addr, Ipv6Addr};

/// Text that no rule matches, with characters of each UTF-8 length and lone surrogates.
fn filler() -> impl Strategy<Value = Vec<u16>> {
    let units = "xZ ,\n\0é€".encode_utf16().chain([0xd83d, 0xde00]).collect::<Vec<_>>();
    prop::collection::vec(select(units), 0..8)
}

fn between(before: &[u16], text: &str, after: &[u16]) -> Value {
    let middle: Vec<u16> = format!("\n{text}\n").encode_utf16().collect();
    Value::Text([before, &middle, after].concat().into())
}

fn harmless_row() -> impl Strategy<Value = Row> {
    let text = filler().prop_map(|units| Value::Text(units.into()));
    prop::collection::vec(prop_oneof![text, any::<i64>().prop_map(Value::Long), Just(Value::Null)], 0..4)
}

fn inserted(row: &Row, column: Index, value: Value) -> Row {
    let mut row = row.clone();
    row.insert(column.index(row.len() + 1), value);
    row
}

fn stand_in_for(text: &str) -> String {
    let Screened::Replaced(row) = screen_text(&BUILT_IN, text) else { panic!("{text} is not replaced") };
    serde_json::from_str(&row[0].to_json()).unwrap()
}

/// Keeps the punctuation, and of each other character only whether it is a digit or of which case.
fn layout(text: &str) -> String {
    let class = |c: char| match c {
        '0'..='9' => '0',
        'a'..='z' => 'a',
        'A'..='Z' => 'A',
        _ => c,
    };
    text.chars().map(class).collect()
}

// The two checksums are worked out in another way than the engine's, so that they can judge it.

fn passes_luhn(number: &str) -> bool {
    const DOUBLED: [usize; 10] = [0, 2, 4, 6, 8, 1, 3, 5, 7, 9];
    let digits: Vec<_> = number.bytes().rev().map(|byte| usize::from(byte - b'0')).collect();
    let sum: usize = digits.chunks(2).map(|pair| pair[0] + pair.get(1).map_or(0, |&d| DOUBLED[d])).sum();
    sum.is_multiple_of(10)
}

fn mod_97(iban: &str) -> u128 {
    let moved = format!("{}{}", &iban[4..], &iban[..4]);
    let decimal: String = moved.chars().map(|c| c.to_digit(36).unwrap().to_string()).collect();
    decimal.parse::<u128>().unwrap() % 97
}

/// Every example is respelled, where a strategy that picked among them would leave some out.
fn for_each_spelling(text: &'static str, changes_words: bool, check: impl Fn(Screened, &str)) {
    let config = ProptestConfig { cases: 24, failure_persistence: None, ..ProptestConfig::default() };
    let result = TestRunner::new(config).run(&respelled(text, changes_words), |spelled| {
        check(screen_text(&BUILT_IN, &spelled), &spelled);
        Ok(())
    });
    result.unwrap_or_else(|failure| panic!("{text}: {failure}"));
}

#[test]
fn no_spelling_hides_a_secret() {
    let named = NAMED.iter().map(|text| (*text, "inline-secret", !text.contains(['%', '\\', '\0'])));
    for (text, rule, changes_words) in named.chain(SECRETS.iter().map(|(text, rule)| (*text, *rule, false))) {
        for_each_spelling(text, changes_words, |screened, _| assert_eq!(screened, Screened::Dropped(rule)));
    }
}

#[test]
fn no_spelling_hides_personal_data_or_changes_its_stand_in() {
    let plain = |text: &str| Reading::both(text)[0].text.to_string();
    for (text, replaced) in PERSONAL {
        for_each_spelling(text, false, |screened, spelled| {
            let Screened::Replaced(row) = screened else { panic!("{spelled} is {screened:?}") };
            assert_eq!(plain(&row[0].as_text().unwrap()), plain(replaced));
        });
    }
}

#[test]
fn prose_stays_in_a_query_and_in_any_case() {
    for text in PROSE.iter().filter(|text| text.starts_with(char::is_uppercase)) {
        let escaped =
            percent_encoding::utf8_percent_encode(text, percent_encoding::NON_ALPHANUMERIC).to_string();
        for spelled in [text.to_uppercase(), text.to_lowercase(), escaped.replace("%20", "+"), escaped] {
            assert_eq!(screen_text(&BUILT_IN, &spelled), Screened::Kept, "{spelled}");
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 48,
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_secret_is_dropped_in_any_column_and_any_text(
        (secret, rule) in select(SECRETS),
        (before, after) in (filler(), filler()),
        (mut row, column) in (harmless_row(), any::<Index>()),
        origin in select(&[Origin::Test, Origin::Field][..]),
    ) {
        prop_assert_eq!(screen_row(&BUILT_IN, &row, origin), Screened::Kept);
        // A stand-in elsewhere must not save the row.
        row.push(Value::text("a@example.org"));
        let row = inserted(&row, column, between(&before, secret, &after));
        prop_assert_eq!(screen_row(&BUILT_IN, &row, origin), Screened::Dropped(rule));
    }

    #[test]
    fn all_around_a_stand_in_survives_and_does_not_affect_it(
        (text, replaced) in select(PERSONAL),
        (before, after) in (filler(), filler()),
        (row, column) in (harmless_row(), any::<Index>()),
    ) {
        let with = |text| inserted(&row, column, between(&before, text, &after));
        prop_assert_eq!(screen_row(&BUILT_IN, &with(text), Origin::Field), Screened::Replaced(with(replaced)));
    }

    #[test]
    fn just_a_valid_card_gets_another_of_the_same_length_and_issuer(body in "[3-6][0-9]{11,17}") {
        let (valid, invalid): (Vec<_>, Vec<_>) =
            (0..10).map(|check| format!("{body}{check}")).partition(|card| passes_luhn(card));
        let (card, stand_in) = (&valid[0], stand_in_for(&valid[0]));
        prop_assert!(passes_luhn(&stand_in) && stand_in != *card, "{}", stand_in);
        prop_assert_eq!((stand_in.len(), &stand_in[..2]), (card.len(), &card[..2]));
        prop_assert_eq!(screen_text(&BUILT_IN, &invalid.join(",")), Screened::Kept);
    }

    #[test]
    fn an_iban_gets_a_valid_one_of_the_same_country_and_layout(
        country in "[A-Z]{2}",
        account in "[0-9A-Z]{4}[0-9]{7,20}",
    ) {
        let iban = format!("{country}{:02}{account}", 98 - mod_97(&format!("{country}00{account}")));
        let stand_in = stand_in_for(&iban);
        prop_assert!(mod_97(&stand_in) == 1 && stand_in[4..] != account, "{}", stand_in);
        prop_assert_eq!((layout(&stand_in), &stand_in[..2]), (layout(&iban), &*country));
    }

    #[test]
    fn a_phone_number_keeps_its_punctuation_and_first_two_digits(phone in r"\+[1-9][0-9]([ /-]?[0-9]{3}){2,4}") {
        let stand_in = stand_in_for(&phone);
        prop_assert_ne!(&stand_in, &phone);
        prop_assert_eq!((layout(&stand_in), &stand_in[..3]), (layout(&phone), &phone[..3]));
    }

    #[test]
    fn an_email_moves_to_example_com_and_its_case_decides_only_the_case(
        name in "[a-zA-Z0-9]{5,9}[._+-][a-z]{0,5}",
        domain in r"[a-z]{1,8}\.example",
    ) {
        let email = format!("{name}@{domain}");
        let stand_in = stand_in_for(&email);
        let new_name = stand_in.strip_suffix("@example.com").unwrap();
        prop_assert_ne!(new_name, &name);
        prop_assert_eq!(layout(new_name), layout(&name));
        prop_assert_eq!(stand_in_for(&email.to_lowercase()), stand_in.to_lowercase());
    }

    #[test]
    fn an_address_becomes_a_host_that_is_reserved_for_documentation(
        first in prop_oneof![1..127_u8, 128..255_u8],
        [b, c, d] in any::<[u8; 3]>(),
        v6 in (0x2000_u128 << 112)..(0x4000 << 112),
    ) {
        let stand_in: Ipv4Addr = stand_in_for(&Ipv4Addr::new(first, b, c, d).to_string()).parse().unwrap();
        prop_assert!(stand_in.is_documentation() && (1..255).contains(&stand_in.octets()[3]), "{}", stand_in);
        let stand_in: Ipv6Addr = stand_in_for(&Ipv6Addr::from(v6).to_string()).parse().unwrap();
        prop_assert!(matches!(stand_in.segments(), [0x2001, 0xdb8, 0, 0, 0, 0, 0, 1..=0xffff]), "{}", stand_in);
    }
}
