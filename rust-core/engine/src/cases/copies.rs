//! What hangs on a class's name, its other members or its supertypes keeps working in the copy.

use super::snippet::{Emitted, Snippet};

const TEXT: &str = "public class Text { public String same(String text) { return text; } }";

fn snippet(java: &str) -> Snippet {
    Snippet::new(&format!("{java}\n{TEXT}")).field_rows("same", r#""b""#)
}

#[track_caller]
fn only_file(verified: &Emitted) -> &str {
    assert!(verified.files.len() == 1 && verified.refusals().is_empty(), "{verified:#?}");
    verified.files.values().next().unwrap()
}

#[test]
fn a_test_that_needs_a_member_by_reflection_gets_a_whole_copy_and_the_others_do_not() {
    let verified = snippet(
        r#"class TextTest {
            Text hidden() { return new Text(); }
            @Test void plain() { assertEquals("a", new Text().same("a")); }
            @Test void reflects() throws Exception {
                Text made = (Text) getClass().getDeclaredMethod("hidden").invoke(this);
                assertTrue(made.same("a").equals("a"));
            }
        }"#,
    )
    .verified();
    let has_member: Vec<_> =
        verified.files.iter().map(|(name, text)| (&**name, text.contains("Text hidden()"))).collect();
    assert_eq!(has_member, [("TextExtraProzeTest", true), ("TextProzeTest", false)]);
}

#[test]
fn a_stub_that_only_other_tests_use_does_not_fail_the_copy() {
    let test = r#"import static org.junit.Assert.*; import static org.mockito.Mockito.*; import org.junit.*;
        import org.junit.runner.RunWith; import org.mockito.*; import org.mockito.junit.MockitoJUnitRunner;
        @RunWith(MockitoJUnitRunner.class) public class TextTest {
            @Mock java.util.List<String> list;
            @Before public void stub() { when(list.size()).thenReturn(1); }
            @Test public void counts() { assertEquals(1, list.size()); }
            @Test public void keeps() { assertEquals("a", new Text().same("a")); }
        }"#;
    assert!(only_file(&snippet(test).verified()).contains("@RunWith(MockitoJUnitRunner.Silent.class)"));
}

#[test]
fn springs_default_files_are_named() {
    let test = r#"import org.junit.jupiter.api.*; import org.springframework.beans.factory.annotation.*;
        import org.springframework.test.context.*; import org.springframework.test.context.junit.jupiter.*;
        @SpringJUnitConfig @TestPropertySource(inheritLocations = false) class TextTest {
            @Autowired Text text;
            @Autowired org.springframework.core.env.Environment settings;
            @Test void keeps() { Assertions.assertEquals("a" + settings.getProperty("end"), text.same("a") + "!"); }
        }"#;
    let beans = r#"<beans xmlns="http://www.springframework.org/schema/beans" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
        xsi:schemaLocation="http://www.springframework.org/schema/beans http://www.springframework.org/schema/beans/spring-beans.xsd">
        <bean class="acme.Text"/></beans>"#;
    let verified = snippet(test)
        .resource("TextTest-context.xml", beans)
        .resource("TextTest.properties", "end=!")
        .verified();
    assert!(only_file(&verified).contains(r#"@SpringJUnitConfig(locations = "/acme/TextTest-context.xml")"#));
}

#[test]
fn a_base_class_finds_files_by_the_originals_name() {
    let test = r#"abstract class TestBase {
            @BeforeEach void load() { assertNotNull(getClass().getResource(getClass().getSimpleName() + ".txt")); }
        }
        class TextTest extends TestBase { @Test void keeps() { assertEquals("a", new Text().same("a")); } }"#;
    let verified = snippet(test).resource("TextTest.txt", "").verified();
    assert!(only_file(&verified).contains("TextTest.class.getSimpleName()"));
}

#[test]
fn a_copy_runs_none_of_the_tests_that_its_supertypes_declare() {
    let test = r#"interface TestContract {
            Text text();
            @Test default void keeps() { assertEquals("a", text().same("a")); }
        }
        @Disabled abstract class TestBase { @Test abstract void owed(); @Test void overridden() { fail(); } }
        class TextTest extends TestBase implements TestContract {
            public Text text() { return new Text(); }
            @Test @Override void owed() {}
            @Override void overridden() {}
        }"#;
    let verified = snippet(test).verified();
    let file = only_file(&verified);
    assert!(
        ["@Test", "@Disabled", "default", "TestContract"]
            .iter()
            .all(|gone| !file.replace("@ParameterizedTest", "").contains(gone)),
        "{file}"
    );
}

#[test]
fn a_nested_class_may_inherit_its_test_or_be_static() {
    let test = r#"class TextTest {
            abstract static class Contract { @Test void keeps() { assertEquals("a", new Text().same("a")); } }
            @Nested class Inner extends Contract {}
            static class StaticTest { @Test void stays() { assertTrue(new Text().same("a").equals("a")); } }
        }"#;
    assert_eq!(snippet(test).verified().tests.keys().collect::<Vec<_>>(), ["keeps", "stays"]);
}

#[test]
fn a_composed_annotation_is_spelled_out_and_a_repetition_keeps_its_own() {
    let test = r#"@Test @Tag("fast") @Timeout(value = 9, unit = java.util.concurrent.TimeUnit.MINUTES)
        @java.lang.annotation.Retention(java.lang.annotation.RetentionPolicy.RUNTIME) @interface FastTest {}
        class TextTest {
            @FastTest void composed() { assertEquals("a", new Text().same("a")); }
            @RepeatedTest(2) void asks(RepetitionInfo info) { assertEquals("a", new Text().same("a").repeat(info.getTotalRepetitions() - 1)); }
            @RepeatedTest(2) void ignores(RepetitionInfo info) { assertTrue(new Text().same("a").equals("a")); }
        }"#;
    let verified = snippet(test).verified();
    let spelled_out = "@Tag(\"fast\")\n@Timeout(value = 9L, unit = TimeUnit.MINUTES)\n@ParameterizedTest";
    assert!(verified.tests["composed"].starts_with(spelled_out), "{verified:#?}");
    let repeated = format!("@RepeatedTest(2)\nvoid {}Row2(RepetitionInfo info)", verified.names["asks"]);
    assert!(verified.tests["asks"].contains(&repeated), "{verified:#?}");
    assert!(
        verified.tests["ignores"].contains("@ParameterizedTest")
            && !verified.tests["ignores"].contains("info")
    );
}

#[test]
fn an_inherited_nested_class_moves_into_the_copy_and_a_type_that_is_loaded_by_name_gets_no_twin() {
    let java = r#"
        class Codes {
            final int length;
            Codes(int length) { this.length = length; }
            boolean isValid(String code) { return code.length() == length; }
        }
        abstract class ContractTest {
            abstract Codes codes() throws Exception;
            @Nested class Validity {
                @Test void accepts() throws Exception { assertTrue(codes().isValid("ab")); }
            }
        }
        class ShortTest extends ContractTest {
            static class Short extends Codes { public Short() { super(2); } }
            Codes codes() throws Exception {
                return (Short) Class.forName(Codes.class.getPackageName() + ".ShortTest$Short").getConstructor().newInstance();
            }
        }"#;
    let emitted = Snippet::new(java).field_rows("isValid", r#""cd", "x""#).verified();
    let text = emitted.files.get("ShortProzeTest").unwrap_or_else(|| panic!("{emitted:#?}"));
    assert!(
        text.contains("import acme.ShortTest.Short;") && text.matches("class Validity").count() == 1,
        "{text}"
    );
}
