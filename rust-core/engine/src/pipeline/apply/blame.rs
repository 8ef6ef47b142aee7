//! Reads which ready tests the log of a failed build blames.

use super::placed::Methods;
use crate::java::syntax::Source;
use crate::model::names::owner_of;
use std::collections::BTreeMap;

const ALARMS: [&str; 5] = ["[ERROR]", "FAILED", "error:", "<<< FAILURE", "<<< ERROR"];
const LONGEST_CAUSE: usize = 300;

/// The lines that blame this class: errors, or else whatever points into its source.
pub fn complaints<'a>(output: &'a str, class: &str, placed: &[&str]) -> Vec<&'a str> {
    let mentions = || output.lines().filter(|line| words(line).any(|word| word == class));
    let errors: Vec<&str> = mentions().filter(|line| is_alarm(line)).collect();
    // Another file's error explains the failure, and then a warning in this one does not.
    let names_any = |line: &str| line.contains("Proze") || words(line).any(|word| placed.contains(&word));
    let is_explained = output.lines().any(|line| is_alarm(line) && names_any(line));
    let source = format!("{class}.java");
    if is_explained {
        errors
    } else {
        mentions().filter(|line| line.contains(&source) && !line.trim().starts_with("at ")).collect()
    }
}

/// The tests that the complaints name or point into, each with the first that does. `source` is their file.
pub fn blamed(
    complaints: &[&str],
    class: &str,
    source: &Source,
    methods: &Methods,
) -> BTreeMap<String, String> {
    let names = Vec::from_iter(methods.iter().cloned());
    let method_at = |line: usize| {
        let mut methods = source.root().find_all("method_declaration");
        methods.find(|method| method.covers_line(line)).map(|method| method.name().into_owned())
    };
    let mut blamed = BTreeMap::new();
    for complaint in complaints {
        let named: Vec<String> = match complaint.split_once(&format!("{class}.java")) {
            Some((_, place)) => line_number(place).and_then(method_at).into_iter().collect(),
            None => words(complaint).map(str::to_owned).collect(),
        };
        for (owner, _) in named.iter().filter_map(|name| owner_of(name, &names)) {
            blamed.entry(names[owner].clone()).or_insert_with(|| shortened(complaint));
        }
    }
    blamed
}

/// From `:12` or `:[12,3]`.
fn line_number(place: &str) -> Option<usize> {
    let number = place.strip_prefix(':')?.trim_start_matches('[');
    number.split(|it: char| !it.is_ascii_digit()).next()?.parse().ok()
}

fn words(line: &str) -> impl Iterator<Item = &str> {
    line.split(|letter: char| !letter.is_alphanumeric() && letter != '_')
}

fn is_alarm(line: &str) -> bool {
    ALARMS.iter().any(|alarm| line.contains(alarm))
}

pub fn first_alarm(output: &str) -> String {
    let of_gradle = output.lines().skip_while(|line| !line.contains("What went wrong")).nth(1);
    shortened(of_gradle.or_else(|| output.lines().find(|line| is_alarm(line))).unwrap_or("it gives no cause"))
}

pub fn shortened(line: &str) -> String {
    line.trim().chars().take(LONGEST_CAUSE).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_error_blames_its_class_and_method_and_a_warning_only_if_nothing_else_does() {
        let warning =
            "[WARN] /a/TaxProzeTest.java:3:1: Missing a Javadoc comment.\n[INFO] Running a.CartProzeTest\n";
        assert_eq!(complaints(warning, "TaxProzeTest", &[]).len(), 1);
        assert_eq!(complaints(warning, "CartProzeTest", &[]), [""; 0]);
        let methods = Methods::from(["adds".to_owned(), "removes".to_owned()]);
        let source =
            Source::parse("class CartProzeTest {\n void adds() {\n }\n void removes() {}\n}".to_owned());
        for error in [
            "[ERROR] a.CartProzeTest.adds(String)[2] -- Time elapsed <<< FAILURE!",
            "CartProzeTest > addsRow2() FAILED",
            "[ERROR] /a/CartProzeTest.java:[3,2] cannot find symbol removes",
            "/a/CartProzeTest.java:2: error: cannot find symbol\n/a/CartProzeTest.java:1: error: no such import",
        ] {
            let output = format!("{warning}{error}\n[ERROR] a.BigCartProzeTest.removes");
            assert_eq!(complaints(&output, "TaxProzeTest", &[]), [""; 0]);
            let lines = complaints(&output, "CartProzeTest", &[]);
            assert_eq!(
                Vec::from_iter(blamed(&lines, "CartProzeTest", &source, &methods).into_keys()),
                ["adds"]
            );
        }
    }
}
