//! Originals that call one target many times.

use proze_tests::Project;

#[test]
fn one_original_gives_five_ready_tests_for_a_target() {
    let project = Project::copy("cart");
    let step = |count: usize| {
        let limit = count + 5;
        format!(
            "Cart c{count} = new Cart(); c{count}.add(\"tea\", {count}); assertTrue(c{count}.size() < {limit});\n"
        )
    };
    let steps: String = (10..=80).step_by(10).map(step).collect();
    let long_test = format!("class CartTest {{\n@Test void fills() {{\n{steps}}}\n");
    project.edit("src/test/java/acme/CartTest.java", "class CartTest {", &long_test);
    project.generate(&["--coverage=false", "--keep=ready"]);

    let report = project.report();
    let ready = report.list("ready").iter().flat_map(|file| file["tests"].as_array().unwrap());
    assert_eq!(ready.filter(|test| test["test"] == "acme.CartTest#fills").count(), 5);
    let reason = "no ready test: 5 better ones vary the same target in the same test";
    assert!(report.list("skipped").iter().any(|skip| skip["reason"] == reason));
}

#[test]
fn a_slow_loop_over_many_rows_is_tried_only_on_request() {
    let project = Project::copy("cart");
    let sweep = "class CartTest {\n@Test void sweeps() throws Exception { for (int n = 1; n < 120; n++) {\n\
                 Thread.sleep(1); Cart cart = new Cart(); cart.add(\"tea\", n);\nassertFalse(cart.isEmpty()); } }\n";
    project.edit("src/test/java/acme/CartTest.java", "class CartTest {", sweep);

    project.generate(&["--coverage=false"]);
    let report = project.report();
    assert!(report.skip_reason("#sweeps, line 11").unwrap().contains("a slow loop already runs this call"));
    assert_eq!(report.verdicts("#sweeps"), [""; 0]);

    project.generate(&["--coverage=false", "--rows=7", "--tests=CartTest#sweeps"]);
    assert_eq!(project.report().verdicts("#sweeps").len(), 1);
}
