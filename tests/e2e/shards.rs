use proze_tests::{Project, Run};
use std::fs;

#[test]
fn merged_shards_equal_the_whole_and_a_wrong_set_is_refused() {
    let project = Project::copy("cart");
    let run = |goal: &str, settings: &[&str]| Run::of(project.with_layout(goal).args(settings));
    let move_output = |to: &str| fs::rename(project.dir.join("target/proze"), project.dir.join(to)).unwrap();
    project.generate(&[]);
    move_output("whole");
    let whole = project.report_in("whole");

    run("generate", &["--planOnly=true", "--cache=plan"]).succeeds();
    for number in 1..=2 {
        run("generate", &[&format!("--shard={number}/2"), "--cache=plan"]).succeeds().says("nothing changed");
        assert!(project.report().json["trials"]["run"].as_u64() < whole.json["trials"]["run"].as_u64());
        move_output(&format!("shard{number}"));
    }
    run("merge", &["--shards=shard1"]).exits_with(2).says("shard 2/2 is missing");
    run("merge", &["--shards=shard1,shard2,shard1"]).exits_with(2).says("shard 1/2").says("given twice");
    run("merge", &["--shards=shard1,shard2", "--rows=7"]).exits_with(2).says("from another build");

    run("merge", &["--shards=shard2,shard1"]).succeeds();
    let merged = project.report();
    assert_eq!(merged.json["trials"]["run"], 0);
    assert_eq!((merged.list("puts"), merged.list("ready")), (whole.list("puts"), whole.list("ready")));
    assert_eq!(merged.ready(), whole.ready());
}
