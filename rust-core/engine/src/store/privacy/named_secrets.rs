//! The patterns for a secret's name beside a value, made from the one list of such names.
//!
//! They know no file format. A name counts unless it is a word in a sentence: so it counts where something is
//! assigned to it, where what follows looks made up, and where it stands by itself as code does.

/// Beside the names of parameters: a header, a cookie of PHP, and SQL's `IDENTIFIED BY`.
const IN_TEXT: [&str; 3] = ["cookie", "sessid", "identifiedby"];
/// These mostly mean something else, so they need more to count.
const DOUBTFUL: [&str; 8] = ["token", "pass", "pw", "sig", "auth", "session", "sid", "basic"];

/// A shorter name must start a word, or `spin` would hold `pin`.
const GLUED_LEFT: usize = 5;
/// A shorter name must end a word, or `secretary` would hold `secret`.
const GLUED_RIGHT: usize = 8;

/// A query spells a blank as `+`.
const BLANK: &str = r"[ \t\r\n+]";
const QUOTE: &str = "[\"'`]";
const IDENTIFIER: &str = "[A-Za-z0-9_.-]";
/// What closes a name, as in `password2`, `"password"` and `user[password]`.
const CLOSING: &str = "[0-9_*\"'`\\[\\])}]*";
/// Anything but an empty pair of quotes.
const VALUE: &str = "[ \\t\\r\\n+\"'`}]*[^ \\t\\r\\n+\"'`}]";
/// Between two words. It leaves out what starts an escape, since `password%20now` is prose.
const GAP: &str = r"[^A-Za-z0-9%\\&]+";
/// What no word of prose holds.
const MADE_UP: &str =
    "(?:[A-Za-z][0-9]|[0-9][A-Za-z]|[0-9]{3}|[a-z][A-Z]|[a-z][@#$^*_!][A-Za-z]|[A-Za-z]{16})";
/// The one word that ends a line. With `ed` at its end it makes a sentence, as in `Password required`.
const LAST_WORD: &str = r"[A-Za-z]*(?:[^Ee \t\r\n+][A-Za-z]|[Ee][A-CE-Za-ce-z])[ \t+]*(?:[\r\n]|\z)";

pub fn inline_secret(words: &[String]) -> String {
    let (secret, doubtful) = (NamePatterns::of_secrets(words), NamePatterns::of(DOUBTFUL.into_iter()));
    let (anywhere, alone) = (secret.anywhere(), secret.alone("{0,60}"));
    let after_any_name = [
        // password = x, "password": "x", password -> x
        format!("{CLOSING}{BLANK}*(?:[:=|]|->|<-){VALUE}"),
        // <password>x, password(x), and the cells of a table
        format!("[0-9]*(?:[>(\\t\\x00]{VALUE}|[,;][^ \\t\\r\\n+\"'`%\\\\&])"),
        // password for ann = x, password is "x"
        format!("{CLOSING}(?:{BLANK}+[A-Za-z]+){{0,3}}(?:{BLANK}*=|(?:{BLANK}+[.-])?{BLANK}+{QUOTE}){VALUE}"),
        // password for ann: x
        format!("(?:{BLANK}+[A-Za-z]+){{1,3}}{BLANK}*:{BLANK}*{LAST_WORD}"),
        // name: password, type: text, value: x
        format!("[^A-Za-z][\\s\\S]{{0,80}}(?i:values?)[\"' ]*[:=>(]{VALUE}"),
        // password for ann is hunter2
        format!("[0-9]*(?:{GAP}[A-Za-z]+){{0,3}}(?:{GAP}|{BLANK}[%\\\\&]+)[A-Za-z0-9]*{MADE_UP}"),
        // password_hash = x. A short value is rather a setting, as in password_length = 12
        format!("(?:[A-Z][a-z]|[_.\\[-][A-Za-z0-9]){}", longer_name()),
    ];
    let after_doubtful_name = [
        format!("(?:{CLOSING}{BLANK}*=|{QUOTE}{BLANK}*:|>){VALUE}"),
        format!("{GAP}(?:[A-Za-z0-9]{{4,}}{MADE_UP}|[A-Za-z0-9]{{0,3}}{MADE_UP}[A-Za-z0-9]{{4}})"),
    ];
    let forms = [
        format!("{anywhere}(?:{})", after_any_name.join("|")),
        format!("{}[A-Za-z]{}", secret.long, longer_name()),
        format!("{}(?:{})", doubtful.anywhere(), after_doubtful_name.join("|")),
        // password x, and a netrc file's login ann password x
        format!("(?:\\A|\\n|(?i:login|user){BLANK}+[^ ]+ ){BLANK}*{}{BLANK}+{LAST_WORD}", secret.long),
        // X-Token: x
        format!("[_.;?&-](?i:token|pass|pw|sig){CLOSING}{BLANK}*:{VALUE}"),
        // --password x, DB_PASSWORD x, <password kind="plain">x
        format!("(?:(?:\\A|[^A-Za-z0-9])-|[A-Za-z0-9]_|[A-Za-z]\\.|<){alone}{BLANK}+[^ \\t\\r\\n+-]"),
        // "password", "x" and <key>password</key><string>x, or a name on a line of its own
        format!(
            "(?:\\A|[\"'`>\\n,;|]) *{alone} *(?:(?:{QUOTE} *[,;>/\\r\\n]|[\\r\\n])[^A-Za-z0-9]*[A-Za-z0-9]|\
             </[^>]*>(?:{BLANK}*<[^>]*>){{0,4}}{BLANK}*[^ \\t\\r\\n+<])"
        ),
        // value="x" name="password", hunter2 is my password
        format!(
            "(?:(?i:value)[\"' ]*[:=>][\\s\\S]{{1,80}}[\"'`:=>] *|\
             {MADE_UP}[^ ]{{0,40}} +(?i:is|as) +(?:[A-Za-z]+ +){{0,2}}){alone}(?:[^A-Za-z]|\\z)"
        ),
        r"(?:\A|: )Basic [A-Za-z0-9+/]{14}|(?i:bearer)[ +]+[A-Za-z0-9._~+/-]{16}".to_owned(),
    ];
    // Nothing tells where the value ends. So all the rest must stand in the project's files for it to be public.
    format!(r"(?:{})[\s\S]*", forms.join("|"))
}

