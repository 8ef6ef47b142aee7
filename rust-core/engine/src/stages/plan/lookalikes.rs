//! Made-up values for a column whose kind can be told from its name or its values.

use crate::model::value::Value;
use fake::Fake;
use fake::faker::{address, company, filesystem, internet, lorem, name};
use fake::rand::SeedableRng;
use fake::rand::rngs::StdRng;

const VALUES: usize = 4;

pub fn of(parameter: &str, sample: &Value, seed: u64) -> Vec<Value> {
    let Value::Text(units) = sample else { return Vec::new() };
    let (text, parameter) = (String::from_utf16_lossy(units), parameter.to_lowercase());
    let named = |words: &[&str]| words.iter().any(|word| parameter.contains(word));
    let is_capitalized =
        text.starts_with(char::is_uppercase) && text.chars().all(|c| c.is_alphabetic() || c == ' ');
    let random = &mut StdRng::seed_from_u64(seed);
    let mut make = |turn: usize| -> Option<String> {
        Some(match turn % 2 {
            _ if named(&["mail"]) || text.contains('@') && text.contains('.') && !text.contains(' ') => {
                internet::en::SafeEmail().fake_with_rng(random)
            }
            _ if named(&["city", "town"]) => address::en::CityName().fake_with_rng(random),
            _ if named(&["country"]) => address::en::CountryName().fake_with_rng(random),
            _ if named(&["street", "address"]) => address::en::StreetName().fake_with_rng(random),
            _ if named(&["zip", "postal", "postcode"]) => address::en::ZipCode().fake_with_rng(random),
            _ if named(&["company", "organi"]) => company::en::CompanyName().fake_with_rng(random),
            _ if named(&["filename"]) => filesystem::en::FileName().fake_with_rng(random),
            _ if named(&["description", "title", "message", "comment"]) => {
                lorem::en::Sentence(2..6).fake_with_rng(random)
            }
            _ if is_capitalized && text.contains(' ') || named(&["author", "creator"]) => {
                name::en::Name().fake_with_rng(random)
            }
            0 if is_capitalized => name::en::LastName().fake_with_rng(random),
            _ if is_capitalized => name::fr_fr::FirstName().fake_with_rng(random),
            _ => return None,
        })
    };
    (0..VALUES).filter_map(&mut make).map(|text| Value::text(&text)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_address_gives_addresses_and_an_unknown_kind_nothing() {
        let made = of("to", &Value::text("a@example.org"), 1);
        assert!(made.len() == VALUES && made.iter().all(|value| value.to_json().contains("@example.")));
        assert_eq!(made, of("to", &Value::text("a@example.org"), 1));
        assert_eq!(of("flags", &Value::text("-x"), 1), []);
    }

    #[test]
    fn the_name_of_a_column_or_else_its_value_tells_its_kind() {
        let first = |parameter, sample| of(parameter, &Value::text(sample), 1).first().cloned();
        let kinds: [&[(&str, &str)]; 11] = [
            &[("eMail", "-"), ("x", "a@example.org")],
            &[("city", "-"), ("homeTown", "Abc")],
            &[("country", "-")],
            &[("street", "-"), ("address", "-")],
            &[("zip", "-"), ("postcode", "-")],
            &[("company", "-"), ("organization", "-")],
            &[("fileName", "-")],
            &[("title", "-"), ("message", "-")],
            &[("author", "-"), ("x", "Abc def")],
            &[("x", "Abc")],
            &[("x", "abc"), ("x", "Abc1"), ("x", "a b"), ("x", "a@b"), ("x", "a.b"), ("x", "a @b.c")],
        ];
        let mut seen = std::collections::HashSet::new();
        for kind in kinds {
            let made = first(kind[0].0, kind[0].1);
            assert!(kind.iter().all(|(parameter, sample)| first(parameter, sample) == made), "{kind:?}");
            assert!(seen.insert(made), "{kind:?}");
        }
        assert_eq!(first("x", "abc"), None);
    }
}
