use proze_tests::{Gradle, Project};

#[test]
fn all_give_the_same_puts_and_ready_tests() {
    let by_flags = Project::copy_as("cart", "flags").proving();
    by_flags.generate(&["--keep=ready"]);
    let expected = by_flags.report();
    assert_eq!(expected.verdicts("CartTest#addsItem"), ["falsifiably-coupled"]);
    assert!(!expected.ready().is_empty());

    let project = Project::copy("cart").proving();
    let same_in = |folder: &str| {
        let report = project.report_in(folder);
        assert_eq!(report.list("puts"), expected.list("puts"));
        assert_eq!(report.ready(), expected.ready());
        std::fs::remove_dir_all(report.folder).unwrap();
    };
    project.maven(&["proze:generate", "-Dproze.keep=ready"]).succeeds();
    same_in("target/proze");
    project.proze(&["generate", "--keep=ready"]).succeeds();
    same_in("target/proze");
    let gradle = Gradle::new(9);
    gradle.run(&project, &["prozeGenerate", "-Pproze.keep=ready"]).succeeds();
    same_in("build/proze");

    project.edit("build.gradle", "    id 'dev.proze'\n", "");
    gradle.under_the_command(&project, &["generate", "--keep=ready"]).succeeds();
    same_in("build/proze");
}
