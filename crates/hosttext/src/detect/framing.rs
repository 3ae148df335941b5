//! How a file is cut into lines or records, and what else is in it but text.

use alloc::{vec, vec::Vec};

use super::sample::{is_binary, numbers};
use crate::CodePage;
use crate::codepage::Kind;

const NL: u8 = 0x15;
const LF: u8 = 0x25;

/// How a file is divided.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Framing {
    /// No division was found.
    Stream,
    /// Lines, each with a line end.
    Lines,
    /// Records of this many bytes, with nothing between them.
    Fixed(usize),
    /// Records that each start with a record descriptor word.
    Rdw,
    /// Blocks of such records, each with a block descriptor word.
    Bdw,
}

/// The contents behind each descriptor word, if the bytes are a chain of them. The last may be cut.
fn described(mut bytes: &[u8]) -> Option<Vec<&[u8]>> {
    let mut contents = Vec::new();
    while let [high, low, third, fourth, ..] = *bytes {
        let length = usize::from(u16::from_be_bytes([high, low]));
        if length < 4 || high > 0x7F || [third, fourth] != [0, 0] {
            return None;
        }
        let (whole, rest) = bytes.split_at(length.min(bytes.len()));
        contents.push(&whole[4..]);
        // One word that is not borne out by a second, or by the end, may be anything.
        if length > bytes.len() && contents.len() == 1 && described(&whole[4..]).is_none() {
            return None;
        }
        bytes = rest;
    }
    (!contents.is_empty()).then_some(contents)
}

/// The records of a file of variable-length records.
pub(super) fn variable_records(bytes: &[u8]) -> Option<(Framing, Vec<&[u8]>)> {
    let outer = described(bytes)?;
    let blocks: Vec<_> = outer.iter().map_while(|block| described(block)).collect();
    // The end of the sample may leave the last block without a whole record.
    Some(if !blocks.is_empty() && blocks.len() + 1 >= outer.len() {
        (Framing::Bdw, blocks.concat())
    } else {
        (Framing::Rdw, outer)
    })
}

/// What the bytes around the text are, once the code page is known.
#[derive(Clone, Copy, Debug)]
pub(super) struct Structure {
    pub(super) framing: Framing,
    pub(super) has_binary: bool,
    /// Whether lines end in EBCDIC's NL, and never in its LF.
    pub(super) uses_nl: bool,
}

impl Structure {
    pub(super) fn new(bytes: &[u8], page: &CodePage, period: Option<usize>) -> Structure {
        let is_ebcdic = page.is_ebcdic();
        let hidden = if is_ebcdic { numbers(bytes, period) } else { vec![false; bytes.len()] };
        let count = |wanted: &dyn Fn(u8, bool) -> bool| {
            bytes.iter().zip(&hidden).filter(|(byte, hidden)| wanted(**byte, **hidden)).count()
        };
        let ends: &[u8] = if is_ebcdic { &[NL, LF] } else { b"\n" };
        let line_ends = count(&|byte, hidden| !hidden && ends.contains(&byte));
        let binary = count(&|byte, hidden| match page.kind() {
            Kind::Utf16Be | Kind::Utf16Le => false,
            // Leave out low values, which also pad text, form feeds and substitutes.
            _ if is_ebcdic => hidden && is_binary(byte) && ![0, 0x3F].contains(&byte),
            _ => byte < b' ' && !b"\0\t\n\r\x0C\x0E\x0F\x1A\x1B".contains(&byte),
        });
        let has_binary = binary > 1 && 1000 * binary > bytes.len();
        let is_terminated = |length: usize| {
            bytes.chunks_exact(length).all(|record| ends.contains(&record[length - 1]))
        };
        let framing = match period {
            Some(length) if has_binary && !is_terminated(length) => Framing::Fixed(length),
            Some(length) if line_ends <= bytes.len() / length / 8 => Framing::Fixed(length),
            // A lone line end among numbers is one of them.
            _ if line_ends > 0 && (2 * line_ends > binary || period.is_some()) => Framing::Lines,
            _ => Framing::Stream,
        };
        let uses_nl = is_ebcdic
            && framing == Framing::Lines
            && count(&|byte, hidden| !hidden && byte == LF) == 0;
        Structure { framing, has_binary, uses_nl }
    }
}
