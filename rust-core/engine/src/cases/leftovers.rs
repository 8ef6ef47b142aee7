//! A ready test passes by itself on a clean checkout.

use super::snippet::Snippet;
use crate::model::reason::Refusal;

const DISK: &str = r#"class Disk {
    static final java.io.File FOLDER = new java.io.File("target/" + Disk.class.getPackageName());
    static final java.nio.file.Path FILE = FOLDER.toPath().resolve("form");
    static void makeFolder() { FOLDER.mkdirs(); }
    static void write() throws Exception { java.nio.file.Files.writeString(FILE, "form"); }
    static String fill(String text) throws Exception { java.nio.file.Files.readString(FILE); return text; }
}"#;

#[test]
fn steps_that_make_a_folder_or_a_file_stay_although_an_earlier_run_made_them() {
    let java = r#"class DiskTest {
        @Test void fills() throws Exception {
            Disk.makeFolder();
            Disk.write();
            System.gc();
            assertTrue(true);
            assertEquals("a", Disk.fill("a"));
        }
    }"#;
    let verified = Snippet::new(&format!("{java}\n{DISK}")).field_rows("fill", r#""b""#).verified();
    assert_eq!(
        verified.body("fills"),
        "Disk.makeFolder(); Disk.write(); assertEquals(text, Disk.fill(text));"
    );
}

#[test]
fn a_test_that_reads_what_another_test_wrote_is_refused() {
    let java = r#"class DiskTest {
        @Test void first() throws Exception { Disk.makeFolder(); Disk.write(); Disk.fill("c"); assertEquals("a", Disk.fill("a")); }
        @Test void second() throws Exception { assertEquals(1, Disk.fill("a").length()); }
    }"#;
    let verified = Snippet::new(&format!("{java}\n{DISK}")).field_rows("fill", r#""b", "long""#).verified();
    let refusals = verified.refusals();
    let of_second = refusals.iter().find(|(test, _)| *test == "second");
    assert!(
        matches!(of_second, Some((_, Refusal::FailsByItself(why))) if why.ends_with("/form, which an earlier run left")),
        "{verified:#?}"
    );
    assert!(verified.tests.keys().all(|test| test.starts_with("first")) && !verified.tests.is_empty());
}

/// In each order of the three tests, one that registers runs before the one in the middle.
#[test]
fn a_step_that_sets_static_state_stays_although_other_tests_set_it_too() {
    let verified = Snippet::new(
        r#"
        class Registry {
            static boolean isOpen;
            static void open() { isOpen = true; }
            static String a(String text) { return isOpen ? text : ""; }
            static String b(String text) { return isOpen ? text : ""; }
            static String c(String text) { return isOpen ? text : ""; }
        }
        class RegistryTest {
            @Test void a() { Registry.open(); assertEquals("a", Registry.a("a")); }
            @Test void b() { Registry.open(); assertTrue(Registry.isOpen); assertEquals("a", Registry.b("a")); }
            @Test void c() { Registry.open(); assertEquals("a", Registry.c("a")); }
        }"#,
    );
    let verified =
        ["a", "b", "c"].iter().fold(verified, |it, target| it.field_rows(target, r#""b""#)).verified();
    assert_eq!(verified.body("b"), "Registry.open(); assertEquals(text, Registry.b(text));");
}
