/// Spellings of the text that a reader would take for the same. `changes_words` also varies case, quotes and blanks.
pub fn respelled(
    text: &'static str,
    changes_words: bool,
) -> impl proptest::strategy::Strategy<Value = String> {
    use proptest::prelude::*;
    let choices = || prop::collection::vec(any::<u8>(), 8..24);
    // Look-alikes come from a person, and escapes from the programs that the text then passes.
    let layers = ((3..6_u8, choices()), prop::collection::vec((0..3_u8, choices()), 0..4));
    (0..4_u8, 0..3_u8, layers).prop_map(move |(case, blanks, (looks, escapes))| {
        let mut text = match case {
            1 if changes_words => text.to_uppercase(),
            2 if changes_words => text.to_lowercase(),
            3 if changes_words => text.replace('"', "'"),
            _ => text.to_owned(),
        };
        if changes_words && blanks > 0 {
            let blank = ["  ", " \u{a0}"][usize::from(blanks) - 1];
            text = text.replace(' ', blank).replace('=', &format!("{blank}={blank}"));
        }
        [looks].iter().chain(&escapes).fold(text, |text, (layer, choices)| {
            let spell = |(letter, choice): (char, &u8)| spelling(letter, *layer, *choice);
            text.chars().zip(choices.iter().cycle()).map(spell).collect()
        })
    })
}

/// An escape of one kind, or a look-alike. Letters and digits mostly stay as they are.
fn spelling(letter: char, layer: u8, choice: u8) -> String {
    let code = u32::from(letter);
    match (layer, letter) {
        _ if code > 0xffff || letter.is_alphanumeric() && choice > 30 => letter.to_string(),
        (0, _) => letter.to_string().bytes().map(|byte| format!("%{byte:02X}")).collect(),
        (1, '\n') => r"\n".to_owned(),
        (1, '"' | '\\' | '/') => format!("\\{letter}"),
        (1, _) => format!("\\u{code:04x}"),
        (2, '&') => "&amp;".to_owned(),
        (2, '<') => "&lt;".to_owned(),
        (2, '"') => "&quot;".to_owned(),
        (2, _) if choice.is_multiple_of(2) => format!("&#{code};"),
        (2, _) => format!("&#x{code:X};"),
        (3, ' ') => ["\u{a0}", "\u{2009}", "\u{3000}"][usize::from(choice % 3)].to_owned(),
        (3, '-') => "\u{2013}".to_owned(),
        (3, '!'..='~') => char::from_u32(code + 0xfee0).unwrap().to_string(),
        (4, _) if choice.is_multiple_of(3) => format!("{letter}\u{200b}"),
        _ => letter.to_string(),
    }
}
