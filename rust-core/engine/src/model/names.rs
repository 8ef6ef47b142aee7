//! The parts of names, and the names by which proze knows what it wrote.

const TAG: &str = "Proze";
/// Follows the name of a class in that of its host, where its own class of tests can take no scripts.
pub const MORE: &str = "More";
/// The comment of a host's class and test, where their model has one.
pub const BLANK_COMMENT: &str = "/** Blank. */";
const TEST_ENDINGS: [&str; 4] = ["TestCase", "Tests", "Test", "IT"];

/// `Line` for `acme/Cart$Line` or `acme.Cart.Line`.
pub fn simple_name(class: &str) -> &str {
    class.rsplit(['/', '.', '$']).next().unwrap_or(class)
}

/// `Cart$Line` for `acme/Cart$Line`.
pub fn local_name(class: &str) -> &str {
    class.rsplit('/').next().unwrap_or(class)
}

/// `acme/shop` for `acme/shop/Cart`. It takes a path too.
pub fn package_of(class: &str) -> &str {
    class.rsplit_once('/').map_or("", |(package, _)| package)
}

/// `acme/Cart` for `acme/Cart$Line`, with dots or slashes.
pub fn top_level_of(class: &str) -> &str {
    class.split('$').next().unwrap_or(class)
}

/// `Cart` for `acme/CartTest`, `TestCart` or `CartIT$Inner`.
pub fn tested_name(test_class: &str) -> &str {
    let name = simple_name(top_level_of(test_class));
    let stem = TEST_ENDINGS.into_iter().find_map(|ending| name.strip_suffix(ending));
    stem.or(name.strip_prefix("Test")).unwrap_or(name)
}

/// Whether a class of tests is that of this class, or of the one round it, going by their names.
pub fn is_named_after(test_class: &str, class: &str) -> bool {
    tested_name(test_class).eq_ignore_ascii_case(simple_name(top_level_of(class)))
}

/// The same, or the host that stands in for that class of tests.
pub fn is_home_of(test_class: &str, class: &str) -> bool {
    let (tested, name) = (tested_name(test_class), simple_name(top_level_of(class)));
    tested.eq_ignore_ascii_case(name) || tested.strip_suffix(MORE) == Some(name)
}

