//! Swaps personal data for made-up data of the same kind. The agent's `StandIns` does the same.

use super::rules::{Action, Rule};
use serde::Serialize;
use std::collections::BTreeSet;
use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
pub enum PersonalData {
    Email,
    Iban,
    Card,
    Ipv4,
    Ipv6,
    Phone,
}

/// Gives `None` when nothing changed. The first rule to claim a stretch of text has it.
pub fn replace(
    units: &[u16],
    rules: &[Rule],
    is_private: impl Fn(&str) -> bool,
    used: &mut BTreeSet<&'static str>,
) -> Option<Vec<u16>> {
    let text = String::from_utf16_lossy(units);
    let mut claims: Vec<(Range<usize>, Option<String>)> = Vec::new();
    for rule in rules {
        let Action::Replace(kind) = rule.action else { continue };
        for found in rule.regex().find_iter(&text) {
            let Some(span) = confirmed(kind, &text, found.range()) else { continue };
            if claims.iter().all(|(claimed, _)| claimed.end <= span.start || span.end <= claimed.start) {
                let piece = &text[span.clone()];
                let stand_in = is_private(piece).then(|| stand_in(kind, piece));
                used.extend(stand_in.as_ref().map(|_| rule.name));
                claims.push((span, stand_in));
            }
        }
    }
    claims.sort_by_key(|(span, _)| std::cmp::Reverse(span.start));
    // The lossy text has as many UTF-16 units as the original, so its lone surrogates survive.
    let unit_at = |byte: usize| text[..byte].encode_utf16().count();
    let mut replaced = None;
    for (span, stand_in) in claims.into_iter().filter_map(|(span, stand_in)| Some((span, stand_in?))) {
        let units = replaced.get_or_insert_with(|| units.to_vec());
        units.splice(unit_at(span.start)..unit_at(span.end), stand_in.encode_utf16());
    }
    replaced
}

/// Checks what a pattern cannot. A match may have run on into the next word, so it is cut back at spaces.
fn confirmed(kind: PersonalData, text: &str, mut span: Range<usize>) -> Option<Range<usize>> {
    let is_word_at = |index: usize| text.as_bytes().get(index).is_some_and(u8::is_ascii_alphanumeric);
    if kind == PersonalData::Email {
        return Some(span);
    }
    if span.start > 0 && is_word_at(span.start - 1) {
        return None;
    }
    while is_word_at(span.end) || !is_valid(kind, &text[span.clone()]) {
        span.end = span.start + text[span.clone()].rfind(' ')?;
    }
    Some(span)
}

fn is_valid(kind: PersonalData, piece: &str) -> bool {
    let length = piece.bytes().filter(u8::is_ascii_alphanumeric).count();
    match kind {
        PersonalData::Email | PersonalData::Ipv6 => true,
        PersonalData::Iban => length >= 15 && iban_remainder(piece) == 1,
        PersonalData::Card => length >= 13 && luhn_remainder(piece) == 0,
        PersonalData::Phone => length >= 8,
        PersonalData::Ipv4 => {
            let parts: Option<Vec<u8>> = piece.split('.').map(|part| part.parse().ok()).collect();
            // "Any address", loopback and masks name nobody.
            parts.is_some_and(|parts| parts.len() == 4 && ![0, 127, 255].contains(&parts[0]))
        }
    }
}

fn stand_in(kind: PersonalData, piece: &str) -> String {
    let mut dice = Dice::of(piece);
    match kind {
        PersonalData::Email => {
            let (at, sign) = piece.find('@').map_or((piece.rfind("%40").unwrap_or(0), "%40"), |at| (at, "@"));
            format!("{}{sign}example.com", dice.scramble(&piece[..at], 0))
        }
        PersonalData::Iban => {
            let account = dice.scramble(&piece[4..], 0);
            let check = 98 - iban_remainder(&format!("{}00{account}", &piece[..2]));
            format!("{}{check:02}{account}", &piece[..2])
        }
        PersonalData::Card => {
            let body = dice.scramble(&piece[..piece.len() - 1], 2);
            format!("{body}{}", (10 - luhn_remainder(&format!("{body}0"))) % 10)
        }
        PersonalData::Ipv4 => {
            let network = ["192.0.2", "198.51.100", "203.0.113"][dice.roll(3) as usize];
            format!("{network}.{}", 1 + dice.roll(254))
        }
        PersonalData::Ipv6 => format!("2001:db8::{:x}", 1 + dice.roll(0xffff)),
        PersonalData::Phone => dice.scramble(piece, 2),
    }
}

fn luhn_remainder(number: &str) -> u32 {
    let digits = number.chars().rev().filter_map(|c| c.to_digit(10)).enumerate();
    digits.map(|(place, digit)| if place % 2 == 1 { digit * 2 % 10 + digit / 5 } else { digit }).sum::<u32>()
        % 10
}

fn iban_remainder(iban: &str) -> u32 {
    let digits = iban[4..].chars().chain(iban[..4].chars()).filter_map(|c| c.to_digit(36));
    digits.fold(0, |rest, digit| (rest * if digit > 9 { 100 } else { 10 } + digit) % 97)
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

    /// Swaps letters for letters and digits for digits, but for the first `kept_digits` digits.
    fn scramble(&mut self, text: &str, mut kept_digits: usize) -> String {
        let mut pick = |first: u8, sides| char::from(first + self.roll(sides) as u8);
        let swap = |c: char| match c {
            '0'..='9' if kept_digits > 0 => {
                kept_digits -= 1;
                c
            }
            '0'..='9' => pick(b'0', 10),
            'A'..='Z' => pick(b'A', 26),
            'a'..='z' | '\u{80}'.. => pick(b'a', 26),
            _ => c,
        };
        text.chars().map(swap).collect()
    }
}
