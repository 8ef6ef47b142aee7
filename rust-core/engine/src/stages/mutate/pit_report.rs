//! Streams PIT's `mutations.xml`, which may be larger than the memory.

use crate::model::mutant::{Fate, MutantId};
use encoding_rs_io::DecodeReaderBytesBuilder;
use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};
use std::io::{BufRead, BufReader, Read};

/// For one `mutation`, with the names of all the tests that cover it.
const MOST_MEBIBYTES: u64 = 64;

pub struct ReportedMutant {
    /// With its first instruction alone.
    pub id: MutantId,
    /// Nothing if PIT did not finish it.
    pub fate: Option<Fate>,
    pub line: usize,
}

/// The error says why the text is not such a report.
pub fn read(xml: impl Read, mut take: impl FnMut(ReportedMutant)) -> Result<(), String> {
    let text =
        DecodeReaderBytesBuilder::new().encoding(Some(encoding_rs::UTF_8)).bom_override(true).build(xml);
    let mut reader = Reader::from_reader(BufReader::new(text).take(MOST_MEBIBYTES << 20));
    reader.config_mut().expand_empty_elements = true;
    let (mut buffer, mut depth) = (Vec::new(), 0);
    let result = loop {
        buffer.clear();
        match reader.read_event_into(&mut buffer) {
            Ok(Event::Start(tag)) if depth == 0 && tag.name().as_ref() != "mutations" => {
                break Err("it does not start with <mutations>".to_owned());
            }
            Ok(Event::Start(tag)) if depth == 1 && tag.name().as_ref() == "mutation" => {
                match mutation(&tag, &mut reader) {
                    Ok(mutant) => take(mutant),
                    Err(why) => break Err(why),
                }
                reader.get_mut().set_limit(MOST_MEBIBYTES << 20);
            }
            Ok(Event::Start(_)) => depth += 1,
            Ok(Event::End(_)) if depth == 1 => break Ok(()),
            Ok(Event::End(_)) => depth -= 1,
            Ok(Event::Eof) => break Err("it ends before </mutations>".to_owned()),
            Ok(_) => {}
            Err(error) => break Err(error.to_string()),
        }
    };
    result.map_err(|why| match reader.get_ref().limit() {
        0 => format!("it goes on for the limit of {MOST_MEBIBYTES} MiB without a whole mutation"),
        _ => why,
    })
}

/// Reads on to the end of the element that `start` opens.
fn mutation(start: &BytesStart, reader: &mut Reader<impl BufRead>) -> Result<ReportedMutant, String> {
    let attribute = |name| start.try_get_attribute(name).ok().flatten().map(|it| it.value.into_owned());
    let (mut id, mut line) = (MutantId::default(), None);
    let (mut buffer, mut text) = (Vec::new(), String::new());
    loop {
        buffer.clear();
        match reader.read_event_into(&mut buffer).map_err(|error| error.to_string())? {
            Event::Start(_) => text.clear(),
            Event::Text(part) => text += &part,
            Event::CData(part) => text += &part,
            Event::GeneralRef(name) => {
                text += &quick_xml::escape::unescape(&format!("&{};", &*name))
                    .map_err(|error| error.to_string())?;
            }
            Event::End(tag) => match (tag.name().as_ref(), text.trim()) {
                ("mutation", _) => break,
                ("mutatedClass", text) => id.class = text.into(),
                ("mutatedMethod", text) => id.method = text.into(),
                ("methodDescription", text) => id.descriptor = text.into(),
                ("mutator", text) => id.mutator = text.into(),
                ("index", text) => id.indexes.extend(text.parse::<usize>().ok()),
                ("lineNumber", text) => line = text.parse().ok(),
                _ => {}
            },
            Event::Eof => return Err("it ends inside a mutation".to_owned()),
            _ => {}
        }
    }
    let is_whole = [&id.class, &id.method, &id.descriptor, &id.mutator].iter().all(|part| !part.is_empty());
    let (Some(status), Some(line), true) = (attribute("status"), line, is_whole && !id.indexes.is_empty())
    else {
        return Err("a mutation lacks a part".to_owned());
    };
    let fate = match status.as_str() {
        "SURVIVED" => Some(Fate::Survived),
        "NO_COVERAGE" => Some(Fate::Unreached),
        _ => attribute("detected").is_some_and(|it| it == "true").then_some(Fate::Detected),
    };
    Ok(ReportedMutant { id: first_of(&id), fate, line })
}

/// PIT's versions differ in which copies of a `finally` they list, so only the first instruction counts.
pub fn first_of(id: &MutantId) -> MutantId {
    MutantId { indexes: id.indexes.iter().copied().min().into_iter().collect(), ..id.clone() }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::io;

    const MUTATION: &str = "<mutation detected='false' status='SURVIVED'><mutatedClass>a.B</mutatedClass>\
        <mutatedMethod>&lt;init&gt;</mutatedMethod><methodDescription>(I)V</methodDescription>\
        <lineNumber> 7 </lineNumber><mutator><![CDATA[m]]></mutator><killingTest/>\
        <indexes><index>9</index><index>5</index></indexes></mutation>";

    #[test]
    fn a_mutant_is_read_in_utf_8_and_in_utf_16() {
        let xml =
            format!("\u{feff}<?xml version='1.0'?>\n<mutations partial='true'>\n{MUTATION}\n</mutations>");
        for bytes in [xml.clone().into_bytes(), xml.encode_utf16().flat_map(u16::to_le_bytes).collect()] {
            let mut found = Vec::new();
            read(&bytes[..], |it| found.push((it.id.method, it.id.mutator, it.id.indexes, it.line, it.fate)))
                .unwrap();
            assert_eq!(found, [("<init>".into(), "m".into(), vec![5], 7, Some(Fate::Survived))]);
        }
    }

    /// The input has no end, so a reader that took it whole would never answer.
    #[test]
    fn a_mutant_is_handed_over_as_it_is_read_and_endless_text_is_refused_by_the_limit() {
        let (start, mut count) = (format!("<mutations>{MUTATION}"), 0);
        let why = read(start.as_bytes().chain(io::repeat(b'x')), |_| count += 1).unwrap_err();
        assert!(count == 1 && why.contains("limit of 64 MiB"), "{count} {why}");
        let why = read(b"<html>".chain(io::repeat(b'x')), drop).unwrap_err();
        assert_eq!(why, "it does not start with <mutations>");
    }

    #[test]
    fn a_report_that_is_cut_short_or_lacks_a_part_is_refused() {
        let refusal = |xml: String| read(xml.as_bytes(), drop).unwrap_err();
        assert_eq!(refusal(format!("<mutations>{MUTATION}")), "it ends before </mutations>");
        let classless = MUTATION.replace("mutatedClass", "other");
        assert_eq!(refusal(format!("<mutations>{classless}</mutations>")), "a mutation lacks a part");
    }
}
