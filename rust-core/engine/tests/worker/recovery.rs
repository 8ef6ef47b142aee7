//! A row that hangs, kills or poisons the JVM costs only its own trial.

use crate::project::*;
use std::sync::Arc;

const SOURCE: &str =
    "package acme; public class T { @org.junit.Test public void testIt() throws Exception { BODY } }";

fn start(source: &str, body: &str) -> (Project, Worker, ProbedTest, Baseline) {
    let mut project = Project::new(JUNIT_4);
    project.add_probe(source, body);
    let test = probed(class("T", Framework::JUnit4), 1);
    let mut worker = project.worker();
    let baseline = worker.baseline(&test).unwrap();
    assert_eq!(baseline.outcome.end, End::Normal);
    (project, worker, test, baseline)
}

fn echo() -> String {
    assertion(0, "Subject.check(\"\", true, Subject.echo(Probe.at(1, 0, \"a\")));")
}

#[test]
fn hangs_time_out_and_say_where() {
    let (_project, mut worker, test, baseline) = start(SOURCE, &echo());
    let mut trials = trials(&["b", "spin", "sleep", "c"]);
    trials[1].setup = Arc::new(TrialSetup { explain: true, ..text_setup() });

    let outcomes = worker.run(&test, &baseline, &trials).unwrap();

    assert_eq!(summary(&outcomes), ["Normal v", "TimedOut =", "TimedOut =", "Normal v"]);
    let frames = &outcomes[1].explanation.as_ref().unwrap().cause.as_ref().unwrap().frames;
    assert_eq!(frames.iter().map(|frame| &frame.method).collect::<Vec<_>>(), ["echo", "testIt"]);
}

#[test]
fn a_brief_row_is_stopped_by_what_it_allocates_and_another_is_not() {
    let copies =
        "for (int n = Probe.at(1, 0, \"a\").length(); n > 1 && n < 2000; n++) new String(new char[50_000]);";
    let (_project, mut worker, test, baseline) = start(SOURCE, &format!("{copies} {}", echo()));
    let mut trials = trials(&["b", "many", "many"]);
    trials[..2].iter_mut().for_each(|trial| {
        trial.setup = Arc::new(proze_engine::model::trial::TrialSetup { is_brief: true, ..text_setup() })
    });

    let outcomes = worker.run(&test, &baseline, &trials).unwrap();

    assert_eq!(summary(&outcomes), ["Normal v", "TimedOut -", "Normal v"]);
}

#[test]
fn a_thread_that_the_frameworks_timeout_abandons_does_not_slow_later_trials() {
    let spinners = "Thread.getAllStackTraces().values().stream()
        .filter(stack -> stack.length > 0 && stack[0].getMethodName().equals(\"echo\")).count()";
    let body = format!("{} Subject.check(\"\", {spinners} == 0, 0);", echo());
    let (_project, mut worker, test, baseline) =
        start(&SOURCE.replace("Test ", "Test(timeout = 450) "), &body);

    let outcomes = worker.run(&test, &baseline, &trials(&["spin", "b"])).unwrap();

    assert!(matches!(outcomes[0].end, End::Failed | End::TimedOut), "{outcomes:?}");
    assert_eq!(summary(&outcomes[1..]), ["Normal v"]);
}

#[test]
fn the_canary_finds_poisoning_rows_and_gives_up_on_a_run_of_them() {
    let (_project, mut worker, test, baseline) = start(SOURCE, &echo());
    let mut rows = vec!["b"; 300];
    rows[200] = "poison";
    let trials = [trials(&rows), trials(&["poison"; 50])].concat();

    let outcomes = worker.run(&test, &baseline, &trials).unwrap();

    let mut expected = [vec!["Normal v"; 300], vec!["Flaky -"; 50]].concat();
    expected[200] = "Flaky -";
    assert_eq!(summary(&outcomes), expected);
}

#[test]
fn a_crash_without_warning_is_charged_to_its_row() {
    let crash = "if (Probe.at(1, 0, \"a\").equals(\"crash\")) {
        Class<?> type = Class.forName(\"sun.misc.Unsafe\");
        java.lang.reflect.Field unsafe = type.getDeclaredField(\"theUnsafe\");
        unsafe.setAccessible(true);
        type.getMethod(\"putLong\", long.class, long.class).invoke(unsafe.get(null), 0L, 0L); }";
    let (project, mut worker, test, baseline) = start(SOURCE, &format!("{crash} {}", echo()));

    let outcomes = worker.run(&test, &baseline, &trials(&["b", "crash", "c"])).unwrap();

    assert!(matches!(outcomes[1].end, End::Crashed(_)), "{outcomes:?}");
    assert_eq!([outcomes[0].marks.to_string(), outcomes[2].marks.to_string()], ["v", "v"]);
    assert_eq!(project.module.base_dir.read_dir().unwrap().count(), 1, "no crash log beside target/");
}

#[test]
fn a_test_that_needs_a_large_heap_gets_one() {
    let (_project, mut worker, test, baseline) =
        start(SOURCE, &format!("byte[] all = new byte[520 << 20]; {}", echo()));
    assert!(baseline.large_heap);
    assert_eq!(summary(&worker.run(&test, &baseline, &trials(&["b"])).unwrap()), ["Normal v"]);
}
