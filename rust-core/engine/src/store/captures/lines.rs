//! Streams the lines of a file as UTF-8, however it was saved.

use super::LINE_LIMIT;
use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;
use flate2::bufread::MultiGzDecoder;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::Path;

const BUFFER_BYTES: usize = 64 << 10;

const LARGEST_WHOLE: u64 = 64 << 20;

pub struct CaptureLines {
    reader: Box<dyn BufRead>,
    line: Vec<u8>,
    after_carriage_return: bool,
}

pub struct Line<'a> {
    /// Longer than [`LINE_LIMIT`] when the line is, and then only its start.
    pub bytes: &'a [u8],
    pub has_line_break: bool,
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

    /// All of a file that a person wrote, with `\n` for each line break. Nothing if it is too large for that, or no text.
    pub fn whole_text(path: &Path) -> Option<String> {
        let mut bytes = Vec::new();
        CaptureLines::open(path).ok()?.reader.take(LARGEST_WHOLE + 1).read_to_end(&mut bytes).ok()?;
        // Spreadsheets on Windows still save in that.
        let text = std::str::from_utf8(&bytes).map_or_else(|_| WINDOWS_1252.decode(&bytes).0, Into::into);
        let is_text = bytes.len() as u64 <= LARGEST_WHOLE && !bytes.contains(&0);
        is_text.then(|| {
            text.trim_start_matches('\u{feff}')
                .trim_end_matches('\u{1a}')
                .replace("\r\n", "\n")
                .replace('\r', "\n")
        })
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
        Ok((has_line_break || !self.line.is_empty()).then_some(Line { bytes: &self.line, has_line_break }))
    }
}
