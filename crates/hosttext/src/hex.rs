//! Host bytes that come as hex text, as `SELECT HEX(col)` gives them.

use alloc::{string::String, vec::Vec};
use core::fmt;

/// Appends the bytes that a line of hex stands for. It may be in any case, with blanks, quotes,
/// `0x`, `\x` or `X'..'`.
///
/// ```
/// let mut bytes = Vec::new();
/// hosttext::read_hex(b"X'BB b9 78'", &mut bytes)?;
/// assert_eq!(bytes, [0xBB, 0xB9, 0x78]);
/// # Ok::<(), hosttext::HexError>(())
/// ```
pub fn read_hex(line: &[u8], bytes: &mut Vec<u8>) -> Result<(), HexError> {
    let digit = |byte: u8| char::from(byte).to_digit(16).map(|digit| digit as u8);
    let mut rest = line;
    loop {
        rest = match rest {
            [] => return Ok(()),
            [b'0' | b'\\', b'x' | b'X', rest @ ..] | [b'x' | b'X', b'\'' | b'"', rest @ ..] => rest,
            [b' ' | b'\t' | b'\'' | b'"', rest @ ..] | [0xC2, 0xA0, rest @ ..] => rest,
            [first, after @ ..] => match (digit(*first), after.first().copied().and_then(digit)) {
                (Some(high), Some(low)) => {
                    bytes.push(high << 4 | low);
                    &after[1..]
                }
                _ => return Err(fault(line, line.len() - rest.len())),
            },
        };
    }
}

/// What is wrong with the pair of digits that should start at `at`.
fn fault(line: &[u8], at: usize) -> HexError {
    let at = at + usize::from(line[at].is_ascii_hexdigit());
    let column = 1 + String::from_utf8_lossy(&line[..at]).chars().count();
    match String::from_utf8_lossy(&line[at..line.len().min(at + 4)]).chars().next() {
        None | Some(' ' | '\t' | '\'' | '"') => HexError { column: column - 1, stray: None },
        stray => HexError { column, stray },
    }
}

/// Why a line is not hex. Its message gives the column.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct HexError {
    column: usize,
    stray: Option<char>,
}

impl fmt::Display for HexError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.stray {
            Some(stray) => write!(f, "column {}: {stray:?} is not a hex digit", self.column),
            None => write!(f, "column {}: an odd number of hex digits", self.column),
        }
    }
}

impl core::error::Error for HexError {}
