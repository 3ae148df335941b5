//! Reading an input in blocks that hold whole lines or records.

use std::io::Read;
use std::ops::Range;

use hosttext::codepage::Kind;
use hosttext::{CodePage, ErrorKind, LONGEST_LINE};

use crate::failure::{Failure, Outcome};
use crate::input::Input;

/// How lines end in an encoding: LF, CR LF or CR, and in EBCDIC also NL.
#[derive(Clone, Copy)]
pub enum LineEnds {
    Bytes { lf: u8, cr: u8, nl: u8 },
    Utf16(fn([u8; 2]) -> u16),
    Never,
}

impl LineEnds {
    pub const ASCII: LineEnds = LineEnds::Bytes { lf: b'\n', cr: b'\r', nl: b'\n' };

    pub fn of(page: &CodePage) -> LineEnds {
        match page.kind() {
            Kind::Utf16Be => LineEnds::Utf16(u16::from_be_bytes),
            Kind::Utf16Le => LineEnds::Utf16(u16::from_le_bytes),
            Kind::DoubleByte => LineEnds::Never,
            _ if page.is_ebcdic() => LineEnds::Bytes { lf: 0x25, cr: 0x0D, nl: 0x15 },
            _ => LineEnds::ASCII,
        }
    }

    /// The first line end in `bytes`.
    #[inline]
    pub fn first(self, bytes: &[u8]) -> Option<Range<usize>> {
        match self {
            LineEnds::Bytes { lf, cr, nl } => {
                let at = memchr::memchr3(lf, cr, nl, bytes)?;
                let is_pair = bytes[at] == cr
                    && bytes.get(at + 1).is_some_and(|&next| next == lf || next == nl);
                Some(at..at + 1 + usize::from(is_pair))
            }
            LineEnds::Utf16(unit) => {
                let mut units = bytes.as_chunks().0.iter().map(|&pair| unit(pair)).enumerate();
                let (at, end) = units.find(|&(_, unit)| unit == 0x0A || unit == 0x0D)?;
                let is_pair = end == 0x0D && matches!(units.next(), Some((_, 0x0A)));
                Some(2 * at..2 * (at + 1 + usize::from(is_pair)))
            }
            LineEnds::Never => None,
        }
    }

    /// Where the last line end stops. A CR at the very end does not count, since LF may follow.
    fn last(self, bytes: &[u8]) -> Option<usize> {
        match self {
            LineEnds::Bytes { lf, cr, nl } => {
                memchr::memrchr3(lf, cr, nl, bytes.strip_suffix(&[cr]).unwrap_or(bytes))
                    .map(|at| at + 1)
            }
            LineEnds::Utf16(unit) => {
                let mut units =
                    bytes.as_chunks().0.iter().map(|&pair| unit(pair)).enumerate().rev();
                units
                    .find(|&(at, unit)| unit == 0x0A || (unit == 0x0D && at + 1 < bytes.len() / 2))
                    .map(|(at, _)| 2 * at + 2)
            }
            LineEnds::Never => None,
        }
    }

    /// Each line without its end, and where it starts.
    pub fn lines(self, bytes: &[u8]) -> impl Iterator<Item = (usize, &[u8])> {
        let mut start = 0;
        std::iter::from_fn(move || {
            let (at, rest) = (start, bytes.get(start..).filter(|rest| !rest.is_empty())?);
            let end = self.first(rest).unwrap_or(rest.len()..rest.len());
            start += end.end;
            Some((at, &rest[..end.start]))
        })
    }

    /// How many LF and NL there are. UTF-16 must start at a unit.
    pub fn count(self, bytes: &[u8]) -> u64 {
        (match self {
            LineEnds::Bytes { lf, nl, .. } if lf == nl => bytecount::count(bytes, lf),
            LineEnds::Bytes { lf, nl, .. } => {
                bytecount::count(bytes, lf) + bytecount::count(bytes, nl)
            }
            LineEnds::Utf16(unit) => {
                bytes.as_chunks().0.iter().filter(|&&pair| unit(pair) == 0x0A).count()
            }
            LineEnds::Never => 0,
        }) as u64
    }
}

/// Where a block may end.
#[derive(Clone, Copy)]
pub enum Cut {
    /// After a multiple of this many bytes.
    Every(usize),
    AfterLine(LineEnds),
    /// Before a single-byte line end, so that no block but the first can start with a byte-order mark.
    BeforeLineEnd(LineEnds),
}

/// Some bytes of the input, and how many came before them.
#[derive(Default)]
pub struct Block {
    buffer: Vec<u8>,
    length: usize,
    pub offset: u64,
}

impl Block {
    pub fn bytes(&self) -> &[u8] {
        &self.buffer[..self.length]
    }
}

pub struct Blocks {
    pub input: Input,
    /// Read, but not yet given out.
    rest: Vec<u8>,
    pub offset: u64,
    ended: bool,
}

impl Blocks {
    /// The usual size of a block. With what it converts to, it fits a core's cache.
    pub const SIZE: usize = 128 << 10;

    pub fn new(input: Input) -> Blocks {
        Blocks { input, rest: Vec::new(), offset: 0, ended: false }
    }

    /// The first bytes, without using them up: at least three, or a line, if there are as many.
    pub fn peek(&mut self) -> Outcome<&[u8]> {
        while self.rest.len() < 3 && !self.rest.contains(&b'\n') && !self.ended {
            let mut buffer = [0; 4096];
            let length = self.input.read(&mut buffer)?;
            self.rest.extend(&buffer[..length]);
            self.ended = length == 0;
        }
        Ok(&self.rest)
    }

    /// Passes over bytes that [`peek`](Self::peek) showed.
    pub fn skip(&mut self, count: usize) {
        self.rest.drain(..count);
        self.offset += count as u64;
    }

    /// Fills `block` with about `size` bytes, and says whether there were any. The last block may end anywhere.
    pub fn next(&mut self, cut: Cut, size: usize, block: &mut Block) -> Outcome<bool> {
        let (buffer, mut filled) = (&mut block.buffer, self.rest.len());
        buffer.resize(buffer.len().max(filled), 0);
        buffer[..filled].copy_from_slice(&self.rest);
        // Before this there is no place to cut.
        let mut searched = 0;
        let length = loop {
            let unsearched = &buffer[searched..filled];
            let found = match cut {
                Cut::Every(step) => Some(filled - filled % step),
                Cut::AfterLine(ends) => ends.last(unsearched).map(|at| searched + at),
                Cut::BeforeLineEnd(ends) => ends.last(unsearched).map(|at| searched + at - 1),
            };
            match found {
                _ if self.ended => break filled,
                Some(length @ 1..) => break length,
                // Hex needs up to three characters a byte.
                _ if filled
                    > LONGEST_LINE * if matches!(cut, Cut::AfterLine(_)) { 3 } else { 1 } + 2
                    && !matches!(cut, Cut::Every(_)) =>
                {
                    let place = format_args!("{}: offset {}", self.input.name, self.offset);
                    return Err(Failure::conversion(place, &ErrorKind::LineTooLong));
                }
                _ => searched = filled.saturating_sub(2) & !1,
            }
            buffer.resize(buffer.len().max(filled + size), 0);
            let count = self.input.read(&mut buffer[filled..filled + size])?;
            (filled, self.ended) = (filled + count, count == 0);
        };
        self.rest.clear();
        self.rest.extend(&buffer[length..filled]);
        (block.length, block.offset) = (length, self.offset);
        self.offset += length as u64;
        Ok(length > 0)
    }
}
