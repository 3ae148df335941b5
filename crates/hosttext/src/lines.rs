//! Cutting a stream of bytes into lines, for the conversions that need a whole line.

use alloc::vec::Vec;

use crate::codepage::Kind;
use crate::{CodePage, Error, ErrorKind};

/// The most bytes in a line or field that is reordered, shaped, trimmed or normalised.
pub const LONGEST_LINE: usize = 16 << 20;

/// How much of a chunk is buffered at a time.
const PIECE: usize = 64 << 10;

/// How an encoding writes LF, CR and NEL.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Breaks {
    Never,
    Bytes([u8; 3]),
    Utf8,
    Utf16(fn([u8; 2]) -> u16),
}

impl Breaks {
    pub(crate) fn of(page: &CodePage) -> Breaks {
        // A table may read several bytes as one break. Only the one that it writes ends a line.
        let byte = |character: char| {
            let mut code = Vec::new();
            page.encoder()
                .strict(true)
                .encode_text(character.encode_utf8(&mut [0; 4]), &mut code)
                .ok()?;
            code.pop().filter(|_| code.is_empty())
        };
        match (page.kind(), byte('\n')) {
            (Kind::Utf8, _) => Breaks::Utf8,
            (Kind::Utf16Be, _) => Breaks::Utf16(u16::from_be_bytes),
            (Kind::Utf16Le, _) => Breaks::Utf16(u16::from_le_bytes),
            (Kind::MultiByte, _) => Breaks::Bytes(*b"\n\r\n"),
            (_, Some(lf)) => {
                Breaks::Bytes([lf, byte('\r').unwrap_or(lf), byte('\u{85}').unwrap_or(lf)])
            }
            (_, None) => Breaks::Never,
        }
    }

    /// Where the first break at or after `from` starts and ends. `line` starts at a character.
    fn find(self, line: &[u8], from: usize) -> Option<(usize, usize)> {
        match self {
            Breaks::Never => None,
            Breaks::Bytes([a, b, c]) => {
                memchr::memchr3(a, b, c, &line[from..]).map(|at| (from + at, from + at + 1))
            }
            Breaks::Utf8 => {
                memchr::memchr3_iter(b'\n', b'\r', 0xC2, &line[from..]).find_map(|at| {
                    match line[from + at..] {
                        [0xC2, 0x85, ..] => Some((from + at, from + at + 2)),
                        [0xC2, ..] => None,
                        _ => Some((from + at, from + at + 1)),
                    }
                })
            }
            Breaks::Utf16(unit) => {
                let from = from & !1;
                let at = line[from..]
                    .as_chunks()
                    .0
                    .iter()
                    .position(|&pair| matches!(unit(pair), 0x0A | 0x0D | 0x85))?;
                Some((from + 2 * at, from + 2 * at + 2))
            }
        }
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct LineCutter {
    unfinished: Vec<u8>,
    /// The stream offset of the unfinished line.
    pub(crate) offset: u64,
}

/// Where a stream may be cut.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cuts {
    pub(crate) breaks: Breaks,
    /// The blank, if the conversion sees no further than a word. A long line is then cut after one.
    pub(crate) blank: Option<u8>,
}

impl LineCutter {
    /// Calls `convert` with each finished line and its break. Errors get their stream offset.
    pub(crate) fn feed(
        &mut self,
        cuts: Cuts,
        chunk: &[u8],
        last: bool,
        mut convert: impl FnMut(&[u8], &[u8]) -> Result<(), Error>,
    ) -> Result<(), Error> {
        for piece in chunk.chunks(PIECE) {
            // The previous piece may have ended inside a break.
            let (mut start, mut searched) = (0, self.unfinished.len().saturating_sub(1));
            self.unfinished.extend(piece);
            loop {
                let rest = &self.unfinished[start..];
                let after_blank = || {
                    memchr::memrchr(cuts.blank.filter(|_| rest.len() > PIECE)?, &rest[searched..])
                        .map(|at| searched + at + 1)
                };
                let found =
                    cuts.breaks.find(rest, searched).or_else(|| after_blank().map(|at| (at, at)));
                // One byte over may be the first half of a break.
                if found.map_or(rest.len().saturating_sub(1), |(length, _)| length) > LONGEST_LINE {
                    return Err(Error::new(ErrorKind::LineTooLong, 0).after(self.offset));
                }
                let Some((length, end)) = found else { break };
                convert(&rest[..length], &rest[length..end])
                    .map_err(|error| error.after(self.offset))?;
                (start, searched, self.offset) = (start + end, 0, self.offset + end as u64);
            }
            self.unfinished.drain(..start);
        }
        if last && !self.unfinished.is_empty() {
            convert(&self.unfinished, &[]).map_err(|error| error.after(self.offset))?;
        }
        Ok(())
    }

    pub(crate) fn held(&self) -> usize {
        self.unfinished.len()
    }

    pub(crate) fn restart(&mut self) {
        self.unfinished.clear();
        self.offset = 0;
    }
}
