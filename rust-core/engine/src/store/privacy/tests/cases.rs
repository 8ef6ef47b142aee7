/// Text and the rule that drops it. Some are joined here so that secret scanners leave them alone.
pub const SECRETS: &[(&str, &str)] = &[
    (concat!("-----BEGIN RSA PRIV", "ATE KEY-----\nMIIEow"), "private-key"),
    ("x eyJhbGciOiJub25lIn0.eyJzdWIiOiIxIn0.c2ln", "jwt"),
    (concat!("AKIA", "ABCDEFGHIJKLMNOP"), "cloud-key"),
    (concat!("ghp", "_0123456789abcdefghij0123456789abcdef"), "cloud-key"),
    ("postgres://ann:hunter2@db/shop", "url-password"),
    ("jdbc:mysql://db/shop?user=ann&Password=hunter2", "inline-secret"),
    (r#"{"api_key": "abc123"}"#, "inline-secret"),
    ("Bearer 0123456789abcdefghij", "inline-secret"),
    (concat!("AIza", "0123456789abcdefghij0123456789abcde"), "cloud-key"),
    (concat!("Account", "Key=0123456789abcdefghij"), "cloud-key"),
    (concat!("glpat", "-0123456789abcdefghij"), "cloud-key"),
    (concat!("xoxb", "-0123456789"), "cloud-key"),
    (concat!("sk_live", "_0123456789abcdef"), "cloud-key"),
    ("jdbc:oracle:thin:ann/hunter2@db", "url-password"),
    ("<password>hunter2</password>", "inline-secret"),
    ("/download?sig=abc123", "inline-secret"),
    (concat!("Authorization: Basic ", "YW5uOmh1bnRlcjI="), "inline-secret"),
];

/// Text, and the same text with the stand-ins that the agent's `StandIns` gives.
pub const PERSONAL: &[(&str, &str)] = &[
    ("To: Ann.Lee7@shop.co.uk!", "To: Csx.Cog2@example.com!"),
    ("😀 jürgen@müller.de", "😀 jkphfn@example.com"),
    ("?to=ann%40shop.org", "?to=elk%40example.com"),
    ("+49 (30) 1234-5678", "+49 (62) 1185-0002"),
    ("(415) 555-2671 or 415-555-2672", "(417) 458-0654 or 417-208-7237"),
    ("4111 1111 1111 1111 12/30", "4144 5104 3096 6777 12/30"),
    ("378282246310005", "372672891615383"),
    ("3782 822463 10005", "3726 728916 15383"),
    ("5555-5555-5555-4444", "5500-2137-9054-8708"),
    ("DE89370400440532013000", "DE11813706761132992705"),
    ("GB82 WEST 1234 5698 7654 32", "GB91 LMXY 0617 0645 2159 78"),
    ("030 1234567", "034 0771047"),
    ("01 23 45 67 89", "01 53 95 23 68"),
    ("10.1.2.3:8080", "203.0.113.147:8080"),
    ("192.168.0.255,172.16.254.1", "192.0.2.134,203.0.113.39"),
    ("[2a02:8108:0:1::2f]", "[2001:db8::2547]"),
    ("fe80:0:0:0:1:2:3:4", "2001:db8::705c"),
    // The shortest of their kinds.
    ("4222222222222", "4207591266991"),
    ("NO9386011117947", "NO0686823570076"),
    ("+12345678", "+12315407"),
    // The pattern runs on into the next word.
    ("paid to BE68 5390 0754 7034 EUR", "paid to BE94 7437 7338 0432 EUR"),
    ("call +44 20 7946 0958 2nd", "call +44 08 1977 2723 2nd"),
    // Two rules match the same stretch, or a later rule matches earlier text.
    ("415-555-2672@example.org", "072-742-7766@example.com"),
    ("10.1.2.3 a@example.org", "203.0.113.147 d@example.com"),
];

pub const HARMLESS: &[&str] = &[
    "",
    "password",
    "Enter your password:",
    "Basic understanding",
    "Bearer of news",
    "-----BEGIN PUBLIC KEY-----",
    "https://shop.test:8080/a@b",
    "2020-01-01T12:00:00+01:00",
    "D:20200101120000",
    "1700000000000",
    "550e8400-e29b-41d4-a716-446655440000",
    "List::add",
    "00:1a:2b:3c:4d:5e",
    // Wrong check digits.
    "4111111111111112",
    "DE88370400440532013000",
    // Right check digits, but too short.
    "4111 1111 1117 1112",
    "BE87 5390 0754",
    "+1234567 8th",
    // Parts of longer words.
    "x4111111111111111",
    "order x4111111111111111",
    "4111111111111111x",
    "v10.1.2.3",
    // No host's address.
    "0.0.0.0",
    "127.0.0.1",
    "255.255.255.0",
    "300.1.2.3",
    "1.2.3.4.5",
    "1.2.840.113549.1",
];
