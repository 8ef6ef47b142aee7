//! What a test takes from the project's own files is not private.

use super::*;
use std::path::Path;

fn write(folder: &Path, name: &str, content: &str) {
    crate::files::write(&folder.join(name), content.as_bytes()).unwrap();
}

fn module_in(folder: &Path) -> Module {
    Module {
        base_dir: folder.into(),
        main_sources: vec![folder.join("src/main/java")],
        test_sources: vec![folder.join("checks/java")],
        main_classes: vec![folder.join("out/main")],
        test_classes: vec![folder.join("out/.test")],
        ..Module::default()
    }
}

#[test]
fn only_visible_text_files_and_classes_make_a_password_public() {
    let folder = tempfile::tempdir().unwrap();
    let padded = |text: &str, size: usize| text.to_owned() + &" ".repeat(size - text.len());
    let cases = [
        ("out/main/a/Db.class", "\0in-main-class".into(), true),
        // The build chose this hidden folder, so it counts.
        ("out/.test/DbTest.class", "\0in-test-class".into(), true),
        ("checks/java/DbTest.java", "in-test-source".into(), true),
        ("checks/resources/users.csv", "in-resource".into(), true),
        ("src/it/notes.txt", "in-src".into(), true),
        ("src/largest.txt", padded("in-largest-file", 2 << 20), true),
        ("src/too-large.txt", padded("in-too-large-file", (2 << 20) + 1), false),
        ("src/.env", "in-hidden-file".into(), false),
        ("src/.keys/db.txt", "in-hidden-folder".into(), false),
        ("src/store.jks", "\0in-binary-file".into(), false),
        ("out/main/db.properties", "in-filtered-resource".into(), false),
        ("local.properties", "in-base-folder".into(), false),
    ];
    for (name, content, _) in &cases {
        write(folder.path(), name, content);
    }
    let privacy = privacy_by(&["secret-name"], module_in(folder.path()));
    let open = target("a.Db#open(String password)");
    let dropped = Screened::Dropped("secret-name");
    for (name, content, is_public) in &cases {
        let password = content[..content.len().min(24)].trim_matches(['\0', ' ']);
        let screen = |origin| privacy.screen(&open, &texts(&[password]), origin);
        let expected = if *is_public { &Screened::Kept } else { &dropped };
        assert_eq!(&screen(Origin::Test), expected, "{name}");
        assert_eq!(&screen(Origin::Test), expected, "{name}, asked again");
        assert_eq!(screen(Origin::Field), dropped, "{name}, from the field");
    }
}

#[test]
fn each_rule_spares_just_the_text_that_stands_in_the_project() {
    let folder = tempfile::tempdir().unwrap();
    write(folder.path(), "src/a.txt", "q-public db://ann:literal@ 415-555-2672@example.org q-first");
    write(folder.path(), "src/b.txt", "q-second");
    let mut module = module_in(folder.path());
    module.test.environment =
        [("A_SECRET".into(), "q-public".into()), ("B_SECRET".into(), "q-private".into())].into();
    let privacy = privacy_by(&["secret-label", "environment", "url-password", "email", "phone"], module);
    let cases: &[(&[&str], Screened)] = &[
        (&["db.password", "q-first"], Screened::Kept),
        (&["db.password", "q-other"], Screened::Dropped("secret-label")),
        (&["db.password", "q-firstq-second"], Screened::Dropped("secret-label")),
        (&["with q-public"], Screened::Kept),
        (&["with q-public and q-private"], Screened::Dropped("environment")),
        (&["x://ann:literal@db"], Screened::Kept),
        (&["x://ann:literal@db y://ann:other@db"], Screened::Dropped("url-password")),
        (&["To: 415-555-2672@example.org"], Screened::Kept),
        (
            &["415-555-2672@example.org, a@example.org"],
            Screened::Replaced(texts(&["415-555-2672@example.org, d@example.com"])),
        ),
    ];
    for (row, expected) in cases {
        assert_eq!(&screen_row(&privacy, &texts(row), Origin::Test), expected, "{row:?}");
    }
}

#[test]
fn the_agent_is_given_each_existing_source_folder_once() {
    let folder = tempfile::tempdir().unwrap();
    write(folder.path(), "src/main/java/Db.java", "");
    write(folder.path(), "checks/java/DbTest.java", "");
    let privacy = privacy_by(&[], module_in(folder.path()));
    let paths = |names: [&str; 2]| names.map(|name| folder.path().join(name)).into();
    assert_eq!(privacy.roots().sources, paths(["checks/java", "src"]));
    assert_eq!(privacy.roots().classes, paths(["out/.test", "out/main"]));
}

#[test]
fn a_module_without_a_folder_does_not_take_the_working_folder_for_the_project() {
    assert!(Path::new("src").is_dir());
    assert!(privacy_by(&[], Module::default()).roots().sources.is_empty());
}
