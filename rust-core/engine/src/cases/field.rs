//! Rows from production for methods that no test calls, with objects in them.

use super::calls::{OTHER_TEST, assert_holds, missed, snippet};

/// No search finds a code with the right checksum.
const VOUCHERS: &str = r#"class Voucher {
        private final String code;
        private final int cents;
        private String note;
        Voucher(String code, int cents) { this.code = code.toUpperCase(java.util.Locale.ROOT); this.cents = cents; }
        void setNote(String note) { this.note = note; }
        String code() { return code; }
        int cents() { return cents; }
    }
    class Till {
        static int redeem(Voucher voucher, String clerk) {
            return voucher.code().matches("(QX[0-9]){3}") ? voucher.cents() + 50 : voucher.cents();
        }
    }"#;

#[test]
fn an_object_from_production_becomes_a_test_with_only_what_its_catch_needs() {
    let row = r#"[{"code": "QX1QX7QX4", "cents": 86420, "note": "private words"}, "Henrietta"]"#;
    let (text, report) = snippet(&format!("{OTHER_TEST}\n{VOUCHERS}")).field_rows("redeem", row).proven();
    assert_eq!(missed(&report), [""; 0], "{text}");
    assert_holds(&text, &["QX1QX7QX4", "new Voucher("]);
    assert!(
        ["86420", "private words", "Henrietta", "FromClerk"].iter().all(|it| !text.contains(it)),
        "{text}"
    );
}
