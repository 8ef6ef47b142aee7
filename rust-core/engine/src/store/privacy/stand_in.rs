//! Swaps personal data for made-up data of the same kind. The agent's `StandIns` does the same.

use super::personal_data::{PersonalData, iban_remainder, letters_and_digits, luhn_remainder};
use super::reading::Reading;
use super::rules::{Rule, Treatment};
use regex::Regex;
use std::collections::BTreeSet;
use std::ops::Range;
use std::sync::LazyLock;

const DOMAIN: &str = "example.com";
const NETWORKS: [&str; 3] = ["192.0.2.", "198.51.100.", "203.0.113."];
const NETWORK_6: &str = "2001:db8::";

/// Gives `None` when nothing changed. `stays` is asked with a piece's kind, its plain reading and its spelling.
///
/// The first rule to claim a stretch of text has it. Check digits may fit by chance, so what has them also
/// takes whatever an overlapping claim has left.
pub fn replace(
    units: &[u16],
    rules: &[Rule],
    stays: impl Fn(PersonalData, &str, &str) -> bool,
    used: &mut BTreeSet<&'static str>,
) -> Option<Vec<u16>> {
    let text = String::from_utf16_lossy(units);
    let (mut claimed, mut edits) = (vec![false; text.len()], Vec::new());
    for reading in Reading::both(&text) {
        for rule in rules {
            let Treatment::Replace(kind) = rule.action else { continue };
            for span in kind.find(rule.regex(), &reading.text) {
                let (piece, spelled) = (&reading.text[span.clone()], reading.in_original(span.clone()));
                let is_free = |span: &Range<usize>| !claimed[span.clone()].contains(&true);
                if !is_free(&spelled) && !kind.has_check_digits() {
                    continue;
                } else if claimed[spelled.clone()].contains(&false)
                    && !stays(kind, piece, &text[spelled.clone()])
                {
                    used.insert(rule.name);
                    let changes = changes(&reading, span, &stand_in(kind, piece));
                    edits.extend(changes.into_iter().filter(|(span, _)| is_free(span)));
                }
                claimed[spelled].fill(true);
            }
        }
    }
    edits.sort_by_key(|(span, _)| span.start);
    // The lossy text has as many UTF-16 units as the original, so its lone surrogates survive.
    let (mut rest, mut end, mut replaced) = (units.iter(), 0, Vec::new());
    for (span, new) in &edits {
        replaced.extend(rest.by_ref().take(text[end..span.start].encode_utf16().count()));
        rest.by_ref().take(text[span.clone()].encode_utf16().count()).for_each(drop);
        replaced.extend(new.encode_utf16());
        end = span.end;
    }
    (!edits.is_empty()).then(|| replaced.into_iter().chain(rest.copied()).collect())
}

/// Character by character, so that separators keep their escapes. The last one takes what is left over.
fn changes(reading: &Reading, span: Range<usize>, stand_in: &str) -> Vec<(Range<usize>, String)> {
    let mut new = stand_in.chars();
    let change = |(at, old): (usize, char)| {
        let own = span.start + at..span.start + at + old.len_utf8();
        let new: String = new.by_ref().take(if own.end == span.end { usize::MAX } else { 1 }).collect();
        (new != reading.text[own.clone()]).then(|| (reading.in_original(own), new))
    };
    reading.text[span.clone()].char_indices().filter_map(change).collect()
}

