//! Everything that was changed or left out without being an error.

use std::collections::BTreeMap;
use std::fmt;

use hosttext::Report;

use crate::error::Escaped;

/// Something that a [`Summary`] counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Event {
    /// A record has data in bytes that no field in use covers.
    UnreadData,
    /// A record matched no condition, though the first definition has one.
    Unmatched,
    /// A record ended before its last field.
    ShortRecord,
    /// Low-values were dropped from the edge of text, as padding.
    LowValuePadding,
    /// A number, date or time had no value.
    Blank,
    /// A text cell was given a leading `'`.
    FormulaGuarded,
    /// A long hexadecimal float has more digits than Arrow's `Float64`.
    FloatRounded,
    /// A row of CSV above the header was skipped.
    TitleRow,
    /// A row of CSV that is empty or repeats the header was skipped.
    EmptyRow,
    /// A value in a column or key that names no field was skipped.
    UnknownValue,
    /// A UTF-16 field ends in EBCDIC blanks, so it probably holds something else.
    EbcdicInUtf16,
}

impl Event {
    const ALL: [Self; 11] = [
        Self::UnreadData,
        Self::Unmatched,
        Self::ShortRecord,
        Self::LowValuePadding,
        Self::Blank,
        Self::FormulaGuarded,
        Self::FloatRounded,
        Self::TitleRow,
        Self::EmptyRow,
        Self::UnknownValue,
        Self::EbcdicInUtf16,
    ];

    /// What is counted, and what became of it.
    fn wording(self) -> (&'static str, &'static str) {
        match self {
            Self::UnreadData => {
                ("record", "held data outside the fields in use, which was left out")
            }
            Self::Unmatched => ("record", "matched no condition and took the first definition"),
            Self::ShortRecord => ("record", "ended before the last field"),
            Self::LowValuePadding => ("text value", "lost low-values that served as padding"),
            Self::Blank => ("number or date field", "had no value"),
            Self::FormulaGuarded => ("text cell", "got a leading ' against being run as a formula"),
            Self::FloatRounded => ("floating-point value", "had to be rounded to 53 bits"),
            Self::TitleRow => ("row", "above the header had to be skipped"),
            Self::EmptyRow => {
                ("row", "had no values or repeated the header, and had to be skipped")
            }
            Self::UnknownValue => ("value", "had no field and had to be skipped"),
            Self::EbcdicInUtf16 => {
                ("UTF-16 value", "ended in EBCDIC blanks (40 40), and may not be UTF-16 at all")
            }
        }
    }
}

/// Counts of what was changed or left out. It displays as a line for each, without [`text`](Self::text).
#[derive(Clone, Debug, Default)]
pub struct Summary {
    counts: [u64; Event::ALL.len()],
    /// By offset in the record and name.
    pub(crate) filler: BTreeMap<(usize, String), u64>,
    pub(crate) text: Report,
}

impl Summary {
    /// How often something happened.
    pub fn count(&self, event: Event) -> u64 {
        self.counts[event as usize]
    }

    /// Each FILLER that was left out though it held data, with the number of such records.
    pub fn filler_with_data(&self) -> impl Iterator<Item = (&str, u64)> {
        self.filler.iter().map(|((_, name), &records)| (name.as_str(), records))
    }

    /// The characters that were approximated, replaced or skipped.
    pub fn text(&self) -> &Report {
        &self.text
    }

    /// Adds the counts of `other`.
    pub fn merge(&mut self, other: &Self) {
        for (count, more) in self.counts.iter_mut().zip(other.counts) {
            *count += more;
        }
        for (filler, records) in &other.filler {
            *self.filler.entry(filler.clone()).or_default() += records;
        }
        self.text.merge(&other.text);
    }

    pub(crate) fn add(&mut self, event: Event, count: impl Into<u64>) {
        self.counts[event as usize] += count.into();
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const MOST_LISTED: usize = 10;
        for ((offset, name), &records) in self.filler.iter().take(MOST_LISTED) {
            let records = counted(records, "record");
            writeln!(
                f,
                "{} at offset {offset} held data in {records}, which was left out",
                Escaped(name)
            )?;
        }
        if self.filler.len() > MOST_LISTED {
            writeln!(
                f,
                "so did {}",
                counted((self.filler.len() - MOST_LISTED) as u64, "more FILLER field")
            )?;
        }
        for event in Event::ALL.into_iter().filter(|&event| self.count(event) > 0) {
            let (noun, outcome) = event.wording();
            writeln!(f, "{} {outcome}", counted(self.count(event), noun))?;
        }
        Ok(())
    }
}

pub(crate) fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
