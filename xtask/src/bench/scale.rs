//! Time and memory with ten times the rows and ten times the tests, on a made-up project.

use super::subject::{Subject, number};
use anyhow::Result;
use std::fs;
use std::process::{Command, Stdio};
use std::time::Duration;
use xtask::build::Profile;
use xtask::shell::{self, checkout};

const TESTS: usize = 100;
const ROWS: usize = 1_000;
const TESTS_PER_CLASS: usize = 20;

pub fn measure() -> Result<()> {
    println!(
        "\n## Scale\n\n| Tests | Rows | Trials | Seconds | Against the first | The engine's peak memory |\n|---|---|---|---|---|---|"
    );
    let mut first = None;
    for (tests, rows) in [(TESTS, ROWS), (TESTS, 10 * ROWS), (10 * TESTS, ROWS)] {
        let subject = make(tests, rows)?;
        subject.generate(&["debug=true", "tests=NoSuchTest", "prove=false"])?;
        let memory = peak_megabytes(&subject)?.map_or("not measured".to_owned(), |peak| format!("{peak} MB"));
        let report = subject.report()?;
        let seconds = number(&report["seconds"]["total"]);
        let ratio = seconds / *first.get_or_insert(seconds);
        println!("| {tests} | {rows} | {} | {seconds:.1} | {ratio:.1} | {memory} |", report["trials"]["run"]);
    }
    Ok(())
}

fn make(tests: usize, rows: usize) -> Result<Subject> {
    let subject = Subject::empty("scale")?;
    shell::copy(&checkout().join("examples/survey/pom.xml"), &subject.path("pom.xml"))?;
    let main = "package made; public class Sums { public static int rest(int n, int by) { return n % by; } }";
    subject.write("src/main/java/made/Sums.java", main)?;
    for class in 0..tests / TESTS_PER_CLASS {
        let test = |limit| {
            format!("  @Test\n  void below{limit}() {{\n    assertTrue(Sums.rest(1, 9) < {limit});\n  }}\n")
        };
        let methods: String = (2..2 + TESTS_PER_CLASS).map(test).collect();
        let imports =
            "import static org.junit.jupiter.api.Assertions.assertTrue;\nimport org.junit.jupiter.api.Test;";
        subject.write(
            &format!("src/test/java/made/Sums{class}Test.java"),
            &format!("package made;\n{imports}\nclass Sums{class}Test {{\n{methods}}}\n"),
        )?;
    }
    let row = |n| format!("{{\"target\": \"made.Sums#rest(int,int)\", \"row\": [{n}, {}]}}\n", 1 + n % 40);
    subject.write("field-rows.jsonl", &(0..rows).map(row).collect::<String>())?;
    Ok(subject)
}

/// The command is the engine alone in its process. Only Linux tells its peak.
fn peak_megabytes(subject: &Subject) -> Result<Option<u64>> {
    let mut command = Command::new(Profile::Release.command());
    command
        .args(["generate", "--rows=all", "--tests=*", "--prove=false", "--request"])
        .arg(subject.request());
    let mut engine = command.stdout(Stdio::null()).spawn()?;
    let mut peak = None;
    while engine.try_wait()?.is_none() {
        let status = fs::read_to_string(format!("/proc/{}/status", engine.id())).unwrap_or_default();
        let kilobytes = status
            .lines()
            .find_map(|line| line.strip_prefix("VmHWM:")?.split_whitespace().next()?.parse::<u64>().ok());
        peak = peak.max(kilobytes.map(|kilobytes| kilobytes >> 10));
        std::thread::sleep(Duration::from_millis(20));
    }
    anyhow::ensure!(engine.wait()?.success(), "{command:?} failed");
    Ok(peak)
}
