//! A run on a change alone.

use proze_tests::{Project, Run};

const POSTAGE: &str = "src/main/java/acme/Postage.java";
const SINCE: [&str; 2] = ["--since=main", "--place=inside"];
const WITHOUT_CALLS: [&str; 3] = [SINCE[0], SINCE[1], "--calls=false"];

#[test]
fn only_the_change_is_looked_at_and_its_patch_closes_the_gap() {
    let project = Project::copy("faults").proving();
    project.git(&["init", "--quiet", "--initial-branch=main"]);
    project.git(&["add", "src"]);
    project.git(&["commit", "--quiet", "--message=First"]);
    project
        .generate(&SINCE)
        .says("No fault can be put into the lines changed since main")
        .never_says("Capture");
    assert!(project.has("target/proze/summary.md"));
    Run::of(project.with_layout("generate").arg("--since=mian"))
        .exits_with(2)
        .says("which git does not know");

    project.git(&["checkout", "--quiet", "-b", "topic"]);
    project.edit(POSTAGE, "grams <= 20", "grams <= 30");
    project.git(&["commit", "--quiet", "--all", "--message=Second"]);
    project.edit(POSTAGE, "return grams;", "return grams == 0 ? 1 : 0;");
    let gain = "The suite misses 2 of 4 small faults put into the lines changed since main, and the ready tests catch 1 of";
    project.generate(&WITHOUT_CALLS).says("running 2 of 2 test classes").says(gain);
    let summary = project.read("target/proze/summary.md");
    assert!(summary.contains(r"`Postage.isLetter`, line 5, \<= turned into \<: caught by `"), "{summary}");
    assert_eq!(summary.matches("**still missed**, and no test runs the line").count(), 1, "{summary}");
    let report = project.report();
    assert!(report.list("puts").iter().all(|put| put["test"].as_str().unwrap().contains("PostageTest")));
    assert_eq!(report.list("ready")[0]["tests"].as_array().unwrap().len(), 1, "nothing fills the set");

    project.git(&["apply", "target/proze/ready.patch"]);
    project.generate(&WITHOUT_CALLS).says("running 1 of 2 test classes").says("The suite misses 1 of 4");
    assert!(!project.has("target/proze/ready.patch"));
    project.generate(&SINCE).says("The suite misses 1 of 4").says("the ready tests catch 1 of");
    project.git(&["apply", "target/proze/ready.patch"]);
    project.generate(&SINCE);
    assert_eq!(project.report().json["mutants"]["survived"], 0, "a new call closes the rest");

    project.git(&["checkout", "--quiet", "--", "src/test"]);
    project.edit(POSTAGE, "grams <= 30", "grams < 0 ? false : grams <= 30");
    project.write("rows.jsonl", r#"{"target": "acme.Postage#isLetter(int)", "row": [-5]}"#);
    let unproven = ["--since=main", "--prove=false", "--captures=rows.jsonl"];
    project.generate(&unproven).says("running 1 of 2 test classes").says("1 ready test(s)");

    let with_limit =
        |limit: u32| format!("package acme; class Limits {{ static final int LETTER = {limit}; }}");
    project.write("src/main/java/acme/Limits.java", &with_limit(30));
    project.edit(POSTAGE, "grams < 0 ? false : grams <= 30", "grams <= Limits.LETTER");
    project.git(&["add", "src"]);
    project.git(&["commit", "--quiet", "--message=Third"]);
    project.write("src/main/java/acme/Limits.java", &with_limit(25));
    project.generate(&["--since=HEAD"]).says("misses 1 of 3 small faults").says("in Postage.isLetter");
    Run::of(project.with_layout("generate").arg("--since=HEAD").env("GIT_TEST_ASSUME_DIFFERENT_OWNER", "1"))
        .exits_with(2)
        .says("git config --global --add safe.directory");
}

#[test]
fn a_test_class_that_never_entered_the_changed_method_does_not_run_again() {
    const SUMS: &str = "src/main/java/acme/Sums.java";
    let sums = |head: &str, twice: &str, half: &str| {
        format!(
            "package acme;{head}\nclass Sums {{\n static int twice(int n) {{\n return {twice};\n }}\n static int half(int n) {{\n return {half};\n }}\n}}"
        )
    };
    let project = Project::copy_as("cart", "since-by-method").proving();
    for (name, check) in [("Twice", "4, Sums.twice(2)"), ("Half", "1, Sums.half(2)")] {
        let test = format!(
            "@org.junit.jupiter.api.Test void works() {{ org.junit.jupiter.api.Assertions.assertEquals({check}); }}"
        );
        project.write(
            &format!("src/test/java/acme/{name}Test.java"),
            &format!("package acme; class {name}Test {{ {test} }}"),
        );
    }
    project.write(SUMS, &sums("", "n + n", "n / 2"));
    project.git(&["init", "--quiet", "--initial-branch=main"]);
    project.git(&["add", "src"]);
    project.git(&["commit", "--quiet", "--message=First"]);
    project.write(SUMS, &sums("", "2 * n", "n / 2"));
    project.generate(&WITHOUT_CALLS).says("running 3 of 3 test classes").says("misses none of 2");

    // Every line moves, and `twice` is still part of the change.
    project.write(SUMS, &sums(&"\n".repeat(70), "2 * n", "n >> 1"));
    project.generate(&WITHOUT_CALLS).says("running 1 of 3 test classes").says("misses none of 4");
}
