//! The JDK's types that a row can hold. Its classes are not read, so what is known of them stands here.

use regex::Regex;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};
use std::sync::LazyLock;

pub const OPTIONAL: &str = "java.util.Optional";
pub const CLASS: &str = "java.lang.Class";
pub const DATE: &str = "java.util.Date";

/// Its common enums.
pub const ENUMS: [&str; 10] = [
    "java.math.RoundingMode",
    "java.time.DayOfWeek",
    "java.time.Month",
    "java.time.format.FormatStyle",
    "java.time.format.TextStyle",
    "java.time.temporal.ChronoField",
    "java.time.temporal.ChronoUnit",
    "java.util.concurrent.TimeUnit",
    "java.text.Normalizer$Form",
    "java.nio.file.StandardOpenOption",
];

/// A collection or a map.
#[derive(Debug, Eq, Hash, Ord, PartialEq, PartialOrd)]
pub struct Container {
    pub declared: &'static str,
    /// The class that proze makes for it. Each keeps an order, so that no hash decides a result.
    pub made: &'static str,
}

const fn container(declared: &'static str, made: &'static str) -> Container {
    Container { declared, made }
}

pub const ARRAY_LIST: &str = "java.util.ArrayList";
const LINKED_LIST: &str = "java.util.LinkedList";
const LINKED_SET: &str = "java.util.LinkedHashSet";
const TREE_SET: &str = "java.util.TreeSet";
pub const LINKED_MAP: &str = "java.util.LinkedHashMap";
pub const TREE_MAP: &str = "java.util.TreeMap";

pub const LIST: &str = "java.util.List";

static CONTAINERS: [Container; 19] = [
    container("java.lang.Iterable", ARRAY_LIST),
    container("java.util.Collection", ARRAY_LIST),
    container(LIST, ARRAY_LIST),
    container(ARRAY_LIST, ARRAY_LIST),
    container("java.util.Queue", LINKED_LIST),
    container("java.util.Deque", LINKED_LIST),
    container(LINKED_LIST, LINKED_LIST),
    container("java.util.Set", LINKED_SET),
    container("java.util.HashSet", LINKED_SET),
    container(LINKED_SET, LINKED_SET),
    container("java.util.SortedSet", TREE_SET),
    container("java.util.NavigableSet", TREE_SET),
    container(TREE_SET, TREE_SET),
    container("java.util.Map", LINKED_MAP),
    container("java.util.HashMap", LINKED_MAP),
    container(LINKED_MAP, LINKED_MAP),
    container("java.util.SortedMap", TREE_MAP),
    container("java.util.NavigableMap", TREE_MAP),
    container(TREE_MAP, TREE_MAP),
];

impl Container {
    pub fn named(class: &str) -> Option<&'static Container> {
        CONTAINERS.iter().find(|it| it.declared == class)
    }

    pub fn is_map(&self) -> bool {
        self.made.ends_with("Map")
    }

    pub fn is_set(&self) -> bool {
        self.made.ends_with("Set")
    }

    /// Whether what `List.of` and its kin give is of the declared type.
    pub fn takes_factories(&self) -> bool {
        matches!(
            self.declared,
            "java.lang.Iterable" | "java.util.Collection" | LIST | "java.util.Set" | "java.util.Map"
        )
    }
}

/// A value type, and how a text stands for one of its values.
#[derive(Debug, Eq, Hash, Ord, PartialEq, PartialOrd)]
pub struct Notation {
    pub class: &'static str,
    /// The static method that reads the text, or `new`.
    pub factory: &'static str,
    /// What the text looks like, with the words of [`PARTS`].
    form: &'static str,
    pub example: &'static str,
}

const fn notation(
    class: &'static str,
    factory: &'static str,
    form: &'static str,
    example: &'static str,
) -> Notation {
    Notation { class, factory, form, example }
}

const PARTS: [(&str, &str); 5] = [
    ("DATE", "YEAR-DAY"),
    ("YEAR", r"(\d{4}|[+-]\d{4,10})"),
    ("DAY", r"(0[1-9]|1[0-2])-(0[1-9]|[12]\d|3[01])"),
    ("TIME", r"([01]\d|2[0-3]):[0-5]\d(:[0-5]\d(\.\d{1,9})?)?"),
    ("OFFSET", r"(Z|[+-](0\d|1[0-8])(:[0-5]\d){1,2})"),
];

