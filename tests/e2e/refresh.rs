//! After a deliberate change, `refresh` renews what proze recorded, and nothing that a person wrote.

use proze_tests::{Project, Run};

const FILES: [&str; 4] = ["RatesTest", "RatesProzeTest", "OldProzeTest", "NextProzeTest"];

#[test]
fn renews_each_kind_of_recorded_value_and_says_which_failures_it_leaves() {
    let project = Project::copy("recorded");
    let path = |class: &str| format!("src/test/java/acme/{class}.java");
    let refresh = |settings: &[&str]| Run::of(project.with_layout("refresh").args(settings)).succeeds();
    let commit = || project.git(&["commit", "--quiet", "--all", "--message=Tests"]);
    project.git(&["init", "--quiet"]);
    project.git(&["add", "src"]);
    commit();
    let (recorded, own) = ("Rates.cents(3000));\n", "        assertEquals(990, Rates.cents(3001));\n");
    project.edit(&path("RatesProzeTest"), recorded, &format!("{recorded}{own}"));
    project.edit(&path("RatesTest"), "40 | 8\n", "40 | 8\n        80 | 16\n");
    commit();
    project.edit(&path("RatesProzeTest"), "990, Rates.cents(4000)", "1100, Rates.cents(4000)");
    project.edit("src/main/java/acme/Rates.java", "NEW = false", "NEW = true");
    project.edit(&path("NextProzeTest"), "\n", "\r\n");
    project.compile();
    let before = FILES.map(|class| project.read(&path(class)));

    refresh(&["--dryRun"])
        .says("RatesTest.java:22 chargesByWeight: 990 -> 1090")
        .says("Would renew 19 value(s)");
    assert_eq!(FILES.map(|class| project.read(&path(class))), before);
    refresh(&[])
        .says("RatesTest.java:23 chargesByWeight: 990, since a person wrote it")
        .says("taxes: 16, since a person wrote it")
        .says("getsACheckByHand: 990, since a person wrote it")
        .says("getsAValueByHand: 1100, since a person wrote it")
        .says("\"never\", since the new value is not the same")
        .says("since the new value may be a secret")
        .never_says("4d0000")
        .says("Still fails: RatesProzeTest#crashes (java.lang.ArithmeticException)")
        .says("Still fails: RatesTest#centsIsTheSameForHeavyParcels")
        .says("Renewed 19 value(s). 8 test(s) still fail");

    let renewed: [&[(&str, &str)]; 4] = [
        &[("2351, 990", "2351, 1090"), ("60 | 12", "60 | 15")],
        &[
            ("import static org.junit.jupiter.api.Assertions.assertFalse;\n", ""),
            ("import static org.junit.jupiter.api.Assertions.assertNull;\n", ""),
            (
                "assertThrows;\n",
                "assertThrows;\nimport static org.junit.jupiter.api.Assertions.assertTrue;\n",
            ),
            ("assertFalse(", "assertTrue("),
            ("assertNull(", "assertEquals(\"closed\", "),
            ("HOME", "ABROAD"),
            ("{1, 2}", "{1, 3}"),
            ("2024", "2025"),
            ("isEmpty()", "hasSize(2)"),
            (
                r#""tea"), Arguments.of("jam", "jam")"#,
                r#""tea, \"new\""), Arguments.of("jam", "jam, \"new\"")"#,
            ),
            ("'a,b'\"", "'a,b, é'\""),
            ("IllegalStateException", "Rates.Refused"),
            ("too heavy", "too heavy: 7"),
            ("\"sent\", 1", "\"sent\", 2"),
            ("990, Rates.cents(3000)", "1090, Rates.cents(3000)"),
        ],
        &[("990", "1090"), ("4L", "5L")],
        &[("990", "1090")],
    ];
    for ((class, before), changes) in FILES.iter().zip(before).zip(renewed) {
        let expected = changes.iter().fold(before, |text, (old, new)| text.replace(old, new));
        assert_eq!(project.read(&path(class)), expected);
    }
}
