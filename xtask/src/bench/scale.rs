//! Time and memory with ten times the rows, the tests or the mutants, on made-up projects.

use super::cost::Cost;
use super::subject::{Subject, number};
use anyhow::Result;
use std::process::Command;
use xtask::build::Profile;
use xtask::shell::{self, checkout};

const TESTS: usize = 100;
const ROWS: usize = 1_000;
const TESTS_PER_CLASS: usize = 20;
const MAIN_CLASSES: usize = 10;
const METHODS_PER_CLASS: usize = 4;

pub fn measure() -> Result<()> {
    println!(
        "\n## Scale\n\n| Tests | Rows | Trials | Seconds | Against the first | The engine's peak memory |\n|---|---|---|---|---|---|"
    );
    let mut first = None;
    for (tests, rows) in [(TESTS, ROWS), (TESTS, 10 * ROWS), (10 * TESTS, ROWS)] {
        let subject = make(tests, rows)?;
        let memory = run_alone(&subject, &["--rows=all", "--prove=false"])?.memory();
        let report = subject.report()?;
        let seconds = number(&report["seconds"]["total"]);
        let ratio = seconds / *first.get_or_insert(seconds);
        println!("| {tests} | {rows} | {} | {seconds:.1} | {ratio:.1} | {memory} |", report["trials"]["run"]);
    }
    Ok(())
}

pub fn measure_mutants() -> Result<()> {
    println!(
        "\n| Mutants | Survivors | Caught | Seconds | Against the first | The engine's peak memory |\n|---|---|---|---|---|---|"
    );
    let mut first = None;
    for classes in [MAIN_CLASSES, 10 * MAIN_CLASSES] {
        let subject = make_faulty(classes)?;
        let cost = run_alone(&subject, &["--prove=true"])?;
        let counts = &subject.report()?["mutants"];
        let (seconds, ratio) = (cost.seconds, cost.seconds / *first.get_or_insert(cost.seconds));
        let [total, survived, caught] = ["total", "survived", "caught"].map(|count| &counts[count]);
        println!("| {total} | {survived} | {caught} | {seconds:.1} | {ratio:.1} | {} |", cost.memory());
    }
    Ok(())
}

/// Each method has a boundary that its test misses.
fn make_faulty(classes: usize) -> Result<Subject> {
    let subject = Subject::empty("mutants")?;
    shell::copy(&checkout().join("examples/survey/pom.xml"), &subject.path("pom.xml"))?;
    // That POM names the file.
    subject.write("field-rows.jsonl", "")?;
    for class in 0..classes {
        let (mut methods, mut tests) = (String::new(), String::new());
        for limit in (1..=METHODS_PER_CLASS).map(|method| 100 * method + class) {
            let call = format!("Fees{class}.above{limit}");
            methods += &format!(
                "  static int above{limit}(int n) {{\n    return n > {limit} ? n * 2 : n + 1;\n  }}\n"
            );
            tests += &format!(
                "  @Test\n  void charges{limit}() {{\n    assertEquals(4, {call}(3));\n    assertEquals(1800, {call}(900));\n  }}\n"
            );
        }
        subject.write(
            &format!("src/main/java/made/Fees{class}.java"),
            &format!("package made;\nclass Fees{class} {{\n{methods}}}\n"),
        )?;
        write_test(&subject, &format!("Fees{class}Test"), &tests)?;
    }
    Ok(subject)
}

fn write_test(subject: &Subject, class: &str, methods: &str) -> Result<()> {
    let imports = "import static org.junit.jupiter.api.Assertions.*;\nimport org.junit.jupiter.api.Test;";
    subject.write(
        &format!("src/test/java/made/{class}.java"),
        &format!("package made;\n{imports}\nclass {class} {{\n{methods}}}\n"),
    )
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
        write_test(&subject, &format!("Sums{class}Test"), &methods)?;
    }
    let row = |n| format!("{{\"target\": \"made.Sums#rest(int,int)\", \"row\": [{n}, {}]}}\n", 1 + n % 40);
    subject.write("field-rows.jsonl", &(0..rows).map(row).collect::<String>())?;
    Ok(subject)
}

/// The command is the engine alone in its process.
fn run_alone(subject: &Subject, settings: &[&str]) -> Result<Cost> {
    subject.describe()?;
    let mut command = Command::new(Profile::Release.command());
    subject
        .time(command.args(["generate", "--tests=*"]).args(settings).arg("--request").arg(subject.request()))
}
