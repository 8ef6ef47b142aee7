//! What the names of a target mark as secret.

use super::*;

#[test]
fn names_mark_the_parameters_that_hold_secrets() {
    let cases: &[(&str, &[usize])] = &[
        ("a.Db#open(String user, String password)", &[1]),
        ("a.Db#open(CharSequence newPasswordText, int port, String sessionId)", &[0, 2]),
        // However the words are joined.
        ("a.Db#open(String API_KEY, String apiKey, String apikey, String userPIN)", &[0, 1, 2, 3]),
        ("a.Db#open(String password2, String old_pwd, String DBPassword, String aPIN)", &[0, 1, 2, 3]),
        ("a.Db#open(String credentials, String api_2_key)", &[0, 1]),
        // Only whole words count.
        ("a.Book#setAuthor(String secretary)", &[]),
        ("a.Shop#ping(String shipping, String SPIN, String PINS_X, String s)", &[2]),
        // A method's name marks all its text. A class's name does so for its constructors.
        ("a.Db#setAPIKey(String value)", &[0]),
        ("a.Db#checkSecretOf(String arg0, int arg1, String arg2)", &[0, 2]),
        ("a.Credentials#<init>(String value)", &[0]),
        ("a.Credentials#describe(String value)", &[]),
        ("a.secret.Note#<init>(String value)", &[]),
        // A plain key is no mark, and a plain token is one only near security.
        ("a.Map#get(String key)", &[]),
        ("a.Parser#handle(String token, String authToken)", &[1]),
        ("a.auth.Parser#handle(String token)", &[]),
        ("a.AuthFilter#check(String path, String token)", &[1]),
        ("a.Gate#login(String tokens)", &[0]),
        // A number is secret only if it is whole and the name ends in the mark.
        ("a.Card#unlock(short pin, int cvv, Long otp, int tries)", &[0, 1, 2]),
        ("a.Card#unlock(boolean pin, byte cvv, char otp, double secret, a.Kind password)", &[]),
        ("a.Card#setPin(int value)", &[0]),
        ("a.Board#setPin(int row, int column)", &[]),
        ("a.Policy#setPasswordLength(int length)", &[]),
        ("a.Policy#require(int passwordLength)", &[]),
    ];
    for (signature, marked) in cases {
        assert_eq!(BUILT_IN.secret_parameters(&target(signature)), *marked, "{signature}");
    }
}

#[test]
fn a_row_is_dropped_when_a_marked_parameter_holds_something() {
    let unlock = target("a.Safe#unlock(String owner, String password, Integer pin, int tries)");
    for (password, pin, expected) in [
        (Value::text("x"), Value::Null, Screened::Dropped("secret-name")),
        (Value::Null, Value::Int(0), Screened::Dropped("secret-name")),
        (Value::Null, Value::Null, Screened::Kept),
        (Value::text(""), Value::Null, Screened::Kept),
    ] {
        let row = vec![Value::text("ann"), password, pin, Value::Int(3)];
        assert_eq!(BUILT_IN.screen(&unlock, &row, Origin::Field), expected, "{row:?}");
    }
}
