//! Controllers of Spring, under each of its clients.

use proze_tests::Project;

#[test]
fn a_controller_is_tested_through_the_client_of_its_own_tests() {
    let project = Project::copy("service").proving();
    project.maven(&["proze:generate"]).succeeds();
    let report = project.report();
    let written = String::from_iter(report.ready().values().flat_map(|text| text.split_whitespace()));
    for part in [
        r#"mvc.perform(get("/shelves/{item}","tea").param("wanted","#,
        r#".content("{\"count\":4}")).hasStatusOk().bodyJson().extractingPath("$.cents").isEqualTo(1000);"#,
        r#".exchange().expectStatus().isOk().expectBody().jsonPath("$.percent").isEqualTo(7);"#,
        // Nothing would take back what a request to the whole application has stored.
        "newNotes().add()",
    ] {
        assert!(written.contains(part), "{part} is not in {written}");
    }
    assert!(!written.contains("@SpringBootTest"), "{written}");
    assert_eq!(report.json["mutants"]["untried"], 0);
    assert_eq!(report.list("survivors").iter().find(|it| it["trivial"] == false), None);

    project.maven(&["proze:apply"]).succeeds();
    project.edit("src/main/java/acme/Shelves.java", "409 : 204", "400 : 206");
    project.edit("src/main/java/acme/Orders.java", "250", "300");
    project.edit("src/main/java/acme/Rates.java", "+ bonus", "+ 2 * bonus");
    let run = project.maven(&["proze:refresh"]).succeeds();
    run.says("1000 -> 1200")
        .never_says("Left alone")
        .never_says("Still fails: ShelvesProze")
        .never_says("Still fails: RatesProze");
}

#[test]
fn the_target_list_has_no_method_that_would_tell_what_an_objects_field_hides() {
    let project = Project::copy("cart");
    let customer = "package acme;
        public class Customer {
            private String lastName;
            public Customer(String lastName) { this.lastName = lastName; }
            public static int greet(Customer customer) { return customer.lastName.length(); }
            public static int route(String city) { return city.length(); }
            public static int weigh(String item) { return item.length(); }
        }";
    project.write("src/main/java/acme/Customer.java", customer);
    project.maven(&["proze:targets"]).succeeds();
    let list = project.read("target/proze/targets.json");
    let listed = ["greet", "weigh", "route", "<init>"].map(|it| list.contains(&format!("Customer#{it}(")));
    assert_eq!(listed, [true, true, false, false], "{list}");
}
