//! A test that makes random values gives other rows on each run, and every one would cost new trials.
//! So a test class that has not changed keeps the rows that it gave last time.

use super::scan::CaptureRecord;
use std::collections::HashSet;

/// A target, and the top-level test class that called it.
type Caller = (String, String);

struct RowLine<'a> {
    text: &'a str,
    /// Nothing for a header or a note.
    row: Option<(Caller, &'a str)>,
}

/// The lines of `now`, with the rows of `before` wherever an unchanged class did not repeat itself.
pub fn with_earlier_rows(now: &str, before: &str, is_unchanged: impl Fn(&str) -> bool) -> String {
    let (now, before) = (lines_of(now), lines_of(before));
    let (mut gone, mut new) = (only_in(&before, &now), only_in(&now, &before));
    let callers = |lines: &[(&Caller, &str)]| lines.iter().map(|(caller, _)| (*caller).clone()).collect();
    let (losing, gaining): (HashSet<Caller>, HashSet<Caller>) = (callers(&gone), callers(&new));
    let is_random =
        |caller: &Caller| losing.contains(caller) && gaining.contains(caller) && is_unchanged(&caller.1);
    gone.retain(|(caller, _)| is_random(caller));
    new.retain(|(caller, _)| is_random(caller));

    let replaced: HashSet<&str> = new.into_iter().map(|(_, text)| text).collect();
    let kept = now.iter().map(|line| line.text).filter(|text| !replaced.contains(text));
    kept.chain(gone.into_iter().map(|(_, text)| text)).flat_map(|text| [text, "\n"]).collect()
}

fn lines_of(capture: &str) -> Vec<RowLine<'_>> {
    let row_in = |text| {
        let record: CaptureRecord = serde_json::from_str(text).ok()?;
        let class = record.at.split(['#', '$']).next()?.to_owned();
        Some(((record.target.into_owned(), class), record.row?.get()))
    };
    capture.lines().filter(|text| !text.is_empty()).map(|text| RowLine { text, row: row_in(text) }).collect()
}

/// The caller and text of each line whose row no line of `others` has for that target.
fn only_in<'a>(lines: &'a [RowLine], others: &[RowLine]) -> Vec<(&'a Caller, &'a str)> {
    let known: HashSet<(&str, &str)> =
        others.iter().flat_map(|line| &line.row).map(|((target, _), row)| (target.as_str(), *row)).collect();
    let unknown = |line: &'a RowLine| {
        let (caller, row) = line.row.as_ref()?;
        (!known.contains(&(caller.0.as_str(), *row))).then_some((caller, line.text))
    };
    lines.iter().filter_map(unknown).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn capture(rows: &[(&str, &str, u32)]) -> String {
        let line = |(class, target, row): &(&str, &str, u32)| {
            format!("{{\"target\":\"{target}\",\"row\":[{row}],\"at\":\"{class}#test\"}}\n")
        };
        "{\"proze\":\"capture\",\"format\":1}\n".to_owned() + &rows.iter().map(line).collect::<String>()
    }

    #[test]
    fn only_random_rows_of_unchanged_classes_are_exchanged() {
        let before = capture(&[("Same", "f", 1), ("Same", "f", 20), ("Edited", "f", 3), ("Edited", "f", 4)]);
        let fixed = [("Same", "f", 1), ("Edited", "f", 5), ("Same", "f", 4), ("Same", "newTarget", 6)];
        let now = capture(&[&fixed[..], &[("Same", "f", 21)]].concat());
        let expected = capture(&[&fixed[..], &[("Same", "f", 20)]].concat());
        assert_eq!(with_earlier_rows(&now, &before, |class| class == "Same"), expected);
    }
}
