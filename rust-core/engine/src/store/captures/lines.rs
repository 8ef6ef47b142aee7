//! The text of a file however it was saved: line by line, or whole.

use super::{LINE_LIMIT, WHOLE_LIMIT};
use crate::model::reason::CaptureFault;
use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;
use flate2::bufread::MultiGzDecoder;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::Path;

const BUFFER_BYTES: usize = 64 << 10;

/// A few letters fit many encodings. This country's is Windows-1252, which then wins unless the text speaks against it.
const LIKELIEST_COUNTRY: &[u8] = b"fr";

pub struct CaptureLines {
    reader: Box<dyn BufRead>,
    line: Vec<u8>,
    after_carriage_return: bool,
}

pub struct Line<'a> {
    /// With `\n` for its line break. Only the start of a line that is too long.
    pub bytes: &'a [u8],
}

impl<'a> Line<'a> {
    pub fn is_too_long(&self) -> bool {
        self.bytes.strip_suffix(b"\n").unwrap_or(self.bytes).len() > LINE_LIMIT
    }

    pub fn text(&self) -> Result<&'a str, CaptureFault> {
        str::from_utf8(self.bytes).map_err(|error| match error.error_len() {
            Some(_) => CaptureFault::NotUtf8,
            None => CaptureFault::TornLine,
        })
    }
}

pub struct WholeText {
    /// With `\n` for each line break.
    pub text: String,
    pub assumed_encoding: Option<&'static str>,
}

/// All of a file that a person wrote. Spreadsheets on Windows still save in the encoding of their country.
pub fn whole_text(path: &Path) -> Result<WholeText, CaptureFault> {
    let mut bytes = Vec::new();
    CaptureLines::open(path)
        .and_then(|lines| lines.reader.take(WHOLE_LIMIT as u64 + 1).read_to_end(&mut bytes))
        .map_err(|error| CaptureFault::UnreadableFile(error.to_string()))?;
    if bytes.contains(&0) {
        return Err(CaptureFault::ForeignFile);
    } else if bytes.len() > WHOLE_LIMIT {
        return Err(CaptureFault::TooLarge(WHOLE_LIMIT >> 20));
    }
    let sample = &bytes[..bytes.len().min(Encoding::ascii_valid_up_to(&bytes) + BUFFER_BYTES)];
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(sample, sample.len() == bytes.len());
    let (text, encoding, is_damaged) =
        detector.guess(Some(LIKELIEST_COUNTRY), Utf8Detection::Allow).decode(&bytes);
    if is_damaged {
        return Err(CaptureFault::NotUtf8);
    }
    Ok(WholeText {
        text: text.trim_end_matches('\u{1a}').replace("\r\n", "\n").replace('\r', "\n"),
        assumed_encoding: (encoding != UTF_8).then(|| encoding.name()),
    })
}

impl CaptureLines {
    /// The content tells gzip and UTF-16, since names do not survive being copied about.
    pub fn open(path: &Path) -> io::Result<CaptureLines> {
        let mut reader: Box<dyn BufRead> =
            Box::new(BufReader::with_capacity(BUFFER_BYTES, File::open(path)?));
        if reader.fill_buf()?.starts_with(&[0x1f, 0x8b]) {
            reader = Box::new(BufReader::with_capacity(BUFFER_BYTES, MultiGzDecoder::new(reader)));
        }
        let encoding = match reader.fill_buf()? {
            [0xff, 0xfe, ..] | [1..=0x7f, 0, ..] => Some(UTF_16LE),
            [0xfe, 0xff, ..] | [0, 1..=0x7f, ..] => Some(UTF_16BE),
            _ => None,
        };
        if encoding.is_some() {
            reader =
                Box::new(BufReader::new(DecodeReaderBytesBuilder::new().encoding(encoding).build(reader)));
        }
        Ok(CaptureLines { reader, line: Vec::new(), after_carriage_return: false })
    }

    /// A line ends at LF, CRLF or CR.
    pub fn next(&mut self) -> io::Result<Option<Line<'_>>> {
        self.line.clear();
        let mut has_line_break = false;
        while !has_line_break && self.line.len() <= LINE_LIMIT {
            let buffer = self.reader.fill_buf()?;
            if buffer.is_empty() {
                break;
            }
            if std::mem::take(&mut self.after_carriage_return) && buffer[0] == b'\n' {
                self.reader.consume(1);
                continue;
            }
            let line_break = memchr::memchr2(b'\n', b'\r', buffer);
            let end = line_break.unwrap_or(buffer.len());
            self.line.extend_from_slice(&buffer[..end]);
            self.after_carriage_return = buffer.get(end) == Some(&b'\r');
            has_line_break = line_break.is_some();
            self.reader.consume(end + usize::from(has_line_break));
        }
        self.line.extend(has_line_break.then_some(b'\n'));
        // Files that were joined end to end each bring their byte-order mark.
        let bytes = self.line.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&self.line);
        Ok((!self.line.is_empty()).then_some(Line { bytes }))
    }
}