static NOTATIONS: [Notation; 21] = [
    notation("java.math.BigDecimal", "new", r"-?\d+(\.\d+)?([eE][+-]?\d{1,4})?", "12.50"),
    notation("java.math.BigInteger", "new", r"-?\d+", "12"),
    notation(
        "java.util.UUID",
        "fromString",
        "[[:xdigit:]]{8}(-[[:xdigit:]]{4}){3}-[[:xdigit:]]{12}",
        "123e4567-e89b-12d3-a456-426614174000",
    ),
    notation("java.net.URI", "create", r#"[^\s"<>\\^`{|}]*"#, "https://example.com/a"),
    notation("java.util.Locale", "forLanguageTag", "[a-z]{1,8}(-[[:alnum:]]{1,8})*", "de-CH"),
    notation("java.nio.charset.Charset", "forName", "[[:alnum:]][[:alnum:]+.:_-]*", "UTF-8"),
    // An anonymous or a generated class has no name that code could use.
    notation(CLASS, "class", r"[\pL_]\w*([.$][\pL_]\w*)*(\[\])*", "java.lang.String"),
    notation("java.time.Instant", "parse", "DATETTIMEZ", "2024-03-01T09:30:00Z"),
    notation("java.time.LocalDate", "parse", "DATE", "2024-03-01"),
    notation("java.time.LocalTime", "parse", "TIME", "09:30"),
    notation("java.time.LocalDateTime", "parse", "DATETTIME", "2024-03-01T09:30"),
    notation("java.time.OffsetTime", "parse", "TIMEOFFSET", "09:30+01:00"),
    notation("java.time.OffsetDateTime", "parse", "DATETTIMEOFFSET", "2024-03-01T09:30+01:00"),
    notation(
        "java.time.ZonedDateTime",
        "parse",
        r"DATETTIMEOFFSET(\[[\w/+:.~-]+\])?",
        "2024-03-01T09:30+01:00[Europe/Paris]",
    ),
    notation("java.time.Year", "parse", "YEAR", "2024"),
    notation("java.time.YearMonth", "parse", "YEAR-(0[1-9]|1[0-2])", "2024-03"),
    notation("java.time.MonthDay", "parse", "--DAY", "--03-01"),
    notation("java.time.Duration", "parse", r"-?P(-?\d+D)?(T(-?\d+(\.\d+)?[HMS]){1,3})?", "PT1H30M"),
    notation("java.time.Period", "parse", r"-?P(-?\d+[YMWD]){1,4}", "P1Y2M"),
    notation("java.time.ZoneId", "of", r"[\w/+:.~-]+", "Europe/Paris"),
    notation("java.time.ZoneOffset", "of", "OFFSET", "+01:00"),
];

static FORMS: LazyLock<Vec<Regex>> = LazyLock::new(|| {
    let form = |notation: &Notation| {
        PARTS.iter().fold(notation.form.to_owned(), |form, (word, part)| form.replace(word, part))
    };
    let ascii = |form: String| form.replace(r"\d", "[0-9]");
    NOTATIONS
        .iter()
        .map(|it| Regex::new(&format!("^({})$", ascii(form(it)))).expect("a valid pattern"))
        .collect()
});

impl Notation {
    pub fn named(class: &str) -> Option<&'static Notation> {
        NOTATIONS.iter().find(|it| it.class == class)
    }

    pub fn admits(&self, text: &str) -> bool {
        NOTATIONS.iter().position(|it| it == self).is_some_and(|position| FORMS[position].is_match(text))
    }

    pub fn is_number(&self) -> bool {
        self.class.starts_with("java.math.")
    }

    /// Whether other digits give another value. A name cannot be made up.
    pub fn is_counted(&self) -> bool {
        self.is_number() || self.factory == "parse"
    }
}

pub type KnownContainer = &'static Container;
pub type KnownNotation = &'static Notation;

/// The cache holds each by the name of its class.
macro_rules! stored_by {
    ($kind:ident.$name:ident) => {
        impl Serialize for $kind {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                self.$name.serialize(serializer)
            }
        }

        impl<'de> Deserialize<'de> for &'static $kind {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                $kind::named(&String::deserialize(deserializer)?).ok_or(de::Error::custom("an unknown class"))
            }
        }
    };
}

stored_by!(Container.declared);
stored_by!(Notation.class);

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_notation_admits_its_example_and_no_prose() {
        for notation in &NOTATIONS {
            assert!(notation.admits(notation.example) && !notation.admits("the 1st"), "{}", notation.class);
        }
        let admits = |class, text| Notation::named(class).unwrap().admits(text);
        assert!(!admits("java.time.LocalDate", "2024-13-01") && !admits("java.time.LocalDate", "01/02/2024"));
        assert!(
            admits(CLASS, "a.Cart$Size[]") && !admits(CLASS, "a.Cart$1") && !admits(CLASS, "a.Cart$$Proxy")
        );
    }
}
