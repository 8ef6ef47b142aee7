use proze_tests::{Project, Run};

const APPLIED: &str = "src/test/java/acme/CartProzeTest.java";

#[test]
fn takes_some_or_all_and_never_overwrites_an_edit() {
    let project = Project::copy("cart");
    let apply = |settings: &[&str]| Run::of(project.with_layout("apply").args(settings));
    project.compile();
    apply(&[]).exits_with(2).says("Run generate first");
    project.generate(&[]);
    let before = project.report();
    let methods = || project.read(APPLIED).matches("@ParameterizedTest").count();

    apply(&["--dryRun=true"]).succeeds().says("Would write");
    apply(&["--targets=Other"]).succeeds().says("No ready test to apply");
    assert!(!project.has(APPLIED));
    project.edit("pom.xml", "</project>", "<!-- spotless-maven-plugin --></project>");
    apply(&["--top=1"]).succeeds().says("Next: mvn spotless:apply");
    assert_eq!(methods(), 1);
    assert_eq!(project.read(APPLIED).matches("static Stream<").count(), 1, "the other tables go too");
    project.compile();
    apply(&["--tests=CartTest#adds*"]).succeeds();
    assert!(project.read(APPLIED).contains("void addsItem("));
    apply(&[]).succeeds();
    assert_eq!(project.read(APPLIED), before.ready()["ready/acme/CartProzeTest.java"]);
    apply(&[]).succeeds().says("Unchanged");

    project.generate(&[]);
    assert_eq!(project.report().list("puts"), before.list("puts"), "applied tests are no candidates");
    project.edit(APPLIED, "\"tea\"", "\"green tea\"");
    apply(&[]).succeeds().says("Left alone");
    assert!(project.read(APPLIED).contains("green tea"));
}
