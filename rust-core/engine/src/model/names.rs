//! The parts of a class's name, and the names by which proze knows what it wrote.

const TAG: &str = "Proze";
const TEST_ENDINGS: [&str; 4] = ["TestCase", "Tests", "Test", "IT"];

/// `Line` for `acme/Cart$Line` or `acme.Cart.Line`.
pub fn simple_name(class: &str) -> &str {
    class.rsplit(['/', '.', '$']).next().unwrap_or(class)
}

/// `Cart$Line` for `acme/Cart$Line`.
pub fn local_name(class: &str) -> &str {
    class.rsplit('/').next().unwrap_or(class)
}

/// `acme/Cart` for `acme/Cart$Line`, with dots or slashes.
pub fn top_level_of(class: &str) -> &str {
    class.split('$').next().unwrap_or(class)
}

/// Keeps the start and the end of the name, by which builds find their tests.
pub fn class_name(original: &str, infix: &str) -> String {
    let ending = TEST_ENDINGS
        .into_iter()
        .find(|ending| original.len() > ending.len() && original.ends_with(ending))
        .unwrap_or("");
    format!("{}{infix}{TAG}{ending}", &original[..original.len() - ending.len()])
}

/// For the copy of a superclass, `depth` levels up.
pub fn base_name(generated: &str, depth: usize) -> String {
    let stem = &generated[..generated.rfind(TAG).unwrap_or(generated.len())];
    format!("{stem}{TAG}Base{}", if depth == 1 { String::new() } else { depth.to_string() })
}

/// Whether proze wrote this class, given its internal name.
pub fn is_generated_class(name: &str) -> bool {
    top_level_of(local_name(name)).rsplit_once(TAG).is_some_and(|(stem, ending)| {
        !stem.is_empty()
            && (ending.is_empty()
                || TEST_ENDINGS.contains(&ending)
                || ending.trim_end_matches(|c: char| c.is_ascii_digit()) == "Base")
    })
}

/// The test for one row of a table, where each row is a test. `position` counts from 0.
pub fn row_method(method: &str, position: usize) -> String {
    format!("{method}Row{}", position + 1)
}

/// Which of the ready tests a test method belongs to, and its place in the table if it stands for one row.
pub fn owner_of(method: &str, ready: &[String]) -> Option<(usize, Option<usize>)> {
    let position = |method: &str| ready.iter().position(|name| name == method);
    position(method).map(|owner| (owner, None)).or_else(|| {
        let (method, number) = method.rsplit_once("Row")?;
        Some((position(method)?, Some(number.parse::<usize>().ok()?.checked_sub(1)?)))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn generated_classes_match_the_patterns_that_their_originals_did() {
        for (original, generated) in [
            ("CartTest", "CartProzeTest"),
            ("TestCart", "TestCartProze"),
            ("CartTests", "CartProzeTests"),
            ("CartTestCase", "CartProzeTestCase"),
        ] {
            assert_eq!(class_name(original, ""), generated);
            assert!(
                is_generated_class(&format!("acme/{generated}$Inner"))
                    && is_generated_class(&base_name(generated, 2))
            );
            assert!(!is_generated_class(original));
        }
        assert!(!is_generated_class("acme/ProzeTest") && !is_generated_class("acme/MyProzeMojoTest"));
    }

    #[test]
    fn a_rows_test_belongs_to_its_table_unless_it_is_a_ready_test_itself() {
        let ready = ["adds".to_owned(), "addsRow1".to_owned()];
        assert_eq!(owner_of(&row_method("adds", 2), &ready), Some((0, Some(2))));
        assert_eq!(owner_of("addsRow1", &ready), Some((1, None)));
        assert_eq!(owner_of("addsRows", &ready), None);
    }
}
