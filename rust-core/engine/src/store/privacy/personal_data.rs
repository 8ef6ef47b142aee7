//! Finds personal data, checking what a pattern cannot: word boundaries and check digits.
//! The agent's `PersonalData` does the same.

use regex::Regex;
use serde::Serialize;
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

impl PersonalData {
    /// Only its check digits tell where it starts and ends among other groups of digits.
    pub fn has_check_digits(self) -> bool {
        matches!(self, PersonalData::Iban | PersonalData::Card)
    }

    /// Those with check digits may overlap.
    pub fn find(self, regex: &Regex, text: &str) -> Vec<Range<usize>> {
        let (mut found, mut from) = (Vec::new(), 0);
        while let Some(candidate) = regex.find_at(text, from) {
            from = if self.has_check_digits() { candidate.start() + 1 } else { candidate.end() };
            found.extend(self.confirmed(text, candidate.range()));
        }
        found
    }

    /// A match may have run on into the next word, so it is cut back word by word.
    fn confirmed(self, text: &str, span: Range<usize>) -> Option<Range<usize>> {
        let at = |index: usize| text.as_bytes().get(index).copied().unwrap_or(b' ');
        let is_word_at = |index: usize| at(index).is_ascii_alphanumeric();
        if self == PersonalData::Email {
            return Some(span);
        } else if is_word_at(span.start.wrapping_sub(1)) {
            return None;
        }
        // In a list of small numbers, some stretch would always pass.
        let has_small_groups =
            self == PersonalData::Card && !(1..4).all(|next| is_word_at(span.start + next));
        let is_in_list =
            |end: usize| at(span.start.wrapping_sub(2)).is_ascii_digit() || at(end + 1).is_ascii_digit();
        let is_end = |end: &usize| {
            let may_cut = *end == span.end || at(*end) == b' ' || self.has_check_digits();
            may_cut && is_word_at(end - 1) && !is_word_at(*end) && !(has_small_groups && is_in_list(*end))
        };
        let ends = (span.start + 1..=span.end).rev().filter(is_end);
        ends.map(|end| span.start..end).find(|span| self.is_valid(&text[span.clone()]))
    }

    fn is_valid(self, piece: &str) -> bool {
        let bare = letters_and_digits(piece);
        match self {
            PersonalData::Email | PersonalData::Ipv6 => true,
            PersonalData::Iban => {
                bare.len() >= 15 && bare.matches(char::is_numeric).count() >= 9 && iban_remainder(&bare) == 1
            }
            PersonalData::Card => {
                let is_fraction = piece.len() == bare.len() + 1 && piece.contains(['.', ',']);
                let is_issued =
                    (13..=19).contains(&bare.len()) && !["20", "21", "28", "29"].contains(&&bare[..2]);
                is_issued && !is_fraction && luhn_remainder(&bare) == 0
            }
            PersonalData::Phone => bare.len() >= 8,
            PersonalData::Ipv4 => {
                let parts: Option<Vec<u8>> = piece.split('.').map(|part| part.parse::<u8>().ok()).collect();
                // "Any address", loopback and masks name nobody.
                parts.is_some_and(|parts| parts.len() == 4 && ![0, 127, 255].contains(&parts[0]))
            }
        }
    }
}

pub fn letters_and_digits(text: &str) -> String {
    text.chars().filter(char::is_ascii_alphanumeric).collect()
}

pub fn luhn_remainder(number: &str) -> u32 {
    let digits = number.chars().rev().filter_map(|c| c.to_digit(10)).enumerate();
    digits.map(|(place, digit)| if place % 2 == 1 { digit * 2 % 10 + digit / 5 } else { digit }).sum::<u32>()
        % 10
}

pub fn iban_remainder(iban: &str) -> u32 {
    let digits = iban[4..].chars().chain(iban[..4].chars()).filter_map(|c| c.to_digit(36));
    digits.fold(0, |rest, digit| (rest * if digit > 9 { 100 } else { 10 } + digit) % 97)
}
