//! The bytes of a source file, to text and back.

use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Charset {
    /// Kept apart because the web's tables, which `encoding_rs` follows, read it as Windows-1252.
    Latin1,
    Other(&'static Encoding),
}

impl Charset {
    /// Reads `bytes` in the build's encoding. A byte-order mark wins. Where the build names none,
    /// what is not UTF-8 is read as Windows-1252, in which every byte survives a round trip.
    pub fn decode(bytes: &[u8], declared: Option<&str>) -> (String, Charset) {
        let (charset, bytes) = match Encoding::for_bom(bytes) {
            Some((encoding, length)) => (Charset::Other(encoding), &bytes[length..]),
            None => {
                let guess = if str::from_utf8(bytes).is_ok() { UTF_8 } else { WINDOWS_1252 };
                (declared.and_then(Charset::named).unwrap_or(Charset::Other(guess)), bytes)
            }
        };
        let text = match charset {
            Charset::Latin1 => encoding_rs::mem::decode_latin1(bytes),
            Charset::Other(encoding) => encoding.decode_without_bom_handling(bytes).0,
        };
        (text.into_owned(), charset)
    }

    /// Takes Java's names, some of which the web's tables lack.
    pub fn named(name: &str) -> Option<Charset> {
        let plain = name.to_ascii_lowercase().replace(['-', '_'], "");
        match plain.as_str() {
            "iso88591" | "latin1" | "88591" => Some(Charset::Latin1),
            "ms874" => Some(Charset::Other(encoding_rs::WINDOWS_874)),
            "ms936" => Some(Charset::Other(encoding_rs::GBK)),
            "ms949" => Some(Charset::Other(encoding_rs::EUC_KR)),
            "ms950" => Some(Charset::Other(encoding_rs::BIG5)),
            _ => Encoding::for_label(name.as_bytes()).map(Charset::Other),
        }
    }

    pub fn is_utf8(self) -> bool {
        self == Charset::Other(UTF_8)
    }

    /// Nothing if it lacks a letter of the text.
    pub fn encode_exactly(self, text: &str) -> Option<Vec<u8>> {
        let has_all = match self {
            Charset::Latin1 => encoding_rs::mem::is_str_latin1(text),
            Charset::Other(encoding) => !encoding.encode(text).2,
        };
        has_all.then(|| self.encode(text))
    }

    /// Writes no byte-order mark, which javac would refuse.
    pub fn encode(self, text: &str) -> Vec<u8> {
        match self {
            Charset::Latin1 => text.chars().map(|c| u8::try_from(c).unwrap_or(b'?')).collect(),
            Charset::Other(encoding) if encoding == encoding_rs::UTF_16LE => {
                text.encode_utf16().flat_map(u16::to_le_bytes).collect()
            }
            Charset::Other(encoding) if encoding == encoding_rs::UTF_16BE => {
                text.encode_utf16().flat_map(u16::to_be_bytes).collect()
            }
            Charset::Other(encoding) => encoding.encode(text).0.into_owned(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_code_page_of_windows_is_known_as_java_names_it() {
        let encoded = |text, name| Charset::named(name).unwrap().encode(text);
        assert_eq!(encoded("é", "Cp1252"), b"\xe9");
        assert_eq!(encoded("日", "MS932"), b"\x93\xfa");
        assert_eq!(encoded("日", "MS936"), b"\xc8\xd5");
        assert_eq!(encoded("한", "MS949"), b"\xc7\xd1");
    }

    #[test]
    fn each_encoding_gives_the_same_text_and_its_own_bytes_back() {
        let cases: [(&[u8], Option<&str>); 5] = [
            ("café".as_bytes(), None),
            ("café".as_bytes(), Some("UTF-8")),
            (b"caf\xe9", Some("ISO-8859-1")),
            (b"caf\xe9", Some("Cp1252")),
            (b"caf\xe9", None),
        ];
        for (bytes, declared) in cases {
            let (text, charset) = Charset::decode(bytes, declared);
            assert_eq!(text, "café");
            assert_eq!(charset.encode(&text), bytes);
        }
    }

    #[test]
    fn latin1_and_windows_1252_differ_where_javac_says_so() {
        assert_eq!(Charset::decode(b"\x80", Some("ISO-8859-1")).0, "\u{80}");
        assert_eq!(Charset::decode(b"\x80", Some("windows-1252")).0, "€");
    }

    #[test]
    fn a_byte_order_mark_is_not_text() {
        assert_eq!(Charset::decode(b"\xef\xbb\xbfclass", Some("ISO-8859-1")).0, "class");
    }
}