pub fn capitalized(name: &str) -> String {
    let mut letters = name.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

/// With an ellipsis for what is past the `most` characters.
pub fn clipped(text: &str, most: usize) -> String {
    text.char_indices().nth(most).map_or_else(|| text.to_owned(), |(cut, _)| format!("{}…", &text[..cut]))
}

/// `addsItem` for `testAddsItem`, since a helper must not look like a JUnit 3 test.
pub fn without_test_prefix(name: &str) -> String {
    let rest = name.strip_prefix("test").map(|rest| rest.trim_start_matches('_'));
    match rest {
        Some(rest) if rest.starts_with(char::is_alphabetic) => {
            let capitals = rest.chars().take_while(|letter| letter.is_uppercase()).count();
            let starts_word = capitals > 1 && rest.chars().nth(capitals).is_some_and(char::is_lowercase);
            let mut letters = rest.chars();
            let lowered =
                letters.by_ref().take(capitals - usize::from(starts_word)).flat_map(char::to_lowercase);
            lowered.collect::<String>() + letters.as_str()
        }
        Some(_) => format!("check{}", capitalized(name)),
        None => name.to_owned(),
    }
}

/// Where the tag goes in the name of a generated class. Builds find their tests by a name's start or end.
#[derive(Clone, Debug, PartialEq)]
pub struct NameForm {
    pub start: String,
    pub end: String,
    /// Whether the build's patterns match it.
    pub is_included: bool,
    /// Whether they would if it were named after another class.
    pub fits_any_class: bool,
}

impl NameForm {
    /// The likeliest first: the tag before a usual ending, then before each word, then words of the build's patterns.
    pub fn candidates(original: &str, patterns: &[String]) -> Vec<NameForm> {
        let usual = TEST_ENDINGS.into_iter().filter_map(|ending| original.strip_suffix(ending)).map(str::len);
        let words = original.rmatch_indices(char::is_uppercase).map(|(at, _)| at);
        let unusual = [original.len()].into_iter().chain(words);
        let mut parts: Vec<(String, &str)> = (usual.chain(unusual).filter(|at| *at > 0))
            .map(|at| (original[..at].to_owned(), &original[at..]))
            .collect();
        let (stem, ending) = parts[0].clone();
        let is_word = |word: &&str| word.starts_with(char::is_uppercase);
        for word in patterns.iter().flat_map(|it| it.split(|c: char| !c.is_alphanumeric())).filter(is_word) {
            parts.extend([(stem.clone(), word), (format!("{word}{stem}"), ending)]);
        }
        let form = |(start, end): (String, &str)| NameForm {
            start,
            end: end.to_owned(),
            is_included: true,
            fits_any_class: false,
        };
        parts.into_iter().map(form).collect()
    }

    /// For the tests of another class than `original` has. Both are simple names.
    pub fn for_class(&self, original: &str, class: &str) -> NameForm {
        NameForm { start: self.start.replacen(tested_name(original), class, 1), ..self.clone() }
    }

    /// `infix` tells several classes from one original apart.
    pub fn name(&self, infix: &str) -> String {
        format!("{}{infix}{TAG}{}", self.start, self.end)
    }
}

/// For the copy of a supertype, counted from 1.
pub fn base_name(generated: &str, depth: usize) -> String {
    let stem = &generated[..generated.rfind(TAG).unwrap_or(generated.len())];
    format!("{stem}{TAG}Base{}", if depth == 1 { String::new() } else { depth.to_string() })
}

/// What a generated class's name has in common with those of the supertypes that it copies.
pub fn family_name(generated: &str) -> &str {
    &generated[..generated.rfind(TAG).map_or(generated.len(), |at| at + TAG.len())]
}

/// For the classes that take over from a generated one, counted from 2. It takes a path too.
pub fn successor_name(generated: &str, number: usize) -> String {
    let (stem, rest) = generated.split_at(generated.rfind(TAG).unwrap_or(0));
    format!("{stem}{number}{rest}")
}

/// Whether proze wrote this class, given its internal name.
pub fn is_generated_class(name: &str) -> bool {
    top_level_of(local_name(name))
        .rsplit_once(TAG)
        .is_some_and(|(stem, ending)| !stem.is_empty() && !ending.starts_with(char::is_lowercase))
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

/// Whether a class of this name works for others, so that a unit test does not build it.
pub fn is_collaborator(class: &str) -> bool {
    const ENDINGS: [&str; 9] =
        ["Service", "Repository", "Client", "Dao", "Gateway", "Template", "Publisher", "Sender", "Manager"];
    ENDINGS.iter().any(|it| class.ends_with(it))
}

/// Whether a number of this name is mostly zero, and never less.
pub fn is_position(name: &str) -> bool {
    const WORDS: [&str; 8] = ["index", "off", "offset", "pos", "position", "start", "from", "begin"];
    heck::ToSnakeCase::to_snake_case(name).split('_').any(|word| WORDS.contains(&word))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_position_is_known_by_a_whole_word() {
        assert_eq!(["startPos", "fromIndex", "deposit"].map(is_position), [true, true, false]);
    }

    #[test]
    fn helpers_do_not_look_like_tests() {
        assert_eq!(
            ["testAddsItem", "testURLCodec", "test12", "addsItem"].map(without_test_prefix),
            ["addsItem", "urlCodec", "checkTest12", "addsItem"]
        );
    }

    #[test]
    fn generated_classes_match_the_patterns_that_their_originals_did() {
        for (original, generated) in [
            ("CartTest", "CartProzeTest"),
            ("TestCart", "TestCartProze"),
            ("CartTests", "CartProzeTests"),
            ("CartTestCase", "CartProzeTestCase"),
        ] {
            assert_eq!(NameForm::candidates(original, &[])[0].name(""), generated);
            assert!(
                is_generated_class(&format!("acme/{generated}$Inner"))
                    && is_generated_class(&base_name(generated, 2))
            );
            assert!(!is_generated_class(original));
        }
        assert!(!is_generated_class("acme/ProzeTest") && !is_generated_class("acme/MyProzessTest"));
    }

    #[test]
    fn further_names_keep_each_ending_and_then_borrow_from_the_patterns() {
        let forms = NameForm::candidates("CartUnitSpec", &["**/*Suite.java".to_owned()]);
        assert_eq!(
            forms.iter().map(|form| form.name("")).collect::<Vec<_>>(),
            [
                "CartUnitSpecProze",
                "CartUnitProzeSpec",
                "CartProzeUnitSpec",
                "CartUnitSpecProzeSuite",
                "SuiteCartUnitSpecProze"
            ]
        );
        assert!(forms.iter().all(|form| is_generated_class(&form.name("More"))));
    }

    #[test]
    fn a_rows_test_belongs_to_its_table_unless_it_is_a_ready_test_itself() {
        let ready = ["adds".to_owned(), "addsRow1".to_owned()];
        assert_eq!(owner_of(&row_method("adds", 2), &ready), Some((0, Some(2))));
        assert_eq!(owner_of("addsRow1", &ready), Some((1, None)));
        assert_eq!(owner_of("addsRows", &ready), None);
    }
}
