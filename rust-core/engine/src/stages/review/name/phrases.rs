//! The project's own words, turned into part of a name: those of a method, of a message and of a comment.

use crate::model::names::capitalized;
use heck::{ToSnakeCase, ToUpperCamelCase};
use itertools::Itertools;

const VERBS: &str = "accept add append apply assign book calculate cancel change check clear close commit compute \
    configure convert copy create decode delete derive encode escape evict execute fill find flush format handle \
    increment insert inspect load mark merge move normalize notify open parse persist print process publish put \
    quote read record register reject release remove render replace report reset resolve rollback save schedule \
    select send set skip sort specify split start stop store strip submit trim update validate verify wrap write";
/// A message that starts with one of these names what was refused.
const FLAWS: &str = "invalid unknown unrecognized illegal unsupported duplicate ambiguous empty negative null bad \
    wrong unexpected malformed incorrect missing";
const FINITE_VERBS: &str =
    "must is are was were cannot cant can could couldnt should does doesnt has have may";
/// Without their numbers, these say nothing at the end of a message.
const PLACES: &str = "at on line column position offset";
/// A longer one is no part of a name.
const MOST_WORDS: usize = 8;

/// A method's name, where it starts with a verb.
pub struct Deed {
    verb: String,
    /// As in `NewRoute`. It may be empty.
    pub object: String,
}

impl Deed {
    pub fn of(method: &str) -> Option<Deed> {
        let end = method.find(|it: char| !it.is_lowercase()).unwrap_or(method.len());
        let (verb, object) = method.split_at(end);
        is_among(VERBS, verb).then(|| Deed { verb: capitalized(verb), object: object.to_upper_camel_case() })
    }

    /// `SpecifiesNewRoute`.
    pub fn done(&self) -> String {
        let verb = match &*self.verb {
            "Rollback" => "RollsBack".to_owned(),
            it if it.ends_with("sh") || it.ends_with("ss") => format!("{it}es"),
            it => it.strip_suffix('y').map_or(format!("{it}s"), |stem| format!("{stem}ies")),
        };
        verb + &self.object
    }

    pub fn denied(&self) -> String {
        format!("DoesNot{}{}", self.verb, self.object)
    }
}

/// What a call does that throws with this message. The `inputs` that it quotes are left out.
pub fn refusal(message: &str, inputs: &[String]) -> Option<String> {
    let head = message.split([':', ';', '!', '\n']).next()?.split(". ").next()?.replace("'t ", "t ");
    // Brackets hold values, or the ending of a plural.
    let head = head.split(['[', '(']).map(|it| it.rsplit([']', ')']).next().unwrap_or(it)).join(" ");
    let head = head.replace(" must be non-", " must not be ").replace('-', " ");
    let is_word =
        |word: &&str| word.chars().all(|it| it.is_ascii_alphabetic()) && inputs.iter().all(|it| it != word);
    let mut words = Vec::from_iter(head.split([' ', ',', '.']).filter(|it| !it.is_empty()).filter(is_word));
    while words.pop_if(|it| is_among(PLACES, it)).is_some() {}
    let (text, first) =
        (words.join(" "), words.first().filter(|_| (2..=MOST_WORDS).contains(&words.len()))?.to_lowercase());
    let ban = [" must not be ", " cannot be ", " cant be ", " may not be "]
        .iter()
        .find_map(|it| text.split_once(it));
    let name = match (ban, text.split_once(" must be ")) {
        (Some((what, state)), _) if !state.contains(' ') => {
            format!("refuses {state} {}", without_article(what))
        }
        (Some((what, state)), _) => format!("requires {} not to be {state}", without_article(what)),
        (_, Some((what, state))) => format!("requires {} to be {state}", without_article(what)),
        _ if is_among(FLAWS, &first) => format!("refuses {text}"),
        _ if words.iter().skip(1).any(|it| is_among(FINITE_VERBS, it)) => format!("reports that {text}"),
        _ if words.len() > 2 => format!("reports {text}"),
        _ => return None,
    };
    Some(name.to_upper_camel_case())
}

/// What a method's comment says that it returns, as in `TheNumberOfCharactersCopied`. That ends at its first comma.
pub fn documented_result(javadoc: &str) -> Option<String> {
    let tag = javadoc.split_once("@return")?.1.replace("{@code", "").replace("{@link", "");
    let tag = tag.replace("[]", " array");
    let text = tag.split(['@', ',', ';', '(', '<', '/']).next()?.split(". ").next()?;
    let words = Vec::from_iter(text.split(|it: char| !it.is_alphanumeric()).filter(|it| !it.is_empty()));
    let is_plain =
        words.iter().all(|it| it.is_ascii() && !is_among("if or whether true false null this", it));
    (is_plain && (2..=MOST_WORDS).contains(&words.len()) && without_article(&words.join(" ")).contains(' '))
        .then(|| format!("the {}", without_article(&words.join(" "))).to_upper_camel_case())
}

/// Whether a word of `part` is new beside the name.
pub fn adds_to(name: &str, part: &str) -> bool {
    let name = name.to_lowercase();
    part.to_snake_case().split('_').any(|word| word.len() > 2 && word != "the" && !name.contains(word))
}

fn without_article(text: &str) -> &str {
    ["The ", "the ", "A ", "a ", "An ", "an "].iter().find_map(|it| text.strip_prefix(it)).unwrap_or(text)
}

fn is_among(words: &str, word: &str) -> bool {
    words.split_whitespace().any(|it| it == word)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_message_gives_the_rule_without_the_input() {
        let name = |message| refusal(message, &["tea".to_owned()]).unwrap_or_default();
        assert_eq!(name("Unknown product tea: try again"), "RefusesUnknownProduct");
        assert_eq!(name("The width must not be negative"), "RefusesNegativeWidth");
        assert_eq!(name("From and to can't be the same: 'x'"), "RequiresFromAndToNotToBeTheSame");
        assert_eq!(name("Cart 17 is already paid."), "ReportsThatCartIsAlreadyPaid");
        assert_eq!(name("Length must be non-negative"), "RefusesNegativeLength");
        assert_eq!(name("Missing option(s) [a, b]"), "RefusesMissingOption");
        assert_eq!(name("Unexpected character on line 3"), "RefusesUnexpectedCharacter");
        assert_eq!(name("tea"), "");
    }

    #[test]
    fn a_method_gives_its_deed_and_a_comment_its_result() {
        let done = |method| Deed::of(method).map(|it| it.done()).unwrap_or_default();
        assert_eq!(
            ["specifyRoute", "flush", "cargoWasLost", "settle"].map(done),
            ["SpecifiesRoute", "Flushes", "", ""]
        );
        let comment = "/** Copies.\n * @return the number of bytes\n * copied, or -1\n * @throws E always */";
        assert_eq!(documented_result(comment).unwrap(), "TheNumberOfBytesCopied");
        assert_eq!(documented_result("/** @return true if it is full */"), None);
    }
}
