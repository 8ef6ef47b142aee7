//! Newer Java, other JVM languages, and sources as people save them.

use proze_tests::{Project, installed};
use std::fs;

#[test]
fn junit_6_on_the_module_path_without_params() {
    let project = Project::copy("modern").proving();
    project.maven(&["proze:generate", "proze:apply", "test"]).succeeds().says("Running acme.MoneyProzeTest");
    let report = project.report();
    assert_eq!(report.verdicts("MoneyTest#isCredit"), ["decoupled", "falsifiably-coupled"]);
    assert!(
        report.ready()["ready/acme/MoneyProzeTest.java"].contains("Catches < turned into <= in Money.isDebt")
    );
}

#[test]
fn tests_that_are_a_module_get_ready_tests_that_need_no_further_requires() {
    let project = Project::copy("modern").proving();
    project.edit("pom.xml", "junit-jupiter-api", "junit-jupiter");
    project.write("src/main/java/module-info.java", "module acme { exports acme; }");
    project.write(
        "src/test/java/module-info.java",
        "open module acme.modern { requires acme; requires org.junit.jupiter.api; }",
    );
    let test = "src/test/java/acme/MoneyTest.java";
    project.write(
        "src/test/java/checks/MoneyTest.java",
        &project.read(test).replace("package acme;", "package checks;\n\nimport acme.Money;"),
    );
    fs::remove_file(project.dir.join(test)).unwrap();
    project
        .maven(&["proze:generate", "proze:apply", "test"])
        .succeeds()
        .says("Running checks.MoneyProzeTest");
}

#[test]
fn java_25_through_a_toolchain() {
    let home = installed::jdk_25();
    let project = Project::copy("modern").proving();
    project.write(
        "toolchains.xml",
        &format!(
            "<toolchains><toolchain><type>jdk</type><provides><version>25</version></provides>\
             <configuration><jdkHome>{}</jdkHome></configuration></toolchain></toolchains>",
            home.display()
        ),
    );
    let patterns = "switch (money) { case Money(long cents) when cents < 0 -> true; case Money _ -> false; default -> true; }";
    project.edit(
        "src/test/java/acme/MoneyTest.java",
        "money instanceof Money known && known.isDebt()",
        patterns,
    );
    // Qualified constants in a switch give the class file dynamic constants.
    let coins = "sealed interface Kind {} enum Coin implements Kind { CENT, EURO } \
                 static int worth(Kind kind) { return switch (kind) { case Coin.CENT -> 1; case Coin.EURO -> 100; }; } public boolean";
    project.edit("src/main/java/acme/Money.java", "public boolean", coins);
    project
        .maven(&["-t", "toolchains.xml", "-Ptoolchain", "proze:generate", "-Dproze.keep=ready"])
        .succeeds();
    assert!(
        project.report().ready()["ready/acme/MoneyProzeTest.java"].contains("case Money(long cents) when")
    );
}

#[test]
fn a_groovy_test_gives_rows_and_is_no_candidate() {
    let project = Project::copy("groovy").proving();
    project.maven(&["proze:generate", "-Dproze.keep=ready"]).succeeds();
    let report = project.report();
    project.meets_its_comments(&report);
    assert!(report.skip_reason("MoreWordsTest#tellsThemApart").unwrap().contains("written in Groovy"));
    assert!(report.ready()["ready/acme/WordsProzeTest.java"].contains("\"milk\""));
}

#[test]
fn a_ready_test_is_saved_as_its_original_was() {
    let project = Project::copy("cart");
    let test = "src/test/java/acme/CartTest.java";
    let text = project.read(test).replace("crème 🥐", "crème").replace("addsItem", "ajout\\u00e9");
    let text = format!("// © Acme €\n{text}").replace("    ", "\t").replace('\n', "\r\n");
    let in_windows_1252 =
        |text: &str| -> Vec<u8> { text.chars().map(|c| if c == '€' { 0x80 } else { c as u8 }).collect() };
    fs::write(project.dir.join(test), in_windows_1252(&text)).unwrap();
    project
        .maven(&[
            "proze:generate",
            "proze:apply",
            "-Dproze.keep=ready",
            "-Dproject.build.sourceEncoding=windows-1252",
        ])
        .succeeds();

    let ready = fs::read(project.dir.join("src/test/java/acme/CartProzeTest.java")).unwrap();
    assert!(ready.starts_with(&in_windows_1252("// © Acme €\r\npackage acme;\r\n")));
    assert!(ready.windows(5).any(|bytes| bytes == in_windows_1252("crème")));
    let ready = String::from_utf8_lossy(&ready);
    assert!(ready.contains("\r\n\t\tCart cart") && ready.contains("CartTest#ajout"), "{ready}");
    assert_eq!(ready.matches('\n').count(), ready.matches("\r\n").count());
    project
        .maven(&["test", "-Dproject.build.sourceEncoding=windows-1252"])
        .succeeds()
        .says("Running acme.CartProzeTest");
}
