//! Finding where in the source a character stood that the target refused.
//!
//! Conversion keeps no map from text to bytes. After an error, the recent source is decoded again
//! a byte at a time.

use alloc::{string::String, vec::Vec};

use crate::arabic::base_letters;
use crate::codepage::Kind;
use crate::{Codec, Decoder, Error, LONGEST_LINE};

/// How many bytes pass between checkpoints, at least.
const INTERVAL: usize = 64 << 10;

/// A decoder as it was after this many bytes of the source and of the text.
#[derive(Clone, Debug)]
struct Checkpoint {
    decoder: Decoder,
    source: u64,
    text: u64,
}

#[derive(Clone, Debug)]
pub(super) struct History {
    /// Before all the text that the encoder may still refuse.
    oldest: Checkpoint,
    newest: Checkpoint,
    /// The source from the oldest checkpoint on.
    bytes: Vec<u8>,
    text: u64,
}

impl History {
    pub(super) fn new(codec: &Codec) -> History {
        let oldest = Checkpoint { decoder: codec.decoder(), source: 0, text: 0 };
        History { newest: oldest.clone(), oldest, bytes: Vec::new(), text: 0 }
    }

    /// Notes a chunk that `decoder` is about to get. The text before `encoded` is settled.
    pub(super) fn record(&mut self, chunk: &[u8], decoder: &Decoder, encoded: u64) {
        let stale = (self.newest.source - self.oldest.source) as usize;
        let recent = self.bytes.len() - stale;
        // While a line is unfinished, a checkpoint would copy it again and again.
        let progressed = self.text > self.newest.text || recent > 2 * LONGEST_LINE;
        if encoded >= self.newest.text && recent >= INTERVAL && progressed {
            let now = Checkpoint {
                decoder: decoder.clone(),
                source: self.newest.source + recent as u64,
                text: self.text,
            };
            self.oldest = core::mem::replace(&mut self.newest, now);
            self.bytes.drain(..stale);
        }
        self.bytes.extend(chunk);
    }

    pub(super) fn decoded(&mut self, text_length: usize) {
        self.text += text_length as u64;
    }

    /// Turns an offset in the text into one in the source.
    pub(super) fn locate(&mut self, error: Error) -> Error {
        let Checkpoint { decoder, source, text } = &mut self.oldest;
        replay(decoder, &self.bytes, Error { offset: error.offset.saturating_sub(*text), ..error })
            .after(*source)
    }
}

/// As [`History::locate`], for one field.
pub(super) fn in_field(codec: &Codec, bytes: &[u8], error: Error) -> Error {
    if error.character().is_none() {
        Error { offset: 0, ..error }
    } else {
        replay(&mut codec.decoder(), bytes, error)
    }
}

fn replay(decoder: &mut Decoder, bytes: &[u8], error: Error) -> Error {
    let (mut text, mut start, mut end) = (String::new(), 0, 0);
    while end < bytes.len() {
        let before = text.len();
        let decoded = decoder.decode_chunk(&bytes[end..=end], &mut text);
        end += 1;
        if decoded.is_err() || text.len() as u64 > error.offset {
            break;
        } else if text.len() > before {
            start = end;
        }
    }
    // Those bytes gave the character, but they may be a whole line, or begin with a shift.
    let within =
        error.character().and_then(|character| find(&decoder.codec, &bytes[start..end], character));
    Error::new(error.kind, start + within.unwrap_or(0))
}

fn find(codec: &Codec, bytes: &[u8], character: char) -> Option<usize> {
    let page = codec.code_page();
    if page.kind() == Kind::SingleByte {
        let stands_for = |cell: char| {
            cell == character
                || base_letters(cell).is_some_and(|(letters, _)| letters.contains(character))
        };
        return bytes.iter().position(|&byte| page.character(byte).is_some_and(stands_for));
    }
    let mut code = Vec::new();
    page.encoder().encode_text(character.encode_utf8(&mut [0; 4]), &mut code).ok()?;
    let code = if page.kind() == Kind::Mixed && code.len() == 4 { &code[1..3] } else { &code };
    memchr::memmem::find(bytes, code)
}
