use proze_tests::{Gradle, Project, Run};
use serde_json::Value;

const APPLIED: &str = "src/test/java/acme/CartProzeTest.java";

const EVERY_TEST: &str = "--keep=ready";

#[test]
fn takes_some_or_all_and_never_overwrites_an_edit() {
    let project = Project::copy("cart");
    let apply = |settings: &[&str]| Run::of(project.with_layout("apply").args(settings));
    project.compile();
    apply(&[]).exits_with(2).says("Run generate first");
    project.generate(&[EVERY_TEST]);
    let before = project.report();
    let methods = || project.read(APPLIED).matches("@ParameterizedTest").count();

    apply(&["--check=true"]).exits_with(2).says("needs a Maven or Gradle build");
    apply(&["--dryRun=true"]).succeeds().says("Would write");
    apply(&["--targets=Other"]).succeeds().says("No ready test to apply");
    assert!(!project.has(APPLIED));
    project.edit("pom.xml", "</project>", "<!-- spotless-maven-plugin --></project>");
    apply(&["--top=1"]).succeeds().says("Next: mvn spotless:apply");
    assert_eq!(methods(), 1);
    assert_eq!(project.read(APPLIED).matches("Source(").count(), 1, "the other tables go too");
    project.compile();
    apply(&["--tests=CartTest#adds*"]).succeeds();
    assert!(project.read(APPLIED).contains("void addsItem("));
    apply(&[]).succeeds();
    assert_eq!(project.read(APPLIED), before.ready()["ready/acme/CartProzeTest.java"]);
    apply(&[]).succeeds().says("Unchanged");

    project.edit(APPLIED, "new Cart()", "new  Cart()");
    apply(&[]).succeeds().says("Left alone");
    assert!(project.read(APPLIED).contains("new  Cart()"));

    project.generate(&[EVERY_TEST]);
    let tried = |puts: &[Value]| Vec::from_iter(puts.iter().map(|it| it["test"].to_string()));
    assert_eq!(
        tried(project.report().list("puts")),
        tried(before.list("puts")),
        "applied tests are no candidates"
    );
    assert!(project.report().ready().is_empty(), "nothing is given twice");
}

#[test]
fn an_applied_class_stays_and_later_tests_stand_beside_it() {
    let project = Project::copy("cart");
    let generate_and_apply = |tests: &str| {
        project.generate(&[EVERY_TEST, tests]);
        Run::of(&mut project.with_layout("apply")).succeeds()
    };
    generate_and_apply("--tests=CartTest#adds*");
    let first = project.read(APPLIED);
    generate_and_apply("--tests=CartTest#counts*");
    let second = project.read("src/test/java/acme/Cart2ProzeTest.java");
    assert_eq!(project.read(APPLIED), first);
    assert!(second.contains("void countsItems(") && !second.contains("addsItem"), "{second}");
    generate_and_apply("--tests=CartTest").says("No ready test to apply");
}

#[test]
fn mavens_formatter_lays_out_only_the_new_file_and_its_check_takes_back_what_fails() {
    let project = Project::copy("cart");
    let spotless = "<build><plugins><plugin><groupId>com.diffplug.spotless</groupId>\
        <artifactId>spotless-maven-plugin</artifactId><version>2.44.5</version><configuration><java>\
        <indent><tabs>true</tabs><spacesPerTab>4</spacesPerTab></indent></java></configuration>\
        </plugin></plugins></build></project>";
    project.edit("pom.xml", "</project>", spotless);
    let original = project.read("src/test/java/acme/CartTest.java");
    project.maven(&["proze:generate", "-Dproze.keep=ready"]).succeeds().says("apply -Dproze.check=true");
    // Stands for any reason why a test that proze has verified fails in the real build.
    project.edit("target/proze/ready/acme/CartProzeTest.java", "assertFalse(cart", "assertFalse(!cart");

    let run = project.maven(&["proze:apply", "-Dproze.check"]).succeeds();
    run.says("Took back addsItem from").says("The build passes, with 1 file(s)");
    assert!(
        project.read(APPLIED).contains("\n\tvoid countsItems(")
            && !project.read(APPLIED).contains("addsItem")
    );
    assert_eq!(project.read("src/test/java/acme/CartTest.java"), original);
}

#[test]
fn a_check_that_fails_without_the_new_tests_too_says_so_and_leaves_none() {
    let project = Project::copy("cart");
    project.generate(&[EVERY_TEST]);
    project.edit("src/test/java/acme/CartTest.java", "assertEquals(3,", "assertEquals(4,");
    let run = project.maven(&["proze:apply", "-Dproze.check"]).exits_with(1);
    run.says("the build fails without the new tests too").says("CartTest");
    assert!(!project.has(APPLIED) && !project.has("target/test-classes/acme/CartProzeTest.class"));
}

#[test]
fn a_file_that_gradle_cannot_compile_is_taken_back() {
    let gradle = &Gradle::new(9);
    let project = Project::copy("cart");
    gradle.run(&project, &["prozeGenerate"]).succeeds();
    project.edit("build/proze/ready/acme/CartProzeTest.java", "new Cart()", "new Cort()");
    let run = gradle.run(&project, &["prozeApply", "-Pproze.check"]).succeeds();
    run.says("Took back src/test/java/acme/CartProzeTest.java")
        .says("cannot find symbol")
        .says("The build passes");
    assert!(!project.has(APPLIED));
}
