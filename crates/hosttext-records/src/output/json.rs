//! Writing JSON Lines.

use std::io::{self, Write};

use super::Lines;
use crate::value::float;
use crate::{ColumnType, Error, RecordFormat, Row, Summary, WriteRows};

/// Writes each row as a JSON object on a line. Every row has every key, and numbers keep all their digits.
pub struct JsonLinesWriter<W> {
    /// What comes before each value, and its type.
    keys: Vec<(String, ColumnType)>,
    lines: Lines<W>,
}

impl<W: Write> JsonLinesWriter<W> {
    /// Writes the columns of `format`. The writer has a buffer of its own.
    pub fn new(format: &RecordFormat, output: W) -> Self {
        let keys = format.columns().iter().enumerate().map(|(index, column)| {
            (
                format!(
                    "{}{}:",
                    if index == 0 { '{' } else { ',' },
                    serde_json::Value::from(column.name())
                ),
                column.column_type(),
            )
        });
        Self { keys: keys.collect(), lines: Lines::new(output) }
    }
}

impl<W: Write> WriteRows for JsonLinesWriter<W> {
    fn write_row(&mut self, row: &Row) -> Result<(), Error> {
        let out = &mut self.lines.pending;
        for (index, (key, column_type)) in self.keys.iter().enumerate() {
            out.extend_from_slice(key.as_bytes());
            match (row.get(index), column_type) {
                (None, _) => out.extend_from_slice(b"null"),
                (Some(number), ColumnType::Decimal { .. }) => {
                    out.extend_from_slice(number.as_bytes())
                }
                (Some(number), ColumnType::Float) if !float::is_special(number) => {
                    out.extend_from_slice(number.as_bytes())
                }
                (Some(text), _) => push_string(text, out)?,
            }
        }
        out.push(b'}');
        Ok(self.lines.end_line()?)
    }

    fn finish(&mut self) -> Result<(), Error> {
        Ok(self.lines.finish()?)
    }

    fn summary(&self) -> Summary {
        Summary::default()
    }
}

/// JSON allows NEL and the other C1 controls as they are, but some readers end the line at them.
fn push_string(text: &str, out: &mut Vec<u8>) -> io::Result<()> {
    let is_risky = |c: char| matches!(c, '\u{7F}'..='\u{9F}' | '\u{2028}' | '\u{2029}');
    if text.is_ascii() || !text.contains(is_risky) {
        return Ok(serde_json::to_writer(out, text)?);
    }
    let quoted = serde_json::to_string(text)?;
    quoted.chars().try_for_each(|c| {
        if is_risky(c) { write!(out, "\\u{:04x}", u32::from(c)) } else { write!(out, "{c}") }
    })
}
