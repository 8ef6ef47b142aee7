use proze_tests::{Project, Run};
use std::process::Command;
use xtask::shell::checkout;

#[test]
fn the_reports_are_valid_and_keep_captured_text_as_text() {
    let project = Project::copy("report").proving();
    // The build lies below the root of its repository.
    Run::of(project.here(Command::new("git").args(["init", "--quiet", ".."]))).succeeds();
    // Room for the original and the five field rows that privacy keeps, so the other tests' rows stay untried.
    project.generate(&["--captures=field.jsonl", "--rows=6", "--keep=ready", "--record=false"]);

    let summary = project.read("target/proze/summary.md");
    assert!(summary.contains("1 finding\n"), "{summary}");
    assert!(summary.contains(r#"`` ["</script><!--<script> `\ud800`",9007199254740993] ``"#), "{summary}");

    assert!(checkout().join("node_modules").exists(), "this test needs `npm ci`");
    for check in ["schema.js", "alerts.js", "browser.js"] {
        let script = checkout().join("tests/projects/report/checks").join(check);
        Run::of(Command::new("node").arg(script).arg(project.dir.join("target/proze"))).succeeds();
    }
}