/// A whole text that names a secret, such as `db.password`, `--pin` or `Password:`.
pub fn label(words: &[String]) -> String {
    let alone = NamePatterns::of_secrets(words).alone("*");
    format!(r"\A[^A-Za-z0-9]*(?:{alone}|{IDENTIFIER}*[_.-](?i:token|pass|pw))[^A-Za-z0-9]*\z")
}

/// The rest of a name that goes on past the secret's word, and its value.
fn longer_name() -> String {
    format!("{IDENTIFIER}{{0,40}}{CLOSING}{BLANK}*[:=>][ \\t\\r\\n+\"'`]*[^ \\t\\r\\n\"'`<&,;]{{6}}")
}

/// Each matches some of the names, in any case, singular or plural.
struct NamePatterns {
    /// With what tells that a word starts, where that is needed.
    after_something: String,
    /// Those that must start a word.
    short: String,
    /// Those that need not end one.
    long: String,
}

impl NamePatterns {
    fn of_secrets(words: &[String]) -> NamePatterns {
        NamePatterns::of(words.iter().map(String::as_str).chain(IN_TEXT))
    }

    fn of<'a>(words: impl Iterator<Item = &'a str>) -> NamePatterns {
        let (glued, short): (Vec<_>, Vec<_>) =
            words.filter(|it| !it.is_empty()).partition(|it| it.len() >= GLUED_LEFT);
        // The list has no separators, so one may stand anywhere: `api_key`, `api key`, `pass-word`.
        let spelled = |word: &&str| Vec::from_iter(word.chars().map(String::from)).join("[ +_.-]*");
        let any_of = |names: Vec<String>| format!("(?iu:{})", names.join("|"));
        let long = glued.iter().filter(|word| word.len() >= GLUED_RIGHT).map(spelled).collect();
        let capitals = Vec::from_iter(
            short.iter().flat_map(|it| [heck::AsTitleCase(it).to_string(), it.to_uppercase()]),
        );
        let (glued, short) =
            (any_of(glued.iter().map(spelled).collect()), format!("(?iu:{})", short.join("|")));
        NamePatterns {
            after_something: format!("(?:{glued}|[^A-Za-z]{short}|[a-z](?:{}))", capitals.join("|")),
            short,
            long: any_of(long),
        }
    }

    fn anywhere(&self) -> String {
        format!(r"(?:{}|\A{})[sS]?", self.after_something, self.short)
    }

    /// A whole identifier that ends in a name. `times` says how many characters may come before that.
    fn alone(&self, times: &str) -> String {
        format!("(?:{}|{IDENTIFIER}{times}{})[sS]?", self.short, self.after_something)
    }
}
