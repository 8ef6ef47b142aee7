//! What proze cannot use costs one line, and the rest goes on.

use proze_tests::{Project, Run};

const TEST: &str = "src/test/java/acme/CartTest.java";

#[test]
fn a_failing_test_and_an_unparsable_source_are_skipped() {
    let project = Project::copy("cart");
    project.write("src/test/java/acme/OtherTest.java", &project.read(TEST).replace("CartTest", "OtherTest"));
    project.edit(TEST, "assertEquals(3,", "assertEquals(4,");
    project.compile();
    project.edit("src/test/java/acme/OtherTest.java", "new Cart();", "new = ;");
    project.write(
        "rows.jsonl",
        "{\"target\": \"acme.Cart#add(java.lang.String,int)\", \"row\": [1, 2]}\n{\"targ",
    );
    let run = Run::of(project.with_layout("generate").arg("--captures=rows.jsonl")).succeeds();
    run.says("acme.CartTest#countsItems: it already fails")
        .says("its source will not parse: acme/OtherTest.java, line 12")
        .says("2 row(s) of the captures");
    assert_eq!(project.report().verdicts("CartTest#addsItem"), ["falsifiably-coupled"]);
}

#[test]
fn no_tests_and_no_targets_are_skips() {
    let project = Project::copy("cart");
    project
        .write(TEST, "package acme; class CartTest { @org.junit.jupiter.api.Test void t() { new Cart(); } }");
    project.generate(&[]).says("no test passes the project an argument");
    project.write(TEST, "package acme; class CartTest {}");
    project.generate(&[]).says("it has no tests");
}