fn stand_in(kind: PersonalData, piece: &str) -> String {
    let (mut dice, bare) = (Dice::of(piece), letters_and_digits(piece));
    let made_up = match kind {
        PersonalData::Email => {
            let domain = piece.rfind([' ', '@']).map_or(0, |at| at + 1);
            return dice.scramble(&piece[..domain]) + DOMAIN;
        }
        PersonalData::Ipv4 => return format!("{}{}", NETWORKS[dice.roll(3) as usize], 1 + dice.roll(254)),
        PersonalData::Ipv6 => return format!("{NETWORK_6}{:x}", 1 + dice.roll(0xffff)),
        PersonalData::Iban => {
            let (country, account) = (&bare[..2], dice.scramble(random_part(kind, &bare)));
            format!("{country}{:02}{account}", 98 - iban_remainder(&format!("{country}00{account}")))
        }
        PersonalData::Card => {
            let body = format!("{}{}", &bare[..2], dice.scramble(random_part(kind, &bare)));
            format!("{body}{}", (10 - luhn_remainder(&format!("{body}0"))) % 10)
        }
        PersonalData::Phone => format!("{}{}", &bare[..2], dice.scramble(random_part(kind, &bare))),
    };
    let mut made_up = made_up.chars();
    piece
        .chars()
        .map(|old| old.is_ascii_alphanumeric().then(|| made_up.next()).flatten().unwrap_or(old))
        .collect()
}

/// For a value that only its name marks as personal. A date stays one, within the same five years.
pub fn for_any(text: &str) -> String {
    static DATE: LazyLock<Regex> =
        LazyLock::new(|| Regex::new("^([0-9]{4})-[0-9]{2}-[0-9]{2}").expect("a valid pattern"));
    let mut dice = Dice::of(text);
    match DATE.captures(text).and_then(|it| it[1].parse::<u32>().ok()) {
        Some(year) => {
            let (year, month, day) = (year - year % 5 + dice.roll(5), 1 + dice.roll(12), 1 + dice.roll(28));
            DATE.replace(text, format!("{year:04}-{month:02}-{day:02}")).into_owned()
        }
        None => dice.scramble(text),
    }
}

/// With as many digits, and a first one that keeps it in the range of its type.
pub fn for_number(number: i64) -> i64 {
    let digits = number.unsigned_abs().to_string();
    let made_up = format!("1{}", Dice::of(&digits).scramble(&digits[1..]));
    made_up.parse::<i64>().unwrap_or_default() * number.signum()
}

/// Of a number's letters and digits, those that a stand-in makes up.
fn random_part(kind: PersonalData, bare: &str) -> &str {
    match kind {
        PersonalData::Iban => &bare[4..],
        PersonalData::Card => &bare[2..bare.len() - 1],
        _ => &bare[2..],
    }
}

/// A row may have stand-ins beside data that an older agent overlooked.
pub fn is_stand_in(kind: PersonalData, piece: &str) -> bool {
    match kind {
        PersonalData::Email => piece.rsplit([' ', '@']).next() == Some(DOMAIN),
        PersonalData::Ipv4 => NETWORKS.iter().any(|network| piece.starts_with(network)),
        PersonalData::Ipv6 => piece.starts_with(NETWORK_6),
        PersonalData::Iban | PersonalData::Card | PersonalData::Phone => {
            let bare = letters_and_digits(piece);
            let part = random_part(kind, &bare);
            (0..=0xffff)
                .map(Dice)
                .any(|mut dice| part.chars().all(|character| dice.swap(character) == character))
        }
    }
}

struct Dice(u32);

impl Dice {
    /// Only 16 bits of the original decide its stand-in, so trying every phone number does not reveal it.
    fn of(piece: &str) -> Dice {
        let letters = piece.bytes().filter(u8::is_ascii_alphanumeric).map(|byte| byte.to_ascii_lowercase());
        let hash =
            letters.fold(0x811c_9dc5_u32, |hash, byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193));
        Dice((hash ^ (hash >> 16)) & 0xffff)
    }

    fn roll(&mut self, sides: u32) -> u32 {
        self.0 = self.0.wrapping_mul(1_103_515_245).wrapping_add(12_345);
        (self.0 >> 16) % sides
    }

    /// A letter for a letter, and a digit for a digit.
    fn swap(&mut self, character: char) -> char {
        let mut pick = |first: u8, sides| char::from(first + self.roll(sides) as u8);
        match character {
            '0'..='9' => pick(b'0', 10),
            'A'..='Z' => pick(b'A', 26),
            'a'..='z' | '\u{80}'.. => pick(b'a', 26),
            _ => character,
        }
    }

    fn scramble(&mut self, text: &str) -> String {
        text.chars().map(|character| self.swap(character)).collect()
    }
}
