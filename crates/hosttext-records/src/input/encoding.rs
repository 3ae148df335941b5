//! A table in any encoding, as a stream of UTF-8.

use std::io::{self, BufRead, Read};
use std::str::Utf8Error;

use hosttext::codepage::{self, CodePage, Decoder, Kind};

use crate::error::{Error, ErrorKind};

const CHUNK: usize = 64 << 10;

/// UTF-8 is passed on unchecked, so that its faults are found with their rows.
pub(super) struct Utf8<R> {
    input: R,
    decoder: Option<Decoder>,
    chunk: Vec<u8>,
    at: usize,
    /// What comes after `chunk`.
    fault: Option<codepage::Error>,
    ended: bool,
}

impl<R: Read> Utf8<R> {
    pub fn new(input: R, stated: Option<&CodePage>) -> Result<Self, Error> {
        let mut this =
            Self { input, decoder: None, chunk: Vec::new(), at: 0, fault: None, ended: false };
        this.read_chunk()?;
        let (page, mark) = identify(&this.chunk, stated)?;
        this.chunk.drain(..mark);
        this.decoder = (page.kind() != Kind::Utf8).then(|| page.decoder());
        this.decode_chunk();
        Ok(this)
    }

    fn read_chunk(&mut self) -> io::Result<()> {
        self.chunk.clear();
        self.at = 0;
        self.ended = self.input.by_ref().take(CHUNK as u64).read_to_end(&mut self.chunk)? < CHUNK;
        Ok(())
    }

    fn decode_chunk(&mut self) {
        let Some(decoder) = &mut self.decoder else { return };
        let mut text = String::new();
        let decoded = decoder.decode_chunk(&self.chunk, &mut text);
        self.fault = decoded
            .and_then(|()| if self.ended { decoder.finish(&mut text) } else { Ok(()) })
            .err();
        self.chunk = text.into_bytes();
    }
}

impl<R: Read> BufRead for Utf8<R> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        while self.at == self.chunk.len() {
            if let Some(fault) = &self.fault {
                return Err(io::Error::new(io::ErrorKind::InvalidData, fault.clone()));
            }
            if self.ended {
                break;
            }
            self.read_chunk()?;
            self.decode_chunk();
        }
        Ok(&self.chunk[self.at..])
    }

    fn consume(&mut self, amount: usize) {
        self.at += amount;
    }
}

impl<R: Read> Read for Utf8<R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(out)?;
        self.consume(count);
        Ok(count)
    }
}

/// The encoding of a file with this start, and the length of its byte-order mark.
fn identify(start: &[u8], stated: Option<&CodePage>) -> Result<(CodePage, usize), Error> {
    let refuse = |why: &str| Err(Error::new(ErrorKind::Encoding, why));
    let named = |name: &str, mark| Ok((name.parse().expect("UTF-16 is built in"), mark));
    // No header has a zero byte, but in UTF-16 each delimiter has one, always on the same side.
    let first_line = start.split(|&byte| byte == b'\n').next().unwrap_or_default();
    let zeros = |side| {
        start
            .iter()
            .take(first_line.len() + 2)
            .skip(side)
            .step_by(2)
            .filter(|&&byte| byte == 0)
            .count()
    };
    match (start, stated) {
        ([0xEF, 0xBB, 0xBF, ..], _) => Ok((CodePage::utf8(), 3)),
        ([0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..], _) => {
            refuse("the file is UTF-32; save it as UTF-8")
        }
        ([0xFF, 0xFE, ..], _) => named("utf-16le", 2),
        ([0xFE, 0xFF, ..], _) => named("utf-16be", 2),
        ([b'P', b'K', 3, 4, ..] | [0xD0, 0xCF, 0x11, 0xE0, ..], _) => {
            Err(not_text("a workbook or an archive; save the sheet as CSV"))
        }
        ([b'P', b'A', b'R', b'1', 0x15, ..], _) => {
            Err(not_text("Parquet; records are encoded from CSV or JSON Lines"))
        }
        (_, Some(page)) if !page.is_unicode() && is_plainly_utf8(start) => {
            refuse(&format!("the file is UTF-8, not {}", page.name()))
        }
        (_, Some(page)) => Ok((page.clone(), 0)),
        _ if zeros(1) > 2 * zeros(0) + 1 || start.starts_with(b"\n\0") => named("utf-16le", 0),
        _ if zeros(0) > 2 * zeros(1) + 1 || start.starts_with(b"\0\n") => named("utf-16be", 0),
        _ => Ok((CodePage::utf8(), 0)),
    }
}

fn not_text(what: &str) -> Error {
    Error::new(ErrorKind::Syntax, format!("the file is {what}"))
}

/// Legacy text is all but never valid UTF-8 once it has a few characters beyond ASCII.
fn is_plainly_utf8(start: &[u8]) -> bool {
    let valid = str::from_utf8(start).err().is_none_or(|error| error.error_len().is_none());
    valid && start.iter().filter(|&&byte| byte >= 0xC0).count() >= 4
}

/// About `length` bytes of whole lines.
pub(super) fn read_lines(input: &mut impl BufRead, length: usize) -> Result<Vec<u8>, Error> {
    let mut lines = Vec::new();
    let read = input
        .take(length as u64)
        .read_to_end(&mut lines)
        .and_then(|_| input.take(length as u64).read_until(b'\n', &mut lines));
    read.map_err(|error| {
        fault(error, 1 + lines.iter().filter(|&&byte| byte == b'\n').count() as u64)
    })?;
    Ok(lines)
}

pub(super) fn fill(input: &mut impl BufRead, line: u64) -> Result<&[u8], Error> {
    input.fill_buf().map_err(|error| fault(error, line))
}

/// Tells a fault in the encoding from a failure to read.
pub(super) fn fault(error: io::Error, line: u64) -> Error {
    match error.downcast::<codepage::Error>() {
        Ok(fault) => Error::new(
            ErrorKind::Encoding,
            format!("the file is not in the encoding it is read in: {}", fault.fault()),
        )
        .on_line(line),
        Err(error) => error.into(),
    }
}

pub(super) fn not_utf8(row: &[u8], error: Utf8Error) -> Error {
    let rest = &row[error.valid_up_to()..];
    Error::new(ErrorKind::Encoding, "the file is not UTF-8").with_bytes(&rest[..rest.len().min(4)])
}
