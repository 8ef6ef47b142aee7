//! Rows that break the project's constraints.

use super::calls::{assert_holds, untested};

#[test]
fn a_script_keeps_to_the_constraints_of_what_it_fills() {
    let (text, report) = untested(
        r#"class Line {
            @jakarta.validation.constraints.Min(5) private int count;
            void setCount(int count) { this.count = count; }
            int cents() { return count > 2 ? 250 * count : 0; }
        }"#,
    );
    assert_holds(&text, &["setCount(5)", "1250"]);
    let left = Vec::from_iter(report.survivors.iter().filter(|it| !it.trivial).map(|it| &*it.change));
    assert_eq!(left, ["> turned into >="], "only an invalid count is on the boundary: {text}");
}
